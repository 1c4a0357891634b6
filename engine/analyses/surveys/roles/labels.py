"""Finding the columns that describe the catch: its species, gear and date, and how much of it was measured."""

from collections.abc import Mapping

import numpy as np

from engine.analyses.surveys import headings, values
from engine.analyses.surveys import vocabulary as known
from engine.analyses.surveys.choices import NONE
from engine.analyses.surveys.dates import month_of, read_dates
from engine.analyses.surveys.roles.layout import Layout
from engine.analyses.surveys.table import MOST_NAMES, UNIT_CELLS, Column
from engine.core.errors import quoted

MOST_JUDGED = 60


def find_labels(layout: Layout, only: Mapping[str, str]) -> None:
    """Set the layout's columns of species, year, gear, date, factor, unit and measure, unless the user chose them.

    Of several candidates, one that holds the value asked for in `only` is preferred.
    """
    for role, find in (
        ("species", _species_candidates),
        ("year", _year_candidates),
        ("gear", _gear_candidates),
        ("date", _date_candidates),
        ("factor", _factor_candidates),
    ):
        if role not in layout.chosen and (candidates := find(layout)):
            wanted = values.plain(str(only.get(role, "")))
            holding = [
                each
                for each in candidates
                if wanted and len(each.texts) < MOST_NAMES and wanted in map(values.plain, each.texts)
            ]
            layout.columns[role] = (holding or candidates)[0]
    if "factor" not in {*layout.columns, *layout.chosen}:
        for column in layout.free():
            is_bare = len(column.words) == 1 and known.FACTOR.among(column.words) and column.is_numeric
            if is_bare and np.ptp(column.filled) > 0 and column.filled.min() == 1:
                layout.doubts["factor"] = (
                    f"{quoted(column.name)} may raise a subsample to the whole catch; "
                    f"choose the factor column, or {NONE}."
                )
    for column in layout.free():
        if column.share(lambda text: text.lower() in UNIT_CELLS and headings.length_unit(text)) == 1:
            if not known.NOT_THE_BODY.among(column.words):
                layout.columns.setdefault("unit", column)
        elif column.share(_is_a_measure) == 1 and column.share(
            lambda text: headings.measure_in(text) != "total" or text.lower() == "tl"
        ):
            layout.columns.setdefault("measure", column)


def _is_a_measure(text: str) -> bool:
    return headings.measure_in(text) is not None and len(headings.words(text)) <= 2


def _species_candidates(layout: Layout) -> list[Column]:
    """Return the columns that could hold the species, the likeliest first.

    Names of fish count for more than a heading, and then the column that tells most kinds apart.
    """

    def has_names(column: Column) -> bool:
        names = {values.plain(text) for text in column.examples if not text.isdigit()}
        fish = len(names & known.FISH_NAMES)
        return (
            fish > 0 and (fish >= 3 or 2 * fish >= len(names)) and not known.NOT_THE_BODY.among(column.words)
        )

    def is_named(column: Column) -> bool:
        is_other = known.NOT_THE_BODY.among(column.words) or "target" in column.words
        return known.SPECIES.among((*column.words, "".join(column.words))) and not is_other

    def rank(column: Column) -> tuple[bool, bool, int]:
        holds_names = has_names(column)
        return holds_names and is_named(column), holds_names, len(column.texts)

    candidates = [column for column in layout.free() if is_named(column) or has_names(column)]
    return sorted(candidates, key=rank, reverse=True)


def _year_candidates(layout: Layout) -> list[Column]:
    """Return the columns that could hold the year of the catch, the likeliest first."""

    def holds_years(column: Column) -> bool:
        return column.share(lambda text: text.removesuffix(".0") == values.year_in(text)) > 0.8

    free = [column for column in layout.free() if not known.BIRTH.among(column.words)]
    named = [
        column for column in free if known.YEAR.among(column.words) and not known.AGE.among(column.words)
    ]
    unnamed = [column for column in layout.unknown() if 2 * (len(column.texts) - 1) <= layout.table.rows]
    dates = [
        column
        for column in _date_candidates(layout)
        if any(date.year for date in read_dates(column.examples, has_serials=True))
    ]
    dates += [
        column for column in free if known.DATE.among(column.words) and column.share(values.year_in) > 0.8
    ]
    otherwise = [column for column in named if len(column.words) == 1 and column.name.isalpha()]
    return [*filter(holds_years, named), *filter(holds_years, unnamed), *dates, *otherwise]


def _gear_candidates(layout: Layout) -> list[Column]:
    """Return the columns that could hold the gear, those with the fewest values first."""

    def is_gear(column: Column) -> bool:
        words = (*column.words, "".join(column.words))
        is_of_other = (
            known.AGE.among(words)
            or known.LENGTH.among(words)
            or known.WEIGHT.among(words)
            or "aging" in words
        )
        return known.GEAR.among(words) and not is_of_other and len(column.texts) < MOST_NAMES

    return sorted(filter(is_gear, layout.free()), key=lambda column: len(column.texts))


def _date_candidates(layout: Layout) -> list[Column]:
    """Return the columns that could tell the month of the catch: whole dates, and then months alone."""

    def has_months(column: Column) -> bool:
        is_named = known.DATE.among(column.words)
        dates = read_dates(column.examples, has_serials=is_named)
        whole = [
            date
            for text, date in zip(column.examples, dates, strict=True)
            if text != values.year_in(text) and (date.year or (is_named and date.month))
        ]
        return len(whole) > 0.8 * len(dates) and (
            is_named or (not column.is_numeric and all(date.month for date in whole))
        )

    def is_of_months(column: Column) -> bool:
        return known.MONTH.among(column.words) and column.share(month_of) > 0.8

    columns = [*layout.free()[:MOST_JUDGED], *filter(None, [layout.columns.get("year")])]
    of_the_catch = [
        column
        for column in columns
        if not known.NOT_THE_CATCH.among(column.words) and not known.AGE.among(column.words)
    ]
    return [*filter(is_of_months, of_the_catch), *filter(has_months, of_the_catch)]


def _factor_candidates(layout: Layout) -> list[Column]:
    """Return the columns that could say what share of the catch was measured, or what to multiply it by."""

    def is_named(column: Column) -> bool:
        words = (*column.words, "".join(column.words))
        return known.RAISING.among(words) or (
            known.FACTOR.among(words)
            and (known.SUBSAMPLE.among(words) or bool({"sampled", "sampling", "measured"} & set(words)))
        )

    return [column for column in layout.free() if is_named(column) and column.is_numeric]
