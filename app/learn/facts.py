"""What a lesson can ask of a run, in conditions such as `max_length_mm > 250`."""

import operator
import re
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from engine import Result, ScenarioError, Summary
from engine.errors import quoted
from engine.model import Model
from engine.parameters import NUMBER
from engine.record import ADULT, CAUSES, Record

TESTS = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}


def _total(column: Any) -> float:
    return float(column.sum(dtype=np.float64))


def _adults_starved(late: Record) -> float:
    adults = late.cohorts[late.cohorts["stage"] == ADULT]
    return (
        100
        * _total(adults["deaths_starvation"])
        / (sum(_total(adults[f"deaths_{cause}"]) for cause in CAUSES) or 1)
    )


def _of_longest(late: Record, column: str) -> float:
    return float(late.cohorts[column][late.cohorts["length_mm"].argmax()]) if len(late.cohorts) else 0.0


# Of the second half of a run, like the summary.
MEASURES: dict[str, Callable[[Record], float]] = {
    "young_eaten_percent": lambda late: (
        100 * _total(late.ledger["deaths_cannibalism"]) / (_total(late.ledger["births"]) or 1)
    ),
    "adults_starved_percent": _adults_starved,
    "time_without_adults_percent": lambda late: 100 * float(np.mean(late.series["adults"] < 1)),
    "mean_adults": lambda late: _total(late.series["adults"]) / len(late.series),
    "most_cohorts": lambda late: float(np.unique(late.cohorts["time"], return_counts=True)[1].max(initial=0)),
    "most_births": lambda late: float(late.ledger["births"].max()),
    "least_resource_g_per_l": lambda late: float(late.series["resource_g_per_l"].min()),
    "longest_cohort_fish": lambda late: _of_longest(late, "number"),
    "longest_eats_fish_percent": lambda late: 100 * _of_longest(late, "fish_in_diet"),
}


@dataclass(frozen=True)
class Condition:
    fact: str
    test: str
    value: float | str

    @staticmethod
    def read(text: str) -> "Condition":
        match = re.fullmatch(rf"\s*(\w+)\s*({'|'.join(TESTS)})\s*(\S+)\s*", text)
        if not match or not (NUMBER.fullmatch(match[3]) or match[2] in ("=", "!=")):
            raise ScenarioError(
                f"A condition looks like 'max_length_mm > 250' or 'dynamics = steady', not {quoted(text)}."
            )
        return Condition(match[1], match[2], float(match[3]) if NUMBER.fullmatch(match[3]) else match[3])

    def holds(self, facts: dict[str, Any]) -> bool:
        found = facts.get(self.fact)
        if found is None or isinstance(found, str) != isinstance(self.value, str):
            return self.test == "!="
        return bool(TESTS[self.test](found, self.value))


def known_facts(model: Model) -> list[str]:
    return [*(field.name for field in fields(Summary)), *MEASURES, *model.parameters]


def unmet(conditions: Iterable[str], result: Result) -> list[str]:
    """The conditions that a run does not meet, each with what it shows instead."""
    scenario = result.scenario
    late = result.record.between(scenario.duration // 2, scenario.duration)
    facts = {
        **asdict(result.summary),
        **{name: measure(late) for name, measure in MEASURES.items()},
        **scenario.parameters,
    }
    read = {text: Condition.read(text) for text in conditions}
    return [f"{text} (it is {facts.get(each.fact)})" for text, each in read.items() if not each.holds(facts)]
