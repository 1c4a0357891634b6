"""How fragile a result is: each parameter is nudged both ways, and the runs are ranked by what they change.

In an irregular lake any nudge changes the run by chance. There each nudge is also run from several disturbed starts,
and is compared with the unchanged lake from many such starts.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.analyses.axis import require_scenario
from engine.analyses.sweeps.plan import MOST_LONGEST_RUNS
from engine.core.data_frames import data_frame
from engine.core.errors import ScenarioError, unknown_name
from engine.core.model import DENSITY
from engine.core.parameters import Values, read_number
from engine.runs.many import as_they_finish
from engine.runs.simulation import simulate
from engine.runs.store import Store, scenario_key
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

# The fields of a `Summary` that are numbers: each one's name in a sentence, and its unit.
MEASURES = {
    "max_length_mm": ("the longest fish", "mm"),
    "longest_whole_fish_mm": ("the longest whole fish", "mm"),
    "time_with_giants_percent": ("the time with giants", "%"),
    "mean_biomass_kg": ("the mean biomass", "kg"),
    "mean_catch_kg": ("the mean catch", "kg"),
    "mean_resource_g_per_l": ("the mean zooplankton", "g/L"),
    "peak_spring_density_per_l": ("the peak density in spring", "per L"),
    "period": ("the period", ""),
    "cv": ("the variation in numbers", ""),
    "biomass_cv": ("the variation in biomass", ""),
}
USUAL_MEASURE, USUAL_STEP, STEP_LIMITS = "max_length_mm", 0.01, (1e-6, 0.5)
OF_ACCURACY = ("tolerance", "cohort_interval", "merge_width", "least_density", "smallest_cohort")
UNCHANGED_STARTS, NUDGED_STARTS = 24, 8
DISTURBANCE = 0.1  # the SD of the logarithm by which each cohort's density is changed
NO_CHANCE = 0.005  # a lake whose disturbed starts agree within this share has forgotten them
# Standard errors. With some 70 nudges, chance alone then marks one in about one lake in ten.
BEYOND_CHANCE = 3.5

Outcome = dict[str, Any]  # a run's summary, or else its `error`


@dataclass(frozen=True, kw_only=True)
class Nudge:
    """A nudge is a run with one `parameter` moved to a `value`. `scenario` is that run.

    `measure` and `regime` are what it shows, or None if it has an `error`. `change` is from the unchanged lake. In an
    irregular lake, that is the mean over several starts, and `is_beyond_chance` says whether it can be told from none.
    There, `changes_regime` needs a regime in most starts that the unchanged lake has in none.
    """

    parameter: str
    value: float
    is_up: bool
    measure: float | None
    regime: str | None
    change: float | None
    changes_regime: bool
    is_beyond_chance: bool | None
    error: str | None
    scenario: Scenario


@dataclass(frozen=True, repr=False)
class Sensitivity:
    """A sensitivity holds the `nudges` of a scenario, with those that change the `measure` most first.

    `value` and `regime` are the unchanged lake's. If the lake is irregular, `by_chance` has the least and the greatest
    value that it gives from disturbed starts. `rows()` and `to_df()` give a table.
    """

    scenario: Scenario
    measure: str
    step: float
    value: float | None
    regime: str
    by_chance: tuple[float, float] | None
    nudges: tuple[Nudge, ...]

    def rows(self) -> list[dict[str, Any]]:
        """Return a flat dict for each nudge, with the measure under its own name."""
        rest = ("regime", "change", "changes_regime", "is_beyond_chance", "error")
        return [
            {"parameter": each.parameter, "value": each.value, self.measure: each.measure}
            | {name: getattr(each, name) for name in rest}
            for each in self.nudges
        ]

    def to_df(self) -> "DataFrame":
        """Return the rows as a pandas DataFrame."""
        return data_frame(self.rows())

    def __repr__(self) -> str:
        changing = sum(each.changes_regime for each in self.nudges)
        lake = self.scenario.origin.name
        return f"<Sensitivity of {lake}: {changing} of {len(self.nudges)} nudges change its regime>"


def _outcome(scenario: Scenario) -> Outcome:
    try:
        return asdict(simulate(scenario).summary)
    except ScenarioError as error:
        return {"error": str(error)}


def _disturbed(scenario: Scenario, number: int) -> Scenario:
    """Return one of a scenario's disturbed starts. The first is its own."""
    if number == 0:
        return scenario
    start = scenario.start_state()
    cohorts = start.cohorts.copy()
    cohorts[:, DENSITY] *= np.random.default_rng(number).lognormal(0, DISTURBANCE, len(cohorts))
    return scenario.replace(start=replace(start, cohorts=cohorts))


