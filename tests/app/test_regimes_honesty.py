"""A sweep and a curve of equilibria show what was asked for, and only what was worked out."""

import csv
import io
import json
import random
from dataclasses import replace
from types import SimpleNamespace

import pytest
from pytest import approx

from app.figures.equilibria import curve_figure, state_colours
from app.figures.sweeps import sweep_figure
from app.reports.regimes import sweep_sentence
from app.shown_values import lake_in_words
from engine import Axis, Scenario, simulate, sweep
from engine.analyses.equilibria import crossings, describe_states, scenario_at, trace_curve
from engine.analyses.sweeps import SweepResult
from engine.scenarios import from_link
from tests.callbacks import Callback, sweeper

NOT_JUDGED = SimpleNamespace(map=lambda _, lakes, inputs: [None] * len(lakes))  # stability is the slow part


def states_at(lake, axis, value):
    points = crossings(lake, axis, trace_curve(lake, axis), value, NOT_JUDGED)
    return describe_states(lake, axis.name, points)


def test_a_swept_parameter_is_not_overridden_by_the_schedule_and_the_command_and_page_say_so(perchlab, dash):
    arguments = "sweep harvest-calms-cycles --vary harvest_rate --values 0,0.05 --duration 6000 --json"
    _, out, errors = perchlab(*arguments.split())
    unfished = simulate(Scenario(preset="harvest-calms-cycles", changes={}, duration=6000)).summary
    assert json.loads(out)["points"][0]["summary"]["mean_biomass_kg"] == approx(
        unfished.mean_biomass_kg, 0.01
    )
    assert json.loads(out)["points"][0]["summary"]["regime"] == "single-cohort-cycles"
    assert "keeps its harvest rate throughout" in errors
    advance = sweeper(*dash, "preset=harvest-calms-cycles", vary="harvest_rate", to="0.05", duration="50")
    advance()
    assert "keeps its harvest rate throughout" in advance.text("sweep-sentence")


def test_the_rest_of_a_schedule_stays_in_a_sweep_and_what_comes_too_late_is_named(caplog):
    lake = Scenario(duration=4, changes={2: {"voracity": 5, "harvest_rate": 0.01}, 9: {"harvest_rate": 0}})
    plan = sweep(lake, Axis("hatching_length", 6, 7, 2), Axis("voracity", 0, 9, 2)).plan
    assert plan.scenario_of(plan.steps[0]).changes == {2: {"harvest_rate": 0.01}, 9: {"harvest_rate": 0}}
    assert "keeps its voracity throughout" in caplog.text
    assert "end before what is scheduled for year 9" in caplog.text


def test_a_narrow_range_finds_the_saddle_between_two_states():
    states = states_at(Scenario(preset="two-states-large"), Axis("voracity", 0.52, 0.6), 0.55)
    assert [each.title for each in states] == ["Stunted cannibals", "Tipping point", "Large cannibals"]
    assert states[1].point.max_length_mm == approx(188.6, abs=0.3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("preset", "wide"),
    [
        ("hansel-and-gretel", Axis("voracity", 0, 1.5)),
        ("two-states-large", Axis("window_min", 0.01, 0.06)),
        ("two-states-stunted", Axis("background_mortality", 0.005, 0.02)),
    ],
)
def test_a_narrower_range_finds_the_same_equilibria_as_a_wide_one(preset, wide):
    lake, chance = Scenario(preset=preset), random.Random(preset)
    curve, span = trace_curve(lake, wide), wide.stop - wide.start
    counts = []
    for middle in (lake.parameters[wide.name], wide.start + span * chance.uniform(0.1, 0.9)):
        narrow = Axis(wide.name, *(middle + way * span * chance.uniform(0.002, 0.03) for way in (-1, 1)))
        expected = [each.max_length_mm for each in crossings(lake, wide, curve, middle, NOT_JUDGED)]
        assert [each.point.max_length_mm for each in states_at(lake, narrow, middle)] == approx(
            expected, 1e-3
        )
        counts.append(len(expected))
    assert max(counts) == 3


@pytest.mark.parametrize("voracity", [0.01, 0.92])
def test_a_state_has_the_name_that_explore_gives_it_and_a_colour_of_its_own(voracity):
    lake = Scenario(preset="hansel-and-gretel")
    states = states_at(lake, Axis("voracity", voracity - 0.005, voracity + 0.005), voracity)
    assert len({each.title for each in states}) == len(set(state_colours(states))) == len(states) > 0
    for state in states[::2]:
        run = simulate(scenario_at(lake, "voracity", state.point).replace(duration=100))
        assert state.regime == run.summary.regime


