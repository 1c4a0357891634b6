"""Comparisons in a fitted lake, and what the cache must tell apart."""

import math
import re
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from app.reports.findings import findings
from engine import Comparison, Rule, Scenario, ScenarioError, compare_rules, fit_lake, load_scenario, simulate
from engine.analyses.limits import SHOWN_FIRST, Ensemble, change_from, effects, quick_ensemble
from engine.runs import AtOnce, store
from engine.scenarios import comparison_of, usual_comparison

TYPICAL = load_scenario("typical-perch")
TODAY = Rule(name="Today", effort=1)
MINIMUM = Rule(name="Minimum", kind="minimum", lower_mm=229, effort=1)


def typical(*rules, **settings):
    usual = replace(usual_comparison(TYPICAL), rules=[TODAY, *rules], replicates=6, years=20)
    return TYPICAL.replace(comparison=replace(usual, **settings))


@pytest.fixture(scope="module")
def assessment():
    return compare_rules(typical(MINIMUM, Rule(name="Closed", effort=0), replace(TODAY, name="Twin")))


def test_a_closed_fishery_has_all_the_unfished_spawners_in_every_replicate(assessment):
    for period in ("first_years", "long_run", "fixed_growth"):
        found = getattr(assessment.outcomes[2], period)["spawning_percent_of_unfished"]
        assert (found.low, found.median, found.high) == approx((100, 100, 100))


def test_the_charts_line_ends_at_the_tables_value(assessment):
    for outcome in assessment.outcomes:
        for name, path in outcome.paths.items():
            found = outcome.long_run[name]
            assert [each[-1] for each in path] == approx([found.low, found.median, found.high])


def test_frozen_under_todays_rule_is_the_run_itself(assessment):
    today, *_, twin = assessment.outcomes
    for name in (
        "yield_kg_per_ha",
        "kept_per_ha",
        "quality_per_ha",
        "mean_length_kept_mm",
        "dead_releases_per_ha",
    ):
        assert today.fixed_growth[name].median == approx(today.long_run[name].median, rel=0.02)
    assert (twin.splits["yield_kg_per_ha"].cause, twin.chances["yield"]) == (None, 0)


def test_each_replicate_is_another_member():
    even = replace(TYPICAL.real_lake, members=TYPICAL.real_lake.members | {"year_class_noise": (0.0,) * 30})
    ensemble = Ensemble(typical(survival_noise=0, productivity_noise=0).replace(fit=even), {})
    found = ensemble.censuses([TODAY], 6)[0][0].standing.biomass_kg.mean(axis=1) / ensemble.hectares
    assert found == approx(TYPICAL.real_lake.draws["biomass_kg_per_ha"][:6], rel=0.05)


def test_area_and_depth_change_nothing_per_hectare(assessment):
    other = compare_rules(typical(area_ha=0.5, depth_m=1))
    assert other.outcomes[0].long_run == assessment.outcomes[0].long_run


