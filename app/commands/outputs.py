"""The files that commands write: their options, their kinds, and how each is written.

A command gives its outputs to `check_files` before it begins its work.
"""

import re
from collections.abc import Iterable, Mapping
from itertools import starmap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeAlias

from cyclopts import Parameter

from app.figures.parts import Spec
from app.reports.spreadsheets import VERSION_COLUMN, to_csv
from engine.core import FileKind, Output, check_outputs, quoted, write_outputs

if TYPE_CHECKING:
    from app.figures.plotting import Drawable

# Columns by which perchlab's tables that have no column for its version are told from a user's own, such as a survey.
TABLE_COLUMNS = (
    {"time_years", "biomass_kg", "max_length_mm"},  # a run's series
    {"time_days", "biomass_kg", "max_length_mm"},
    {"deaths_background_fish", "deaths_harvest_fish"},  # its cohorts or its ledger
    {"direction", "regime", "dynamics"},  # a sweep
    {"branch", "stable", "max_length_mm"},  # equilibria
    {"rule", "period", "measure", "median"},  # a comparison
    {"rule", "yield_percent", "big_fish_percent"},  # the rules that a search tried
    {"goals_reached", "show_me", "written_answer"},  # marks
)


def _is_table(content: bytes) -> bool:
    first_line = content.splitlines()[0].decode(errors="replace")
    headings = re.split(r"[,;\t]", first_line.replace('"', ""))
    if VERSION_COLUMN in headings:
        return True
    is_failed_sweep = headings[-2:] == ["direction", "error"]
    return is_failed_sweep or any(columns.issubset(headings) for columns in TABLE_COLUMNS)


def _is_page(content: bytes) -> bool:
    """Tell whether a command wrote this page. A hand-in comes from perchlab too, but is a student's work."""
    return b'<meta name="generator" content="perchlab' in content and b"data-perchlab-hand-in" not in content


TABLE = FileKind("a table of perchlab's results", _is_table)
PAGE = FileKind("a figure, report or worksheet from perchlab", _is_page)
SUMMARY = FileKind("the summary of a perchlab run", lambda content: b'"compute_seconds"' in content)


def html_only(_: object, path: Path | None) -> None:
    """Refuse an option's file unless its name ends as a web page's does."""
    if path and path.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"It writes a web page, so give a name that ends in .html, not {quoted(path.name)}.")


CsvFile: TypeAlias = Annotated[
    Path | None, Parameter(name="--csv", help="Also write the table to this file.")
]
PlotFile: TypeAlias = Annotated[
    Path | None,
    Parameter(name="--plot", help="Also write its figures to this HTML file.", validator=html_only),
]


def check_files(
    *outputs: tuple[Path | None, FileKind], source: Path | None = None, new_folder: Path | None = None
) -> None:
    """Refuse outputs that cannot be written, or that would replace the `source` or a file of another kind."""
    wanted = [Output(path, kind) for path, kind in outputs if path is not None]
    check_outputs(wanted, [source] if source else [], new_folder)


def write_page(path: Path, html: str) -> None:
    """Write a web page to a file."""
    write_outputs({Output(path, PAGE): html})


def write_csv(
    path: Path | None, rows: Iterable[Mapping[str, object]], *, has_users_text: bool = False
) -> None:
    """Write the rows as a CSV file, if a path was given."""
    if path is not None:
        write_outputs({Output(path, TABLE): to_csv(rows, has_users_text=has_users_text)})


def write_plot(path: Path | None, x: "Drawable", *figures: str | None, more: Mapping[str, Spec] = {}) -> None:
    """Write figures of `x` to a web page, if a path was given.

    The page has the `figures` that are named, or all if none is, and then any `more` under their titles.
    """
    if path is None:
        return
    from app.figures.plotting import figure_names, finished, html_of, plot  # Plotly is slow to import

    drawn = [plot(x, name) for name in figures or figure_names(x)]
    write_page(path, html_of([*drawn, *starmap(finished, more.items())]))
