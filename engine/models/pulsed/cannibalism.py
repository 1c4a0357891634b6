"""Who meets whom among the cohorts of the pulsed model. Claessen et al. 2000, eqs. 7, 8 and 11.

For a few cohorts it is quickest to try every pair. For many, the running sums of `engine.models.window_sums`
give the same result sooner. A window that those cannot follow takes every pair, however many there are.
"""

import math

import numpy as np

from engine.core.parameters import Constants
from engine.models.pulsed.fish import Fish
from engine.models.pulsed.own import hooks
from engine.models.shared_rates import window
from engine.models.window_sums import Ramps, ramps
from engine.numerics.compiling import formula, inner
from engine.numerics.elementary import padded

MOST_IN_PAIRS = 48
ONE = np.uint64(1)  # unsigned, so that no index is checked for being negative


@formula
def forget_order(fish: Fish, count: int) -> None:
    """Reset the cohorts' order by length, as is needed whenever any come or go.

    The youngest are last, so the reverse of their own order is nearly that of length.
    """
    for rank in range(count):
        fish.by_length[rank] = count - 1 - rank
        fish.corner[0, rank] = fish.corner[1, rank] = fish.corner[2, rank] = 0


@formula
def first_victim(fish: Fish, count: int, p: Constants) -> int:
    """Return the first cohort that may be eaten. They run from oldest to youngest, and most old ones are too long."""
    if not (p.voracity > 0 or hooks.is_own(fish, hooks.CANNIBAL_ATTACK)):
        return count
    if not fish.window_is_ramps or hooks.is_own(fish, hooks.WINDOW):  # so it may reach beyond `window_max`
        return 0
    longest = 0.0
    for i in range(count):
        longest = max(longest, fish.length[i])
    first = 0
    while first < count and fish.length[first] >= p.window_max * longest:
        first += 1
    return first


@formula
def _uses_running_sums(fish: Fish, first: int, count: int) -> bool:
    return count > MOST_IN_PAIRS and first < count and fish.window_is_ramps != 0


@formula
def meet_victims(fish: Fish, first: int, count: int, p: Constants) -> None:
    """Add to `fish_met` the victims that one fish of each cohort meets, in g/day."""
    if _uses_running_sums(fish, first, count):
        _meet_in_order(fish, count, ramps(p))
        return
    for victim in range(first, count):
        length, biomass = fish.length[victim], fish.mass[victim] * fish.density[victim]
        for i in range(padded(count)):
            fish.fish_met[i] += fish.cannibal_attack_rate[i] * window(length, fish.length[i], p) * biomass


@formula
def suffer_cannibals(fish: Fish, first: int, count: int, p: Constants) -> None:
    """Set each cohort's `cannibalism_mortality`, per day. Call `meet_victims` first."""
    if _uses_running_sums(fish, first, count):
        _suffer_in_order(fish, count, ramps(p))
        return
    for victim in range(first, count):
        length, mortality = fish.length[victim], 0.0
        for i in range(padded(count)):
            attack = fish.cannibal_attack_rate[i] * window(length, fish.length[i], p)
            mortality += attack * fish.searching[i] * fish.density[i]
        fish.cannibalism_mortality[victim] = mortality


@formula
def _sort_by_length(fish: Fish, count: int) -> None:
    """Sort the cohorts by insertion, since their order seldom changes from one moment to the next."""
    for rank in range(count):
        cohort, place = fish.by_length[rank], rank
        length = fish.length[cohort]
        while place > 0 and fish.ranked_length[place - 1] > length:
            fish.by_length[place], fish.ranked_length[place] = (
                fish.by_length[place - 1],
                fish.ranked_length[place - 1],
            )
            place -= 1
        fish.by_length[place], fish.ranked_length[place] = cohort, length
    fish.ranked_length[count] = math.inf  # ends every search


@formula
def _cohorts_below_corner(fish: Fish, corner: int, rank: int, ratios: tuple[float, ...]) -> np.uint64:
    """Count the cohorts that are shorter than a corner of a cannibal's window, searching from the last count."""
    reach, shorter = ratios[corner] * fish.ranked_length[rank], np.uint64(fish.corner[corner, rank])
    while fish.ranked_length[shorter] < reach:
        shorter += ONE
    while shorter > 0 and fish.ranked_length[shorter - ONE] >= reach:
        shorter -= ONE
    fish.corner[corner, rank] = shorter
    return shorter


@inner
def _meet_in_order(fish: Fish, count: int, corners: Ramps) -> None:
    _sort_by_length(fish, count)
    fish.sums[0] = fish.moments[0] = total = moment = 0.0
    for rank in range(count):
        cohort = fish.by_length[rank]
        biomass = fish.mass[cohort] * fish.density[cohort]
        total += biomass
        moment += biomass * fish.ranked_length[rank]
        fish.sums[rank + 1], fish.moments[rank + 1] = total, moment
    ratios, slopes = corners
    for rank in range(count):
        cohort, length = fish.by_length[rank], fish.ranked_length[rank]
        below, rising, within = (
            _cohorts_below_corner(fish, 0, rank, ratios),
            _cohorts_below_corner(fish, 1, rank, ratios),
            _cohorts_below_corner(fish, 2, rank, ratios),
        )
        met = (
            slopes[0] * (ratios[0] * length * fish.sums[below] - fish.moments[below])
            + slopes[1] * (ratios[1] * length * fish.sums[rising] - fish.moments[rising])
            + slopes[2] * (ratios[2] * length * fish.sums[within] - fish.moments[within])
        )
        # With no victim in the window the ramps cancel, but for rounding.
        fish.fish_met[cohort] = max(0.0, met) if below < within else 0.0
    for i in range(padded(count)):
        fish.fish_met[i] *= fish.cannibal_attack_rate[i] / fish.length[i]


@inner
def _suffer_in_order(fish: Fish, count: int, corners: Ramps) -> None:
    """Each ramp covers a victim for all the cannibals from some length up, so their sums run from the longest."""
    ratios, slopes = corners
    fish.sums[count] = fish.moments[count] = total = per_mm = 0.0
    for rank in range(count - 1, -1, -1):
        cohort = fish.by_length[rank]
        hunting = fish.cannibal_attack_rate[cohort] * fish.searching[cohort] * fish.density[cohort]
        total += hunting
        per_mm += hunting / fish.ranked_length[rank]
        fish.sums[rank], fish.moments[rank] = total, per_mm
    victims = fish.corner[2, count - 1]
    for corner in range(3):
        cannibal = np.uint64(0)
        for rank in range(fish.corner[corner, count - 1]):
            while fish.corner[corner, cannibal] <= rank:
                cannibal += ONE
            fish.cannibalism_mortality[fish.by_length[rank]] += slopes[corner] * (
                ratios[corner] * fish.sums[cannibal] - fish.ranked_length[rank] * fish.moments[cannibal]
            )
    for rank in range(victims):
        cohort = fish.by_length[rank]
        fish.cannibalism_mortality[cohort] = max(0.0, fish.cannibalism_mortality[cohort])
