"""How a parameter's value is shown to a user: rounded, and in the unit that the figures use."""

from typing import NamedTuple

from app.wording import format_number
from engine.core import Parameter


class Display(NamedTuple):
    """A value is shown multiplied by `scale`, and followed by `suffix`."""

    scale: float
    suffix: str


DISPLAYS = {"× own length": Display(100, "% of own length"), "g/L": Display(1000, " mg/L")}


def display_of(parameter: Parameter) -> Display:
    """Return how a parameter is shown. Voracity's unit means nothing without the equations, and is left out."""
    has_unit = parameter.unit and parameter.name != "voracity"
    return DISPLAYS.get(parameter.unit, Display(1, f" {parameter.unit}" if has_unit else ""))


def value_text(parameter: Parameter, value: float | None) -> str:
    """Return a parameter's value in words, such as "6% of own length"."""
    scale, suffix = display_of(parameter)
    return "none" if value is None else format_number(value * scale, 4) + suffix
