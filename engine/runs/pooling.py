"""Cohorts taken together: a year class's growth groups, classes of length, and a histogram."""

import numpy as np

from engine.core.record import COHORTS, STAGES
from engine.models.fishing import LOG_19
from engine.numerics.arrays import Floats, Table
from engine.numerics.compiling import kernel

NET_MM, NET_SPREAD_MM = 90, 30  # a survey's net catches half as well at the first, and 95% at the second more
FEWEST_IN_MEAN = 20  # of the smallest cohorts: with fewer, the mean drops as each growth group dies out


def pooled(rows: Table, firsts: Table) -> Table:
    """Pool each run of cohort rows into one, with its total fish and deaths and its mean traits.

    `firsts` are the positions at which the runs begin.
    """
    pools = np.zeros(len(firsts), COHORTS)
    _pool(np.ascontiguousarray(rows), np.append(firsts, len(rows)).astype(np.int64), pools)
    return pools


@kernel
def _pool(rows: Table, borders: Table, pools: Table) -> None:
    for place in range(len(pools)):
        pool, first = pools[place], borders[place]
        fish = length = mass = condition = stage = food = fish_food = prey_food = 0.0
        for i in range(first, borders[place + 1]):
            row, number = rows[i], np.float64(rows[i].number)
            fish += number
            length += number * row.length_mm
            mass += number * row.mass_g
            condition += number * row.condition
            stage += number * row.stage
            food += number * row.intake_g_per_day
            fish_food += number * row.intake_g_per_day * row.fish_in_diet
            prey_food += number * row.intake_g_per_day * row.large_prey_in_diet
            pool.deaths_background += row.deaths_background
            pool.deaths_starvation += row.deaths_starvation
            pool.deaths_cannibalism += row.deaths_cannibalism
            pool.deaths_harvest += row.deaths_harvest
            pool.deaths_own += row.deaths_own
        pool.time, pool.born, pool.number = rows[first].time, rows[first].born, fish
        fish = max(fish, 1e-300)
        pool.length_mm, pool.mass_g, pool.condition = length / fish, mass / fish, condition / fish
        pool.intake_g_per_day, pool.stage = food / fish, np.rint(stage / fish)
        food = max(food, 1e-300)
        pool.fish_in_diet, pool.large_prey_in_diet = fish_food / food, prey_food / food


def year_class_starts(rows: Table) -> Table:
    """Return the position of the first row of each year class at each recorded time."""
    time, born, is_first = rows["time"], rows["born"], np.ones(len(rows), bool)
    is_first[1:] = (time[1:] != time[:-1]) | (born[1:] != born[:-1])
    return np.flatnonzero(is_first)


def year_class_means(rows: Table, smallest_cohort: float) -> Table:
    """Return a row for each year class at each time, until so few are left that its fish would seem to shrink."""
    means = pooled(rows, year_class_starts(rows))
    return np.compress(means["number"] >= FEWEST_IN_MEAN * smallest_cohort, means)


def net_selectivity(lengths_mm: Floats) -> Floats:
    """Return the share of the fish of each length that a survey's net catches, relative to the largest."""
    return np.asarray(1 / (1 + np.exp(LOG_19 * (NET_MM - lengths_mm) / NET_SPREAD_MM)))


def spread_over_classes(rows: Table, frame: Table, class_mm: float, blur: float) -> Floats:
    """Return histograms of length, indexed by quantity (fish, then grams), frame, class and stage.

    `frame` says which histogram each row belongs to. A row's fish are spread as a triangle that reaches
    `blur` times its length each way.
    """
    classes = int(rows["length_mm"].max(initial=0) * (1 + blur) / class_mm) + 2
    sums = np.zeros((2, frame.max(initial=0) + 1, classes, len(STAGES)))
    _spread(np.ascontiguousarray(rows), frame.astype(np.int64), float(class_mm), max(float(blur), 1e-6), sums)
    return sums


@kernel
def _spread(rows: Table, frame: Table, class_mm: float, blur: float, sums: Floats) -> None:
    for i in range(len(rows)):
        middle, before = np.float64(rows[i].length_mm) / class_mm, 0.0
        reach = blur * middle
        for place in range(max(0, int(middle - reach)), int(middle + reach) + 1):
            edge = min(1.0, (place + 1 - middle) / reach)
            below = 0.5 + edge - 0.5 * edge * abs(edge)
            fish, before = (below - before) * rows[i].number, below
            sums[0, frame[i], place, int(rows[i].stage)] += fish
            sums[1, frame[i], place, int(rows[i].stage)] += fish * rows[i].mass_g
