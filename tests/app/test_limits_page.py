"""Size limits as its script sees it: edits, first estimates, steps and files."""

import html
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from app.figures.answer import dots_figure, lengths_figure
from app.figures.overlay import growth_figure
from app.pages.limits import editing
from app.pages.limits.bench import Bench, opening
from app.pages.limits.sliders import sliders
from app.reports.answer import headline, note, rule_rows
from app.reports.rule_names import change_in_words, has_derived_name, label_of
from engine import Rule, Scenario, ScenarioError, compare_rules, fit_lake, load_scenario, survey_statistics
from engine.analyses.limits import Ensemble, Progress, full_answer
from engine.scenarios import from_link, to_link, with_rules_of
from tests.known_lakes import surveyed

PERCH = Scenario(preset="typical-perch")
BRIEF = [("replicates", "6"), ("years", "12")]
METRIC = r"\d ?(?:mm|cm|kg|ha)\b|hectare|/ha\b|per (?:cm|ha)\b|, (?:cm|mm)\b"


def after(bench, *edits):
    for field, value in edits:
        bench = editing.edited(bench, field, value)
        bench = Bench.of(from_link(to_link(bench.scenario)), bench.settings())  # as the address carries it
    return bench


def names(bench):
    return [rule.name for rule in bench.comparison.rules]


def post(client, route, bench, **more):
    question = {"link": to_link(bench.scenario), "settings": bench.settings()} | more
    return client.post(f"/_limits/{route}", json=question).json


def words_in(part):
    if isinstance(part, dict):
        return words_in(part["props"].get("children") or [] if "props" in part else list(part.values()))
    return " ".join(map(words_in, part)) if isinstance(part, list) else part if isinstance(part, str) else ""


def finished(client, bench):
    answer = {"progress": {}}
    while answer.get("progress") is not None:
        answer = post(client, "answer", bench, progress=answer["progress"])
        if "opens" in answer:
            bench, answer = (
                Bench.of(from_link(answer["opens"]["link"]), answer["opens"]["settings"]),
                {"progress": {}},
            )
    return bench, answer


def test_a_slider_makes_one_new_rule_until_that_is_kept():
    bench = after(opening(PERCH), ("length", [22]), ("length", [23]), ("bag", [5]))
    assert names(bench) == ["Today", "Minimum 20 cm", "Bag of 10", "Minimum 23 cm, bag of 5"]
    bench = after(bench, ("keep", ""), ("kind", "protected-slot"), ("slot", [24, 28]), ("bag", [26]))
    assert (names(bench)[3:], bench.tried) == (["Minimum 23 cm, bag of 5", "Release 24 to 28 cm"], 4)
    with pytest.raises(ScenarioError, match="Remove one"):
        after(bench, ("keep", ""), ("bag", [5]))
    with pytest.raises(ScenarioError, match="Remove one"):
        after(bench, ("try", "1"), ("find", ""))
    bench = after(bench, ("remove", "1"))
    assert (names(bench)[1], bench.rule.name) == ("Bag of 10", "Release 24 to 28 cm")


def test_a_slider_that_reaches_a_kept_rule_or_todays_makes_no_twin():
    bench = after(opening(PERCH), ("length", [22]), ("length", [20]))
    assert (len(names(bench)), bench.tried) == (3, 1)
    assert after(bench, ("kind", "none")).tried == 0


def test_settings_that_were_made_for_other_rules_let_none_of_a_files_be_replaced():
    scratch = after(opening(PERCH), ("length", [22]), ("find", ""))
    theirs = load_scenario(
        "?preset=typical-perch&limits.lose_at_most=20&rule2=none::::::1::Today"
        + "".join(f"&rule2=none::::::1:{bag}:Club+{bag}" for bag in (3, 4, 5))
    )
    opened = Bench.of(theirs, scratch.settings())
    assert not opened.follows_search
    assert names(after(opened, ("bag", [9]))) == ["Today", "Club 3", "Club 4", "Club 5", "Bag of 9"]


