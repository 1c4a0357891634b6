"""A class's hand-ins as one table, and the questions that the class got wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from app.lessons.hand_in import HandedLesson, HandedStep, HandIn, read_hand_in
from app.lessons.lesson import Lesson
from engine import ScenarioError

MOST_FILES = 500
STUDENT_HEADINGS = {
    "student": "Student",
    "lesson": "Lesson",
    "steps": "Steps",
    "predicted": "Predicted",
    "right": "Right",
    "wrong_steps": "Which steps were wrong",
    "goals_reached": "Goals reached",
    "show_me": "Show me",
    "written_answer": "Written answer",
    "date": "Saved",
    "file": "File",
}
QUESTION_HEADINGS = {
    "lesson": "Lesson",
    "step": "Step",
    "question": "Question",
    "answered": "Answered",
    "wrong": "Wrong",
    "commonest_wrong": "Commonest wrong prediction",
    "answer": "Answer",
}


@dataclass
class Marks:
    """The marks of a class are two tables, with notes on skipped files and repeated hand-ins.

    `students` has a row for each student and lesson. `questions` has a row for each question that anyone got
    wrong, the worst first.
    """

    students: list[dict[str, Any]] = field(default_factory=list)
    questions: list[dict[str, Any]] = field(default_factory=list)
    skipped: list[dict[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def mark(files: Iterable[tuple[str, str]], lessons: Mapping[str, Lesson]) -> Marks:
    """Mark a class's hand-ins, each given as its file's name and the text at the file's end.

    A file that cannot be read, or is a copy of another, is skipped.
    """
    marks, read = Marks(), dict[str, tuple[str, HandIn]]()
    for name, tail in files:
        try:
            hand_in = read_hand_in(tail)
            first_name, first = read.setdefault(hand_in.text, (name, hand_in))
            if first is not hand_in:
                raise ScenarioError(f"It is a copy of {first_name}.")
        except ScenarioError as error:
            marks.skipped.append({"file": name, "reason": str(error)})
    predictions: dict[tuple[str, int, str, str], list[str]] = defaultdict(list)
    for name, hand_in in sorted(read.values(), key=lambda each: (each[1].name.casefold(), each[0])):
        for lesson in hand_in.lessons:
            answers = [_answer(step, lessons.get(lesson.name)) for step in lesson.steps]
            marks.students.append(
                {
                    "student": hand_in.name,
                    **_row(lesson, answers),
                    "date": f"{hand_in.date:%Y-%m-%d %H:%M}",
                    "file": name,
                }
            )
            for number, (step, answer) in enumerate(zip(lesson.steps, answers, strict=True), 1):
                if step.work:
                    predictions[lesson.title, number, " ".join(step.question.split()), answer].append(
                        step.work.prediction
                    )
    twice = Counter((row["student"], row["lesson"]) for row in marks.students)
    marks.warnings = [
        f"{student} has handed in {lesson} {count} times, and each is counted."
        for (student, lesson), count in twice.items()
        if count > 1
    ]
    for (title, number, question, answer), given in predictions.items():
        if wrong := Counter(each for each in given if each != answer):
            cells = (title, number, question, len(given), wrong.total(), wrong.most_common(1)[0][0], answer)
            marks.questions.append(dict(zip(QUESTION_HEADINGS, cells, strict=True)))
    marks.questions.sort(key=lambda row: (-row["wrong"], row["answered"]))
    return marks


def _answer(step: HandedStep, lesson: Lesson | None) -> str:
    """Return the right answer against which a step is marked.

    It is the one in the teacher's own lesson, if that has the same question with the student's choice.
    Otherwise it is the one that the student was set.
    """
    if lesson and step.work:
        for own in lesson.steps:
            if own.question == step.question and step.work.prediction in own.choices:
                return own.choices[own.answer - 1]
    return step.answer


def _row(lesson: HandedLesson, answers: list[str]) -> dict[str, Any]:
    done = {number: step.work for number, step in enumerate(lesson.steps, 1) if step.work}
    wrong = [number for number, work in done.items() if work.prediction != answers[number - 1]]
    return {
        "lesson": lesson.title,
        "steps": len(lesson.steps),
        "predicted": len(done),
        "right": len(done) - len(wrong),
        "wrong_steps": " and ".join(map(str, wrong)),  # a spreadsheet would read "1, 2" as a number or a date
        "goals_reached": sum(work.is_reached for work in done.values()),
        "show_me": sum(work.was_shown for work in done.values()),
        "written_answer": lesson.written,
    }
