"""Sweeps, equilibria, and the check against the papers."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import asdict
from typing import Annotated, TypeAlias

from cyclopts import Parameter
from rich.console import Console
from rich.progress import track

import engine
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
from app.commands.outputs import PAGE, TABLE, CsvFile, PlotFile, check_files, write_csv, write_plot
from app.figures.equilibria import fold_figure
from app.reports.regimes import schedule_note
from app.reports.validation import VALIDATION_HEADINGS, validation_row
from engine import Axis, ScenarioError, equilibrium_curve, fold_map
from engine.analyses.sweeps import ROUNDS, Sweep, SweepPoint, finish
from engine.runs import cluster, read_borders
from engine.scenarios import file_named_by
from engine.verification import tally

Vary: TypeAlias = Annotated[str, Parameter(help="The parameter to vary.")]
Start: TypeAlias = Annotated[str, Parameter(name="--from", help="One end of its range.")]
Stop: TypeAlias = Annotated[str, Parameter(name="--to", help="The other end.")]
Log: TypeAlias = Annotated[bool, Parameter(help="Use a log scale.")]


def sweep(
    scenario: Source,
    /,
    *,
    vary: Vary,
    start: Annotated[str | None, Parameter(name="--from", help="One end of its range.")] = None,
    stop: Annotated[str | None, Parameter(name="--to", help="The other end.")] = None,
    points: Annotated[str | None, Parameter(help="How many values the range has; 41 unless given.")] = None,
    values: Annotated[str | None, Parameter(help="A list in place of a range, such as 0,25,100.")] = None,
    log: Log = False,
    second: Annotated[
        str | None,
        Parameter(name="--and", help="A second parameter, as NAME:FROM:TO:POINTS[:log] or NAME=A,B,C."),
    ] = None,
    both_ways: Annotated[
        bool, Parameter(help="Start each point from its neighbour, going up and going down.")
    ] = False,
    refine: Annotated[bool, Parameter(help="Add points where the regime changes.")] = False,
    classes: Annotated[
        str | None, Parameter(help="Borders of classes of length to count and weigh, such as 70,115,160.")
    ] = None,
    settings: Settings = None,
    duration: Duration = None,
    scheduler: Annotated[str | None, Parameter(help="The address of a Dask scheduler to run on.")] = None,
    no_cache: NoCache = False,
    csv_file: CsvFile = None,
    plot_file: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Run a scenario over the range of one or two parameters. An interrupted sweep resumes from the cache."""
    chosen = chosen_scenario(scenario, settings, duration)
    check_files((csv_file, TABLE), (plot_file, PAGE), source=file_named_by(scenario))
    has_list_alone = values and not (start or stop or points)
    has_range_alone = start and stop and not values
    if not (has_list_alone or has_range_alone):
        raise ScenarioError(
            "A sweep needs either --from and --to, with --points if wanted, or else --values."
        )
    first = Axis(vary, start, stop, points or 41, log, values.split(",") if values else None)
    plan = Sweep(
        chosen,
        first,
        _second_axis(second) if second else None,
        both_ways,
        borders=read_borders(classes) if classes else (),
        rounds=ROUNDS if refine else 0,
    )

    if plan.note:
        print(plan.note, file=sys.stderr)

    def watch(finishing: Iterator[SweepPoint], total: int) -> Iterable[SweepPoint]:
        shown = Console(stderr=True)
        return track(
            finishing, "Sweeping", total, console=shown, transient=True, disable=not sys.stderr.isatty()
        )

    with cluster(scheduler) if scheduler else nullcontext((None, None)) as (executor, at_once):
        found = finish(plan, {} if no_cache else Cache(), executor, at_once, watch)
    rows = found.rows()
    write_csv(csv_file, rows)
    write_plot(plot_file, found, None)
    if as_json:
        print_json({"points": [asdict(point) for point in found]})
        return
    unit = chosen.model.time_unit
    shown = [vary, *([plan.second.name] if plan.second else []), *(["direction"] if both_ways else [])]
    shown += ["dynamics", f"period_{unit}s", "regime", "max_length_mm", "mean_biomass_kg", "error"]
    print_table(shown, ([row.get(column) for column in shown] for row in rows))


def _second_axis(text: str) -> Axis:
    match text.split(":"):
        case [listed] if "=" in listed:
            name, _, values = listed.partition("=")
            return Axis(name, values=values.split(","))
        case [name, start, stop, points, *scale] if scale in ([], ["log"]):
            return Axis(name, start, stop, points, bool(scale))
    raise ScenarioError(
        "--and needs NAME:FROM:TO:POINTS, such as harvest_rate:0:0.04:5, and then :log if wanted; or NAME=A,B,C."
    )


def equilibrium(
    scenario: Source,
    /,
    *,
    vary: Vary,
    start: Start,
    stop: Stop,
    log: Log = False,
    settings: Settings = None,
    fineness: Annotated[int, Parameter(help="Make the grids this many times as fine, up to 4.")] = 1,
    with_fold_map: Annotated[
        bool, Parameter(name="--fold-map", help="Also trace the folds in voracity and window_min.")
    ] = False,
    csv_file: CsvFile = None,
    plot_file: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Follow the equilibria of the continuous model through their folds, and test their stability."""
    chosen = chosen_scenario(scenario, settings)
    check_files((csv_file, TABLE), (plot_file, PAGE), source=file_named_by(scenario))
    curve = equilibrium_curve(chosen, Axis(vary, start, stop, log=log), fineness=fineness)
    folds = fold_map(chosen) if with_fold_map else []
    rows = curve.rows()
    write_csv(csv_file, rows)
    write_plot(
        plot_file,
        curve,
        None,
        more={"Where two states coexist": fold_figure(chosen, folds)} if with_fold_map else {},
    )
    for remark in filter(None, [*curve.failures, schedule_note(chosen)]):
        print(remark, file=sys.stderr)
    if as_json:
        print_json(
            {
                name: [point.row() for point in getattr(curve, name)]
                for name in ("points", "folds", "extinctions")
            }
            | {"failures": curve.failures}
            | ({"fold_map": [asdict(each) for each in folds]} if with_fold_map else {})
        )
        return
    shown = [vary, "max_length_mm", "resource_g_per_l", "biomass_kg", "stable", "kind", "branch"]
    print_table(shown, ([row[column] for column in shown] for row in rows))
    for each in folds:
        print_table(
            ("window_min", f"voracity at the {each.ends} lakes' fold"),
            [(p.window_min, p.voracity) for p in each.points],
        )


def verify(*, as_json: AsJson = False) -> None:
    """Recompute the papers' results. The exit status is 1 if any has moved from its recorded value."""
    findings = engine.verify()
    if as_json:
        print_json({"rows": [asdict(finding) for finding in findings]})
    else:
        rows = [(each.source, *validation_row(each)) for each in findings]
        print_table(("Source", *VALIDATION_HEADINGS), rows)
        print(tally(findings))
    if moved := sum(finding.moved for finding in findings):
        print(f"{moved} of {len(findings)} values have moved.", file=sys.stderr)
        sys.exit(1)