def test_with_feedback_frozen_yield_per_recruit_is_beverton_and_holts():
    """Their equation has von Bertalanffy growth in mass, here fitted to the run, and knife-edge fishing."""
    lake = TYPICAL.replace(
        growth_groups=1, voracity=0, harvest_rate=0, oldest_age=20, duration=100, tolerance=1e-4
    )
    lake = lake.replace(start=simulate(lake).end_state, duration=25)
    rows = simulate(lake).cohorts
    life = rows[rows["born"] == 1]
    ages, days = life["time"] - 1, lake.parameters["season_length"]
    old, natural = ages > 2, lake.parameters["background_mortality"] * days
    (most, k, t0), _ = optimize.curve_fit(
        lambda age, most, k, t0: most * (1 - np.exp(-k * (age - t0))) ** 3,
        ages[old],
        life["mass_g"][old],
        (500, 0.3, 0),
        sigma=life["mass_g"][old] / np.sqrt(life["number"][old]),
    )

    def beverton_holt(fishing, length):
        first = np.interp(length, life["length_mm"], ages)
        rates = fishing + natural + k * np.arange(4)
        terms = (
            np.array([1, -3, 3, -1])
            * np.exp(-k * np.arange(4) * (first - t0))
            * -np.expm1(-rates * (20 - first))
        )
        return fishing * math.exp(-natural * (first - 1)) * most * (terms / rates).sum()

    cases = [(0.3, 170), (0.6, 200), (0.4, 229)]
    rules = [
        Rule(name=f"{mm}", kind="minimum", lower_mm=mm, daily_rate=fishing / days) for fishing, mm in cases
    ]
    strict = {
        "keep_length": 0,
        "gear_length": 0,
        "release_mortality": 0,
        "noncompliance": 0,
        "survival_noise": 0,
    }
    comparison = Comparison(
        rules=[Rule(name="Closed", daily_rate=0), *rules],
        productivity_noise=0,
        replicates=6,
        years=40,
        **strict,
    )
    plain = lake.replace(fit=replace(lake.real_lake, members={}, draws={}), comparison=comparison)
    yearlings = life["number"][ages == 1][0] / lake.parameters["lake_volume"] * 5e7
    for outcome, case in zip(compare_rules(plain).outcomes[1:], cases, strict=True):
        frozen = 1000 * outcome.fixed_growth["yield_kg_per_ha"].median / yearlings
        assert (frozen, outcome.yield_per_recruit_g) == approx((beverton_holt(*case),) * 2, rel=0.03)


@pytest.mark.slow
def test_five_seeds_give_the_same_findings_and_spawning_biomass():
    def said(scenario):
        assessment = compare_rules(scenario)
        words = [re.sub(r"[+−]?\d[\d,.]*", "#", each.text) for each in findings(assessment, scenario)]
        return words, [each.long_run["spawning_percent_of_unfished"].median for each in assessment.outcomes]

    # Half the usual years average out less of the noise, so they are the harder test, and the quicker.
    brief = TYPICAL.replace(comparison=replace(comparison_of(TYPICAL), years=30))
    words, spawning = zip(*(said(brief.replace(seed=seed)) for seed in range(5)), strict=True)
    assert list(words) == [words[0]] * 5
    assert 0 < np.ptp(spawning, axis=0).max() < 10


def test_a_first_estimate_does_not_move_with_the_seed():
    first, other = (
        effects(quick_ensemble(typical().replace(seed=seed), MINIMUM, None), [MINIMUM], 1)[0]
        for seed in (0, 4)
    )
    assert first.long_run == other.long_run


@pytest.mark.parametrize("preset", ["stunted-perch", "typical-walleye"])
def test_the_shortcuts_move_no_main_change_by_two_points(preset):
    """A tolerance of the user's own turns them off."""
    lake = load_scenario(preset)
    usual = usual_comparison(lake)
    slot = replace(
        TODAY,
        name="Slot",
        kind="protected-slot",
        lower_mm=1.2 * usual.keep_length,
        upper_mm=1.5 * usual.keep_length,
    )
    lake = lake.replace(
        comparison=replace(usual, rules=[TODAY, slot, usual.rules[-1]], replicates=6, years=20)
    )
    for coarse, fine in zip(
        *(compare_rules(each).outcomes for each in (lake, lake.replace(tolerance=1e-4))), strict=True
    ):
        assert coarse.long_run != fine.long_run
        assert coarse.spr == approx(fine.spr, abs=0.01)
        for name in SHOWN_FIRST:
            assert coarse.long_run[name].percent == approx(fine.long_run[name].percent, abs=2)
            assert coarse.long_run[name].median == approx(fine.long_run[name].median, rel=0.02)


