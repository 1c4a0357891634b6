"""The moments that the cursor can rest on, with all that the page shows there, so that it need not ask."""

from typing import Any

import numpy as np

from app.figures import lengths
from app.figures.arrays import round_step
from app.figures.over_time import foods_of
from app.figures.span import Span
from app.pages.explore.grouping import by_length, by_year_class
from app.pages.explore.packing import typed
from engine import Scenario
from engine.core import CAUSES, Record
from engine.models import PREDATION, moments
from engine.numerics import Table

FEWEST_FRAMES, MOST_FRAMES = 200, 900
MOST_ROWS = 12_000
LEAST_MEAL = 0.005  # a link is shown if it is this share of the cannibal's food or of the victims eaten


def frames(span: Span) -> dict[str, dict[str, Any]]:
    """Tables of typed columns. Each frame counts its rows in the others."""
    scenario, record = span.scenario, span.record
    times, gaps = _choose_times(scenario, record, span.share)
    rows, curves = _rows_at(record.cohorts, times), _rows_at(span.curves, times)
    bins = lengths.bins(scenario, rows, np.searchsorted(times, rows["time"]))
    shortest = longest = rows["length_mm"]
    if scenario.model.cohort_interval(scenario.parameters):
        rows, shortest, longest = by_length(rows, curves)
    elif span.has_groups:
        rows, shortest, longest = by_year_class(rows)

    frame = np.searchsorted(times, rows["time"])
    cannibal, meals = _meals(scenario, rows, np.searchsorted(frame, frame))
    series = record.series[np.searchsorted(record.series["time"], times)]
    diet = {"preyInDiet": _percent(rows["large_prey_in_diet"])} if "prey" in foods_of(scenario) else {}
    owners = {
        "cohorts": frame,
        "curves": np.searchsorted(times, curves["time"]),
        "bins": bins.pop("frame"),
        "meals": frame[cannibal],
    }
    counts = {name: typed(np.bincount(owner, minlength=len(times)), "u4") for name, owner in owners.items()}
    return {
        "frames": {"time": typed(times, "f8"), **counts},
        "foods": {name: typed(series[column]) for name, (_, column) in foods_of(scenario).items()},
        "cohorts": _cohorts(rows, gaps[frame])
        | diet
        | {"shortest": typed(shortest), "longest": typed(longest), "kind": typed(span.kinds(rows), "u1")},
        "curves": {name.removesuffix("_mm"): typed(curves[name]) for name in ("born", "number", "length_mm")}
        | {"biomass": typed(curves["number"] * curves["mass_g"] / 1000)},
        "bins": {name: typed(column, "u1" if name == "stage" else "f4") for name, column in bins.items()},
        "meals": meals,
    }


def _rows_at(cohorts: Table, times: Table) -> Table:
    recorded = np.ascontiguousarray(cohorts["time"])
    first, last = np.searchsorted(recorded, times), np.searchsorted(recorded, times, side="right")
    counts = last - first
    return np.take(cohorts, np.arange(counts.sum()) + np.repeat(last - np.cumsum(counts), counts))


def _choose_times(scenario: Scenario, record: Record, share: float) -> tuple[Table, Table]:
    """Recorded moments at round intervals, and the days (or years) from each until the next one recorded."""
    start, end = record.ledger["time"][0], record.ledger["time"][-1] + 1
    recorded = record.cohorts["time"][moments(record.cohorts)[:-1]]
    rows_in_a_frame = min(max(1.0, len(record.cohorts) / max(len(recorded), 1)), MOST_ROWS / FEWEST_FRAMES)
    step = round_step((end - start) / (share * min(MOST_FRAMES, MOST_ROWS / rows_in_a_frame)))

    # An empty lake has no rows, and its frames lie on the series.
    alive_until = recorded[-1] if len(recorded) else -1
    empty = record.series["time"][(record.series["time"] > alive_until) & (record.series["biomass_kg"] == 0)]
    candidates = np.concatenate([recorded, empty])
    if len(candidates) == 0:
        return candidates, candidates
    wanted = np.append(start, np.arange(np.ceil(start / step), end / step) * step)
    chosen = np.unique(np.minimum(np.searchsorted(candidates, wanted - 1e-9), len(candidates) - 1))
    gaps = np.diff(candidates, append=end)[chosen]
    return candidates[chosen], gaps * scenario.model.rates_per_unit(scenario.parameters)


def _percent(shares: Table) -> Table:
    return typed(np.rint(100 * shares), "u1")


def _cohorts(rows: Table, gaps: Table) -> dict[str, Any]:
    deaths = np.array([rows[f"deaths_{cause}"] for cause in CAUSES], dtype=np.float64)
    total = deaths.sum(axis=0)
    survival = np.clip(1 - total / rows["number"], 0, 1)
    return {
        "born": typed(rows["born"]),
        "stage": typed(rows["stage"], "u1"),
        "number": typed(rows["number"]),
        "length": typed(rows["length_mm"]),
        "mass": typed(rows["mass_g"]),
        "condition": typed(rows["condition"]),
        "fishInDiet": _percent(rows["fish_in_diet"]),
        "loss": typed(1 - survival ** (1 / gaps)),
        **{cause: _percent(deaths[i] / np.maximum(total, 1e-300)) for i, cause in enumerate(CAUSES)},
    }


def _meals(scenario: Scenario, rows: Table, frame_start: Table) -> tuple[Table, dict[str, Any]]:
    """Who eats whom, as positions within the frame, and each link's share of food and of victims."""
    parts = [np.empty(0, PREDATION)]
    for start, end in scenario.spans():
        first, last = np.searchsorted(rows["time"], [start, end])
        if last > first:
            parts.append(scenario.model.predation(rows[first:last], scenario.values_at(start)))
            parts[-1]["cannibal"] += first
            parts[-1]["victim"] += first
    pairs = np.concatenate(parts)
    cannibal, victim, victims = pairs["cannibal"], pairs["victim"], pairs["victims"]
    grams = victims * rows["mass_g"][victim]
    of_food = rows["fish_in_diet"][cannibal] * _share_of_group(grams, cannibal)
    of_deaths = (
        _share_of_group(victims, victim) * (rows["deaths_cannibalism"] > LEAST_MEAL * _deaths(rows))[victim]
    )
    shown = np.maximum(of_food, of_deaths) >= LEAST_MEAL
    return cannibal[shown], {
        "cannibal": typed((cannibal - frame_start[cannibal])[shown], "u2"),
        "victim": typed((victim - frame_start[victim])[shown], "u2"),
        "ofFood": _percent(of_food[shown]),
        "ofVictims": _percent(of_deaths[shown]),
    }


def _deaths(rows: Table) -> Table:
    return np.asarray(sum(rows[f"deaths_{cause}"] for cause in CAUSES))


def _share_of_group(values: Table, group: Table) -> Table:
    return np.asarray(values / np.maximum(np.bincount(group, values)[group], 1e-300))