def _nudged(scenario: Scenario, name: str, times: float) -> Scenario | None:
    """Return a scenario with a parameter multiplied, in its schedule too, or None if it cannot be."""

    def multiplied(values: Values) -> Values:
        if not (value := values.get(name)):
            return values
        is_whole = scenario.model.parameters[name].whole
        return {**values, name: round(value * times) if is_whole else float(f"{value * times:.12g}")}

    changes = {time: multiplied(values) for time, values in scenario.changes.items()}
    try:
        nudged = scenario.replace(parameters=multiplied(scenario.parameters), changes=changes)
    except ScenarioError:
        return None
    return None if nudged == scenario else nudged


class Study:
    """A study does the runs of one sensitivity, and takes those that it can from the store."""

    def __init__(
        self, scenario: Scenario, step: object, store: Store, executor: Executor | None = None
    ) -> None:
        self.scenario, self._store, self._executor = scenario, store, executor
        self.step = read_number(step, "The step, as a share such as 0.01,", STEP_LIMITS)
        self._outcomes: dict[tuple[int, int], Outcome] = {}  # by the lake's place and the start's number
        self._key = scenario_key(scenario, "sensitivity", self.step)
        self.total = 0  # the runs that are known to be needed

    @cached_property
    def _lakes(self) -> list[tuple[str, bool, Scenario]]:
        """Return the unchanged lake, and then each nudged one, with its parameter and whether that goes up."""
        lakes = [("", False, self.scenario)]
        for name in self.scenario.parameters:
            for way in (-1, 1):
                if name not in OF_ACCURACY and (nudged := _nudged(self.scenario, name, 1 + way * self.step)):
                    lakes.append((name, way > 0, nudged))
        return lakes

    def nudged(self, name: str, *, is_up: bool) -> Scenario:
        """Return the scenario with one parameter nudged, or the unchanged one if it cannot be."""
        times = 1 + self.step if is_up else 1 - self.step
        return _nudged(self.scenario, self.scenario.model.parameter(name).name, times) or self.scenario

    def progress(self) -> Generator[int, None, None]:
        """Do the runs, and yield how many are done after each."""
        self.total = len(self._lakes)
        yield from self._run([(0, 0)])
        if error := self._outcomes[0, 0].get("error"):
            raise ScenarioError(error)
        if self._outcomes[0, 0]["dynamics"] in ("irregular", "unsettled"):
            self.total += UNCHANGED_STARTS - 1
            yield from self._run([(0, start) for start in range(1, UNCHANGED_STARTS)])
        starts = range(NUDGED_STARTS if self._has_chance() else 1)
        runs = [(lake, start) for start in starts for lake in range(1, len(self._lakes))]
        self.total = len(self._outcomes) + len(runs)
        model = self.scenario.model
        if self.total * self.scenario.duration > MOST_LONGEST_RUNS * model.max_duration:
            raise ScenarioError(
                f"This needs {self.total:,} runs, which is too many at this duration; shorten it."
            )
        yield from self._run(runs)

    def _run(self, runs: Sequence[tuple[int, int]]) -> Iterator[int]:
        for run in runs:
            if (stored := self._store.get(f"{self._key}/{run}")) is not None:
                self._outcomes[run] = stored
        missing = [run for run in runs if run not in self._outcomes]
        scenarios = (_disturbed(self._lakes[lake][2], start) for lake, start in missing)
        for place, outcome in as_they_finish(_outcome, scenarios, self._executor):
            self._store[f"{self._key}/{missing[place]}"] = self._outcomes[missing[place]] = outcome
            yield len(self._outcomes)

    def _of(self, lake: int, field: str) -> list[Any]:
        """Return a field of the summary from each of a lake's starts that has it."""
        found = (self._outcomes.get((lake, start), {}).get(field) for start in range(UNCHANGED_STARTS))
        return [each for each in found if each is not None]

    def _has_chance(self) -> bool:
        spreads = [self._of(0, name) for name in ("mean_biomass_kg", "max_length_mm")]
        return (
            any(np.ptp(each) > NO_CHANCE * max(each) for each in spreads)
            or len(set(self._of(0, "regime"))) > 1
        )

    def ranked(self, measure: str) -> Sensitivity:
        """Return the finished study, ranked by one of the `MEASURES`."""
        has_chance, unchanged = self._has_chance(), self._outcomes[0, 0]
        nudges = [self._nudge(lake, measure, has_chance=has_chance) for lake in range(1, len(self._lakes))]
        # A measure that is lost, as the period is when a cycle ends, has changed most.
        nudges.sort(
            key=lambda each: (
                each.is_beyond_chance is False,
                -(math.inf if each.change is None and each.changes_regime else abs(each.change or 0)),
            )
        )
        usual = self._of(0, measure)
        by_chance = (min(usual), max(usual)) if has_chance and usual else None
        return Sensitivity(
            self.scenario,
            measure,
            self.step,
            unchanged[measure],
            unchanged["regime"],
            by_chance,
            tuple(nudges),
        )

    def _nudge(self, lake: int, measure: str, *, has_chance: bool) -> Nudge:
        (name, is_up, scenario), first = self._lakes[lake], self._outcomes[lake, 0]
        own, usual = self._of(lake, measure), self._of(0, measure)[: None if has_chance else 1]
        change = float(np.mean(own) - np.mean(usual)) if own and usual else None
        regimes, usual_regimes = self._of(lake, "regime"), self._of(0, "regime")
        return Nudge(
            parameter=name,
            value=scenario.values_at(scenario.duration - 1)[name] or scenario.parameters[name] or 0,
            is_up=is_up,
            measure=first.get(measure),
            regime=first.get("regime"),
            change=change,
            changes_regime=sum(each not in usual_regimes for each in regimes) > len(regimes) / 2,
            is_beyond_chance=_is_beyond_chance(own, usual) if has_chance else None,
            error=first.get("error"),
            scenario=scenario,
        )


