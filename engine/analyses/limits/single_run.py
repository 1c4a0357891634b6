"""What a change in fishing does to one run, beside what it would do with fixed growth."""

from engine.analyses.limits.bags import NO_BAG
from engine.analyses.limits.frozen import FrozenRun, rows_to_replay
from engine.analyses.limits.netting import NO_NETTING
from engine.analyses.limits.tallies import Sizes, empty_catch
from engine.runs.simulation import Result
from engine.scenarios.scenario import Scenario
from engine.scenarios.usual_rules import usual_comparison

OF_A_CHANGE = (
    "big_fish_change_percent",
    "yield_change_percent",
    "fixed_growth_big_fish_change_percent",
    "fixed_growth_yield_change_percent",
)


def change_from(before: Result, after: Result) -> dict[str, float]:
    """Return the percentage changes from one run to another, in their second halves, by the names in `OF_A_CHANGE`.

    A measure that began at 0 is left out, and so are all if the runs differ in preset or duration.
    """
    scenario = before.scenario
    years = scenario.duration // scenario.model.units_per_year(scenario.parameters)
    if (after.scenario.preset, after.scenario.duration) != (scenario.preset, scenario.duration) or years < 2:
        return {}

    def big_fish_and_yield(result: Result, fishing: Scenario) -> list[float]:
        whole_years = result.record.between(0, years * scenario.model.units_per_year(scenario.parameters))
        rows, classes = (
            rows_to_replay(whole_years.cohorts, scenario),
            usual_comparison(scenario, "cm").size_classes,
        )
        frozen = FrozenRun(result.scenario, rows, empty_catch(result.scenario, years), NO_NETTING)
        census = frozen.census(fishing, NO_BAG, NO_NETTING, Sizes(*classes, classes.quality_mm, 0.0))
        return [
            float(each[years // 2 :].mean()) for each in (census.standing.quality, census.catch.landed_kg)
        ]

    old = big_fish_and_yield(before, scenario)
    new = big_fish_and_yield(after, after.scenario)
    new_with_fixed_growth = big_fish_and_yield(before, after.scenario)
    pairs = zip(OF_A_CHANGE, new + new_with_fixed_growth, old + old, strict=True)
    return {name: 100 * (now / was - 1) for name, now, was in pairs if was}
