"""What an ensemble says of each rule: medians, bands, and which differences are real."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import asdict, dataclass
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.analyses.axis import require_scenario
from engine.analyses.limits import measures
from engine.analyses.limits.anglers import as_gear_sees, fishing_constants
from engine.analyses.limits.causes import MAIN, Influence, Split, split
from engine.analyses.limits.census import BIN_MM, BINS, FIRST_YEARS, ByAge, Census
from engine.analyses.limits.effect import Effect, effects, long_run_measures, none_if_nan
from engine.analyses.limits.ensemble import UNFISHED, Ensemble
from engine.analyses.limits.estimates import (
    Estimate,
    band,
    differences,
    estimate,
    estimates,
    percentages,
    yearly_bands,
)
from engine.analyses.limits.measures import Measures, ratio
from engine.analyses.limits.per_recruit import Schedule, of_a_frozen_run, per_recruit, spared_by_nets
from engine.analyses.limits.questions import influence_on
from engine.core.data_frames import data_frame
from engine.numerics.arrays import Floats
from engine.runs.store import Store
from engine.scenarios.rules import Rule
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False)
class Outcome(Effect):
    """What one `rule` does.

    `first_years` (five) and `long_run` (the second half) map each measure, such as "yield_kg_per_ha", to its
    `median`, its band from `low` to `high`, its `change` from today's rule, and whether it clearly `differs`;
    `percent`, from `percent_low` to `percent_high`, is the change within each replicate. `fixed_growth` is the long
    run again with births, growth and natural deaths frozen, and `splits` sets the two side by side. `chances` are
    the shares of replicates in which it beats today's rule on "yield", "big_fish" and "both", and `changes` has
    each one's percentages.

    `yearly_percent` holds the 10th, 50th and 90th percentile of each year's own change from today's rule, and `paths`
    those of the mean over the latter half of the years so far. `netted_kg_per_ha` is what nets take in each year.
    `fish_by_length` is the fish per hectare and `catch_by_length` those kept in a year, in 5 mm classes.
    `yield_per_recruit_g` and `spr` are by Baranov's equation, with fixed growth.
    """

    first_years: dict[str, Estimate]
    fixed_growth: dict[str, Estimate]
    splits: dict[str, Split]
    chances: dict[str, float]
    same_yield_as: list[str]
    paths: dict[str, list[list[float]]]
    catch_by_length: list[float]
    yield_per_recruit_g: float
    spr: float | None

    def __repr__(self) -> str:
        return f"<Outcome of {self.rule.name!r}: {self.long_run['yield_kg_per_ha'].median:.3g} kg/ha a year>"


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment:
    """Rules compared over `replicates` runs: `outcomes` has one for each rule, today's first.

    They run over the `members` of a fitted lake, and `influence` is then the assumption that matters most.
    `to_df()` gives a table, and `perchlab.plot` a figure.
    """

    replicates: int
    members: int
    influence: Influence | None
    outcomes: list[Outcome]
    today_empties_the_lake: bool
    gear_sees: list[float]  # under today's rule, the share of a catch in each class of length
    length_at_age: list[float | None]  # through the season
    spring_length_at_age: list[float | None]
    unit: str  # for showing lengths

    def __repr__(self) -> str:
        names = ", ".join(repr(outcome.rule.name) for outcome in self.outcomes)
        return f"<Comparison of {names}: {self.replicates} replicates>"

    def to_df(self) -> "DataFrame":
        """Return a pandas DataFrame with a row for each rule, period and measure."""
        return data_frame(self.rows())

    def rows(self) -> list[dict[str, Any]]:
        """Return the rows of `to_df` as dicts."""
        rows = []
        for outcome in self.outcomes:
            rule = {"rule": outcome.rule.name} | {
                name: value for name, value in asdict(outcome.rule).items() if name != "name"
            }
            for period in ("first_years", "long_run", "fixed_growth"):
                rows += [
                    rule | {"period": period, "measure": name} | asdict(each)
                    for name, each in getattr(outcome, period).items()
                ]
            fixed_growth = {"yield_per_recruit_g": outcome.yield_per_recruit_g, "spr": outcome.spr}
            rows += [
                rule | {"period": "fixed_growth", "measure": name, "median": value}
                for name, value in fixed_growth.items()
            ]
        return rows


def compare_rules(
    scenario: Scenario, *, store: Store | None = None, executor: Executor | None = None
) -> Assessment:
    """Run the lake under each rule of the scenario's `Comparison`, or of the usual one if it has none.

        rules = [Rule(name="Today", yearly_share=0.4), Rule(name="Lighter", yearly_share=0.2)]
        compare_rules(load_scenario("small-cycles").replace(comparison=Comparison(rules=rules))).to_df()

    Every rule gets the same starts and the same good and bad years. `store` is a cache, such as a dict. The runs
    use all cores, unless an `executor` is given.
    """
    require_scenario(scenario, "compare_rules")
    ensemble = Ensemble(scenario, store, executor)
    return assess(ensemble, ensemble.comparison.replicates)


def assess(ensemble: Ensemble, replicates: int, proposals: Sequence[Rule] | None = None) -> Assessment:
    """Sum up an ensemble's first replicates, for today's rule and its own `proposals` or these others."""
    comparison, hectares, members = ensemble.comparison, ensemble.hectares, ensemble.member_count
    rules = comparison.rules if proposals is None else [comparison.rules[0], *proposals]
    late, all_rules = slice(comparison.years // 2, None), [*rules, UNFISHED]
    (*full, unfished), (*frozen, frozen_unfished) = ensemble.censuses(all_rules, replicates, all_rules)
    first_years = [
        measures.for_period(slice(FIRST_YEARS), runs, full[0], unfished, hectares) for runs in full
    ]
    long_run = [
        long_run_measures(ensemble, rule, runs, full[0], unfished)
        for rule, runs in zip(rules, full, strict=True)
    ]
    fixed_growth = [measures.for_period(late, runs, frozen[0], frozen_unfished, hectares) for runs in frozen]
    changes = [{name: percentages(each[name], long_run[0][name]) for name in MAIN} for each in long_run]
    of_rules = effects(ensemble, rules, replicates)

    def outcome(index: int) -> Outcome:
        rule, runs, own = rules[index], full[index], long_run[index]
        direct = {name: percentages(fixed_growth[index][name], fixed_growth[0][name]) for name in MAIN}
        yield_g, spr = (
            _per_recruit_of_members(ensemble, frozen[index], frozen_unfished)
            if ensemble.real_lake
            else _per_recruit_of_a_papers_lake(ensemble, rule, frozen[index], unfished)
        )
        landed = runs.by_length.landed
        shares_by_length = np.nan_to_num(ratio(landed.T, landed.sum(axis=1)))
        return Outcome(
            **vars(of_rules[index]),
            first_years=estimates(first_years[index], first_years[0], members),
            fixed_growth=estimates(fixed_growth[index], fixed_growth[0], members),
            splits={
                name: split(
                    name, changes[index][name], direct[name], runs.by_age, frozen[index].by_age, members
                )
                for name in MAIN
            },
            chances=_chances(own, long_run[0]),
            same_yield_as=[
                other.name
                for other, theirs in zip(rules, long_run, strict=True)
                if other is not rule
                and not estimate(own["yield_kg_per_ha"], theirs["yield_kg_per_ha"], members).differs
            ],
            paths={
                name: [[value or 0.0 for value in row] for row in yearly_bands(path, members)]
                for name, path in measures.running_means(runs, unfished, hectares).items()
            },
            catch_by_length=_scaled_to(
                shares_by_length.sum(axis=1), band(own["kept_per_ha"], members)[1] or 0
            ),
            yield_per_recruit_g=yield_g,
            spr=spr,
        )

    by_age = _summed(full[0].by_age)
    return Assessment(
        replicates=replicates,
        members=min(members, replicates),
        influence=influence_on(ensemble, of_rules[1:]),
        outcomes=list(map(outcome, range(len(rules)))),
        today_empties_the_lake=ensemble.today_empties_the_lake(replicates),
        gear_sees=_scaled_to(_as_gear_sees(ensemble) * full[0].by_length.fish.sum(axis=0), 1),
        length_at_age=list(map(none_if_nan, ratio(by_age.length_mm, by_age.fish)[:-1])),
        spring_length_at_age=_spring_lengths(full[0].by_age),
        unit=comparison.unit,
    )


def _as_gear_sees(ensemble: Ensemble) -> Floats:
    return as_gear_sees((np.arange(BINS) + 0.5) * BIN_MM, fishing_constants(ensemble.lake.parameters))


def _spring_lengths(stacked: ByAge) -> list[float | None]:
    return yearly_bands(ratio(stacked.spring_length_mm, stacked.spring_fish)[:, :-1], 0)[1]


def _scaled_to(amounts: Floats, total: float) -> list[float]:
    return [float(each) for each in np.trim_zeros(amounts * total / (amounts.sum() or 1), "b")]


def _chances(own: Measures, today: Measures) -> dict[str, float]:
    more_yield, more_big = (
        differences(own[name], today[name]) > 0 for name in ("yield_kg_per_ha", "big_fish_per_ha")
    )
    return {
        "yield": float(more_yield.mean()),
        "big_fish": float(more_big.mean()),
        "both": float((more_yield & more_big).mean()),
    }


def _summed(stacked: ByAge) -> ByAge:
    return ByAge(*(column.sum(axis=0) for column in stacked))


def _each_replicate(stacked: ByAge) -> list[ByAge]:
    return [ByAge(*columns) for columns in zip(*stacked, strict=True)]


def _per_recruit_of_members(
    ensemble: Ensemble, frozen: Census, unfished: Census
) -> tuple[float, float | None]:
    members, shortcuts = ensemble.member_count, (ensemble.replicate(index).shortcuts for index in count())
    pairs = map(of_a_frozen_run, _each_replicate(frozen.by_age), _each_replicate(unfished.by_age), shortcuts)
    grams, ratios = np.array(list(pairs), float).T
    return band(grams, members)[1] or 0.0, band(ratios, members)[1]


def _per_recruit_of_a_papers_lake(
    ensemble: Ensemble, rule: Rule, frozen: Census, unfished: Census
) -> tuple[float, float | None]:
    """Return the yield per recruit and the SPR, from all replicates, since one of a cycle may lack some ages."""
    return per_recruit(
        Schedule.of(_summed(unfished.by_age)),
        fishing_constants(ensemble.replicate(0).scenario_under(rule).parameters),
        grows_in_season=ensemble.lake.model.rate_unit == "day",
        not_netted=spared_by_nets(_summed(frozen.by_age)),
    )
