"""Hand-ins, marking them, worksheets, and serving a class."""

import base64
import csv
import io
import json
import re
import socket
import zlib
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest

from app.figures.over_time import TIME_FIGURES
from app.figures.span import Span
from app.figures.still import BOTTOM, TOP, to_svg
from app.lessons.hand_in import hand_in_of, read_hand_in
from app.lessons.lesson import all_lessons
from app.lessons.work import MOST_TRIED, StepWork, Work, read_work
from app.printed.lab import hand_in_html
from app.reports.spreadsheets import to_csv
from app.server import dash_app, listening
from engine import Scenario, ScenarioError, simulate
from engine.scenarios import to_link

LESSONS, NAME = all_lessons(), "2-the-cannibal-window"
NASTY = '=1+1;=2+2 <script>alert("å")</script>'


def handed_in(name, choices, written="", **more):
    work = Work(name=name)
    for number, (step, choice) in enumerate(zip(LESSONS[NAME].steps, choices, strict=False), 1):
        own = StepWork(
            question=step.question, prediction=step.choices[choice - 1], link=to_link(step.solved), **more
        )
        work.lesson_work(NAME).steps[str(number)] = own
    work.lesson_work(NAME).written = written
    return hand_in_html(hand_in_of(work, LESSONS), LESSONS, simulate, "http://127.0.0.1:8050/")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The right choices are 3, 2 and 3."""
    path = tmp_path_factory.mktemp("class")
    first = handed_in("Bo", [3, 1, 1], NASTY, is_reached=True)
    (path / "bo.html").write_text(first, "utf-8")
    (path / "bo (1).html").write_text(first, "utf-8")
    (path / "Åsa").mkdir()
    (path / "Åsa" / "a.html").write_text(handed_in(NASTY, [1, 1], was_shown=True), "utf-16")
    (path / "cut.html").write_text(first[: len(first) // 2], "utf-8")
    (path / "changed.html").write_text(re.sub(r'(hand-in="1\..{40}).{4}', r"\1AAAA", first), "utf-8")
    (path / "newer.html").write_text(first.replace('hand-in="1.', 'hand-in="2.'), "utf-8")
    (path / "essay.docx").write_bytes(bytes(range(256)) * 100)
    return path


def test_a_class_is_one_table_and_bad_files_are_named_and_skipped(perchlab, folder, tmp_path):
    status, out, _ = perchlab(
        "mark", folder, tmp_path / "missing.html", "--json", "--csv", tmp_path / "class.csv"
    )
    marks = json.loads(out)
    columns = ("student", "predicted", "right", "wrong_steps", "goals_reached", "show_me", "written_answer")
    assert [[row[name] for name in columns] for row in marks["students"]] == [
        [NASTY, 2, 0, "1 and 2", 0, 2, ""],
        ["Bo", 3, 1, "2 and 3", 3, 0, NASTY],
    ]
    assert [(row["step"], row["wrong"], row["answered"]) for row in marks["questions"]] == [
        (2, 2, 2),
        (3, 1, 1),
        (1, 1, 2),
    ]
    assert marks["questions"][0]["commonest_wrong"] == "The giants grow larger still."
    reasons = {Path(each["file"]).stem: each["reason"] for each in marks["skipped"]}
    words = {
        "bo": "copy",
        "changed": "damaged",
        "cut": "cut short",
        "essay": "not a hand-in",
        "newer": "newer",
        "missing": "cannot be read",
    }
    assert (status, reasons.keys()) == (0, words.keys())
    assert all(words[name] in reason for name, reason in reasons.items())
    text = (tmp_path / "class.csv").read_text("utf-8")
    assert text.startswith("\ufeffstudent,")
    assert next(csv.DictReader(io.StringIO(text[1:])))["student"].startswith("'=1+1;'=2+2")
    assert "Skipped" in perchlab("mark", folder)[1]


def test_a_hand_in_has_no_script_and_a_students_text_stays_text(folder):
    text = (folder / "bo.html").read_text("utf-8")
    assert "<script" not in text
    assert "&lt;script&gt;" in text
    assert (text.count("<svg"), text.count("Open this lake")) == (6, 3)


def test_a_hand_in_of_format_1_keeps_opening(perchlab):
    marks = json.loads(
        perchlab("mark", Path(__file__).parents[1] / "fixtures/format-1-hand-in.html", "--json")[1]
    )
    (row,) = marks["students"]
    assert (row["student"], row["right"], row["goals_reached"], row["written_answer"]) == (
        "Åsa",
        1,
        1,
        "The window.",
    )


def test_a_hand_in_that_unpacks_to_100_mb_is_refused():
    packer = zlib.compressobj(9)
    packed = b"".join(packer.compress(b" " * 10**7) for _ in range(10)) + packer.flush()
    with pytest.raises(ScenarioError, match="damaged"):
        read_hand_in(f'data-perchlab-hand-in="1.{base64.urlsafe_b64encode(packed).decode()}"')


def test_work_stays_small_and_what_is_spoilt_does_not_take_the_rest_with_it():
    own = StepWork(question="q", prediction="p")
    for value in range(100):
        own.record_try(str(value))
    assert (len(own.tried), own.tries, own.tried[0], own.tried[-1]) == (MOST_TRIED, 100, "0", "99")
    kept = read_work({"name": "Bo", "lessons": {"a": {"steps": {"1": own.model_dump()}}, "b": {"steps": 7}}})
    assert (kept.name, list(kept.lessons)) == ("Bo", ["a"])


def test_a_still_figure_has_the_runs_heights():
    result = simulate(Scenario())
    svg = ElementTree.fromstring(
        to_svg(TIME_FIGURES["growth"].of(Span(result.scenario, result.record)), "Growth")
    )
    curves = "".join(path.get("d") for path in svg.iter("path") if path.get("fill") == "none")
    highest = min(map(float, re.findall(r" ([\d.]+)", curves)))
    at_200 = float(next(text.get("y") for text in svg.iter("text") if text.text == "200")) - 3
    assert highest > TOP
    assert 200 * (BOTTOM - highest) / (BOTTOM - at_200) == pytest.approx(288, abs=2)


@pytest.mark.parametrize("name", TIME_FIGURES)
def test_a_still_figure_shows_no_markup(name):
    result = simulate(Scenario(duration=9))
    svg = ElementTree.fromstring(to_svg(TIME_FIGURES[name].of(Span(result.scenario, result.record)), name))
    assert [text for text in svg.itertext() if "<" in text] == []


@pytest.mark.parametrize("number", range(len(LESSONS)))
def test_a_worksheet_keeps_the_answers_back_and_its_key_has_them_in_the_same_order(
    perchlab, tmp_path, number
):
    perchlab("worksheet", str(number), "--out", tmp_path / "sheet.html")
    perchlab("worksheet", str(number), "--key", "--out", tmp_path / "key.html")
    sheet, key = (
        (tmp_path / f"{name}.html").read_text("utf-8").replace("&#39;", "'") for name in ("sheet", "key")
    )
    lesson = list(LESSONS.values())[number]
    assert lesson.open_question in sheet
    assert re.findall("<li>(.*)</li>", sheet) == re.findall("<li>(?:<b>)?(.*?)(?: ✓</b>)?</li>", key)
    assert re.findall("<b>(.*) ✓", key) == [step.choices[step.answer - 1] for step in lesson.steps]
    assert not any(words in sheet for words in ("✓", *(step.explanation for step in lesson.steps)))


@pytest.mark.parametrize("text", ["a;=2+2;b", "=1", " +1", "a\n@x", "\t=1", 'a;"=1', "a,=1"])
@pytest.mark.parametrize("separator", ",;")
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(text, separator):
    rows = csv.reader(io.StringIO(to_csv([{"n": 1, "name": text}])), delimiter=separator)
    assert not [cell for row in rows for cell in row if cell.lstrip(' "\t').startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    ("listed", "policy"),
    [
        ("", "'none'"),
        ("https://a.example/, https://*.b.example:8443", "https://a.example https://*.b.example:8443"),
    ],
)
def test_only_the_listed_sites_may_frame_the_page(monkeypatch, cache_folder, listed, policy):
    monkeypatch.setenv("PERCHLAB_FRAME_ANCESTORS", listed)
    headers = dash_app.create_app().server.test_client().get("/learn").headers
    assert headers["Content-Security-Policy"].endswith(f"frame-ancestors {policy}")
    assert headers.get("X-Frame-Options") == (None if listed else "DENY")


@pytest.mark.parametrize(
    "listed", ["*", "a.example", "https://a.example; script-src *", "https://a.example/course"]
)
def test_what_is_no_site_stops_the_start(monkeypatch, cache_folder, listed):
    monkeypatch.setenv("PERCHLAB_FRAME_ANCESTORS", listed)
    with pytest.raises(ScenarioError, match="PERCHLAB_FRAME_ANCESTORS lists sites such as"):
        dash_app.create_app()


def test_serving_on_every_address_names_those_that_students_can_open(monkeypatch):
    cards = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "wifi": "192.168.1.20",
        "off": "10.0.0.1",
        "usb": "169.254.3.4",
    }
    found = {name: [SimpleNamespace(family=socket.AF_INET, address=each)] for name, each in cards.items()}
    monkeypatch.setattr(listening.psutil, "net_if_addrs", lambda: found)
    monkeypatch.setattr(
        listening.psutil,
        "net_if_stats",
        lambda: {name: SimpleNamespace(isup=name != "off") for name in cards},
    )
    assert listening.addresses("0.0.0.0") == ["127.0.0.1", "192.168.1.20", "172.17.0.1"]
    assert listening.addresses("127.0.0.1") == ["127.0.0.1"]


@pytest.mark.parametrize(
    ("text", "value"), [("0,05", 0.05), ("0,005", 0.005), ("1,5", 1.5), ("1,500", np.nan), ("1,2,3", np.nan)]
)
def test_a_box_takes_a_decimal_comma_where_it_cannot_be_a_thousands_mark(client, text, value):
    answer = client.post("/_explore/setup", json={"scenario": {"parameters": {"voracity": text}}}).json
    found = np.nan if "error" in answer else answer["setup"]["scenario"]["parameters"]["voracity"]
    assert found == pytest.approx(value, nan_ok=True)