def _is_beyond_chance(own: Sequence[float], usual: Sequence[float]) -> bool:
    """Tell whether two samples differ. A few runs may agree by luck, so they are given the variance of the many."""
    if min(len(own), len(usual)) < 2:
        return False
    variance = np.var(usual, ddof=1)
    error = math.sqrt(max(variance, np.var(own, ddof=1)) / len(own) + variance / len(usual))
    return bool(abs(np.mean(own) - np.mean(usual)) > BEYOND_CHANCE * error)


def read_measure(name: object) -> str:
    """Return the name of one of the `MEASURES`, or raise ScenarioError."""
    if not isinstance(name, str) or name not in MEASURES:
        raise unknown_name("measure", name, MEASURES)
    return name


def sensitivity(
    scenario: Scenario,
    measure: str = USUAL_MEASURE,
    step: float = USUAL_STEP,
    *,
    store: Store | None = None,
    executor: Executor | None = None,
) -> Sensitivity:
    """Nudge each parameter down and up by a share, and rank the runs by how much they change a measure.

        sensitivity(load_scenario("dwarfs-and-giants"), "time_with_giants_percent").to_df()

    `measure` is any number of a run's `Summary`. Parameters that are 0 or none, and the solver's, are left alone. One
    that is scheduled is nudged in the schedule too. `store` is a cache, such as a dict, with which another measure
    needs no more runs. The runs use all cores, unless an `executor` is given.
    """
    require_scenario(scenario, "sensitivity")
    read_measure(measure)
    study = Study(scenario, step, {} if store is None else store, executor)
    for _ in study.progress():
        pass
    return study.ranked(measure)
