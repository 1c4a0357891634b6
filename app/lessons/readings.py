"""A lesson's facts in the words and units of the page, and how far a run is from its goal."""

from typing import Any

from app.lessons.facts import Condition
from app.lessons.lesson import Step
from app.shown_values import value_text
from app.wording import three_digits
from engine import Scenario
from engine.models import REGIMES

# Each fact's label and unit. {time} is the model's unit of time.
LABELS = {
    "dynamics": ("The lake's state", ""),
    "regime": ("The regime", ""),
    "period": ("The cycle", "{time}s"),
    "max_length_mm": ("The longest cohort", "mm"),
    "longest_whole_fish_mm": ("The longest fish", "mm"),
    "mean_biomass_kg": ("Fish biomass", "kg"),
    "mean_catch_kg": ("The catch", "kg/{time}"),
    "mean_resource_g_per_l": ("Zooplankton", "mg/L"),
    "least_resource_g_per_l": ("The least zooplankton", "mg/L"),
    "cv": ("Variation (CV)", ""),
    "biomass_cv": ("Variation in biomass (CV)", ""),
    "young_eaten_percent": ("The share of the young that is eaten", "%"),
    "adults_starved_percent": ("The share of adults that starves", "%"),
    "time_without_adults_percent": ("The time with no adults", "%"),
    "mean_adults": ("The mean number of adults", ""),
    "age_at_maturity": ("The age at maturity", "{time}s"),
    "length_at_age_3_mm": ("Length at age 3", "mm"),
    "survival_percent": ("Yearly survival from age 3", "%"),
    "big_fish_change_percent": ("The change in big fish", "%"),
    "yield_change_percent": ("The change in yield", "%"),
    "fixed_growth_big_fish_change_percent": ("The change in big fish with fixed growth", "%"),
    "fixed_growth_yield_change_percent": ("The change in yield with fixed growth", "%"),
}
TESTS = {">=": "at least", "<=": "at most", ">": "over", "<": "under", "=": "", "!=": "anything but"}


def label_of(fact: str, scenario: Scenario) -> str:
    """Return the label that a student sees for a fact or a parameter."""
    if parameter := scenario.model.parameters.get(fact):
        return parameter.label
    return LABELS[fact][0] if fact in LABELS else fact.replace("_", " ").capitalize()


def format_fact(fact: str, value: Any, scenario: Scenario) -> str:
    """Format the value of a fact or a parameter for a student, with its unit."""
    if value is None:
        return "none"
    if isinstance(value, str):
        return f"“{REGIMES[value].title.lower() if fact == 'regime' and value in REGIMES else value}”"
    if parameter := scenario.model.parameters.get(fact):
        return value_text(parameter, value)
    unit = LABELS.get(fact, ("", ""))[1].format(time=scenario.model.time_unit)
    if "change" in fact:
        return f"{round(value):+}%".replace("-", "−")
    number = three_digits(value * (1000 if unit == "mg/L" else 1))
    return f"{number}{unit}" if unit in ("", "%") else f"{number} {unit}"


def format_condition(condition: Condition, scenario: Scenario) -> str:
    """Return what a condition asks for in words, such as "over 250 mm"."""
    return f"{TESTS[condition.test]} {format_fact(condition.fact, condition.value, scenario)}".strip()


def goal_hint(step: Step, scenario: Scenario, missed: list[tuple[Condition, Any]]) -> str:
    """Return a hint that names the first unmet condition, and which way to move the sliders.

    The way to go is towards the step's solution.
    """
    condition, actual = missed[0]
    label, now = label_of(condition.fact, scenario), format_fact(condition.fact, actual, scenario)
    gap = f"{label} is {now}, and should be {format_condition(condition, scenario)}."
    moves = []
    for name in step.solution:
        at, aim = (
            float("inf") if (each := lake.parameters[name]) is None else each
            for lake in (scenario, step.solved)
        )
        if at != aim:
            moves.append(f"“{label_of(name, scenario)}” to the {'right' if aim > at else 'left'}")
    advice = f"Move {' and '.join(moves)}." if moves else "Put back what else you have changed."
    return f"Not yet. {gap} {advice}"
