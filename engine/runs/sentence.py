"""What a run does, in words. Each claim is of a stated span of time."""

from dataclasses import dataclass

import numpy as np

from engine.core.model import Behaviour, State, Stretch
from engine.core.record import Record, longest_whole_fish
from engine.models.giants import are_giants, least_giant_mm
from engine.models.regimes import REGIMES, story_of
from engine.runs.dynamics import Dynamics, classify, main_period
from engine.scenarios.scenario import Scenario

MOST_PHASES = 3  # before the last, that are each described
LEAST_CYCLES = (
    1.5  # of a model's longest, that a phase must last before a regime is named from its second half
)
CYCLES_IN_A_LARGER_LAKE = 4
SLIGHT = 0.1  # a swing that hardly shows on a log scale


@dataclass(frozen=True)
class Pattern:
    """A pattern holds the dynamics and the regime of a living lake, from `start` to `end`."""

    start: int
    end: int
    dynamics: Dynamics
    period: float | None
    regime: str
    behaviour: Behaviour


def pattern_in(
    scenario: Scenario, record: Record, start: int, end: int, state: State | None = None
) -> Pattern:
    """Return the dynamics and the regime that a run shows from `start` to `end`, where its state may be known."""
    model, part = scenario.model, record.between(start, end)
    census = model.census(part.series)
    dynamics, period = classify(census, model.longest_cycle, whole_periods=model.whole_periods)
    length_scale = scenario.real_lake.length_scale if scenario.real_lake else 1.0
    values = scenario.values_at(end - 1)

    def has_giants_if_larger() -> bool:
        larger = {**values, "lake_volume": model.parameters["lake_volume"].limits[1]}
        stretch = Stretch(
            0, CYCLES_IN_A_LARGER_LAKE * model.longest_cycle, model.sparsest_duration, scenario.seed
        )
        cohorts = model.advance(state or scenario.start_state(), larger, stretch)[0].cohorts
        return bool(are_giants(cohorts, least_giant_mm(cohorts, length_scale))[cohorts["number"] >= 1].any())

    behaviour = Behaviour(
        dynamics, part, census, values, length_scale, model.units_per_year(values), has_giants_if_larger
    )
    return Pattern(start, end, dynamics, period, model.regime(behaviour), behaviour)


def _is_long_enough(scenario: Scenario, start: int, end: int) -> bool:
    return end - start >= LEAST_CYCLES * scenario.model.longest_cycle


def described_span(scenario: Scenario) -> tuple[int, int]:
    """Return the start and the end of the span that a run's sentence describes.

    That is the second half of the run, or of its last phase if that begins later. Phases that are too short to judge
    alone are taken together, and if they are still too short, the phase before them is described.
    """
    end = scenario.duration
    long_phases = [phase for phase in scenario.spans() if _is_long_enough(scenario, *phase)]
    start, stop = long_phases[-1] if long_phases else (0, end)
    if _is_long_enough(scenario, stop, end):
        start, stop = stop, end
    return (stop // 2 if start <= stop // 2 else (start + stop) // 2), stop


def sentence_of(scenario: Scenario, record: Record, last: Pattern) -> str:
    """Return a description of a run's last pattern, and of the other phases of its schedule."""
    story, span = story_of(last.regime, last.behaviour), _span(scenario, last.start, last.end)
    sentence = f"The lake {_describe_dynamics(scenario, last)}: {story} ({span})."
    if last.end < scenario.duration:
        unit = scenario.model.time_unit
        sentence += f" It is too soon to tell what follows from {unit} {last.end:,}, so try a longer run."
    return sentence + _describe_earlier_phases(scenario, record, last.start)


def extinction_sentence(scenario: Scenario, time: float) -> str:
    """Return the sentence that says when the fish died out."""
    unit = scenario.model.time_unit
    return f"The fish died out {'on' if unit == 'day' else 'in'} {unit} {int(time):,}."


def _span(scenario: Scenario, start: int, end: int) -> str:
    return f"{scenario.model.time_unit}s {start:,} to {end:,}"


def _describe_dynamics(scenario: Scenario, pattern: Pattern) -> str:
    """Return the words for a pattern's dynamics, such as 'cycles every 8 years'."""
    model, census = scenario.model, pattern.behaviour.census
    springs = " from spring to spring" if model.whole_periods else ""
    swing = float(np.ptp(census) / census.mean())
    if pattern.dynamics == "steady":
        return f"is steady{springs}"
    if pattern.period:
        shown = main_period(census, pattern.period, whole=True) if model.whole_periods else pattern.period
        words = f"cycles every {float(f'{shown:.3g}'):,g} {model.time_unit}s"
        if shown != pattern.period:
            words += f" (and repeats exactly every {pattern.period:g})"
        if swing < SLIGHT:
            words += f", by only {swing:.0%}{springs}"
        return words
    if swing < SLIGHT and len(census) >= 5:
        return f"is nearly steady{springs}, within {swing:.0%}"
    return (
        "fluctuates irregularly"
        if pattern.dynamics == "irregular"
        else "has not settled yet, so try a longer run"
    )


def _describe_earlier_phases(scenario: Scenario, record: Record, described_from: int) -> str:
    """Return a sentence on the phases before the one that is described, or an empty string if there are none.

    Each is named by its second half, if that is long enough or has settled. Its longest fish are those of all of it.
    """
    phases = [(start, end) for start, end in scenario.spans() if end <= described_from]
    if len(phases) > MOST_PHASES:
        longest, span = (
            longest_whole_fish(record.between(0, phases[-1][1])),
            _span(scenario, 0, phases[-1][1]),
        )
        return f" Before that, through {len(phases)} changes, fish reached {longest:,.0f} mm ({span})."
    parts = []
    for start, end in phases:
        pattern = pattern_in(scenario, record, (start + end) // 2, end)
        is_named = end - start >= scenario.model.longest_cycle or pattern.dynamics in ("steady", "cycle")
        fish = f"{REGIMES[pattern.regime].title.lower()}, to" if is_named else "fish of up to"
        longest = longest_whole_fish(record.between(start, end))
        parts.append(f"{fish} {longest:,.0f} mm ({_span(scenario, start, end)})")
    return f" Before that: {'; then '.join(parts)}." if parts else ""
