"""The runs that a sweep is made of, in the order in which to do them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Literal, TypeAlias

from engine.analyses.axis import MOST_POINTS, Axis, require_scenario
from engine.analyses.sweeps.leading import TO_THE_FIRST_POINT, TO_THE_NEXT, Lead
from engine.core.errors import ScenarioError
from engine.scenarios.scenario import Scenario

MOST_LONGEST_RUNS = 500  # a sweep may simulate as much time as this many runs of the greatest duration
MOST_LINES = 5  # with more values of a second parameter than this, a sweep is a map
Direction: TypeAlias = Literal["afresh", "up", "down"]


@dataclass(frozen=True)
class Step:
    """A step is one planned run of a sweep: its parameter values, and where it starts."""

    value: float
    second_value: float | None
    direction: Direction
    follows: int | None  # the step in whose end state this one starts


@dataclass(frozen=True)
class Sweep:
    """A sweep's plan says which runs to do, and is checked when it is made.

    With `both_ways`, each point starts where its neighbour ended, once going up the first axis and once down.
    With `only_up` there is no way down. `borders` are those of classes of length to measure. `rounds` more
    rounds of `added` steps are yet to come, where the regime changes: see `refining`.
    """

    scenario: Scenario
    axis: Axis
    second: Axis | None = None
    both_ways: bool = False
    only_up: bool = False
    borders: tuple[float, ...] = ()
    rounds: int = 0
    added: tuple[Step, ...] = ()

    def __post_init__(self) -> None:
        require_scenario(self.scenario, "sweep", self.axis, *filter(None, [self.second]))
        if self.second and self.second.name == self.axis.name:
            raise ScenarioError(f"A sweep needs two different parameters, not {self.axis.name} twice.")
        if self.rounds and (self.both_ways or len(self.second_values) > MOST_LINES):
            raise ScenarioError(
                "Points can be added only where each starts afresh, "
                f"and a second parameter has {MOST_LINES} values at most."
            )
        runs = len(self.values) * len(self.second_values) * (2 if self.both_ways or self.rounds else 1)
        if runs > MOST_POINTS:
            raise ScenarioError(f"A sweep can have {MOST_POINTS:,} runs at most, and this has {runs:,}.")
        model, time = self.scenario.model, runs * self.scenario.duration
        if time > MOST_LONGEST_RUNS * model.max_duration:
            raise ScenarioError(
                f"A sweep can simulate {MOST_LONGEST_RUNS * model.max_duration:,} {model.time_unit}s in all, and this "
                f"needs {time:,}; use fewer points or shorter runs."
            )
        if self.second:  # each axis has checked its own ends, but not against the other's
            ends = (self.values[0], self.values[-1])
            second_ends = (self.second_values[0], self.second_values[-1])
            for value, second_value in product(ends, second_ends):
                self.scenario_of(Step(value, second_value, "afresh", None))

    @cached_property
    def values(self) -> list[float]:
        """Return the values of the first parameter."""
        return self.axis.checked_values(self.scenario)

    @cached_property
    def second_values(self) -> list[float] | list[None]:
        """Return the values of the second parameter, or [None] if there is none."""
        return self.second.checked_values(self.scenario) if self.second else [None]

    @cached_property
    def steps(self) -> list[Step]:
        """Return every run, in the order in which to do them."""
        return self._chains() if self.both_ways else [*self._coarse_first(), *self.added]

    @cached_property
    def _all_values(self) -> list[float]:
        return sorted({*self.values, *(step.value for step in self.added)})

    def sorted_values(self, name: str) -> list[float]:
        """Return in rising order all the values of one of the two parameters, with any that were added."""
        if name == self.axis.name:
            return self._all_values
        return sorted(value for value in self.second_values if value is not None)

    def scenario_of(self, step: Step) -> Scenario:
        """Return the sweep's scenario with a step's parameter values, which hold for the whole run."""
        second = {self.second.name: step.second_value} if self.second else {}
        return self.scenario.with_constant({self.axis.name: step.value, **second})

    @property
    def note(self) -> str:
        """Return a sentence on what the runs leave out of the scenario's schedule, or "" if they leave nothing."""
        scenario = self.scenario
        overruled = [
            scenario.model.parameters[axis.name].label.lower()
            for axis in (self.axis, self.second)
            if axis and any(axis.name in change for change in scenario.changes.values())
        ]
        sentences = []
        if overruled:
            sentences.append(
                f"Each run keeps its {' and '.join(overruled)} throughout, in place of the scheduled changes."
            )
        times = [*self.scenario_of(self.steps[0]).changes, *(removal.at for removal in scenario.removals)]
        if late := [time for time in times if time >= scenario.duration]:
            sentences.append(
                f"The runs end before what is scheduled for {scenario.model.time_unit} {min(late):,}."
            )
        return " ".join(sentences)

    def lead_to(self, step: Step) -> Lead | None:
        """Return the gradual change of parameters that comes before a step, or None if it starts afresh."""
        if step.direction == "afresh":
            return None
        if step.follows is not None:
            return Lead({self.axis.name: self.steps[step.follows].value}, TO_THE_NEXT)
        names = [axis.name for axis in (self.axis, self.second) if axis]
        return Lead({name: self.scenario.parameters[name] for name in names}, TO_THE_FIRST_POINT)

    def _coarse_first(self) -> list[Step]:
        """Return the steps with a coarse grid first, so that a rough picture comes early."""

        def fineness(index: int, count: int) -> float:
            # index & -index is the largest power of two that divides the index.
            return 0 if index in (0, count - 1) else count / (index & -index)

        across, down = len(self.values), len(self.second_values)
        cells = [(i, j) for i in range(across) for j in range(down)]
        cells.sort(key=lambda cell: max(fineness(cell[0], across), fineness(cell[1], down)))
        return [Step(self.values[i], self.second_values[j], "afresh", None) for i, j in cells]

    def _chains(self) -> list[Step]:
        """Return steps that each follow their neighbour, with the chains up and down interleaved."""
        rising = sorted(self.values)
        steps: list[Step] = []
        chains = (1 if self.only_up else 2) * len(self.second_values)
        for position in range(len(rising)):
            ways: list[tuple[Direction, float]] = [("up", rising[position])]
            if not self.only_up:
                ways.append(("down", rising[-1 - position]))
            for second_value in self.second_values:
                for direction, value in ways:
                    steps.append(
                        Step(value, second_value, direction, len(steps) - chains if position else None)
                    )
        return steps
