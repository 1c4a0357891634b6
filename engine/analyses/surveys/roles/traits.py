"""Finding what a file says of each fish besides its length: its age, weight, sex and maturity.

A heading only suggests. Ages must rise with length and weights with its cube, and a column that does so under an
unknown heading is asked about.
"""

import re
from collections.abc import Container

import numpy as np

from engine.analyses.surveys import headings, values
from engine.analyses.surveys import vocabulary as known
from engine.analyses.surveys.choices import NONE
from engine.analyses.surveys.roles import patterns
from engine.analyses.surveys.roles.layout import Layout
from engine.analyses.surveys.table import UNIT_CELLS, Column
from engine.core.errors import quoted

OLDEST = 100
MOST_JUDGED = 50
# A word that may be a compound of "age", as in "scaleage". Its contents must bear that out.
AGE_IN_A_COMPOUND = re.compile(r"age(?!n)\w+|\w+(?<!st)(?<!aver)(?<!percent)age")


def find_traits(layout: Layout) -> None:
    """Set the layout's columns of age, weight, sex and maturity, unless the user chose them."""
    if "age" not in layout.chosen:
        _find_age(layout)
    if layout.classes:
        return  # a row is a net, and not a fish
    if "weight" not in layout.chosen:
        _find_weight(layout)
    for role, words, meanings in (
        ("sex", known.SEX, known.SEXES),
        ("maturity", known.MATURITY, known.IS_MATURE),
    ):
        few = [column for column in layout.free() if len(column.texts) <= 15]
        named = [column for column in few if words.among(column.words) and not known.AGE.among(column.words)]
        worded = [column for column in few if _is_spelled_out(column, meanings)]
        if role not in layout.chosen and (candidates := named or worded):
            layout.columns[role] = candidates[0]


def _is_spelled_out(column: Column, meanings: Container[str]) -> bool:
    """A letter may stand for anything, but whole words tell what a column is under any heading."""

    def is_a_word(text: str) -> bool:
        word = values.plain(text)
        return len(text) > 3 and word in meanings and word not in known.YES_OR_NO

    return column.share(is_a_word) > 0.6


def ask_about_unused(layout: Layout) -> None:
    """Add a doubt if there is no column of ages or of weights, and an unused one behaves like them."""
    length = layout.columns.get("length")
    if length is None or layout.numbers:
        return
    readings = [
        column
        for column in layout.free()
        if known.READING.among(column.words)
        and not known.NOT_IN_YEARS.among(tuple(set(column.words) - {"reader"}))
    ]
    unused = [column for column in dict.fromkeys([*layout.unknown(), *readings]) if column.is_numeric][
        :MOST_JUDGED
    ]
    for role, behaves in (("age", patterns.look_like_ages), ("weight", patterns.look_like_weights)):
        if layout.headings()[role] or role in layout.chosen or layout.counts:
            continue
        if likely := next((column for column in unused if behaves(column, length)), None):
            layout.doubts.setdefault(
                role,
                f"{quoted(likely.name)} may hold the fish's {role}s; choose the {role} column, or {NONE}.",
            )


def _find_weight(layout: Layout) -> None:
    length = layout.columns.get("length")

    def is_named(column: Column) -> bool:
        # A unit alone, as in "grams", or after another word, as in "body (g)", may be of anything.
        has_unit = headings.weight_unit(column.name) is not None
        is_like = (
            has_unit
            and length is not None
            and (len(column.words) == 1 or patterns.look_like_weights(column, length))
        )
        return (known.WEIGHT.among(column.words) or is_like) and not known.NOT_THE_WEIGHT.among(column.words)

    weights = [
        column
        for column in layout.free()
        if is_named(column) and (column.is_numeric or column.share(values.grams) > 0.5)
    ]
    if gutted := [column for column in weights if known.GUTTED.among(column.words)]:
        layout.explained.update(gutted)
        if not (weights := [column for column in weights if column not in gutted]):
            layout.notes.append(f"{quoted(gutted[0].name)} is not of the whole fish, and was not used.")
    if not weights:
        return
    layout.columns["weight"] = weight = max(weights, key=lambda column: np.count_nonzero(column.codes))
    by_unit = {headings.weight_unit(column.name): column for column in weights}
    if {"lb", "oz"} <= by_unit.keys() and by_unit["oz"].filled.max(initial=0) <= 16:
        pounds, ounces = by_unit["lb"], by_unit["oz"]
        if patterns.are_whole(pounds.filled):
            layout.columns |= {"weight": pounds, "ounces": ounces}
            return
    for other in weights[:5]:
        if other is not weight and not len(patterns.ratio(weight, other)):
            layout.spare_weights.append(other)
        is_in_same_unit = headings.weight_unit(other.name) == headings.weight_unit(weight.name)
        if is_in_same_unit and (abs(patterns.ratio(weight, other) - 1) > 0.02).any():
            layout.warnings.append(
                f"Weights are from {quoted(weight.name)}, and {quoted(other.name)} differs; "
                "choose the weight column to use that."
            )
    layout.explained.update(weights)
    for column in layout.free()[:MOST_JUDGED]:
        if column.share(lambda text: text.lower() in UNIT_CELLS and headings.weight_unit(text)) == 1:
            layout.columns.setdefault("weight unit", column)


def _holds_ages(column: Column) -> bool:
    ages = [age for age in map(values.age, column.examples) if age is not None]
    return 2 * len(ages) >= len(column.examples) and 2 * sum(0 <= age <= OLDEST for age in ages) >= len(ages)


def _holds_years_of_birth(column: Column) -> bool:
    return (
        known.BIRTH.among(column.words)
        and column.share(lambda text: text.removesuffix(".0") == values.year_in(text)) > 0.8
    )


def _find_age(layout: Layout) -> None:
    length, free = layout.columns.get("length"), layout.free()

    def rises(column: Column) -> bool:
        return length is not None and patterns.rise_with_length(column, length)

    named = [
        column
        for column in free
        if known.AGE.among(column.words)
        or (any(map(AGE_IN_A_COMPOUND.fullmatch, column.words)) and rises(column))
        if not headings.means_length(column.name)
        if not any(map(str.isdigit, column.name)) or np.nanmin(column.head, initial=99) < 20
    ]
    numbered = [column for column in named if headings.numbered(column.name)]
    if len(numbered) >= 3 and not (
        length and patterns.are_readings(numbered, length)
    ):  # counts, for each age
        named = [column for column in named if column not in numbered]
    usable = [
        column
        for column in named
        if _holds_ages(column)
        and not known.NOT_IN_YEARS.among(
            tuple(set(column.words) - {"reader"} if rises(column) else column.words)
        )
    ]
    if any(map(rises, usable)):  # the others are then codes, such as that of the bone which was read
        layout.explained.update(column for column in usable if not rises(column))
        usable = list(filter(rises, usable))
    if usable:
        # The sort is stable, so of readings that are alike in all this the first is used.
        usable.sort(
            key=lambda each: (
                known.AGREED_AGE.among(each.words),
                len(each.words) == 1 and not headings.numbered(each.name),
                known.OTOLITH.among(each.words),
                np.count_nonzero(each.codes),
            ),
            reverse=True,
        )
        layout.columns["age"], *layout.rival_ages = usable
        layout.explained.update(layout.rival_ages)
    elif "year" in layout.columns and (
        births := [column for column in free if _holds_years_of_birth(column)]
    ):
        layout.columns["birth"] = births[0]
    elif refused := [column for column in named if column.is_numeric or len(column.words) == 1]:
        layout.warnings.append(
            f"{quoted(refused[0].name)} does not seem to hold ages in years, and was not used."
        )
