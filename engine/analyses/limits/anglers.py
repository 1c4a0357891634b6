"""Fishing as the comparison's own sums see it, which is the same in every model."""

import numpy as np

from engine.core.model import Model, State
from engine.core.parameters import Constants, ParameterGroup, Values, as_constants, constants_type
from engine.models.fishing import legal_share, selectivity
from engine.models.shared_parameters import FISHING_RULES, SEASON_LENGTH, harvest
from engine.numerics.arrays import Floats
from engine.numerics.compiling import formula, kernel

ModelConstants = constants_type(__name__, [harvest(0), FISHING_RULES, ParameterGroup("", (SEASON_LENGTH,))])


def fishing_constants(values: Values) -> Constants:
    """Return the values that `engine.models.fishing` reads, as a named tuple for compiled code."""
    return as_constants(ModelConstants, values)


@formula
def keepable_share(length: float, p: Constants) -> float:
    """Return how much a fish of this length counts towards the keepable fish that a trip catches."""
    return selectivity(length, p) * legal_share(length, length, p)


@kernel
def keepable_fish(numbers: Floats, lengths: Floats, p: Constants) -> tuple[float, float]:
    """Count the fish that anglers can catch, want and may keep, and return their share over the one-over length too."""
    keepable = over = 0.0
    for i in range(len(numbers)):
        fish = numbers[i] * keepable_share(lengths[i], p)
        keepable += fish
        over += fish if lengths[i] >= p.one_over_length else 0.0
    return keepable, over / keepable if over > 0 else 0.0


def keepable_in(model: Model, state: State, values: Values) -> tuple[float, float]:
    """Return `keepable_fish` for a lake's state, under the rule in its values."""
    numbers, lengths, _ = model.measure(state, values)
    return keepable_fish(np.array(numbers), np.array(lengths), fishing_constants(values))


@kernel
def as_gear_sees(lengths: Floats, p: Constants) -> Floats:
    """Return how well the gear catches fish of each of these lengths."""
    return np.array([selectivity(length, p) for length in lengths])