@pytest.mark.parametrize(
    "name", ["At the very least double effort", "Bag of 10, as the club asked…", "Minimum length"]
)
def test_a_name_that_only_begins_like_a_derived_one_is_the_users(name):
    assert not has_derived_name(Rule(name=name, effort=1))


def test_a_spell_of_netting_does_not_hide_what_a_limit_beside_it_costs(client):
    answer = finished(client, after(opening(PERCH), *BRIEF, ("length", [30]), ("netting", [10])))[1]
    assert "That is the long run, after the netting has ended" in answer["parts"]["limits-note"]
    assert re.fullmatch(
        r"A minimum of 30 cm, with small fish netted .* for [78]\d% less yield\.",
        answer["parts"]["limits-headline"],
    )


def test_every_slider_stands_where_it_was_moved_to():
    start = after(opening(PERCH, "in"), ("netting", [30]))
    for name, place in {
        "length": 9.5,
        "one_over": 12,
        "bag": 0,
        "netting": 45,
        "netting_under": 4,
        "netting_years": 11,
    }.items():
        assert sliders(after(start, (name, [place])))[name].value == place
    assert (
        after(start, ("netting_years", [11]), ("netting_under", [4])).rule.name
        == "Minimum 8 in, netting 30% under 4 in"
    )
    assert after(start, ("netting", [0])).rule.name == "Minimum 8 in"


def test_the_end_of_a_slot_that_is_not_moved_is_not_rounded():
    bench = Bench.of(
        load_scenario(
            "?preset=typical-perch&rule2=none::::::1::Today&rule2=protected-slot:228.6:279.4::::1::Ours"
        ),
        {},
    )
    rule = after(bench, ("slot", [23, 30])).rule
    assert (rule.lower_mm, rule.upper_mm) == (228.6, 300)


def test_a_name_that_perchlab_gave_says_all_that_the_rule_is_and_a_users_own_stays():
    rules = (
        "rule2=none::::::1:25:Today&rule2=protected-slot:203.2:279.4::::1:25:Minimum+8+in"
        "&rule2=minimum:228.6:::::4:25:Minimum+9+in&rule2=minimum:254:::::1::Minimum+for+the+club"
    )
    bench = Bench.of(load_scenario(f"?preset=typical-perch&limits.unit=in&{rules}"), {})
    assert names(bench)[1:] == [
        "Release 8 to 11 in, bag of 25",
        "Minimum 9 in, bag of 25, at 4 times today's effort",
        "Minimum for the club",
    ]
    assert label_of(bench.comparison.rules[3], bench.comparison) == "Minimum 10 in"
    assert names(after(bench, ("today_pressure", "4")))[2] == "Minimum 9 in, bag of 25"
    assert names(after(bench, ("unit", "cm")))[1] == "Release 20.32 to 27.94 cm, bag of 25"


def test_a_name_too_long_to_hold_still_follows_its_rule():
    edits = [
        ("kind", "protected-slot"),
        ("one_over", [30]),
        ("bag", [10]),
        ("netting", [50]),
        ("keep", ""),
        ("netting", [60]),
    ]
    bench = after(opening(PERCH), *edits, ("unit", "mm"))
    assert [name[:21] for name in names(bench)[3:]] == ["Release 200 to 250 mm"] * 2


def test_rules_go_to_another_lake_only_if_they_can_mean_the_same_there():
    bench = after(opening(PERCH, "in"), ("length", [10]), ("years", "30"))
    assert names(after(bench, ("preset", "fast-perch"))) == names(bench)
    pike = after(bench, ("preset", "typical-pike")).comparison
    assert (pike.rules[1].lower_mm > 500, pike.unit, pike.years) == (True, "in", 30)


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("big", "2o", "'2o'"),
        ("loss", "120", "between 0 and 100"),
        ("today_bag", "2.5", "whole number"),
        ("today_per", "x", "no way to give fishing"),
        ("slot", [1, 2], "not on the page"),
        ("length", ["a"], "'a'"),
        ("dot", "[", "must be a table"),
        ("try", "9", "between 0 and 2"),
        ("nothing", "", "no field called"),
    ],
)
def test_a_bad_edit_is_refused_with_its_cause(client, field, value, words):
    assert words in post(client, "edit", opening(PERCH), field=field, value=value)["error"]


