"""Running one scenario, and listing what there is to run."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from app.caching.cache import Cache
from app.caching.runs import Runs
from app.commands.common import (
    AsJson,
    Duration,
    NoCache,
    Settings,
    Source,
    chosen_scenario,
    json_text,
    print_json,
    print_table,
)
from app.commands.outputs import PAGE, SUMMARY, TABLE, PlotFile, check_files, write_plot
from app.reports.exports import csv_text, report
from app.reports.key_figures import key_figures
from engine import Result, Scenario, load_scenario, simulate
from engine.core import TABLES, FileKind, Output, readable, write_outputs
from engine.models import DEFAULT_PRESET, PRESETS
from engine.scenarios import SCENARIO_FILE, file_named_by, to_toml


def run(
    scenario: Source,
    /,
    *,
    settings: Settings = None,
    duration: Duration = None,
    no_cache: NoCache = False,
    out: Annotated[
        Path | None, Parameter(help="A folder for the tables as CSV, the scenario and the summary.")
    ] = None,
    plot_file: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Run a scenario and say what the lake does."""
    chosen = chosen_scenario(scenario, settings, duration)
    files = _files_in(out, chosen, scenario) if out else {}
    check_files(*files.items(), (plot_file, PAGE), source=file_named_by(scenario), new_folder=out)
    result = simulate(chosen) if no_cache else Runs(Cache()).result_with_summary(chosen)
    if out:
        write_outputs({Output(path, kind): _text_of(result, path) for path, kind in files.items()}, out)
    write_plot(plot_file, result, "numbers", "growth")
    if as_json:
        print_json(report(result))
        return
    print(result.summary.sentence)
    for figure in key_figures(result.summary, chosen):
        print(f"  {figure.label:<16}{figure.text}")


def _files_in(folder: Path, chosen: Scenario, source: str) -> dict[Path, FileKind]:
    """Return the files that --out writes. A scenario that is run again as it is, in its own folder, is left alone."""
    files = {folder / f"{name}.csv": TABLE for name in TABLES} | {folder / "summary.json": SUMMARY}
    saved, read = folder / "scenario.toml", file_named_by(source)
    is_run_again = read is not None and os.path.realpath(read) == os.path.realpath(saved)
    if not (is_run_again and chosen == load_scenario(source)):
        files[saved] = SCENARIO_FILE
    return files


def _text_of(result: Result, path: Path) -> str | Iterable[str]:
    if path.name == "scenario.toml":
        return to_toml(result.scenario)
    if path.name == "summary.json":
        return json_text(report(result)) + "\n"
    return csv_text(result, path.stem)


def presets() -> None:
    """List the presets."""
    rows = [(name, model.name, preset.story, preset.source) for name, (model, preset) in PRESETS.items()]
    print_table(("Preset", "Model", "The lake", "Source"), rows)


def parameters(scenario: Source = DEFAULT_PRESET, /) -> None:
    """List a scenario's parameters, with their values and limits."""
    chosen = load_scenario(scenario)
    rows = [
        (
            name,
            f"{readable(chosen.parameters[name])} {each.unit}",
            " to ".join(map(readable, each.limits)),
            each.help,
        )
        for name, each in chosen.model.parameters.items()
    ]
    print_table(("Name", "Value", "Limits", "Meaning"), rows)
