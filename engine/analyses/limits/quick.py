"""A first estimate of what a rule does, which is quick enough to follow a slider.

In a real lake it comes from the central lake in usual years. In a paper's it comes from the first replicate.
"""

from concurrent.futures import Executor
from dataclasses import replace

from engine.analyses.limits.effect import Effect
from engine.analyses.limits.ensemble import Ensemble
from engine.runs.store import Store
from engine.scenarios.rules import Rule
from engine.scenarios.scenario import Scenario
from engine.scenarios.usual_rules import comparison_of

YEARS = 24  # with no weather to average out, the second half of these is the long run
SHOWN_FIRST = ("big_fish_per_ha", "yield_kg_per_ha", "kept_per_ha", "mean_length_kept_mm")
# The greatest changes (%) at which a first estimate was found to be within 5 points of the members' median.
MOST_SURE_GAIN, MOST_SURE_LOSS = 20, 18


def quick_ensemble(
    scenario: Scenario, rule: Rule, store: Store | None, executor: Executor | None = None
) -> Ensemble:
    """Return the ensemble whose first replicate gives the first estimate for a rule."""
    if not scenario.real_lake:
        return Ensemble(scenario, store, executor)
    comparison = comparison_of(scenario)
    if not rule.netting_share:  # which is shown for every year
        comparison = replace(comparison, years=min(comparison.years, YEARS))
    return Ensemble(scenario.replace(comparison=comparison), store, executor, is_central=True)


def is_rough(scenario: Scenario, first_estimate: Effect) -> bool:
    """Tell whether a first estimate may be more than 5 points from the answer of all the replicates."""
    big, *others = (first_estimate.long_run[name].percent for name in SHOWN_FIRST)
    if not scenario.real_lake or big is None or first_estimate.rule.netting_share:
        return True
    return abs(big) > MOST_SURE_GAIN or any(each is None or abs(each) > MOST_SURE_LOSS for each in others)
