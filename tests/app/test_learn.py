import re
import shutil
from itertools import chain, islice, takewhile
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx

from app.figures import one_fish
from app.lessons.facts import unmet_conditions
from app.lessons.lesson import BUILT_IN, all_lessons
from app.lessons.pointing import pointer
from app.lessons.work import LessonWork
from app.pages.learn import step_view
from app.pages.learn.terms import paragraph
from app.printed.lab import worksheet_html
from app.server.capacity import Capacity
from engine import Scenario, ScenarioError, load_scenario, simulate
from engine.verification.checks import nudged
from tests.callbacks import Callback

STEPS = {
    f"{name}/{number}": step
    for name, lesson in all_lessons().items()
    for number, step in enumerate(lesson.steps, 1)
}
EXAMPLE = (BUILT_IN / "2-the-cannibal-window.toml").read_text("utf-8")


def faults(conditions, scenario, start):
    return [
        (each.fact, found) for each, found in unmet_conditions(conditions, simulate(scenario), lambda: start)
    ]


@pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)
def test_every_claim_of_a_lesson_holds_on_any_path(step):
    start = simulate(step.start)
    assert faults(step.goal, step.start, start) != []
    for before, after in zip(nudged(step.start, 3), nudged(step.solved, 3), strict=True):
        assert faults(step.before, before, start) == []
        assert faults([*step.goal, *step.after], after, start) == []
    earliest = step.time_range[0] if step.time_range else step.solved.duration / 2
    assert pointer(simulate(step.solved), step.point_at, step.time_range)["time"] >= earliest


def test_the_giant_that_is_said_to_live_on_dwarfs_is_eating_and_growing():
    step = STEPS["3-dwarfs-and-giants/1"]
    result = simulate(step.solved)
    place, rows = pointer(result, step.point_at, step.time_range), result.cohorts
    (giant,) = rows[(rows["time"] == place["time"]) & (rows["length_mm"] == place["height"])]
    recent = rows[(rows["born"] == giant["born"]) & (abs(rows["time"] - giant["time"]) < 0.5)]
    assert (giant["fish_in_diet"] > 0.9, np.ptp(recent["length_mm"]) > 10) == (True, True)


def test_the_giants_of_the_larger_lake_are_still_growing_when_the_last_one_dies():
    rows = simulate(STEPS["3-dwarfs-and-giants/2"].solved).cohorts
    longest = rows[rows["length_mm"].argmax()]
    last_days = rows[(rows["born"] == longest["born"]) & (rows["time"] > longest["time"] - 0.3)]
    assert (np.ptp(last_days["length_mm"]) > 10, last_days["deaths_starvation"].sum()) == (True, 0)


@pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)
def test_a_goal_holds_over_an_eighth_of_its_slider(step):
    start, (parameter,) = simulate(step.start), step.parameters
    scale, unscale = (np.log, np.exp) if parameter.slider.log else (float, float)
    low, high, solution = map(
        scale, (parameter.slider.low, parameter.slider.high, step.solution[parameter.name])
    )

    def is_met(place):
        lake = step.solved.replace(parameters={parameter.name: unscale(place)})
        return low <= place <= high and not faults(step.goal, lake, start)

    assert low <= solution <= high
    sides = [takewhile(is_met, solution + way * (high - low) / 40 * np.arange(1, 6)) for way in (-1, 1)]
    assert len(list(islice(chain(*sides), 5))) == 5


class Student(Callback):
    def __init__(self, dash, lesson, step, work=None):
        place = {"step-place": {"lesson": lesson, "step": step}, "step-shown": {}, "work": work}
        super().__init__(*dash, "step-status.children", place | {"lake": STEPS[f"{lesson}/{step}"].lake})

    def __call__(self, choice=None, **changes):
        self.patterns = {
            "n_clicks": [({"choice": choice}, 1)],
            "id": [({"choice": choice}, {"choice": choice})],
        }
        self.patterns = self.patterns if choice is not None else {}
        assert super().__call__(**changes) is None
        if done := self.orders.get("step-work", {}).get("data"):
            self.values["work"] = {"lessons": {done["lesson"]: {"steps": {str(done["step"]): done["work"]}}}}
        return self.outputs.get("step-status", {}).get("children")


def test_a_goal_is_judged_from_the_students_own_run_and_the_first_prediction_stands(dash):
    student = Student(dash, "7-be-the-manager", 1)
    lake = student.values["lake"]
    assert student() is None
    student(choice=0)
    assert load_scenario("?" + student.order("pin")["of"]) == load_scenario("?" + lake)
    lake = lake.removesuffix("&harvest_min_length=150")
    assert re.fullmatch(
        r"Not yet. The change in big fish is \+1\d%, and should be at least \+30%. "
        "Move “Shortest harvested” to the right.",
        student(choice=1, lake=f"{lake}&harvest_min_length=175"),
    )
    assert re.search(
        r"big fish is \+1\d\d%.*at most \+70%.* to the left", student(lake=f"{lake}&harvest_min_length=240")
    )
    assert student(lake=f"{lake}&harvest_min_length=200") == "✓ Goal reached."
    assert "The answer is “They fall.”" in str(student.text("step-why"))
    assert "go on exploring" in student(lake=f"{lake}&harvest_min_length=160", step_show=1)
    work = student.values["work"]["lessons"]["7-be-the-manager"]["steps"]["1"]
    assert work["prediction"].startswith("They rise")
    assert [each.split()[-2] for each in work["tried"]] == ["175", "240", "200", "160"]
    assert (work["is_reached"], work["was_shown"], work["link"][-3:] != "160") == (True, False, True)


