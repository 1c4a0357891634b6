"""Running many scenarios at once."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import ExitStack
from dataclasses import asdict, fields
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from engine.core.data_frames import data_frame
from engine.core.errors import ScenarioError
from engine.runs import workers
from engine.runs.dask_cluster import cluster
from engine.runs.simulation import simulate
from engine.runs.summary import Summary
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

Value = TypeVar("Value")
Progress = Callable[[int, int], None]  # which is told how many runs are done, and how many there are
PARTS = ("duration", "seed", "start", "changes", "removals", "rates")


def as_they_finish(
    work: Callable[[Scenario], Value],
    scenarios: Iterable[Scenario],
    executor: Executor | None = None,
    at_once: int | None = None,
) -> Iterator[tuple[int, Value]]:
    """Do some work on each scenario, and yield its place in the list and its outcome, in the order of finishing."""
    executor, waiting = executor or workers.threads(), enumerate(scenarios)
    room = 2 * (at_once or workers.cores())  # so that no worker waits to be given its next
    running: dict[Future[Value], int] = {}
    try:
        while True:
            for place, scenario in islice(waiting, room - len(running)):
                running[workers.submit(executor, work, scenario)] = place
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()


def _with_result(scenario: Scenario) -> dict[str, Any]:
    try:
        result = simulate(scenario)
        return asdict(result.summary) | {"error": None, "result": result}
    except (ArithmeticError, LookupError, MemoryError, ValueError) as error:
        reason = str(error) if isinstance(error, ScenarioError) else f"{type(error).__name__}: {error}"
        return dict.fromkeys(each.name for each in fields(Summary)) | {"error": reason, "result": None}


def _summary_alone(scenario: Scenario) -> dict[str, Any]:
    row = _with_result(scenario)
    del row["result"]
    return row


def simulate_many(
    scenarios: Iterable[Scenario],
    *,
    summaries_only: bool = False,
    progress: bool | Progress | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    at_once: int | None = None,
) -> "DataFrame":
    """Run scenarios on all cores, and return a pandas DataFrame with a row for each, in their order.

        table = simulate_many([lake.replace(voracity=each) for each in (0, 100, 360)])

    The columns are the `preset`, the parameters and settings in which the scenarios differ, the fields of a
    `Summary`, `error`, and the whole `result`. A run that fails has its reason in `error`, and the rest go on.
    With `summaries_only` there is no `result`, so memory does not grow with the runs.

    A bar shows the `progress` in a terminal or a notebook. Give True or False to choose, or a function of
    (done, total). `scheduler` is the address of a Dask cluster. Any other `executor` may be given in its place, with
    the number of runs that it can do `at_once`.
    """
    listed = list(scenarios) if isinstance(scenarios, Iterable) else []
    if not isinstance(scenarios, Iterable) or not all(isinstance(each, Scenario) for each in listed):
        raise TypeError("simulate_many needs a list of Scenario; get one from load_scenario.")
    data_frame([], "simulate_many")  # before the work, in case pandas is missing
    if scheduler and any(each.rates for each in listed):
        raise ScenarioError(
            "Own rates cannot run on a cluster, since code never travels; leave out the scheduler."
        )
    rows = _differences(listed)
    with ExitStack() as stack:
        if scheduler:
            executor, at_once = stack.enter_context(cluster(scheduler))
        tell = progress if callable(progress) else _bar(stack, progress)
        finished = as_they_finish(
            _summary_alone if summaries_only else _with_result, listed, executor, at_once
        )
        for done, (place, row) in enumerate(finished, 1):
            rows[place] |= row
            tell(done, len(listed))
    return data_frame(rows)


def _differences(scenarios: Sequence[Scenario]) -> list[dict[str, Any]]:
    """Return each scenario's preset, with the parameters that any has changed and the settings in which they differ."""
    changed = dict.fromkeys(name for each in scenarios for name in each.departures())
    parts = [part for part in PARTS if len({getattr(each, part) for each in scenarios}) > 1]
    return [
        {"preset": each.preset}
        | {name: each.parameters.get(name) for name in changed}
        | {part: getattr(each, part) for part in parts}
        for each in scenarios
    ]


def _bar(stack: ExitStack, is_wanted: bool | None) -> Progress:
    if is_wanted is None:
        is_wanted = sys.stderr.isatty() or "ipykernel" in sys.modules
    if is_wanted:
        stack.callback(print, file=sys.stderr)

    def show(done: int, total: int) -> None:
        if is_wanted and 100 * done // total > 100 * (done - 1) // total:
            bar = "#" * (20 * done // total)
            print(f"\r[{bar:<20}] {done:,} of {total:,} runs", end="", file=sys.stderr, flush=True)

    return show
