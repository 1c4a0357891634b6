"""The curve of equilibria in one parameter, with its folds, its stability and where the fish die out."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby, pairwise
from typing import Literal

import numpy as np

from engine import workers
from engine.axis import Axis
from engine.equilibria import stability
from engine.equilibria.anatomy import Lake
from engine.equilibria.continuation import branches
from engine.equilibria.life_history import BIRTHS
from engine.equilibria.solving import FREE, Problem
from engine.errors import ScenarioError
from engine.parameters import read_number
from engine.record import Floats
from engine.scenario import Scenario

NONE_FOUND = (
    "No equilibrium was found at either end of the range: without cannibals, these fish cannot persist there."
)


@dataclass(frozen=True, kw_only=True)
class Equilibrium:
    """Described in docs/regimes.md."""

    value: float
    max_length_mm: float
    resource_g_per_l: float
    births_per_l_per_day: float
    biomass_kg: float
    net_benefit: float
    branch: int
    kind: Literal["regular", "fold", "extinction"]
    stable: bool | None = None
    inputs: list[float] = field(repr=False)


@dataclass(frozen=True)
class EquilibriumCurve:
    points: list[Equilibrium]  # in order along each branch
    failures: list[str]

    @property
    def folds(self) -> list[Equilibrium]:
        return [point for point in self.points if point.kind == "fold"]

    @property
    def extinctions(self) -> list[Equilibrium]:
        return [point for point in self.points if point.kind == "extinction"]


def problem_for(scenario: Scenario, axis: Axis, fineness: int = 1) -> Problem:
    if not scenario.model.has_equilibria:
        raise ScenarioError(
            "Equilibria can be traced only where births go on all the time; try the preset hansel-and-gretel."
        )
    start, stop = axis.checked_ends(scenario)
    fineness = int(read_number(fineness, "The fineness", (1, 4), whole=True))
    return Problem(scenario.parameters, axis.name, start, stop, axis.log, fineness)


def equilibrium_curve(scenario: Scenario, axis: Axis, *, fineness: int = 1) -> EquilibriumCurve:
    """The equilibria along an axis, and their stability. Scheduled changes, removals and noise play no part."""
    return judged(scenario, axis.name, traced(scenario, axis, fineness), workers.threads())


def traced(scenario: Scenario, axis: Axis, fineness: int = 1) -> EquilibriumCurve:
    """The curve, with no word yet on stability."""
    problem = problem_for(scenario, axis, fineness)
    found = branches(problem)
    curve = EquilibriumCurve([], [] if found else [NONE_FOUND])
    for number, branch in enumerate(found):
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


def judged(scenario: Scenario, name: str, curve: EquilibriumCurve, executor: Executor) -> EquilibriumCurve:
    points = []
    for _, group in groupby(curve.points, lambda point: point.branch):
        branch = list(group)
        neutral = [index for index, point in enumerate(branch) if point.kind != "regular"]
        stable = stability.along(branch, partial(_stabilities, scenario, name, executor), neutral)
        points += [replace(point, stable=each) for point, each in zip(branch, stable, strict=True)]
    return replace(curve, points=points)


def crossings(
    scenario: Scenario, axis: Axis, curve: EquilibriumCurve, value: float, executor: Executor
) -> list[Equilibrium]:
    """Every equilibrium of the curve at one value of its parameter, the shortest fish first."""
    found: dict[int, Equilibrium] = {}
    for one, other in pairwise(curve.points):
        if (
            one.branch == other.branch
            and one.value != other.value
            and (one.value - value) * (other.value - value) <= 0
        ):
            problem = Problem(scenario.parameters, axis.name, value, value + other.value - one.value)
            inputs = np.array([one.inputs, other.inputs])
            guess = inputs[0] + (inputs[1] - inputs[0]) * (value - one.value) / (other.value - one.value)
            if (point := problem.solve_holding(np.append(guess, 0), FREE, 0)) is not None and point[
                BIRTHS
            ] > 1e-6:
                state = _describe(problem, point, one.branch, False)
                found[round(1000 * point[BIRTHS])] = state
    states = sorted(found.values(), key=lambda state: state.max_length_mm)
    stable = _stabilities(scenario, axis.name, executor, states)
    return [replace(state, stable=each) for state, each in zip(states, stable, strict=True)]


def lake_at(scenario: Scenario, name: str, point: Equilibrium) -> Lake:
    return Lake({**scenario.parameters, name: point.value}, np.array(point.inputs))


def scenario_at(scenario: Scenario, name: str, point: Equilibrium) -> Scenario:
    """A run that starts at an equilibrium."""
    start = lake_at(scenario, name, point).state(scenario.model.cohort_interval(scenario.parameters) or 1)
    return scenario.replace(parameters={name: point.value}, start=start, changes={}, removals=())


def _stabilities(
    scenario: Scenario, name: str, executor: Executor, points: Sequence[Equilibrium]
) -> list[bool]:
    lakes = [scenario.replace(parameters={name: point.value}, changes={}, removals=()) for point in points]
    return list(executor.map(stability.is_stable, lakes, [np.array(point.inputs) for point in points]))


def _describe(problem: Problem, point: Floats, branch: int, is_fold: bool) -> Equilibrium:
    lake = Lake(problem.values_at(point[FREE]), point[:FREE])
    return Equilibrium(
        value=problem.value(float(point[FREE])),
        max_length_mm=lake.longest,
        resource_g_per_l=lake.resource,
        births_per_l_per_day=lake.births,
        biomass_kg=lake.biomass_kg,
        net_benefit=lake.costs_and_benefits()["net_benefit"],
        branch=branch,
        kind="fold" if is_fold else "extinction" if lake.births == 0 else "regular",
        inputs=point[:FREE].tolist(),
    )
