"""What a sweep's points show together: their lines, bands of one regime, and hysteresis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from engine.analyses.sweeps.plan import Sweep
from engine.analyses.sweeps.result import SweepPoint, SweepResult

ALIKE = 0.15  # a relative difference between two runs of one state


@dataclass(frozen=True)
class Band:
    """A band is a row of neighbouring points in one regime. It reaches halfway to the next on each side."""

    regime: str
    start: float
    end: float
    points: int


def regime_of(point: SweepPoint) -> str | None:
    """Return a point's regime, or None if its run failed."""
    return point.summary.regime if point.summary else None


def lines_of(sweep: SweepResult) -> list[list[SweepPoint]]:
    """Split a sweep's points into a line for each value of the second parameter and each direction.

    Each line is in rising order of the first parameter.
    """
    lines = groupby(sweep, lambda point: (point.second_value, point.direction))
    return [sorted(line, key=lambda point: point.value) for _, line in lines]


def borders(values: Sequence[float], log: bool) -> list[float]:
    """Return the edges of a cell around each value: the first value, the midpoints, and the last value."""
    middles = (math.sqrt(a * b) if log else (a + b) / 2 for a, b in pairwise(values))
    return [values[0], *middles, values[-1]]


def bands_of(plan: Sweep, line: Sequence[SweepPoint]) -> list[Band]:
    """Return the bands of one regime along a line of a sweep, leaving out runs that failed or are not done."""
    regimes = {point.value: regime_of(point) for point in line}
    values = sorted({step.value for step in plan.steps if step.second_value == line[0].second_value})
    edges, bands, first = borders(values, plan.axis.log), [], 0
    for regime, alike in groupby(values, regimes.get):
        count = len(list(alike))
        if regime:
            bands.append(Band(regime, edges[first], edges[first + count], count))
        first += count
    return bands


def hysteresis_points(sweep: SweepResult) -> list[SweepPoint]:
    """Return the points on the way down whose lake differs from that on the way up (hysteresis)."""
    ups = {(point.value, point.second_value): point for point in sweep if point.direction == "up"}
    downs = (point for point in sweep if point.direction == "down")
    return [down for down in downs if _differ(ups.get((down.value, down.second_value), down), down)]


def _differ(one: SweepPoint, other: SweepPoint) -> bool:
    """Return whether two runs show different lakes.

    They may differ in regime or, since one name covers many lakes, in dynamics or in size, where those are no
    matter of chance.
    """
    if not (one.summary and other.summary) or regime_of(one) != regime_of(other):
        return regime_of(one) != regime_of(other)
    dynamics = {one.summary.dynamics, other.summary.dynamics}
    if dynamics - {"steady", "cycle"}:
        return dynamics == {"steady", "irregular"}
    return len(dynamics) > 1 or not all(
        math.isclose(getattr(one.summary, name) or 0, getattr(other.summary, name) or 0, rel_tol=ALIKE)
        for name in ("period", "longest_whole_fish_mm", "mean_biomass_kg")
    )
