"""Runs, fetched from the cache a chunk at a time or computed and put there."""

import hashlib
import json
import os
import threading
from collections.abc import Iterator
from weakref import WeakValueDictionary

from flask import Flask
from flask_caching import Cache

from app.caching.packing import pack, unpack
from engine import Result, Scenario, ScenarioError
from engine.compiling import cache_root, source_hash
from engine.document import to_document
from engine.parameters import read_number
from engine.simulation import Chunk, assemble, next_chunk

DEFAULT_MEGABYTES = 500


def scenario_key(scenario: Scenario) -> str:
    """Differs whenever the result could."""
    spelling = json.dumps(to_document(scenario), sort_keys=True).encode()
    return hashlib.sha256(source_hash().encode() + spelling + bytes(scenario.start_state())).hexdigest()


class Runs:
    def __init__(self, server: Flask | None = None) -> None:
        setting = os.environ.get("PERCHLAB_CACHE_MB") or DEFAULT_MEGABYTES
        megabytes = read_number(setting, "PERCHLAB_CACHE_MB", (0, 1e7))
        config = {
            "CACHE_TYPE": "app.caching.disk.BoundedDiskCache",
            "CACHE_DIR": str(cache_root() / "results"),
            "CACHE_OPTIONS": {"most_bytes": int(megabytes * 1e6)},
        }
        self._cache = Cache(server or Flask(__name__), with_jinja2_ext=False, config=config)
        self._locks: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._locks_guard = threading.Lock()

    def result(self, scenario: Scenario) -> Result:
        return assemble(scenario, self.chunks(scenario))

    def chunks(self, scenario: Scenario) -> Iterator[Chunk]:
        run = scenario_key(scenario)
        index, chunk = 0, None
        while chunk is None or chunk.end < scenario.duration:
            chunk = self._fetch_or_compute(f"{run}/{index}", scenario, chunk)
            yield chunk
            index += 1

    def chunk(self, scenario: Scenario, index: int) -> Chunk:
        """One chunk, resumed from the latest before it that the cache still holds."""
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
        return unpack(key, self._cache.get(key))

    def _fetch_or_compute(self, key: str, scenario: Scenario, previous: Chunk | None) -> Chunk:
        with self._locks_guard:
            lock = self._locks.setdefault(key, threading.Lock())
        with lock:  # equal requests wait for the first, and then find its result
            chunk = self._fetch(key)
            if chunk is None:
                chunk = next_chunk(scenario, previous)
                self._cache.set(key, pack(key, chunk))
            return chunk
