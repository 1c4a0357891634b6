"""What the server sends to the Explore page."""

import numpy as np
import plotly.graph_objects as go
import pytest

from app.figures.arrays import extremes
from app.figures.landmarks import landmarks
from app.pages.frame import schedule
from engine import Removal, Scenario, simulate
from engine.models.registry import MODELS, PRESETS
from perchlab import plot
from tests.answers import unpacked


def run(client, link, chunk=0):
    return unpacked(client.post("/_explore/run", json={"link": link, "chunk": chunk}).data)


@pytest.mark.parametrize("preset", PRESETS)
def test_figures_fit_plotlys_schema(client, preset):
    answer = run(client, f"preset={preset}&change=9:harvest_rate:0.01&harvest_max_length=150")
    figures, traces = answer["setup"]["figures"], answer["view"]["traces"]
    for name in figures["overTime"].keys() - traces.keys():
        traces |= unpacked(
            client.post("/_explore/traces", json={"link": answer["setup"]["link"], "figures": [name]}).data
        )
    histogram = figures["histogram"]
    bars = [*histogram["bars"], *histogram["arcs"], histogram["victims"]]
    dark = {"template": figures["templates"]["dark"]}
    drawn = [
        *(go.Figure(traces[name], each["layout"] | dark) for name, each in figures["overTime"].items()),
        go.Figure(bars, histogram["layout"] | {"shapes": answer["setup"]["spans"][-1]["landmarks"]}),
    ]
    assert all(len(figure.data) >= 3 for figure in drawn)


def test_frames_hold_the_cohorts_and_their_meals(client):
    tables = run(client, "")["view"]["tables"]
    cohorts = simulate(Scenario()).cohorts
    frame = int(np.flatnonzero(tables["frames"]["time"] == 6)[0])

    def at_frame(name, column):
        return np.split(tables[name][column], np.cumsum(tables["frames"][name]))[frame]

    expected = cohorts[cohorts["time"] == 6]
    assert at_frame("cohorts", "length").tolist() == expected["length_mm"].tolist()
    assert at_frame("bins", "number").sum() == pytest.approx(expected["number"].sum())
    ratios = (
        expected["length_mm"][at_frame("meals", "victim")]
        / expected["length_mm"][at_frame("meals", "cannibal")]
    )
    assert ((ratios > 0.06) & (ratios < 0.45)).all()
    giant = at_frame("meals", "cannibal") == expected["length_mm"].argmax()
    assert at_frame("meals", "ofFood")[giant].sum() == pytest.approx(100, abs=1)


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
@pytest.mark.parametrize("query", ["duration=1", "harvest_rate=10&harvest_min_length=0"])
def test_the_shortest_run_and_an_empty_lake_can_be_drawn(client, model, query):
    answer = run(client, f"preset={model.presets[0].name}&{query}")
    assert len(answer["view"]["tables"]["frames"]["time"]) > 0
    assert answer["summary"]["sentence"]


def test_thinning_keeps_spikes_and_short_lived_lines():
    values = np.zeros(10_000)
    values[[1234, 1235]] = 7, 900
    assert {1234, 1235} <= set(extremes(values, 100))
    assert len(extremes(values, 100)) <= 200


@pytest.mark.parametrize("body", [[], {"scenario": 5}, {"link": "", "chunk": -1}, {"link": "", "chunk": 9}])
def test_a_malformed_request_gets_a_sentence(client, body):
    assert client.post("/_explore/run", json=body).json["error"].endswith(".")


def test_what_is_scheduled_can_be_added_to_and_taken_away():
    lake = Scenario(changes={5: {"voracity": 1, "harvest_rate": 0.1}}, removals=[Removal(at=5, share=0.2)])
    fields = {
        "at": "5",
        "name": "voracity",
        "value": "2",
        "percent": "30 %",
        "min_length": "9",
        "max_length": "",
    }
    assert schedule.with_change(lake, fields).changes == {5: {"voracity": 2, "harvest_rate": 0.1}}
    both = schedule.with_removal(lake, fields)
    assert schedule.without_event(both, 5, "0").removals == (Removal(at=5, share=0.3, min_length=9),)
    assert schedule.without_event(both, 5, "voracity") == both.replace(changes={5: {"harvest_rate": 0.1}})


@pytest.mark.parametrize(
    ("preset", "dots", "line"),
    [("small-cycles", "Hatched", "Harvest from"), ("typical-perch", "Surviving fry", "Anglers keep from")],
)
def test_labels_say_what_a_real_lakes_young_and_harvest_are(preset, dots, line):
    result = simulate(Scenario(preset=preset).replace(harvest_rate=0.002, duration=5))
    assert plot(result, "numbers").data[-1].name == dots
    assert list(landmarks(result.scenario, 0)) == ["Maturation", line]


@pytest.mark.parametrize("minimum", [0, 229])
def test_no_year_class_seems_to_shrink_as_its_last_fish_die(minimum):
    lake = Scenario(preset="typical-perch").replace(harvest_min_length=minimum)
    curves = [trace for trace in plot(simulate(lake), figure="growth").data if trace.name != "Longest"]
    lengths = np.concatenate([trace.y for trace in curves])
    assert np.nanmax(lengths) > 300  # old fish are still drawn
    assert np.nanmin(np.diff(lengths)) > -3


FISHED_PIKE = Scenario(preset="typical-pike", changes={10: {"harvest_rate": 0.01}})


def test_the_line_of_the_longest_fish_reaches_the_length_in_the_sentence():
    result = simulate(FISHED_PIKE)
    (longest,) = (trace for trace in plot(result, "growth").data if trace.name == "Longest")
    drawn = np.nanmax(longest.y[longest.x >= 15])
    assert f" {drawn:.0f} mm (years 15 to 30)" in result.summary.sentence
    assert drawn < result.summary.max_length_mm - 20  # which is of a fraction of a fish


def test_one_cohorts_life_ends_before_its_fish_seem_to_shrink():
    lengths = plot(simulate(FISHED_PIKE), "life").data[0].y
    assert lengths.max() > 700
    assert np.diff(lengths).min() > -3
