"""A rate that a program replaces is obeyed in that process, and reaches no other."""

import json
import os
import pkgutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from shutil import copytree

import numpy as np
import pytest
from pytest import approx

import engine
from app.caching.cache import Cache
from app.caching.runs import Runs
from engine import Scenario, ScenarioError, patches, simulate
from engine.analyses.limits import bags
from engine.models import fishing
from engine.models.pulsed import additions, rates, years
from engine.models.pulsed.model import PulsedModel
from engine.numerics.compiling import formula, plain_formula
from engine.numerics.recompiling import is_patched
from engine.runs import workers

LENGTH = """
from engine import Scenario, patches
from engine.models.pulsed import rates
from engine.numerics.compiling import formula
usual = rates.length
twice = formula(lambda standard, p: 2 * usual(standard, p))
def show():
    patches.patched_names()
    print(Scenario().model.measure(Scenario().start_state(), Scenario().parameters)[1][0])
"""
PATCH, RESTORE, SHOW = "rates.length = twice\n", "rates.length = usual\n", "show()\n"


def lengths(program, folder):
    env = os.environ | {"PERCHLAB_CACHE_DIR": str(folder)}
    return list(
        map(float, subprocess.check_output([sys.executable, "-c", LENGTH + program], env=env).split())
    )


@pytest.mark.slow
def test_patched_code_is_obeyed_whatever_is_cached_and_is_never_stored(tmp_path):
    usual = Scenario().model.measure(Scenario().start_state(), Scenario().parameters)[1][0]
    assert lengths(PATCH + SHOW, tmp_path) == approx([2 * usual])
    assert list(tmp_path.rglob("*.code")) == []
    assert lengths(SHOW, tmp_path) == approx([usual])
    (stored,) = tmp_path.rglob("*.code")
    code = stored.read_bytes()
    assert lengths(SHOW + PATCH + SHOW + RESTORE + SHOW, tmp_path) == approx([usual, 2 * usual, usual])
    assert stored.read_bytes() == code


def test_a_patched_result_is_not_taken_from_the_cache_and_not_left_in_it(cache_folder, monkeypatch):
    lake, runs = Scenario(preset="small-cycles", start="stocked", duration=1), Runs(Cache())
    usual, stored = runs.result(lake).ledger["births"][0], set(cache_folder.iterdir())
    stocked = PulsedModel.stocked
    with monkeypatch.context() as patch:
        patch.setattr(
            PulsedModel, "stocked", lambda model, values: stocked(model, {**values, "maturation_mass": 9.2})
        )
        assert runs.result(lake).ledger["births"][0] == approx(2 * usual)
        runs.summary(lake)
        assert set(cache_folder.iterdir()) == stored
    assert Runs(Cache()).result(lake).ledger["births"][0] == usual


@pytest.mark.parametrize(
    ("patch", "reaches_the_solver"),
    [
        (lambda patch: patch.setattr(rates, "attack_rate", rates.large_prey_attack_rate), True),
        (lambda patch: patch.setattr(rates, "FATAL_CONDITION", 0.01), True),
        (lambda patch: patch.setattr(rates, "_log_hump", formula(lambda standard, best: 0.0)), True),
        (
            lambda patch: patch.setattr(rates.maintenance.py_func, "__code__", rates.length.py_func.__code__),
            True,
        ),
        (lambda patch: patch.setitem(additions.ANGLING, "gear_length", 1.0), False),
        (lambda patch: patch.setattr(PulsedModel, "longest_cycle", 5), False),
    ],
    ids=["a rate", "a constant", "a helper", "a function's code", "a table's entry", "a class"],
)
def test_each_kind_of_patch_is_noticed_and_only_what_it_reaches_is_compiled_again(
    monkeypatch, patch, reaches_the_solver
):
    usual = patches.engine_version()
    with monkeypatch.context() as context:
        patch(context)
        assert patches.engine_version() != usual
        assert (is_patched(years.run_years.py_func), is_patched(bags.bag_effects.py_func)) == (
            reaches_the_solver,
            False,
        )
    assert patches.engine_version() == usual


