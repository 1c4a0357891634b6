"""What real lakes add to the pulsed model."""

import numpy as np
import pytest
from pytest import approx

from engine import Removal, Scenario, ScenarioError, load_scenario, simulate
from engine.runs import pooled, spread_over_classes, year_class_starts
from engine.runs.simulation import chunks
from engine.scenarios import from_link, from_toml, to_link, to_toml
from tests.engine.test_every_model import CAUSES, stock, total
from tests.reference import pulsed as reference

LAKE = load_scenario("typical-perch")


def in_spring(result, year):
    return result.cohorts[result.cohorts["time"] == year]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {
            "voracity": 400,
            "harvest_rate": 0.008,
            "harvest_min_length": 220,
            "growth_groups": 3,
            "oldest_age": 9,
        },
    ],
    ids=["as fitted", "changed"],
)
def test_the_plain_version_agrees(changes):
    scenario = LAKE.replace(duration=6, tolerance=1e-7, **changes)
    resource, cohorts = reference.simulate(scenario)[-1]
    end = simulate(scenario).end_state
    assert end.resource == approx(resource, rel=1e-4)
    assert approx(cohorts, rel=2e-4) == end.cohorts[:, 1:4].T


def test_fish_and_mass_balance_with_both_foods():
    scenario = LAKE.replace(
        year_class_noise=0.8, removals=[Removal(at=9, share=0.4)], lake_volume=1e13, voracity=150
    )
    result = simulate(scenario)
    ledger, deaths = result.ledger, [f"deaths_{cause}" for cause in CAUSES]
    change = np.subtract(stock(scenario, result.end_state), stock(scenario, scenario.start_state()))
    births = total(ledger, ["births"])
    # The ledger is of 4-byte floats, in which the old cohorts' few deaths are lost beside those of the young.
    assert births - total(ledger, [*deaths, "removed"]) == approx(change[0], abs=1e-5 * births)
    foods = [total(ledger, [f"{food}_eaten_kg"]) for food in ("zooplankton", "large_prey", "fish")]
    gains = scenario.parameters["assimilation"] * sum(foods) + total(ledger, ["births_kg"])
    losses = total(ledger, ["maintenance_kg", "spawned_kg", "removed_kg", *(f"{each}_kg" for each in deaths)])
    assert gains - losses == approx(change[1], abs=3e-4 * gains)
    assert foods[2] == approx(total(ledger, ["deaths_cannibalism_kg"]), rel=0.02)
    assert min(foods) > 1e-3 * gains


def test_more_growth_groups_converge():
    def yield_and_big_fish(groups):
        result = simulate(
            LAKE.replace(growth_groups=groups, harvest_rate=0.005, harvest_min_length=200, duration=80)
        )
        late = result.cohorts[result.cohorts["time"] >= 79]
        return np.array([result.ledger["landed_kg"][-1], late["number"][late["length_mm"] >= 250].sum()])

    finest = yield_and_big_fish(19)
    one, seven, thirteen = (abs(yield_and_big_fish(groups) / finest - 1).max() for groups in (1, 7, 13))
    assert thirteen < seven < 0.04 < one


def test_fishing_takes_the_fast_growers_first():
    rows = in_spring(simulate(LAKE.replace(harvest_rate=0.01, harvest_min_length=200, duration=12)), 11)
    yearlings, older = (rows[rows["born"] == 11 - age] for age in (1, 5))
    mean = np.average(yearlings["length_mm"], weights=yearlings["number"])
    assert np.sqrt(np.cov(yearlings["length_mm"], aweights=yearlings["number"], ddof=0)) / mean == approx(
        0.12, abs=0.005
    )
    assert list(older["length_mm"]) == sorted(older["length_mm"], reverse=True)
    assert older["number"][0] < 0.3 * older["number"][-1]


def test_the_nursery_limit_is_beverton_and_holts_curve():
    hatched, born = (
        simulate(LAKE.replace(nursery_limit=limit, duration=1)).ledger["births"][0] for limit in (None, 1e-5)
    )
    assert 1 / born == approx(1 / hatched + 1 / (1e-5 * LAKE.parameters["lake_volume"]))


