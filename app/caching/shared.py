"""A flask-caching backend on Redis, for several server processes. While Redis is down, the disk stands in."""

import logging
import time
from collections.abc import Callable
from typing import Any

from flask import Flask
from flask_caching.backends.base import BaseCache

from app.caching.disk import BoundedDiskCache
from engine import ScenarioError

PREFIX = "perchlab:"
LIFETIME = 24 * 3600  # seconds; this lets Redis evict entries under any of its volatile policies
PATIENCE = 1.0  # seconds for an answer
REST = 10.0  # seconds before trying again, so that a dead server does not slow every request


class SharedCache(BaseCache):
    """The stock Redis backend unpickles what it finds, and raises when Redis is down."""

    def __init__(self, url: str, stand_in: BaseCache) -> None:
        super().__init__(default_timeout=0)
        try:
            import redis
        except ImportError:
            raise ScenarioError(
                "PERCHLAB_REDIS_URL needs the redis extra: pip install 'perchlab[redis]'."
            ) from None
        try:
            self._redis = redis.Redis.from_url(
                url, socket_timeout=PATIENCE, socket_connect_timeout=PATIENCE, retry=None
            )
        except ValueError:
            raise ScenarioError("PERCHLAB_REDIS_URL must look like redis://127.0.0.1:6379/0.") from None
        self._failures, self._stand_in, self._resting_until = (redis.RedisError, OSError), stand_in, 0.0

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> BaseCache:
        return cls(config["CACHE_REDIS_URL"], BoundedDiskCache.factory(app, config, args, kwargs))

    def get(self, key: str) -> Any:
        return self._either(lambda: self._redis.get(PREFIX + key), lambda: self._stand_in.get(key))

    def set(self, key: str, value: bytes, timeout: object = None) -> bool:
        return bool(
            self._either(
                lambda: self._redis.set(PREFIX + key, value, ex=LIFETIME),
                lambda: self._stand_in.set(key, value),
            )
        )

    def _either(self, on_redis: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        if time.monotonic() >= self._resting_until:
            try:
                return on_redis()
            except self._failures as error:
                self._resting_until = time.monotonic() + REST
                logging.getLogger("perchlab").warning(
                    "Redis failed (%s); using the disk for now.", type(error).__name__
                )
        return otherwise()
