"""Reading how many fish each row stands for."""

import numpy as np

from engine.analyses.surveys import values
from engine.analyses.surveys.reading.codes import CODES, find_missing_codes
from engine.analyses.surveys.reading.rows import TOTAL, Rows
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.table import Column
from engine.core.errors import quoted
from engine.numerics.arrays import Floats

MOST_FISH = 1e9


def _counts_in(column: Column, mark: str) -> Floats:
    """Return each row's count: NaN if it is missing, and -1 if it is not a number of fish."""
    numbers = values.numbers(column.texts, mark)
    for code in np.flatnonzero(np.isnan(numbers)).tolist():
        numbers[code] = np.nan if values.is_missing(column.texts[code]) else -1
    return np.where((numbers < 0) | (numbers > MOST_FISH), -1, numbers)[column.codes]


def counts_of(layout: Layout, mark: str, rows: Rows) -> Floats:
    """Return the numbers of fish, with a row for each table row and a column for each column of counts.

    With no column of counts, every row is one fish. Rows with no usable count are skipped in `rows`.
    """
    if not layout.counts:
        return np.ones((layout.table.rows, 1))
    counts = np.empty((layout.table.rows, len(layout.counts)))
    for place, column in enumerate(layout.counts):
        counts[:, place] = _counts_in(column, mark)
    if layout.classes or layout.numbers:
        rows.leave_out(np.nansum(abs(counts), axis=1) == 0)  # an empty net loses no fish
    elif len(layout.counts) == 1:
        rows.skip(np.isnan(counts[:, 0]), "no count")
    rows.skip((counts < 0).sum(axis=1) > 0, "a count is not a number of fish")
    np.nan_to_num(counts, copy=False)
    counts[~rows.kept] = 0
    nines = np.isin(counts, [code for code in CODES if code >= 999])
    if nines.any():
        largest = counts.max(axis=1)
        is_code, warnings = find_missing_codes(np.where(rows.kept, largest, np.nan), "a count", 10)
        rows.skip(is_code, "the count is a code for none")
        layout.warnings += warnings
    last = np.flatnonzero(rows.kept)[-1:]
    if layout.classes and rows.kept.sum() > 2 and np.array_equal(2 * counts[last[0]], counts.sum(axis=0)):
        # With no label, it is the sum of those above it.
        rows.skip(np.isin(np.arange(len(counts)), last), TOTAL)
    if any("percent" in column.words for column in layout.counts) or (counts != np.round(counts)).any():
        layout.warnings.append(
            f"The counts in {quoted(layout.headings()['count'])} are not whole fish, "
            "so the number of fish and the intervals may mislead."
        )
    return counts


def raising_factors(layout: Layout, mark: str, rows: Rows) -> Floats:
    """Return how many fish of the catch each measured fish of a row stands for, which is 1 unless a column says."""
    if not (column := layout.columns.get("factor")):
        return np.ones(layout.table.rows)
    factors = _counts_in(column, mark)
    rows.skip(factors <= 0, "the raising factor is not a number over 0")
    factors = np.where(factors > 0, factors, 1)
    is_percent = "percent" in column.words
    is_share = is_percent or factors.max() <= 1
    if is_share:  # of the catch that was measured
        factors = np.where(np.isnan(_counts_in(column, mark)), 1, (100 if is_percent else 1) / factors)
    if (factors[rows.kept] != 1).any():
        layout.notes.append(
            f"The fish were {'divided' if is_share else 'multiplied'} by {quoted(column.name)}, to give the whole "
            "catch. The intervals treat all of those as measured, so they are too narrow."
        )
    return factors
