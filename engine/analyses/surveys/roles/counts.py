"""Finding the column that says how many fish a row stands for.

Tags, running numbers and tallies of other things look much like counts.
"""

from typing import Literal

import numpy as np

from engine.analyses.surveys import headings, vocabulary
from engine.analyses.surveys.choices import NONE
from engine.analyses.surveys.dates import dates_in_headings
from engine.analyses.surveys.roles import patterns
from engine.analyses.surveys.roles.layout import Layout
from engine.analyses.surveys.roles.lengths import numbered_groups
from engine.analyses.surveys.table import Column
from engine.analyses.surveys.values import year_in
from engine.core.errors import listed, quoted

Verdict = Literal["counts", "not counts", "ask", "warn"]
MOST_JUDGED = 30
SURE_FROM = 20  # rows, from which a column with no value twice is surely tags


def find_counts(layout: Layout) -> None:
    """Set the layout's columns of counts, or add a doubt or a warning if they are unclear."""
    if "count" in layout.chosen or "length" not in layout.columns:
        return
    length, unknown = layout.columns["length"], layout.unknown()
    named = [column for column in layout.free() if headings.count_meaning(column.name)]
    candidates = [column for column in dict.fromkeys([*named, *unknown]) if column.is_numeric][:MOST_JUDGED]
    keys = [column for column in layout.table.columns if column is not length]
    has_traits = bool({"age", "weight"} & layout.columns.keys())
    verdicts = {
        column: _judge(column, length, [key for key in keys if key is not column], has_traits=has_traits)
        for column in candidates
    }
    counts, asked, warned = (
        [each for each in verdicts if verdicts[each] == kind] for kind in ("counts", "ask", "warn")
    )

    layout.possible_counts = counts + asked
    if _find_split_counts(layout, counts):
        return
    if counts and all(np.array_equal(each.head, counts[0].head, equal_nan=True) for each in counts):
        layout.counts = counts[:1]
        warned = [each for each in asked if headings.count_meaning(each.name) == "count of something"]
    elif len(counts + asked) > 1:
        places = " or in ".join(quoted(column.name) for column in (counts + asked)[:4])
        layout.doubts["count"] = (
            f"The count could be in {places}; choose the count column, several joined by +, or {NONE}."
        )
    elif asked := asked or _possible_counts_of_classes(layout, length):
        layout.doubts["count"] = (
            f"{quoted(asked[0].name)} may be counts of fish, or other numbers; choose the count column, or {NONE}."
        )
    else:
        warned += [
            each for each in named if not each.is_numeric and headings.count_meaning(each.name) == "count"
        ]
    if warned and "count" not in layout.doubts:
        names = listed([column.name for column in warned])
        layout.warnings.append(
            f"{names} may count fish, but was not used. If it does, choose it as the count column."
        )


def _possible_counts_of_classes(layout: Layout, length: Column) -> list[Column]:
    """Return the columns that could be the counts, in a table that has each length class once.

    Such a table must have its counts somewhere, whatever their heading seems to say.
    """
    if not (len(length.filled) >= 4 and patterns.are_sorted(length) and patterns.are_classes(length, [])):
        return []
    return [
        column
        for column in layout.free()[:MOST_JUDGED]
        if column.is_numeric
        and len(column.filled)
        and np.ptp(column.filled) > 0
        and not patterns.are_running_numbers(column.filled)
        if not any(
            words.among(column.words) for words in (vocabulary.TRAIT, vocabulary.FISH_ID, vocabulary.AGE)
        )
        if patterns.correlation(column.head, length.head) < 0.9
    ]


