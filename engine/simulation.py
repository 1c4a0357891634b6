"""Running a scenario, a chunk at a time or whole."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from engine.model import Model, State, Stretch
from engine.record import Record, Table
from engine.scenario import Scenario
from engine.summary import Summary, summarise

MOST_SPANS_IN_A_CHUNK = 6


@dataclass(frozen=True)
class Chunk:
    """A part of a run, with all that is needed to go on from its end."""

    start: int
    end: int
    record: Record
    state: State
    seconds: float


@dataclass(frozen=True)
class Result:
    """A finished run. The tables are NumPy structured arrays, described in docs/reference.md."""

    scenario: Scenario
    series: Table
    cohorts: Table
    ledger: Table
    end_state: State
    compute_seconds: float

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.scenario, Record(self.series, self.cohorts, self.ledger), self.end_state)


def simulate(scenario: Scenario) -> Result:
    """Run a scenario from start to end."""
    if not isinstance(scenario, Scenario):
        raise TypeError("simulate needs a Scenario; get one from load_scenario.")
    return assemble(scenario, chunks(scenario))


def chunks(scenario: Scenario) -> Iterator[Chunk]:
    chunk = None
    while chunk is None or chunk.end < scenario.duration:
        chunk = next_chunk(scenario, chunk)
        yield chunk


def next_chunk(scenario: Scenario, previous: Chunk | None) -> Chunk:
    """The first chunk of a run, or the one after `previous`."""
    model = scenario.model
    start, state = (previous.end, previous.state) if previous else (0, scenario.start_state())
    warm_up(model)
    began = time.perf_counter()
    now, records = start, []
    for end in [end for _, end in scenario.spans() if end > start][:MOST_SPANS_IN_A_CHUNK]:
        stretch = Stretch(now, end, scenario.duration, scenario.seed)
        record, state = model.advance(state, scenario.values_at(now), stretch)
        records.append(record)
        now += len(record.ledger)
        if now < end:
            break
    return Chunk(start, now, Record.join(records), state, time.perf_counter() - began)


def assemble(scenario: Scenario, parts: Iterable[Chunk]) -> Result:
    parts = list(parts)
    began = time.perf_counter()
    record = Record.join([part.record for part in parts])
    seconds = sum(part.seconds for part in parts) + time.perf_counter() - began
    return Result(scenario, record.series, record.cohorts, record.ledger, parts[-1].state, seconds)


@cache
def warm_up(model: Model) -> None:
    """Compile the model's solver, or load it from disk, so that no run's time includes that."""
    values = model.preset_values(model.presets[0])
    model.advance(model.stocked(values), values, Stretch(0, 1, 1, 0))
