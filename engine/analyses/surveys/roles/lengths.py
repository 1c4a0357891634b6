"""Finding the lengths: one column of them, or a column of counts for each class."""

from collections import defaultdict
from itertools import groupby, pairwise

import numpy as np

from engine.analyses.surveys import headings, vocabulary
from engine.analyses.surveys.choices import NONE, WIDE
from engine.analyses.surveys.roles import patterns
from engine.analyses.surveys.roles.layout import Layout
from engine.analyses.surveys.table import Column
from engine.analyses.surveys.values import LengthClass, class_from_date, number
from engine.core.errors import listed, quoted

FEWEST_CLASSES = 3
FEWEST_TO_CONFIRM = 3  # rows that show two columns to be measures of the same fish
MOST_CANDIDATES = 12


def numbered_groups(columns: list[Column]) -> dict[str, dict[Column, int]]:
    """Group the columns whose headings differ only in a number, as {stem: {column: number}}."""
    groups: dict[str, dict[Column, int]] = defaultdict(dict)
    for column in columns:
        if stem_and_number := headings.numbered(column.name):
            stem, its_number = stem_and_number
            groups[stem][column] = its_number
    return groups


def find_lengths(layout: Layout) -> None:
    """Set the layout's length column or its columns of length classes, or add a doubt if unclear."""
    chosen, everything = layout.chosen.get("length"), layout.table.columns
    series = [
        column
        for group in numbered_groups(everything).values()
        if len(group) > 1 and min(group.values()) <= 2 and patterns.are_measurements(list(group))
        for column in group
        if chosen != WIDE
    ]
    taken = {*layout.columns.values(), *layout.counts, *series}
    named = [
        column
        for column in everything
        if column not in taken and headings.means_length(column.name) and not headings.class_in(column.name)
        if column.is_numeric or column.share(class_from_date) > 0.5 or not column.examples
    ][:MOST_CANDIDATES]
    named = [column for column in named if column.examples] or named
    if chosen == NONE:
        layout.doubts["length"] = "A survey needs lengths; choose the length column."
    elif "length" in layout.columns:
        _note_others(layout, named)
    elif classes := _find_class_columns(layout, [column for column in everything if column not in taken]):
        rivals = [
            column
            for column in named
            if _varies(column)
            and _could_be_among(column, classes)
            and not vocabulary.MEAN.among(column.words)
            and not column.name[0].isdigit()
        ]
        if rivals and not chosen:
            layout.doubts["length"] = (
                f"The lengths could be in {quoted(rivals[0].name)} or in the numbered headings; "
                f"choose the length column: {quoted(rivals[0].name)} or {quoted(WIDE)}."
            )
        layout.classes, layout.counts = classes, list(classes)
    elif chosen == WIDE:
        layout.doubts["length"] = (
            "No three headings in a row are classes of length; choose the length column."
        )
    else:
        _choose_length_column(layout, named, series)
    layout.explained.update(series)


def _varies(column: Column) -> bool:
    return len(column.filled) < 2 or bool(np.ptp(column.filled) > 0)


def _could_be_among(column: Column, classes: dict[Column, LengthClass]) -> bool:
    """Return whether a column beside classes of length could hold lengths, and is not a code for how they were cut."""
    is_code = len(column.filled) >= 8 and len(np.unique(column.filled)) <= 3
    return not (is_code and column.filled.max() < min(each.taken_at for each in classes.values()))


def _is_of_an_earlier_age(column: Column) -> bool:
    """Return whether a heading suggests a length at an earlier age, and not at capture."""
    is_numbered = vocabulary.AGE.among(column.words) and any(map(str.isdigit, column.name))
    return is_numbered or vocabulary.BACK_CALCULATED.among(column.words)


def _choose_length_column(layout: Layout, named: list[Column], series: list[Column]) -> None:
    """Set the length column to the candidate that can replace all the others, or else add a doubt."""
    candidates = [column for column in named if _varies(column)] or named
    measured = [column for column in candidates if not _is_of_an_earlier_age(column)]
    candidates = measured or candidates
    # Back-calculated lengths are those of the fish when it was younger.
    if not any(
        all((patterns.ratio(each, column) <= 1.001).all() for each in series) for column in candidates
    ):
        candidates += [column for column in series if headings.class_in(column.name)]
    best = [
        one
        for one in candidates[:MOST_CANDIDATES]
        if all(one is other or _can_replace(one, other) for other in candidates)
    ]
    if best:
        layout.columns["length"] = best[0]
        _note_others(layout, [column for column in candidates if column is not best[0]])
    elif candidates:
        places = " or in ".join(quoted(column.name) for column in candidates[:4])
        layout.doubts["length"] = f"The length could be in {places}; choose the length column."
    else:
        names = listed([column.name for column in layout.table.columns])
        layout.doubts["length"] = f"No column looks like a length among {names}; choose the length column."


