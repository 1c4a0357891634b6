"""All that is known of a comparison's rules at some moment, with one of them singled out."""

from dataclasses import dataclass

from engine.analyses.limits.causes import Influence
from engine.analyses.limits.effect import Effect, effects
from engine.analyses.limits.ensemble import Ensemble
from engine.analyses.limits.questions import influence_on
from engine.analyses.limits.searching import Progress
from engine.scenarios.comparison import LOSSES, Comparison
from engine.scenarios.rules import is_same_rule
from engine.scenarios.scenario import Scenario
from engine.scenarios.usual_rules import comparison_of


@dataclass(frozen=True, kw_only=True)
class Answer:
    """All that is known so far of a comparison's rules. There is an effect for each, and today's is first."""

    scenario: Scenario
    effects: list[Effect]
    tried: int  # the place of the rule that the answer is about
    is_final: list[bool]  # or else it is a first estimate
    is_rough: bool = False
    search: Progress | None = None
    influence: Influence | None = None

    @property
    def comparison(self) -> Comparison:
        """The comparison whose rules these are."""
        return comparison_of(self.scenario)

    @property
    def effect(self) -> Effect:
        """The effect of the rule that the answer is about."""
        return self.effects[self.tried]

    @property
    def loss(self) -> str:
        """The name of the measure that the goal would give up."""
        return LOSSES[self.comparison.lose_of or "yield"]

    @property
    def is_best(self) -> bool:
        """Whether a finished search chose the rule that the answer is about, which is today's if it chose none."""
        if not self.search or not self.search.sentence:
            return False
        return is_same_rule(self.search.best or self.comparison.rules[0], self.effect.rule)


def full_answer(scenario: Scenario, ensemble: Ensemble, tried: int, search: Progress | None = None) -> Answer:
    """Return the answer from all of an ensemble's replicates, running any that are not cached."""
    found = effects(ensemble, ensemble.comparison.rules, ensemble.comparison.replicates)
    influence = influence_on(ensemble, [found[tried]]) if tried else None
    return Answer(
        scenario=scenario,
        effects=found,
        tried=tried,
        is_final=[True] * len(found),
        search=search,
        influence=influence,
    )