def test_changing_one_rule_runs_that_rule_alone():
    class Counting(AtOnce):
        years = 0

        def submit(self, work, *arguments):
            sys.setprofile(self.note)
            try:
                return super().submit(work, *arguments)
            finally:
                sys.setprofile(None)

        def note(self, frame, event, _):
            if event == "call" and frame.f_code.co_name == "run_rule":
                self.years += frame.f_locals["scenario"].duration

    cache, counting, other = {}, Counting(), replace(MINIMUM, lower_mm=210, bag_limit=5)
    compare_rules(typical(MINIMUM), store=cache)
    again = compare_rules(typical(other), store=cache, executor=counting)
    assert counting.years == 6 * 20
    assert again.rows() == compare_rules(typical(other)).rows()


def test_a_closed_fishery_does_not_collapse_because_todays_rule_would_have_emptied_the_lake():
    rules = [Rule(name="Today", exploitation=0.9), Rule(name="Closed", effort=0)]
    lake = TYPICAL.replace(comparison=replace(comparison_of(TYPICAL), rules=rules, replicates=12, years=20))
    found = compare_rules(lake)
    assert [each.long_run["collapse_percent"].median > 0 for each in found.outcomes] == [True, False]
    assert found.outcomes[1].long_run["biomass_kg_per_ha"].low > 5
    assert "starts from the lake as it was fitted" in findings(found, lake)[0].text


@pytest.mark.parametrize(
    "given", [{"rule": replace(TODAY, kind="minimum", lower_mm=254)}, {"exploitation": 0}]
)
def test_a_stunted_lake_with_no_keepable_fish_or_no_fishing_has_a_usual_comparison(given):
    lake = fit_lake(
        lengths_at_age={1: 70, 2: 105, 3: 130, 5: 155, 8: 168}, survival=0.55, members=0, **given
    ).scenario
    today, *others = compare_rules(
        lake.replace(comparison=replace(comparison_of(lake), replicates=6, years=10))
    ).outcomes
    assert today.long_run["legal_yield_kg_per_ha"].median == approx(0, abs=0.01)
    assert max(each.long_run["legal_yield_kg_per_ha"].median for each in others) > 0


def test_a_new_fits_members_draw_the_catch_per_trip_unless_it_is_given():
    lake = fit_lake(lengths_at_age={1: 85, 2: 138, 3: 180, 4: 212}, survival=0.55, members=6).scenario
    drawn, given = (
        [Ensemble(each, None).replicate(index).comparison for index in range(6)]
        for each in (lake, lake.replace(comparison=replace(comparison_of(lake), catch_per_trip=8)))
    )
    catches = [each.catch_per_trip for each in drawn]
    assert min(catches) < 3.5 < 7 < max(catches)
    assert {each.catch_per_trip for each in given} == {8}
    assert all(0.4 < each.catch_dispersion < 1.3 for each in given)
    assert len({each.catch_dispersion for each in given}) == 6


def test_the_answer_names_its_members_and_the_assumption_that_it_follows():
    found = compare_rules(typical(MINIMUM, replicates=12, years=10))
    members = {name: np.array(each[:12]) for name, each in TYPICAL.real_lake.members.items()}
    fishing, natural = (
        members[name] * members["season_length"] for name in ("harvest_rate", "background_mortality")
    )
    draws = fishing / (fishing + natural) * -np.expm1(-fishing - natural)
    assert found.influence.assumption == "exploitation"
    changes = np.array(found.outcomes[1].changes["quality_per_ha"])
    assert (found.members, found.influence.rule, found.influence.middle) == (
        12,
        "Minimum",
        approx(np.median(draws)),
    )
    assert found.influence.above["quality_per_ha"] == np.median(changes[draws >= np.median(draws)])
    assert [each.same_yield_as for each in found.outcomes] == [[], []]


