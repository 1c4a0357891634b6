"""Inferring a cohort's risks of death from the deaths in its rows.

A hazard is a death rate times the time for which it acts, so e^−hazard of the fish survive it.
"""

import math

import numpy as np

from engine.models.fishing import mean_survival
from engine.numerics.arrays import Row, Table
from engine.numerics.compiling import formula

BARANOV_ITERATIONS = 30


@formula
def moment_at(rows: Table, first: int, units_per_year: int) -> tuple[int, int, float]:
    """For the recorded moment whose rows begin at `first`, return where they end, its year, and its span in years."""
    time, end = rows[first].time, first
    while end < len(rows) and rows[end].time == time:
        end += 1
    year = int(time // units_per_year)
    next_time = rows[end].time if end < len(rows) else (year + 1) * units_per_year
    return end, year, (next_time - time) / units_per_year


@formula
def hazards(rows: Table, i: int, end: int) -> tuple[float, float]:
    """Return the total and the natural hazard of the cohort in row `i`, until its next row.

    Its moment's rows end at `end`. Deaths of old age come after the fishing, so they are no hazard. A cohort that
    dies so is given the natural hazard of the next younger one.
    """
    model_row = i
    while model_row < end and (_dies_of_age(rows[model_row]) or not rows[model_row].number > 0):
        model_row += 1
    if model_row in (i, end):
        return _hazards_from_deaths(rows[i])
    total = natural = max(_hazards_from_deaths(rows[model_row])[1], 1e-12)
    for _ in range(BARANOV_ITERATIONS):  # solving Baranov's equation for the fishing
        total = natural + rows[i].deaths_harvest / rows[i].number / mean_survival(total)
    return total, natural


@formula
def _hazards_from_deaths(row: Row) -> tuple[float, float]:
    natural = (
        np.float64(row.deaths_background) + row.deaths_starvation + row.deaths_cannibalism + row.deaths_own
    )
    deaths = natural + row.deaths_harvest
    total = -math.log1p(-min(max(deaths / row.number, 1e-12), 1 - 1e-6))
    return total, total * natural / deaths if deaths > 0 else 0.0


@formula
def _dies_of_age(row: Row) -> bool:
    """Tell whether all of a cohort dies in this row, and mostly as background deaths, which include old age."""
    others = np.float64(row.deaths_starvation) + row.deaths_cannibalism + row.deaths_own
    is_last = row.deaths_background + others + row.deaths_harvest > (1 - 1e-5) * row.number
    return bool(is_last and row.deaths_background > max(others, 0.02 * row.number))
