"""Format numbers and parameters as text."""

import math
import re
from collections.abc import Iterable

import numpy as np

from engine.core import Parameter, exact, quoted


def three_digits(value: float) -> str:
    """Format a number to three significant digits, with commas between thousands."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:.3g}"


def format_number(value: float | None, digits: int = 17) -> str:
    """Format a number as a user would type it (0.04, 360, 1e-7, none), to `digits` significant digits."""
    if value is None:
        return "none"
    value = float(f"{value:.{digits}g}")
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return exact(value)
    return np.format_float_scientific(value, trim="-", exp_digits=1).replace("+", "")


def format_among(value: float | None, others: Iterable[float | None], least_digits: int = 3) -> str:
    """Format a number with enough digits to tell it from others, such as the neighbouring values of a sweep."""
    gaps = [
        abs(other - value) for other in others if value is not None and other is not None and other != value
    ]
    for digits in range(least_digits, 17):
        text = format_number(value, digits)
        if value is None or abs(float(text) - value) < min(gaps, default=math.inf) / 2:
            return text
    return format_number(value)


def without_flags(sentence: str) -> str:
    """Remove the command line's flags, which the engine names in brackets, from a sentence for a page."""
    return re.sub(r" \(--[a-z][^()]*\)", "", sentence)


def label_with_unit(parameter: Parameter) -> str:
    """Return a parameter's label, followed by its unit if it has one."""
    return f"{parameter.label}, {parameter.unit}" if parameter.unit else parameter.label


def sex_in_words(sex: str) -> str:
    """Return the fish of one sex in words. A file's own codes are left as they are."""
    return f"{sex}s" if sex in ("female", "male") else f"fish of sex {quoted(sex)}"
