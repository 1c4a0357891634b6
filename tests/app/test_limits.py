import csv
import html
import json
import re
from pathlib import Path

import pytest

from app.printed.report import TRIALS
from app.reports.comparison_tables import display_tables
from engine import compare_rules, load_scenario

SMALL = ("--option", "replicates=8", "--option", "years=20")


def findings(perchlab, preset, *rule_texts):
    arguments = [part for text in rule_texts for part in ("--rule", text)]
    return " ".join(json.loads(perchlab("limits", preset, *SMALL, *arguments, "--json")[1])["findings"])


def test_findings_say_what_each_rule_does(perchlab):
    text = findings(
        perchlab, "small-cycles", "none@0.4=Today", "minimum:300@0.4=High", "maximum:400@0.4=Loose"
    )
    assert re.search(r"“High” yields [89]\d% less in the long run", text)
    assert "no fish reaches its limit of 30 cm" in text
    assert "Much of its catch is undersized fish" in text
    assert "“Loose” cannot be told apart from today's rule" in text


def test_a_reversal_of_the_fixed_growth_ranking_is_pointed_out(perchlab):
    # Per recruit, hard fishing wastes growth. But it also relieves crowding, and so brings more recruits.
    report = json.loads(
        perchlab(
            "limits",
            "slow-growth",
            *SMALL,
            "--rule",
            "none@0.3=Light",
            "--rule",
            "none@0.8=Hard",
            "--json",
        )[1]
    )
    light, hard = (
        (each["yield_per_recruit_g"], each["long_run"]["yield_kg_per_ha"]["median"])
        for each in report["outcomes"]
    )
    assert light[0] > hard[0]
    assert light[1] < hard[1]
    assert "the other way round" in report["findings"][-1]


def test_a_rules_name_stays_text_in_csv_and_in_the_terminal(perchlab, tmp_path):
    _, out, _ = perchlab(
        "limits",
        "slow-growth",
        *SMALL,
        "--rule",
        "none@0.4==1+1",
        "--rule",
        "none@0.2=[bold]x",
        "--csv",
        tmp_path / "out.csv",
    )
    rows = list(csv.DictReader((tmp_path / "out.csv").open(encoding="utf-8-sig")))
    assert {row["rule"] for row in rows} == {"'=1+1", "[bold]x"}
    assert (
        min(float(row["change"]) for row in rows if row["change"]) < 0
    )  # a negative number is still a number
    assert out.count("[bold]x") >= 4


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("minimum@0.4", "minimum:MM@SHARE"),
        ("slot:1:2@0.4", "harvest-slot"),
        ("none@40", "0.999"),
        ("net:0.5@0.4", "net:0.5:15cm"),
    ],
)
def test_a_bad_rule_is_one_sentence(perchlab, rule, words):
    status, _, errors = perchlab("limits", "small-cycles", "--rule", rule)
    assert status == 2
    assert words in errors


def test_lengths_may_have_units_and_a_bare_number_that_is_too_low_is_warned_of(perchlab):
    rules = ["none@0.4=Today", "minimum:9in@0.4=A", "minimum:23cm+bag:5@u0.3=B", "minimum:9@0.4=C"]
    arguments = [part for text in rules for part in ("--rule", text)]
    report = json.loads(perchlab("limits", "slow-growth", *SMALL, *arguments, "--json")[1])
    assert [each.get("lower_mm") for each in report["comparison"]["rules"]] == [None, 228.6, 230, 9]
    assert report["comparison"]["rules"][2].items() >= {"bag_limit": 5, "exploitation": 0.3}.items()
    assert [each[:3] for each in report["warnings"] if "below any fish that is caught" in each] == ["“C”"]


def test_us_units_are_used_throughout_the_command_and_its_report(perchlab, tmp_path):
    arguments = ("typical-perch", "--option", "replicates=6", "--option", "years=10", "--option", "unit=in")
    files = ("--report", tmp_path / "report.html", "--csv", tmp_path / "out.csv")
    out = perchlab("limits", *arguments, *files)[1]
    page = re.sub(r"(?s)<(script|style).*?</\1>|<.*?>", " ", (tmp_path / "report.html").read_text("utf-8"))
    for text in (out, page):
        assert "Big fish (8 in+)" in text
        assert re.findall(r"\d (?:mm|cm|kg|ha)\b|hectare|/ha\b", text) == []
    assert re.search(r"Trips that fill the bag, % +– +– +– +\d", out)
    rows = csv.DictReader((tmp_path / "out.csv").open(encoding="utf-8-sig"))
    harvest = next(row for row in rows if row["measure"] == "yield_kg_per_ha")
    assert float(harvest["us_median"]) == pytest.approx(0.892 * float(harvest["median"]), 1e-3)


def test_a_one_sided_change_in_too_few_lakes_is_given_with_its_doubt_and_what_it_rests_on(perchlab, tmp_path):
    perchlab(
        "fit",
        "--lengths",
        "85,138,180,212",
        "--survival",
        "0.55",
        "--members",
        "3",
        "--out",
        tmp_path / "a.toml",
    )
    rules = ("--rule", "minimum:18cm=Today", "--rule", "minimum:25cm+bag:5=High")
    out = perchlab("limits", tmp_path / "a.toml", *SMALL, *rules)[1]
    assert re.search(r"“High” yields \d\d% less in the long run.*Too few independent lakes", out)
    assert re.search(r"−\d\d%\?", out)
    assert "if a trip today catches about 5 keepable fish" in out
    assert "fitted under another rule (no length limit)" in out
    assert "a year (assumed)" in out


