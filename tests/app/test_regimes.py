"""The commands and routes for sweeps, equilibria and the check against the papers."""

import csv
import json
from dataclasses import replace

import pytest

from app.regimes.recipes import RECIPES
from engine.verification import table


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
        ("equilibrium small-cycles --vary voracity --from 0 --to 1", "hansel-and-gretel"),
    ],
)
def test_a_bad_request_is_one_sentence(perchlab, arguments, words):
    status, _, errors = perchlab(*arguments.split())
    assert status == 2
    assert words in errors


def test_verify_finds_every_value_as_recorded_and_explains_each_difference(perchlab):
    status, out, _ = perchlab("verify", "--json")
    rows = json.loads(out)["rows"]
    assert [row for row in rows if row["moved"]] == []
    assert status == 0
    differences = [row["verdict"] for row in rows if row["agrees"] is False]
    assert len(differences) >= 5
    assert all(len(verdict) > len("differs: ") for verdict in differences)


def test_verify_fails_when_a_value_moves(perchlab, monkeypatch):
    check = table.TABLE["Claessen et al. 2000"][0]
    monkeypatch.setattr(table, "TABLE", {"A paper": [check, replace(check, expected=7)]})
    status, out, errors = perchlab("verify")
    assert (status, errors.splitlines()[-1]) == (1, "1 of 2 values have moved.")
    assert "agrees" in out
    assert "MOVED from 7" in out


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe["label"])
def test_each_papers_figure_can_be_swept(client, recipe):
    answer = client.post("/_regimes/points", json=recipe | {"first": 0, "count": 2}).json
    assert answer["total"] >= 49
    assert all(point["summary"] for point in answer["points"])
