"""Runs, fetched from the cache a chunk at a time or computed and put there."""

from collections.abc import Iterator
from dataclasses import asdict

from app.caching.cache import Cache
from app.caching.lru import LruCache
from app.caching.packing import pack, unpack
from app.server.capacity import Capacity
from engine import Result, Scenario, ScenarioError, Summary
from engine.runs import Chunk, assemble, next_chunk, scenario_key

LARGE, IN_MEMORY = 4_000_000, 120_000_000  # bytes
MOST_SUMMARIES = 1000


class Runs:
    """A source of simulation results that computes only the chunks of a run that are not cached."""

    def __init__(self, cache: Cache, capacity: Capacity | None = None) -> None:
        """Keep runs in `cache`, and share the cores through `capacity` if a server gives one.

        A server keeps short runs in memory too, and only there if it has no time to write them.
        """
        self._cache, self._capacity, self._recent = cache, capacity, LruCache[Chunk](IN_MEMORY)
        self._summaries = LruCache[Summary](MOST_SUMMARIES)

    def result(self, scenario: Scenario) -> Result:
        """Return the result of a scenario's whole run."""
        result = assemble(scenario, self.chunks(scenario))
        if summary := self._summaries.get(scenario_key(scenario)):
            vars(result)["summary"] = summary
        return result

    def is_in_memory(self, scenario: Scenario) -> bool:
        """Tell whether a scenario's whole run is in memory, so that its result takes no time to give."""
        return self._recent.get(f"{scenario_key(scenario)}/0") is not None

    def summary_of_one_chunk(self, scenario: Scenario, chunk: Chunk) -> Summary:
        """Return the summary of a run that is a single chunk, and keep it for a lesson to judge."""
        summary = assemble(scenario, [chunk]).summary
        self._summaries.put(scenario_key(scenario), summary, 1)
        return summary

    def result_with_summary(self, scenario: Scenario) -> Result:
        """Return a scenario's result with its summary filled in from the cache too.

        A run that is already cached then needs no compiled code.
        """
        result = self.result(scenario)
        summary = self._cache.get_or_compute(
            f"{scenario_key(scenario)}/summary", lambda: asdict(result.summary)
        )
        vars(result)["summary"] = Summary(**summary)
        return result

    def summary(self, scenario: Scenario) -> Summary:
        """Return the summary of a scenario's run, without loading the run if the summary is cached."""
        key = f"{scenario_key(scenario)}/summary"
        # No lock: a long run gives up its turn between chunks, and must not hold up those who have one.
        if (summary := self._cache.get(key)) is None:
            self._cache[key] = summary = asdict(self.result(scenario).summary)
        return Summary(**summary)

    def chunks(self, scenario: Scenario) -> Iterator[Chunk]:
        """Yield the chunks of a scenario's run in order, each from the cache or newly computed."""
        run = scenario_key(scenario)
        index, chunk = 0, None
        while chunk is None or chunk.end < scenario.duration:
            chunk = self._fetch_or_compute(f"{run}/{index}", scenario, chunk)
            yield chunk
            index += 1

    def chunk(self, scenario: Scenario, index: int) -> Chunk:
        """Return one chunk of a run, resuming from the latest earlier chunk that is still cached."""
        run = scenario_key(scenario)
        held, chunk = index, None
        while held >= 0 and (chunk := self._fetch(f"{run}/{held}")) is None:
            held -= 1
        for missing in range(held + 1, index + 1):
            if chunk and chunk.end >= scenario.duration:
                raise ScenarioError(f"This run has only {missing} parts.")
            chunk = self._fetch_or_compute(f"{run}/{missing}", scenario, chunk)
        assert chunk is not None
        return chunk

    def _fetch(self, key: str) -> Chunk | None:
        if chunk := self._recent.get(key):
            return chunk
        body = self._cache.read(key)
        return None if body is None else unpack(body)

    def _fetch_or_compute(self, key: str, scenario: Scenario, previous: Chunk | None) -> Chunk:
        if previous and self._capacity:
            self._capacity.give_way()
        with self._cache.lock(key):
            chunk = self._fetch(key)
            if chunk is None:
                chunk = next_chunk(scenario, previous)
                size = chunk.record.cohorts.nbytes + chunk.record.series.nbytes
                is_whole = chunk.end - chunk.start == scenario.duration
                if self._capacity and is_whole:
                    self._recent.put(key, chunk, size)
                if not (self._capacity and is_whole and (size > LARGE or self._capacity.is_busy)):
                    self._cache.write(key, pack(chunk))
            return chunk
