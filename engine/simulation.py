"""Running a scenario, a chunk at a time or whole."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from engine.errors import ScenarioError
from engine.model import Model, State, Stretch
from engine.record import Record, Table
from engine.scenario import Scenario
from engine.summary import Summary, summarise

MOST_SPANS_IN_A_CHUNK = 6
# Bounds on one run, which only extreme settings of accuracy reach: about a minute, and 300 MB.
MOST_CHUNKS, MOST_ROWS = 1000, 5_000_000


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


@dataclass(frozen=True)
class Result:
    """A finished run. The tables are NumPy structured arrays, described in docs/reference.md."""

    scenario: Scenario
    record: Record
    end_state: State
    compute_seconds: float

    @property
    def series(self) -> Table:
        return self._meaningful(self.record.series)

    @property
    def cohorts(self) -> Table:
        return self._meaningful(self.record.cohorts)

    @property
    def ledger(self) -> Table:
        return self._meaningful(self.record.ledger)

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.scenario, self.record, self.end_state)

    def _meaningful(self, table: Table) -> Table:
        return table[[name for name in table.dtype.names or () if name not in self.scenario.model.lacks]]


def simulate(scenario: Scenario) -> Result:
    """Run a scenario from start to end."""
    if not isinstance(scenario, Scenario):
        raise TypeError("simulate needs a Scenario; get one from load_scenario.")
    return assemble(scenario, chunks(scenario))


def chunks(scenario: Scenario, *, sparse: bool = False) -> Iterator[Chunk]:
    """With `sparse`, cohorts are recorded less often. The lake is the same."""
    chunk = None
    while chunk is None or chunk.end < scenario.duration:
        chunk = next_chunk(scenario, chunk, sparse=sparse)
        yield chunk


def next_chunk(scenario: Scenario, previous: Chunk | None, *, sparse: bool = False) -> Chunk:
    """The first chunk of a run, or the one after `previous`."""
    start, state = (previous.end, previous.state) if previous else (0, scenario.start_state())
    count, rows = (previous.chunks_so_far, previous.rows_so_far) if previous else (0, 0)
    if count >= MOST_CHUNKS or rows >= MOST_ROWS:
        raise ScenarioError(
            f"By {scenario.model.time_unit} {start:,} this run has reached the limit of work or memory for one run; "
            "shorten it, or ask for less accuracy."
        )
    warm_up(scenario.model)
    began = time.perf_counter()
    now, records, recorded_as = start, [], scenario.model.sparsest_duration if sparse else scenario.duration
    for end in [end for _, end in scenario.spans() if end > start][:MOST_SPANS_IN_A_CHUNK]:
        record, state = _advance(scenario, state, Stretch(now, end, recorded_as, scenario.seed))
        records.append(record)
        now += len(record.ledger)
        if now < end:
            break
    record = Record.join(records)
    return Chunk(
        start, now, record, state, time.perf_counter() - began, count + 1, rows + len(record.cohorts)
    )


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
