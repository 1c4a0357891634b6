"""The rules among which the best is looked for, and a guess at what each would do from the few that have been run.

There are thousands, which is too many to run. But a rule acts only through the share of the fish of each length
that may be kept, so rules that keep like shares have like effects.
"""

from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from engine.analyses.limits.anglers import as_gear_sees, fishing_constants
from engine.analyses.limits.bags import NO_LIMIT, bag_effects, trip_effects
from engine.analyses.limits.census import BIN_MM, BINS
from engine.analyses.limits.ensemble import Ensemble
from engine.analyses.limits.replicate import HARDLY_ANY
from engine.core.parameters import MM_PER_UNIT
from engine.numerics.arrays import Floats
from engine.scenarios.rules import LONGEST_NAME, Rule

BAGS = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 50)
IDLE_BAG = 0.99  # a bag that lets anglers keep more of their catch than this is not worth a rule
BANDS = 8  # of length, in each of which a rule's share kept is worked out
RAREST = 0.002  # limits reach as far as the length that this share of the catch's weight is over
MOST_LENGTHS = 80


class Limits(NamedTuple):
    """The limits of one candidate, under the names that a `Rule` gives them."""

    kind: str
    lower_mm: float | None
    upper_mm: float | None
    bag_limit: int | None
    one_over_mm: float | None

    @property
    def complexity(self) -> int:
        """How many numbers an angler has to remember. The fewer, the simpler the rule."""
        return sum(each is not None for each in self[1:])


class Candidates:
    """All the rules that a search may try in a lake. The first is today's.

    `shares_kept` has a row for each, with the share of the catch that may be kept in each band of length.
    """

    def __init__(self, ensemble: Ensemble, fish_by_length: Floats) -> None:
        self._comparison = comparison = ensemble.comparison
        self._today = today = comparison.rules[0]
        middles, values = (np.arange(BINS) + 0.5) * BIN_MM, ensemble.lake.parameters
        caught = fish_by_length * as_gear_sees(middles, fishing_constants(values))
        caught *= np.clip((middles - (values["keep_length"] or 0)) / BIN_MM + 0.5, 0, 1)
        shortest = max(values["keep_length"] or 0, _length_with_share_under(caught, 0.01))
        longest = max(_length_with_share_under(caught * middles**3, 1 - RAREST), shortest + BANDS * BIN_MM)
        centres = np.linspace(shortest, longest, BANDS)
        in_bands = np.array([caught * np.interp(middles, centres, peak) for peak in np.eye(BANDS)])
        self._caught_under = np.cumsum(np.column_stack([np.zeros(BANDS), in_bands]), axis=1)

        own = Limits(today.kind, today.lower_mm, today.upper_mm, today.bag_limit, today.one_over_mm)
        usual_catch = comparison.catch_per_trip, comparison.catch_dispersion
        bags = [bag for bag in BAGS if bag_effects(*usual_catch, bag)[0] < IDLE_BAG]
        lengths = _whole_lengths(shortest, longest, comparison.unit)
        self.limits = list(dict.fromkeys([own, *_all_limits(own, lengths, bags)]))
        self.shares_kept = self._shares_kept()
        self.complexity = np.array([each.complexity for each in self.limits])
        kinds = [
            (each.kind, each.bag_limit != own.bag_limit, each.one_over_mm != own.one_over_mm)
            for each in self.limits
        ]
        places = {kind: place for place, kind in enumerate(dict.fromkeys(kinds))}
        self.families = np.array([places[kind] for kind in kinds])

    def rule(self, index: int) -> Rule:
        """Return a candidate as a rule, with today's pressure and netting, and named by its limits."""
        rule = replace(self._today, **self.limits[index]._asdict())
        return replace(rule, name=rule.label(self._comparison.unit)[:LONGEST_NAME])

    def _caught_between(self, low: Floats, high: Floats) -> Floats:
        """Return the catch in each band that lies between two lengths, with a row for each pair of them."""
        edges, high = np.arange(BINS + 1) * BIN_MM, np.maximum(low, high)
        return np.column_stack(
            [np.interp(high, edges, band) - np.interp(low, edges, band) for band in self._caught_under]
        )

    def _shares_kept(self) -> Floats:
        kinds, *columns = zip(*self.limits, strict=True)
        lower, upper, bags, one_over = (np.array(column, float) for column in columns)
        lower, upper, one_over = (
            np.nan_to_num(lower),
            np.nan_to_num(upper, nan=1e4),
            np.nan_to_num(one_over, nan=1e4),
        )
        is_protected = np.array([kind == "protected-slot" for kind in kinds])[:, None]

        def legal_from(shortest: Floats) -> Floats:
            between = self._caught_between(np.maximum(lower, shortest), upper)
            return np.where(
                is_protected, self._caught_between(shortest, np.full(len(kinds), 1e4)) - between, between
            )

        legal, over, whole = legal_from(np.zeros(len(kinds))), legal_from(one_over), self._caught_under[:, -1]
        keepable = np.maximum(legal.sum(axis=1), 1e-300)
        todays = keepable[0] if keepable[0] > HARDLY_ANY * whole.sum() else whole.sum()
        trips = zip(
            (self._comparison.catch_per_trip * keepable / todays).tolist(),
            (over.sum(axis=1) / keepable).tolist(),
            np.nan_to_num(bags, nan=NO_LIMIT).astype(int).tolist(),
            strict=True,
        )
        dispersion = self._comparison.catch_dispersion
        kept = np.array([trip_effects(mean, share, dispersion, bag) for mean, share, bag in trips])
        return np.asarray((kept[:, :1] * (legal - over) + kept[:, 1:2] * over) / np.maximum(whole, 1e-300))


def _length_with_share_under(amounts: Floats, share: float) -> float:
    return BIN_MM * float(np.searchsorted(np.cumsum(amounts), share * amounts.sum()))


def _whole_lengths(shortest: float, longest: float, unit: str) -> list[float]:
    """Return the whole inches, or else centimetres, that are over one length and reach another, in mm."""
    step = MM_PER_UNIT["in" if unit == "in" else "cm"]
    first, last = int(shortest / step + 1e-6) + 1, int(longest / step) + 1
    return [round(count * step, 1) for count in range(first, last + 1, 1 + (last - first) // MOST_LENGTHS)]


def _all_limits(own: Limits, lengths: list[float], bags: list[int]) -> list[Limits]:
    """Return each kind of limit alone and in its usual pairs. What a candidate does not set stays as it is today."""
    slots = list(combinations(lengths, 2))
    todays = (own.kind, own.lower_mm, own.upper_mm)
    plain = [todays, ("none", None, None), *(("minimum", each, None) for each in lengths)]
    others = [
        *(("maximum", None, each) for each in lengths),
        *(("harvest-slot", *slot) for slot in slots),
        *(("protected-slot", *slot) for slot in slots),
    ]
    all_bags = [own.bag_limit, *bags]
    return [
        *(Limits(*sizes, bag, own.one_over_mm) for bag, sizes in product(all_bags, [*plain, *others])),
        *(
            Limits(kind, lower, upper, own.bag_limit, over)
            for (kind, lower, upper), over in product(plain, lengths)
            if over > (lower or 0)
        ),
        *(Limits(*todays, bag, over) for bag, over in product(bags, lengths) if over > (own.lower_mm or 0)),
        *(Limits("protected-slot", *slot, own.bag_limit, slot[1]) for slot in slots),
    ]
