"""The sliders of the rule that is tried: where each stands, what it says, and the rule that a move gives."""

import math
from dataclasses import dataclass, replace
from typing import Any

from app.pages.limits.bench import Bench
from app.units import Units
from engine import Rule, ScenarioError
from engine.core import MM_PER_UNIT, read_number, unknown_name
from engine.scenarios import KINDS

LABELS = {
    "length": "Length",
    "slot": "Lengths",
    "one_over": "Only one fish over",
    "bag": "Bag limit",
    "netting": "Netting of small fish",
    "netting_under": "Net fish under",
    "netting_years": "Net for",
}
STEPS = {"mm": 5, "cm": 1, "in": 0.5}
MOST_NETTED, MOST_YEARS, USUAL_YEARS = 90, 10, 3
PAPERS_LONGEST_MM = 400


@dataclass(frozen=True)
class Slider:
    """A slider as it is shown, in the user's units. Where "none" is a choice, it is at the high end."""

    low: float
    high: float
    step: float
    value: float | list[float]
    words: str
    is_shown: bool = True


def sliders(bench: Bench) -> dict[str, Slider]:
    """Return every slider by its name."""
    rule, comparison, units = bench.rule, bench.comparison, Units(bench.comparison.unit)
    scale, step = MM_PER_UNIT[units.length], STEPS[units.length]
    values, lake = {**bench.scenario.parameters, **comparison.values()}, bench.scenario.real_lake
    limits = [each for each in (rule.lower_mm, rule.upper_mm, rule.one_over_mm) if each]
    shortest = min([max(values["keep_length"] or 0, comparison.gear_length / 2, step * scale), *limits])
    longest = max([lake.longest_mm if lake else PAPERS_LONGEST_MM, shortest + 10 * step * scale, *limits])
    low, high = (
        step * math.floor(shortest / scale / step + 1e-6),
        step * math.ceil(longest / scale / step - 1e-6),
    )
    low = max(low, step)

    def place(length_mm: float | None) -> float:
        return step * round((length_mm or 0) / scale / step)

    first, second = (place(each) for each in (rule.lower_mm or rule.upper_mm, rule.upper_mm))
    slot_words = (
        f"{units.limit_text(rule.lower_mm or 0).split()[0]} to {units.limit_text(rule.upper_mm or 0)}"
    )
    most_bag = max(
        min(50, max(10, 5 * math.ceil(comparison.catch_per_trip))),
        *(each.bag_limit or 0 for each in comparison.rules),
    )
    is_netted, years = bool(rule.netting_share), rule.netting_years
    most_years, percent = max(MOST_YEARS, years or 0), 100 * (rule.netting_share or 0)
    return {
        "length": Slider(
            low,
            high,
            step,
            max(low, first),
            units.limit_text(rule.lower_mm or rule.upper_mm or 0),
            rule.kind in ("minimum", "maximum"),
        ),
        "slot": Slider(
            low,
            high,
            step,
            [max(low, first), max(low + step, second)],
            slot_words,
            rule.kind.endswith("slot"),
        ),
        "one_over": Slider(
            low,
            high + step,
            step,
            place(rule.one_over_mm) or high + step,
            units.limit_text(rule.one_over_mm) if rule.one_over_mm else "no such limit",
        ),
        "bag": Slider(
            0,
            most_bag + 1,
            1,
            most_bag + 1 if rule.bag_limit is None else rule.bag_limit,
            "none" if rule.bag_limit is None else f"{rule.bag_limit} fish",
        ),
        "netting": Slider(
            0,
            MOST_NETTED,
            5,
            min(MOST_NETTED, round(percent)),
            f"{percent:.3g}% a year" if is_netted else "none",
        ),
        "netting_under": Slider(
            2 * step,
            max(high, place(rule.netting_under_mm)),
            step,
            max(2 * step, place(rule.netting_under_mm)),
            units.limit_text(rule.netting_under_mm or 0),
            is_netted,
        ),
        "netting_years": Slider(
            1,
            most_years + 1,
            1,
            years or most_years + 1,
            "good" if years is None else f"{years} year{'' if years == 1 else 's'}",
            is_netted,
        ),
    }


def moved(bench: Bench, name: str, raw: Any) -> Rule:
    """Return the rule after a slider has been moved to a place, or for a slot to a list of two."""
    if name not in LABELS:
        raise unknown_name("slider", name, LABELS)
    rule, slider, scale = bench.rule, sliders(bench)[name], MM_PER_UNIT[bench.comparison.unit]
    places = [
        read_number(each, LABELS[name], (0, 5000)) for each in (raw if isinstance(raw, list) else [raw])
    ]
    if not slider.is_shown or len(places) != (2 if name == "slot" else 1):
        raise ScenarioError("That slider is not on the page; reload it.")
    value, length_mm, is_at_end = places[0], round(places[0] * scale, 1), places[0] >= slider.high
    fields: dict[str, Any]
    if name == "length":
        fields = {"lower_mm" if rule.kind == "minimum" else "upper_mm": length_mm}
    elif name == "slot":  # the end that was not moved may lie between two steps, and stays there
        ends = zip(("lower_mm", "upper_mm"), places, slider.value, strict=True)  # type: ignore[arg-type]
        fields = {end: round(now * scale, 1) for end, now, before in ends if now != before}
    elif name == "one_over":
        fields = {"one_over_mm": None if is_at_end else length_mm}
    elif name == "bag":
        fields = {"bag_limit": None if is_at_end else value}
    elif name == "netting_under":
        fields = {"netting_under_mm": length_mm}
    elif name == "netting_years":
        fields = {"netting_years": None if is_at_end else value}
    else:
        fields = _netting(bench, value / 100)
    return replace(rule, **fields)


def _netting(bench: Bench, share: float) -> dict[str, Any]:
    if not share:
        return {"netting_share": None, "netting_under_mm": None, "netting_years": None}
    if bench.rule.netting_share:
        return {"netting_share": share}
    comparison = bench.comparison
    step = STEPS[comparison.unit] * MM_PER_UNIT[comparison.unit]
    under = round(step * max(2, round((comparison.keep_length or comparison.stock_mm) / step)), 1)
    return {"netting_share": share, "netting_under_mm": under, "netting_years": USUAL_YEARS}


def of_kind(bench: Bench, rule: Rule, kind: str) -> Rule:
    """Return a rule with another kind of length limit, at its own lengths or else at usual ones."""
    if kind not in KINDS:
        raise unknown_name("kind of rule", kind, KINDS)
    unit, lake = bench.comparison.unit, bench.scenario.real_lake
    width = 2 * MM_PER_UNIT["in"] if unit == "in" else 50
    first = rule.lower_mm or rule.upper_mm or (lake.species.usual_minimums_mm(unit)[0] if lake else 3 * width)
    has_lower, has_upper = KINDS[kind]
    second = (rule.upper_mm if rule.lower_mm and rule.upper_mm else first + width) if has_lower else first
    return replace(
        rule,
        kind=kind,
        lower_mm=first if has_lower else None,
        upper_mm=round(second, 1) if has_upper else None,
    )