def test_a_dragged_rule_is_a_first_estimate_near_the_final_answer_or_else_called_rough(client):
    bench = after(
        opening(PERCH), ("replicates", "12"), ("years", "30"), ("kind", "maximum"), ("length", [35])
    )
    mild, strict = (post(client, "try", bench, field="length", value=[place])["parts"] for place in (30, 18))
    assert [each["limits-note"] for each in (mild, strict)] == [
        "This is a first estimate.",
        "This is a rough first estimate.",
    ]
    assert mild["limits-length-words"] == "30 cm"
    scenario = after(bench, ("length", [30])).scenario
    final = headline(full_answer(scenario, Ensemble(scenario, None), 3))
    first, last = (np.array(re.findall(r"(\d+)%", each), float) for each in (mild["limits-headline"], final))
    assert first == pytest.approx(last, abs=5)
    assert len(first) == 2


def test_in_inches_nothing_on_the_page_or_in_its_files_is_metric_and_the_first_screen_has_no_jargon(client):
    bench, answer = finished(client, after(opening(PERCH.replace(hatching_length=6), "in"), *BRIEF))
    netted = finished(client, after(bench, ("netting", [40])))
    shown = [answer, netted[1], post(client, "sidebar", bench)]
    first_screen = " ".join(words_in(each["parts"]) + words_in(each.get("figures", [])) for each in shown)
    assert "It is the best rule found" in first_screen
    assert "lb/acre in the first spring" in first_screen
    assert not re.search(r"(?i)replicate|member|beats", first_screen)
    report = post(client, "file", netted[0], name="report")
    page = html.unescape(re.sub(r"(?s)<(script|style).*?</\1>|<.*?>", " ", report["content"]))
    assert re.findall(METRIC, first_screen + page) == []
    assert report["name"] == "typical-perch-report.html"


def test_a_click_on_a_dot_tries_its_rule(client):
    bench, answer = finished(client, after(opening(PERCH), *BRIEF))
    dots = answer["figures"]["right-figure"]["data"][0]
    clicked = after(bench, ("dot", dots["customdata"][3]))
    assert (clicked.rule, clicked.follows_search) == (Rule(**json.loads(dots["customdata"][3])), False)
    assert after(clicked, ("find", "")).follows_search


def test_an_impossible_goal_is_the_headline(client):
    _, answer = finished(client, after(opening(PERCH), *BRIEF, ("big", "90")))
    assert answer["parts"]["limits-headline"].startswith("Hardly any fish here reaches 90 cm")


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ((18, -20), "gives 18% more big fish, for 20% less yield."),
        ((18, 5), "gives 18% more big fish and 5% more yield."),
        ((-8, 5), "gives 5% more yield, for 8% fewer big fish."),
        ((-8, -5), "gives 8% fewer big fish and 5% less yield."),
        ((0.2, -5), "gives about as many big fish, for 5% less yield."),
        ((None, -5), "gives 7 big fish per ha, for 5% less yield."),
    ],
)
def test_the_headline_says_what_the_table_does(changes, sentence, brief_answer):
    long_run = brief_answer.effect.long_run
    pairs = zip(("big_fish_per_ha", "yield_kg_per_ha"), changes, strict=True)
    effect = replace(
        brief_answer.effect,
        long_run=long_run | {name: replace(long_run[name], percent=each, typical=7) for name, each in pairs},
    )
    answer = replace(brief_answer, effects=[brief_answer.effects[0], effect, *brief_answer.effects[2:]])
    assert headline(answer) == f"A minimum of 20 cm {sentence}"
    assert rule_rows(answer)[0].changes[1].text == f"{changes[1]:+}%".replace("-", "−")


