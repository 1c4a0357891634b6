"""No command loses a file: not its input, not a file of another kind, and not its own earlier output."""

import os
import stat
import subprocess
from pathlib import Path

import pytest

from app.commands import exploring, fitting, limits, regimes
from engine import Scenario, ScenarioError, load_scenario
from engine.scenarios.scenario_file import LAST_LINE, from_toml, save_scenario, to_toml
from tests import serving

FIXTURES = Path(__file__).parents[1] / "fixtures"
SURVEY = "species,length_mm,age\nperch,150,3\n"
SWEEP = "sweep lake.toml --vary harvest_rate --values 0,0.001"
LIMITS = "limits lake.toml --option replicates=6 --option years=10"
CURVE = "equilibrium plankton-feeder --vary background_mortality --from 0.01 --to 0.0101"
FIT = "fit --lengths 1:85,2:138,3:180 --survival 0.55"
LAKE = Scenario(preset="slow-growth", duration=20)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with a user's files in it."""
    (folder := tmp_path / "work" / "e").mkdir(parents=True)
    monkeypatch.chdir(folder.parent)
    for name in ("lake.toml", "e/scenario.toml", "other.toml"):
        save_scenario(LAKE, name)
    Path("link.toml").symlink_to("lake.toml")
    os.link("lake.toml", "twin.toml")
    Path("nets.csv").write_text(SURVEY)
    Path("mine.html").write_text("<html>My own page</html>")
    Path("lesson.toml").write_bytes((FIXTURES / "format-1-lesson.toml").read_bytes())
    Path("hand-in.html").write_bytes((FIXTURES / "format-1-hand-in.html").read_bytes())
    Path("field").mkdir()
    Path("field/series.csv").write_text(SURVEY)
    return folder.parent


@pytest.fixture
def no_work(monkeypatch):
    def fail(*_, **__):
        raise AssertionError("The work began.")

    for module, name in [
        (exploring, "Runs"),
        (fitting, "fit_lake"),
        (limits, "Ensemble"),
        (regimes, "finish"),
        (regimes, "equilibrium_curve"),
    ]:
        monkeypatch.setattr(module, name, fail)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{LIMITS} --csv lake.toml", "is being read"),
        (f"{SWEEP} --csv e/../lake.toml", "is being read"),
        (f"{SWEEP} --csv link.toml", "is being read"),
        (f"{SWEEP} --csv twin.toml", "is being read"),
        ("run e/scenario.toml --set harvest_rate=0.01 --out e", "is being read"),
        ("run e/scenario.toml --duration 5 --out e", "is being read"),
        ("fit nets.csv --out nets.csv", "is being read"),
        ("survey mine.html --plot mine.html", "is being read"),
        (f"{FIT} --out nets.csv", "not a perchlab scenario"),
        (f"{FIT} --out lesson.toml", "not a perchlab scenario"),
        (f"{SWEEP} --csv nets.csv", "not a table of perchlab's results"),
        (f"{CURVE} --csv other.toml", "not a table of perchlab's results"),
        ("run lake.toml --out field", "not a table of perchlab's results"),
        ("mark hand-in.html --csv nets.csv", "not a table of perchlab's results"),
        (f"{LIMITS} --report mine.html", "not a figure, report or worksheet"),
        ("run lake.toml --plot hand-in.html", "not a figure, report or worksheet"),
        ("worksheet 1 --out hand-in.html", "not a figure, report or worksheet"),
        (f"{LIMITS} --report new.html --plot ./new.html", "Two results"),
        (f"{FIT} --out absent/lake.toml", "there is no folder 'absent'"),
        (f"{SWEEP} --plot absent/sweep.html", "there is no folder 'absent'"),
        (f"{FIT} --out e", "is a directory"),
        ("run lake.toml --out nets.csv", "not a directory"),
        (f"{FIT} --out {'x' * 300}", "too long"),
    ],
)
def test_a_harmful_or_impossible_output_is_refused_before_the_work(perchlab, folder, no_work, command, words):
    before = contents(folder)
    status, out, errors = perchlab(*command.split())
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert words in errors
    assert contents(folder) == before


