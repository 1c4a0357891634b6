"""Where many runs are computed: on this machine's cores, or by an executor that the user gives."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextvars import ContextVar
from functools import cache
from typing import Any, ParamSpec, TypeVar

from engine.core.errors import ScenarioError
from engine.patches import engine_version

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

# Long work calls this often. It may wait, as a server's does while more urgent work is in hand, or it may raise.
pause: ContextVar[Callable[[], None]] = ContextVar("pause", default=lambda: None)


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _StoppableThreads(ThreadPoolExecutor):
    """A pool in which cancelling also stops work that has begun, at its next `pause`."""

    def submit(
        self, work: Callable[Arguments, Value], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Value]:
        is_cancelled = threading.Event()

        def stop_if_cancelled() -> None:
            if is_cancelled.is_set():
                raise CancelledError

        def run() -> Value:
            pause.set(stop_if_cancelled)
            return work(*args, **kwargs)

        def cancel() -> bool:
            is_cancelled.set()
            return Future.cancel(future)

        future = super().submit(run)
        future.cancel = cancel  # type: ignore[method-assign]
        return future


class AtOnce(Executor):
    """An executor that does each job in the calling thread, for work that is too short to hand over."""

    def submit(
        self, work: Callable[Arguments, Value], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Value]:
        """Do the work now, and return a future that holds its result."""
        future = Future[Value]()
        future.set_result(work(*args, **kwargs))
        return future


@cache
def threads() -> Executor:
    """Return the shared pool, with a thread for each core. The solvers run without Python's lock."""
    return _StoppableThreads(cores(), thread_name_prefix="perchlab")


if hasattr(os, "register_at_fork"):
    # A forked process has the pool but none of its threads, and would wait for them for ever.
    os.register_at_fork(after_in_child=threads.cache_clear)


def submit(executor: Executor, work: Callable[..., Value], *arguments: Any) -> Future[Value]:
    """Give work to an executor. A worker whose engine is not the same as ours refuses it."""
    return executor.submit(_run_in_same_engine, engine_version(), work, *arguments)


def _run_in_same_engine(version: str, work: Callable[..., Value], *arguments: Any) -> Value:
    if version != engine_version():
        raise ScenarioError(
            "A worker has another version of perchlab, or one of the two has been patched; "
            "install the same one on all of them."
        )
    return work(*arguments)