def _can_replace(one: Column, other: Column) -> bool:
    """Return whether `one` is the total length of the same fish as `other`, or that length more finely."""
    ratios = patterns.ratio(one, other)
    if len(ratios) < FEWEST_TO_CONFIRM:
        return False
    usual, measures = float(np.median(ratios)), [headings.measure_in(column.name) for column in (one, other)]
    if measures[1] in ("fork", "standard") and measures[0] != measures[1]:
        is_longer = measures[0] in ("total", None) and 1 < usual < 1.35
        return is_longer and bool(np.mean(abs(ratios / usual - 1) < 0.1) > 0.9)
    is_as_full = len(one.filled) >= len(other.filled) and len(one.texts) >= len(other.texts)
    is_same = any(
        np.mean(abs(ratios / scale - 1) < 0.25) > 0.9 and abs(usual / scale - 1) < 0.12
        for scale in (1, 10, 25.4, 2.54)
    )
    is_class = bool({"class", "group", "bin", "cat", "category"} & set(other.words)) or abs(usual - 1) > 0.5
    return (
        is_as_full
        and is_same
        and measures[0] in (measures[1], "total")
        and (is_class or bool((ratios == 1).all()))
    )


def _note_others(layout: Layout, others: list[Column]) -> None:
    """Mark the other length columns as explained, keep one as a spare, and warn of an odd heading."""
    length = layout.columns["length"]
    layout.explained.update(others)
    spares = [each for each in others if len(patterns.ratio(length, each)) >= FEWEST_TO_CONFIRM]
    spares = [each for each in spares if 0.7 < np.median(patterns.ratio(length, each)) < 1.35]
    layout.spare_length = max(spares, key=lambda column: np.count_nonzero(column.codes), default=None)
    if vocabulary.MEAN.among(length.words):
        layout.warnings.append(
            f"{quoted(length.name)} seems to hold means, so the spread of lengths and the PSD are not those of "
            "the fish."
        )
    if vocabulary.BACK_CALCULATED.among(length.words):
        layout.warnings.append(
            f"{quoted(length.name)} seems to hold back-calculated lengths, and not lengths at capture."
        )
    if number(length.name) is not None:
        layout.warnings.append(
            f"The heading {quoted(length.name)} is a number. If the file has no headings, add a row of them: "
            "its first row is not read as fish."
        )


def _find_class_columns(layout: Layout, columns: list[Column]) -> dict[Column, LengthClass]:
    """Return the longest run of columns whose headings are length classes in order, and not years."""
    labels = {column: headings.class_in(column.name) for column in columns}
    dated = {column: class_from_date(column.name) for column in columns if labels[column] is None}
    labels |= dated
    runs = [
        {column: label for column in run if (label := labels[column])}
        for is_class, run in groupby(columns, lambda column: labels[column] is not None)
        if is_class
    ]
    every = {column: label for run in runs for column, label in run.items()}
    fits = [run for run in (every, *runs) if _are_in_order(list(run.values()))]
    classes = max(fits, key=len, default={})
    mended = [column for column in classes if column in dated]
    widths = {
        round(label.high - label.low, 6)
        for label in classes.values()
        if label.low > 0 and label.high < np.inf
    }
    if not classes or (mended and len(widths) > 1):
        if (dates := [column.name for column in dated if dated[column]]) and len(every) >= FEWEST_CLASSES:
            has_lengths = any(headings.means_length(column.name) for column in columns if column not in every)
            if not has_lengths:
                layout.doubts["headings"] = _date_headings_message(dates)
        return {}
    if mended:
        read = ", ".join(
            f"{quoted(each.name)} as {classes[each].low:g}-{classes[each].high:g}" for each in mended[:6]
        )
        layout.warnings.append(
            "A spreadsheet seems to have turned classes of length into dates. "
            f"Their neighbours show what they were, so this reads {read}."
        )
    _warn_of_strays(layout, columns, classes)
    return classes


def _date_headings_message(dates: list[str]) -> str:
    return (
        f"The headings {listed(dates)} are dates, as a spreadsheet makes of classes such as 10-12; "
        "put them right in the file."
    )


def _are_in_order(labels: list[LengthClass]) -> bool:
    rises = {after.taken_at > before.taken_at for before, after in pairwise(labels)}
    is_distinct = len({label.taken_at for label in labels}) == len(labels)
    are_years = all(1800 < label.taken_at < 2200 for label in labels)
    return len(labels) >= FEWEST_CLASSES and len(rises) == 1 and is_distinct and not are_years


def _warn_of_strays(layout: Layout, columns: list[Column], classes: dict[Column, LengthClass]) -> None:
    """Warn of columns of numbers among or beside the classes, whose headings are not the next class."""
    places = [index for index, column in enumerate(columns) if column in classes]
    strays = [
        column.name
        for index, column in enumerate(columns)
        if column not in classes and column.filled.any()
        if places[0] < index < places[-1]
        or (
            any(letter.isdigit() or letter in "<>#" for letter in column.name)
            and (
                index in (places[0] - 1, places[-1] + 1) or headings.class_in(column.name.partition(" (")[0])
            )
        )
    ]
    if strays:
        layout.warnings.append(
            f"The numbers under {listed(strays)} may be counts, but were not read, "
            "as the heading is not the next class of length."
        )
