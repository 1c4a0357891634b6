"""The sums behind three questions that follow any answer: more anglers, whether surveys would show it, and what to
measure first.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from engine.analyses.limits.causes import Influence, main_influence
from engine.analyses.limits.effect import Effect, long_run_measures
from engine.analyses.limits.ensemble import UNFISHED, Ensemble
from engine.analyses.limits.estimates import Estimate, estimate
from engine.analyses.limits.measures import ratio
from engine.models.fishing import exploitation
from engine.scenarios.rules import Rule

TIMES_THE_EFFORT = 2
# A survey of the usual size: fish of stock length a year, and how much its gear's catch varies apart from them (CV).
SURVEY_FISH, SURVEY_NOISE, SURVEY_YEARS = 300, 0.2, 5
FALSE_ALARMS = 0.05


@dataclass(frozen=True)
class HarderFishing:
    """What twice the effort does to the big fish that there are now, under a rule and under today's."""

    big_fish_from_now: Estimate
    todays_big_fish_from_now: Estimate
    collapse_percent: float  # of the replicates, under the rule


def harder_fishing(ensemble: Ensemble, rule: Rule, replicates: int) -> HarderFishing:
    """Run a rule and today's with anglers fishing `TIMES_THE_EFFORT` as much."""
    today, members = ensemble.comparison.rules[0], ensemble.member_count
    rules = [today, _harder(ensemble, today), _harder(ensemble, rule)]
    unfished, *runs = ensemble.censuses([UNFISHED, *rules], replicates)[0]
    now, usual, own = (
        long_run_measures(ensemble, *each, runs[0], unfished) for each in zip(rules, runs, strict=True)
    )
    return HarderFishing(
        big_fish_from_now=estimate(own["big_fish_per_ha"], now["big_fish_per_ha"], members),
        todays_big_fish_from_now=estimate(usual["big_fish_per_ha"], now["big_fish_per_ha"], members),
        collapse_percent=float(own["collapse_percent"].mean()),
    )


def _harder(ensemble: Ensemble, rule: Rule) -> Rule:
    model, values, (field, pressure) = ensemble.lake.model, ensemble.lake.parameters, rule.pressure
    if field == "effort":
        return rule.with_pressure(field, min(TIMES_THE_EFFORT * pressure, 20))
    rate = min(TIMES_THE_EFFORT * rule.rate_in(model, values), model.parameters["harvest_rate"].limits[1])
    return rule.with_pressure(
        field, rule.with_pressure("daily_rate", rate).pressures_in(model, values)[field]
    )


def survey_chance(ensemble: Ensemble, rule: Rule, replicates: int) -> float | None:
    """Return the chance that yearly surveys show a rule's change in big fish, or None if there are none to catch.

    The mean catch of big fish in the rule's first five years is set against that of the five before. The change is
    shown if it is larger than year classes and sampling alone would make it one time in twenty.
    """
    today, own = ensemble.censuses([ensemble.comparison.rules[0], rule], replicates)[0]
    usual, first = today.standing.big, slice(SURVEY_YEARS)
    in_five_years = np.lib.stride_tricks.sliding_window_view(usual, SURVEY_YEARS, axis=1).mean(axis=2)
    with np.errstate(divide="ignore"):
        by_chance = np.log(ratio(in_five_years[:, SURVEY_YEARS:], in_five_years[:, :-SURVEY_YEARS]))
        change = np.log(ratio(own.standing.big[:, first].mean(axis=1), usual[:, first].mean(axis=1)))
    caught = SURVEY_FISH * ratio(usual.mean(axis=1), today.standing.stock.mean(axis=1))
    sampling = (
        2 * (ratio(1, caught) + SURVEY_NOISE**2) / SURVEY_YEARS
    )  # the variance of a difference of logarithms
    signal = abs(change) / np.sqrt(np.mean(by_chance**2, axis=1) + sampling)
    known, normal = signal[np.isfinite(signal)], NormalDist()
    if 2 * len(known) < replicates:
        return None
    return float(np.mean([normal.cdf(each - normal.inv_cdf(1 - FALSE_ALARMS)) for each in known]))


def influence_on(ensemble: Ensemble, proposals: Sequence[Effect]) -> Influence | None:
    """Return the assumption on which these rules' effects depend most, or None if none stands out."""
    if not ensemble.real_lake:
        return None
    draws, today = dict(ensemble.real_lake.draws), ensemble.comparison.rules[0]
    if "growth_response" in draws:  # which the two depletions only serve
        draws = {name: values for name, values in draws.items() if not name.endswith("_depletion")}
    limits_a_trip = any(each.rule.limits_a_trip for each in proposals) or today.limits_a_trip
    for name in ("catch_per_trip", "catch_dispersion"):
        if not limits_a_trip or name not in ensemble.trip_draws:
            draws.pop(name, None)
    # Z and the share of it that is fishing act mostly through their product, which tags or a creel survey measure.
    if today.effort and "fishing_share" in draws:
        del draws["fishing_share"]
        draws["exploitation"] = _members_exploitation(ensemble)
    changes = {
        each.rule.name: {name: np.array(values, float) for name, values in each.changes.items()}
        for each in proposals
    }
    return main_influence(draws, changes)


def _members_exploitation(ensemble: Ensemble) -> list[float]:
    model, lake, effort = ensemble.lake.model, ensemble.real_lake, ensemble.comparison.rules[0].effort or 0
    members = (
        [lake.member(index, ensemble.lake.parameters) for index in range(lake.member_count)] if lake else []
    )
    fishing = np.array([effort * (each["harvest_rate"] or 0) * model.season_days(each) for each in members])
    return list(
        map(float, exploitation(fishing, np.array([model.natural_mortality(each) for each in members])))
    )
