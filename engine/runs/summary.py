"""What the second half of a run shows, in a few figures and one sentence."""

from dataclasses import dataclass

import numpy as np

from engine.core.model import State
from engine.core.record import Record, longest_whole_fish
from engine.models.giants import share_of_time_with_giants
from engine.numerics.arrays import Table
from engine.runs.dynamics import Dynamics
from engine.runs.sentence import described_span, extinction_sentence, pattern_in, sentence_of
from engine.scenarios.scenario import Scenario


@dataclass(frozen=True, kw_only=True)
class Summary:
    """A summary holds what the second half of a run shows.

    Times are in years or days, and None means 'does not apply'.

    `dynamics` is "steady", "cycle" (with its `period`), "irregular", "unsettled" or "extinct" (with
    `extinct_at`). `regime` names the pattern, and `sentence` says it in words. With a schedule, those are of the span
    that the sentence names. Means are over whole cycles.
    `max_length_mm` can be that of a fraction of a fish; `longest_whole_fish_mm` is among cohorts of one fish
    or more. `peak_spring_density_per_l` is the most fish aged one year or more in any spring. `cv` and
    `biomass_cv` are the standard deviation over the mean, of the number of juveniles and adults and of
    biomass. `mean_catch_kg` is what is landed in each year or day. `time_with_giants_percent` is the share of the
    time with a cannibal that far outgrows the usual adult.
    """

    dynamics: Dynamics
    period: float | None
    regime: str
    sentence: str
    extinct_at: float | None
    max_length_mm: float
    longest_whole_fish_mm: float
    mean_biomass_kg: float
    mean_resource_g_per_l: float | None
    peak_spring_density_per_l: float | None
    cv: float | None
    biomass_cv: float | None
    mean_catch_kg: float
    time_with_giants_percent: float | None = None


def summarise(scenario: Scenario, record: Record, end_state: State) -> Summary:
    """Return the summary of a finished run."""
    model, end = scenario.model, scenario.duration
    values, late = scenario.values_at(end - 1), record.between(end // 2, end)
    census, extinct_at, cycles = model.census(late.series), None, late
    dynamics: Dynamics
    if len(end_state.cohorts) == 0:
        dynamics, period, regime, extinct_at = "extinct", None, "empty", _extinction_time(record)
        sentence = extinction_sentence(scenario, extinct_at)
    else:
        start, stop = described_span(scenario)
        pattern = pattern_in(scenario, record, start, stop, end_state if stop == end else None)
        dynamics, period, regime = pattern.dynamics, pattern.period, pattern.regime
        sentence = sentence_of(scenario, record, pattern)
        if period and (start, stop) == (end // 2, end):  # Part of a cycle would tilt the means.
            cycles = late.between(round(end - len(census) // period * period), end)

    older = cycles.series["juveniles"].astype(np.float64) + cycles.series["adults"]
    return Summary(
        dynamics=dynamics,
        period=period,
        regime=regime,
        sentence=sentence,
        extinct_at=extinct_at,
        max_length_mm=float(late.series["max_length_mm"].max()),
        longest_whole_fish_mm=longest_whole_fish(late),
        mean_biomass_kg=_mean(cycles.series["biomass_kg"]),
        mean_resource_g_per_l=None
        if "resource_g_per_l" in model.unused_columns
        else _mean(cycles.series["resource_g_per_l"]),
        peak_spring_density_per_l=model.peak_spring_density(census, values),
        cv=_coefficient_of_variation(older),
        biomass_cv=_coefficient_of_variation(cycles.series["biomass_kg"]),
        mean_catch_kg=_mean(cycles.ledger["landed_kg"]),
        time_with_giants_percent=_time_with_giants(scenario, cycles),
    )


def _time_with_giants(scenario: Scenario, record: Record) -> float | None:
    if "fish_in_diet" in scenario.model.unused_columns:
        return None
    share = share_of_time_with_giants(
        record.cohorts, scenario.real_lake.length_scale if scenario.real_lake else 1.0
    )
    return 100 * share * float(np.mean(record.series["biomass_kg"] > 0))


def _mean(column: Table) -> float:
    return float(column.mean(dtype=np.float64))


def _coefficient_of_variation(column: Table) -> float | None:
    return float(column.std(dtype=np.float64) / _mean(column)) if column.any() else None


def _extinction_time(record: Record) -> float:
    """Return the last recorded time at which there were fish, or that of the removal which took the last."""
    series, removals = record.series, record.ledger["time"][record.ledger["removed"] > 0]
    alive = np.flatnonzero(series["biomass_kg"] > 0)
    if len(removals) and not (series["time"][alive] >= removals[-1]).any():
        return float(removals[-1])
    return float(series["time"][alive[-1]]) if len(alive) else 0.0
