"""The names of rules, which are derived from their limits so that they cannot go stale."""

import re
from dataclasses import replace

from app.units import Units
from engine import Comparison, Rule
from engine.scenarios import LONGEST_NAME

# The parts of the names that perchlab gives, and of those that earlier versions gave.
_LENGTHS = r"[\d.]+((–| to )[\d.]+)? (mm|cm|in)"
_PRESSURE = (
    r"at (([\d.e-]+ times )?today's effort|a fishing rate of [\d.e-]+ a day|[\d.]+% exploitation"
    r"|fishing that alone would take [\d.]+% a year)"
)
_PART = (
    rf"(minimum|maximum|harvest slot|protected slot|keep only|release|one over) {_LENGTHS}|bag of \d+|no limits?"
    rf"|netting [\d.]+% under {_LENGTHS}( for \d+ years?)?|{_PRESSURE}"
)
DERIVED_NAME = re.compile(rf"({_PART})(, ({_PART}))*(, …)?( \(\d\))?", re.IGNORECASE)


def pressure_text(rule: Rule) -> str:
    """Return a rule's fishing pressure in words, such as "30% exploitation"."""
    field, value = rule.pressure
    if field == "effort":
        return "today's effort" if value == 1 else f"{value:g} times today's effort"
    if field == "daily_rate":
        return f"a fishing rate of {value:g} a day"
    if field == "exploitation":
        return f"{100 * value:.3g}% exploitation"
    return f"fishing that alone would take {100 * value:.3g}% a year"


def describe(rule: Rule, unit: str) -> str:
    """Return a rule's limits and its fishing pressure in words, with lengths in `unit`."""
    return f"{rule.in_words(unit)}; {pressure_text(rule)}"


def label_of(rule: Rule, comparison: Comparison) -> str:
    """Return a short text that states a rule's limits, and its fishing pressure if that is not today's."""
    label = rule.label(comparison.unit)
    return label if rule.pressure == comparison.rules[0].pressure else f"{label}, at {pressure_text(rule)}"


def has_derived_name(rule: Rule) -> bool:
    """Tell whether a rule's name is of the kind that perchlab gives, and not one that a user chose."""
    return DERIVED_NAME.fullmatch(rule.name) is not None


def with_rules(comparison: Comparison, rules: list[Rule]) -> Comparison:
    """Return a comparison of these rules, today's first, in which each derived name says what its rule now is."""
    alone = replace(comparison, rules=rules[:1])
    named: list[Rule] = []
    for rule in rules:
        name = label_of(rule, alone) if has_derived_name(rule) else rule.name
        if len(name) > LONGEST_NAME:  # whole parts are left off, with room for a number
            name = f"{name[: LONGEST_NAME - 5].rpartition(', ')[0]}, …"
        if name in [each.name for each in named]:
            name = f"{name[: LONGEST_NAME - 4]} ({len(named) + 1})"
        named.append(replace(rule, name=name))
    return replace(comparison, rules=named)


def _in_place_of(rule: Rule, today: Rule) -> str:
    """Return the words that say that today's kind of length limit is given up, where that could be missed."""
    if "none" in (rule.kind, today.kind) or rule.kind == today.kind:
        return ""
    return f" in place of the {today.kind.replace('-', ' ')}"


def change_in_words(rule: Rule, comparison: Comparison) -> str:
    """Return what a rule changes from today's as the subject of a sentence, such as "A minimum of 20 cm"."""
    today, units = comparison.rules[0], Units(comparison.unit)
    low, high = (units.limit_text(each or 0) for each in (rule.lower_mm, rule.upper_mm))
    parts = []
    if rule.limits() != today.limits():
        slot = f"{low.split()[0]} to {high}"
        lengths = {
            "none": "dropping the length limit",
            "minimum": f"a minimum of {low}",
            "maximum": f"a maximum of {high}",
            "harvest-slot": f"keeping only fish of {slot}",
            "protected-slot": f"releasing fish of {slot}",
        }
        parts.append(lengths[rule.kind] + _in_place_of(rule, today))
    if rule.one_over_mm != today.one_over_mm:
        over = units.limit_text(rule.one_over_mm or today.one_over_mm or 0)
        parts.append(f"{'a' if rule.one_over_mm else 'no'} limit of one fish over {over}")
    if rule.bag_limit != today.bag_limit:
        parts.append("no bag limit" if rule.bag_limit is None else f"a bag of {rule.bag_limit}")
    if rule.netting_share:
        years = {None: "each year", 1: "once"}.get(rule.netting_years, f"for {rule.netting_years} years")
        parts.append(f"small fish netted {years}" if parts else f"netting small fish {years}")
    elif today.netting_share:
        parts.append("no more netting")
    first, *others = parts or ["today's rule"]
    subject = f"{first}, with {' and '.join(others)}," if others else first
    if rule.pressure != today.pressure:
        subject = f"{subject.removesuffix(',')}, at {pressure_text(rule)},"
    return subject[0].upper() + subject[1:]
