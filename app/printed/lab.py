"""A student's hand-in, and a lesson as a worksheet or an answer key."""

import random
from collections.abc import Callable, Mapping

from markupsafe import Markup

from app.figures.over_time import time_figures
from app.figures.span import Span
from app.figures.still import to_svg
from app.lessons.facts import Condition
from app.lessons.hand_in import HandIn
from app.lessons.judging import judge
from app.lessons.lesson import Lesson, Step
from app.lessons.readings import format_condition, format_fact, label_of
from app.printed.templates import render_template
from engine import Result, Scenario, ScenarioError
from engine.scenarios import from_link

DETAIL = 0.35  # of the points that a screen gets


def hand_in_html(
    hand_in: HandIn, lessons: Mapping[str, Lesson], run: Callable[[Scenario], Result], address: str
) -> str:
    """Return a student's hand-in as an HTML file, with figures of their own runs.

    `run` simulates a scenario. `address` is that of Explore, where the student's lakes open again.
    """

    def lake(lesson: str, number: int, link: str) -> dict[str, object]:
        try:
            result = run(scenario := from_link(link))
            step = lessons[lesson].steps[number - 1]
            readings = judge(step, scenario, run).readings if scenario.preset == step.start.preset else []
        except ScenarioError as error:
            return {"sentence": f"This lake could not be drawn. {error}", "figures": [], "readings": []}
        span, offered = Span(scenario, result.record, DETAIL), time_figures(scenario)
        shown = [offered["numbers"], offered.get("growth", offered["growth-by-abundance"])]
        # `to_svg` escapes its text.
        figures = [Markup(to_svg(each.of(span), each.title)) for each in shown]
        return {"sentence": result.summary.sentence, "figures": figures, "readings": readings}

    return render_template("hand_in.html", hand_in=hand_in, lake=lake, address=address)


def worksheet_html(name: str, lesson: Lesson, *, is_key: bool) -> str:
    """Return a lesson as an HTML worksheet, or as its answer key, with the choices in the same order."""
    steps = []
    for number, step in enumerate(lesson.steps, 1):
        choices = list(step.choices)
        if step.shuffle:
            random.Random(f"{name}/{number}").shuffle(choices)
        solution = [
            f"{label_of(each, step.start)} {format_fact(each, step.solved.parameters[each], step.start)}"
            for each in step.solution
        ]
        steps.append({"step": step, "choices": choices, "solution": "; ".join(solution), "goal": _goal(step)})
    return render_template(
        "worksheet.html", name=name, lesson=lesson, steps=steps, is_key=is_key, label_of=label_of
    )


def _goal(step: Step) -> str:
    conditions = map(Condition.parse, step.goal)
    return "; ".join(
        f"{label_of(each.fact, step.start)} is {format_condition(each, step.start)}" for each in conditions
    )
