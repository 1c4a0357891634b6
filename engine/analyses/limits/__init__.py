"""Comparing fishing rules in one lake, and choosing the best.

An `ensemble` holds the replicates. Each `replicate` has a burn-in under today's rule, and is then run under every
rule (`running`, with its `bags` and `netting`) and replayed with its growth frozen (`frozen`). `tallies` reduces each
run to a `census`, from which `measures` come. `estimates` sums those up over the replicates, into a rule's `effect`.
`causes` adds why, to give the whole `assessment`, and `questions` what a manager asks next.

`quick` gives a first estimate from one run. With those, `searching` narrows thousands of `candidates` to a few, and
`choice` reports the best. An `answer` gathers what a page or a handout shows.
"""

from engine.analyses.limits.answer import Answer, full_answer
from engine.analyses.limits.assessment import Assessment, Outcome, assess
from engine.analyses.limits.causes import FEWEST_MEMBERS, Influence, Split
from engine.analyses.limits.census import BIN_MM, FIRST_YEARS
from engine.analyses.limits.choice import Choice
from engine.analyses.limits.effect import Effect, effects
from engine.analyses.limits.ensemble import UNFISHED, Ensemble, trip_draws
from engine.analyses.limits.estimates import Estimate
from engine.analyses.limits.questions import (
    SURVEY_FISH,
    HarderFishing,
    harder_fishing,
    influence_on,
    survey_chance,
)
from engine.analyses.limits.quick import SHOWN_FIRST, is_rough, quick_ensemble
from engine.analyses.limits.searching import USUAL_LOSS, Progress, TriedRule, search
from engine.analyses.limits.single_run import OF_A_CHANGE, change_from

__all__ = [
    "BIN_MM",
    "FEWEST_MEMBERS",
    "FIRST_YEARS",
    "OF_A_CHANGE",
    "SHOWN_FIRST",
    "SURVEY_FISH",
    "UNFISHED",
    "USUAL_LOSS",
    "Answer",
    "Assessment",
    "Choice",
    "Effect",
    "Ensemble",
    "Estimate",
    "HarderFishing",
    "Influence",
    "Outcome",
    "Progress",
    "Split",
    "TriedRule",
    "assess",
    "change_from",
    "effects",
    "full_answer",
    "harder_fishing",
    "influence_on",
    "is_rough",
    "quick_ensemble",
    "search",
    "survey_chance",
    "trip_draws",
]
