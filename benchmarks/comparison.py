"""The CPU time of comparing rules and of choosing one: `python -m benchmarks.comparison`."""

from dataclasses import replace
from statistics import median

from benchmarks.timing import cpu_seconds, four_cases_seconds
from engine import Scenario, choose_rule, compare_rules
from engine.scenarios import comparison_of

LAKE = Scenario(preset="typical-perch")


def one_round() -> tuple[float, float, float]:
    """Return the usual comparison over the four cases, and then one changed rule and a search over that."""
    store: dict[str, object] = {}
    unit, whole = four_cases_seconds(), cpu_seconds(lambda: compare_rules(LAKE))
    compare_rules(LAKE, store=store)
    today, first, *others = (usual := comparison_of(LAKE)).rules
    changed = LAKE.replace(comparison=replace(usual, rules=[today, replace(first, lower_mm=210), *others]))
    one_rule = cpu_seconds(lambda: compare_rules(changed, store=store))
    return whole / unit, one_rule / whole, cpu_seconds(lambda: choose_rule(LAKE, 250, 20)) / whole


if __name__ == "__main__":
    choose_rule(
        LAKE.replace(comparison=replace(comparison_of(LAKE), replicates=6, years=10))
    )  # loads the compiled code
    usual, one_rule, search = map(median, zip(*(one_round() for _ in range(3)), strict=True))
    print(
        f"The usual comparison of four rules takes {usual:.0f} times the four cases. Changing one rule takes "
        f"{one_rule:.2f} of that, and a whole search {search:.2f}."
    )
