"""The cache of results. Entries are sealed with a checksum, and nothing in one is ever executed."""

import hashlib
import json
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from weakref import WeakValueDictionary

import flask_caching
from flask import Flask

from app.caching.lru import LruCache
from engine.core import read_number
from engine.folders import cache_root
from engine.patches import patched_names

DEFAULT_MEGABYTES = 500
DIGEST_SIZE = 32
MOST_UNSAVED = 60_000_000  # bytes kept in memory, of what the backend would not take


class Cache:
    """A cache of bytes or JSON data, on disk or in Redis, that serves as an `engine.runs.store.Store`.

    A damaged entry is treated as a missing one.
    """

    def __init__(self) -> None:
        megabytes = read_number(
            os.environ.get("PERCHLAB_CACHE_MB") or DEFAULT_MEGABYTES, "PERCHLAB_CACHE_MB", (0, 1e7)
        )
        redis_url = os.environ.get("PERCHLAB_REDIS_URL")
        backend = "app.caching.shared.SharedCache" if redis_url else "app.caching.disk.BoundedDiskCache"
        config = {
            "CACHE_TYPE": backend,
            "CACHE_REDIS_URL": redis_url,
            "CACHE_DIR": str(cache_root() / "results"),
            "CACHE_OPTIONS": {"most_bytes": int(megabytes * 1e6)},
        }
        holder = Flask(__name__)  # the command line has no server, and threads have no request
        with holder.app_context():
            self._backend = flask_caching.Cache(holder, with_jinja2_ext=False, config=config).cache
        self._locks: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._unsaved: LruCache[bytes] = LruCache(MOST_UNSAVED)
        self._locks_guard = threading.Lock()

    def read(self, key: str) -> memoryview | None:
        """Return the bytes stored under a key, or None if they are missing or fail their checksum."""
        entry = self._backend.get(key) or self._unsaved.get(key)
        if not isinstance(entry, bytes):
            return None
        body = memoryview(entry)[DIGEST_SIZE:]
        return body if entry[:DIGEST_SIZE] == _digest(key, body) else None

    def write(self, key: str, body: bytes) -> None:
        """Store bytes under a key with a checksum, in memory if the backend will not take them."""
        entry = _digest(key, body) + body
        is_private = bool(patched_names())  # a patched engine's results must reach no other process
        if is_private or not self._backend.set(key, entry):
            # Without this, a run in chunks would start again for each of them.
            self._unsaved.put(key, entry, len(entry))

    def get(self, key: str) -> Any:
        """Return the JSON data stored under a key, or None if there is none."""
        body = self.read(key)
        return None if body is None else json.loads(bytes(body))

    def __setitem__(self, key: str, value: Any) -> None:
        self.write(key, json.dumps(value).encode())

    @contextmanager
    def lock(self, key: str) -> Iterator[None]:
        """Hold this process's lock on a key, so that equal requests wait for the first one's result."""
        with self._locks_guard:
            lock = self._locks.setdefault(key, threading.Lock())
        with lock:
            yield

    def get_or_compute(self, key: str, compute: Callable[[], Any]) -> Any:
        """Return the JSON data stored under a key, computing and storing it first if it is missing."""
        with self.lock(key):
            if (value := self.get(key)) is None:
                self[key] = value = compute()
            return value


def _digest(key: str, body: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(body)
    return digest.digest()
