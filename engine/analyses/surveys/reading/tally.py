"""Building a `Survey` from a table whose columns have been given their roles."""

from dataclasses import replace

import numpy as np

from engine.analyses.surveys import values
from engine.analyses.surveys.choices import Choices
from engine.analyses.surveys.reading import ages, checks, summaries, traits
from engine.analyses.surveys.reading.counts import counts_of, raising_factors
from engine.analyses.surveys.reading.lengths import LONGEST_MM, OVER_2_M, class_lengths, row_lengths, scale_of
from engine.analyses.surveys.reading.repeats import REPEATED_FISH, find_repeats
from engine.analyses.surveys.reading.rows import TOTAL, Rows, names_in, select, totals
from engine.analyses.surveys.reading.weights import weights_of
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.survey import FISH, Survey, merged
from engine.core.errors import ScenarioError, quoted
from engine.numerics.arrays import Floats, Table

MOST_ENTRIES = 2_000_000  # cells that hold fish
OVERFLOW = "more cells than headings"
MANY_SKIPPED = 0.1
STRATIFIED = (
    "These fish seem to be a sample stratified by length, with so many aged from each class. Survival, the PSD and the "
    "mean lengths need the whole catch, so add the fish that were not aged to the file."
)


def tally(layout: Layout, choices: Choices) -> Survey:
    """Return the survey that a table holds, with warnings of whatever may have been misread.

    Raise ScenarioError if the role of a column is still in doubt, or if there are no fish.
    """
    if layout.doubts:
        raise ScenarioError(next(iter(layout.doubts.values())))
    table, rows = layout.table, Rows(layout.table.rows)
    blanks, species = select(layout, choices.only, rows)
    scale = scale_of(layout, choices)
    read = [*layout.counts, *([] if layout.classes else [layout.columns["length"]])]
    decimal = values.decimal_mark(
        (text for column in read for text in column.texts), table.source.separator, choices.decimal
    )
    mark = values.MARKS[decimal]

    rows.skip(table.overflows, OVERFLOW)
    rows.skip(totals(layout), TOTAL)
    summaries.skip_footer(layout, rows)
    counts = counts_of(layout, mark, rows)
    factors = raising_factors(layout, mark, rows)
    for role, blank in blanks.items():
        rows.skip(blank, f"no {role}")
    lengths = class_lengths(layout, scale) if layout.classes else row_lengths(layout, scale, mark, rows)
    if not layout.classes:
        find_repeats(layout, lengths[:, 1], rows)
    summaries.skip_sums(layout, lengths[:, 1], counts, rows)
    counts[~rows.kept] = 0
    fish, origins, names = _fish_rows(layout, lengths, counts, mark, scale.unit, rows)
    fish["count"] *= factors[origins]
    _check_that_there_are_fish(fish, rows, scale.unit)

    pooled_age = ages.pooled_age(layout, mark)
    survey = Survey(
        rows=merged(fish),
        names=names,
        species=species,
        skipped=rows.skipped,
        unit=scale.unit,
        decimal=decimal,
        measure=scale.measure,
        length_factor=scale.factor,
        measured_factor=scale.factor,
        columns=layout.headings(),
        warnings=[*table.source.warnings, *layout.warnings],
        notes=[*table.source.notes, *layout.notes],
        pooled_age=pooled_age,
        as_species=choices.as_species,
    )
    if ages.is_stratified(layout, survey):
        survey = replace(survey, is_stratified=True, warnings=[*survey.warnings, STRATIFIED])
    filtered = {column for name in choices.only if (column := table.find(name))}
    survey.warnings.extend(
        [
            *summaries.stacked_tables(layout, rows),
            *_skipped_row_warnings(layout, rows),
            *checks.unmeasured_fish(layout, counts, rows),
            *checks.unlikely_lengths(survey),
            *ages.unlikely_ages(survey),
            *checks.splitting_columns(layout, fish, origins, filtered),
            *checks.disagreeing_gears(survey),
        ]
    )
    return _as_total(survey) if choices.as_total else survey


def _fish_rows(
    layout: Layout, lengths: Floats, counts: Floats, mark: str, unit: str, rows: Rows
) -> tuple[Table, Table, dict[str, list[str]]]:
    """Return a row for each cell that holds fish, the table row of each, and the names of gears, years and sexes."""
    if np.count_nonzero(counts) > MOST_ENTRIES:
        raise ScenarioError(f"The table has fish in more than the limit of {MOST_ENTRIES:,} cells.")
    origins, places = np.nonzero(counts)
    fish = np.zeros(len(origins), FISH)
    fish["count"] = counts[origins, places]
    fish["low"], fish["length"], fish["high"] = lengths[places if layout.classes else origins].T
    by_column = {role: np.array(numbers)[places] for role, numbers in layout.numbers.items()}
    fish["age"] = by_column.get("age", ages.ages_of(layout, mark, rows)[origins])
    fish["month"] = by_column.get("date", traits.months_of(layout)[origins])
    fish["weight"] = fish["mature"] = np.nan
    if not layout.classes:
        is_one_fish = rows.kept & (counts.sum(axis=1) == 1)
        fish["weight"] = weights_of(layout, mark, lengths[:, 1], is_one_fish, unit)[origins]
        fish["mature"] = traits.maturities_of(layout, lengths[:, 1], rows)[origins]
    names = {}
    for role in ("gear", "year", "sex"):
        names[role], codes = traits.sexes_of(layout) if role == "sex" else names_in(layout, role)
        if role in layout.numbers:
            fish[role] = np.array([names[role].index(str(number)) for number in layout.numbers[role]])[places]
        else:
            fish[role] = codes[origins]
    return fish, origins, names


def _check_that_there_are_fish(fish: Table, rows: Rows, unit: str) -> None:
    if rows.skipped.get(OVER_2_M, 0) > fish["count"].sum() / 10 or fish["length"].max(initial=0) > LONGEST_MM:
        raise ScenarioError(f"Read in {unit}, many of the fish would be over 2 m long; choose another unit.")
    if len(fish) == 0:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in rows.skipped.items())
        raise ScenarioError(f"The file holds no fish{f' (rows were skipped; {reasons})' if reasons else ''}.")


def _skipped_row_warnings(layout: Layout, rows: Rows) -> list[str]:
    """Return warnings of skipped rows that may hold fish, and of rows that name no species.

    A few fish that were not measured are usual. Any other loss may be a misreading.
    """
    warnings, kept = [], int(rows.kept.sum())
    lost = {
        reason: count
        for reason, count in rows.skipped.items()
        if reason not in (TOTAL, REPEATED_FISH) and "code" not in reason
    }
    if lost.get("no length", 0) <= max(1, MANY_SKIPPED * kept):
        lost.pop("no length", None)
    if lost:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in lost.items())
        hint = " A decimal comma in a file that commas separate does that." if OVERFLOW in lost else ""
        warnings.append(f"Rows that may hold fish were skipped ({reasons}), and {kept:,} read.{hint}")
    if (column := layout.columns.get("species")) and (
        unnamed := np.count_nonzero(rows.kept & (names_in(layout, "species")[1] < 0))
    ):
        warnings.append(
            f"{quoted(column.name)} names no species in {unnamed:,} of the rows. They were read with the others."
        )
    return warnings


def _as_total(survey: Survey) -> Survey:
    """Return the survey with every length converted to total length."""
    rows = survey.rows.copy()
    for name in ("low", "length", "high"):
        rows[name] = np.round(rows[name] * survey.length_factor, 6)
    return replace(survey, rows=rows, measure="total", length_factor=1.0)
