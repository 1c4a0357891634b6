"""Following a curve of equilibria by pseudo-arclength continuation."""

from dataclasses import dataclass, field, replace

import numpy as np
import scipy

from engine.analyses.equilibria.life_history import BIRTHS
from engine.analyses.equilibria.solving import FREE, Problem
from engine.numerics.arrays import Floats

LONGEST_STEP, SHORTEST_STEP = 0.05, 1e-6
MOST_STEPS = 1500
GREATEST_GROWTH = 0.6  # of the longest length's logarithm, for each unit of step


@dataclass
class Branch:
    """A branch is an unbroken piece of a curve: its points in order, and why it ends if it ends early."""

    points: list[Floats]
    folds: list[int] = field(default_factory=list)  # positions among the points
    dies_out: bool = False
    failure: str | None = None


def trace(problem: Problem, first: Floats, step_scale: float = 1) -> Branch:
    """Follow a branch from one end of the range, until it leaves the range or the fish die out.

    `step_scale` multiplies the longest step that is allowed.
    """
    weights, branch = problem.weights(), Branch([first])
    inward = 1.0 if first[FREE] == 0 else -1.0
    direction = np.linalg.lstsq(
        np.vstack([problem.jacobian(first), np.eye(len(first))[FREE]]), inward * np.eye(len(first))[FREE]
    )[0]
    step, longest = LONGEST_STEP / 10, problem.longest(first)
    while len(branch.points) < MOST_STEPS:
        last = branch.points[-1]
        direction = direction / np.linalg.norm(direction * weights)
        guess = last + step * direction
        point = guess if _bound_crossed(last, guess) else problem.solve(guess, direction * weights**2)
        if point is not None and (end := _bound_crossed(last, point)):
            index, level, fraction = end
            point = problem.solve_holding(last + fraction * (point - last), index, level)
        if point is not None and _is_acceptable_step(
            problem, last, point, direction, step, longest, step_scale
        ):
            branch.points.append(point)
            branch.dies_out = bool(point[BIRTHS] == 0)
            if branch.dies_out or point[FREE] in (0, 1):
                return branch
            direction, longest = point - last, problem.longest(point)
            step = min(1.6 * step, step_scale * LONGEST_STEP)
        elif (step := step / 3) < SHORTEST_STEP:
            branch.failure = "Newton's method found no equilibrium just beyond it, however short the step"
            return branch
    branch.failure = f"the curve has reached the limit of {MOST_STEPS:,} points"
    return branch


def _bound_crossed(last: Floats, point: Floats) -> tuple[int, float, float] | None:
    """Return the first bound that is crossed between two points, or None if there is none.

    The result is the index of the coordinate, the bound's value, and the fraction of the way at which it
    lies.
    """
    passed = []
    if point[FREE] < 0:
        passed.append((FREE, 0.0))
    if point[FREE] > 1:
        passed.append((FREE, 1.0))
    if point[BIRTHS] < 0:
        passed.append((BIRTHS, 0.0))
    ends = [(index, level, (level - last[index]) / (point[index] - last[index])) for index, level in passed]
    return min(ends, key=lambda end: end[2], default=None)


def _is_acceptable_step(
    problem: Problem,
    last: Floats,
    point: Floats,
    direction: Floats,
    step: float,
    longest: float,
    step_scale: float,
) -> bool:
    """Return whether a point lies further along the same curve, and near enough to draw it smoothly."""
    weights = problem.weights()
    moved = (point - last) * weights
    distance = float(np.linalg.norm(moved))
    if step < 100 * SHORTEST_STEP:  # a true corner, as where the longest fish reach a size limit
        return distance < LONGEST_STEP
    growth = abs(np.log(problem.longest(point) / longest))
    return bool(
        moved @ (direction * weights) > 0.9 * distance
        and growth < GREATEST_GROWTH * LONGEST_STEP * step_scale
    )


def fold_near(problem: Problem, before: Floats, point: Floats, after: Floats) -> Floats:
    """Return the point between `before` and `after` at which the parameter turns back.

    `point` lies between them, and is nearer to the fold than they are.
    """
    normal = (after - before) * problem.weights() ** 2
    normal[FREE] = 0
    outward, candidates = np.sign(point[FREE] - before[FREE]), [point]

    def shortfall(along: float) -> float:
        solved = problem.solve(point + abs(along) * ((after if along > 0 else before) - point), normal)
        candidates.append(point if solved is None else solved)
        return float(-outward * candidates[-1][FREE])

    scipy.optimize.minimize_scalar(shortfall, bounds=(-1, 1), method="bounded", options={"xatol": 0.02})
    return max(candidates, key=lambda candidate: outward * candidate[FREE])


def with_folds(problem: Problem, branch: Branch) -> Branch:
    """Return the branch with each point at which the parameter turns back moved onto its fold."""
    points = list(branch.points)
    moves = np.diff([point[FREE] for point in points])
    turns = np.flatnonzero(moves[1:] * moves[:-1] < 0) + 1
    for turn in turns:
        points[turn] = fold_near(problem, *points[turn - 1 : turn + 2])
    return replace(branch, points=points, folds=turns.tolist())
