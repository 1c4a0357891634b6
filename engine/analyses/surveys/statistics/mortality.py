"""The catch curve, by Chapman and Robson's estimator."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from engine.analyses.surveys.statistics.ages import AgeGroup
from engine.analyses.surveys.statistics.too_few import TooFewError
from engine.numerics.arrays import Floats

FEWEST_FISH, FEWEST_AGES = 20, 3


@dataclass(frozen=True)
class Mortality:
    """This is a catch curve's estimate of total mortality `z` and yearly `survival`, with 95% intervals.

    It is of the `fish` of `from_age` and older.
    """

    z: float
    from_age: int
    survival: float
    z_interval: tuple[float, float]
    survival_interval: tuple[float, float]
    fish: float


def usual_first_age(groups: Sequence[AgeGroup]) -> int:
    """Return the age at which a catch curve begins by default: the commonest one over 0.

    Fish in their first summer die far faster than older ones, so they are left out.
    """
    return max(
        (group for group in groups if group.age > 0), key=lambda group: group.fish, default=groups[0]
    ).age


def chapman_robson(caught: Floats) -> tuple[float, float]:
    """Return yearly survival and bias-corrected Z, from the number of fish at each age from the first."""
    n, total = float(caught.sum()), float(caught @ np.arange(len(caught)))
    survival = total / (n + total - 1)
    return survival, -math.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))


def with_pooled_oldest(caught: Floats) -> tuple[float, float]:
    """Return yearly survival and Z where the last age holds all older fish too: S = T/(n − m + T), with m in it."""
    total = float(caught @ np.arange(len(caught)))
    survival = total / (float(caught[:-1].sum()) + total)
    return survival, -math.log(survival)


def catch_curve(groups: Sequence[AgeGroup], from_age: int, pooled_age: int | None = None) -> Mortality:
    """Return the mortality of the fish of `from_age` and older, or raise TooFewError if they are too few."""
    older = [group for group in groups if group.age >= from_age]
    aged = sum(group.aged for group in older)
    if aged < FEWEST_FISH or len(older) < FEWEST_AGES:
        raise TooFewError(
            f"A catch curve needs {FEWEST_FISH} aged fish of {FEWEST_AGES} ages, "
            f"and from age {from_age} there are {aged:,.0f} of {len(older)}."
        )
    caught = np.bincount([group.age - from_age for group in older], [group.fish for group in older])
    is_pooled = older[-1].age == pooled_age
    n, (survival, z) = (
        float(caught.sum()),
        (with_pooled_oldest if is_pooled else chapman_robson)(caught.astype(float)),
    )

    # Strong and weak year classes scatter the ages far more than sampling does. The interval must show it.
    expected = (1 - survival) * survival ** np.arange(len(caught))
    expected[-1] /= 1 - survival
    bins = max(FEWEST_AGES, int(np.count_nonzero(aged * expected[:-1] >= 1)) + 1)
    observed, expected = (
        np.append(each[: bins - 1], each[bins - 1 :].sum()) for each in (caught / n, expected)
    )
    overdispersion = aged * float(((observed - expected) ** 2 / expected).sum()) / (bins - 2)
    error = (1 - survival) / math.sqrt(aged * survival)
    if is_pooled:  # those fish tell only that they have not died yet
        error /= math.sqrt(1 - survival ** (len(caught) - 1))
    multiplier = 1.96
    if overdispersion > 1:
        multiplier = max(multiplier, scipy.special.stdtrit(bins - 2, 0.975) * math.sqrt(overdispersion))
    margin = error * multiplier
    low, high = z * math.exp(-margin / z), z * math.exp(min(margin / z, 5))
    return Mortality(z, from_age, survival, (low, high), (math.exp(-high), math.exp(-low)), n)
