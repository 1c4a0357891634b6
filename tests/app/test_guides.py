"""The guides' commands and programs run, and do what the guides say."""

import re
import shlex
import shutil
from functools import partial
from pathlib import Path
from urllib.request import urlopen

import pytest

import perchlab as library
from app.pages.lake.page import EXAMPLE_NAME
from app.reports.example_survey import example

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow


def blocks(guide, language):
    text = (ROOT / "docs" / "guides" / f"{guide}.md").read_text("utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.fixture
def follow(perchlab, tmp_path, monkeypatch):
    """Run a guide's commands in an empty folder, and give what each printed."""
    monkeypatch.chdir(tmp_path)

    def run(guide):
        answers = [perchlab(*shlex.split(line)[1:]) for line in "".join(blocks(guide, "sh")).splitlines()]
        assert [errors for status, _, errors in answers if status] == []
        return [out for _, out, _ in answers]

    return run


def test_from_a_survey_to_a_decision(follow):
    Path(EXAMPLE_NAME).write_text(example(), "utf-8")
    survey, fit, choice = follow("survey-to-decision")
    assert "600 fish" in survey
    assert "Example Lake fits the survey well" in fit
    assert "more big fish" in choice
    assert "Example Lake" in Path("handout.html").read_text("utf-8")


def test_a_first_class(follow):
    Path("hand-ins").mkdir()
    shutil.copy(ROOT / "tests/fixtures/format-1-hand-in.html", "hand-ins")
    follow("first-class")
    assert Path("lesson-1.html").stat().st_size > Path("key-1.html").stat().st_size > 0
    assert len(Path("class.csv").read_text("utf-8").splitlines()) > 1


def test_a_first_what_if(follow, monkeypatch):
    addresses, serve = [], partial(library.serve, port=0, open_browser=False, block=False)
    monkeypatch.setattr("app.server.from_python.serve", lambda lake: addresses.append(serve(lake)))
    exec("".join(blocks("first-what-if", "python")), names := {})
    assert urlopen(addresses[0]).status == 200
    table, found = names["table"], names["found"]
    assert table["mean_biomass_kg"].is_monotonic_decreasing
    assert table["longest_whole_fish_mm"].is_monotonic_increasing
    assert not any(each.changes_regime for each in found.nudges)
    assert "near an edge" in follow("first-what-if")[0]


def test_every_link_and_picture_of_the_manual_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}

    broken = []
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, path, anchor))
    assert broken == []
