"""The rows below the headings, as columns that can be judged by their contents."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.analyses.surveys import headings, values
from engine.analyses.surveys.files.cells import Cells, Codes
from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.numerics.arrays import Floats

# Columns are judged on a part of a large table.
HEAD_ROWS, HEAD_CELLS, EXAMPLES = 2000, 100_000, 100
MOST_NAMES = 5000
UNIT_CELLS = frozenset(("mm", "cm", "in", "inch", "inches", "mg", "g", "kg", "oz", "lb", "lbs"))


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table is stored as its distinct texts, and a code for each row."""

    name: str
    texts: list[str]  # distinct, and the first is empty
    codes: Codes  # for each row, its position in `texts`
    head_rows: int

    @cached_property
    def words(self) -> tuple[str, ...]:
        """Return the words of the column's heading."""
        return headings.words(self.name)

    @cached_property
    def examples(self) -> list[str]:
        """Return a sample of the column's distinct texts, from all through it, without blanks or errors."""
        spread = self.texts[:: max(1, len(self.texts) * HEAD_ROWS // (EXAMPLES * max(self.head_rows, 200)))]
        return [text for text in spread if not values.is_missing(text) and not values.is_error(text)]

    @cached_property
    def head(self) -> Floats:
        """Return the numbers in the column's first rows, with NaN where there is none.

        A class of lengths counts as one number.
        """
        codes, places = np.unique(self.codes[: self.head_rows], return_inverse=True)
        return np.array([_parse_loosely(self.texts[code]) for code in codes])[places]

    @cached_property
    def filled(self) -> Floats:
        """Return the numbers in the column's first rows, leaving out the rows that have none."""
        return self.head[~np.isnan(self.head)]

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share (0 to 1) of the column's `examples` that pass a test."""
        return sum(bool(test(text)) for text in self.examples) / max(len(self.examples), 1)

    @cached_property
    def is_numeric(self) -> bool:
        """Return whether the column holds mostly numbers, by its rows or by its distinct texts.

        Either alone can be swayed by a few notes.
        """
        not_missing = int(self.where(lambda text: not values.is_missing(text), self.head_rows).sum())
        return (
            2 * len(self.filled) >= max(not_missing, 1)
            or self.share(lambda text: not np.isnan(_parse_loosely(text))) > 0.5
        )

    def where(self, test: Callable[[str], object], rows: int | None = None) -> NDArray[np.bool_]:
        """Return a mask of the rows whose text passes a test, among the first `rows` or else all."""
        codes, places = np.unique(self.codes[:rows], return_inverse=True)
        return np.array([bool(test(self.texts[code])) for code in codes.tolist()], dtype=bool)[places]

    def names(self, read: Callable[[str], str] = str, most: int = MOST_NAMES) -> tuple[list[str], Codes]:
        """Return the column's names, the commonest first, and each row's position among them or -1.

        `read` turns a cell into a name. Spellings of one name count as one, under the commonest spelling.
        """
        if len(self.texts) > most:
            raise ScenarioError(
                f"{quoted(self.name)} has too many different values to sort fish by; choose another column."
            )
        rows, places = (
            np.bincount(self.codes, minlength=len(self.texts)),
            np.full(len(self.texts), -1, np.int32),
        )
        by_key: dict[str, tuple[int, str]] = {}
        for code in np.argsort(-rows, kind="stable")[: np.count_nonzero(rows)].tolist():
            name = read(self.texts[code])
            if not values.is_missing(name) and not values.is_error(name):
                places[code] = by_key.setdefault(values.plain(name), (len(by_key), name))[0]
        return [name for _, name in by_key.values()], places[self.codes]


def _parse_loosely(text: str) -> float:
    """Return a cell's number with either decimal mark, or its length class as one number, or else NaN."""
    if text.isascii() and text.isdigit():
        return float(text)
    parsed = values.length_class(text) if any(map(str.isdigit, text)) else None
    return parsed.taken_at if parsed else np.nan


class Table:
    """A table holds the `columns` below a header row, without empty rows or repeated headings.

    `overflows` marks the rows with more cells than headings, and `titles` are the texts above the headings.
    """

    def __init__(self, cells: Cells, header: int) -> None:
        self.header, self.source = header, cells.source
        self.titles = [
            cell for index, row in cells.top_rows(50) if index < header for cell in row[:20] if cell
        ]
        names, first = cells.row(header), header + 1
        if first < len(cells.widths) and _holds_units(units := cells.row(first)):
            names = [
                f"{name} ({unit.strip('()[]')})" if unit not in ("", name) else name
                for name, unit in zip(names, units + [""] * len(names), strict=False)
            ]
            first += 1
        is_filled, differs, overflows = (np.zeros(len(cells.codes[0]) - first, bool) for _ in range(3))
        for index, codes in enumerate(cells.codes):
            is_filled |= codes[first:] != 0
            differs |= codes[first:] != codes[header]
            overflows |= (codes[first:] != 0) & (index >= len(names))
        kept = is_filled & differs
        self.rows, self.overflows = int(kept.sum()), overflows[kept]
        head_rows = min(HEAD_ROWS, HEAD_CELLS // max(len(names), 1))
        self.columns = [
            _compact_column(name, texts, codes[first:][kept], head_rows)
            for name, texts, codes in zip(_unique_headings(names), cells.texts, cells.codes, strict=False)
        ]

    def unstack(self, columns: list[Column], names: tuple[str, str]) -> None:
        """Put columns under one another as the table's first, with their headings as its second. The others go."""
        places = {
            text: place
            for place, text in enumerate(dict.fromkeys(text for each in columns for text in each.texts))
        }
        parts = [
            np.array([places[text] for text in each.texts], np.int32)[each.codes[each.codes > 0]]
            for each in columns
        ]
        of_heading = np.repeat(np.arange(1, len(columns) + 1, dtype=np.int32), list(map(len, parts)))
        self.rows, self.overflows = len(of_heading), np.zeros(len(of_heading), bool)
        self.columns = [
            Column(names[0], list(places), np.concatenate(parts), HEAD_ROWS),
            Column(names[1], ["", *(each.name for each in columns)], of_heading, HEAD_ROWS),
        ]

    def find(self, name: str) -> Column | None:
        """Return the column with this heading, or else with another spelling of it, or None."""
        exact = (column for column in self.columns if column.name == name)
        alike = (column for column in self.columns if values.plain(column.name) == values.plain(name))
        return next(exact, None) or next(alike, None)

    def column(self, name: str) -> Column:
        """Return the column with this heading, or raise ScenarioError if there is none."""
        if column := self.find(name):
            return column
        raise unknown_name("column", name, [column.name for column in self.columns[:200]])

    def preview(self, rows: int) -> list[list[str]]:
        """Return the texts of the first rows."""
        return [
            [column.texts[column.codes[row]] for column in self.columns]
            for row in range(min(rows, self.rows))
        ]


def _holds_units(row: list[str]) -> bool:
    has_unit = any(cell.strip("()[]").lower() in UNIT_CELLS for cell in row)
    return has_unit and not any(letter.isdigit() for cell in row for letter in cell)


def _compact_column(name: str, texts: list[str], codes: Codes, head_rows: int) -> Column:
    """Return a column that keeps only the texts that its rows use."""
    is_used = np.bincount(codes, minlength=len(texts)) > 0
    is_used[0] = True
    used = [text for text, kept in zip(texts, is_used.tolist(), strict=True) if kept]
    return Column(name, used, (np.cumsum(is_used, dtype=np.int32) - 1)[codes], head_rows)


def _unique_headings(row: list[str]) -> list[str]:
    """Return the headings, with the column's number added to any that is empty or repeated."""
    names: dict[str, None] = {}
    for index, name in enumerate(row, 1):
        while not name or name in names:
            name = f"{name} (column {index})".strip()
        names[name] = None
    return list(names)
