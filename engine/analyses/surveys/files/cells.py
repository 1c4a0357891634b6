"""The cells of a table, as text.

Each column stores its distinct texts once, and a code for each row, like a pandas Categorical. That makes a
large table small and quick to judge.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, repeat, zip_longest
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.core.errors import ScenarioError

Codes: TypeAlias = NDArray[np.int32]

MOST_ROWS, MOST_COLUMNS, MOST_CELLS, MOST_DISTINCT = 1_100_000, 2000, 12_000_000, 2_300_000
TOO_MANY = (
    f"The table is larger than the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns, "
    f"{MOST_CELLS:,} cells or {MOST_DISTINCT:,} different values."
)
LONGEST_CELL = 120  # letters; no number or name needs more
TOP_ROWS = 1000  # the headings are among these
ROWS_AT_ONCE = 2000


@dataclass(frozen=True)
class Source:
    """A source records how a file was read, with any warnings and notes from that.

    `encoding` and `separator` are None for a workbook, and `sheets` is empty for text.
    """

    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cells:
    """This holds a file's cells, stored by column as distinct texts and a code for each row.

    The cell in a row and column is `texts[column][codes[column][row]]`. Code 0 is the empty cell.
    """

    texts: list[list[str]]
    codes: list[Codes]
    widths: list[int]  # of the top rows, as they were written
    source: Source = field(default_factory=Source)

    def row(self, index: int) -> list[str]:
        """Return the texts of one of the top rows, with as many cells as it was written with."""
        cells = [texts[codes[index]] for texts, codes in zip(self.texts, self.codes, strict=True)]
        return cells[: self.widths[index]]

    def top_rows(self, count: int) -> list[tuple[int, list[str]]]:
        """Return the first `count` rows that are not empty, each with its position."""
        filled = np.any([codes[:TOP_ROWS] for codes in self.codes], axis=0)
        return [(int(index), self.row(index)) for index in np.flatnonzero(filled)[:count]]


class _TextEncoder(dict[str, int]):
    """This dict gives each text a code, and tidies its spaces the first time that it is looked up."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.texts = [""]

    def __missing__(self, raw: str) -> int:
        text = " ".join(raw.split(None, LONGEST_CELL))[:LONGEST_CELL].rstrip()
        if text == raw:
            code = len(self.texts)
            self.texts.append(raw)
        else:
            code = self[text]
        self[raw] = code
        return code


def cells_of(rows: Iterable[list[str]], source: Source) -> Cells:
    """Return rows of text as `Cells`, or raise ScenarioError if they are empty or too many."""
    encoders: list[_TextEncoder] = []
    blocks: list[list[Codes]] = []
    widths: list[int] = []
    count = 0
    for block in _blocks(iter(rows)):
        width = max(map(len, block))
        if count + len(block) > MOST_ROWS or (count + len(block)) * max(width, len(encoders)) > MOST_CELLS:
            raise ScenarioError(TOO_MANY)
        for _ in range(len(encoders), width):
            encoders.append(_TextEncoder())
            blocks.append([np.zeros(count, np.int32)])
        columns = chain(zip_longest(*block, fillvalue=""), repeat(("",) * len(block)))
        for encoder, parts, cells in zip(encoders, blocks, columns, strict=False):
            parts.append(np.fromiter(map(encoder.__getitem__, cells), np.int32, len(block)))
        if sum(map(len, encoders)) > MOST_DISTINCT:
            raise ScenarioError(TOO_MANY)
        widths += map(len, block[: max(0, TOP_ROWS - count)])
        count += len(block)
    codes = [np.concatenate(parts) for parts in blocks]
    if not any(column[:TOP_ROWS].any() for column in codes):
        raise ScenarioError("The file holds no table: it is empty, or begins with a thousand empty rows.")
    return Cells([encoder.texts for encoder in encoders], codes, widths, source)


def _blocks(rows: Iterator[list[str]]) -> Iterator[list[list[str]]]:
    while block := [_limit_width(row) for row in islice(rows, ROWS_AT_ONCE)]:
        yield block


def _limit_width(row: list[str]) -> list[str]:
    """Return a row without its empty tail if it is too wide. Raise ScenarioError if it still is."""
    if len(row) <= MOST_COLUMNS:
        return row
    if any(islice(row, MOST_COLUMNS, None)):
        raise ScenarioError(TOO_MANY)
    return row[: max((index + 1 for index in range(MOST_COLUMNS) if row[index]), default=0)]
