"""Netting out small fish."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine import Removal, Rule, Scenario, ScenarioError, compare_rules, fit_lake, simulate
from engine.analyses.limits import Ensemble
from engine.analyses.limits.bags import NO_BAG
from engine.analyses.limits.netting import Netting
from engine.analyses.limits.running import run_rule
from engine.scenarios import from_link, from_toml, to_link, to_toml, usual_comparison
from tests.limits.test_by_hand import GRAMS, LENGTHS, TODAY, UNFISHED, compared

STUNTED = Scenario(preset="stunted-perch")
NETTING = Rule(name="Nets", effort=1, netting_share=0.6, netting_under_mm=150, netting_years=3)


def stunted(*rules, **settings):
    usual = usual_comparison(STUNTED)
    return STUNTED.replace(
        comparison=replace(usual, rules=[usual.rules[0], *rules], replicates=6, years=20, **settings)
    )


def test_a_spring_of_netting_takes_its_share_of_the_small_fish_and_none_of_it_is_yield():
    once = Rule(name="Once", yearly_share=0.25, netting_share=0.4, netting_under_mm=130, netting_years=1)
    outcome, small = compared(once).outcomes[1], LENGTHS < 130
    assert outcome.netted_kg_per_ha[:2] == approx(
        [0.4 * TODAY.fish[small] @ GRAMS[small] / 1000, 0], rel=2e-3
    )
    # Anglers keep no fish under 120 mm, so they lose nothing until the netted two-year-olds would have grown.
    landed = TODAY.dying(TODAY.legal + TODAY.illegal) * GRAMS
    first, second = outcome.yearly_percent["yield_kg_per_ha"][1][:2]
    assert (first, second) == approx((0, -40 * landed[2] / landed.sum()), abs=0.01)


def test_with_growth_frozen_netting_for_good_leaves_a_share_of_each_older_age():
    outcome = compared(
        Rule(name="Always", yearly_share=0.25, netting_share=0.4, netting_under_mm=130)
    ).outcomes[1]
    left = 0.6**2  # fish are under 130 mm at ages 1 and 2
    for name in ("yield_kg_per_ha", "big_fish_per_ha"):
        assert outcome.fixed_growth[name].percent == approx(100 * (left - 1), abs=0.01)
    assert outcome.spr == approx(left * TODAY.eggs / UNFISHED.eggs, rel=2e-3)


@pytest.mark.parametrize("is_coarse", [False, True])
def test_netting_closes_the_mass_balance(is_coarse):
    replicate = Ensemble(stunted(NETTING), None).replicate(0)
    lake = replicate.scenario_under(NETTING).replace(duration=6)
    record, catch, end = run_rule(
        lake, NO_BAG, Netting.of(NETTING), replicate.shortcuts if is_coarse else None
    )

    def kilograms(state):
        numbers, _, masses = lake.model.measure(state, lake.parameters)
        return numbers @ masses / 1000

    total = {name: record.ledger[name].sum(dtype=float) for name in record.ledger.dtype.names}
    eaten = total["zooplankton_eaten_kg"] + total["fish_eaten_kg"] + total["large_prey_eaten_kg"]
    gained = (
        lake.parameters["assimilation"] * eaten
        - total["maintenance_kg"]
        + total["births_kg"]
        - total["spawned_kg"]
    )
    died = sum(value for name, value in total.items() if name.startswith("deaths_") and name.endswith("_kg"))
    assert (catch.netted_kg > 0).tolist() == [True] * 3 + [False] * 3
    assert gained - died - (kilograms(end) - kilograms(lake.start_state())) == approx(
        catch.netted_kg.sum(), rel=0.02
    )
    assert total["removed_kg"] == approx(catch.netted_kg.sum(), rel=1e-6)


def test_netting_is_a_removal_each_spring():
    lake = Ensemble(stunted(NETTING), None).replicate(0).scenario_under(NETTING)
    ledger = simulate(
        lake.replace(removals=[Removal(at=year, share=0.6, max_length=150) for year in range(3)])
    ).ledger
    catch = run_rule(lake, NO_BAG, Netting.of(NETTING), None).catch
    assert np.array([catch.netted_kg, catch.landed_kg]) == approx(
        np.array([ledger["removed_kg"], ledger["landed_kg"]]), rel=1e-5
    )


def test_a_spell_of_netting_in_a_stunted_lake_gives_more_big_fish_then_fewer_and_nothing_that_lasts():
    outcome = compare_rules(stunted(NETTING)).outcomes[1]
    path = np.array(outcome.yearly_percent["big_fish_per_ha"][1])
    assert path[:5].max() > 20
    assert path[5:11].min() < -20
    assert abs(path[-3:]).max() < 15


def test_netting_and_a_goal_are_saved_in_format_4():
    scenario = stunted(
        NETTING,
        replace(NETTING, name="For: good=", netting_years=None),
        big_fish_mm=190,
        lose_at_most=0,
        lose_of="kept",
    )
    assert from_link(to_link(scenario)) == scenario == from_toml(to_toml(scenario).encode())
    assert [
        to_link(each)[:3] for each in (scenario, stunted(NETTING), stunted(big_fish_mm=190), stunted())
    ] == ["v=4"] * 3 + ["v=2"]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"netting_under_mm": None}, "needs both netting_share and netting_under_mm"),
        ({"netting_share": None, "netting_under_mm": None}, "needs both"),
        ({"netting_share": 60}, "between 0 and 0.999"),
        ({"netting_years": 0}, "between 1 and 200"),
        ({"netting_years": 2.5}, "whole number"),
    ],
)
def test_netting_that_has_no_meaning_is_refused(fields, words):
    with pytest.raises(ScenarioError, match=words):
        replace(NETTING, **fields)


def test_what_cannot_allow_for_netting_refuses_it():
    with pytest.raises(ScenarioError, match="cannot allow for netting"):
        fit_lake(lengths_at_age={1: 85, 2: 138, 3: 180}, survival=0.55, rule=NETTING, members=0)
    with pytest.raises(ScenarioError, match="use compare_rules"):
        NETTING.with_pressure("daily_rate", 0.01).values(90)
