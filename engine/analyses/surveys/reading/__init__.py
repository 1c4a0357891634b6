"""Reading the fish from a survey file. Nothing that could change a number is guessed in silence."""

import os
from pathlib import Path
from typing import Any

from engine.analyses.surveys import headings
from engine.analyses.surveys.choices import Choices
from engine.analyses.surveys.dates import dates_in_headings
from engine.analyses.surveys.files.cells import Cells
from engine.analyses.surveys.files.text import read_text
from engine.analyses.surveys.files.workbook import read_workbook
from engine.analyses.surveys.reading.tally import tally
from engine.analyses.surveys.roles import assign_roles, patterns
from engine.analyses.surveys.survey import Survey
from engine.analyses.surveys.table import Column, Table
from engine.core.errors import ScenarioError
from engine.core.files import read_at_most
from engine.core.parameters import read_number

LARGEST_FILE = 25_000_000  # bytes
TOO_LARGE = f"The file is larger than the limit of {LARGEST_FILE // 10**6} MB for a survey."
UNSTACKED = ("length (under each heading)", "date (the headings)")
WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_survey(path: str | os.PathLike[str], **choices: Any) -> Survey:
    """Read a survey from a CSV, xlsx, xls or ods file: a row for each fish, or counts by length.

        survey = read_survey("nets.csv", unit="cm", only={"species": "Perch"}, columns={"length": "TL"})
        survey.columns, survey.warnings

    `columns` maps any of length, count, age, weight, year, species, gear, fish (its tag), date, sex, maturity and
    factor (that raises a subsample) to a heading, or
    to "(none)". `only` maps species, gear, year or a heading to the value that is wanted. `measure` is
    "total", "fork" or "standard"; `length_factor` turns it into total length, and `as_total=True` gives every
    length so. These, and `encoding`, `separator`, `decimal`, `sheet` and `header_row`, are judged from the
    file unless they are given. Whatever is in doubt raises a `ScenarioError` that says what to choose.
    `as_species`, such as "walleye", says what the fish are if the file does not.
    """
    chosen = Choices(**choices)
    table = find_table(read_cells(read_at_most(Path(path), LARGEST_FILE), chosen), chosen)
    return tally(assign_roles(table, chosen), chosen)


def read_cells(content: bytes, choices: Choices) -> Cells:
    """Return the cells of a survey file, which may be a workbook or CSV text."""
    if len(content) > LARGEST_FILE:
        raise ScenarioError(TOO_LARGE)
    if content.startswith(WORKBOOK_STARTS):
        return read_workbook(content, choices.sheet)
    return read_text(content, choices.encoding, choices.separator)


def find_table(cells: Cells, choices: Choices) -> Table:
    """Return the table below the header row, which the user has chosen or else is detected."""
    if choices.header_row is None:
        header = headings.header_row(cells.top_rows(headings.HEADER_WITHIN))
    else:
        header = (
            int(read_number(choices.header_row, "The header row", (1, len(cells.widths)), whole=True)) - 1
        )
    table = Table(cells, header)
    if choices.columns.get("length", UNSTACKED[0]) == UNSTACKED[0] and (dated := _lengths_by_date(table)):
        table.unstack(dated, UNSTACKED)
    return table


def _lengths_by_date(table: Table) -> list[Column]:
    """Return the columns of a table that has only a list of lengths under each year or date, or else none."""
    dates = dates_in_headings([column.name for column in table.columns])
    dated = [column for column in table.columns if column.name in dates]
    others = [column for column in table.columns if column.examples and column not in dated]
    has_no_more = all(
        patterns.are_running_numbers(each.filled)
        and each.filled.min() <= 1
        and not headings.means_length(each.name)
        for each in others
    )
    are_lengths = all(each.is_numeric and (each.filled > 0).all() for each in dated if each.examples)
    return dated if len(dated) > 1 and has_no_more and are_lengths else []
