"""How a parameter's value is shown to a user: rounded, and in the unit that the figures use."""

from typing import NamedTuple

from app.wording import format_number
from engine.core import Parameter


class Display(NamedTuple):
    """A value is shown multiplied by `scale`, and followed by `suffix`."""

    scale: float
    suffix: str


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