def test_an_engine_that_nobody_has_touched_is_not_patched():
    for module in pkgutil.walk_packages(engine.__path__, "engine."):
        import_module(module.name)
    simulate(Scenario(preset="typical-perch", duration=1))
    assert patches.patched_names() == set()


def test_a_worker_with_another_engine_refuses_the_work(monkeypatch):
    versions = iter(["ours", "theirs"])
    monkeypatch.setattr(workers, "engine_version", lambda: next(versions))
    with ThreadPoolExecutor() as pool, pytest.raises(ScenarioError, match="another version"):
        workers.submit(pool, print).result()


def test_line_ends_make_no_other_version_but_a_file_edited_while_it_runs_is_a_patch(tmp_path):
    copy = Path(copytree(Path(engine.__file__).parent, tmp_path / "engine"))
    for path in copy.rglob("*.py"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    program = """
import engine.patches
print(engine.patches.engine_version())
open("engine/folders.py", "a").write("# edited")
import engine.folders
print(*engine.patches.patched_names())
"""
    printed = subprocess.check_output([sys.executable, "-B", "-c", program], cwd=tmp_path, text=True)
    assert printed.split() == [patches.engine_version(), "engine.folders"]


# Only the equations are compiled again, since the whole solver would take half a minute.
OWN_WINDOW = """
import json, math, numpy as np
from engine import Scenario, ScenarioError, simulate
from engine.models import window_sums
from engine.models.pulsed import cannibalism, equations, model, years
from engine.numerics.compiling import formula
log_normal = formula(lambda victim, cannibal, p: math.exp(-math.log(victim / cannibal / 0.2) ** 2))
window_sums.window = cannibalism.window = log_normal
def rates_of(count):
    work, p = years.workspace(), model.constants(Scenario().parameters)
    cohorts = work.variables[equations.LAKE_VARIABLES :].reshape(-1, equations.COHORT_VARIABLES)
    cohorts[:count, :3] = [[size, 0.7, -15] for size in np.geomspace(5, 0.3, count)]
    work.fish["window_is_ramps"] = window_sums.ramps_match_window(p)
    equations.evaluate(work.variables, work.fish, count, p)
    names = "length", "mass", "searching", "fish_met", "cannibalism_mortality"
    return [work.fish[name][:count].tolist() for name in names]
try:
    simulate(Scenario(preset="stable-cannibals", duration=1))
except ScenarioError as error:
    print(json.dumps([rates_of(40), rates_of(56), str(error)]))
"""


@pytest.mark.slow
def test_a_changed_window_holds_for_few_cohorts_and_for_many_or_else_is_refused():
    printed = subprocess.check_output([sys.executable, "-c", OWN_WINDOW], env=os.environ | {"NUMBA_OPT": "0"})
    *lakes, refusal = json.loads(printed)
    for length, mass, searching, met, risk in map(np.array, lakes):
        attacks = 360 * length[:, None] ** 0.6 * np.exp(-(np.log(length / length[:, None] / 0.2) ** 2))
        assert met == approx(attacks @ mass * np.exp(-15))
        assert risk == approx(searching @ attacks * np.exp(-15))
    assert "two straight lines" in refusal


def test_the_solver_checks_the_running_sums_against_the_window_and_uses_them_for_the_usual_one(monkeypatch):
    work, lake = (
        years.workspace(),
        Scenario(duration=1).replace(window_min=0, window_optimum=1e-4, window_max=1),
    )
    work.fish["window_is_ramps"] = 0
    monkeypatch.setattr(years, "workspace", lambda _shortcuts: work)
    simulate(lake)
    assert work.fish["window_is_ramps"] == 1


def test_a_patch_that_is_undone_leaves_nothing_in_what_called_it(monkeypatch):
    survival = formula(lambda total: fishing.mean_survival(total))
    with monkeypatch.context() as patch:
        patch.setattr(fishing, "baranov_fraction", plain_formula(lambda cause, total: 0.25))
        patches.patched_names()
        assert survival(1.0) == fishing.mean_survival(1.0) == 0.25
    patches.patched_names()
    assert survival(1.0) == approx(1 - np.exp(-1))
