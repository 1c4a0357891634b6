"""How good the search and the first estimates are: `python -m benchmarks.choosing`. It takes some minutes.

The search is set against an exhaustive grid. Every one of its candidates is run in the central lake, and all that
come near the best are then run over all the members.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from app.pages.limits.bench import opening
from engine import Rule, Scenario, choose_rule
from engine.analyses.limits import SHOWN_FIRST, Ensemble, effects, is_rough, quick_ensemble
from engine.analyses.limits.candidates import Candidates
from engine.models.pulsed.real_lakes import RealLakeModel
from engine.scenarios import LOSSES, comparison_of, usual_comparison

# The lake, its unit, the length of a big fish, the most to lose, and of what.
GOALS = (
    ("typical-perch", "cm", 250, 20, "yield"),
    ("typical-walleye", "in", 508, 10, "yield"),
    ("stunted-perch", "cm", 200, 30, "kept"),
    ("typical-crappie", "in", 254, 15, "yield"),
)
NEAR = 4  # points, in the gain and in the loss
BIG_FISH = SHOWN_FIRST[0]


def central_changes(scenario: Scenario, loss: str) -> dict[Rule, tuple[float, float]]:
    """Return the gain and the loss of every candidate in the central lake."""
    today = comparison_of(scenario).rules[0]
    central = quick_ensemble(scenario, today, None)
    usual = central.censuses([today], 1)[0][0]
    candidates, late = (
        Candidates(central, usual.by_length.fish[0]),
        slice(central.comparison.years // 2, None),
    )
    rules, changes = map(candidates.rule, range(1, len(candidates.limits))), {}
    while batch := list(islice(rules, 200)):
        for rule, runs in zip(
            batch, quick_ensemble(scenario, today, None).censuses(batch, 1)[0], strict=True
        ):
            lost = (
                each.catch.landed if loss == "kept_per_ha" else each.catch.landed_kg for each in (runs, usual)
            )
            pairs = ((runs.standing.big, usual.standing.big), tuple(lost))
            gain, change = (100 * (own[0, late].mean() / todays[0, late].mean() - 1) for own, todays in pairs)
            changes[rule] = gain, change
    return changes


def search_against_grid(preset: str, unit: str, big_mm: float, most: float, of: str) -> str:
    """Return a line on the search's best rule and the grid's."""
    lake, store = Scenario(preset=preset), dict[str, object]()
    choice = choose_rule(lake.replace(comparison=usual_comparison(lake, unit)), big_mm, most, of, store=store)
    assert choice.best
    found, central = choice.best.long_run[BIG_FISH].percent or 0, central_changes(choice.scenario, LOSSES[of])
    gain, loss = next(each for rule, each in central.items() if rule == choice.best.rule)
    # The central lake's error for the chosen rule is taken off those of the others.
    least_loss = loss - (choice.best.long_run[LOSSES[of]].percent or 0) - most - NEAR
    near = [rule for rule, each in central.items() if each[0] >= gain - NEAR / 2 and each[1] >= least_loss]
    checked = [effects(Ensemble(choice.scenario, store), [rule], 30)[0] for rule in near]
    within = [
        each for each in checked if (each.long_run[LOSSES[of]].percent or 0) >= -most and not each.is_risky
    ]
    best = max(within, key=lambda each: each.long_run[BIG_FISH].percent or 0)
    return (
        f"{preset}: the search chose {choice.best.rule.name!r} at {found:+.1f}% after {len(choice.tried)} rules; "
        f"the best of {len(central):,} ({len(near)} over all members) is {best.rule.name!r} "
        f"at {best.long_run[BIG_FISH].percent:+.1f}%"
    )


def rules_of_every_kind(scenario: Scenario) -> list[Rule]:
    """Return mild and strict rules of each kind, at lengths that suit a real lake."""
    comparison, lake = comparison_of(scenario), scenario.real_lake
    assert lake
    ends = [comparison.keep_length or 0, max(lake.lengths["fitted_mm"])]
    short, middle, longer, long = np.interp([0.2, 0.55, 0.75, 0.95], [0, 1], ends).round(-1).tolist()
    today, catch = comparison.rules[0], comparison.catch_per_trip
    return [
        *(replace(today, kind="minimum", lower_mm=each) for each in (short, middle)),
        *(replace(today, kind="maximum", upper_mm=each) for each in (middle, long)),
        replace(today, kind="harvest-slot", lower_mm=short, upper_mm=long),
        replace(today, kind="protected-slot", lower_mm=middle, upper_mm=longer),
        replace(today, one_over_mm=middle),
        *(replace(today, bag_limit=max(1, round(times * catch))) for times in (1, 2.5)),
        replace(today, netting_share=0.2, netting_under_mm=0.8 * ends[0]),
    ]


def first_estimates() -> str:
    """Return a line on how far the first estimates are from the members' medians, in every real preset."""
    errors: dict[bool, list[float]] = {False: [], True: []}
    for preset in RealLakeModel.presets:
        scenario, store = opening(Scenario(preset=preset.name)).scenario, dict[str, object]()
        rules = rules_of_every_kind(scenario)
        for rule, final in zip(rules, effects(Ensemble(scenario, store), rules, 30), strict=True):
            (first,) = effects(quick_ensemble(scenario, rule, store), [rule], 1)
            gaps = [
                (first.long_run[name].percent or 0) - (final.long_run[name].percent or 0)
                for name in SHOWN_FIRST
            ]
            errors[is_rough(scenario, first)].append(max(map(abs, gaps)))
    return "; ".join(
        f"{len(found)} first estimates {words}, "
        f"off by {np.median(found):.1f} points at the median and {max(found):.1f} at most"
        for words, found in (("are not called rough", errors[False]), ("are", errors[True]))
    )


if __name__ == "__main__":
    for goal in GOALS:
        print(search_against_grid(*goal), flush=True)
    print(first_estimates())
