"""Judging a student's run against a step's goal, in the same words on the page and in a saved lesson."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.lessons.facts import facts_of, unmet_conditions
from app.lessons.lesson import Step
from app.lessons.pointing import pointer
from app.lessons.readings import format_fact, goal_hint, label_of
from app.shown_values import value_text
from engine import Result, Scenario

AT_THE_START = "Move the slider, and this says how near you are."
REACHED = "✓ Goal reached."
GOING_ON = "This run does not meet the goal, but do go on exploring."


@dataclass(frozen=True)
class Judgement:
    """What a student is told of a run. `tried` has the sliders' values, and `pointer` the arrow if the goal is met."""

    is_met: bool
    status: str
    readings: list[tuple[str, str]]
    tried: str
    pointer: dict[str, Any] | None


def judge(step: Step, scenario: Scenario, run: Callable[[Scenario], Result]) -> Judgement:
    """Return the judgement of a scenario, which `run` simulates."""
    result, start = run(scenario), partial(run, step.start)
    now = facts_of(result, start, step.show)
    before = facts_of(start(), start, step.show) if step.show else {}
    readings = []
    for fact in step.show:
        first, last = (format_fact(fact, each.get(fact), scenario) for each in (before, now))
        readings.append(
            (label_of(fact, scenario), last if first == last or "change" in fact else f"{first} → {last}")
        )
    tried = ", ".join(
        f"{each.label} {value_text(each, scenario.parameters[each.name])}" for each in step.parameters
    )
    if scenario == step.start:
        return Judgement(False, AT_THE_START, readings, tried, None)
    if missed := unmet_conditions(step.goal, result, start):
        return Judgement(False, goal_hint(step, scenario, missed), readings, tried, None)
    place = pointer(result, step.point_at, step.time_range)
    return Judgement(True, REACHED, readings, tried, place and place | {"label": step.label})
