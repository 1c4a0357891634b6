"""The page's boxes, menus and buttons: what each shows of the bench, and the bench that a change gives."""

import json
from dataclasses import replace
from typing import Any

from app.pages.limits import sliders
from app.pages.limits.bench import FULL, Bench, opening
from app.reports.comparison_settings import SETTINGS, shown_settings
from app.units import Units
from app.wording import format_number
from engine import Rule, Scenario, ScenarioError
from engine.analyses.limits import USUAL_LOSS
from engine.core import MM_PER_UNIT, read_length, read_number, unknown_name
from engine.scenarios import SIZE_CLASSES, comparison_from_table, is_same_rule, usual_comparison

TODAYS_LENGTHS = {"today_lower": "lower_mm", "today_upper": "upper_mm", "today_one_over": "one_over_mm"}
IN_PERCENT = ("yearly_share", "exploitation")


def texts_of(bench: Bench) -> dict[str, str]:
    """Return the text of each box and the choice of each menu."""
    comparison, today = bench.comparison, bench.comparison.rules[0]
    per, pressure = today.pressure

    def length(millimetres: float | None) -> str:
        return format_number(millimetres / MM_PER_UNIT[comparison.unit], 4) if millimetres else ""

    return {
        "unit": comparison.unit,
        "big": length(comparison.big_mm),
        "loss": format_number(USUAL_LOSS if comparison.lose_at_most is None else comparison.lose_at_most),
        "loss_of": comparison.lose_of or "yield",
        "kind": bench.rule.kind,
        "today_kind": today.kind,
        **{field: length(getattr(today, name)) for field, name in TODAYS_LENGTHS.items()},
        "today_bag": "" if today.bag_limit is None else str(today.bag_limit),
        "today_pressure": format_number(pressure * (100 if per in IN_PERCENT else 1), 4),
        "today_per": per,
        "seed": str(bench.scenario.seed),
        **shown_settings(bench.scenario),
    }


def edited(bench: Bench, field: str, value: Any) -> Bench:
    """Return the bench after the user has changed one control, or raise ScenarioError."""
    comparison, text = bench.comparison, str(value).strip()
    by_hand = replace(bench, follows_search=False)
    if field in sliders.LABELS:
        return by_hand.trying(sliders.moved(bench, field, value))
    if field.startswith("today_"):
        return _with_today(bench, _edited_today(bench, field, text))
    if field in SETTINGS:
        return bench.with_comparison(replace(comparison, **_setting(bench, field, text)))
    match field:
        case "kind":
            return by_hand.trying(sliders.of_kind(bench, bench.rule, text))
        case "dot":
            return by_hand.trying(_rule_in(text))
        case "try":
            return replace(by_hand, tried=_place(bench, text), is_kept=True)
        case "remove":
            return bench.without(_place(bench, text))
        case "find" if bench.is_full:
            raise ScenarioError(FULL)
        case "keep":
            return replace(bench, is_kept=True)
        case "find" | "loss" | "loss_of":
            return _with_goal(bench, field, text)
        case "big":
            big_mm = read_length(text, "The length of a big fish", comparison.unit)
            return bench.with_comparison(replace(comparison, big_fish_mm=big_mm))
        case "seed":
            return replace(bench, scenario=bench.scenario.replace(seed=text))
        case "unit":
            return in_unit(bench, text)
        case "preset":
            return in_lake(bench, Scenario(preset=text))
    raise unknown_name("field", field, texts_of(bench))


def _place(bench: Bench, text: str) -> int:
    return int(read_number(text, "The rule's place", (0, len(bench.comparison.rules) - 1), whole=True))


def _rule_in(text: str) -> Rule:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        fields = None
    return comparison_from_table({"rules": [fields]}).rules[0]


def _with_goal(bench: Bench, field: str, text: str) -> Bench:
    texts = texts_of(bench) | {field: text.removesuffix("%")}
    most = read_number(texts["loss"], "The most that may be lost", (0, 100), "%")
    bench = bench.with_comparison(replace(bench.comparison, lose_at_most=most, lose_of=texts["loss_of"]))
    return replace(bench, follows_search=True) if field == "find" else bench


def _setting(bench: Bench, name: str, text: str) -> dict[str, Any]:
    setting = SETTINGS[name]
    unit, scale = setting.unit(Units(bench.comparison.unit))
    return {name: round(scale * read_number(text, setting.label, (0, 100 if unit == "%" else 1e8), unit), 6)}


def _edited_today(bench: Bench, field: str, text: str) -> Rule:
    today, unit, is_blank = bench.comparison.rules[0], bench.comparison.unit, text.lower() in ("", "none")
    fields: dict[str, Any]
    if field == "today_kind":
        return sliders.of_kind(bench, today, text)
    if field in TODAYS_LENGTHS:
        is_dropped = is_blank and field == "today_one_over"
        fields = {
            TODAYS_LENGTHS[field]: None if is_dropped else read_length(text, "Today's length limit", unit)
        }
    elif field == "today_bag":
        fields = {"bag_limit": None if is_blank else text}
    elif field == "today_pressure":
        per = today.pressure[0]
        scale = 100 if per in IN_PERCENT else 1
        pressure = read_number(text.removesuffix("%"), "Today's fishing", (0, 100), "%" if scale > 1 else "")
        fields = {per: round(pressure / scale, 8)}
    else:
        pressures = today.pressures_in(bench.scenario.model, bench.scenario.parameters)
        if text not in pressures:
            raise unknown_name("way to give fishing", text, pressures)
        return today.with_pressure(text, float(f"{pressures[text]:.3g}"))
    return replace(today, **fields)


def _with_today(bench: Bench, today: Rule) -> Bench:
    """Return the bench under another rule today. The rules that were fished as hard as today's still are."""
    before, *others = bench.comparison.rules
    others = [
        rule.with_pressure(*today.pressure) if rule.pressure == before.pressure else rule for rule in others
    ]
    return bench.with_comparison(bench.comparison, [today, *others])


def in_unit(bench: Bench, unit: str) -> Bench:
    """Return the bench in another unit. What was left at the old unit's round values takes the new one's."""
    own, scenario = bench.comparison, bench.scenario
    before, after = usual_comparison(scenario, own.unit), usual_comparison(scenario, unit)
    changes: dict[str, Any] = {"unit": unit}
    for names in (SIZE_CLASSES, ("gear_length",), ("gear_spread",), ("keep_length",)):
        if all(getattr(own, name) == getattr(before, name) for name in names):
            changes |= {name: getattr(after, name) for name in names}
    for name in changes.keys() & set(SIZE_CLASSES):
        if own.big_fish_mm == getattr(own, name):
            changes["big_fish_mm"] = changes[name]
    pairs = list(zip(before.rules, after.rules, strict=True)) if len(before.rules) == len(after.rules) else []
    rules = [
        next((replace(new, name=rule.name) for old, new in pairs if is_same_rule(old, rule)), rule)
        for rule in own.rules
    ]
    return bench.with_comparison(replace(own, **changes), rules)


def in_lake(bench: Bench, scenario: Scenario) -> Bench:
    """Return the bench in another lake, with the same rules if they can mean the same there."""
    own = bench.comparison
    old, new = (
        lake and lake.species.usual_minimums_mm("cm")
        for lake in (bench.scenario.real_lake, scenario.real_lake)
    )
    if (
        old == new and not bench.scenario.fit
    ):  # both are papers' lakes, or their fish are managed at the same lengths
        return replace(bench, scenario=scenario.replace(comparison=own))
    opened = opening(scenario, own.unit)
    return opened.with_comparison(replace(opened.comparison, replicates=own.replicates, years=own.years))
