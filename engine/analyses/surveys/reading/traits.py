"""Reading each fish's sex and maturity, and when it was caught."""

import calendar

import numpy as np

from engine.analyses.surveys import values, vocabulary
from engine.analyses.surveys.dates import month_of
from engine.analyses.surveys.files.cells import Codes
from engine.analyses.surveys.reading.rows import Rows, dates_in
from engine.analyses.surveys.roles import Layout
from engine.core.errors import listed, quoted
from engine.numerics.arrays import Floats

MOST_MONTHS = 40  # spellings, in a column of months
NOT_KNOWN = (
    "9",
    "99",
    "u",
    "unk",
    "unknown",
    "na",
    "x",
    "okand",
    "obestamd",
    "unbekannt",
    "inconnu",
    "tuntematon",
)


def sexes_of(layout: Layout) -> tuple[list[str], Codes]:
    """Return the sexes, and each row's position among them or -1.

    They are "female" and "male" if the file's words are known. Agencies differ in their numbers, so those stay as
    they are.
    """
    if not (column := layout.columns.get("sex")):
        return [], np.full(layout.table.rows, -1, np.int32)
    if any(values.plain(text) in vocabulary.SEXES for text in column.texts):
        return column.names(lambda text: vocabulary.SEXES.get(values.plain(text), ""))
    return column.names(lambda text: "" if values.plain(text) in NOT_KNOWN else text)


def _is_mature(text: str) -> bool | None:
    first, _, rest = text.lower().replace("-", " ").partition(" ")
    if first in vocabulary.NEGATIONS and vocabulary.IS_MATURE.get(values.plain(rest)):
        return False
    return vocabulary.IS_MATURE.get(values.plain(text))


def maturities_of(layout: Layout, lengths: Floats, rows: Rows) -> Floats:
    """Return 1 for each row whose fish is mature, 0 if it is not, and NaN if that is not known."""
    if not (column := layout.columns.get("maturity")):
        return np.full(layout.table.rows, np.nan)
    names, places = column.names(lambda text: "" if values.plain(text) in NOT_KNOWN else text)
    meanings = list(map(_is_mature, names))
    stages = [values.age(name) for name in names]  # which may be Roman numerals
    is_staged = len(names) > 1 and all(stage is not None for stage in stages)
    if is_staged:
        lowest = min(stage for stage in stages if stage is not None)
        meanings = [stage != lowest for stage in stages]
    mature = np.array([*meanings, None], float)[places]
    is_known = rows.kept & ~np.isnan(mature)
    if (
        len(np.unique(mature[is_known])) == 2
        and lengths[is_known & (mature == 1)].mean() < lengths[is_known & (mature == 0)].mean()
    ):
        layout.warnings.append(
            f"By {quoted(column.name)} the mature fish would be the shorter ones, so it was not used."
        )
        return np.full(layout.table.rows, np.nan)
    if is_staged:
        layout.notes.append(
            f"In {quoted(column.name)}, {quoted(names[meanings.index(False)])} was read as immature "
            "and higher stages as mature."
        )
    elif unread := [name for name, meaning in zip(names, meanings, strict=True) if meaning is None]:
        layout.notes.append(f"In {quoted(column.name)}, it is not known whether {listed(unread)} is mature.")
    return mature


def months_of(layout: Layout) -> Codes:
    """Return the month in which each row's fish were caught, or 0 if that is not known."""
    if not (column := layout.columns.get("date")):
        return np.zeros(layout.table.rows, np.int32)
    months = [date.month for date in dates_in(column)]
    if len(column.texts) <= MOST_MONTHS:
        months = [month or month_of(text) for month, text in zip(months, column.texts, strict=True)]
    if seasons := [text for text in column.texts[:MOST_MONTHS] if values.plain(text) in vocabulary.SEASONS]:
        taken = ", ".join(f"{quoted(text)} as {calendar.month_name[month_of(text)]}" for text in seasons[:4])
        layout.notes.append(f"The seasons in {quoted(column.name)} were read as months: {taken}.")
    if not any(months) and "age" in layout.columns:
        layout.notes.append(
            f"{quoted(column.name)} does not show which part of a date is the month, so that is not known."
        )
    return np.array(months, np.int32)[column.codes]
