"""Workbooks (xlsx, xls and ods), which another process reads under limits of time and memory."""

import json
import subprocess
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from engine.analyses.surveys import vocabulary
from engine.analyses.surveys.choices import ALL_SHEETS
from engine.analyses.surveys.files import sheets
from engine.analyses.surveys.files.cells import LONGEST_CELL, MOST_CELLS, TOO_MANY, Cells, Source, cells_of
from engine.analyses.surveys.files.text import split
from engine.analyses.surveys.headings import words
from engine.core.errors import ScenarioError, listed, quoted, unknown_name

LARGEST_UNPACKED, MOST_MEMORY = 100_000_000, 600_000_000  # bytes
MOST_SECONDS = 12
MOST_SHEETS = 30  # that are looked through for the survey
REFUSALS = {
    "damaged": "The file is not an xlsx, xls or ods workbook, or is damaged or locked; save it as CSV.",
    "unpacked": f"The workbook unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB.",
    "cells": TOO_MANY,
    "costly": (
        f"The workbook needs more than the limit of {MOST_SECONDS} seconds or {MOST_MEMORY // 10**6} MB to read; "
        "remove any stray cells far from the table, or save the sheet as CSV."
    ),
}
STATUSES = {name: 10 + index for index, name in enumerate(REFUSALS)}


class SheetNeededError(ScenarioError):
    """This error asks the user to choose one of a workbook's `sheets`."""

    def __init__(self, names: list[str]) -> None:
        super().__init__(f"The workbook has {len(names):,} sheets ({listed(names)}); choose the sheet.")
        self.sheets = names


def read_workbook(content: bytes, sheet: str | None) -> Cells:
    """Return the cells of a workbook's survey.

    Unless a sheet is chosen, it is the longest of the visible ones with lengths, and any that are other parts of it.
    """
    deadline, is_all = time.monotonic() + MOST_SECONDS, sheet == ALL_SHEETS
    metadata, texts = _read_in_subprocess(content, [] if sheet is None or is_all else [sheet], deadline)
    if sheet is not None and not is_all and sheet not in metadata["sheets"]:
        raise unknown_name("sheet", sheet, metadata["sheets"])
    if not texts:
        raise SheetNeededError(metadata["sheets"])
    seen = [sheets.Sheet(name, top) for name, top in metadata["tops"].items()]
    surveys = [each for each in seen if each.has_lengths]
    main = max(surveys or seen, key=lambda each: metadata["heights"][each.name])
    main = next((each for each in seen if each.name == sheet), main)
    alike = [each for each in surveys if each.is_like(main)]
    parts = alike if is_all or (sheet is None and sheets.are_parts(alike)) else []
    beside = [each for each in seen if each is not main and each not in alike and each.new_traits(main)]
    if lacking := [each.name for each in (main, *parts, *beside) if each.name not in texts]:
        texts |= _read_in_subprocess(content, lacking, deadline)[1]
    if len(parts) < 2 or (not is_all and sheets.has_copies(parts, texts)):
        parts = [main]

    rows: Iterable[list[str]] = (
        sheets.stacked(parts, texts) if parts[1:] else split(texts[main.name], "comma")
    )
    notes = [f"The sheets {listed([each.name for each in parts])} were read together."] if parts[1:] else []
    warnings, used = [], [*parts]
    for other in beside:
        rows = list(rows)
        if found := sheets.joined(rows, parts[0], other, texts[other.name]):
            rows, used = found[0], [*used, other]
            notes.append(found[1])
        elif not other.has_lengths and vocabulary.AGE.among(words(" ".join(other.new_traits(main)))):
            warnings.append(
                f"The sheet {quoted(other.name)} has ages, which were not used: "
                "no column of both sheets names each fish once."
            )
    if unread := [each.name for each in surveys if each not in used and (sheet is None or is_all)]:
        advice = (
            f" To pool those with the same headings, choose {ALL_SHEETS} as the sheet."
            if len(alike) > len(parts)
            else ""
        )
        read = (
            f"Only the sheet {quoted(main.name)} was read"
            if len(parts) == 1
            else "Other sheets were not read"
        )
        warnings.append(f"{read}, though there are lengths in {listed(unread)} too.{advice}")
    name = ALL_SHEETS if parts[1:] else main.name
    return cells_of(rows, Source(None, None, name, tuple(metadata["sheets"]), tuple(warnings), tuple(notes)))


def _read_in_subprocess(
    content: bytes, names: list[str], deadline: float
) -> tuple[dict[str, Any], dict[str, str]]:
    """Run `workbook_process.py`, and return its description of the workbook, and the sheets that it gave as CSV."""
    request = {"names": [name[:LONGEST_CELL] for name in names], "statuses": STATUSES, "memory": MOST_MEMORY}
    limits = {
        "unpacked": LARGEST_UNPACKED,
        "cells": MOST_CELLS,
        "sheets": MOST_SHEETS,
        "letters": LONGEST_CELL,
    }
    program = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", "-X", "utf8", str(program), json.dumps(request | limits)]
    with (
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        communication = pool.submit(process.communicate, content)
        while not wait([communication], timeout=0.02).done:
            if time.monotonic() > deadline or _memory_of(process.pid) > MOST_MEMORY:
                process.kill()
    if process.returncode:
        # With no memory left, the library ends the process itself.
        kind = next((name for name, status in STATUSES.items() if status == process.returncode), "costly")
        raise ScenarioError(REFUSALS[kind])
    metadata, _, text = communication.result()[0].decode(errors="replace").partition("\n")
    described = json.loads(metadata)
    return described, dict(zip(described["given"], text.split("\f"), strict=False))


def _memory_of(pid: int) -> int:
    """Return the bytes of memory that a process uses, or 0 if it has ended.

    On Windows its children count too, since the Python of a virtual environment starts the real one.
    """
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        family = [process, *(process.children() if psutil.WINDOWS else [])]
        return sum(each.memory_info().rss for each in family)
    return 0
