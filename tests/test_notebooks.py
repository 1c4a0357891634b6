"""`import perchlab`, as a researcher uses it."""

import copy
import inspect
import json
import os
import pickle
import subprocess
import sys
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from pytest import approx

import engine
import perchlab
from app.figures import plotting
from perchlab import Axis, Comparison, Rule, Scenario, ScenarioError, plot
from tests import serving

ROOT = Path(__file__).parents[1]
RULES = [Rule(name="<b>Now", yearly_share=0.4), Rule(name="Light", yearly_share=0.1)]
MAKERS = {
    "result": lambda: perchlab.simulate(Scenario()),
    "yearly result": lambda: perchlab.simulate(Scenario(preset="slow-growth")),
    "empty lake": lambda: perchlab.simulate(Scenario().replace(harvest_rate=10, harvest_min_length=0)),
    "sweep": lambda: perchlab.sweep(
        Scenario(duration=40), Axis("voracity", values=[0, 25, 360]), both_ways=True
    ),
    "lines": lambda: perchlab.sweep(
        Scenario(duration=9), Axis("voracity", 0, 9, 3), Axis("harvest_rate", 0, 1, 2)
    ),
    "map": lambda: perchlab.sweep(
        Scenario(preset="slow-growth", duration=60),
        Axis("growth_limitation", 1e-4, 1e-7, 3, log=True),
        Axis("harvest_rate", 0.006, 0, 7),
    ),
    "curve": lambda: perchlab.equilibrium_curve(
        Scenario(preset="hansel-and-gretel"), Axis("voracity", 0.3, 0.32)
    ),
    "comparison": lambda: perchlab.compare_rules(
        Scenario(preset="slow-growth", comparison=Comparison(rules=RULES, replicates=6, years=10, unit="in"))
    ),
}


@cache
def made(kind):
    return MAKERS[kind]()


def test_it_has_every_public_name_of_the_engine():
    assert all(getattr(perchlab, name) is getattr(engine, name) for name in engine.__all__)
    assert set(dir(perchlab)) == {*engine.__all__, "plot", "serve", "__version__"}
    assert perchlab.__version__ == version("perchlab")
    assert not hasattr(perchlab, "models")


def test_docstrings_stand_without_the_repository():
    things = [*(getattr(perchlab, name) for name in perchlab.__all__), *(type(made(kind)) for kind in MAKERS)]
    for thing in [
        *things,
        type(made("sweep")[0]),
        type(made("curve").points[0]),
        type(made("comparison").outcomes[0]),
    ]:
        assert len(inspect.getdoc(thing)) > 60, thing
        assert ".md" not in thing.__doc__, thing


@pytest.mark.parametrize("kind", MAKERS)
def test_it_prints_briefly_makes_a_flat_table_and_can_be_copied(kind):
    thing = made(kind)
    assert len(repr(thing)) < 200
    table = thing.to_df()
    assert len(table) >= 2
    assert all(cell is None or np.isscalar(cell) for cell in table.iloc[-1])
    assert pickle.loads(pickle.dumps(thing)).to_df().equals(copy.deepcopy(thing).to_df())


def test_tables_hold_the_values_of_their_results():
    result, points = made("result"), made("sweep")
    cohorts = result.to_df("cohorts")
    assert cohorts.loc[cohorts["length_mm"].idxmax(), ["stage", "length_mm"]].tolist() == [
        "adult",
        approx(288, abs=1),
    ]
    assert result.to_df("ledger")["births"].tolist() == result.ledger["births"].tolist()
    assert points.to_df()["voracity"].tolist() == [0, 25, 360, 360, 25, 0]
    assert points.to_df()["max_length_mm"].tolist() == [point.summary.max_length_mm for point in points]
    with pytest.raises(ScenarioError, match="did you mean 'cohorts'"):
        result.to_df("cohort")


def test_a_sweep_is_still_a_list_and_the_others_still_turn_into_json():
    assert isinstance(made("sweep"), list)
    assert all(json.dumps(asdict(made(kind))) for kind in ("curve", "comparison"))


def test_a_scenario_prints_as_the_code_that_makes_it():
    lake = Scenario(preset="small-cycles", changes={3: {"voracity": 1}}, seed=4).replace(harvest_rate=0.01)
    assert len(repr(lake)) < 150
    assert eval(repr(lake)) == lake


@pytest.mark.parametrize("kind", MAKERS)
def test_every_figure_fits_plotlys_schema_and_is_named_in_the_help(kind):
    names = plotting.figure_names(made(kind))
    assert [name for name in names if f'"{name}"' not in plot.__doc__] == []
    figures = [plot(made(kind), name) for name in names]
    assert all(each.data or each.layout.annotations for each in figures)  # an empty one says why


