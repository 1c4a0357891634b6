"""The Papers page, the closer look at a run, and what else makes figures easy to read."""

import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx

import perchlab
from app.figures.over_time import TIME_FIGURES
from app.figures.parts import fitted_log_axis
from app.figures.span import Span
from app.pages.closer.page import figure_of
from app.pages.learn.fish_captions import captions
from app.pages.papers.catalogue import FIGURES, MOST_PANELS
from engine import Axis, Scenario, simulate
from engine.analyses.equilibria import crossings, describe_states, simulated_ranges, trace_curve
from engine.runs import workers
from engine.scenarios import to_link
from tests.callbacks import Callback

SLOW = ("2003-1", "2003-2", "2003-3", "2003-4", "2003-5", "2003-6")


def run(preset, **values):
    return simulate(Scenario(preset=preset).replace(**values))


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in FIGURES]
)
def test_every_panel_of_a_figure_begins_to_be_drawn_and_opens_on_its_own_page(dash, name):
    drawings, arrive = FIGURES[name][1].drawings, Callback(*dash, "shown.data", {"shown": {}})
    assert 0 < len(drawings) <= MOST_PANELS
    for place, drawing in enumerate(drawings):
        advance = Callback(*dash, "paper-progress.data", {"paper-figure": name, "paper-timer": 0})
        assert advance(paper_progress={"place": place}) is None
        figure = advance.values[
            json.dumps({"panel": f"paper-{place}", "part": "figure"}, separators=(",", ":"))
        ]
        assert any(trace.x is not None and len(trace.x) for trace in go.Figure(figure).data)
        fragment = "&".join(f"{key}={value}" for key, value in drawing.fragment.items())
        assert (
            arrive(arrival={"page": drawing.page, "link": to_link(drawing.scenario), "fragment": fragment})
            is None
        )
        assert arrive.order("notice") is None


def test_classes_of_length_add_up_to_the_lake_per_litre():
    result = run("stable-cannibals", lake_volume=2e9, duration=100)
    small, large = perchlab.plot(result, "classes", classes=[115], per_litre=True).data[:2]
    first = result.series[0]
    assert (small.y[0], large.y[0]) == approx(
        ((first["newborns"] + first["juveniles"]) / 2e9, first["adults"] / 2e9), 0.01
    )
    *parts, total, _ = perchlab.plot(result, "class_biomass", classes=[70, 115], per_litre=True).data
    assert sum(each.y[0] for each in parts) == approx(total.y[0], 1e-3) == 1000 * first["biomass_kg"] / 2e9


def test_a_cohorts_risks_are_the_models_rates_and_its_masses_keep_within_their_bounds():
    result = run("small-cycles", harvest_rate=0.002, duration=12)
    risks = {trace.name: np.array(trace.y) for trace in perchlab.plot(result, "life", time=0).data}
    assert np.nanmedian(risks["Background"]) == approx(0.01, 0.01)
    assert np.nanmedian(risks["Fishing"]) == approx(0.002, 0.01)
    assert np.nanargmax(risks["Cannibals"]) < 90  # in its first season
    cohort = perchlab.plot(result, "masses", time=0).data[-1]
    assert cohort.y[0] / cohort.x[0] == approx(0.74, 1e-3)
    assert 0.74 < max(cohort.y / cohort.x) < 1.37


def test_only_the_newborns_of_small_cycles_are_eaten_and_only_older_fish_eat_them():
    risk, intake = perchlab.plot(run("small-cycles", duration=12), "cohorts").data
    is_newborn = np.array(risk.x) < 20
    assert len(set(risk.y)) == is_newborn.sum() == 10
    assert ((np.array(risk.marker.color) > 1e-3) == is_newborn).all()
    assert not np.array(intake.marker.color)[is_newborn].any()


def test_a_chosen_cannibal_eats_within_its_own_window_and_runs_keep_to_stable_equilibria():
    lake, axis = Scenario(preset="two-states-stunted"), Axis("voracity", 0.52, 0.54)
    curve = trace_curve(lake, axis)
    large = describe_states(lake, "voracity", crossings(lake, axis, curve, 0.53, workers.threads()), 100)[
        -1
    ].profiles
    assert large["length_mm"][large["chosen_victims"] > 0].max() == approx(0.5 * 100, abs=2)
    assert large["length_mm"][large["victims"] > 0].max() == approx(0.5 * 231, abs=2)
    stunted = [
        each for each in simulated_ranges(lake, curve, workers.threads()) if max(each["max_length_mm"]) < 160
    ]
    assert stunted
    assert all(each["max_length_mm"] == approx([158, 158], abs=1) for each in stunted)


