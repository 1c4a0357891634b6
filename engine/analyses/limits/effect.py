"""What one rule does in the long run and year by year. This needs no frozen run, so it is the first thing known."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from engine.analyses.limits import measures
from engine.analyses.limits.causes import MAIN
from engine.analyses.limits.census import Census
from engine.analyses.limits.ensemble import UNFISHED, Ensemble
from engine.analyses.limits.estimates import Estimate, estimates, percentages, yearly_bands
from engine.analyses.limits.measures import Measures, ratio
from engine.scenarios.rules import Rule

LEAST_SPAWNING = 30  # percent of the unfished lake's, below which the stock is taken to be at risk


@dataclass(frozen=True, kw_only=True, repr=False)
class Effect:
    """What one `rule` does, beside today's. `Outcome` explains the fields."""

    rule: Rule
    long_run: dict[str, Estimate]
    changes: dict[str, list[float | None]]
    yearly_percent: dict[str, list[list[float | None]]]
    netted_kg_per_ha: list[float]
    fish_by_length: list[float]
    longest_mm: float

    @property
    def is_risky(self) -> bool:
        """Whether the fish collapse in any replicate, or the rule leaves few spawners in most or fewer in some."""
        spawning = self.long_run["spawning_percent_of_unfished"]
        makes_it_worse = (spawning.low or 0) < LEAST_SPAWNING and (spawning.change or 0) < -1
        is_low = (spawning.median or 0) < LEAST_SPAWNING
        return bool(self.long_run["collapse_percent"].median) or is_low or makes_it_worse

    def to_json(self) -> dict[str, Any]:
        """Return the effect as plain data, which a cache can hold."""
        long_run = {name: vars(each) for name, each in self.long_run.items()}
        return vars(self) | {"rule": asdict(self.rule), "long_run": long_run}

    @staticmethod
    def from_json(data: dict[str, Any], rule: Rule) -> "Effect":
        """Return the effect whose `to_json` gave this data, for a rule that may have another name."""
        long_run = {name: Estimate(**each) for name, each in data["long_run"].items()}
        return replace(Effect(**data), rule=rule, long_run=long_run)


def long_run_measures(
    ensemble: Ensemble, rule: Rule, runs: Census, today: Census, unfished: Census
) -> Measures:
    """Return each replicate's value of every measure, in the second half of the years."""
    late = slice(ensemble.comparison.years // 2, None)
    found = measures.for_period(late, runs, today, unfished, ensemble.hectares)
    return found | measures.for_long_run_only(rule, runs, today)


def effects(ensemble: Ensemble, rules: Sequence[Rule], replicates: int) -> list[Effect]:
    """Return the effect of each rule in an ensemble's first replicates, running any that are not cached."""
    todays_rule, members, hectares = ensemble.comparison.rules[0], ensemble.member_count, ensemble.hectares
    today, unfished, *others = ensemble.censuses([todays_rule, UNFISHED, *rules], replicates)[0]
    usual = long_run_measures(ensemble, todays_rule, today, today, unfished)
    # Members differ severalfold in their numbers of fish, so each is scaled to the middle one's before they are added.
    fish = today.standing.catchable.mean(axis=1)
    weights = np.nan_to_num(ratio(np.median(fish), fish)) if members else np.ones(replicates)
    weights = weights / replicates / hectares

    def effect(rule: Rule, runs: Census) -> Effect:
        own = long_run_measures(ensemble, rule, runs, today, unfished)
        yearly = zip(measures.yearly(runs).items(), measures.yearly(today).values(), strict=True)
        netted = yearly_bands(runs.catch.netted_kg / hectares, members)[1]
        return Effect(
            rule=rule,
            long_run=estimates(own, usual, members),
            changes={name: list(map(none_if_nan, percentages(own[name], usual[name]))) for name in MAIN},
            yearly_percent={
                name: yearly_bands(percentages(its, todays), members) for (name, its), todays in yearly
            },
            netted_kg_per_ha=[each or 0.0 for each in netted],
            fish_by_length=np.trim_zeros(weights @ runs.by_length.fish, "b").tolist(),
            longest_mm=float(runs.long_run.longest_mm.max()),
        )

    return [effect(rule, runs) for rule, runs in zip(rules, others, strict=True)]


def none_if_nan(value: float) -> float | None:
    """Return a number in the form that JSON can hold."""
    return None if np.isnan(value) else float(value)
