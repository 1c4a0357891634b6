"""What the user has on the page: the comparison, and which of its rules is on the sliders."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from app.pages.streaming import fingerprint
from app.reports.rule_names import with_rules
from engine import Comparison, Rule, Scenario, ScenarioError
from engine.analyses.limits import USUAL_LOSS
from engine.scenarios import MOST_RULES, comparison_of, is_same_rule, usual_comparison

FULL = (
    f"{MOST_RULES - 1} rules can be compared with today's at once. Remove one from the table, to try another."
)


@dataclass(frozen=True)
class Bench:
    """The scenario holds the rules. The rest is in the address's fragment."""

    scenario: Scenario
    tried: int  # the place of the rule that is on the sliders
    is_kept: bool  # so that moving a slider makes a new rule, and leaves this one
    follows_search: bool  # the best rule is put on the sliders whenever one is found

    @staticmethod
    def of(scenario: Scenario, settings: Mapping[str, Any]) -> "Bench":
        """Return the bench for a scenario and a fragment's settings. A lake with no rules yet gets the opening ones."""
        if scenario.comparison is None:
            return opening(scenario)
        comparison = with_rules(scenario.comparison, list(scenario.comparison.rules))
        places = list(map(str, range(len(comparison.rules))))
        tried = int(settings["tried"]) if settings.get("tried") in places else min(1, len(places) - 1)
        if comparison != scenario.comparison:
            scenario = scenario.replace(comparison=comparison)
        bench = Bench(scenario, tried, is_kept=True, follows_search=False)
        # Settings that were made for other rules, as before a file was opened, must not let one of these be replaced.
        if settings.get("rules") != bench.settings()["rules"]:
            return bench
        follows_search = settings.get("best") == "yes" and comparison.lose_at_most is not None
        return replace(bench, is_kept=settings.get("kept") == "yes", follows_search=follows_search)

    def settings(self) -> dict[str, str]:
        """Return what `of` needs beside the scenario."""
        return {
            "tried": str(self.tried),
            "kept": "yes" if self.is_kept else "",
            "best": "yes" if self.follows_search else "",
            "rules": fingerprint([vars(rule) for rule in self.comparison.rules[1:]])[:6],
        }

    @property
    def comparison(self) -> Comparison:
        """The scenario's comparison."""
        return comparison_of(self.scenario)

    @property
    def rule(self) -> Rule:
        """The rule that is on the sliders."""
        return self.comparison.rules[self.tried]

    @property
    def is_full(self) -> bool:
        """Whether there is no room for another rule, and the one on the sliders may not be replaced."""
        return len(self.comparison.rules) >= MOST_RULES and (self.is_kept or self.tried == 0)

    def with_comparison(self, comparison: Comparison, rules: list[Rule] | None = None) -> "Bench":
        """Return this bench with another comparison, and perhaps other rules in it."""
        named = with_rules(comparison, list(comparison.rules) if rules is None else rules)
        return replace(self, scenario=self.scenario.replace(comparison=named))

    def trying(self, rule: Rule) -> "Bench":
        """Put a rule on the sliders. It takes the place of the one that was there, unless that is to be kept."""
        if is_same_rule(rule, self.rule):
            return self
        rules, rule = (
            list(self.comparison.rules),
            replace(rule, name="No limits"),
        )  # a derived name, which is made true below
        is_replaced = self.tried > 0 and not self.is_kept
        twin = next((each for each in rules if is_same_rule(each, rule)), None)
        if twin is not None:
            if is_replaced:
                del rules[self.tried]
            return replace(
                self.with_comparison(self.comparison, rules), tried=rules.index(twin), is_kept=True
            )
        if self.is_full:
            raise ScenarioError(FULL)
        place = self.tried if is_replaced else len(rules)
        rules[place : place + 1] = [rule]
        return replace(self.with_comparison(self.comparison, rules), tried=place, is_kept=False)

    def without(self, place: int) -> "Bench":
        """Return this bench with one of its rules removed."""
        rules = [rule for index, rule in enumerate(self.comparison.rules) if index != place or index == 0]
        bench = self.with_comparison(self.comparison, rules)
        if place == self.tried:
            return replace(bench, tried=min(place, len(rules) - 1), is_kept=True, follows_search=False)
        return replace(bench, tried=self.tried - 1 if 0 < place < self.tried else self.tried)


def opening(scenario: Scenario, unit: str | None = None) -> Bench:
    """Return the bench that a lake opens with. A real lake has two of its usual rules, and a goal to search for."""
    comparison, lake = usual_comparison(scenario, unit), scenario.real_lake
    if lake:
        today, first, *others = comparison.rules
        bags = [rule for rule in others if rule.bag_limit != today.bag_limit]
        is_reached = comparison.preferred_mm <= max(lake.lengths["fitted_mm"])
        # Fish that are only just legal are nobody's big fish.
        is_reached |= today.kind == "minimum" and (today.lower_mm or 0) >= comparison.quality_mm - 1
        comparison = replace(
            comparison,
            rules=[today, first, *bags],
            big_fish_mm=comparison.preferred_mm if is_reached else comparison.quality_mm,
            lose_at_most=USUAL_LOSS,
        )
    return Bench(scenario, 1, is_kept=True, follows_search=bool(lake)).with_comparison(comparison)