def _judge(column: Column, length: Column, keys: list[Column], *, has_traits: bool) -> Verdict:
    """Return whether a column holds counts or not, or whether to ask or warn the user about it.

    `keys` are the other columns, which may group the rows, as a net or a year does. With `has_traits`, the rows have
    ages or weights.
    """
    numbers, meaning = column.filled, headings.count_meaning(column.name)
    if vocabulary.TALLIED.among(column.words) or vocabulary.FISH_ID.among(column.words) or len(numbers) == 0:
        return "ask" if meaning == "count" and len(numbers) == 0 else "not counts"
    if (numbers == 1).all():
        return "counts" if meaning == "count" else "not counts"
    in_classes = patterns.are_classes(length, keys)
    if patterns.are_running_numbers(numbers):
        is_sure = len(numbers) >= 10 or not (
            in_classes or meaning == "count" or patterns.look_like_classes(length)
        )
        return "not counts" if is_sure or meaning is None else "ask"
    could_be_classes = in_classes or patterns.look_like_classes(length)
    are_tags = patterns.are_whole(numbers) and patterns.are_distinct(numbers) and not could_be_classes
    are_alike = (
        len(numbers) > 2 and patterns.are_distinct(numbers) and 1000 < numbers.max() < 1.2 * numbers.min()
    )
    # Fish that are measured one by one are seldom in crowds of the very same length, still less if they were aged too.
    are_crowds = len(numbers) >= SURE_FROM and (
        np.median(numbers) >= 3 if has_traits else np.mean(numbers <= 2) < 0.1
    )
    is_suspect = are_alike or ((patterns.repeat_in_blocks(numbers) or are_crowds) and not could_be_classes)
    match meaning:
        case "count":
            return "ask" if is_suspect or (are_tags and len(numbers) >= 8) else "counts"
        case "count or number":
            if are_tags and len(numbers) >= SURE_FROM:
                return "not counts"
            is_plausible = (could_be_classes and patterns.are_sorted(length)) or (
                patterns.are_mostly_ones(numbers) and len(np.unique(numbers)) > 2
            )
            return (
                "counts"
                if is_plausible and not is_suspect and not {"no", "nr", "cpue"} >= set(column.words)
                else "ask"
            )
        case "count of something":
            return "warn" if len(numbers) < 0.75 * len(length.filled) and not in_classes else "ask"
    verdict = _judge_by_contents(column, length, in_classes)
    # A small catch in many nets has few fish to a class, so its counts are nearly all 1.
    is_thin = patterns.are_mostly_ones(numbers) and numbers.min() == 1 and len(numbers) >= 8
    return (
        "warn"
        if verdict == "not counts" and is_thin and patterns.are_classes(length, keys, ties=0.5)
        else verdict
    )


def _judge_by_contents(column: Column, length: Column, in_classes: bool) -> Verdict:
    """Return the verdict on a column whose heading does not suggest counts."""
    numbers = column.filled
    goes_with_length = patterns.correlation(column.head, length.head) > 0.9 and len(numbers) >= 6
    if goes_with_length or np.ptp(numbers) == 0:
        return "not counts"
    if in_classes:
        return "ask"
    is_whole, levels = patterns.are_whole(numbers), len(np.unique(numbers))
    dwindles = (
        is_whole
        and numbers.min() == 1
        and np.mean(numbers == 1) >= 0.3
        and levels >= 4
        and np.mean(numbers == 1) > 1.5 * np.mean(numbers == 2)
    )
    return (
        "warn"
        if dwindles or (is_whole and len(numbers) > 2 and patterns.look_like_classes(length))
        else "not counts"
    )


def _find_split_counts(layout: Layout, totals: list[Column]) -> bool:
    """Look for a column of counts for each date, year or age, or under bare numbers.

    If there are such columns, put them in the layout and return True. They must add up to the first of
    `totals`, if there is one.
    """
    length = layout.columns["length"]
    free = [
        column
        for column in layout.table.columns
        if column not in {*layout.columns.values(), *layout.explained}
    ]
    dates = dates_in_headings([column.name for column in free if column.is_numeric or not column.examples])
    if len(dates) > 1 and any(name != year_in(name) for name in dates):
        layout.counts = [column for column in free if column.name in dates]
        layout.explained.update(totals)
        layout.numbers["date"] = [date.month for date in dates.values()]
        if all(date.year for date in dates.values()):
            layout.numbers["year"] = [date.year for date in dates.values()]
        for role in layout.numbers:
            layout.columns.pop(role, None)
        return True
    for stem, group in numbered_groups(free).items():
        are_years = stem in ("", "x", "y", "n") and all(1800 < number < 2200 for number in group.values())
        are_ages = vocabulary.AGE.among(headings.words(stem))
        if not (are_years or ((are_ages or not stem) and len(group) >= 3)):
            continue
        ratios = np.concatenate([patterns.ratio(column, length) for column in group])
        if len(ratios) > 2 and (abs(np.log(ratios)) < np.log(1.5)).all():
            continue  # the same fish, measured again
        if not are_years and patterns.are_readings(list(group), length):
            continue
        in_order = sorted(group, key=group.__getitem__)
        if not are_years and ratios.max(initial=0) < 1.05 and patterns.are_measurements(in_order):
            layout.explained.update(group)
            continue  # its lengths in earlier years
        summed = np.nansum([column.head for column in group], axis=0)
        if totals and not np.array_equal(summed, np.nan_to_num(totals[0].head)):
            continue
        layout.counts = list(group)
        layout.explained.update(totals)
        if are_years or are_ages:
            role = "year" if are_years else "age"
            layout.numbers[role] = list(group.values())
            layout.columns.pop(role, None)
        return True
    return False
