"""The curve of equilibria in one parameter, with its folds, its stability and where the fish die out."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from engine.analyses.axis import Axis, require_scenario
from engine.analyses.equilibria import stability
from engine.analyses.equilibria.anatomy import Lake
from engine.analyses.equilibria.life_history import BIRTHS
from engine.analyses.equilibria.searching import branches
from engine.analyses.equilibria.solving import FREE, Problem
from engine.core.data_frames import data_frame
from engine.core.errors import ScenarioError
from engine.core.parameters import read_number
from engine.models.continuous.cannibalism import require_ramps
from engine.models.continuous.model import constants
from engine.numerics.arrays import Floats
from engine.patches import patched_names
from engine.runs import workers
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

NONE_FOUND = (
    "No equilibrium was found at either end of the range: without cannibals, these fish cannot persist there."
)


@dataclass(frozen=True, kw_only=True)
class Equilibrium:
    """An equilibrium is a lake in which nothing changes, at one `value` of a parameter.

    `max_length_mm` is where growth stops. `net_benefit` is that of cannibalism, in offspring for each
    newborn. `eaten_by_juveniles` is their share of the victims' mass, and `adults_eaten` the chance that a
    new adult is eaten. `branch` numbers the unbroken pieces of the curve. `stable` means against a very small
    disturbance.
    """

    value: float
    max_length_mm: float
    resource_g_per_l: float
    births_per_l_per_day: float
    biomass_kg: float
    net_benefit: float
    eaten_by_juveniles: float
    adults_eaten: float
    branch: int
    kind: Literal["regular", "fold", "extinction"]
    stable: bool | None = None
    inputs: list[float] = field(repr=False)

    def row(self) -> dict[str, Any]:
        """Return the fields as a dict, without the solver's `inputs`."""
        return {name: value for name, value in vars(self).items() if name != "inputs"}


@dataclass(frozen=True, repr=False)
class EquilibriumCurve:
    """A curve holds the equilibria along an axis: `points`, in order along each branch.

    `folds` are the points where the curve turns back, and `extinctions` those where the fish die out.
    `failures` say where it could not be followed. `to_df()` gives a table, and `perchlab.plot` a figure.
    """

    points: list[Equilibrium]
    failures: list[str]
    preset: str
    axis: Axis

    def __repr__(self) -> str:
        counts = f"{len(self.points):,} points, {len(self.folds)} folds"
        return (
            f"<Equilibria of {self.preset} over {self.axis.name}: {' '.join([counts + '.', *self.failures])}>"
        )

    def to_df(self) -> "DataFrame":
        """Return a pandas DataFrame with a row for each equilibrium."""
        return data_frame(self.rows())

    def rows(self) -> list[dict[str, Any]]:
        """Return a dict for each equilibrium, with its `value` under the parameter's name."""
        return [
            {self.axis.name if column == "value" else column: cell for column, cell in point.row().items()}
            for point in self.points
        ]

    @property
    def folds(self) -> list[Equilibrium]:
        """Return the points at which the curve turns back."""
        return [point for point in self.points if point.kind == "fold"]

    @property
    def extinctions(self) -> list[Equilibrium]:
        """Return the points at which the fish die out."""
        return [point for point in self.points if point.kind == "extinction"]


def problem_for(scenario: Scenario, axis: Axis, fineness: int = 1) -> Problem:
    """Return the equations to solve along an axis, or raise ScenarioError if the model has none."""
    require_scenario(scenario, "Following equilibria", axis)
    if not scenario.model.has_equilibria:
        raise ScenarioError(
            "Equilibria can be traced only where births go on all the time; try the preset hansel-and-gretel."
        )
    start, stop = axis.checked_ends(scenario)
    fineness = int(read_number(fineness, "The fineness", (1, 4), whole=True))
    patched_names()  # which has a rate that was replaced compiled again
    require_ramps(constants(scenario.parameters))
    return Problem(scenario.parameters, axis.name, start, stop, axis.log, fineness)


def equilibrium_curve(scenario: Scenario, axis: Axis, *, fineness: int = 1) -> EquilibriumCurve:
    """Follow the equilibria between the ends of an `Axis`, through their folds, and test their stability.

        equilibrium_curve(load_scenario("hansel-and-gretel"), Axis("voracity", 0, 1.2)).folds

    It needs a lake with births all the time. Scheduled changes, removals and noise play no part. `fineness`,
    from 1 to 4, makes the grids that many times as fine.
    """
    curve = trace_curve(scenario, axis, fineness)
    return judged(scenario, axis.name, curve, workers.threads())


