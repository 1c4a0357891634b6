"""The default comparison of rules for a lake, in round numbers of the user's unit."""

from dataclasses import replace
from typing import Any

from engine.core.errors import unknown_name
from engine.core.parameters import MM_PER_UNIT, Values
from engine.scenarios.comparison import SETTINGS, USUAL_COMPARISON, Comparison
from engine.scenarios.fitted_lake import FittedLake
from engine.scenarios.lake_settings import in_round_inches, settings_of, usual_unit
from engine.scenarios.rules import Rule
from engine.scenarios.scenario import Scenario
from engine.species.catalogue import ASSUMED_SPECIES
from engine.species.record import Species, length_in

BAG = 10  # for a species with no usual rules
OPENED_EXPLOITATION = 0.2  # of a lake that nobody fishes today, under the rules that would open it


def comparison_of(scenario: Scenario) -> Comparison:
    """Return the scenario's own comparison, or else the usual one for its lake."""
    return scenario.comparison or usual_comparison(scenario)


def usual_comparison(scenario: Scenario, unit: str | None = None) -> Comparison:
    """Return the comparison that a lake begins with, in this unit or else the lake's own.

    For a real lake it sets today's rule against the species' usual ones, all at today's effort if there is any.
    """
    lake, unit = scenario.real_lake, unit or usual_unit(scenario.real_lake)
    if unit not in MM_PER_UNIT:
        raise unknown_name("unit", unit, MM_PER_UNIT)
    if lake is None:
        return _of_a_papers_lake(unit)
    today = fished = _own_rule(lake, scenario.parameters)
    if not scenario.parameters["harvest_rate"]:
        today, fished = (today.with_pressure("exploitation", each) for each in (0, OPENED_EXPLOITATION))
    others = [
        rule for rule in _usual_proposals(fished, lake.species, unit) if replace(rule, name="Today") != today
    ]
    return Comparison(rules=[today, *others], **settings_of(lake, scenario.parameters, unit))


def with_rules_of(earlier: Scenario, fitted: Scenario) -> Scenario:
    """Return a newly fitted lake with the rules and the goal of an earlier fit of the same lake and species.

    Today's rule, and each setting that the user has left alone, are the new fit's.
    """
    old, new, own = earlier.fit, fitted.fit, earlier.comparison
    if old == new:
        return earlier
    if not (old and new and own) or (old.name, old.as_species) != (new.name, new.as_species):
        return fitted
    before, after = (usual_comparison(each, own.unit) for each in (earlier, fitted))
    changed = {name: getattr(own, name) for name in SETTINGS if getattr(own, name) != getattr(before, name)}
    today, pressure = replace(after.rules[0], name=own.rules[0].name), after.rules[-1].pressure
    others = [
        rule.with_pressure(*pressure)
        if rule.pressure in (own.rules[0].pressure, before.rules[-1].pressure)
        else rule
        for rule in own.rules[1:]
    ]
    return fitted.replace(comparison=replace(after, rules=[today, *others], **changed))


def fitted_rule(scenario: Scenario) -> Rule | None:
    """Return the rule under which a real lake was fitted, whatever has been changed since, or else None."""
    lake = scenario.real_lake
    return _own_rule(lake, scenario.model.preset_values(scenario.origin)) if lake else None


def _own_rule(lake: FittedLake, values: Values) -> Rule:
    return Rule(
        name="Today",
        effort=1,
        bag_limit=lake.bag_limit or None,
        one_over_mm=lake.one_over_mm,
        **_limits_in(values),
    )


def _of_a_papers_lake(unit: str) -> Comparison:
    usual = replace(USUAL_COMPARISON, unit=unit)
    if unit != "in":
        return usual
    rules = [replace(rule, **in_round_inches(vars(rule), 1)) for rule in usual.rules]
    settings: dict[str, Any] = ASSUMED_SPECIES.classes_for_comparing(unit)._asdict()
    return replace(usual, rules=rules, **settings, **in_round_inches(vars(usual), 0.5))


def _usual_proposals(today: Rule, species: Species, unit: str) -> list[Rule]:
    def shown(length_mm: float) -> str:
        return f"{length_mm / MM_PER_UNIT[unit]:.4g} {unit}"

    rules = [
        replace(today, name=f"Minimum {shown(length)}", kind="minimum", lower_mm=length, upper_mm=None)
        for length in species.usual_minimums_mm(unit)
    ]
    bag = species.usual_rules.bag_limit if species.usual_rules else BAG
    if today.bag_limit is not None and today.bag_limit <= bag:
        bag = today.bag_limit // 2
    rules.append(replace(today, name=f"Bag of {bag}", bag_limit=bag))
    if species.usual_rules and species.usual_rules.one_over:
        length = length_in(unit, species.usual_rules.one_over)
        rules.append(replace(today, name=f"One over {shown(length)}", one_over_mm=length))
    return rules


def _limits_in(values: Values) -> dict[str, Any]:
    """Return a lake's harvest lengths as the fields of a rule.

    No kind of rule has a protected slot and other limits too, so a protected slot wins.
    """
    if (start := values["protected_min_length"]) is not None:
        end = values["protected_max_length"]
        return {"kind": "protected-slot", "lower_mm": max(start, 1), "upper_mm": end or 5000}
    lower, upper = values["harvest_min_length"], values["harvest_max_length"]
    lower = lower if lower and lower >= 1 else None
    if lower and upper:
        kind = "harvest-slot"
    elif upper:
        kind = "maximum"
    elif lower:
        kind = "minimum"
    else:
        kind = "none"
    return {"kind": kind, "lower_mm": lower, "upper_mm": upper}