def test_year_classes_vary_as_much_as_is_asked_and_keep_their_mean():
    full = LAKE.replace(spawning_efficiency=1, growth_groups=1, duration=3000)
    usual, births = (simulate(full.replace(year_class_noise=noise)).ledger["births"] for noise in (0, 0.7))
    assert np.log(births).std() == approx(0.7, rel=0.04)
    assert births.mean() == approx(usual.mean(), rel=0.04)


def test_no_fish_outlives_the_oldest_age():
    rows = simulate(LAKE.replace(oldest_age=6, duration=9)).cohorts
    assert (np.floor(rows["time"]) - rows["born"])[rows["time"] >= 1].max() == 6


def test_anglers_release_what_is_too_short_for_them_whatever_the_rule():
    rows = simulate(LAKE.replace(keep_length=210, noncompliance=1, duration=2)).cohorts
    assert rows["landed_length_mm"][rows["landed"] > 0].min() == approx(210, abs=2)


def test_a_run_is_the_same_wherever_it_is_cut_and_goes_on_from_a_link_or_a_file():
    whole = LAKE.replace(year_class_noise=0.8, seed=3, duration=20)
    cut = whole.replace(changes={year: {"voracity": LAKE.parameters["voracity"]} for year in range(1, 20)})
    assert len(list(chunks(cut))) > 2
    end = simulate(whole).end_state
    assert simulate(cut).end_state == end
    onward = whole.onward(end)
    assert from_link(to_link(onward)) == from_toml(to_toml(onward).encode()) == onward


def test_a_papers_lake_keeps_its_columns_and_its_format_until_it_has_an_addition():
    plain = Scenario(duration=2)
    added = plain.replace(changes={1: {"large_prey_capacity": 1e-4, "growth_groups": 2}})
    assert set(simulate(added).cohorts.dtype.names) - set(simulate(plain).cohorts.dtype.names) == {
        "large_prey_in_diet",
        "growth_factor",
    }
    assert (to_link(plain)[:4], to_link(added)[:4]) == ("v=1&", "v=2&")
    assert "large_prey" not in to_toml(plain)


def test_another_model_refuses_a_start_with_larger_prey():
    with pytest.raises(ScenarioError, match="has no larger prey"):
        Scenario(preset="stable-cannibals", start=LAKE.start_state())


def test_too_many_cohorts_are_refused_with_the_way_out():
    with pytest.raises(ScenarioError, match="lower growth_groups"):
        simulate(LAKE.replace(growth_groups=19, oldest_age=40, lake_volume=1e14))


def test_pooling_and_blurring_keep_every_fish():
    record = simulate(LAKE.replace(duration=1)).record
    rows = record.cohorts[record.cohorts["time"] == 0]
    classes = pooled(rows, year_class_starts(rows))
    fish, grams = spread_over_classes(rows, np.zeros(len(rows), int), 10, 0.1)
    assert list(classes["born"]) == sorted(set(rows["born"]))
    mass = rows["number"] @ rows["mass_g"]
    assert (classes["number"] @ classes["mass_g"], grams.sum()) == approx((mass, mass), rel=1e-5)
    assert np.average(10 * np.arange(fish.shape[1]) + 5, weights=fish.sum(axis=(0, 2))) == approx(
        np.average(rows["length_mm"], weights=rows["number"]), abs=1.5
    )


@pytest.mark.parametrize(
    ("preset", "length"), [("stunted-perch", 120), ("typical-perch", 180), ("fast-perch", 240)]
)
def test_a_real_preset_is_steady_and_like_a_perch_lake(preset, length):
    scenario = load_scenario(preset)
    result = simulate(scenario)
    rows = result.cohorts[(result.cohorts["time"] >= 29.25) & (result.cohorts["time"] < 29.3)]
    three, five, six = (rows[rows["born"] == 29 - age] for age in (3, 5, 6))
    assert np.average(three["length_mm"], weights=three["number"]) == approx(length, rel=0.04)
    assert 0.45 < six["number"].sum() / five["number"].sum() < 0.65
    assert 15 < result.summary.mean_biomass_kg / scenario.real_lake.area_ha < 70
    assert (result.summary.dynamics, scenario.real_lake.member_count) == ("steady", 30)
