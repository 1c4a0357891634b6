"""A linearly implicit method for a system in which only the first variable is stiff.

ROS34PW2 (Rang and Angermann 2005) is a Rosenbrock-W method: it keeps order 3 with any approximation to the
Jacobian. With the first column alone, each stage needs one division and no matrix. This module knows nothing
of fish: the caller evaluates the equations at each stage.
"""

import numpy as np

from engine.numerics.arrays import Floats
from engine.numerics.compiling import formula

STAGES = 4
DIAGONAL = 0.435866521508459
ALPHA = np.array(
    [
        [0.0, 0.0, 0.0, 0.0],
        [0.87173304301691801, 0.0, 0.0, 0.0],
        [0.84457060015369423, -0.11299064236484185, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
    ]
)
GAMMA = np.array(
    [
        [DIAGONAL, 0.0, 0.0, 0.0],
        [-0.87173304301691801, DIAGONAL, 0.0, 0.0],
        [-0.90338057013044082, 0.054180672388095326, DIAGONAL, 0.0],
        [0.24212380706095346, -1.2232505839045147, 0.54526025533510214, DIAGONAL],
    ]
)
WEIGHTS = np.array([0.24212380706095346, -1.2232505839045147, 1.545260255335102, DIAGONAL])
ERROR_WEIGHTS = WEIGHTS - np.array([0.37810903145369372, -0.096042292212423178, 0.5, 0.2179332607542295])


def _dense_weights() -> Floats:
    """Weights of θ, θ² and θ³ that give the solution a fraction θ into a step.

    Three conditions give order 2. The fourth makes a cubic exact for a slow variable, and a parabola exact
    for a stiff one that follows the others.
    """
    nodes = ALPHA.sum(axis=1)
    conditions = np.array([np.ones(STAGES), nodes, GAMMA.sum(axis=1), nodes**2])
    targets = np.array([[1, 0, 0], [0, 1 / 2, 0], [0, 0, 0], [0, 0, 1 / 3]])
    return np.ascontiguousarray(np.linalg.solve(conditions, targets).T, dtype=np.float64)


DENSE_WEIGHTS = _dense_weights()


@formula
def stage_point(stage: int, start: Floats, increments: Floats, size: int, point: Floats) -> None:
    """Fill `point` with where the equations are to be evaluated, for a stage after the first."""
    for i in range(size):
        point[i] = start[i] + ALPHA[stage, 0] * increments[0, i]
    for earlier in range(1, stage):
        for i in range(size):
            point[i] += ALPHA[stage, earlier] * increments[earlier, i]


@formula
def solve_stage(
    stage: int, step: float, slope: Floats, column: Floats, size: int, increments: Floats
) -> None:
    """A stage's increment, from the slope at its point and the Jacobian's first column."""
    coupling = 0.0
    for earlier in range(stage):
        coupling += GAMMA[stage, earlier] * increments[earlier, 0]
    coupling += DIAGONAL * step * (slope[0] + column[0] * coupling) / (1.0 - step * DIAGONAL * column[0])
    for i in range(size):
        increments[stage, i] = step * (slope[i] + column[i] * coupling)


@formula
def weighted(weights: Floats, increments: Floats, i: int) -> float:
    """Return the weighted sum of one variable's increments over the stages."""
    return float(
        weights[0] * increments[0, i]
        + weights[1] * increments[1, i]
        + weights[2] * increments[2, i]
        + weights[3] * increments[3, i]
    )


@formula
def change(increments: Floats, i: int) -> float:
    """Return how much a variable changes over the whole step."""
    return weighted(WEIGHTS, increments, i)


@formula
def signed_error(increments: Floats, i: int) -> float:
    """Return an estimate of the error in a variable's change over the step, with its sign."""
    return weighted(ERROR_WEIGHTS, increments, i)


@formula
def error(increments: Floats, i: int) -> float:
    """Return the size of that error."""
    return abs(signed_error(increments, i))


@formula
def stiff_error(increments: Floats, step: float, column: Floats) -> float:
    """Return the error in the stiff variable's change, less the part that its own fast decay wipes out."""
    return error(increments, 0) / (1.0 - step * DIAGONAL * float(column[0]))


@formula
def next_step(step: float, error_ratio: float) -> float:
    """Return the step to try after one whose error was `error_ratio` times the tolerance."""
    return step * min(5.0, max(0.2, 0.85 * float((error_ratio + 1e-12) ** (-1 / 3))))


@formula
def fit_path(start: Floats, increments: Floats, size: int, path: Floats) -> None:
    """Store in `path` each variable's cubic through the step."""
    for i in range(size):
        path[0, i] = start[i]
    for degree in range(3):
        for i in range(size):
            path[degree + 1, i] = weighted(DENSE_WEIGHTS[degree], increments, i)


@formula
def along(path: Floats, i: int, fraction: float) -> float:
    """Return a variable's value a fraction of the way through the step."""
    return float(path[0, i] + fraction * (path[1, i] + fraction * (path[2, i] + fraction * path[3, i])))


@formula
def crossing(path: Floats, i: int, level: float, by: float) -> float:
    """Return the fraction of the step just after a variable passes `level`, or `by` if it has not passed by then."""
    started_below = path[0, i] < level
    if (along(path, i, by) < level) == started_below:
        return by
    before, after = 0.0, by
    while after - before > 1e-7:
        middle = 0.5 * (before + after)
        if (along(path, i, middle) < level) == started_below:
            before = middle
        else:
            after = middle
    return min(by, after + 1e-7)  # the margin outlasts rounding, so that one crossing is found once
