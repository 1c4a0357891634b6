"""Which rows are read, and why any of the others is not."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from engine.analyses.surveys import values, vocabulary
from engine.analyses.surveys.choices import FILTERS, NONE
from engine.analyses.surveys.dates import SERIALS, Date, read_dates
from engine.analyses.surveys.files.cells import Codes
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.table import Column
from engine.core.errors import ScenarioError, listed, quoted, unknown_name

Mask = NDArray[np.bool_]
MOST_DATES = 200_000
TOTAL = "a total, and not fish"


class Rows:
    """This records which table rows are still `kept`, and how many were `skipped` for each reason.

    A row is skipped for the first reason that is found. One that a filter leaves out is not counted.
    """

    def __init__(self, count: int) -> None:
        self.kept = np.ones(count, bool)
        self.skipped: dict[str, int] = {}

    def leave_out(self, rows: Mask) -> None:
        """Drop these rows without counting them as skipped."""
        self.kept &= ~rows

    def skip(self, rows: Mask, reason: str) -> int:
        """Drop these rows, count under `reason` those that were still kept, and return that count."""
        if count := int(np.count_nonzero(rows & self.kept)):
            self.skipped[reason] = self.skipped.get(reason, 0) + count
            self.kept &= ~rows
        return count


def _is_total(text: str) -> bool:
    return text[:1].isalpha() and values.plain(text) in vocabulary.TOTAL_ROWS


def totals(layout: Layout) -> Mask:
    """Return a mask of the rows that are labelled as a total or a mean.

    The column of measures is ignored, since 'total' there says how the fish was measured.
    """
    columns = layout.table.columns
    labels = (
        columns[: columns.index(layout.counts[0])]
        if layout.classes
        else [columns[0], layout.columns["length"]]
    )
    labels += [layout.columns[role] for role in FILTERS if role in layout.columns]
    is_total = np.zeros(layout.table.rows, bool)
    for column in labels[-50:]:
        if column is not layout.columns.get("measure"):
            is_total |= np.isin(
                column.codes,
                [code for code, text in enumerate(column.texts) if len(text) < 15 and _is_total(text)],
            )
    return is_total


def names_in(layout: Layout, role: str) -> tuple[list[str], Codes]:
    """Return the species, gears or years, the commonest first, and each row's position among them or -1."""
    if role in layout.numbers:
        return list(map(str, dict.fromkeys(layout.numbers[role]))), np.full(layout.table.rows, -1, np.int32)
    if role not in layout.columns:
        return [], np.full(layout.table.rows, -1, np.int32)
    column = layout.columns[role]
    are_serials = vocabulary.DATE.among(column.words) and column.filled.min(initial=1e6) > SERIALS[0]
    if role == "year" and (
        are_serials or column.share(lambda text: len(text) > 5 and not text.endswith(".0")) > 0.8
    ):
        years = {
            text: str(date.year)
            for text, date in zip(column.texts, dates_in(column), strict=True)
            if date.year
        }
        if years:
            return column.names(lambda text: years.get(text, ""), MOST_DATES)
    return column.names(lambda text: "" if _is_total(text) else text)


def dates_in(column: Column) -> list[Date]:
    """Return the date in each of a column's distinct texts."""
    if len(column.texts) > MOST_DATES:
        raise ScenarioError(
            f"{quoted(column.name)} has too many different dates; choose another column, or {NONE}."
        )
    days = [text.partition(" ")[0] if ":" in text and text[:4].isdigit() else text for text in column.texts]
    distinct = list(dict.fromkeys(days))
    dates = dict(zip(distinct, read_dates(distinct, has_serials=True), strict=True))
    return [dates[day] for day in days]


def select(layout: Layout, only: Mapping[str, str], rows: Rows) -> tuple[dict[str, Mask], str | None]:
    """Leave out the rows that the user's filters exclude.

    Return a mask for each filter of the rows that have no value for it, and the species that is left. Raise
    ScenarioError if the file has several species and none is chosen.
    """
    species, places = names_in(layout, "species")
    if (
        "species" not in only
        and len(species) > 1
        and layout.columns["species"] not in map(layout.table.find, only)
    ):
        raise ScenarioError(f"The file has {len(species):,} species ({listed(species)}); choose one.")
    blanks = {}
    for role, wanted in only.items():
        if role in FILTERS and role not in layout.columns and role not in layout.numbers:
            raise ScenarioError(f"No column says which {role} a row is of; choose the {role} column.")
        names, codes = names_in(layout, role) if role in FILTERS else layout.table.column(role).names()
        spellings = list(map(values.plain, names))
        if values.plain(str(wanted).strip()) not in spellings:
            raise unknown_name(f"{role} in the file", wanted, names[:200])
        place = spellings.index(values.plain(str(wanted).strip()))
        if role in layout.numbers:
            kept = [index for index, number in enumerate(layout.numbers[role]) if str(number) == names[place]]
            layout.counts = [layout.counts[index] for index in kept]
            layout.numbers = {
                name: [numbers[index] for index in kept] for name, numbers in layout.numbers.items()
            }
            continue
        rows.leave_out((codes >= 0) & (codes != place))
        blanks[role] = codes < 0
    named = places[rows.kept & (places >= 0)]
    return blanks, species[named[0]] if len(named) else None
