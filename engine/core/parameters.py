"""How a parameter is declared. Controls, validation, command help and the docs all derive from this."""

import math
import re
from collections import namedtuple
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol, TypeAlias, cast

from engine.core.errors import ScenarioError, quoted, unknown_name

Values: TypeAlias = Mapping[str, float | None]

MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "in": 25.4}
MOST_PERCENT = 900  # a greater change says only that there was next to none before it
HA_PER_ACRE, KG_PER_LB = 0.40468564224, 0.45359237
NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d++)?", re.ASCII)
DECIMAL_COMMA = re.compile(r"(?![+-]?[1-9]\d{0,2},\d{3}$)[+-]?\d*+,\d++([eE][+-]?\d++)?", re.ASCII)
# Whether "0,05" is read, where the comma cannot be a thousands mark.
# That is so in a page's boxes, and not in files.
decimal_commas = ContextVar("decimal_commas", default=False)


class Constants(Protocol):
    """Constants are a model's values as a named tuple of floats, the form that compiled code reads."""

    def __getattr__(self, name: str) -> float: ...


@dataclass(frozen=True)
class Slider:
    """A slider covers the range worth exploring. On a log slider, `step` is in powers of ten."""

    low: float
    high: float
    step: float
    log: bool = False


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """A parameter's declaration holds its name, default and valid limits, and how it is shown."""

    name: str
    label: str
    symbol: str = ""
    unit: str = ""
    default: float | None
    limits: tuple[float, float]
    slider: Slider
    help: str
    optional: bool = False  # may be "none", which means no upper bound
    whole: bool = False
    schedulable: bool = True
    real_lake_slider: Slider | None = None  # where real lakes lie far from the papers'
    since_format: int = 1  # of files and links

    def read(self, raw: object) -> float | None:
        """Return a valid value from a number or typed text, or raise ScenarioError."""
        if self.optional and (raw is None or (isinstance(raw, str) and raw.strip().lower() in ("", "none"))):
            return None
        return read_number(raw, f"{self.label} ({self.name})", self.limits, self.unit, whole=self.whole)


@dataclass(frozen=True)
class ParameterGroup:
    """A group of parameters is shown together. The main groups stay in view; the others fold away."""

    title: str
    parameters: tuple[Parameter, ...]
    main: bool = False


def read_number(
    raw: object, what: str, limits: tuple[float, float], unit: str = "", *, whole: bool = False
) -> float:
    """Return a number within limits from a number or typed text, or raise ScenarioError.

    `what` and `unit` are for the message.
    """
    if isinstance(raw, str):
        text = raw.strip().replace("−", "-")
        if decimal_commas.get() and DECIMAL_COMMA.fullmatch(text):
            text = text.replace(",", ".")
        if not NUMBER.fullmatch(text):
            hint = "; use a point for decimals and no other separator" if "," in text else ""
            raise ScenarioError(f"{what} must be a number, not {quoted(raw)}{hint}.")
        value = float(text)
    elif isinstance(raw, Real) and not isinstance(raw, bool):
        try:
            value = float(raw)
        except OverflowError:
            value = math.inf
    else:
        raise ScenarioError(f"{what} must be a number, not {quoted(raw)}.")
    if math.isnan(value):
        raise ScenarioError(f"{what} must be a number, not NaN.")
    low, high = limits
    if not low <= value <= high:
        span = f"{readable(low)} and {readable(high)} {unit}".strip()
        raise ScenarioError(f"{what} must be between {span}, not {readable(value)}.")
    if whole and not value.is_integer():
        raise ScenarioError(f"{what} must be a whole number, not {readable(value)}.")
    return value + 0.0  # -0.0 would make a second spelling of the same scenario


def unit_typed(raw: object) -> str | None:
    """Return the unit of length with which typed text ends, in either case, or None if it has none."""
    ending = raw.strip()[-2:].lower() if isinstance(raw, str) else ""
    return ending if ending in MM_PER_UNIT else None


def read_length(raw: object, what: str, unit: str = "mm") -> float:
    """Return a length in mm from a number in `unit`, or from text with its own, such as 9in or 23 cm."""
    if own_unit := unit_typed(raw):
        raw, unit = str(raw).strip()[:-2], own_unit
    if unit not in MM_PER_UNIT:
        raise unknown_name("unit", unit, MM_PER_UNIT)
    limits = (round(1 / MM_PER_UNIT[unit], 2), round(5000 / MM_PER_UNIT[unit]))
    return round(read_number(raw, what, limits, unit) * MM_PER_UNIT[unit], 6)


def length_text(millimetres: float, unit: str) -> str:
    """Return a length as text in the given unit, such as '230 mm' or '9.1 in'."""
    return f"{millimetres / MM_PER_UNIT[unit]:,.{0 if unit == 'mm' else 1}f} {unit}"


def readable(value: float | None) -> str:
    """Return a number as text for use in a sentence, or "none" for None."""
    if value is None:
        return "none"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e10 and value == round(value) else f"{value:.10g}"


def exact(value: float | None) -> str:
    """Return the shortest text that reads back as the same number, or "none" for None."""
    return "none" if value is None else repr(float(value)).removesuffix(".0").replace("e+", "e")


def constants_type(module: str, groups: Iterable[ParameterGroup], first: tuple[str, ...] = ()) -> Any:
    """Return the named tuple type for a model's values, with the fields in `first` at its start.

    Bind it to `ModelConstants` in `module`, where numba looks for it.
    """
    names = dict.fromkeys([*first, *(each.name for group in groups for each in group.parameters)])
    return namedtuple("ModelConstants", names, module=module)


def as_constants(tuple_type: Any, values: Values) -> Constants:
    """Return values as a model's named tuple of floats, with infinity in place of None."""
    own = map(values.__getitem__, tuple_type._fields)
    return cast(Constants, tuple_type._make([math.inf if value is None else float(value) for value in own]))
