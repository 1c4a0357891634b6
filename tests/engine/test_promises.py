"""Saved work keeps opening, and programs keep working. The fixtures are of released formats: never edit them."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest

import perchlab
from docs import generate
from engine import Comparison, Removal, Rule, Scenario, load_scenario
from engine.core.model import State
from engine.scenarios import from_toml, to_link, to_toml
from engine.scenarios.document import to_document

FIXTURES = Path(__file__).parents[1] / "fixtures"
PRESETS = {
    name: each
    for path in sorted(FIXTURES.glob("format-*-presets.json"))
    for name, each in json.loads(path.read_text()).items()
}


@pytest.mark.parametrize(
    "source",
    [FIXTURES / "format-1.toml", "?" + (FIXTURES / "format-1.link").read_text().strip()],
    ids=["file", "link"],
)
def test_format_1_opens_whole(source):
    rules = [
        Rule(name="Today", yearly_share=0.4),
        Rule(name="Slot: å", kind="protected-slot", lower_mm=150, upper_mm=250, daily_rate=0.01),
    ]
    assert load_scenario(source) == Scenario(
        preset="stable-cannibals",
        parameters={"voracity": 0.45, "harvest_max_length": 160},
        duration=1234,
        seed=7,
        changes={200: {"harvest_rate": 0.04}},
        removals=[Removal(at=50, share=0.5, min_length=70)],
        start=State(2**-9, np.array([[300, 2**-16, 150], [20, 2**-8, 9.5]])),
        comparison=Comparison(rules=rules, area_ha=55, unit="in"),
    )


def test_format_2_opens_whole():
    lake = load_scenario(FIXTURES / "format-2.toml")
    assert lake == load_scenario("?" + (FIXTURES / "format-2.link").read_text().strip())
    assert (lake.fit.name, lake.fit.area_ha, lake.fit.member_count) == ("Långsjön", 40, 2)
    assert (lake.parameters["year_class_noise"], lake.parameters["growth_groups"]) == (0.5, 7)
    bag = Rule(name="Bag: 5", kind="minimum", lower_mm=228.6, exploitation=0.3, bag_limit=5)
    assert lake.comparison == Comparison(
        rules=[Rule(name="Today", effort=1), bag], catch_per_trip=8, unit="in"
    )


def test_format_3_opens_whole():
    lake = load_scenario(FIXTURES / "format-3.toml")
    assert lake == load_scenario("?" + (FIXTURES / "format-3.link").read_text().strip())
    fit = lake.fit
    assert (fit.as_species, fit.is_species_assumed, fit.one_over_mm, fit.member_count) == (
        "walleye",
        False,
        508,
        2,
    )
    assert (lake.parameters["keep_length"], lake.parameters["smallest_cohort"] < 1) == (300, True)
    today = Rule(name="Today", effort=1, bag_limit=5, one_over_mm=508)
    slot = Rule(
        name="Slot: name=å", kind="protected-slot", lower_mm=450, upper_mm=600, effort=1, one_over_mm=600
    )
    assert lake.comparison.rules == (today, slot)
    assert (lake.comparison.gear_length, lake.comparison.quality_mm, lake.comparison.trophy_mm) == (
        100,
        381,
        762,
    )


def test_format_4_opens_whole():
    lake = load_scenario(FIXTURES / "format-4.toml")
    assert lake == load_scenario("?" + (FIXTURES / "format-4.link").read_text().strip())
    netting = Rule(name="Nets", effort=1, netting_share=0.5, netting_under_mm=150, netting_years=3)
    comparison = lake.comparison
    assert comparison.rules[1] == netting
    assert (comparison.big_fish_mm, comparison.lose_at_most, comparison.lose_of) == (250, 15, "kept")
    assert any("month was not given" in each for each in lake.fit.warnings)
    assert len(lake.fit.draws["catch_per_trip"]) == 2


@pytest.mark.parametrize("version", ["format = 1", "format = 2", ""])
def test_settings_that_an_older_file_or_link_left_out_are_still_the_defaults_in_a_real_lake(version):
    text = f'{version}\npreset = "typical-perch"\n[comparison]\nrules = [{{ name = "A", effort = 1 }}]'
    link = f"?{version.replace('format = ', 'v=')}&preset=typical-perch&rule2=none::::::1::A"
    for lake in (from_toml(text.encode()), load_scenario(link)):
        assert (lake.comparison.gear_length, lake.comparison.gear_spread, lake.comparison.area_ha) == (
            100,
            15,
            20,
        )
        assert load_scenario("?" + to_link(lake)) == from_toml(to_toml(lake).encode()) == lake


def test_a_lake_of_format_2_is_saved_as_it_was_and_its_assumed_species_is_known_as_such():
    lake, saved = (
        load_scenario(FIXTURES / "format-2.toml"),
        tomllib.loads((FIXTURES / "format-2.toml").read_text("utf-8")),
    )
    assert tomllib.loads(to_toml(lake)) == saved
    assert "The species is yellow perch" in saved["fit"]["sources"]["assumed"]
    assert lake.fit.species_in_words == "yellow perch (assumed)"


@pytest.mark.parametrize(("name", "released"), PRESETS.items(), ids=PRESETS)
def test_a_preset_keeps_the_values_that_links_leave_out(name, released):
    now = to_document(Scenario(preset=name))
    assert released["parameters"].items() <= now["parameters"].items()
    assert (now["duration"], now["changes"]) == (released["duration"], released["changes"])


def test_the_docs_list_the_public_names_and_the_present_parameters():
    reference = (generate.DOCS / "reference.md").read_text("utf-8")
    assert [name for name in perchlab.__all__ if f"`{name}" not in reference] == []
    assert (generate.DOCS / "parameters.md").read_text("utf-8") == generate.parameters_page()