@pytest.mark.parametrize("place", [0, 1])
def test_the_big_fish_in_the_figure_add_up_to_the_tables(brief_answer, place):
    bars = lengths_figure(replace(brief_answer, tried=place))["data"][1]
    drawn = sum(fish for length, fish in zip(bars["x"], bars["y"], strict=True) if length > 25)
    assert drawn == pytest.approx(brief_answer.effects[place].long_run["big_fish_per_ha"].typical, rel=0.02)


def test_the_headline_says_when_todays_kind_of_limit_is_given_up():
    bench = after(opening(PERCH), ("today_kind", "minimum"), ("kind", "maximum"))
    assert change_in_words(bench.rule, bench.comparison).endswith("cm in place of the minimum")


@pytest.mark.parametrize(("worst", "is_said"), [(-25, False), (-50, True)])
def test_a_best_rule_that_may_well_miss_its_goal_says_so(brief_answer, worst, is_said):
    effect = brief_answer.effect
    harvest = replace(effect.long_run["yield_kg_per_ha"], percent_low=worst)
    effect = replace(effect, long_run=effect.long_run | {"yield_kg_per_ha": harvest})
    answer = replace(
        brief_answer, effects=[brief_answer.effects[0], effect], search=Progress([], effect.rule, "Best.")
    )
    assert (f"as much as {-worst}%" in note(answer)) == is_said


@pytest.fixture(scope="module")
def brief_answer():
    scenario = after(opening(PERCH), *BRIEF).scenario
    return full_answer(scenario, Ensemble(scenario, None), 1)


def test_rules_and_the_goal_outlast_a_visit_to_the_fit_and_a_new_fit_of_the_same_lake():
    def fitted(name, **more):
        return PERCH.replace(fit=replace(PERCH.real_lake, name=name, **more))

    edited = after(
        opening(fitted("Long")), ("length", [24]), ("loss", "15"), ("release_mortality", "20")
    ).scenario
    assert with_rules_of(edited, fitted("Long")) == edited
    again = with_rules_of(edited, fitted("Long", bag_limit=25)).comparison
    assert (again.rules[0].bag_limit, again.rules[1:]) == (25, edited.comparison.rules[1:])
    assert (again.lose_at_most, again.big_fish_mm, again.release_mortality) == (15, 250, 0.2)
    assert with_rules_of(edited, fitted("Round")).comparison is None


def test_the_models_growth_is_drawn_at_the_surveys_time_of_year():
    survey = surveyed(PERCH, 500, 0)
    fit = fit_lake(survey, month=10, members=0)
    assessment = compare_rules(after(opening(fit.scenario), *BRIEF).scenario)
    line = growth_figure(survey_statistics(survey), assessment, fit.scenario.fit.season_share)["data"][2]
    ages, fitted = (
        np.array([getattr(each, name) for each in fit.length_at_age if each.age])
        for name in ("age", "fitted_mm")
    )
    assert 10 * line["y"][ages.astype(int)] == pytest.approx(fitted, rel=0.03)


def test_a_name_to_the_right_of_its_dot_has_room_in_a_figure_as_narrow_as_the_handouts():
    scenario = after(opening(PERCH), *BRIEF, ("length", [30])).scenario
    # With few fish to a trip, the bag costs little yield, and its dot is near the figure's edge.
    today, minimum, *others = scenario.comparison.rules
    rules = [today, replace(minimum, lower_mm=50), *others]
    scenario = scenario.replace(comparison=replace(scenario.comparison, rules=rules, catch_per_trip=3))
    figure = dots_figure(full_answer(scenario, Ensemble(scenario, None), 3))
    (bag,) = (each for each in figure["data"] if "Bag of 10" in str(each.get("text")))
    low, high = figure["layout"]["xaxis"]["range"]
    assert bag["textposition"] == "top right"
    assert 220 * (high - bag["x"][0]) / (high - low) > 55  # pixels of the plot, and of the name
