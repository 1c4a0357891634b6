"""Doing a sweep's runs, several at a time, and only those that the store lacks."""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

from engine.analyses.axis import Axis
from engine.analyses.sweeps.measuring import measure
from engine.analyses.sweeps.plan import Sweep
from engine.analyses.sweeps.refining import ROUNDS, next_round
from engine.analyses.sweeps.result import SweepPoint, SweepResult
from engine.runs import workers
from engine.runs.length_classes import read_borders
from engine.runs.store import Store, scenario_key
from engine.runs.summary import Summary
from engine.scenarios import start_state
from engine.scenarios.scenario import Scenario

Measured = dict[str, Any]


class Runner:
    """A runner does the steps of one sweep, several at a time, and takes those that it can from the store."""

    def __init__(
        self, plan: Sweep, store: Store, executor: Executor | None = None, at_once: int | None = None
    ) -> None:
        self._plan, self._store = plan, store
        self._executor, self._at_once = executor or workers.threads(), at_once or workers.cores()
        self._measured: dict[int, Measured] = {}

    def points(self, indices: Iterable[int] | None = None) -> Iterator[SweepPoint]:
        """Yield the points of these steps, or of all, as they finish."""
        wanted = set(range(len(self._plan.steps)) if indices is None else indices)
        for index in self._run_steps(wanted):
            if index in wanted:
                step, measured = self._plan.steps[index], self._measured[index]
                yield SweepPoint(
                    step=index,
                    value=step.value,
                    second_value=step.second_value,
                    direction=step.direction,
                    summary=Summary(**measured["summary"]) if measured["summary"] else None,
                    **{name: measured[name] for name in ("ranges", "samples", "error")},
                )

    def scenario(self, index: int) -> Scenario:
        """Return the very scenario that a step runs, with the start that it was led to."""
        step = self._plan.steps[index]
        if step.direction == "afresh":
            return self._plan.scenario_of(step)
        deque(self._run_steps({index}), maxlen=0)
        return self._with_start(index, self._measured[index]["start"])

    def _with_start(self, index: int, start: str | None) -> Scenario:
        scenario = self._plan.scenario_of(self._plan.steps[index])
        if start is None:
            return scenario
        state = start_state.from_text(scenario.model, start)
        return scenario.replace(start=state) if len(state.cohorts) else scenario  # an empty lake is restocked

    def _key(self, index: int) -> str:
        plan, step = self._plan, self._plan.steps[index]
        if step.direction == "afresh":
            return scenario_key(plan.scenario_of(step), "point", plan.borders)
        return scenario_key(
            plan.scenario, plan.axis, plan.second, step.value, step.second_value, step.direction, plan.borders
        )

    def _run_steps(self, wanted: set[int]) -> Iterator[int]:
        ready: deque[int] = deque()
        waiting: dict[int, int] = {}  # from a step to the one that follows it
        yield from self._queue_uncached(wanted, ready, waiting)
        running: dict[Future[Measured], int] = {}
        try:
            while ready or running:
                while ready and len(running) < 2 * self._at_once:
                    index = ready.popleft()
                    running[self._submit(index)] = index
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    index = running.pop(future)
                    self._store[self._key(index)] = self._measured[index] = future.result()
                    if index in waiting:
                        ready.append(waiting.pop(index))
                    yield index
        finally:
            for future in running:
                future.cancel()

    def _queue_uncached(self, wanted: set[int], ready: deque[int], waiting: dict[int, int]) -> Iterator[int]:
        """Give the steps that the store holds, and queue the rest, with any missing ones that they follow."""
        unseen, missing = sorted(wanted), []
        for index in unseen:
            if (measured := self._store.get(self._key(index))) is not None:
                self._measured[index] = measured
                yield index
                continue
            missing.append(index)
            if (follows := self._plan.steps[index].follows) is not None and follows not in wanted:
                unseen.append(follows)
        for index in missing:
            follows = self._plan.steps[index].follows
            if follows is None or follows in self._measured:
                ready.append(index)
            else:
                waiting[follows] = index

    def _submit(self, index: int) -> Future[Measured]:
        plan, step = self._plan, self._plan.steps[index]
        scenario = self._with_start(
            index, None if step.follows is None else self._measured[step.follows]["end"]
        )
        return workers.submit(self._executor, measure, scenario, plan.lead_to(step), plan.borders)


def finish(
    plan: Sweep,
    store: Store,
    executor: Executor | None = None,
    at_once: int | None = None,
    watch: Callable[[Iterator[SweepPoint], int], Iterable[SweepPoint]] = lambda points, _: points,
) -> SweepResult:
    """Run all the rounds of a sweep. `watch` is given each round's points as they finish, and their number."""
    found: list[SweepPoint] = []
    while True:
        wanted = range(len(found), len(plan.steps))
        found += watch(Runner(plan, store, executor, at_once).points(wanted), len(wanted))
        if (following := next_round(result := SweepResult(plan, found))) is None:
            return result
        plan = following


def sweep(
    scenario: Scenario,
    axis: Axis,
    second: Axis | None = None,
    *,
    both_ways: bool = False,
    refine: bool = False,
    classes: Iterable[float] | None = None,
    store: Store | None = None,
    executor: Executor | None = None,
    at_once: int | None = None,
) -> SweepResult:
    """Run a scenario at each value of an `Axis`, or at each pair of values of two.

        sweep(load_scenario("dwarfs-and-giants"), Axis("voracity", values=[0, 25, 360])).to_df()

    With `both_ways`, each run is led on from where its neighbour ended, once going up and once going down; where
    the two differ, states coexist. `refine` adds points where the regime changes. `classes` are borders of length
    (mm), between which fish are counted and weighed too. `store` is a cache, such as a dict, from which a sweep
    resumes. The runs use all cores, unless an `executor` is given that can do `at_once` of them.

    A swept parameter keeps its value for the whole run. If the scenario's schedule changes it, those changes
    are left out, and a warning is logged.
    """
    borders = () if classes is None else read_borders(classes)
    plan = Sweep(scenario, axis, second, both_ways, borders=borders, rounds=ROUNDS if refine else 0)
    if plan.note:
        logging.getLogger(__name__).warning(plan.note)
    return finish(plan, {} if store is None else store, executor, at_once)
