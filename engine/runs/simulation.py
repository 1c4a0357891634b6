"""Running a scenario, a chunk at a time or whole."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from engine.core.cached import cached_property
from engine.core.data_frames import data_frame
from engine.core.errors import ScenarioError, unknown_name
from engine.core.model import Model, State, Stretch
from engine.core.record import STAGE_NAMES, TABLES, Record
from engine.models.pulsed.own.rates import find_rates
from engine.models.registry import MODELS
from engine.numerics.arrays import Table
from engine.patches import patched_names
from engine.runs.summary import Summary, summarise
from engine.runs.workers import pause
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_SPANS_IN_A_CHUNK = 6
# Bounds on one run, which only extreme settings of accuracy reach: about a minute, and 300 MB.
MOST_CHUNKS, MOST_ROWS = 1000, 5_000_000
CHUNK_SECONDS = 0.07


@dataclass(frozen=True)
class Chunk:
    """A part of a run, with all that is needed to go on from its end."""

    start: int
    end: int
    record: Record
    state: State
    seconds: float
    chunks_so_far: int
    rows_so_far: int


@dataclass(frozen=True, repr=False)
class Result:
    """A finished run of a `scenario`.

    `summary` says what its second half shows. `series`, `cohorts` and `ledger` are NumPy structured arrays,
    for the whole lake, and `to_df` gives any of them as a DataFrame. Each has a column `time`, in years, or in
    days where births go on all the time. `end_state` can be another scenario's start, and `compute_seconds`
    is the time that the simulation took. `perchlab.plot(result)` draws it.
    """

    scenario: Scenario
    record: Record
    end_state: State
    compute_seconds: float

    @property
    def series(self) -> Table:
        """The lake on each day or in each year: its fish by stage, their biomass, the longest, and the food."""
        return self._used_columns(self.record.series)

    @property
    def cohorts(self) -> Table:
        """Each cohort at each recorded time: its number, size and diet, and its deaths until its next row."""
        return self._used_columns(self.record.cohorts)

    @property
    def ledger(self) -> Table:
        """All that enters and leaves the population in each unit of time: births, food, deaths by cause, and catch."""
        return self._used_columns(self.record.ledger)

    @cached_property
    def summary(self) -> Summary:
        """What the second half of the run shows, in a few figures and a `sentence`."""
        return summarise(self.scenario, self.record, self.end_state)

    def to_df(self, table: str = "series") -> "DataFrame":
        """Return the "series", "cohorts" or "ledger" as a pandas DataFrame. A cohort's `stage` is given by name."""
        if table not in TABLES:
            raise unknown_name("table", table, TABLES)
        rows = getattr(self, table)
        columns = {name: rows[name].astype(float) for name in rows.dtype.names}
        if "stage" in columns:
            columns["stage"] = STAGE_NAMES[rows["stage"].astype(int)]
        return data_frame(columns)

    def __repr__(self) -> str:
        scenario = self.scenario
        span = f"{scenario.duration:,} {scenario.model.time_unit}s"
        return f"<Result of {scenario.origin.name}, {span}. {self.summary.sentence}>"

    def _used_columns(self, table: Table) -> Table:
        return table[[name for name in table.dtype.names or () if name not in self.scenario.unused_columns]]


def simulate(scenario: Scenario) -> Result:
    """Run a scenario from start to end. The same scenario always gives the same `Result`.

        simulate(load_scenario("dwarfs-and-giants").replace(voracity=100)).summary.sentence

    The first run of a model on a computer compiles it, which takes up to a minute.
    """
    if not isinstance(scenario, Scenario):
        raise TypeError("simulate needs a Scenario; get one from load_scenario.")
    return assemble(scenario, chunks(scenario))


def chunks(scenario: Scenario, *, sparse: bool = False) -> Iterator[Chunk]:
    """Run a scenario, and yield it a chunk at a time. `sparse` records the cohorts less often."""
    chunk = None
    while chunk is None or chunk.end < scenario.duration:
        chunk = next_chunk(scenario, chunk, sparse=sparse)
        yield chunk


def next_chunk(scenario: Scenario, previous: Chunk | None, *, sparse: bool = False) -> Chunk:
    """Compute the first chunk of a run, or the one after `previous`."""
    start, state = (previous.end, previous.state) if previous else (0, scenario.start_state())
    count, rows = (previous.chunks_so_far, previous.rows_so_far) if previous else (0, 0)
    check_work(scenario.model, start, count, rows)
    warm_up_for(scenario)
    pause.get()()
    began = time.perf_counter()
    now, records, recorded_as = start, [], scenario.model.sparsest_duration if sparse else scenario.duration
    for end in [end for _, end in scenario.spans() if end > start][:MOST_SPANS_IN_A_CHUNK]:
        record, state = _advance(scenario, state, Stretch(now, end, recorded_as, scenario.seed))
        records.append(record)
        now += len(record.ledger)
        if now < end:
            break
    record = Record.join(records)
    seconds = time.perf_counter() - began
    # The cost of a user's own function cannot be counted beforehand, so there a slow chunk counts as several.
    count += max(1, round(seconds / CHUNK_SECONDS)) if scenario.rates else 1
    return Chunk(start, now, record, state, seconds, count, rows + len(record.cohorts))


def check_work(model: Model, now: int, chunks_so_far: int, rows_so_far: int) -> None:
    """Raise ScenarioError if a run has used all the work or the memory that one run may."""
    if chunks_so_far >= MOST_CHUNKS or rows_so_far >= MOST_ROWS:
        raise ScenarioError(
            f"By {model.time_unit} {now:,} this run has reached the limit of work or memory for one run; "
            "shorten it, or ask for less accuracy."
        )


def warm_up_for(scenario: Scenario) -> None:
    """Have the solver of a scenario's model ready, with any rate that a program has replaced."""
    patched_names()
    warm_up(MODELS[scenario.model.name])
    if scenario.rates:
        find_rates(scenario.rates).warn_of_edits()


def _advance(scenario: Scenario, state: State, stretch: Stretch) -> tuple[Record, State]:
    model, values = scenario.model, scenario.values_at(stretch.start)
    removed = removed_kg = 0.0
    for removal in scenario.removals:
        if removal.at == stretch.start:
            state, number, kilograms = removal.apply(model, state, values)
            removed, removed_kg = removed + number, removed_kg + kilograms
    record, state = model.advance(state, values, stretch)
    record.ledger["removed"][0], record.ledger["removed_kg"][0] = removed, removed_kg
    return record, state


def assemble(scenario: Scenario, parts: Iterable[Chunk]) -> Result:
    """Join all the chunks of a run into its result."""
    parts = list(parts)
    began = time.perf_counter()
    record = Record.join([part.record for part in parts])
    seconds = sum(part.seconds for part in parts) + time.perf_counter() - began
    return Result(scenario, record, parts[-1].state, seconds)


@cache
def warm_up(model: Model) -> None:
    """Compile the model's solver, or load it from disk, so that no run's time includes that."""
    values = model.preset_values(model.presets[0])
    model.advance(model.stocked(values), values, Stretch(0, 1, 1, 0))
    model.measure(model.stocked(values), values)
