"""Scenarios, links and files: what goes in comes out, and what cannot is refused in one sentence."""

import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Removal, Scenario, ScenarioError, load_scenario, simulate
from engine.models.registry import MODELS, PRESETS
from engine.scenarios.link import from_link, to_link
from engine.scenarios.scenario_file import from_toml, to_toml
from engine.scenarios.start_state import to_single_precision

RICH = Scenario(
    preset="small-cycles",
    parameters={"voracity": 0.1 + 0.2, "harvest_max_length": 150, "lake_volume": 1e15},
    duration=123,
    changes={20: {"harvest_rate": 0.04, "harvest_max_length": None}, 5: {"voracity": 1e-7}},
    removals=[Removal(at=9, share=0.5, min_length=70, max_length=115), Removal(at=3, share=1 / 3)],
    start=Scenario(preset="small-cycles").start_state(),
    seed=7,
)


def refusal(read, *arguments, **fields):
    with pytest.raises(ScenarioError) as caught:
        read(*arguments, **fields)
    sentence = str(caught.value)
    assert sentence.endswith((".", "?"))
    assert "\n" not in sentence
    assert len(sentence) < 600
    return sentence


@pytest.mark.parametrize(
    "scenario", [RICH, Scenario(start="stocked"), *(Scenario(preset=name) for name in PRESETS)]
)
def test_links_and_files_hold_a_scenario_exactly(scenario):
    assert from_link(to_link(scenario)) == scenario
    assert from_toml(to_toml(scenario).encode()) == scenario


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
@pytest.mark.parametrize("harvest", [0, 10], ids=["living", "empty"])
def test_the_end_of_a_run_fits_in_a_link_and_a_file(model, harvest):
    first = Scenario(preset=model.presets[0].name).replace(harvest_rate=harvest, harvest_min_length=0)
    onward = first.onward(to_single_precision(simulate(first).end_state))
    assert from_link(to_link(onward)) == from_toml(to_toml(onward).encode()) == onward
    assert len(to_link(onward)) < 5000


def test_a_scenario_loads_by_preset_path_or_address(tmp_path):
    path = tmp_path / "my lake.toml"
    path.write_text(to_toml(RICH))
    assert load_scenario(path) == load_scenario(str(path)) == RICH
    assert load_scenario(f"http://127.0.0.1:8050/?{to_link(RICH)}&utm_source=mail#top") == RICH
    assert load_scenario("small-cycles").parameters["voracity"] == 25


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        ("\ufeff", "utf-8"),
        ("\ufeff", "utf-16-le"),
        ("\ufeff", "utf-16-be"),
        ("", "utf-16-le"),
        ("", "cp1252"),
    ],
)
def test_a_file_from_notepad_opens(mark, encoding, newline):
    text = mark + "# Abborre från sjön\n" + to_toml(RICH)
    assert from_toml(text.replace("\n", newline).encode(encoding)) == RICH


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"parameters": {"window_min": 0.3}}, "window is out of order"),
        ({"parameters": {"window_max": 0.2}}, "window is out of order"),
        ({"parameters": {"harvest_max_length": 50}}, "harvest range is out of order"),
        ({"parameters": {"voracity": math.nan}}, "not NaN"),
        ({"parameters": {"voracity": "nan"}}, "must be a number"),
        ({"parameters": {"voracity": math.inf}}, "between 0 and 100,000"),
        ({"parameters": {"voracity": 10**400}}, "between 0 and 100,000"),
        ({"parameters": {"voracity": -1}}, "between 0 and"),
        ({"parameters": {"voracity": True}}, "must be a number"),
        ({"parameters": {"voracity": None}}, "must be a number"),
        ({"parameters": {"voracity": "1,5"}}, "point for decimals"),
        ({"parameters": {"voracty": 1}}, "did you mean 'voracity'"),
        ({"parameters": {"hatching_length": 40, "maturation_mass": 0.01}}, "hatch as adults"),
        ({"preset": "dwarves-and-giants"}, "did you mean 'dwarfs-and-giants'"),
        ({"duration": 10_001}, "between 1 and 10,000 years"),
        ({"duration": 2.5}, "whole number"),
        ({"start": "stoked"}, "did you mean 'stocked'"),
        ({"changes": {5: {"window_min": 0.4}}}, "From year 5, the cannibal window"),
        ({"changes": {-1: {"voracity": 1}}}, "year of a change"),
        ({"changes": {5: {"lake_volume": 1e6}}}, "cannot change during a run"),
        ({"changes": {year: {"voracity": 1} for year in range(101)}}, "100 times at most"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_cause(fields, words):
    assert words in refusal(Scenario, **fields)


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("v=6&novelty=1", "newer perchlab"),
        ("v=one", "format version"),
        ("v=1&voracity=", "cut short"),
        ("v=1&vora", "cut short"),
        ("v=1&voracity=1&voracity=2", "twice"),
        ("v=1&durration=5", "did you mean 'duration'"),
        ("v=1&change=20:harvest_rate", "looks like 20:harvest_rate:0.04"),
        ("v=1&remove=20:0.5", "looks like 20:0.5:100:none"),
        ("v=1&remove=20:50:0:none", "share removed must be between 0 and 1"),
        ("v=1&remove=20:0.5:100:50", "out of order"),
        pytest.param(to_link(RICH)[:-43], "cut short", id="start cut short"),
        pytest.param(
            to_link(RICH).replace("small-cycles", "age-structured").split("&")[1]
            + "&"
            + to_link(RICH).split("&")[-1],
            "damaged",
            id="another model's start",
        ),
        ("http://[broken/?v=1", "not a web address"),
        pytest.param("v=1&" + "x" * 100_000, "longer than the limit", id="too long"),
    ],
)
def test_a_broken_link_is_refused_with_its_cause(link, words):
    assert words in refusal(from_link, link)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"preset = small-cycles", "line 1"),
        (b"\x89PNG\r\n\x1a\n", "not a TOML scenario"),
        (b"format = 99", "newer perchlab"),
        (b"voracity = 5", "under [parameters]"),
        (b"parameters = 5", "names with values"),
        (b"[parameters]\nvoracity = nan", "not NaN"),
        (b"[[removals]]\nat = 5\nshar = 1", "did you mean 'share'"),
        (b'model = "continuous"\npreset = "small-cycles"', "belongs to the pulsed model"),
        (b"[start]\nage = [1]", "lists of equal length"),
        (
            b'model = "continuous"\n[start]\nresource_g_per_l = 0\nage = [1]\ndensity_per_l = [-1]\nlength_mm = [9]',
            "density_per_l at the start",
        ),
        (b"[[changes]]\nvoracity = 5", "time in 'at'"),
        pytest.param(b"a = " + b"[" * 5000, "nest too deeply", id="deep"),
        pytest.param(b"#" * 1_000_001, "limit of 1 MB", id="large"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(content, words):
    assert words in refusal(from_toml, content)


def test_what_is_not_a_file_is_refused(tmp_path):
    assert "no file called" in refusal(load_scenario, "missing.toml")
    assert "directory" in refusal(load_scenario, tmp_path)


@given(st.data())
def test_a_damaged_link_or_file_is_read_or_refused_and_never_crashes(data):
    for text, read in [(to_link(RICH), from_link), (to_toml(RICH), lambda text: from_toml(text.encode()))]:
        at = data.draw(st.integers(0, len(text)))
        damaged = text[:at] + data.draw(st.text(max_size=3)) + text[at + data.draw(st.integers(0, 9)) :]
        with suppress(ScenarioError):
            scenario = read(damaged)
            assert from_link(to_link(scenario)) == scenario
