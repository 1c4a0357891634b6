"""Share the processor's cores among requests.

Slider work goes first, long jobs take what is left, and any excess is told to come back.
"""

import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import ParamSpec, TypeVar

from engine.runs import cores, pause

MOST_URGENT, MOST_LONG = 110, 6  # requests in hand at once
WAITS_FOR_A_TURN = 20  # times as long as it has just worked, that a long job may wait
LONGEST_WAIT = 2.0  # seconds that a long job waits for the sliders, so that it cannot starve
BUDGET = 15.0  # seconds in which a long request may begin runs; the page asks again, and finds them cached
Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


class BusyError(Exception):
    """The server cannot take a request now, and the page should ask again.

    With no message, the server has all the work that it can hold. A message says what it is waiting for.
    """


@contextmanager
def _reserve_place(places: threading.Semaphore) -> Iterator[None]:
    """Hold one place of a semaphore, or raise `BusyError` at once if none is free."""
    if not places.acquire(blocking=False):
        raise BusyError
    try:
        yield
    finally:
        places.release()


def _lower_priority() -> None:
    with suppress(AttributeError, OSError):  # only Linux gives each thread a priority of its own
        if os.uname().sysname == "Linux":
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


class _FairSemaphore:
    """A semaphore that serves threads in order of arrival.

    Python's own lets a newcomer pass those who wait, so that some may wait for ever.
    """

    def __init__(self, free: int) -> None:
        self._free, self._waiting, self._lock = free, deque[threading.Event](), threading.Lock()

    def __enter__(self) -> None:
        with self._lock:
            self._free -= 1
            if self._free >= 0:
                return
            self._waiting.append(turn := threading.Event())
        turn.wait()

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._free += 1
            if self._waiting:
                self._waiting.popleft().set()


class Capacity(ThreadPoolExecutor):
    """A scheduler that shares the cores between urgent requests and long jobs.

    It is also the executor that does the runs of long jobs, whenever no urgent request is in hand.
    """

    def __init__(self) -> None:
        super().__init__(cores(), "perchlab", _lower_priority)
        self._urgent_places, self._long_places = (
            threading.Semaphore(MOST_URGENT),
            threading.Semaphore(MOST_LONG),
        )
        self._upload_place = threading.Semaphore(1)
        self._turns = _FairSemaphore(cores())
        self._cores, self._request = cores(), threading.local()
        self._changed, self._urgent = threading.Condition(), 0

    @contextmanager
    def urgent(self) -> Iterator[None]:
        """Run the block as a request that someone is waiting on, once a core is free for it.

        Taking turns bounds memory, and finishes the first requests sooner. Raise `BusyError` if too many are
        in hand already.
        """
        with _reserve_place(self._urgent_places):
            self._count(+1)
            try:
                with self._turns:
                    self._request.has_turn = True
                    yield
            finally:
                self._request.has_turn = False
                self._count(-1)

    @property
    def is_crowded(self) -> bool:
        """Return whether there are more urgent requests in hand than cores."""
        return self._urgent > self._cores

    @property
    def is_busy(self) -> bool:
        """Return whether every core has an urgent request."""
        return self._urgent >= self._cores

    def give_way(self) -> None:
        """Let the urgent requests that are waiting go first; a long run calls this between chunks."""
        if getattr(self._request, "has_turn", False) and self.is_crowded:
            self._turns.__exit__()
            self._turns.__enter__()

    @contextmanager
    def long(self, *, resumable: bool = True) -> Iterator[None]:
        """Run the block as a long job, which pauses for urgent requests.

        Raise `BusyError` if too many are in hand already. A `resumable` job may begin runs for only `BUDGET`
        seconds: the page then asks again, and finds the finished ones cached.
        """
        with _reserve_place(self._long_places):
            self._request.deadline = time.monotonic() + (BUDGET if resumable else math.inf)
            with self._pausing():
                yield

    @contextmanager
    def _pausing(self) -> Iterator[None]:
        """Make the block's work wait while every core has slider work, save for a small share of time."""
        since = time.monotonic()

        def wait() -> None:
            nonlocal since
            if self.is_busy:
                with self._changed:
                    longest = min(LONGEST_WAIT, WAITS_FOR_A_TURN * (time.monotonic() - since))
                    self._changed.wait_for(lambda: self._urgent == 0, longest)
            since = time.monotonic()

        token = pause.set(wait)
        try:
            yield
        finally:
            pause.reset(token)

    @contextmanager
    def upload(self) -> Iterator[None]:
        """Run the block as the only reader of an upload, or raise `BusyError` if there is another.

        A large table takes much memory while it is read.
        """
        with _reserve_place(self._upload_place):
            yield

    def submit(
        self, work: Callable[Arguments, Value], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Value]:
        """Queue a run of the present long job, to start when no urgent request is in hand.

        It waits for that for `LONGEST_WAIT` at most, and fails with `BusyError` if the job's time is up.
        """
        deadline = self._request.deadline

        def when_idle() -> Value:
            if time.monotonic() > deadline:
                raise BusyError
            with self._changed:
                self._changed.wait_for(lambda: self._urgent == 0, LONGEST_WAIT)
            with self._pausing():
                return work(*args, **kwargs)

        return super().submit(when_idle)

    def _count(self, change: int) -> None:
        with self._changed:
            self._urgent += change
            if self._urgent == 0:
                self._changed.notify_all()
