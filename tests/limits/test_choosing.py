"""The search for the best rule, against every rule worked out by hand in the small lake of `test_by_hand`."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from engine import Comparison, Rule, Scenario, ScenarioError, choose_rule, compare_rules
from engine.analyses.limits import Effect, Ensemble, Estimate, harder_fishing, survey_chance
from engine.analyses.limits.candidates import Candidates
from engine.scenarios import usual_comparison
from tests.limits.test_by_hand import LAKE, LENGTHS, SETTINGS, UNFISHED, ByHand

BIG = 310


def small_lake(share=0.25, **more):
    comparison = Comparison(rules=[Rule(name="Today", yearly_share=share)], **SETTINGS | {"years": 80} | more)
    return Scenario(preset="age-structured", parameters=LAKE, comparison=comparison)


def real_lake(preset="typical-perch", unit="cm", **today):
    lake = Scenario(preset=preset)
    usual = usual_comparison(lake, unit)
    rule = Rule(name="Today", **today) if today else usual.rules[0]
    return lake.replace(comparison=replace(usual, rules=[rule], replicates=6, years=16))


def changes_by_hand(allowed, share=0.25):
    today = ByHand(share)
    with np.errstate(invalid="ignore"):  # a rule may leave no fish keepable
        own, usual = (each.measures(today, UNFISHED) for each in (ByHand(share, allowed=allowed), today))
    return [
        100 * (own[name] / usual[name] - 1) for name in ("trophy_per_ha", "yield_kg_per_ha", "kept_per_ha")
    ]


@pytest.mark.parametrize(("most", "of", "column"), [(12, "yield", 1), (25, "kept", 2)])
def test_the_best_rule_is_within_two_points_of_the_best_of_all_length_limits(most, of, column):
    slots = [(low <= LENGTHS) & (high > LENGTHS) for low, high in combinations(range(0, 400, 10), 2)]
    every = [changes_by_hand(allowed) for slot in slots for allowed in (slot, ~slot)]
    best = max(each[0] for each in every if each[column] >= -most)
    found = choose_rule(small_lake(), BIG, most, of).best.long_run
    assert found["big_fish_per_ha"].percent > best - 2 > 10
    assert found[{"yield": "yield_kg_per_ha", "kept": "kept_per_ha"}[of]].percent >= -most


@pytest.fixture(scope="module")
def choice():
    return choose_rule(real_lake(unit="in"), "10in", 20)


def test_the_best_is_an_outcome_as_a_comparison_gives_it_and_no_rule_tried_clearly_beats_it(choice):
    again = compare_rules(choice.scenario).outcomes[1]
    assert (again.rule, again.long_run, again.fixed_growth) == (
        choice.best.rule,
        choice.best.long_run,
        choice.best.fixed_growth,
    )
    gain, within = (
        again.long_run["big_fish_per_ha"].percent,
        [each for each in choice.tried if each.yield_percent >= -20],
    )
    assert again.long_run["yield_kg_per_ha"].percent >= -20
    assert gain + 2 > max(each.big_fish_percent for each in within) >= gain > 5
    assert again.long_run["big_fish_per_ha"] == again.long_run["preferred_per_ha"]


def test_every_kind_of_rule_and_the_usual_pairs_are_tried_in_whole_inches(choice):
    rules = [each.rule for each in choice.tried]
    kinds = {(rule.kind, rule.bag_limit is not None, rule.one_over_mm is not None) for rule in rules}
    assert kinds >= {
        (kind, False, False) for kind in ("minimum", "maximum", "harvest-slot", "protected-slot")
    }
    assert kinds >= {
        ("none", True, False),
        ("none", False, True),
        ("minimum", True, False),
        ("minimum", False, True),
    }
    inches = (
        np.array(
            [each for rule in rules for each in (rule.lower_mm, rule.upper_mm, rule.one_over_mm) if each]
        )
        / 25.4
    )
    assert inches == approx(inches.round())
    assert list(choice.to_df()["rule"]) == [rule.label("in") for rule in rules]


def test_of_rules_that_do_the_same_the_simplest_is_chosen():
    # No fish is between two ages' lengths, so many slots do just what a plain limit does.
    best = choose_rule(small_lake(), BIG, 100).best.rule
    assert (
        sum(each is not None for each in (best.lower_mm, best.upper_mm, best.bag_limit, best.one_over_mm))
        == 1
    )


def test_a_rule_keeps_the_limits_of_todays_that_it_does_not_change():
    ensemble = Ensemble(
        real_lake(effort=1, bag_limit=25, kind="minimum", lower_mm=203.2), None, is_central=True
    )
    candidates = Candidates(ensemble, ensemble.censuses(ensemble.comparison.rules, 1)[0][0].by_length.fish[0])
    labels = {
        candidates.rule(index).name
        for index in range(0, len(candidates.limits))
        if candidates.complexity[index] < 3
    }
    assert labels >= {"Minimum 20.32 cm, bag of 5", "Maximum 30 cm, bag of 25", "Bag of 25"}
    assert "Maximum 30 cm" not in labels


@pytest.mark.parametrize(
    ("lake", "big", "most", "words"),
    [
        (real_lake(), 250, 0, "It is best to make no change"),
        (real_lake(), 700, 20, "Hardly any fish here reaches 70 cm"),
        (real_lake(effort=0), 250, 20, "Anglers keep no fish here today"),
    ],
    ids=["no loss", "too long", "closed"],
)
def test_a_goal_that_cannot_be_met_gets_a_sentence(lake, big, most, words):
    choice = choose_rule(lake, big, most)
    assert (choice.best, choice.sentence.startswith(words)) == (None, True)


def test_no_rule_is_chosen_that_leaves_the_stock_at_risk():
    overfished = real_lake("typical-walleye", "in", exploitation=0.35)
    choice = choose_rule(overfished, 381, 10, "kept")
    assert any(
        each.is_risky and each.big_fish_percent > 5 and each.kept_percent > -10 for each in choice.tried
    )
    assert choice.best.long_run["spawning_percent_of_unfished"].median >= 30
    ignored = overfished.replace(comparison=replace(overfished.comparison, noncompliance=0.9))
    choice = choose_rule(ignored, 381, 10, "kept")
    assert (choice.best, "puts the stock at risk" in choice.sentence) == (None, True)


@pytest.mark.parametrize(
    ("collapse", "low", "median", "change", "is_risky"),
    [
        (0, 31, 40, -9, False),
        (3.3, 50, 60, 5, True),
        (0, 20, 29, 9, True),
        (0, 25, 40, -5, True),
        (0, 25, 40, 5, False),
    ],
)
def test_what_is_risky(collapse, low, median, change, is_risky):
    long_run = {
        "collapse_percent": Estimate(collapse, None, None, 0, False),
        "spawning_percent_of_unfished": Estimate(median, low, 90, change, True),
    }
    others = dict.fromkeys(
        ("rule", "changes", "yearly_percent", "netted_kg_per_ha", "fish_by_length", "longest_mm")
    )
    assert Effect(long_run=long_run, **others).is_risky == is_risky


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ((250, 120), "between 0 and 100"),
        ((250, -1), "between 0 and 100"),
        (("ten", 20), "'ten'"),
        ((250, 20, "fun"), "yield, kept"),
    ],
)
def test_a_bad_goal_is_refused(goal, words):
    with pytest.raises(ScenarioError, match=words):
        choose_rule(real_lake(), *goal)


def test_twice_the_effort_is_twice_the_rate_of_fishing_under_both_rules():
    rule, twice = Rule(name="A", kind="minimum", lower_mm=220, yearly_share=0.1), 1 - 0.9**2
    found = harder_fishing(Ensemble(small_lake(0.1, big_fish_mm=BIG), None), rule, 6)
    now, then = (each.fish @ (LENGTHS >= BIG) for each in (ByHand(0.1), ByHand(twice, 220)))
    assert found.big_fish_from_now.percent == approx(100 * (then / now - 1), rel=0.01)
    unprotected = ByHand(twice).fish @ (LENGTHS >= BIG)
    assert found.todays_big_fish_from_now.percent == approx(100 * (unprotected / now - 1), rel=0.01)


def test_the_chance_that_surveys_show_a_change_is_that_of_simulated_surveys():
    """The lake is steady, so only sampling stands in the way."""
    ensemble, closed = Ensemble(small_lake(big_fish_mm=BIG), None), Rule(name="Closed", yearly_share=0)
    today, own = (each.standing for each in ensemble.censuses([ensemble.comparison.rules[0], closed], 1)[0])
    random = np.random.default_rng(0)

    def mean_catches(big_fish):
        expected = 300 * big_fish[0, :5] / today.stock.mean() * random.lognormal(-0.02, 0.2, (20_000, 5))
        return random.poisson(expected).mean(axis=1)

    by_chance, under_the_rule = (mean_catches(each.big) / mean_catches(today.big) for each in (today, own))
    simulated = np.mean(under_the_rule > np.percentile(by_chance, 95))
    assert 0.3 < simulated < 0.95
    assert survey_chance(ensemble, closed, 6) == approx(simulated, abs=0.1)


def test_strong_and_weak_year_classes_hide_a_change_from_surveys():
    rule, lake = Rule(name="A", kind="maximum", upper_mm=200, effort=1), real_lake()
    even = lake.replace(
        fit=replace(lake.real_lake, members=lake.real_lake.members | {"year_class_noise": (0.0,) * 30})
    )
    hidden, plain = (survey_chance(Ensemble(each, None), rule, 6) for each in (lake, even))
    assert 0.05 < hidden < plain - 0.03