def trace_curve(scenario: Scenario, axis: Axis, fineness: int = 1) -> EquilibriumCurve:
    """Return the curve of equilibria along an axis, without testing their stability."""
    problem = problem_for(scenario, axis, fineness)
    all_branches = branches(problem, _usual_value(scenario, axis.name))
    curve = EquilibriumCurve([], [] if all_branches else [NONE_FOUND], scenario.preset, axis)
    for number, branch in enumerate(all_branches):
        points = [
            _describe(problem, point, number, index in branch.folds)
            for index, point in enumerate(branch.points)
        ]
        curve.points.extend(points if points[0].value <= points[-1].value else points[::-1])
        if branch.failure:
            where = (
                f"{axis.name} {points[-1].value:.6g}, with fish of up to {points[-1].max_length_mm:.1f} mm"
            )
            curve.failures.append(f"The curve stops at {where}: {branch.failure}.")
    return curve


def _usual_value(scenario: Scenario, name: str) -> float | None:
    """Return the preset's value of a parameter, or None if it does not suit the scenario's other values."""
    value = scenario.as_it_began().parameters[name]
    try:
        scenario.with_constant({name: value})
    except ScenarioError:
        return None
    return value


def judged(scenario: Scenario, name: str, curve: EquilibriumCurve, executor: Executor) -> EquilibriumCurve:
    """Return the curve with `stable` set on each point. `name` is the parameter that varies."""
    points = []
    for _, group in groupby(curve.points, lambda point: point.branch):
        branch = list(group)
        neutral = [index for index, point in enumerate(branch) if point.kind != "regular"]
        stable = stability.along(branch, partial(_stabilities, scenario, name, executor), neutral)
        points += [replace(point, stable=is_stable) for point, is_stable in zip(branch, stable, strict=True)]
    return replace(curve, points=points)


def crossings(
    scenario: Scenario, axis: Axis, curve: EquilibriumCurve, value: float, executor: Executor
) -> list[Equilibrium]:
    """Return every equilibrium of the curve at one value of its parameter, the shortest fish first."""
    by_births: dict[int, Equilibrium] = {}
    for one, other in pairwise(curve.points):
        if (
            one.branch == other.branch
            and one.value != other.value
            and (one.value - value) * (other.value - value) <= 0
        ):
            problem = Problem(scenario.parameters, axis.name, value, value + other.value - one.value)
            inputs = np.array([one.inputs, other.inputs])
            guess = inputs[0] + (inputs[1] - inputs[0]) * (value - one.value) / (other.value - one.value)
            point = problem.solve_holding(np.append(guess, 0), FREE, 0)
            if point is not None and point[BIRTHS] > 1e-6:
                state = _describe(problem, point, one.branch, False)
                by_births[round(1000 * point[BIRTHS])] = state
    states = sorted(by_births.values(), key=lambda state: state.max_length_mm)
    stable = _stabilities(scenario, axis.name, executor, states)
    return [replace(state, stable=is_stable) for state, is_stable in zip(states, stable, strict=True)]


def lake_at(scenario: Scenario, name: str, point: Equilibrium) -> Lake:
    """Return the length structure of an equilibrium on the curve in the parameter `name`."""
    return Lake({**scenario.parameters, name: point.value}, np.array(point.inputs))


def scenario_at(scenario: Scenario, name: str, point: Equilibrium) -> Scenario:
    """Return a scenario that starts at an equilibrium, with nothing scheduled."""
    start = lake_at(scenario, name, point).state(scenario.model.cohort_interval(scenario.parameters) or 1)
    return scenario.replace(parameters={name: point.value}, start=start, changes={}, removals=())


def _stabilities(
    scenario: Scenario, name: str, executor: Executor, points: Sequence[Equilibrium]
) -> list[bool]:
    lakes = [scenario.replace(parameters={name: point.value}, changes={}, removals=()) for point in points]
    return list(executor.map(stability.is_stable, lakes, [np.array(point.inputs) for point in points]))


def _describe(problem: Problem, point: Floats, branch: int, is_fold: bool) -> Equilibrium:
    lake = Lake(problem.values_at(point[FREE]), point[:FREE])
    cannibalism = lake.costs_and_benefits()
    kind: Literal["regular", "fold", "extinction"] = "regular"
    if is_fold:
        kind = "fold"
    elif lake.births == 0:
        kind = "extinction"
    return Equilibrium(
        value=problem.value(float(point[FREE])),
        max_length_mm=lake.longest,
        resource_g_per_l=lake.resource,
        births_per_l_per_day=lake.births,
        biomass_kg=lake.biomass_kg,
        net_benefit=cannibalism["net_benefit"],
        eaten_by_juveniles=cannibalism["eaten_by_juveniles"],
        adults_eaten=cannibalism["adults_eaten"],
        branch=branch,
        kind=kind,
        inputs=point[:FREE].tolist(),
    )
