"""Find the place in a figure of a student's own run that an explanation is about."""

from typing import Any

import numpy as np

from engine import Result
from engine.models import are_dwarfs, are_giants, least_giant_mm

CROWD = 100  # dwarfs to each giant
# Each place: the figure, its axis, the column of the series, its scale, and whether the peak or the trough.
PLACES = {
    "longest fish": ("growth", "y", "max_length_mm", 1, np.argmax),
    "growing giant": ("growth", "y", "max_length_mm", 1, np.argmax),
    "most newborns": ("numbers", "y", "newborns", 1, np.argmax),
    "most juveniles": ("numbers", "y", "juveniles", 1, np.argmax),
    "most adults": ("numbers", "y", "adults", 1, np.argmax),
    "most food": ("numbers", "y2", "resource_g_per_l", 1000, np.argmax),
    "least food": ("numbers", "y2", "resource_g_per_l", 1000, np.argmin),
}


def pointer(result: Result, place: str, shown: tuple[int, int] | None = None) -> dict[str, Any] | None:
    """Return the figure, axis, time and height at which to point out one of the `PLACES` in a run.

    It is sought in the part that is `shown`, or else in the second half, short of the end. Return None if the run
    has no such place.
    """
    figure, axis, column, scale, pick = PLACES[place]
    series = result.record.between(*shown).series if shown else result.record.series
    rows = series[len(series) // (20 if shown else 2) : len(series) - len(series) // 20]
    if figure == "growth":  # a whole fish
        rows, column = result.record.between(rows["time"][0], rows["time"][-1] + 1e-9).cohorts, "length_mm"
        rows = rows[rows["number"] >= 1]
    if place == "growing giant":
        rows = rows[are_giants(rows, least_giant_mm(result.record.cohorts, 1))]
        rows = rows[rows["number"] >= min(5, rows["number"].max(initial=0))]  # so that it lives on a while
        cohorts = result.record.cohorts
        crowds = cohorts[are_dwarfs(cohorts, 1) & (cohorts["number"] > CROWD * rows["number"].max(initial=0))]
        among_dwarfs = rows[np.isin(rows["time"], crowds["time"])]
        rows = among_dwarfs if len(among_dwarfs) else rows
    if len(rows) == 0:
        return None
    # A giant is at its longest when it has run out of food, and grows fastest while it eats most.
    index = pick(rows["intake_g_per_day" if place == "growing giant" else column])
    height = float(rows[column][index]) * scale
    if height <= 0:
        return None
    return {"figure": figure, "axis": axis, "time": float(rows["time"][index]), "height": height}