def test_the_choices_come_in_every_order_unless_a_step_forbids_it():
    lesson = all_lessons()["3-dwarfs-and-giants"]
    fixed = lesson.model_copy(update={"steps": [lesson.steps[0].model_copy(update={"shuffle": False})]})

    def orders(each):
        return {
            tuple(re.findall(r"'choice': (\d)", str(step_view.layout("", each, 1, LessonWork()))))
            for _ in range(150)
        }

    assert len(orders(lesson)) == 6
    assert orders(fixed) == {("0", "1", "2")}


def test_a_lesson_of_format_1_keeps_working(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).parents[1] / "fixtures/format-1-lesson.toml", tmp_path)
    (tmp_path / "._format-1-lesson.toml").write_bytes(b"\0\5\26\7 Mac OS X")
    monkeypatch.setenv("PERCHLAB_LESSONS", str(tmp_path))
    lesson = all_lessons()["format-1-lesson"]
    for step in lesson.steps:
        assert faults(step.goal, step.solved, simulate(step.start)) == []
    assert "Raise the voracity to between 25 and 40." in worksheet_html("old", lesson, is_key=False)


def test_a_term_explains_itself_once_and_other_text_is_kept():
    parts = paragraph("Cohorts <b>of\n adults</b>, and a cohort.").children
    assert [part if isinstance(part, str) else part.children[0] for part in parts] == [
        *("", "Cohorts", " <b>of ", "adults", "</b>, and a cohort.")
    ]


def test_a_teacher_adds_a_lesson_without_code(tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_bytes(
        EXAMPLE.replace("The cannibal window", "Fönstret").replace("\n", "\r\n").encode("utf-16")
    )
    monkeypatch.setenv("PERCHLAB_LESSONS", str(tmp_path))
    titles = [lesson.title for lesson in all_lessons().values()]
    assert (len(titles), titles[-1]) == (10, "Fönstret")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("regime = small", "regim = small", "step 1: There is no fact called 'regim'; did you mean 'regime'"),
        ("regime = small-cycles", "regime > small", "A condition looks like"),
        ("answer = 3", "answer = 9", "from 1 to 3"),
        ("task =", "tusk =", "step 1 task"),
        ('["voracity"]', '["window_min"]', "not among the sliders"),
        ("[0, 50]", "[50, 0]", "range of voracity must rise"),
        ("preset=single-cohort-cycles", "preset=single", "did you mean"),
        ("title =", "title", "line 2"),
    ],
)
def test_a_broken_lesson_is_named_with_its_fault(tmp_path, monkeypatch, old, new, words):
    (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new, 1), "utf-8")
    monkeypatch.setenv("PERCHLAB_LESSONS", str(tmp_path))
    with pytest.raises(ScenarioError, match=r"mine\.toml") as caught:
        all_lessons()
    assert words in str(caught.value)


@pytest.mark.parametrize("preset", ["dwarfs-and-giants", "stable-cannibals"])
def test_a_smaller_fish_lives_on_less_food(preset):
    figures = {name: go.Figure(each) for name, each in one_fish.figures(Scenario(preset=preset)).items()}
    least = figures["least-food"].data[0].y
    assert len(figures) == 5
    assert (np.diff(least[np.isfinite(least)]) > 0).all()


def test_one_fish_has_the_papers_values():
    cannibals, perch = Scenario(preset="stable-cannibals"), Scenario()
    assert cannibals.model.one_fish(np.array([151.86]), cannibals.parameters)["least_food"] == approx(
        0.003, rel=2e-3
    )
    best = perch.model.one_fish(np.array([48.3 * 8.2**0.317, 48.3]), perch.parameters)
    assert (best["attack_rate"][0], best["digestion_time"][1], best["maintenance"][1]) == approx(
        (30_000, 5, 0.033)
    )
    assert one_fish.figures(Scenario(preset="age-structured")) == {}


def test_a_far_larger_lake_keeps_its_giants_at_high_voracity():
    step = STEPS["3-dwarfs-and-giants/3"]
    assert simulate(step.solved.replace(lake_volume=1e13)).summary.max_length_mm > 280


def test_the_verdict_on_a_run_that_has_just_come_does_not_queue_again(dash, client, monkeypatch):
    student = Student(dash, "3-dwarfs-and-giants", 1)
    student(choice=0)
    lake = student.values["lake"].partition("&voracity")[0]
    client.post("/_explore/run", json={"link": f"{lake}&voracity=31.25"})
    turns, urgent = [], Capacity.urgent
    monkeypatch.setattr(Capacity, "urgent", lambda self: turns.append(self) or urgent(self))
    assert student(lake=f"{lake}&voracity=31.25").startswith("Not yet")
    assert len(turns) == 0
    student(lake=f"{lake}&voracity=31.75")  # which has yet to be run
    assert len(turns) == 1