def test_five_members_make_nothing_clear_however_many_replicates_they_have():
    lake = TYPICAL.real_lake
    five = {
        part: {name: each[:5] for name, each in getattr(lake, part).items()} for part in ("members", "draws")
    }
    found = compare_rules(typical(MINIMUM, replicates=10, years=10).replace(fit=replace(lake, **five)))
    assert (found.members, found.replicates) == (5, 10)
    for period in ("first_years", "long_run", "fixed_growth"):
        kept = getattr(found.outcomes[1], period)["kept_per_ha"]
        assert (kept.percent_high < 0, kept.differs) == (True, False)


def test_the_change_in_one_run_is_that_of_its_second_half():
    before, after = simulate(TYPICAL), simulate(TYPICAL.replace(harvest_min_length=229))

    def late(run):
        rows = run.cohorts[run.cohorts["time"] >= 15]
        big = rows["number"][rows["length_mm"] >= 200].sum() / len(np.unique(rows["time"]))
        return np.array([big, run.ledger["landed_kg"][15:].mean()])

    big, landed, fixed_big, fixed_landed = change_from(before, after).values()
    assert [big, landed] == approx(100 * (late(after) / late(before) - 1), abs=1.5)
    assert fixed_big > big > 0 > fixed_landed > landed
    assert change_from(before, simulate(TYPICAL.replace(duration=10))) == {}


def test_a_bag_that_is_in_force_today_leaves_todays_harvest_as_it_was_fitted():
    lake = TYPICAL.replace(fit=replace(TYPICAL.real_lake, bag_limit=5))
    replicate = Ensemble(lake, {}).replicate(0)
    values = replicate.scenario_under(comparison_of(lake).rules[0]).parameters
    assert values["bag_share"] == approx(0.539620, abs=1e-6)
    assert values["harvest_rate"] * values["bag_share"] == approx(lake.fit.members["harvest_rate"][0])


SMALL = Scenario(
    preset="slow-growth",
    comparison=Comparison(rules=[Rule(name="A", yearly_share=0.4)], replicates=6, years=10),
)
OTHERS = {
    "big_fish_mm": 160,
    "stock_mm": 90,
    "quality_mm": 170,
    "preferred_mm": 210,
    "trophy_mm": 251,
    "area_ha": 3,
    "depth_m": 1,
}
OTHERS |= {
    "gear_length": 140,
    "keep_length": 170,
    "release_mortality": 0.5,
    "years": 12,
    "survival_noise": 0.3,
}


@pytest.mark.parametrize(("name", "value"), OTHERS.items())
def test_a_cache_does_not_answer_for_other_settings(name, value):
    cache, other = {}, SMALL.replace(comparison=replace(SMALL.comparison, **{name: value}))
    first, entries = compare_rules(SMALL, store=cache), len(cache)
    assert compare_rules(other, store=cache).rows() == compare_rules(other).rows()
    assert len(cache) > 1.9 * entries
    assert compare_rules(SMALL, store=cache).rows() == first.rows()


def test_a_cache_does_not_answer_for_another_engine_or_other_members(monkeypatch):
    def keys(scenario):
        Ensemble(scenario, cache := {}).censuses([TODAY], 1)
        return set(cache)

    lake, members = TYPICAL.real_lake, TYPICAL.real_lake.members
    usual = keys(typical())
    assert usual == keys(typical(MINIMUM, unit="in"))
    assert not usual & keys(typical().replace(fit=replace(lake, members=members | {"voracity": (1.0,) * 30})))
    monkeypatch.setattr(store, "engine_version", lambda: "changed")
    assert not usual & keys(typical())


def test_what_has_no_meaning_is_refused():
    with pytest.raises(ScenarioError, match="no fishing of its own"):
        compare_rules(Scenario(comparison=Comparison(rules=[TODAY])))
    nothing = Rule(name="A", kind="minimum", lower_mm=900, yearly_share=0.4, bag_limit=5)
    with pytest.raises(ScenarioError, match="no keepable fish"):
        compare_rules(SMALL.replace(comparison=replace(SMALL.comparison, rules=[nothing])))
