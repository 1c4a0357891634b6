"""Choosing the best rule for a goal."""

from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

from engine.analyses.axis import require_scenario
from engine.analyses.limits.assessment import Outcome, assess
from engine.analyses.limits.ensemble import UNFISHED, Ensemble
from engine.analyses.limits.searching import USUAL_LOSS, TriedRule, search
from engine.core.data_frames import data_frame
from engine.core.parameters import read_length
from engine.runs.store import Store
from engine.scenarios.scenario import Scenario
from engine.scenarios.usual_rules import comparison_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False)
class Choice:
    """The result of a search. `best` is an outcome as `compare_rules` gives, or None, and `sentence` says why.

    Each of `tried` has its `rule`, its `yield_percent`, `kept_percent` and `big_fish_percent`, and whether it
    `is_checked` over all the replicates and `is_risky`. `scenario` compares today's rule with the best, for the goal.
    """

    best: Outcome | None
    tried: list[TriedRule]
    sentence: str
    scenario: Scenario

    def __repr__(self) -> str:
        return f"<Choice among {len(self.tried)} rules: {self.best.rule.name if self.best else 'none'}>"

    def rows(self) -> list[dict[str, Any]]:
        """Return the rows of `to_df` as dicts."""
        rows = []
        for each in map(asdict, self.tried):
            rule = each.pop("rule")
            rows.append({"rule": rule.pop("name")} | rule | each)
        return rows

    def to_df(self) -> "DataFrame":
        """Return a pandas DataFrame with a row for each rule that was tried."""
        return data_frame(self.rows())


def choose_rule(
    scenario: Scenario,
    big_fish_mm: float | str | None = None,
    lose_at_most: float | None = None,
    of: str | None = None,
    *,
    store: Store | None = None,
    executor: Executor | None = None,
) -> Choice:
    """Find the rule with the most fish of `big_fish_mm` or more, for a loss of at most `lose_at_most` percent.

        choose_rule(load_scenario("typical-perch"), big_fish_mm=250, lose_at_most=20).best.rule

    The loss is `of` "yield" or of the fish "kept". What is left out is taken from the scenario's `Comparison`, or is
    the quality length, 20 and yield. Today's rule is the comparison's first, and lengths are tried in whole inches if
    that is its unit, and otherwise in whole centimetres. `store` and `executor` are as for `compare_rules`.
    """
    require_scenario(scenario, "choose_rule")
    own = comparison_of(scenario)
    if lose_at_most is None:
        lose_at_most = USUAL_LOSS if own.lose_at_most is None else own.lose_at_most
    comparison = replace(
        own,
        rules=own.rules[:1],
        big_fish_mm=own.big_mm
        if big_fish_mm is None
        else read_length(big_fish_mm, "The length of a big fish"),
        lose_at_most=lose_at_most,
        lose_of=own.lose_of if of is None else of,
    )
    scenario, store = scenario.replace(comparison=comparison), {} if store is None else store
    ensemble, today = Ensemble(scenario, store, executor), comparison.rules[0]
    found = None
    for step, found in enumerate(search(scenario, store, executor)):
        if (
            step == 0 and not found.sentence
        ):  # Today's runs are frozen as they are done, so as not to be done twice.
            ensemble.censuses([today, UNFISHED], comparison.replicates, [today])
    assert found is not None
    best = None
    if found.best:
        rule = replace(found.best, name="Best rule") if found.best.name == today.name else found.best
        best = assess(ensemble, comparison.replicates, [rule]).outcomes[1]
        scenario = scenario.replace(comparison=replace(comparison, rules=[today, rule]))
    return Choice(best=best, tried=found.tried, sentence=found.sentence, scenario=scenario)
