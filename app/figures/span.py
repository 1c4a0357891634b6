"""A stretch of a run, as the figures over time take it."""

import math
from dataclasses import dataclass

import numpy as np

from app.figures.arrays import envelope, extremes, positive
from app.figures.palette import with_opacity
from app.figures.parts import Spec, band, line
from engine import Scenario
from engine.core import Record, cached_property
from engine.models import are_dwarfs, are_giants, least_giant_mm, moments
from engine.numerics import Table
from engine.runs import year_class_means

BUCKETS = 900  # about one a pixel
MOST_CYCLES, CROWDED_BUCKETS = 40, 100
CURVES_IN_VIEW = 90
NEAR = 0.03  # in length: a curve this close stands for its neighbour
DWARF, GIANT = 1, 2


@dataclass(frozen=True)
class Span:
    """A span is a stretch of a run's record, with the means to thin it for drawing.

    `share` is the part of the visible time that the record covers, which sets how many points it may use.
    """

    scenario: Scenario
    record: Record
    share: float = 1.0
    can_zoom: bool = False  # whether finer data can be had
    least_giant_mm: float | None = None  # the whole run's, if the span is too short to judge that by

    @property
    def buckets(self) -> int:
        """Return the number of buckets into which a line over this span is thinned, about one a pixel."""
        return round(BUCKETS * self.share)

    @property
    def has_groups(self) -> bool:
        """Return whether the lake's year classes are split into growth groups."""
        return "growth_factor" not in self.scenario.unused_columns

    @property
    def is_crowded(self) -> bool:
        """Return whether so many cycles are in view that lines would run together.

        A span in which the user cannot zoom is never crowded.
        """
        cycles = len(self.record.ledger) / self.share / self.scenario.model.longest_cycle
        # The count is rounded so that every chunk of a run agrees.
        return self.can_zoom and round(cycles, 6) > MOST_CYCLES

    def lines(self, name: str, colour: str, time: Table, values: Table, **more: str) -> list[Spec]:
        """Return the traces of one series: a line, or in a crowded span its mean within its range."""
        if not self.is_crowded:
            return [line(name, colour, *self.thinned(time, values)) | more]
        ledger, cycle = self.record.ledger, self.scenario.model.longest_cycle
        bucket = max(2 * cycle, len(ledger) / self.share / CROWDED_BUCKETS)
        x, least, mean, most = envelope(time, values, max(1, round(bucket * len(time) / len(ledger))))
        return [
            each | more
            for each in (*band(x, least, most, with_opacity(colour, 0.16)), line(name, colour, x, mean))
        ]

    def thinned(self, time: Table, values: Table) -> tuple[Table, Table]:
        """Return no more points of a line than can be seen, with its spikes, and a gap wherever it is 0."""
        kept = extremes(values, self.buckets)
        return time[kept], positive(values[kept])

    def longest(self) -> tuple[Table, Table]:
        """Return times, and the longest fish at each. Like the run's sentence, it leaves out fractions of a fish."""
        series, cohorts = self.record.series, self.record.cohorts
        is_whole = cohorts["number"] >= 1
        if is_whole.all():
            return series["time"], series["max_length_mm"]
        starts = moments(cohorts)[:-1]
        return cohorts["time"][starts], np.maximum.reduceat(
            np.where(is_whole, cohorts["length_mm"], 0), starts
        )

    def kinds(self, rows: Table) -> Table:
        """Return `DWARF`, `GIANT` or 0 for each of some rows of cohorts. A real lake's slow growers are no dwarfs."""
        scenario = self.scenario
        if scenario.real_lake or "fish_in_diet" in scenario.unused_columns:
            return np.zeros(len(rows), np.uint8)
        dwarfs = are_dwarfs(rows, scenario.model.units_per_year(scenario.parameters))
        return np.select([are_giants(rows, self._least_giant_mm), dwarfs], [GIANT, DWARF], 0).astype(np.uint8)

    @cached_property
    def _least_giant_mm(self) -> float:
        return least_giant_mm(self.record.cohorts, 1) if self.least_giant_mm is None else self.least_giant_mm

    @cached_property
    def curves(self) -> Table:
        """Return the rows of the cohorts whose growth curves are drawn.

        Growth groups are drawn as their year class's mean. Where births go on all the time, only a few
        cohorts are drawn.
        """
        interval = self.scenario.model.cohort_interval(self.scenario.parameters)
        cohorts = self.record.cohorts
        if self.has_groups:
            return year_class_means(cohorts, self.scenario.parameters["smallest_cohort"] or 1)
        return (
            _sample_cohorts(cohorts, interval, len(self.record.ledger) / self.share) if interval else cohorts
        )

    @cached_property
    def by_birth(self) -> Table:
        """Return the positions that put the rows of `curves` in order of birth, and then of time."""
        return np.argsort(self.curves["born"], kind="stable")


def _sample_cohorts(cohorts: Table, interval: float, visible_time: float) -> Table:
    """Return the rows of cohorts born at round times, and of the longest and heaviest if those miss them."""
    every = 2 ** max(0, math.ceil(math.log2(visible_time / CURVES_IN_VIEW / interval)))
    births = np.ascontiguousarray(cohorts["born"])
    chosen = np.rint(births / interval).astype(np.int64) & (every - 1) == 0
    starts = moments(cohorts)
    _, sampled = np.unique(cohorts["time"][starts[:-1]] // (every * interval), return_index=True)
    for moment in sampled:
        rows = slice(starts[moment], starts[moment + 1])
        born, length = births[rows], cohorts["length_mm"][rows]
        for notable in (length.argmax(), (cohorts["number"][rows] * cohorts["mass_g"][rows]).argmax()):
            if not (np.abs(length[chosen[rows]] / length[notable] - 1) < NEAR).any():
                chosen |= births == born[notable]
    return np.compress(chosen, cohorts)