def test_a_link_with_a_setting_and_no_rules_keeps_a_real_lakes_usual_rules():
    comparison = load_scenario("?preset=typical-perch&limits.replicates=10").comparison
    assert (comparison.replicates, comparison.gear_length) == (10, 120)
    assert [(rule.lower_mm, rule.effort) for rule in comparison.rules] == [
        (None, 1),
        (200, 1),
        (230, 1),
        (None, 1),
    ]


def test_every_change_in_the_tables_is_what_a_calculator_makes_of_their_values():
    lake = load_scenario("?preset=typical-perch&limits.replicates=10&limits.years=12")
    tables, checked = display_tables(compare_rules(lake), lake.comparison), 0
    for row in (*tables["long_run"].rows, *tables["first_years"].rows):
        for cell in row.cells[1:]:
            if found := re.fullmatch(r"([+−][\d.]+)(%| pts)\??", cell.change):
                today, value, change = (
                    float(each.replace("−", "-").replace(",", "").removeprefix("<"))
                    for each in (row.cells[0].value, cell.value, found[1])
                )
                expected = 100 * (value / today - 1) if found[2] == "%" else value - today
                assert change == pytest.approx(
                    expected, abs=0.5 + (0.6 * value / today if found[2] == "%" else 0)
                )
                checked += 1
    assert checked > 50
    whole, legal, illegal = (
        float(row.cells[2].value) for row in tables["long_run"].rows if "ield, kg" in row.label
    )
    assert legal + illegal == pytest.approx(whole, abs=0.01)


def test_the_rule_that_a_lake_was_fitted_under_is_not_what_has_been_set_since(perchlab, tmp_path):
    lake = tmp_path / "lake.toml"
    perchlab("fit", "--lengths", "85,138,180,212", "--survival", "0.55", "--members", "0", "--out", lake)
    report = tmp_path / "report.html"
    changed = ("--set", "harvest_min_length=200", "--report", report)
    assert (
        "fitted under another rule"
        not in perchlab("limits", lake, *SMALL, "--rule", "none=Today", *changed)[1]
    )
    assert "fitted under another rule (no length limit)" in perchlab("limits", lake, *SMALL, *changed)[1]
    assert "It is a lake with yellow perch (assumed)." in report.read_text("utf-8")  # and of no area


def test_choose_gives_the_best_rule_as_limits_would_and_every_rule_tried(perchlab, tmp_path):
    goal = ("typical-perch", *SMALL, "--big-fish", "10in", "--lose-at-most", "15%", "--of", "kept")
    files = ("--handout", tmp_path / "page.html", "--csv", tmp_path / "tried.csv")
    found = json.loads(perchlab("choose", *goal, *files, "--json")[1])
    assert found["best"]["long_run"]["kept_per_ha"]["percent"] >= -15
    assert found["comparison"].items() >= {"big_fish_mm": 254, "unit": "in", "lose_of": "kept"}.items()
    assert {"rule", "yield_percent", "big_fish_percent"} < found["tried"][0].keys()
    assert len((tmp_path / "tried.csv").read_text("utf-8").splitlines()) == len(found["tried"]) + 1
    page, headline = (
        (tmp_path / "page.html").read_text("utf-8"),
        perchlab("choose", *goal, *files)[1].splitlines()[0],
    )
    assert re.fullmatch(r".* in.* gives \d+% more big fish, for \d+% fewer fish kept\.", headline)
    assert headline in page
    link = html.unescape(re.search(r'<a href="(.*?)"', page)[1])
    assert json.loads(perchlab("limits", link, "--json")[1])["outcomes"][1] == found["best"]


def test_an_impossible_goal_gets_a_sentence_and_no_rule(perchlab, tmp_path):
    goal = (
        "typical-perch",
        *SMALL,
        "--big-fish",
        "60cm",
        "--lose-at-most",
        "20",
        "--handout",
        tmp_path / "a.html",
    )
    status, out, _ = perchlab("choose", *goal)
    assert (status, out.startswith("Hardly any fish here reaches 60 cm")) == (0, True)
    assert json.loads(perchlab("choose", *goal, "--json")[1])["best"] is None


def test_netting_is_spelt_in_a_rule_and_told_year_by_year(perchlab):
    out = perchlab(
        "limits", "stunted-perch", *SMALL, "--rule", "none=Today", "--rule", "net:0.6:15cm:3=Nets"
    )[1]
    assert re.match(
        r"Netting small fish for 3 years gives \d+% more big fish in year [2-5], then \d+% fewer in", out
    )
    assert re.search(r"Nets must take [\d.]+ kg/ha in the first spring", out)


def test_the_report_and_the_docs_give_the_same_trials_of_the_ranges():
    docs = (Path(__file__).parents[2] / "docs" / "fitting.md").read_text("utf-8")
    in_docs = re.search(r"true change in yield in (\d+), and in big fish in (\d+)", docs).groups()
    assert in_docs == re.search(r"yield (\d+) times, and that in big fish (\d+) times", TRIALS).groups()
