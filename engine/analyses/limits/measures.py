"""The measures that a manager reads, worked out for each replicate from a rule's stacked censuses.

To add a measure, count what it needs in `census` and `tallies`, work it out here, and label it in
`app.reports.comparison_tables`.
"""

from typing import Any, TypeAlias

import numpy as np

from engine.analyses.limits.census import Census
from engine.models.fishing import exploitation
from engine.numerics.arrays import Floats
from engine.scenarios.rules import Rule

Measures: TypeAlias = dict[str, Floats]  # by public name, with a value for each replicate
COLLAPSE = 0.1  # of the unfished lake's biomass
LEAST_BENEFIT = 0.02
ROUNDING = 1e-6  # of the catch: what rounding leaves where there is none


def ratio(part: Any, whole: Any) -> Floats:
    """Return part/whole, with NaN where there is nothing to take a share of."""
    return np.asarray(part / np.where(whole > 0, whole, np.nan))


def for_period(years: slice, runs: Census, today: Census, unfished: Census, hectares: float) -> Measures:
    """Return a rule's measures as means over some years.

    Each replicate is set against its own runs under today's rule and with no fishing.
    """

    def mean(yearly: Floats) -> Floats:
        return np.asarray(yearly[:, years].mean(axis=1))

    standing, catch, landings, keepable = runs.standing, runs.catch, runs.landings, runs.keepable
    landed, landed_kg, released = mean(catch.landed), mean(catch.landed_kg), mean(catch.dead_releases)
    illegal = np.nan_to_num(
        ratio(mean(landings.illegal_g), mean(landings.legal_g) + mean(landings.illegal_g))
    )
    illegal = np.where(illegal < ROUNDING, 0, illegal)
    fishing = ratio(mean(keepable.landed), mean(keepable.fish_years))
    total = ratio(mean(keepable.deaths), mean(keepable.fish_years))
    has_died_out = standing.biomass_kg[:, years][:, -1] == 0
    is_scarce = mean(standing.biomass_kg) < COLLAPSE * mean(unfished.standing.biomass_kg)
    spawning_share = ratio(mean(standing.spawning_kg), mean(unfished.standing.spawning_kg))
    return {
        "yield_kg_per_ha": landed_kg / hectares,
        "legal_yield_kg_per_ha": (1 - illegal) * landed_kg / hectares,
        "illegal_yield_kg_per_ha": illegal * landed_kg / hectares,
        "kept_per_ha": landed / hectares,
        "mean_length_kept_mm": ratio(mean(landings.length_mm), mean(landings.fish)),
        "dead_releases_per_ha": np.where(released < ROUNDING * landed, 0, released) / hectares,
        "exploitation_percent": 100 * exploitation(fishing, total - fishing),
        "catch_rate_percent_of_today": 100 * ratio(mean(standing.catchable), mean(today.standing.catchable)),
        "bags_filled_percent": 100 * mean(catch.trips_filled),
        "psd": 100 * ratio(mean(standing.quality), mean(standing.stock)),
        "psd_p": 100 * ratio(mean(standing.preferred), mean(standing.stock)),
        "big_fish_per_ha": mean(standing.big) / hectares,
        "quality_per_ha": mean(standing.quality) / hectares,
        "preferred_per_ha": mean(standing.preferred) / hectares,
        "trophy_per_ha": mean(standing.trophy) / hectares,
        "biomass_kg_per_ha": mean(standing.biomass_kg) / hectares,
        "spawning_percent_of_unfished": 100 * spawning_share,
        "yield_cv": ratio(catch.landed_kg[:, years].std(axis=1), landed_kg),
        "collapse_percent": np.where(has_died_out | is_scarce, 100.0, 0.0),
    }


def for_long_run_only(rule: Rule, runs: Census, today: Census) -> Measures:
    """Return the measures that have no value for the first years, or with growth frozen."""
    ages, lengths = (ratio(sums, runs.by_age.fish) for sums in (runs.by_age.age_years, runs.by_age.length_mm))
    limit = rule.lower_mm if rule.kind in ("minimum", "harvest-slot") else None
    years_to_limit = [_age_at(limit, *each) if limit else np.nan for each in zip(ages, lengths, strict=True)]
    years_to_benefit = map(_years_to_benefit, runs.standing.big, today.standing.big)
    return {
        "young_eaten_percent": 100 * runs.long_run.young_eaten_share,
        "zooplankton_g_per_l": runs.long_run.zooplankton_g_per_l,
        "length_at_age_3_mm": lengths[:, 3],
        "years_to_reach_limit": np.array(years_to_limit),
        "years_to_benefit": np.array(list(years_to_benefit)),
    }


def _age_at(length_mm: float, ages: Floats, lengths: Floats) -> float:
    """Return the age at which the mean length first reaches a length, or NaN if it never does."""
    has_fish = ~np.isnan(lengths)
    ages, lengths = ages[has_fish], lengths[has_fish]
    if not (lengths >= length_mm).any():
        return np.nan
    first = int(np.argmax(lengths >= length_mm))
    about = slice(max(0, first - 1), first + 1)
    return float(np.interp(length_mm, lengths[about], ages[about]))


def _years_to_benefit(big_fish: Floats, today: Floats) -> float:
    """Return the first year with half the long run's relative gain in big fish, or NaN if there is no gain."""
    late = slice(len(today) // 2, None)
    gain = ratio(big_fish[late].mean(), today[late].mean()) - 1
    return float(1 + np.argmax(big_fish - today > gain / 2 * today)) if gain > LEAST_BENEFIT else np.nan


def yearly(runs: Census) -> Measures:
    """Return the whole lake's big fish, yield and fish kept in each year, under the names of their measures."""
    return {
        "big_fish_per_ha": runs.standing.big,
        "yield_kg_per_ha": runs.catch.landed_kg,
        "kept_per_ha": runs.catch.landed,
    }


def running_means(runs: Census, unfished: Census, hectares: float) -> Measures:
    """Return, for each year, the mean over the latter half of the years so far. The last is the long run's."""
    years = np.arange(runs.catch.landed.shape[1])
    is_counted = (years[:, None] <= years) & (years[:, None] >= (years + 1) // 2)
    weights = is_counted / is_counted.sum(axis=0)
    spawning_share = ratio(runs.standing.spawning_kg @ weights, unfished.standing.spawning_kg @ weights)
    return {
        "yield_kg_per_ha": runs.catch.landed_kg @ weights / hectares,
        "big_fish_per_ha": runs.standing.big @ weights / hectares,
        "quality_per_ha": runs.standing.quality @ weights / hectares,
        "trophy_per_ha": runs.standing.trophy @ weights / hectares,
        "spawning_percent_of_unfished": 100 * spawning_share,
    }
