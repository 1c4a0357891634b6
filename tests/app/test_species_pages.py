"""What the pages make of a manager's entries for fish other than perch."""

import pytest

from app.pages.lake import fit_form
from app.pages.limits.bench import opening
from app.reports.findings import caveats
from app.reports.key_figures import key_figures
from app.wording import without_flags
from engine import Rule, Scenario, ScenarioError, fit_lake, load_scenario, simulate
from engine.scenarios import comparison_of


@pytest.mark.parametrize(
    ("typed", "unit", "millimetres"),
    [
        ("12", "in", (304.8, 304.8)),
        ("12in", "mm", (304.8, 304.8)),
        ("25 to 30cm", "mm", (250, 300)),
        ("25 to 30CM", "in", (250, 300)),
        ("0", "in", (0, 0)),
    ],
)
def test_the_length_kept_is_read_like_the_forms_other_lengths(typed, unit, millimetres):
    assert fit_form.facts_in({"keep_length": typed}, unit).assumptions["keep_length"] == millimetres


def test_a_page_names_no_flag():
    with pytest.raises(ScenarioError) as refusal:
        fit_lake(lengths_at_age={1: 80, 2: 140, 3: 195}, survival=0.6, as_species="other")
    assert "(--maturity)" in str(refusal.value)
    assert without_flags(str(refusal.value)).endswith(
        "females mature, and the length from which anglers keep it."
    )


def test_a_lake_with_a_rule_in_inches_is_compared_in_inches_and_never_with_its_own_rule():
    today = Rule(name="Today", kind="minimum", lower_mm=381, one_over_mm=508, effort=1)
    lengths = {1: 195, 2: 300, 3: 380, 4: 440, 6: 520}
    lake = fit_lake(
        lengths_at_age=lengths, survival=0.6, month=6, as_species="walleye", rule=today, members=0
    ).scenario
    assert [rule.name for rule in comparison_of(lake).rules] == ["Today", "Minimum 18 in", "Bag of 3"]
    assert opening(lake).comparison.rules[1].name == "Minimum 18 in, one over 20 in"


def test_size_classes_that_nobody_published_are_said_to_be_ours():
    said = {
        name: any("no published size classes" in each for each in caveats(load_scenario(f"typical-{name}")))
        for name in ("zander", "walleye")
    }
    assert said == {"zander": True, "walleye": False}


@pytest.mark.parametrize(("preset", "is_marked"), [("typical-pike", True), ("small-cycles", False)])
def test_a_fitted_lakes_zooplankton_is_not_passed_off_as_a_real_lakes(preset, is_marked):
    scenario = Scenario(preset=preset, duration=4)
    texts = {each.label: each.text for each in key_figures(simulate(scenario).summary, scenario)}
    assert texts["Zooplankton"].endswith("mg/L (not to scale)") == is_marked
