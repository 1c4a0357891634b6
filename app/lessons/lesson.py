"""Lessons, which are TOML files. docs/teaching.md describes them."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Literal, Self, TypeAlias, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from app.figures.arrays import round_step
from app.lessons import FIRST_LESSON
from app.lessons.facts import Condition, known_facts
from app.lessons.pointing import PLACES
from engine import Scenario, ScenarioError
from engine.core import Parameter, quoted, read_at_most, read_toml, unknown_name
from engine.scenarios import from_link

BUILT_IN = Path(__file__).with_name("built_in")
FORMAT = (
    3  # 2 added `ranges`, `show`, `shuffle`, `open_question` and `model_answer`, and 3 `panels` and `last`
)
Panel: TypeAlias = Literal["lake", "series", "growth", "histogram"]
LARGEST_LESSON = 200_000  # bytes


def _with_slider_range(parameter: Parameter, low: float, high: float) -> Parameter:
    """Return a parameter whose slider covers only `low` to `high`, in steps that suit that range."""
    usual = parameter.slider
    if not usual.low <= low < high <= usual.high:
        raise ScenarioError(
            f"The range of {parameter.name} must rise, within {usual.low:g} to {usual.high:g}."
        )
    step = usual.step if usual.log or parameter.whole else min(usual.step, round_step((high - low) / 50))
    return replace(parameter, slider=replace(usual, low=low, high=high, step=step))


class Step(BaseModel):
    """A step of a lesson holds a question to predict, a goal to reach with sliders, and an explanation."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    lake: str
    question: str
    choices: list[str] = Field(min_length=2)
    answer: int = Field(ge=1)
    task: str
    sliders: list[str] = Field(min_length=1, max_length=3)
    goal: list[str] = Field(min_length=1)
    solution: dict[str, float | str]
    explanation: str
    point_at: str
    label: str
    before: list[str] = []
    after: list[str] = []
    ranges: dict[str, tuple[float, float]] = {}  # of sliders, in place of their usual ones
    show: list[str] = []  # facts to read out beside the sliders
    shuffle: bool = True
    panels: list[Panel] = Field(default=list(get_args(Panel)), min_length=1)
    last: int | None = Field(
        default=None, ge=1
    )  # the years or days at the end of the run that are shown at first

    @property
    def time_range(self) -> tuple[int, int] | None:
        """Return the part of the run that is shown at first, or None if that is all of it."""
        end = self.start.duration
        return (end - self.last, end) if self.last and self.last < end else None

    @cached_property
    def start(self) -> Scenario:
        """Return the scenario with which the step begins."""
        return from_link(self.lake)

    @cached_property
    def solved(self) -> Scenario:
        """Return the step's scenario with the sliders moved to the solution."""
        return self.start.replace(parameters=self.solution)

    @property
    def parameters(self) -> list[Parameter]:
        """Return the parameters of the step's sliders, each with the range that it has in this step."""
        declared = [self.start.model.parameter(name) for name in self.sliders]
        return [
            _with_slider_range(each, *self.ranges[each.name]) if each.name in self.ranges else each
            for each in declared
        ]

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        model = self.solved.model
        if self.answer > len(self.choices):
            raise ScenarioError(f"The answer must be from 1 to {len(self.choices)}.")
        if self.point_at not in PLACES:
            raise unknown_name("place to point at", self.point_at, PLACES)
        if stray := self.ranges.keys() - {each.name for each in self.parameters}:
            raise ScenarioError(
                f"There is a range for {quoted(stray.pop())}, which is not among the sliders."
            )
        if stray := self.solution.keys() - self.sliders:
            raise ScenarioError(f"The solution moves {stray.pop()}, which is not among the sliders.")
        for fact in (
            *(Condition.parse(text).fact for text in (*self.goal, *self.before, *self.after)),
            *self.show,
        ):
            if fact not in known_facts(model):
                raise unknown_name("fact", fact, known_facts(model))
        return self


class Lesson(BaseModel):
    """A lesson is a series of steps between an introduction and a conclusion, as its TOML file has them."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    format: int = Field(1, ge=1, le=FORMAT)
    title: str
    introduction: str
    conclusion: str
    open_question: str = ""
    model_answer: str = ""  # for the answer key
    steps: list[Step] = Field(min_length=1)


def read_lesson(path: Path) -> Lesson:
    """Read a lesson from a TOML file, or raise `ScenarioError` with the first thing wrong in it."""
    content = read_at_most(path, LARGEST_LESSON)
    try:
        if len(content) > LARGEST_LESSON:
            raise ValueError(f"it is larger than the limit of {LARGEST_LESSON // 1000} kB")
        return Lesson.model_validate(read_toml(content))
    except ValidationError as invalid:
        error = invalid.errors()[0]
        place = " ".join(str(part + 1 if isinstance(part, int) else part) for part in error["loc"]).replace(
            "steps ", "step "
        )
        reason = f"{place}: {error['msg'].removeprefix('Value error, ')}"
    except ValueError as error:
        reason = str(error)
    raise ScenarioError(
        f"The lesson {quoted(path.name)} cannot be read: {reason.rstrip('.')}{'' if reason.endswith('?') else '.'}"
    )


def all_lessons() -> dict[str, Lesson]:
    """Return the built-in lessons and then a teacher's own, by the stems of their files' names."""
    folders = [BUILT_IN]
    if own := os.environ.get("PERCHLAB_LESSONS"):
        if not Path(own).is_dir():
            raise ScenarioError(f"PERCHLAB_LESSONS names {quoted(own)}, which is not a folder.")
        folders.append(Path(own))
    # macOS leaves a hidden ._ file beside each one that it copies to another kind of disk.
    paths = [
        path for folder in folders for path in sorted(folder.glob("*.toml")) if not path.name.startswith(".")
    ]
    return {path.stem: read_lesson(path) for path in paths}


def lesson_numbers(names: Iterable[str]) -> dict[str, int]:
    """Return the number of each lesson by its name. That on reading the figures is 0, and the others count from 1."""
    return {FIRST_LESSON: 0} | {
        name: number for number, name in enumerate((each for each in names if each != FIRST_LESSON), 1)
    }
