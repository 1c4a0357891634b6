"""The folds in voracity, followed as the window's minimum changes. Between them a lake has two states."""

from dataclasses import dataclass, replace

import numpy as np

from engine.analyses.axis import Axis
from engine.analyses.equilibria.curve import problem_for
from engine.analyses.equilibria.searching import branches
from engine.analyses.equilibria.solving import FREE, Problem
from engine.models.continuous.model import constants
from engine.numerics.arrays import Floats
from engine.scenarios.scenario import Scenario

# Folds come where the longest plankton feeders can only just see a hatchling. These are shares of that ratio.
TRIALS = (0.94, 0.8, 1.05)
LONGEST_STEP, SHORTEST_STEP = 0.04, 5e-4  # in the same unit
REACH = 0.004  # along the curve, either side of a fold


@dataclass(frozen=True)
class Fold:
    """A fold is a point at which the curve of equilibria in voracity turns back, for one `window_min`."""

    window_min: float
    voracity: float
    max_length_mm: float


@dataclass(frozen=True)
class FoldCurve:
    """A fold curve is the path of one fold as `window_min` changes.

    `ends` is "stunted" if stunted lakes exist only at lower voracity, or "large" if large cannibals need
    higher.
    """

    ends: str
    points: list[Fold]


def fold_map(scenario: Scenario, most_voracity: float = 1.5) -> list[FoldCurve]:
    """Follow the folds in voracity as `window_min` changes. Between the two, a lake has two states.

    Each curve has `ends` ("stunted" or "large": the kind of lake that ends at this fold) and `points`, until
    it meets the other or leaves the range. The list is empty if no fold is found.
    """
    base = problem_for(scenario, Axis("voracity", 0, most_voracity))
    p = constants(base.values)
    unit = p.hatching_length / p.planktivory_limit
    curves: dict[str, FoldCurve] = {}
    for window_min in (trial * unit for trial in TRIALS if trial * unit < p.window_optimum):
        problem = _with_window_min(base, window_min)
        for branch in branches(problem):
            for index in branch.folds:
                before, fold, after = branch.points[index - 1 : index + 2]
                outward = np.sign(fold[FREE] - before[FREE])
                ends = "stunted" if outward > 0 else "large"
                if ends not in curves:
                    down, up = (
                        _follow_fold(base, window_min, fold, after - before, outward, way * unit)
                        for way in (-1, 1)
                    )
                    curves[ends] = FoldCurve(ends, [*down[::-1], *up[1:]])
        if curves:
            break
    return list(curves.values())


def _with_window_min(base: Problem, window_min: float) -> Problem:
    return replace(base, values={**base.values, "window_min": window_min})


def _follow_fold(
    base: Problem, window_min: float, fold: Floats, tangent: Floats, outward: float, unit: float
) -> list[Fold]:
    """Return the path of a fold as `window_min` moves in the direction of the sign of `unit`."""

    def described() -> Fold:
        return Fold(
            window_min, base.value(float(fold[FREE])), _with_window_min(base, window_min).longest(fold)
        )

    folds, drift, step = [described()], np.zeros_like(fold), LONGEST_STEP / 8
    while step >= SHORTEST_STEP and window_min > 0 and fold[FREE] < 1:
        trial = max(0.0, window_min + step * unit)
        allowed = trial < constants(base.values).window_optimum
        turn = (
            _locate_fold(_with_window_min(base, trial), fold + drift * (trial - window_min), tangent, outward)
            if allowed
            else None
        )
        if turn is None or abs(turn[0][FREE] - fold[FREE]) > 0.08:
            step /= 2.5
            continue
        drift = (turn[0] - fold) / (trial - window_min)
        window_min, (fold, tangent), step = trial, turn, min(1.5 * step, 2.5 * LONGEST_STEP)
        folds.append(described())
    return folds


def _locate_fold(
    problem: Problem, guess: Floats, tangent: Floats, outward: float
) -> tuple[Floats, Floats] | None:
    """Return the fold near a guess and the curve's direction there, or None if none is found.

    The fold is taken as the top of a parabola through three equilibria.
    """
    weights = problem.weights()
    for _ in range(4):
        tangent = np.append(tangent[:FREE], 0)
        tangent *= REACH / np.linalg.norm(tangent * weights)
        solved = [problem.solve(guess + side * tangent, tangent * weights**2) for side in (-1, 0, 1)]
        before, middle, after = solved
        if before is None or middle is None or after is None:
            return None
        slope, bend = (after - before) / 2, after - 2 * middle + before
        if outward * bend[FREE] >= 0:
            return None
        top = float(np.clip(-slope[FREE] / bend[FREE], -3, 3))
        guess, tangent = middle + top * slope + top * top * bend / 2, slope + top * bend
        if abs(top) < 1:
            return guess, tangent
    return None
