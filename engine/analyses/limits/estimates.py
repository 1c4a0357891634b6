"""From the replicates' values to a median, a band, and a verdict on the difference from today's rule."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import scipy

from engine.analyses.limits.measures import Measures, ratio
from engine.core.parameters import MOST_PERCENT
from engine.numerics.arrays import Floats

BAND = (10, 50, 90)  # percentiles
SIGNIFICANCE = 0.05
AMOUNTS = ("_per_ha", "_mm", "_per_l", "_cv")  # the endings of the measures that are not shares or years
ROUNDING = 1e-6  # a relative difference that is none


@dataclass(frozen=True)
class Estimate:
    """A measure over the replicates: its median, its 10th and 90th percentile, and the median's change from today.

    `percent` is the median of each replicate's own percentage change, between its 10th and 90th percentile,
    and `difference` is the median of its own change. `typical` is the value that is shown. For an amount it is
    today's median moved by `percent`, so that the two and the percentage agree. For a share it is the median.
    """

    median: float | None
    low: float | None
    high: float | None
    change: float | None
    differs: bool
    percent: float | None = None
    percent_low: float | None = None
    percent_high: float | None = None
    difference: float | None = None
    typical: float | None = None


@cache
def _middle_weights(count: int) -> Floats:
    half = (count + 1) / 2
    return np.asarray(np.diff(scipy.special.betainc(half, half, np.linspace(0, 1, count + 1))))


def band(values: Floats, members: int = 0) -> list[float | None]:
    """Return the 10th percentile, the median and the 90th, or three of None if most replicates have no value.

    Members differ severalfold, so their plain median jumps from one to another between rules, by more than a rule
    does. Theirs is Harrell and Davis's estimate, a weighted mean of the middle values.
    """
    known = np.sort(values[~np.isnan(values)])
    if 2 * len(known) < len(values):
        return [None] * len(BAND)
    if len(known) == 1:
        return [float(known[0])] * len(BAND)
    low, median, high = np.interp(
        np.multiply(BAND, (len(known) - 1) / 100), np.arange(len(known)), known
    ).tolist()
    if members:
        median += float(_middle_weights(len(known)) @ (np.clip(known, low, high) - median))
    return [low, median, high]


def yearly_bands(paths: Floats, members: int) -> list[list[float | None]]:
    """Return three rows with the `band` of each year, from a row of years for each replicate."""
    if np.isnan(paths).any():
        return [list(row) for row in zip(*(band(year, members) for year in paths.T), strict=True)]
    low, median, high = np.percentile(paths, BAND, axis=0)
    if members:
        median += _middle_weights(len(paths)) @ (np.clip(np.sort(paths, axis=0), low, high) - median)
    return [low.tolist(), median.tolist(), high.tolist()]


def differences(values: Floats, today: Floats) -> Floats:
    """Return each replicate's change from today, which is 0 if it is only rounding."""
    return np.where(abs(values - today) <= ROUNDING * abs(today), 0, values - today)


def percentages(values: Floats, today: Floats) -> Floats:
    """Return each replicate's change as a percentage of today's value, or NaN where that is 0."""
    return 100 * ratio(differences(values, today), today)


def is_clear(changes: Floats, members: int = 0) -> bool:
    """Tell whether the changes clearly go one way, by the two-sided sign test.

    Replicates of one member are not independent, so each member has one vote.
    """
    signs = np.nan_to_num(np.sign(changes))
    votes = np.bincount(np.arange(len(signs)) % members, signs) if members else signs
    ups, downs = int((votes > 0).sum()), int((votes < 0).sum())
    as_uneven = sum(math.comb(ups + downs, k) for k in range(min(ups, downs) + 1))
    p_value = 2 * as_uneven / (1 << (ups + downs))
    return p_value < SIGNIFICANCE


def estimate(values: Floats, today: Floats, members: int = 0) -> Estimate:
    """Sum up one measure's replicates, beside the same replicates under today's rule."""
    (low, median, high), usual = band(values, members), band(today, members)[1]
    change = None if median is None or usual is None else median - usual
    changes, (least, percent, most) = differences(values, today), band(percentages(values, today), members)
    # What is reported must move the way that most replicates do.
    way = (change or 0) if percent is None else percent
    differs = is_clear(changes, members) and way * np.nansum(np.sign(changes)) > 0
    return Estimate(
        median, low, high, change, bool(differs), percent, least, most, band(changes, members)[1], median
    )


def estimates(measures: Measures, today: Measures, members: int) -> dict[str, Estimate]:
    """Return the `estimate` of each of a rule's measures."""
    found = {name: estimate(values, today[name], members) for name, values in measures.items()}
    for name, each in found.items():
        usual = band(today[name], members)[1]
        if name.endswith(AMOUNTS) and usual and each.percent is not None and each.percent <= MOST_PERCENT:
            found[name] = replace(each, typical=usual * (1 + each.percent / 100))
    # The two parts of the yield are shown as shares of it, so that they add up.
    parts = ("legal_yield_kg_per_ha", "illegal_yield_kg_per_ha")
    scale = (found["yield_kg_per_ha"].typical or 0) / (sum(found[name].median or 0 for name in parts) or 1)
    found |= {name: replace(found[name], typical=scale * (found[name].median or 0)) for name in parts}
    risk, changes = measures["collapse_percent"], measures["collapse_percent"] - today["collapse_percent"]
    # A chance is a mean, and has no band.
    return found | {
        "collapse_percent": Estimate(
            float(risk.mean()),
            None,
            None,
            float(changes.mean()),
            is_clear(changes, members),
            typical=float(risk.mean()),
        )
    }
