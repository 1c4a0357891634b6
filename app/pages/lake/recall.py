"""The fit's form as it was filled in for a lake, which is recalled from the account that every saved lake has."""

import re

from app.pages.forms import Settings
from app.wording import format_number
from engine import Rule, Scenario
from engine.analyses.fitting import ASSUMPTIONS, MONTHS, USUAL_MEMBERS
from engine.core import HA_PER_ACRE, MM_PER_UNIT
from engine.scenarios import FittedLake, fitted_rule

OF_THE_RULE = ("rule", "lower_mm", "upper_mm", "one_over_mm", "bag_limit")
# For each field, the sentence of "What you gave" that holds its text.
GIVEN = {
    "growth": r"(Slow|Typical|Fast) growth",
    "survival": r"Survival of ([\d.]+)%",
    "exploitation": r"Anglers take ([\d.]+)%",
    "natural_mortality": r"A natural mortality M of ([\d.]+)",
    "biomass": r"A biomass of ([\d.]+ kg/ha)",
    "maturity": r"Maturity at ([\d.,]+ \w+)",
    "month": r"Measured in (\w+)",
    "length_weight": r"Weight follows log10 W = (\S+ \+ \S+) log10 L",
}


def settings_of(scenario: Scenario) -> Settings:
    """Return the fields of the form that a scenario's fitted lake tells. The others are to have their usual values."""
    lake, rule = scenario.fit, fitted_rule(scenario)
    if lake is None or rule is None:
        return {}
    settings = {"start": lake.basis, "name": lake.name, "unit": lake.unit}
    settings |= (
        _given(lake)
        | _chosen_assumptions(lake)
        | {name: text for name, text in _of_rule(rule, lake.unit).items() if text}
    )
    if lake.basis != "lengths":
        pairs = zip(lake.lengths["age"], lake.lengths["observed_mm"], strict=True)
        settings["lengths"] = ", ".join(f"{age:.0f}:{_in_unit(length, lake.unit)}" for age, length in pairs)
    if not lake.is_area_assumed:
        settings["area_unit"] = "acres" if lake.unit == "in" else "ha"
        settings["area"] = format_number(lake.area_ha / (HA_PER_ACRE if lake.unit == "in" else 1), 5)
    if not lake.is_species_assumed:
        settings["as_species"] = lake.as_species
    if (
        lake.member_count > USUAL_MEMBERS
    ):  # how many were tried is not saved, and fewer may have been accepted
        settings["members"] = str(lake.member_count)
    return settings


def changed_rule(scenario: Scenario) -> dict[str, str]:
    """Return the fields of today's rule if the user has changed that on Size limits, so that a new fit has it."""
    fitted, comparison = fitted_rule(scenario), scenario.comparison
    if not (scenario.fit and fitted and comparison) or _of_rule(fitted, "mm") == _of_rule(
        comparison.rules[0], "mm"
    ):
        return {}
    return _of_rule(comparison.rules[0], comparison.unit)


def _of_rule(rule: Rule, unit: str) -> dict[str, str]:
    lengths = {name: getattr(rule, name) for name in ("lower_mm", "upper_mm", "one_over_mm")}
    texts = {name: f"{_in_unit(length, unit)} {unit}" if length else "" for name, length in lengths.items()}
    return texts | {"rule": rule.kind, "bag_limit": "" if rule.bag_limit is None else str(rule.bag_limit)}


def _in_unit(length_mm: float, unit: str) -> str:
    return format_number(length_mm / MM_PER_UNIT[unit], 4)


def _given(lake: FittedLake) -> dict[str, str]:
    texts = {
        name: found[1].lower().replace(",", "").replace(" + ", ", ")
        for name, pattern in GIVEN.items()
        for sentence in lake.sources["given"]
        if (found := re.match(pattern, sentence))
    }
    if "month" in texts:
        texts["month"] = next((str(n) for n, name in MONTHS.items() if name.lower() == texts["month"]), "")
    if texts.get("exploitation", "").startswith("0."):  # which would be taken for a share
        texts["exploitation"] += "%"
    return texts


def _chosen_assumptions(lake: FittedLake) -> dict[str, str]:
    texts = {}
    labels = {each.label.partition(", ")[0]: name for name, each in ASSUMPTIONS.items()}
    for sentence in lake.sources["assumed"]:
        if not sentence.endswith(" (your choice)"):
            continue
        label, _, amount = sentence.removesuffix(" (your choice)").partition(": ")
        if label in labels:
            texts[labels[label]] = amount.removesuffix(" days")
        elif label.endswith(" feedback"):
            texts["feedback"] = label.split()[0].lower()
    return texts
