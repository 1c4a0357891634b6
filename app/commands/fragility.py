"""The command that says how fragile a result is."""

import sys
from typing import Annotated

from cyclopts import Parameter

from app.caching.cache import Cache
from app.commands.common import (
    AsJson,
    Duration,
    NoCache,
    Settings,
    Source,
    chosen_scenario,
    print_json,
    print_table,
)
from app.commands.outputs import TABLE, CsvFile, check_files, write_csv
from app.reports.fragility import finding, verdict
from engine.analyses.fragility import MEASURES, USUAL_MEASURE, USUAL_STEP, Study, read_measure
from engine.scenarios import file_named_by


def sensitivity(
    scenario: Source,
    /,
    *,
    measure: Annotated[str, Parameter(help=f"What to rank by: {', '.join(MEASURES)}.")] = USUAL_MEASURE,
    step: Annotated[str, Parameter(help="The size of a nudge, as a share of the value.")] = str(USUAL_STEP),
    settings: Settings = None,
    duration: Duration = None,
    no_cache: NoCache = False,
    csv_file: CsvFile = None,
    as_json: AsJson = False,
) -> None:
    """Nudge each parameter both ways, and rank them by how much a measure changes."""
    study = Study(chosen_scenario(scenario, settings, duration), step, {} if no_cache else Cache())
    read_measure(measure)
    check_files((csv_file, TABLE), source=file_named_by(scenario))
    for done in study.progress():
        if sys.stderr.isatty():
            print(f"{done:,} of {study.total:,} runs", end="\r", file=sys.stderr)
    found = study.ranked(measure)
    write_csv(csv_file, found.rows())
    if as_json:
        unchanged = {measure: found.value, "regime": found.regime, "by_chance": found.by_chance}
        print_json({"measure": measure, "step": found.step, "unchanged": unchanged, "rows": found.rows()})
        return
    print(verdict(found), finding(found), sep="\n")
    rows = []
    for each in found.nudges:
        marks = {"another regime": each.changes_regime, "may be chance": each.is_beyond_chance is False}
        note = each.error or ", ".join(mark for mark, applies in marks.items() if applies)
        rows.append((each.parameter, each.value, each.measure, each.change, each.regime, note))
    print_table(
        ("parameter", "value", measure, "mean change" if found.by_chance else "change", "regime", ""), rows
    )
