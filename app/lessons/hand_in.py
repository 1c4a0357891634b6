"""The data in a student's hand-in, which is at the end of the file and can be read without the lessons."""

import base64
import datetime
import re
import zlib
from collections.abc import Mapping

from pydantic import BaseModel, Field

from app.lessons.lesson import Lesson
from app.lessons.work import LONGEST_NAME, Short, StepWork, Work
from engine import ScenarioError

FORMAT = 1
TAIL, LARGEST_DATA = 400_000, 2_000_000  # bytes: the end of the file that is read, and its data when unpacked
DATA = re.compile(r'data-perchlab-hand-in="(\d{1,6})\.([\w=-]++)"')


class HandedStep(BaseModel):
    """One step in a hand-in holds the question, its right answer, and the student's work, if any."""

    question: Short
    answer: Short
    work: StepWork | None


class HandedLesson(BaseModel):
    """One lesson in a hand-in holds its steps, its open question and the student's written answer."""

    name: Short
    title: Short
    steps: list[HandedStep] = Field(max_length=200)
    open_question: Short
    written: Short


class HandIn(BaseModel):
    """A hand-in holds a student's name, when they saved it, and each lesson that they worked on."""

    name: str = Field(min_length=1, max_length=LONGEST_NAME)
    date: datetime.datetime  # by the server's clock, or in a saved lesson by the student's
    lessons: list[HandedLesson] = Field(max_length=200)

    @property
    def text(self) -> str:
        """Return the hand-in as its file holds it: the format, a full stop, and deflated JSON in base64."""
        return (
            f"{FORMAT}.{base64.urlsafe_b64encode(zlib.compress(self.model_dump_json().encode(), 9)).decode()}"
        )


def hand_in_of(work: Work, lessons: Mapping[str, Lesson]) -> HandIn:
    """Build a hand-in from a student's work, or raise `ScenarioError` if it has no work or no name."""
    handed = []
    for name, lesson in lessons.items():
        own = work.lesson_work(name)
        steps = [
            HandedStep(
                question=step.question,
                answer=step.choices[step.answer - 1],
                work=own.step_work(lesson, number),
            )
            for number, step in enumerate(lesson.steps, 1)
        ]
        if own.written.strip() or any(step.work for step in steps):
            handed.append(
                HandedLesson(
                    name=name,
                    title=lesson.title,
                    steps=steps,
                    open_question=lesson.open_question,
                    written=own.written,
                )
            )
    if not handed:
        raise ScenarioError("There is nothing to hand in yet: do a step of a lesson first.")
    if not work.name.strip():
        raise ScenarioError("Write your name first, so that your teacher knows whose work it is.")
    return HandIn(name=work.name.strip(), date=datetime.datetime.now().replace(microsecond=0), lessons=handed)


def read_hand_in(tail: str) -> HandIn:
    """Read a hand-in from the text at the end of its file, or raise `ScenarioError` saying why not."""
    if not (match := DATA.search(tail.replace("\0", ""))):  # without NULs, UTF-16 reads as well
        raise ScenarioError("It is not a hand-in from perchlab, or it has been cut short.")
    if int(match[1]) > FORMAT:
        raise ScenarioError(f"It has format {match[1]}, which needs a newer perchlab.")
    try:
        inflater = zlib.decompressobj()
        content = inflater.decompress(base64.urlsafe_b64decode(match[2]), LARGEST_DATA)
        return HandIn.model_validate_json(content if inflater.eof else b"")
    except (ValueError, zlib.error):
        raise ScenarioError("It is damaged; ask for it to be saved again.") from None
