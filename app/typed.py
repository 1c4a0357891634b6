"""Parsers for the shorthand that users type, on the page and in commands."""

import math
import re
from typing import Any

from engine import ScenarioError
from engine.core import MM_PER_UNIT, NUMBER, quoted, read_length, unknown_name
from engine.scenarios import KINDS

PRESSURE_MARKS = {"u": "exploitation", "x": "effort"}
TRIP_LIMIT = re.compile(r"\+?(bag|one-over|net):")


def split_list(text: str) -> list[str]:
    """Split a typed list at commas, semicolons and spaces, and return the items as text, each with any unit."""
    with_units_joined = re.sub(
        r"(?<=\d) (?=(mm|cm|in(ch(es)?)?)\b)", "", " ".join(text.split()), flags=re.IGNORECASE
    )
    return re.split(r"[,;\s]+", with_units_joined.strip(",; "))


def parse_lengths_at_age(text: str) -> dict[str, str]:
    """Parse typed lengths at age into a dict from age to length, both still as text.

    The text is like "1:85, 2:138", or like "85, 138" for ages 1, 2 and on.
    """
    start = text[:2000]
    has_decimal_commas = re.search(r"\d,\d{1,2}(?![\d:=,.])", start) and re.search(r";|, |\w \d", start)
    parts = split_list(re.sub(r"\s*+[:=]\s*+", ":", " ".join(start.split())))
    if not has_decimal_commas and not any(":" in part for part in parts):
        return {str(age): part for age, part in enumerate(parts, 1)}
    pairs = [part.partition(":")[::2] for part in parts]
    if (
        has_decimal_commas
        or not all(age and length for age, length in pairs)
        or len(dict(pairs)) < len(pairs)
    ):
        raise ScenarioError(
            "Lengths at age look like 1:85, 2:138, 3:180, with each age once and a point for decimals, "
            f"not {quoted(text)}."
        )
    return dict(pairs)


def parse_rule(
    text: str, *, needs_pressure: bool, unit: str = "mm", longest_mm: float = math.inf
) -> dict[str, Any]:
    """Parse KIND[:LENGTH[:LENGTH]][+bag:N][+one-over:LENGTH][+net:SHARE:LENGTH[:YEARS]][@PRESSURE][=NAME].

    A bare length is in `unit`, unless that makes it over `longest_mm`. With no pressure, the rule has today's effort.
    """
    spelling, _, name = text.partition("=")
    limits, at, pressure = spelling.partition("@")
    first, *trip_limits = TRIP_LIMIT.split(limits)
    of_a_trip = dict(zip(trip_limits[::2], trip_limits[1::2], strict=True))
    kind, *lengths = ("none" if of_a_trip and not first else first.removesuffix("+")).split(":")
    if kind not in KINDS:
        raise unknown_name("kind of rule", kind, [*KINDS, "bag:N", "one-over:LENGTH", "net:SHARE:LENGTH"])
    needed = [field for field, used in zip(("lower_mm", "upper_mm"), KINDS[kind], strict=True) if used]
    if len(lengths) != len(needed) or (needs_pressure and not at) or 2 * len(of_a_trip) < len(trip_limits):
        raise ScenarioError(
            f"That rule looks like {':'.join([kind, *['MM'] * len(needed)])}@SHARE, not {quoted(text)}."
        )
    typed_lengths = dict(zip(needed, lengths, strict=True))
    if "one-over" in of_a_trip:
        typed_lengths["one_over_mm"] = of_a_trip["one-over"]
    fields: dict[str, Any] = {"name": name or spelling, "kind": kind}
    if "net" in of_a_trip:
        netting = of_a_trip["net"].split(":")
        if len(netting) not in (2, 3):
            raise ScenarioError(
                f"Netting looks like net:0.5:15cm, or net:0.5:15cm:3 for three years, not {quoted(text)}."
            )
        fields |= dict(zip(("netting_share", "netting_years"), netting[::2], strict=False))
        typed_lengths["netting_under_mm"] = netting[1]
    fields |= {
        each: _read_limit(typed, f"A length of {quoted(spelling)}", unit, longest_mm)
        for each, typed in typed_lengths.items()
    }
    if "bag" in of_a_trip:
        fields["bag_limit"] = of_a_trip["bag"]
    if not at:
        return fields | {"effort": 1}
    if pressure[:1] in PRESSURE_MARKS:
        return fields | {PRESSURE_MARKS[pressure[0]]: pressure[1:]}
    return fields | {"yearly_share": pressure}


def _read_limit(text: str, what: str, unit: str, longest_mm: float) -> float:
    """Read a length limit, in mm. A bare number that would be longer than any fish in `unit` is mm."""
    is_mm = NUMBER.fullmatch(text) and float(text) * MM_PER_UNIT.get(unit, 1) > longest_mm
    return read_length(text, what, "mm" if is_mm else unit)
