"""A lesson that is saved as one file, as far as that can be seen without a browser."""

import json
import re

import pytest

from app.lessons.lesson import all_lessons, lesson_numbers
from app.pages.learn import saved_lesson
from app.pages.learn.saved_lesson import saved_lesson_html
from engine import ScenarioError, simulate

LESSON = all_lessons()["0-reading-the-figures"]


def with_step(times=1, **changes):
    step = type(LESSON.steps[1])(**LESSON.steps[1].model_dump() | changes)
    return LESSON.model_copy(update={"steps": [step] * times})


def data_in(page):
    return json.loads(re.search(r'id="lesson">(.*?)</script>', page)[1])


def test_lessons_keep_their_numbers():
    numbers = lesson_numbers([*all_lessons(), "0-a-teachers-own"])
    assert [f"{number}-" == name[:2] for name, number in numbers.items()] == [True] * 9 + [False]


@pytest.mark.slow
def test_the_largest_lesson_is_under_15_mb_and_has_every_steps_solution(perchlab, tmp_path):
    perchlab("worksheet", "5", "--interactive", "--out", tmp_path / "lesson.html")
    assert (tmp_path / "lesson.html").stat().st_size < 15e6
    for step in data_in((tmp_path / "lesson.html").read_text("utf-8"))["steps"]:
        (slider,) = step["sliders"]
        assert [step["runs"][str(slider[place])]["is_met"] for place in ("start", "solution")] == [
            False,
            True,
        ]


def test_a_teachers_text_stays_text_and_a_place_that_is_no_lake_says_why():
    text = "</script><script>alert(1)</script>"
    sliders = {
        "sliders": ["window_min", "window_optimum"],
        "solution": {"window_min": 0.09},
        "goal": ["window_min > 0.08"],
    }
    page = saved_lesson_html("own", with_step(question=text, **sliders), simulate)
    (step,) = data_in(page)["steps"]
    assert (text in page, step["question"]) == (False, text)
    assert any("out of order" in run.get("refusal", "") for run in step["runs"].values())


@pytest.mark.parametrize(
    ("lesson", "reason"),
    [
        (with_step(20), r"need 4\d\d runs"),
        (with_step(goal=["max_length_mm > 5000"]), "meets the goal of step 1"),
    ],
)
def test_a_lesson_that_cannot_be_saved_is_refused_with_the_reason(lesson, reason):
    with pytest.raises(ScenarioError, match=reason):
        saved_lesson_html("own", lesson, simulate)


def test_a_lesson_whose_runs_are_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(saved_lesson, "ROOM_FOR_RUNS", 20_000)
    with pytest.raises(ScenarioError, match="do not fit in 15 MB"):
        saved_lesson_html("own", LESSON, simulate)
