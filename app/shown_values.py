"""How a parameter's value is shown to a user: rounded, and in the unit that the figures use."""

from bisect import bisect_left
from typing import NamedTuple

from app.wording import format_among, format_number
from engine import Scenario
from engine.analyses.sweeps import Sweep
from engine.core import Parameter


class Display(NamedTuple):
    """A value is shown multiplied by `scale`, and followed by `suffix`."""

    scale: float
    suffix: str


MOST_NAMED = 3  # changed parameters in a title
LARGE_NUMBERS = {"trillion": 1e12, "billion": 1e9, "million": 1e6}
DISPLAYS = {"× own length": Display(100, "% of own length"), "g/L": Display(1000, " mg/L")}


def display_of(parameter: Parameter) -> Display:
    """Return how a parameter is shown. Voracity's unit means nothing without the equations, and is left out."""
    has_unit = parameter.unit and parameter.name != "voracity"
    return DISPLAYS.get(parameter.unit, Display(1, f" {parameter.unit}" if has_unit else ""))


def value_text(parameter: Parameter, value: float | None) -> str:
    """Return a parameter's value in words, such as "6% of own length"."""
    scale, suffix = display_of(parameter)
    if value is None:
        return "none"
    if parameter.name == "lake_volume":
        for name, size in LARGE_NUMBERS.items():
            if value >= size:
                return f"{format_number(value / size, 3)} {name} L"
    return format_number(value * scale, 4) + suffix


def swept_value(plan: Sweep, name: str, value: float | None, least_digits: int = 3) -> str:
    """Return a value of a swept parameter, with enough digits to place it among the sweep's others."""
    values = plan.sorted_values(name)
    place = bisect_left(values, value or 0)
    return format_among(value, values[max(0, place - 1) : place + 2], least_digits)


def lake_in_words(scenario: Scenario) -> str:
    """Return a lake's title, followed by what has been changed in it, for the title of a saved image."""
    parameters, began = scenario.model.parameters, scenario.as_it_began()
    changes = [
        f"{parameters[name].label.lower()} {value_text(parameters[name], value)}"
        for name, value in scenario.departures().items()
    ]
    if len(changes) > MOST_NAMED:
        changes = [f"{len(changes)} other values"]
    if scenario.changes != began.changes or scenario.removals:
        changes.append("another schedule")
    return scenario.origin.title + (f", changed to {', '.join(changes)}" if changes else "")
