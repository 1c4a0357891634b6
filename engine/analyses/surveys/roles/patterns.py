"""Patterns in a column's numbers that tell what it holds."""

import numpy as np

from engine.analyses.surveys import values
from engine.analyses.surveys.table import Column
from engine.numerics.arrays import Floats, Table

FEWEST_TO_JUDGE, OLDEST_LIKE = 12, 30
MOST_KEYS = 40  # columns that are tried as what groups the rows


def are_whole(numbers: Floats) -> bool:
    """Return whether there are numbers, and all of them are whole."""
    return len(numbers) > 0 and bool((numbers == np.round(numbers)).all())


def are_distinct(numbers: Floats) -> bool:
    """Return whether nearly all the numbers (90%) are different."""
    return len(np.unique(numbers)) >= 0.9 * len(numbers)


def are_running_numbers(numbers: Floats) -> bool:
    """Return whether numbers run 1, 2, 3 and on, with few gaps or beginning again for each net."""
    steps = np.diff(numbers)
    if len(steps) < 2 or not are_whole(numbers) or np.ptp(numbers) < 2:
        return False
    can_restart = len(numbers) >= 10 or numbers[0] == numbers.min()
    goes_on = (steps > 0) | ((numbers[1:] == numbers.min()) & can_restart)
    return bool(
        goes_on.mean() >= 0.95
        and (
            np.mean(steps == 1) >= 0.5
            or (len(steps) >= 8 and (steps == 1).mean() >= 0.3 and (steps > 0).all())
        )
    )


def repeat_in_blocks(numbers: Floats) -> bool:
    """Return whether numbers repeat like a net's number, or like its whole catch beside each fish."""
    if len(numbers) < 6 or numbers.max() < 2:
        return False
    levels, rows = np.unique(numbers, return_counts=True)
    is_own_tally = levels.min() > 0 and levels.max() >= 3 and bool((rows % levels == 0).all())
    in_blocks = np.mean(np.diff(numbers) == 0) >= 0.6 and np.mean(numbers == 1) < 0.5
    return bool(is_own_tally or in_blocks)


def are_mostly_ones(numbers: Floats) -> bool:
    """Return whether numbers are whole and at least half are 1, like counts of mostly single fish."""
    return are_whole(numbers) and bool(np.mean(numbers == 1) >= 0.5)


def correlation(one: Floats, other: Floats) -> float:
    """Return the rank correlation of two arrays where both have a value, or 0 if it is undefined."""
    both = ~np.isnan(one + other)
    if both.sum() < 3 or np.ptp(one[both]) == 0 or np.ptp(other[both]) == 0:
        return 0.0
    ranks = [np.searchsorted(np.sort(each[both]), each[both]) for each in (one, other)]
    return float(np.asarray(np.corrcoef(ranks))[0, 1])


def are_classes(length: Column, keys: list[Column], ties: float = 4) -> bool:
    """Return whether each row is a class of lengths, and not one fish.

    The signs are ranges in the cells, or that no two rows of a group share a length where single fish would
    do so at least `ties` times. `keys` are the columns that may group the rows.
    """
    lengths = length.filled
    if length.share(lambda text: any(sign in text.lstrip("-") for sign in "-–<>+≤≥[")) > 0.5:
        return True
    grid = np.unique(lengths)
    if len(grid) < 3:
        return False
    steps = np.diff(lengths)
    fill = len(grid) / (np.ptp(grid) / np.diff(grid).min() + 1)
    if len(grid) == len(lengths):
        return bool(fill > 0.99 or (fill >= 0.5 and len(grid) >= 5))
    if fill >= 0.5 and (steps != 0).all() and are_sorted(length):
        return True
    few = [key for key in keys if 2 < len(key.texts) <= len(length.head) / 3 + 1][:MOST_KEYS]
    return any(_once_in_each_group(length, group, ties) for group in (few, *([key] for key in few)))


def _once_in_each_group(length: Column, keys: list[Column], ties: float) -> bool:
    """Return whether no length repeats within a group, though chance would give `ties` repeats."""
    rows = np.flatnonzero(~np.isnan(length.head))
    groups = np.zeros(len(rows), np.int64)
    for key in keys:
        groups = _split(groups, key.codes[rows])
    sizes, shares = np.bincount(groups), np.unique(length.head[rows], return_counts=True)[1]
    chance_of_a_tie = (shares * (shares - 1)).sum() / (len(rows) * (len(rows) - 1))
    expected_ties = (sizes * (sizes - 1) / 2).sum() * chance_of_a_tie
    return bool(expected_ties >= ties and _split(groups, length.codes[rows]).max() + 1 == len(rows))


