"""A result as tidy CSV: one observation a row, and the unit in each column's name."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from engine import Result
from engine.core import STAGE_NAMES
from engine.scenarios import to_document

ROWS_AT_ONCE = 5000
UNITS = ("_kg", "_mm", "_g", "_per_l", "_per_day")


def heading(column: str, time_unit: str) -> str:
    """Return the heading of a table's column in CSV, which ends in its unit."""
    named = {
        "time": f"time_{time_unit}s",
        "born": f"born_{time_unit}",
        "stage": "stage",
        "condition": "condition_ratio",
        "fish_in_diet": "fish_in_diet_share",
        "large_prey_in_diet": "large_prey_in_diet_share",
        "growth_factor": "growth_factor_ratio",
    }
    return named.get(column) or (column if column.endswith(UNITS) else f"{column}_fish")


def csv_text(result: Result, name: str) -> Iterator[str]:
    """Yield one of the result's tables as CSV, a block of lines at a time."""
    table, model = getattr(result, name), result.scenario.model
    columns = table.dtype.names
    yield ",".join(heading(column, model.time_unit) for column in columns) + "\n"
    line = ",".join({"time": "%.10g", "stage": "%s"}.get(column, "%.7g") for column in columns) + "\n"
    for first in range(0, len(table), ROWS_AT_ONCE):
        rows = table[first : first + ROWS_AT_ONCE]
        cells = [STAGE_NAMES[rows[each].astype(int)] if each == "stage" else rows[each] for each in columns]
        yield "".join(line % row for row in zip(*(cell.tolist() for cell in cells), strict=True))


def csv_of_two(present: Result, pinned: Result, name: str) -> Iterator[str]:
    """Yield a table of two runs as CSV, with a first column that says which. What one run lacks is left empty."""
    runs = {"present": csv_text(present, name), "pinned": csv_text(pinned, name)}
    own = {run: next(blocks).rstrip().split(",") for run, blocks in runs.items()}
    headings = list(dict.fromkeys([*own["present"], *own["pinned"]]))
    yield ",".join(["run", *headings]) + "\n"
    for run, blocks in runs.items():
        line = (
            ",".join([run, *(f"{{{own[run].index(each)}}}" if each in own[run] else "" for each in headings)])
            + "\n"
        )
        for block in blocks:
            yield "".join(line.format(*row.split(",")) for row in block.splitlines())


def report(result: Result) -> dict[str, Any]:
    """Return the data that `perchlab run --json` prints."""
    return {
        "scenario": to_document(result.scenario),
        "compute_seconds": result.compute_seconds,
        "summary": asdict(result.summary),
    }