def test_an_empty_file_or_any_earlier_table_or_page_is_replaced(perchlab, folder):
    Path("out.csv").touch()
    perchlab("run", "lake.toml", "--out", "e")
    tables = [f"{command} --csv out.csv" for command in (SWEEP, LIMITS, "mark hand-in.html", CURVE, SWEEP)]
    tables += [f"{SWEEP} --csv e/{name}.csv" for name in ("series", "cohorts", "ledger")]
    pages = ["run lake.toml --plot out.html", f"{LIMITS} --report out.html", "worksheet 1 --out out.html"]
    for command in [*tables, *pages, pages[0]]:
        before = contents(folder)
        assert perchlab(*command.split())[0] == 0
        assert [path.name for path, now in contents(folder).items() if before.get(path) != now] == [
            Path(command.split()[-1]).name
        ]


def test_a_scenario_is_run_again_in_its_own_folder_and_left_as_it_is(perchlab, folder):
    Path("e/scenario.toml").write_text(own := '# My notes\npreset = "slow-growth"\nduration = 20\n')
    for _ in range(2):
        assert perchlab("run", "e/scenario.toml", "--out", "e")[0] == 0
    assert Path("e/scenario.toml").read_text() == own
    assert len(Path("e/series.csv").read_text().splitlines()) == 21
    assert perchlab("run", "lake.toml", "--duration", 3, "--out", "e")[0] == 0
    assert load_scenario("e/scenario.toml").duration == 3


def test_a_figure_can_go_in_the_folder_that_the_run_makes(perchlab, folder):
    assert perchlab("run", "lake.toml", "--out", "new/run", "--plot", "new/run/figure.html")[0] == 0
    assert len(list(Path("new/run").iterdir())) == 6


def test_a_save_that_fails_midway_leaves_every_file_as_it_was(folder, tmp_path):
    command = [serving.PERCHLAB, "run", "typical-perch", "--out", "e", "--duration"]
    subprocess.run([*command, "2"], env=serving.environment(tmp_path), check=True, capture_output=True)
    before = contents(folder)
    # The series fits within this limit, and the cohorts do not.
    limited = ["bash", "-c", 'ulimit -f 40; exec "$@"', "-", *command, "1"]
    failed = subprocess.run(limited, env=serving.environment(tmp_path), capture_output=True, text=True)
    assert (failed.returncode, failed.stderr) == (2, "Cannot write to 'e': file too large.\n")
    assert contents(folder) == before


def test_a_replaced_file_keeps_its_permissions_and_its_links_and_a_read_only_one_stays(folder, monkeypatch):
    Path("lake.toml").chmod(0o640)
    save_scenario(LAKE.replace(seed=5), "link.toml")
    assert (Path("link.toml").is_symlink(), load_scenario("lake.toml").seed) == (True, 5)
    assert stat.S_IMODE(Path("lake.toml").stat().st_mode) == 0o640
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write to anything
    with pytest.raises(ScenarioError, match="permission denied"):
        save_scenario(LAKE, "lake.toml")


def test_a_table_can_be_written_into_a_pipe(perchlab, folder):
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    assert perchlab(*SWEEP.split(), "--csv", "pipe")[0] == 0
    assert os.read(reader, 100).startswith(b"harvest_rate,direction")
    os.close(reader)


def test_a_saved_lake_that_is_cut_anywhere_is_refused():
    whole = to_toml(load_scenario(FIXTURES / "format-2.toml")).encode()
    line_ends = [place + 1 for place, byte in enumerate(whole[:-1]) if byte == ord("\n")]
    for end in [*range(200), *line_ends, *range(200, len(whole) - 1, 97)]:
        with pytest.raises(ScenarioError, match=r"cut short|holds no scenario"):
            from_toml(whole[:end])


def test_a_saved_lake_can_be_edited_by_hand():
    text = to_toml(LAKE).replace("duration = 20", "duration = 7  # shorter").replace("removals = []", "")
    edited = from_toml(f"# Mine\n{text}\n[[removals]]\nat = 3\nshare = 0.5\n".encode())
    assert (edited.duration, edited.removals[0].at) == (7, 3)
    without_comments = "\n".join(line for line in text.splitlines() if not line.startswith("#"))
    assert from_toml(without_comments.encode()).duration == 7
    with pytest.raises(ScenarioError, match="put it back"):
        from_toml(text.replace(LAST_LINE, "").encode())
