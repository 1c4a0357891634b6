"""What fishing does to a fish of a given length (mm), in every model.

The gear catches fish at the harvest rate times its selectivity. Of those that anglers want, the legal
ones are kept, and so are some illegal ones. The rest are released, and some of those die.
The defaults give the papers' knife-edge harvest.
"""

import math

import numpy as np

from engine.core.parameters import Constants
from engine.numerics.arrays import Floats, Numbers
from engine.numerics.compiling import formula, plain_formula
from engine.numerics.elementary import exp

LOG_19 = 2.9444389791664403  # the log odds of 95%


@formula
def selectivity(length: float, p: Constants) -> float:
    """Return how well the gear catches fish of a length, from 0 to 1.

    It is a logistic curve: a half at `gear_length`, and 95% at `gear_spread` more. At 0 the gear takes all sizes.
    """
    return 1.0 / (1.0 + exp(LOG_19 * (p.gear_length - length) / p.gear_spread)) if p.gear_length > 0 else 1.0


@formula
def share_within(before: float, after: float, low: float, high: float) -> float:
    """Return the share of its time that a fish growing from one length to another spends from `low` to `high`."""
    if after <= before:
        return 1.0 if low <= before < high else 0.0
    return max(0.0, min(after, high) - max(before, low)) / (after - before)


@formula
def share_outside_slot(
    before: float, after: float, low: float, high: float, slot_start: float, slot_end: float
) -> float:
    """Return `share_within`, less the time that the fish spends in a protected slot."""
    protected = share_within(before, after, max(low, slot_start), min(high, slot_end))
    return min(1.0, max(0.0, share_within(before, after, low, high) - protected))


@formula
def legal_share(before: float, after: float, p: Constants) -> float:
    """Return the share of its time that a growing fish spends at lengths that anglers want and may keep."""
    return legal_share_from(0.0, before, after, p)


@formula
def legal_share_from(shortest: float, before: float, after: float, p: Constants) -> float:
    """Return the part of `legal_share` that is spent at a length of `shortest` or more."""
    low, high = max(p.harvest_min_length, p.keep_length, shortest), p.harvest_max_length
    return share_outside_slot(before, after, low, high, p.protected_min_length, p.protected_max_length)


@formula
def kept_shares(wanted: float, legal: float, bag_share: float, p: Constants) -> tuple[float, float]:
    """Return the shares of the fish caught that are landed legally and illegally. `legal` is a part of `wanted`."""
    return legal * bag_share, (wanted - legal * bag_share) * p.noncompliance


@formula
def release_deaths(kept: float, p: Constants) -> float:
    """Return the share of the fish caught that is released and dies."""
    return (1.0 - kept) * p.release_mortality


@formula
def fates(
    before: float, after: float, bag_share: float, one_over_share: float, p: Constants
) -> tuple[float, float, float]:
    """Return a growing fish's daily rates of legal landing, of illegal landing and of dying on release."""
    caught = p.harvest_rate * selectivity(0.5 * (before + after), p)
    wanted = share_within(before, after, p.keep_length, math.inf) if p.keep_length > 0 else 1.0
    keepable = legal_share(before, after, p)
    if after >= p.one_over_length and keepable > 0:
        over = legal_share_from(p.one_over_length, before, after, p) / keepable
        bag_share += over * (one_over_share - bag_share)
    legal, illegal = kept_shares(wanted, keepable, bag_share, p)
    return caught * legal, caught * illegal, caught * release_deaths(legal + illegal, p)


@formula
def fishing_mortality(before: float, after: float, p: Constants) -> tuple[float, float]:
    """Return a growing fish's daily rates of being landed, legally or not, and of dying on release."""
    legal, illegal, released = fates(before, after, p.bag_share, p.one_over_share, p)
    return legal + illegal, released


@plain_formula
def baranov_fraction(cause: Numbers, total: Numbers) -> Numbers:
    """Return the share of the fish that one cause kills in a span of time: (F/Z)(1 − e^−Z), by Baranov's equation.

    `cause` and `total` are the hazards over that span, F and Z, and the total must be positive.
    """
    return cause / total * -np.expm1(-total)


@plain_formula
def mean_survival(total: Numbers) -> Numbers:
    """Return the share of the fish that is alive on average over a span with this total hazard: (1 − e^−Z)/Z."""
    return baranov_fraction(1.0, total)


def exploitation(fishing: Floats | float, natural: Floats | float) -> Floats:
    """Return the share of the fish alive at the start of a year that fishing kills in it, from the yearly F and M."""
    return np.asarray(baranov_fraction(fishing, np.maximum(fishing + natural, 1e-300)))


def fishing_for(share: float, natural: float) -> float:
    """Return the yearly F that gives this `exploitation`, beside a yearly M of `natural`."""
    from scipy.optimize import brentq  # slow to import, and a run does not need it

    return float(brentq(lambda fishing: exploitation(fishing, natural) - share, 0, 1e5, xtol=1e-14))
