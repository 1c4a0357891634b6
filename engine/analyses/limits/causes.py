"""Why a rule does what it does: its direct effect, the lake's response, and the assumption that matters most."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.analyses.limits.census import ByAge
from engine.analyses.limits.estimates import band, is_clear
from engine.analyses.limits.measures import ratio
from engine.numerics.arrays import Floats

MAIN = ("yield_kg_per_ha", "quality_per_ha", "big_fish_per_ha")
AGREEING = 0.75  # of the replicates, for a cause to be named
FEWEST_MEMBERS, LEAST_CORRELATION = 12, 0.4


@dataclass(frozen=True)
class Split:
    """A rule's effect in parts, as median percentages of today's value.

    `direct` is the effect with the lake frozen, and `response` is the rest.

    `parts` has what "growth", later "deaths" and the number of "young" each add when it is let go, in that order.
    `cause` is the largest part, if it and the response go one way in most replicates, and `way` is 1 if the
    growth, the deaths or the young go up, -1 if they go down, and 0 if that is not clear.
    """

    direct: float | None
    response: float | None
    parts: dict[str, float | None]
    cause: str | None
    way: int


@dataclass(frozen=True)
class Influence:
    """An assumption, and each main measure's median change (%) in the members with less of it and with more."""

    assumption: str
    middle: float
    rule: str
    below: dict[str, float]
    above: dict[str, float]


def split(measure: str, total: Floats, direct: Floats, runs: ByAge, frozen: ByAge, members: int) -> Split:
    """Split a rule's effect on one of the `MAIN` measures into its direct part and the lake's responses.

    `total` and `direct` are each replicate's percentage change, in the rule's own run and in the frozen one, whose
    stacked sums by age are `runs` and `frozen`. The rule's run is given back the frozen one's young, and then its
    natural deaths. What is left is growth.
    """
    young = ratio(runs.fish[:, 1], frozen.fish[:, 1])
    more_deaths = np.nan_to_num(
        ratio(runs.natural_deaths, runs.fish_years) - ratio(frozen.natural_deaths, frozen.fish_years)
    )
    more_deaths[:, 0] = 0  # those of the first year are in `young`
    undone = np.exp(np.clip(np.cumsum(more_deaths, axis=1) - more_deaths / 2, -20, 20))
    by_age = dict(zip(MAIN, (runs.landed_g, runs.quality_fish, runs.big_fish), strict=True))[measure]
    same_young = (100 + total) * ratio(1, young)
    same_deaths = same_young * ratio((by_age * undone).sum(axis=1), by_age.sum(axis=1))
    parts = {
        "growth": same_deaths - 100 - direct,
        "deaths": same_young - same_deaths,
        "young": 100 + total - same_young,
    }

    longer = ratio(ratio(runs.length_mm, runs.fish), ratio(frozen.length_mm, frozen.fish))
    moves = {
        "growth": (np.nan_to_num(np.log(longer)) * by_age).sum(axis=1),
        "deaths": -parts["deaths"],
        "young": young - 1,
    }
    response = total - direct
    medians = {name: band(part)[1] for name, part in parts.items()}
    sign = np.sign(band(response)[1] or 0)
    cause = max(medians, key=lambda name: sign * (medians[name] or 0))
    is_shown = all(
        is_clear(each, members) and np.mean(sign * each > 0) >= AGREEING for each in (response, parts[cause])
    )
    way = int(np.sign(np.nanmedian(moves[cause]))) if is_shown and is_clear(moves[cause], members) else 0
    return Split(
        band(direct, members)[1], band(response, members)[1], medians, cause if is_shown else None, way
    )


def main_influence(
    draws: Mapping[str, Sequence[float]], changes: Mapping[str, Mapping[str, Floats]]
) -> Influence | None:
    """Return the assumption whose draws the rules' changes follow most closely, or None if they follow none.

    It is judged by rank correlation with each rule's `changes`, which are weighted by how much they vary.
    """
    columns = [
        each
        for rule in changes.values()
        for measure, each in rule.items()
        if measure != "quality_per_ha" and not np.isnan(each).any()  # big fish stand for those
    ]
    if not columns or not draws or min(len(columns[0]), len(next(iter(draws.values())))) < FEWEST_MEMBERS:
        return None
    drawn = {name: np.resize(values, len(columns[0])) for name, values in draws.items()}
    varied = [each for each in columns if np.ptp(each) > 0]

    def strength(values: Floats) -> float:
        squares = [np.corrcoef(_ranks(values), _ranks(each))[0, 1] ** 2 for each in varied]
        return float(np.sqrt(np.average(squares, weights=[each.std() for each in varied])))

    strengths = {name: strength(values) for name, values in drawn.items() if varied and np.ptp(values) > 0}
    if not strengths or max(strengths.values()) < LEAST_CORRELATION:
        return None
    name = max(strengths, key=lambda each: strengths[each])
    middle = float(np.median(drawn[name]))
    rule = max(
        changes, key=lambda each: sum(np.nan_to_num(column.std()) for column in changes[each].values())
    )
    below, above = (
        {
            measure: float(np.median(each[side]))
            for measure, each in changes[rule].items()
            if not np.isnan(each).any()
        }
        for side in (drawn[name] <= middle, drawn[name] >= middle)
    )
    return Influence(name, middle, rule, below, above)


def _ranks(values: Floats) -> Floats:
    return np.searchsorted(np.sort(values), values).astype(float)
