"""Where each replicate begins: in a lake that has long been under today's rule."""

from itertools import count

from engine.core.model import DENSITY, Model, State
from engine.runs.simulation import chunks
from engine.scenarios import start_state
from engine.scenarios.scenario import Scenario

BURN_IN_CYCLES = 3  # of the longest that the model has, for the lake to respond to the rule
GOLDEN_RATIO = 0.6180339887  # its multiples spread evenly between whole numbers


def burn_in_duration(model: Model) -> int:
    """Return how long a lake is run under today's rule before a comparison begins."""
    return BURN_IN_CYCLES * model.longest_cycle


def _state_after(scenario: Scenario, duration: int) -> State:
    """Run a scenario for a time, and return the state in which it ends."""
    *_, last = chunks(scenario.replace(duration=duration), sparse=True)
    return start_state.to_single_precision(last.state)


def stride(model: Model, replicate: int) -> int:
    """Return the time from one start to the next, such that they cover every phase of any cycle evenly.

    A prime that is longer than any cycle shares no factor with one. Where time runs on, the strides vary instead.
    """
    if model.time_unit == "day":
        return round(model.longest_cycle * (0.2 + 0.8 * (replicate * GOLDEN_RATIO % 1)))
    return next(
        each for each in count(model.longest_cycle + 1) if all(each % factor for factor in range(2, each))
    )


def along_a_history(scenario: Scenario, seeds: list[int]) -> list[State]:
    """Return a start for each seed, from one long run: the first after the burn-in, and the others a stride apart."""
    starts: list[State] = []
    for replicate, seed in enumerate(seeds):
        span = stride(scenario.model, replicate) if replicate else burn_in_duration(scenario.model)
        previous = starts[-1] if starts else scenario.start
        starts.append(_state_after(scenario.replace(seed=seed, start=previous), span))
    return starts


def scaled(state: State, times: float) -> State:
    """Return a state with so many times the fish and their food."""
    cohorts = state.cohorts.copy()
    cohorts[:, DENSITY] *= times
    return State(state.resource * times, cohorts, state.large_prey and state.large_prey * times)