def test_cohorts_of_less_than_one_fish_are_drawn_apart():
    figure = perchlab.plot(run("stable-cannibals", harvest_rate=0.1, start="stocked"), "growth")
    *whole, faint = (trace for trace in figure.data if trace.mode == "lines")
    assert faint.name == "Under 1 fish"
    assert max(np.nanmax(np.append(each.y, 0)) for each in whole) < 260 < 300 < np.nanmax(faint.y)


@pytest.mark.parametrize("name", TIME_FIGURES)
def test_a_long_run_is_drawn_as_means_and_ranges(name):
    result = run("dwarfs-and-giants", duration=2000)
    traces = TIME_FIGURES[name].traces(Span(result.scenario, result.record, can_zoom=True))
    assert max(len(trace["x"]) for trace in traces) <= 100
    assert name != "growth" or np.nanmax(traces[1]["y"]) == approx(288, abs=1)


@pytest.mark.parametrize("ends", [(1e-7, 1e-4), (2e-7, 2e-6), (1e-4, 1e9), (3, 800), (1e-13, 0.1)])
def test_a_log_axis_has_a_few_plain_ticks(ends):
    ticks = fitted_log_axis("", ends)
    shown = [
        text
        for value, text in zip(ticks["tickvals"], ticks["ticktext"], strict=True)
        if ends[0] <= value <= ends[1]
    ]
    assert 3 <= len(shown) <= 9
    assert all(re.fullmatch(r"[\d.]+(e-\d+|[KMBT])?", text) for text in shown)


@pytest.mark.parametrize(
    ("values", "name", "words"),
    [
        ({}, "window", "overlooks them from 109 mm"),
        ({"window_min": 0}, "window", "at every greater length"),
        ({"voracity": 0}, "attack", "It hunts no fish"),
        ({"voracity": 0}, "window", "Nobody is eaten"),
        ({"cannibal_exponent": 0}, "attack", "Hunting fish is the same at every length"),
        ({"best_forager_mass": 1000}, "attack", "zooplankton is easiest for the longest fish"),
        ({}, "least-food", "The smallest fish need the least"),
        ({"maintenance_exponent": 0.4}, "least-food", "Fish of about"),
    ],
)
def test_the_captions_of_one_fish_follow_its_curves(values, name, words):
    assert words in captions(Scenario().replace(**values))[name]


def test_a_closer_look_at_a_year_with_no_cohort_draws_no_other():
    result = simulate(Scenario(preset="single-cohort-cycles"))
    born = int(result.cohorts["born"][-1])
    assert figure_of("life", result, {"born": born})["data"][0]["x"][0] == pytest.approx(born)
    assert f"The nearest is from year {born}" in str(figure_of("life", result, {"born": born - 1})["layout"])


def points_of(name, values):
    """Run some points of a figure's sweep, and return their summaries."""
    (drawing,) = FIGURES[name][1].drawings
    lake = drawing.scenario.replace(duration=drawing.settings["duration"])
    return [each.summary for each in perchlab.sweep(lake, Axis(drawing.settings["vary"], values=values))]


def test_the_captions_that_place_a_change_agree_with_their_figures():
    assert "cycles from 14.5 to 15.8 mm" in FIGURES["2010-3b"][1].differs
    found = points_of("2010-3b", [14.4, 14.7, 15.6, 15.9])
    assert [each.dynamics == "steady" for each in found] == [True, False, False, True]
    assert re.search(r"persist from 0.0535.*empty.*at 0.056", FIGURES["2007-2"][1].differs)
    assert [each.regime for each in points_of("2007-2", [0.055, 0.05625])] == ["changing", "empty"]
    assert "another cycle, whose longest fish reach about 205 mm" in FIGURES["2003-6"][1].differs
    lake = Scenario(preset="hansel-and-gretel", start="stocked", duration=8000)
    late = simulate(lake.replace(window_min=0.03, voracity=1)).summary
    assert (late.dynamics, late.max_length_mm) == ("cycle", pytest.approx(205, abs=2))
