"""Finding equilibria with no first guess, from which the branches of a curve can be followed."""

from collections.abc import Iterable

import numpy as np

from engine.analyses.equilibria.continuation import Branch, trace, with_folds
from engine.analyses.equilibria.solving import FREE, Problem, without_cannibals
from engine.core.parameters import Values
from engine.models.continuous.model import constants
from engine.numerics.arrays import Floats

SEARCH_STEP_SCALE = 4  # on the way to a first point, only arriving matters
HIGH_VORACITY = 1.5  # a fold is looked for up to here, or up to twice the lake's own voracity
SAME_POINT = 1e-3  # in the distance along a curve


def branches(problem: Problem, usual_value: float | None = None) -> list[Branch]:
    """Return every branch that can be reached from either end of the range.

    Where a search at an end finds nothing, as in a lake that needs its cannibals to persist, the equilibria at
    the parameter's `usual_value` are followed there.
    """
    found: list[Branch] = []
    for share in (0.0, 1.0):
        values, fineness = problem.values_at(share), problem.fineness
        starts = equilibria_at(values, fineness)
        if not starts and usual_value is not None:
            search = _Search(values, fineness)
            for usual in equilibria_at({**values, problem.name: usual_value}, fineness):
                search.add(_continue_to(values, problem.name, usual_value, usual, fineness))
            starts = search.inputs()
        for inputs in starts:
            first = np.append(inputs, share)
            if _is_new(problem, first, (branch.points[end] for branch in found for end in (0, -1))):
                found.append(with_folds(problem, trace(problem, first)))
    return found


def equilibria_at(values: Values, fineness: int) -> list[Floats]:
    """Return the inputs at each equilibrium that can be found for these parameters.

    One way leads up from voracity 0. The other does so for cannibals that spare the smallest fish, and so
    grow large, and then brings the window back: that finds large cannibals on a branch of their own.
    """
    p, plain = constants(values), without_cannibals(values, fineness)
    search = _Search(values, fineness)
    search.add(_continue_to(values, "voracity", 0.0, plain, fineness), came_from="lower")
    sparing = min(1.4 * p.hatching_length / p.planktivory_limit, 0.6 * p.window_optimum)
    if p.voracity > 0 and p.window_min < sparing and len(search.found) < 3:
        large = _continue_to({**values, "window_min": sparing}, "voracity", 0.0, plain, fineness)
        search.add(_continue_to(values, "window_min", sparing, large, fineness))
    return search.inputs()


class _Search:
    """A search gathers the equilibria of one lake.

    Each is followed to lower and to higher voracity. If its branch turns back at a fold, it returns as another
    equilibrium of the same lake. That is the only way to the saddle between two states.
    """

    def __init__(self, values: Values, fineness: int) -> None:
        self._voracity = constants(values).voracity
        ends = {"lower": 0.0, "higher": max(HIGH_VORACITY, 2 * self._voracity)}
        self._ways = {
            name: Problem(values, "voracity", self._voracity, end, fineness=fineness)
            for name, end in ends.items()
        }
        self.found: list[Floats] = []

    def add(self, inputs: Floats | None, came_from: str = "") -> None:
        """Add an equilibrium if it is new, and all that it leads to, other than by the way that it came."""
        if inputs is None or not _is_new(self._ways["higher"], point := np.append(inputs, 0), self.found):
            return
        self.found.append(point)
        for name, way in self._ways.items():
            if name != came_from and self._voracity > 0:
                branch = trace(way, point, SEARCH_STEP_SCALE)
                if branch.points[-1][FREE] == 0 and not branch.dies_out:
                    self.add(branch.points[-1][:FREE], came_from=name)

    def inputs(self) -> list[Floats]:
        """Return the inputs at each equilibrium that has been found."""
        return [point[:FREE] for point in self.found]


def _is_new(problem: Problem, point: Floats, others: Iterable[Floats]) -> bool:
    return all(np.linalg.norm((point - other) * problem.weights()) > SAME_POINT for other in others)


def _continue_to(
    values: Values, name: str, start: float, inputs: Floats | None, fineness: int
) -> Floats | None:
    """Follow an equilibrium as one parameter moves from `start` to its value in `values`.

    Return the inputs there, or None if the branch does not get there.
    """
    stop = values[name]
    assert stop is not None
    if inputs is None or start == stop:
        return inputs
    problem = Problem(values, name, start, stop, fineness=fineness)
    end = trace(problem, np.append(inputs, 0), SEARCH_STEP_SCALE).points[-1]
    return end[:FREE] if end[FREE] == 1 else None
