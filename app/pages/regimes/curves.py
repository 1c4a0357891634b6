"""Equilibria for the page, from the cache or else computed."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from app.caching.cache import Cache
from app.server.capacity import Capacity
from engine import Axis, Scenario, fold_map
from engine.analyses.equilibria import (
    Equilibrium,
    EquilibriumCurve,
    Fold,
    FoldCurve,
    crossings,
    judged,
    simulated_ranges,
    trace_curve,
)
from engine.runs import scenario_key


class CurveCache:
    """A source of equilibria that computes only what the cache does not hold."""

    def __init__(self, cache: Cache, capacity: Capacity) -> None:
        self._cache, self._capacity = cache, capacity

    def trace_curve(self, scenario: Scenario, axis: Axis) -> EquilibriumCurve:
        """Return the curve of equilibria along an axis, with its stability not yet tested."""
        data = self._cached(curve_key(scenario, axis), lambda: asdict(trace_curve(scenario, axis)))
        return EquilibriumCurve(_points(data["points"]), data["failures"], scenario.preset, axis)

    def judged(self, scenario: Scenario, axis: Axis) -> EquilibriumCurve:
        """Return the curve of equilibria along an axis, with the stability of its points tested."""
        curve = self.trace_curve(scenario, axis)
        data = self._cached(
            curve_key(scenario, axis, "judged"),
            lambda: asdict(judged(scenario, axis.name, curve, self._capacity)),
        )
        return replace(curve, points=_points(data["points"]))

    def at(self, scenario: Scenario, axis: Axis, value: float) -> list[Equilibrium]:
        """Return every equilibrium on the curve at one value of its parameter, the shortest fish first."""
        curve = self.trace_curve(scenario, axis)

        def compute() -> list[dict[str, Any]]:
            return list(map(asdict, crossings(scenario, axis, curve, value, self._capacity)))

        return _points(self._cached(curve_key(scenario, axis, value), compute))

    def ranges(self, scenario: Scenario, axis: Axis) -> list[dict[str, list[float]]]:
        """Return the least and greatest value of each quantity in runs from points along the curve."""
        curve = self.trace_curve(scenario, axis)
        return list(
            self._cached(
                curve_key(scenario, axis, "ranges"), lambda: simulated_ranges(scenario, curve, self._capacity)
            )
        )

    def folds(self, scenario: Scenario) -> list[FoldCurve]:
        """Return the curves of the folds over voracity and the smallest victim, for the map of two states."""
        lake = Scenario(
            preset=scenario.preset, parameters={**scenario.parameters, "voracity": 0, "window_min": 0}
        )
        data = self._cached(scenario_key(lake, "folds"), lambda: list(map(asdict, fold_map(lake))))
        return [FoldCurve(each["ends"], [Fold(**fold) for fold in each["points"]]) for each in data]

    def _cached(self, key: str, compute: Callable[[], Any]) -> Any:
        if (data := self._cache.get(key)) is not None:
            return data
        with self._capacity.long(resumable=False):
            return self._cache.get_or_compute(key, compute)


def curve_key(scenario: Scenario, axis: Axis, *more: object) -> str:
    """Return a curve's cache key, in which the parameter's own value, start and duration play no part."""
    values = {**scenario.parameters, axis.name: axis.checked_ends(scenario)[0]}
    return scenario_key(Scenario(preset=scenario.preset, parameters=values), axis, *more)


def _points(rows: list[dict[str, Any]]) -> list[Equilibrium]:
    return [Equilibrium(**row) for row in rows]
