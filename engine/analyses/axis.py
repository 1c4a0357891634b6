"""A range of one parameter, for sweeps and for curves of equilibria."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from engine.core.errors import ScenarioError, quoted
from engine.core.parameters import read_number
from engine.scenarios.scenario import Scenario

MOST_POINTS = 10_000


@dataclass(frozen=True)
class Axis:
    """An axis holds the values that one parameter takes: a range, or a list.

        Axis("voracity", 0, 450, points=91)
        Axis("growth_limitation", 1e-7, 1e-4, log=True)
        Axis("voracity", values=[0, 25, 100, 360])

    The points of a range are evenly spaced or, with `log`, in even ratios. A list is taken in rising order,
    and `log` then only sets the scale of its figure.
    """

    name: str
    start: float | str | None = None
    stop: float | str | None = None
    points: int | str = 50
    log: bool = False
    values: Iterable[float | str] | None = None

    def __post_init__(self) -> None:
        is_range = self.start is not None and self.stop is not None and self.values is None
        is_list = self.start is None and self.stop is None and self.values is not None
        if not (is_range or is_list):
            raise ScenarioError(
                f"The axis of {quoted(self.name)} needs a start and a stop, or else values=[...]."
            )
        if self.values is None:
            return
        if isinstance(self.values, str) or not isinstance(self.values, Iterable):
            raise ScenarioError(
                f"The values of {quoted(self.name)} must be a list, not {quoted(self.values)}."
            )
        values = tuple(islice(self.values, MOST_POINTS + 1))
        if len(values) > MOST_POINTS:
            raise ScenarioError(f"An axis can have {MOST_POINTS:,} values at most.")
        object.__setattr__(self, "values", values)

    def checked_ends(self, scenario: Scenario) -> tuple[float, float]:
        """Return the axis's start and stop, or raise ScenarioError if they do not suit the scenario."""
        parameter = scenario.model.parameter(self.name)
        ends = (self.start, self.stop) if self.values is None else self._sorted_values(scenario)
        start, stop = parameter.read(ends[0]), parameter.read(ends[-1])
        if start is None or stop is None or start == stop:
            raise ScenarioError(f"The range of {self.name} needs two different numbers for its ends.")
        if self.log and min(start, stop) <= 0:
            raise ScenarioError(f"A log scale needs both ends of the range of {self.name} to be above 0.")
        for end in (start, stop):
            scenario.with_constant({self.name: end})
        return start, stop

    def checked_values(self, scenario: Scenario) -> list[float]:
        """Return all the axis's values, or raise ScenarioError if it does not suit the scenario."""
        if self.values is not None:
            self.checked_ends(scenario)
            return self._sorted_values(scenario)
        points = int(read_number(self.points, "The number of points", (2, MOST_POINTS), whole=True))
        start, stop = self.checked_ends(scenario)
        spacing = np.geomspace if self.log else np.linspace
        spaced = spacing(start, stop, points)[1:-1]
        if scenario.model.parameter(self.name).whole:
            spaced = np.rint(spaced)
        # Rounded, so that a value reads well in a link, and sweeps that share it share its result.
        return list(dict.fromkeys([start, *(float(f"{value:.10g}") for value in spaced), stop]))

    def _sorted_values(self, scenario: Scenario) -> list[float]:
        read = set(map(scenario.model.parameter(self.name).read, self.values or ()))
        numbers = sorted(value for value in read if value is not None)
        if len(numbers) < max(2, len(read)):
            raise ScenarioError(
                f"The values of {self.name} must all be numbers, and at least two must differ."
            )
        return numbers


def require_scenario(scenario: object, function: str, *axes: object) -> None:
    """Raise TypeError unless given a Scenario and Axis objects. `function` is named in the message.

    The likely slips of a call are to pass a preset's name, or a parameter's.
    """
    if not isinstance(scenario, Scenario):
        raise TypeError(f"{function} needs a Scenario; get one from load_scenario.")
    if not all(isinstance(axis, Axis) for axis in axes):
        raise TypeError(
            f'{function} needs an Axis, such as Axis("voracity", 0, 1) or Axis("voracity", values=[0, 1]).'
        )
