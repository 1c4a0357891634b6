"""The commands and callbacks for sweeps, equilibria and the check against the papers."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import plotly.graph_objects as go
import pytest

from engine import Scenario, simulate
from engine.verification import checks, table
from tests.callbacks import Callback, sweeper

README = " ".join((Path(__file__).parents[2] / "README.md").read_text("utf-8").split())
SWEEP_FIGURE = '{"panel":"sweep","part":"figure"}'


def test_sweep_prints_points_and_writes_csv(perchlab, tmp_path):
    arguments = [
        "sweep",
        "single-cohort-cycles",
        "--vary",
        "voracity",
        "--from",
        "0",
        "--to",
        "25",
        "--points",
        "2",
        "--duration",
        "400",
    ]
    points = json.loads(perchlab(*arguments, "--json")[1])["points"]
    assert [(point["value"], point["summary"]["period"]) for point in points] == [(0, 8), (25, 2)]
    _, out, _ = perchlab(*arguments, "--and", "harvest_rate:0:0.01:2", "--csv", tmp_path / "sweep.csv")
    assert "small-cycles" in out
    rows = list(csv.DictReader((tmp_path / "sweep.csv").open()))
    assert [(row["voracity"], row["harvest_rate"]) for row in rows] == [
        ("0", "0"),
        ("25", "0"),
        ("0", "0.01"),
        ("25", "0.01"),
    ]
    assert rows[0]["period_years"] == "8"


def test_equilibrium_prints_points_and_folds(perchlab):
    arguments = (
        "equilibrium hansel-and-gretel --set window_min=0.042 --vary voracity --from 0.47 --to 0.56 --json"
    )
    report = json.loads(perchlab(*arguments.split())[1])
    assert {"value", "max_length_mm", "resource_g_per_l", "stable"} <= report["points"][0].keys()
    assert {point["stable"] for point in report["points"]} == {True, False}
    assert report["folds"][0]["value"] == pytest.approx(0.549, rel=0.05)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("sweep small-cycles --vary voracty --from 0 --to 1", "did you mean 'voracity'"),
        ("sweep small-cycles --vary voracity --from 0 --to 1 --points 1e9", "10,000"),
        ("sweep small-cycles --vary voracity --from 0 --to 1 --and harvest_rate", "NAME:FROM:TO:POINTS"),
        ("sweep small-cycles --vary voracity --from 0 --to 1 --scheduler nonsense://", "No Dask scheduler"),
        ("sweep small-cycles --vary voracity --from 0", "either --from and --to"),
        ("sweep small-cycles --vary voracity --values 1,2 --points 3", "or else --values"),
        ("sweep small-cycles --vary voracity --values 1,x", "must be a number"),
        ("sweep small-cycles --vary voracity --values 1,2 --plot a.png", "ends in .html"),
        ("equilibrium small-cycles --vary voracity --from 0 --to 1", "hansel-and-gretel"),
    ],
)
def test_a_bad_request_is_one_sentence(perchlab, arguments, words):
    status, _, errors = perchlab(*arguments.split())
    assert status == 2
    assert words in errors


@pytest.mark.slow
def test_verify_finds_every_value_as_recorded_and_explains_each_difference(perchlab):
    status, out, _ = perchlab("verify", "--json")
    rows = json.loads(out)["rows"]
    assert [row for row in rows if row["moved"]] == []
    assert status == 0
    differences = [row["verdict"] for row in rows if row["agrees"] is False]
    assert len(differences) >= 5
    assert {row["basis"] for row in rows} == {"paper", "independent", "own"}
    assert all(row["basis"] == "own" for row in rows if "our own" in row["verdict"])
    counts = [len(rows), *(sum(row["agrees"] is each for row in rows) for each in (True, False, None))]
    claimed = re.search(r"Of (\d+) values, (\d+) agree with a paper, (\d+) differ from it, and (\d+)", README)
    assert list(map(int, claimed.groups())) == counts
    assert all(len(verdict) > len("differs: ") for verdict in differences)


def test_verify_fails_when_a_value_moves(perchlab, monkeypatch):
    check = table.TABLE["Claessen et al. 2000"][0]
    monkeypatch.setattr(table, "TABLE", {"A paper": [check, replace(check, expected=7)]})
    status, out, errors = perchlab("verify")
    assert (status, errors.splitlines()[-1]) == (1, "1 of 2 values have moved.")
    assert "agrees" in out
    assert "MOVED from 7" in out


def test_a_search_that_could_not_fail_is_refused():
    with pytest.raises(ValueError, match="could not fail"):
        checks.search("A border", None, (2, 3), (2, 3, 4), bool)


@pytest.mark.slow
def test_the_checks_of_irregular_lakes_hold_on_other_paths(monkeypatch):
    monkeypatch.setattr(checks, "NUDGE", 1.7e-6)
    irregular = {
        source: [each for each in rows if each.compute.__qualname__.startswith("over_paths")]
        for source, rows in table.TABLE.items()
    }
    findings = checks.examine(irregular)
    assert len(findings) > 15
    assert [each for each in findings if each.moved] == []


def test_a_sweep_counts_classes_of_length_and_shows_them_per_litre(dash):
    settings = {"vary": "harvest_rate", "to": "0.001", "points": "2", "duration": "400", "classes": "115"}
    advance = sweeper(*dash, "preset=stable-cannibals", **settings, show="classes", litre=True)
    advance()
    figure = go.Figure(advance.values[SWEEP_FIGURE])
    series = simulate(Scenario(preset="stable-cannibals", duration=400)).series[200:]
    adults = next(trace for trace in figure.data if trace.mode == "lines+markers")
    assert figure.layout.yaxis.title.text == "≥115 mm<br>Fish, per L<br>(log scale)"
    assert adults.y[0] == pytest.approx(series["adults"].mean() / 1e9, rel=0.01)
    assert "µ" not in str(figure.layout)


def test_a_refined_sweep_goes_on_past_its_first_points_and_its_added_ones_can_be_opened(dash):
    advance = sweeper(
        *dash, "preset=single-cohort-cycles", to="30", points="2", duration="100", approach="refined"
    )
    while advance() is None and advance.outputs["sweep-view"]["data-state"] == "running":
        pass
    assert advance.values["sweep-progress"]["done"] >= 6
    click = Callback(*dash, "", {"sweep-progress": advance.values["sweep-progress"]}, clicked="sweep")
    click(**{SWEEP_FIGURE.replace("figure", "graph"): {"points": [{"customdata": 2}]}})
    assert "voracity=15&" in click.order("go")["link"]


def test_a_sweep_takes_lists_of_values(perchlab):
    arguments = (
        "sweep small-cycles --vary voracity --values 25,0 --and harvest_rate=0,0.01 --duration 9 --json"
    )
    points = json.loads(perchlab(*arguments.split())[1])["points"]
    assert [(each["value"], each["second_value"]) for each in points] == [
        (0, 0),
        (25, 0),
        (0, 0.01),
        (25, 0.01),
    ]


def test_a_sweep_stops_goes_on_and_begins_again_for_another_lake(dash):
    advance = sweeper(*dash, "", points="40")

    def progress(**changes):
        advance(**changes)
        asks_again = advance.outputs["sweep-timer"]["max_intervals"] > advance.values["sweep-timer"]
        return advance.text("sweep-sentence").removesuffix(" of 40 runs are done."), asks_again

    assert progress() == ("4", True)
    assert [progress(sweep_toggle=1), progress(sweep_show="cv")] == [("4", False), ("4", False)]
    assert progress(sweep_toggle=2) == ("4", True)
    assert int(progress()[0]) > 4
    assert progress(lake="voracity=5&hatching_length=8") == ("0", True)
    assert SWEEP_FIGURE not in advance.outputs
    assert "outdated" in advance.outputs["sweep-view"]["className"]


@pytest.mark.parametrize("junk", ["", "x" * 500, "-1e308", "nan", "<b>"])
@pytest.mark.parametrize("field", ["vary", "from", "to", "points", "duration", "vary2"])
def test_a_bad_setting_of_a_sweep_gets_a_sentence(dash, field, junk):
    advance = sweeper(*dash, "", **{field: junk})
    advance()
    assert advance.outputs["sweep-view"]["data-state"] == "refused"
    assert 20 < len(advance.text("sweep-sentence")) < 400


def test_a_bad_setting_of_the_equilibria_gets_a_sentence(dash):
    fields = {"vary": "voracity", "from": "0", "to": "1", "diet": "x", "timer": 0, "progress": {}}
    advance = Callback(
        *dash, "equilibria-progress.data", {f"equilibria-{name}": each for name, each in fields.items()}
    )
    advance(lake="preset=hansel-and-gretel")
    assert "must be a number, not 'x'" in advance.text("equilibria-sentence")


@pytest.mark.parametrize("page", ["explore", "closer", "regimes", "lake", "limits", "learn", "papers"])
@pytest.mark.parametrize("view", ["sweep", "equilibria", "fish", "x"])
def test_nonsense_in_the_fragment_still_gives_a_page(dash, page, view):
    arrive = Callback(*dash, "shown.data", {"shown": {}})
    fragment = f"view={view}&vary=x&vary2=x&from=%00&log=2&show=x&approach=x&lesson=x&step=-1&at=x&figure=x&classes=x"
    for preset in ("hansel-and-gretel", "slow-growth"):
        assert arrive(arrival={"page": page, "link": f"preset={preset}", "fragment": fragment}) is None
        assert arrive.values["lake"] == f"v=1&preset={preset}"
