"""Your lake keeps the user's work: the form of a saved lake, the names of its files, and typed lengths."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from app.pages.lake import fit_form, preview, reading
from app.pages.lake.recall import changed_rule, settings_of
from app.reports.survey import findings
from app.typed import parse_lengths_at_age
from engine import ScenarioError, load_scenario, read_survey, survey_statistics
from engine.analyses.fitting import Facts, central_fit, evidence_of
from engine.scenarios import to_link
from tests.callbacks import Callback
from tests.known_lakes import as_csv
from tests.surveys.test_kinds import lines
from tests.surveys.test_traits import AGES, LENGTHS

FIXTURES = Path(__file__).parents[1] / "fixtures"
TYPED = {
    "start": "typed",
    "lengths": "1:7.5, 2:11.4, 3:14.6, 4:17, 5:18.5",
    "unit": "in",
    "survival": "57.5",
    "name": "Long: Lake",
    "area": "850",
    "area_unit": "acres",
    "as_species": "walleye",
    "month": "6",
    "rule": "protected-slot",
    "lower_mm": "17 in",
    "upper_mm": "22 in",
    "bag_limit": "5",
    "exploitation": "12.5",
    "biomass": "15.5 kg/ha",
    "maturity": "16.0 in",
    "feedback": "strong",
    "compensation": "2 to 5",
    "season_length": "120",
    "keep_length": "300 mm",
}


def test_a_saved_lakes_form_is_the_one_that_it_was_fitted_with():
    fields = fit_form.given(fit_form.USUAL | TYPED)
    fit = central_fit(fit_form.evidence_in(fields, None), fit_form.facts_in(fields, "in"))
    assert settings_of(load_scenario("?" + to_link(fit.scenario))) == TYPED


@pytest.mark.parametrize(
    ("name", "lake", "area"), [("format-2", "Långsjön", 40), ("format-3", "Long Lake", 40)]
)
def test_the_form_of_a_lake_from_an_earlier_version_is_filled_in_too(name, lake, area):
    scenario = load_scenario(FIXTURES / f"{name}.toml")
    facts = fit_form.facts_in(fit_form.given(fit_form.USUAL | settings_of(scenario)), scenario.fit.unit)
    assert (facts.name, facts.area_ha, facts.rule.bag_limit or 0) == (
        lake,
        approx(area),
        scenario.fit.bag_limit,
    )


def test_todays_rule_from_size_limits_reaches_the_form():
    scenario = load_scenario(FIXTURES / "format-3.toml")
    today = replace(scenario.comparison.rules[0], bag_limit=15)
    assert changed_rule(scenario) == {}
    assert (
        changed_rule(scenario.replace(comparison=replace(scenario.comparison, rules=[today])))["bag_limit"]
        == "15"
    )


def test_a_lake_is_saved_under_its_own_name(client):
    link = to_link(load_scenario(FIXTURES / "format-2.toml"))
    disposition = client.get(f"/_explore/scenario.toml?{link}").headers["Content-Disposition"]
    assert disposition == "attachment; filename=\"langsjon.toml\"; filename*=UTF-8''l%C3%A5ngsj%C3%B6n.toml"


@pytest.mark.parametrize("text", ["8.5 cm, 13.8 cm, 18 cm", "1: 85 mm; 2: 13.8cm; 3: 180", "85 138 180,"])
def test_typed_lengths_may_each_have_a_unit(text):
    evidence = evidence_of(None, lengths_at_age=parse_lengths_at_age(text), survival=0.5)
    assert list(evidence.lengths_mm) == approx([85, 138, 180])


@pytest.mark.parametrize("text", ["8,5; 13,8; 18", "8,5 cm, 13,8 cm, 18 cm", "8,5 13,8 18,0"])
def test_typed_lengths_with_decimal_commas_are_not_taken_for_twice_as_many(text):
    with pytest.raises(ScenarioError, match="point for decimals"):
        parse_lengths_at_age(text)


def test_survival_is_one_number_in_the_survey_and_in_the_fit(tmp_path):
    few = slice(60)  # so that the two ways to give it differ
    (tmp_path / "nets.csv").write_text(lines("length_mm,age", LENGTHS[few], AGES[few]))
    statistics = survey_statistics(read_survey(tmp_path / "nets.csv"))
    percent = f"{statistics.total_mortality.survival:.0%}"
    assert f"{percent} (" in findings(statistics)["total_mortality"]
    assert f"Survival of {percent} a year" in " ".join(
        central_fit(evidence_of(statistics), Facts()).sources["data"]
    )


@pytest.mark.parametrize(
    ("change", "choices"),
    [
        ({"had": "age", "value": "unused"}, {"column-age": "=(none)"}),
        ({"had": "age", "value": "weight"}, {"column-age": "auto", "column-weight": "=X"}),
        ({"had": "count", "value": "unused", "counts": "F+M"}, {"column-count": "=F+M"}),
    ],
)
def test_a_role_chosen_above_a_column_frees_the_one_that_it_had(change, choices):
    assert preview.choices_after(change | {"heading": "X"}) == choices


def test_a_survey_with_no_ages_is_pointed_to_the_menu_that_allows_for_it(client, dash):
    def post(body):
        data = f"{json.dumps(body)}\n{as_csv(LENGTHS)}"
        return client.post("/_dash-update-component", data=data, content_type="application/octet-stream").json

    values = {f"fit-{name}": each for name, each in fit_form.USUAL.items()}
    values |= {f"survey-{name}": each for name, each in reading.USUAL.items()}
    begin = Callback(dash[0], post, "fit-job.data", values | {"upload": {"name": "nets.csv", "size": 1}})
    begin(fit_start_button=1, lake="")
    assert f"set Start from to “{fit_form.STARTS['lengths']}”" in begin.values["fit-job"]["problem"]
