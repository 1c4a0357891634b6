"""A range of one parameter, for sweeps and for curves of equilibria."""

from dataclasses import dataclass

import numpy as np

from engine.errors import ScenarioError
from engine.parameters import read_number
from engine.scenario import Scenario

MOST_POINTS = 10_000


@dataclass(frozen=True)
class Axis:
    """`points` values from `start` to `stop`, evenly spaced or, with `log`, in even ratios."""

    name: str
    start: float | str
    stop: float | str
    points: int | str = 50
    log: bool = False

    def checked_ends(self, scenario: Scenario) -> tuple[float, float]:
        parameter = scenario.model.parameter(self.name)
        start, stop = parameter.read(self.start), parameter.read(self.stop)
        if start is None or stop is None or start == stop:
            raise ScenarioError(f"The range of {self.name} needs two different numbers for its ends.")
        if self.log and min(start, stop) <= 0:
            raise ScenarioError(f"A log scale needs both ends of the range of {self.name} to be above 0.")
        for end in (start, stop):
            scenario.replace(parameters={self.name: end})
        return start, stop

    def values(self, scenario: Scenario) -> list[float]:
        points = int(read_number(self.points, "The number of points", (2, MOST_POINTS), whole=True))
        start, stop = self.checked_ends(scenario)
        spaced = (np.geomspace if self.log else np.linspace)(start, stop, points)[1:-1]
        if scenario.model.parameter(self.name).whole:
            spaced = np.rint(spaced)
        # Rounded, so that a value reads well in a link, and sweeps that share it share its result.
        return list(dict.fromkeys([start, *(float(f"{value:.10g}") for value in spaced), stop]))
