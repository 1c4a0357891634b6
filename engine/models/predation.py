"""Who eats whom, worked out from rows of the cohort table."""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.core.parameters import Constants
from engine.models.shared_rates import window
from engine.numerics.arrays import Floats, Table
from engine.numerics.compiling import kernel

# `cannibal` and `victim` are positions among the rows given. `victims` are fish eaten in the model's rate unit.
PREDATION = np.dtype([("cannibal", "i4"), ("victim", "i4"), ("victims", "f8")])


def moments(cohorts: Table) -> Table:
    """Return the position at which each recorded moment's rows start, and lastly where they end."""
    return np.append(np.flatnonzero(np.diff(cohorts["time"], prepend=-np.inf)), len(cohorts))


def room_for_pairs(starts: Table) -> Table:
    """Return an empty `PREDATION` table with room for every pair of cohorts at every moment."""
    return np.empty(int((np.diff(starts) ** 2).sum()), PREDATION)


def through_window(cohorts: Table, p: Constants) -> Table:
    """Share the fish that each cohort eats among its victims, by their biomass within its window."""
    starts = moments(cohorts)
    pairs = room_for_pairs(starts)
    number, length, mass = (cohorts[name].astype(np.float64) for name in ("number", "length_mm", "mass_g"))
    eaten = cohorts["intake_g_per_day"].astype(np.float64) * cohorts["fish_in_diet"]
    return pairs[: _share_meals(starts, number, length, mass, eaten, p, pairs)]


def through_any_window(cohorts: Table, window_at: Callable[[Floats], Any]) -> Table:
    """Do what `through_window` does, for a window that is given as a function of the ratios of length."""
    starts = moments(cohorts)
    sizes = np.diff(starts)
    number, length, mass = (cohorts[name].astype(np.float64) for name in ("number", "length_mm", "mass_g"))
    eaten = number * cohorts["intake_g_per_day"] * cohorts["fish_in_diet"]
    beside = np.repeat(sizes, sizes)  # how many rows each row's moment has
    cannibal = np.repeat(np.arange(len(cohorts)), beside)
    victim = np.arange(len(cannibal)) - np.repeat(
        np.cumsum(beside) - beside - np.repeat(starts[:-1], sizes), beside
    )
    exposed = window_at(length[victim] / length[cannibal]) * number[victim]
    is_eaten = (exposed > 0) & (eaten[cannibal] > 0)
    cannibal, victim, exposed = cannibal[is_eaten], victim[is_eaten], exposed[is_eaten]
    pairs = np.empty(len(cannibal), PREDATION)
    pairs["cannibal"], pairs["victim"] = cannibal, victim
    pairs["victims"] = exposed * eaten[cannibal] / np.bincount(cannibal, exposed * mass[victim])[cannibal]
    return pairs


@kernel
def _share_meals(
    starts: Table,
    number: Floats,
    length: Floats,
    mass: Floats,
    eaten: Floats,
    p: Constants,
    pairs: Table,
) -> int:
    found = 0
    for moment in range(len(starts) - 1):
        rows = range(starts[moment], starts[moment + 1])
        for cannibal in rows:
            if eaten[cannibal] <= 0:
                continue
            first, biomass = found, 0.0
            for victim in rows:
                exposed = window(length[victim], length[cannibal], p) * number[victim]
                if exposed > 0 and length[victim] < length[cannibal]:
                    pairs[found].cannibal, pairs[found].victim = cannibal, victim
                    pairs[found].victims = exposed
                    biomass += exposed * mass[victim]
                    found += 1
            for pair in range(first, found):
                pairs[pair].victims *= number[cannibal] * eaten[cannibal] / biomass
    return found