def test_figures_hold_the_values_of_their_results():
    result = made("result")
    lines = {trace.name: trace for trace in plot(result).data}
    assert np.nanmax(lines["Adults"].y) == result.series["adults"].max()
    assert np.nanmax(lines["Zooplankton"].y) == approx(1000 * result.series["resource_g_per_l"].max())
    spring = result.cohorts[result.cohorts["time"] == 6]
    assert sum(bars.y.sum() for bars in plot(result, "lengths", time=6).data) == approx(
        spring["number"].sum()
    )
    assert sum(len(bars.y) for bars in plot(made("empty lake"), "lengths").data) == 0

    (cells, *_), corner = plot(made("map"), "longest").data, made("map")[-1]
    assert (corner.value, corner.second_value) == (cells.x[-1], cells.y[-1]) == (1e-4, 0.006)
    assert (cells.z[-1][-1], cells.customdata[-1][-1]) == (corner.summary.max_length_mm, corner.step)

    kept = plot(made("comparison"), "catch")
    assert (kept.data[0].name, np.diff(kept.data[0].x)) == ("&lt;b&gt;Now", approx(0.5))
    landed = made("comparison").outcomes[0].long_run["kept_per_ha"].median
    assert sum(kept.data[0].y) == approx(0.404686 * landed, rel=0.005)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"figure": "grwth"}, ScenarioError, "did you mean 'growth'"),
        ({"time": 3}, ScenarioError, "takes a time"),
    ],
)
def test_plot_says_what_is_wrong(arguments, error, words):
    with pytest.raises(error, match=words):
        plot(made("result"), **arguments)
    with pytest.raises(TypeError, match="not a Scenario"):
        plot(Scenario())


@pytest.mark.parametrize("own", ["app.py", "engine.py", "app/__init__.py"])
def test_a_users_own_module_that_hides_ours_is_named_and_not_run(tmp_path, own):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("print('it was run')")
    sentence = f"Your {tmp_path / own.removesuffix('/__init__.py')} hides perchlab's own package"
    imported = subprocess.run(
        [sys.executable, "-c", "import perchlab"], cwd=tmp_path, capture_output=True, text=True
    )
    assert imported.stderr.splitlines()[-1].startswith(f"ImportError: {sentence}")
    hidden = os.environ | {"PYTHONPATH": str(tmp_path)}
    command = subprocess.run([serving.PERCHLAB, "presets"], env=hidden, capture_output=True, text=True)
    assert (command.returncode, command.stderr.count("\n")) == (2, 1)
    assert command.stderr.startswith(sentence)
    assert imported.stdout == command.stdout == ""


def test_a_plain_folder_of_such_a_name_hides_nothing(tmp_path):
    (tmp_path / "engine").mkdir()
    program = [sys.executable, "-c", "from perchlab import *; print(Scenario().preset)"]
    assert subprocess.check_output(program, cwd=tmp_path, text=True) == "dwarfs-and-giants\n"


@pytest.mark.slow
def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    notebook = nbformat.read(ROOT / "docs" / "tutorial.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) >= 6
    assert any("cycles every 9 years" in data.get("text/plain", "") for data in shown)


@pytest.mark.parametrize("function", [perchlab.sweep, perchlab.equilibrium_curve])
def test_a_name_in_place_of_a_scenario_or_an_axis_is_explained(function):
    with pytest.raises(TypeError, match="load_scenario"):
        function("small-cycles", Axis("voracity", 0, 1))
    with pytest.raises(TypeError, match="needs an Axis"):
        function(Scenario(), "voracity")


def test_runs_are_drawn_together_and_named_by_how_they_differ():
    a, b = (perchlab.simulate(Scenario(duration=9).replace(voracity=each)) for each in (0, 360))
    figure = perchlab.plot([a, b], "longest")
    assert [trace.name for trace in figure.data] == ["voracity 0", "voracity 360"]
    assert [max(trace.y) for trace in figure.data] == [each.series["max_length_mm"].max() for each in (a, b)]
    assert perchlab.plot({"<b>": a, "b": b}, "growth").data[0].name == "&lt;b&gt;"
    with pytest.raises(TypeError, match=r"plot\(\[a, b\]\)"):
        perchlab.plot(a, b)
    with pytest.raises(perchlab.ScenarioError, match="cannot share an axis"):
        perchlab.plot([a, perchlab.simulate(Scenario(preset="stable-cannibals", duration=9))])


def test_what_perchlab_writes_records_its_version(tmp_path, capsys, cache_folder):
    from app.cli import main

    main(["run", "small-cycles", "--out", str(tmp_path), "--plot", str(tmp_path / "run.html")])
    main(
        [
            "sweep",
            "small-cycles",
            "--vary",
            "voracity",
            "--values",
            "0,9",
            "--csv",
            str(tmp_path / "sweep.csv"),
        ]
    )
    for name in ("scenario.toml", "summary.json", "run.html", "sweep.csv"):
        assert perchlab.__version__ in (tmp_path / name).read_text("utf-8")[:3000], name
    assert f"\nversion: {perchlab.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
