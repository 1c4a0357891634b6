"""Many runs at once, and how fragile a result is."""

import json
import tracemalloc

import numpy as np
import pytest
from pytest import approx

from app.cli import main
from engine import Scenario, ScenarioError, sensitivity, simulate, simulate_many, with_rates

SMALL = Scenario(preset="small-cycles", duration=20)


def test_the_rows_are_in_order_and_one_failure_does_not_lose_the_rest():
    crowded = Scenario(preset="typical-perch").replace(
        growth_groups=19, oldest_age=None, smallest_cohort=1e-9
    )
    lakes, told = [SMALL.replace(voracity=0), crowded, SMALL], []
    table = simulate_many(iter(lakes), progress=lambda *state: told.append(state))
    assert told == [(1, 3), (2, 3), (3, 3)]
    assert table["voracity"].tolist() == [each.parameters["voracity"] for each in lakes]
    assert table["duration"].tolist() == [20, 30, 20]
    assert table["error"].notna().tolist() == [False, True, False]
    assert (
        table["max_length_mm"][2]
        == table["result"][2].summary.max_length_mm
        == simulate(SMALL).summary.max_length_mm
    )


def test_with_summaries_alone_memory_does_not_grow_with_the_runs():
    def held_after(runs):
        tracemalloc.start()
        table = simulate_many([SMALL.replace(seed=each) for each in range(runs)], summaries_only=True)
        held = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert "result" not in table
        return held

    held_after(2)
    assert held_after(40) < simulate(SMALL).record.cohorts.nbytes


def test_it_runs_on_a_cluster_but_not_with_own_rates():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as local:
        table = simulate_many([SMALL], scheduler=local.scheduler_address)
        assert table["sentence"][0] == table["result"][0].summary.sentence == simulate(SMALL).summary.sentence
        with pytest.raises(ScenarioError, match="cannot run on a cluster"):
            simulate_many(
                [with_rates(SMALL, mortality=lambda fish, p: 0.0)], scheduler=local.scheduler_address
            )


@pytest.mark.parametrize("given", [SMALL, ["small-cycles"]])
def test_anything_but_a_list_of_scenarios_is_explained(given):
    with pytest.raises(TypeError, match="list of Scenario"):
        simulate_many(given)


def test_the_time_with_giants_is_that_of_the_cohort_table():
    result = simulate(Scenario(duration=72))
    late = result.cohorts[result.cohorts["time"] >= 36]
    days = np.unique(late["time"][(late["length_mm"] > 170) & (late["fish_in_diet"] > 0.9)])
    assert result.summary.time_with_giants_percent == approx(100 * len(days) / (36 * 90), abs=0.5)
    assert simulate(SMALL).summary.time_with_giants_percent == 0
    assert simulate(Scenario(preset="age-structured")).summary.time_with_giants_percent is None


def test_the_opening_lake_is_on_a_knife_edge(capsys, cache_folder):
    main(["sensitivity", "dwarfs-and-giants", "--json"])
    rows = json.loads(capsys.readouterr().out)["rows"]
    by_value = {row["value"]: row for row in rows if row["parameter"] == "background_mortality"}
    assert (by_value[0.0099]["max_length_mm"], by_value[0.0101]["max_length_mm"]) == approx((146, 389), abs=3)
    assert [by_value[each]["changes_regime"] for each in (0.0099, 0.0101)] == [True, True]
    assert [row["changes_regime"] for row in rows] == [row["regime"] != "dwarfs-and-giants" for row in rows]
    changes = [abs(row["change"]) for row in rows]
    assert changes == sorted(changes, reverse=True)
    main(["sensitivity", "dwarfs-and-giants", "--measure", "time_with_giants_percent"])
    assert capsys.readouterr().out.startswith("This lake is near an edge")


def test_a_lake_twice_as_large_holds_twice_the_fish_and_a_schedule_is_nudged_too():
    lake = Scenario(preset="age-structured", changes={1: {"harvest_rate": 0.001}}).replace(
        harvest_min_length=0
    )
    nudges = sensitivity(lake, "mean_catch_kg").nudges
    assert sorted(each.value for each in nudges if each.parameter == "harvest_rate") == [0.00099, 0.00101]
    found = sensitivity(SMALL.replace(duration=40), "mean_biomass_kg", 0.5)
    (larger,) = (each for each in found.nudges if each.parameter == "lake_volume" and each.is_up)
    assert (
        larger.measure
        == approx(1.5 * found.value, rel=1e-3)
        == simulate(larger.scenario).summary.mean_biomass_kg
    )


@pytest.mark.slow
def test_in_an_irregular_lake_an_effect_is_told_from_chance():
    found = sensitivity(Scenario(preset="mixed-dynamics", duration=60), "mean_biomass_kg", 0.3)
    beyond = {each.parameter for each in found.nudges if each.is_beyond_chance}
    assert found.by_chance[0] <= found.value <= found.by_chance[1] > 1.05 * found.by_chance[0]
    assert {"lake_volume", "carrying_capacity"} <= beyond
    assert "harvest_min_length" not in beyond  # nobody fishes


@pytest.mark.parametrize(
    ("options", "words"),
    [({"measure": "giants"}, "did you mean 'time_with_giants_percent'"), ({"step": 5}, "a share")],
)
def test_a_bad_measure_or_step_is_refused(options, words):
    with pytest.raises(ScenarioError, match=words):
        sensitivity(SMALL, **options)


@pytest.mark.parametrize(
    ("typed", "suggested"),
    [
        ("mortality", "'release_mortality' or 'background_mortality'"),
        ("voracty", "'voracity'"),
        ("cannibalism", "'voracity'"),
        ("hatch_length", "'hatching_length'"),
        ("temperature", "choose from"),
    ],
)
def test_an_unknown_name_suggests_a_related_one(typed, suggested):
    with pytest.raises(ScenarioError, match=suggested):
        SMALL.replace(**{typed: 1})