def test_only_the_points_that_were_run_are_painted():
    lake = Scenario(duration=2)
    whole = sweep(lake, Axis("voracity", 0, 8, 9), Axis("hatching_length", 5, 10, 6))
    begun = SweepResult(whole.plan, [point for point in whole if point.step < 4])
    cells = sweep_figure(begun, "regime")["data"][0]
    for grid in (cells["z"], cells["customdata"]):
        painted = {(x, y) for y, row in enumerate(grid) for x, cell in enumerate(row) if cell is not None}
        assert painted == {(0, 0), (8, 0), (0, 5), (8, 5)}
    line = sweep(lake, Axis("voracity", 0, 8, 9))
    bands = sweep_figure(SweepResult(line.plan, [line[0], line[-1]]), "cv")["layout"]["shapes"]
    assert {(each["x0"], each["x1"]) for each in bands} == {(0, 0.5), (7.5, 8)}


def test_a_border_is_given_to_the_digits_that_place_it_between_its_points():
    points = sweep(Scenario(duration=2), Axis("voracity", 391, 394, 31))
    regimes = ["small-cycles"] * 14 + ["mixed-dynamics"] * 17
    found = [
        replace(each, summary=replace(each.summary, regime=name))
        for each, name in zip(points, regimes, strict=True)
    ]
    assert "mixed dynamics (giants now and then) from about 392.35." in sweep_sentence(
        SweepResult(points.plan, found)
    )


def test_a_sweeps_sentence_begins_with_the_first_lake_though_it_is_the_only_one_of_its_kind():
    points = sweep(Scenario(duration=2), Axis("harvest_rate", 0, 0.05, 11))
    regimes = ["dwarfs-and-giants", *["small-cycles"] * 4, "empty", *["small-cycles"] * 3, *["empty"] * 2]
    found = [
        replace(each, summary=replace(each.summary, regime=name))
        for each, name in zip(points, regimes, strict=True)
    ]
    assert "mainly: dwarfs and giants; small cycles from" in sweep_sentence(SweepResult(points.plan, found))
    all_narrow = [replace(each, summary=found[index % 2].summary) for index, each in enumerate(points)]
    assert sweep_sentence(SweepResult(points.plan, all_narrow)).endswith("; and more.")


def test_with_several_curves_a_click_and_the_table_know_each_of_them(dash):
    fields = {"vary": "voracity", "from": "0.2", "to": "0.22", "vary2": "window_min", "values2": "0.1, 0.06"}
    progress = {"link": "preset=hansel-and-gretel", "settings": fields, "drawn": {"curve": "x"}}
    download = Callback(
        *dash, "equilibria-download.data", {f"equilibria-{name}": each for name, each in fields.items()}
    )
    download(lake=progress["link"])
    rows = csv.DictReader(io.StringIO(download.outputs["equilibria-download"]["data"]["content"]))
    assert {row["window_min"] for row in rows} == {"0.04", "0.1", "0.06"}
    click = Callback(*dash, "equilibria-values2.value", {"equilibria-progress": progress})
    click(**{'{"panel":"curve","part":"graph"}': {"points": [{"x": 0.2104567, "customdata": 1}]}})
    moved = from_link(click.order("open")).parameters
    assert (moved["voracity"], moved["window_min"]) == (approx(0.21046, abs=3e-5), 0.06)
    assert click.outputs["equilibria-values2"]["value"] == "0.1, 0.04"


def test_a_links_value_to_look_at_holds_until_the_lake_moves(dash):
    fields = {
        "vary": "voracity",
        "from": "0.2",
        "to": "0.22",
        "show": "biomass_kg",
        "timer": 0,
        "progress": {},
    }
    fields["at"] = {"link": "preset=hansel-and-gretel", "value": "0.21"}
    advance = Callback(
        *dash, "equilibria-progress.data", {f"equilibria-{name}": each for name, each in fields.items()}
    )
    for link, value in [
        ("preset=hansel-and-gretel", 0.21),
        ("preset=hansel-and-gretel&voracity=0.215", 0.215),
    ]:
        while advance(lake=link) is None and "equilibria-states" not in advance.outputs:
            pass
        assert advance.text("equilibria-sentence").startswith(f"At voracity {value} ")


def test_a_saved_image_is_not_titled_as_a_preset_that_has_been_changed():
    assert lake_in_words(Scenario()) == "Dwarfs and giants"
    assert lake_in_words(Scenario().replace(voracity=0)) == "Dwarfs and giants, changed to voracity 0"


def test_a_stretch_is_drawn_as_stable_only_where_both_its_ends_are():
    curve = trace_curve(Scenario(preset="plankton-feeder"), Axis("background_mortality", 0.01, 0.011))
    first, second, *rest = (replace(point, stable=place < 2) for place, point in enumerate(curve.points))
    stable, _, unknown, *_ = curve_figure(replace(curve, points=[first, second, *rest]), "biomass_kg")["data"]
    assert stable["x"] == [None, first.value, second.value]
    assert unknown["x"] == [None, second.value, rest[0].value]
