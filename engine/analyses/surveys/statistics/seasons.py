"""Fish that were caught in several seasons, whose lengths at age cannot simply be pooled."""

import calendar
from dataclasses import replace

import numpy as np

from engine.analyses.surveys.statistics.ages import AgeGroup, age_groups
from engine.analyses.surveys.survey import Survey
from engine.numerics.arrays import Floats

# The share of the year's growth that is done by the middle of each month, north of the equator. Our own values.
SEASON_SHARES = dict(enumerate((0, 0, 0, 0, 0.05, 0.25, 0.5, 0.7, 0.9, 0.95, 1, 1), 1))
MONTHS = dict(enumerate(calendar.month_name[1:], 1))
ONE_SEASON = 0.1  # months whose shares differ by no more than this are one season
RATES = np.geomspace(0.02, 2, 80)  # the values of von Bertalanffy's K that are tried


def fish_by_month(survey: Survey) -> dict[int, float]:
    """Return the number of aged fish in each month that has any, or of all the fish if none is aged."""
    is_aged = ~np.isnan(survey.ages)
    rows = survey.rows[is_aged] if is_aged.any() else survey.rows
    fish = np.bincount(rows["month"], rows["count"], 13)
    return {month: float(fish[month]) for month in MONTHS if fish[month] > 0}


def spans_seasons(months: list[int]) -> bool:
    """Tell whether fish grow noticeably between some of these months."""
    return bool(months) and np.ptp([SEASON_SHARES[month] for month in months]) > ONE_SEASON + 1e-9


def age_groups_in(survey: Survey, month: int) -> tuple[list[AgeGroup], float]:
    """Return what `age_groups` does, with each fish's length moved from its own month to this one.

    Each month has an age-length key of its own. The moves follow a von Bertalanffy curve through all the months' means.
    """
    shares = np.array([SEASON_SHARES[month], *SEASON_SHARES.values()])[
        survey.rows["month"]
    ]  # unknown is as `month`
    seasons = {share: age_groups(survey.part(shares == share)) for share in np.unique(shares).tolist()}
    points = [(share, group) for share, (groups, _) in seasons.items() for group in groups]
    times, means, fish = np.array([(each.age + share, each.mean_mm, each.fish) for share, each in points]).T
    ages = np.array([each.age for _, each in points])
    at_month, at_own = _curve(times, means, fish, np.array([ages + SEASON_SHARES[month], times]))
    # Fish in their first summer had not hatched in spring, and keep their length.
    scales = np.where(
        (at_month > 0) & (at_own > 0) & (ages + SEASON_SHARES[month] >= 0.5), at_month / at_own, 1
    )
    moved = [
        replace(each, mean_mm=each.mean_mm * scale, sd_mm=each.sd_mm and each.sd_mm * scale)
        for (_, each), scale in zip(points, scales.tolist(), strict=True)
    ]
    groups = [_pooled([each for each in moved if each.age == age]) for age in np.unique(ages).tolist()]
    return groups, sum(unkeyed for _, unkeyed in seasons.values())


def _curve(times: Floats, means: Floats, fish: Floats, wanted: Floats) -> Floats:
    """Return, at the wanted times, the von Bertalanffy curve with the least relative errors."""
    weights, fits = np.sqrt(fish) / means, []
    for rate in RATES:
        design = np.column_stack([np.ones(len(times)), np.exp(-rate * times)])
        best = np.linalg.lstsq(design * weights[:, None], means * weights)[0]
        fits.append((float((((design @ best - means) * weights) ** 2).sum()), rate, *best))
    _, rate, longest, to_grow = min(fits)
    return np.asarray(longest + to_grow * np.exp(-rate * wanted))


def _pooled(groups: list[AgeGroup]) -> AgeGroup:
    fish, aged = sum(each.fish for each in groups), sum(each.aged for each in groups)
    mean = sum(each.fish * each.mean_mm for each in groups) / fish
    squares = sum(
        max(each.fish - 1, 0) * (each.sd_mm or 0) ** 2 + each.fish * (each.mean_mm - mean) ** 2
        for each in groups
    )
    return AgeGroup(
        groups[0].age,
        fish,
        aged,
        mean,
        float(np.sqrt(squares / (fish - 1))) if aged >= 2 and fish > 1 else None,
    )