def _split(groups: Table, codes: Table) -> Table:
    """Return each row's group, numbered from 0, once the rows of a group that differ in their code are set apart."""
    return np.unique(groups * (int(codes.max(initial=0)) + 1) + codes, return_inverse=True)[1]


def are_sorted(length: Column) -> bool:
    """Return whether the rows are mostly in order of length, as a table of counts nearly always is."""
    steps = np.diff(length.filled)
    return len(steps) == 0 or bool(max(np.mean(steps > 0), np.mean(steps < 0)) >= 0.75)


def look_like_classes(length: Column) -> bool:
    """Return whether the lengths are round, rising and each there once.

    A short table of counts has such lengths, even if its steps are uneven.
    """
    lengths = length.filled
    is_round = are_whole(lengths / 5) or (are_whole(lengths) and lengths.max() < 80)
    return is_round and bool((np.diff(lengths) > 0).all())


def are_measurements(columns: list[Column]) -> bool:
    """Return whether numbered columns hold lengths of one fish, and not counts.

    Such lengths rise or agree along the fish's row.
    """
    rows = np.nan_to_num(np.array([column.head for column in columns]).T)
    rows = rows[rows.any(axis=1)]
    if len(rows) == 0 or np.median(rows[rows > 0]) < 3:
        return False
    is_present = rows > 0
    if is_present.sum(axis=1).max() < 2:
        return False
    has_no_gap = is_present[:, 0] & (np.diff(is_present.astype(int)) <= 0).all(axis=1)
    rises = ((np.diff(rows) > 0) | ~is_present[:, 1:]).all(axis=1)
    agrees = is_present.all(axis=1) & (rows.max(axis=1) < 1.35 * rows.min(axis=1))
    return bool(np.mean(has_no_gap & (rises | agrees)) >= 0.8)


def ratio(one: Column, other: Column) -> Floats:
    """Return one column's numbers divided by the other's, in the first rows where both are positive."""
    both = (one.head > 0) & (other.head > 0)
    return one.head[both] / other.head[both]


def _ages(column: Column) -> Floats:
    """Return the ages in a column's first rows, with NaN where there is none or a code for none."""
    codes, places = np.unique(column.codes[: column.head_rows], return_inverse=True)
    ages = np.array([values.age(column.texts[code]) for code in codes], float)[places]
    return np.where((ages >= 0) & (ages <= OLDEST_LIKE), ages, np.nan)


def rise_with_length(column: Column, length: Column) -> bool:
    """Return whether a column's numbers could be ages, and are higher for longer fish."""
    return correlation(_ages(column), length.head) > 0.5


def look_like_ages(column: Column, length: Column) -> bool:
    """Return whether a column behaves as ages do: a few whole numbers that rise with length, but overlap in it."""
    ages = _ages(column)
    both = ~np.isnan(ages + length.head)
    ages, lengths = ages[both], length.head[both]
    if (
        len(ages) < max(FEWEST_TO_JUDGE, 0.8 * len(column.filled))
        or not are_whole(ages)
        or len(np.unique(ages)) < 4
    ):
        return False
    # A class of length rises with it too, but without exception.
    overlaps = (np.diff(ages[np.lexsort((ages, lengths))]) < 0).any()
    return bool(correlation(ages, lengths) > 0.65 and overlaps and ages.min() <= 5)


def are_readings(columns: list[Column], length: Column) -> bool:
    """Return whether columns are readings of each fish's age, which agree with each other, and not counts."""
    ages = [_ages(column) for column in columns[:10]]
    gaps = np.concatenate([abs(each - ages[0]) for each in ages[1:]])
    agree = len(known := gaps[~np.isnan(gaps)]) > 0 and np.mean(known <= 1) > 0.7
    return bool(agree and rise_with_length(columns[0], length))


def look_like_weights(column: Column, length: Column) -> bool:
    """Return whether a column's numbers go closely with the cube of length, in whatever unit."""
    both = (column.head > 0) & (length.head > 0)
    weights, lengths = np.log(column.head[both]), np.log(length.head[both])
    if len(weights) < FEWEST_TO_JUDGE or np.ptp(lengths) < 0.3:
        return False
    condition = weights - 3 * lengths
    usual = np.sort(condition)[len(condition) // 2]
    in_one_unit = weights - np.log(1000) * np.round((condition - usual) / np.log(1000))  # some may be in kg
    is_near = abs(in_one_unit - 3 * lengths - usual) < 0.35
    return bool(
        is_near.mean() > 0.8
        and np.ptp(lengths[is_near]) > 0.3
        and 2.4 < np.polyfit(lengths[is_near], in_one_unit[is_near], 1)[0] < 3.8
    )
