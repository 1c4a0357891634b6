"""Timing that the benchmarks share."""

import time
from collections.abc import Callable


def fastest(work: Callable[[], object], repeats: int = 3) -> float:
    """Seconds, for the fastest of a few tries."""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - began)
    return min(seconds)
