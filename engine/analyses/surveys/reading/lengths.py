"""Reading each row's length in mm: its unit, its measure, and the cells that are not lengths at all."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.analyses.surveys import headings, values, vocabulary
from engine.analyses.surveys.choices import Choices
from engine.analyses.surveys.headings import Measure
from engine.analyses.surveys.reading.codes import find_missing_codes
from engine.analyses.surveys.reading.rows import Mask, Rows
from engine.analyses.surveys.reading.summaries import remarks
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.table import Column
from engine.core.errors import ScenarioError, listed, quoted
from engine.core.parameters import MM_PER_UNIT, read_number
from engine.numerics.arrays import Floats

LONGEST_MM = 2000
OVER_2_M = "the length is over 2 m"
# Total length over each measure: our own round values, for a fish with a forked tail.
FACTORS: dict[Measure | None, float] = {None: 1.0, "total": 1.0, "fork": 1.05, "standard": 1.17}


@dataclass(frozen=True)
class Scale:
    """A scale holds a file's unit and measure of length, and the `factor` that gives total length."""

    unit: str
    measure: Measure | None
    factor: float


def scale_of(layout: Layout, choices: Choices) -> Scale:
    """Return the unit and measure of the lengths, from the user's choices or else from the file.

    It adds to the layout's warnings and notes, and raises ScenarioError if nothing gives the unit.
    """
    names = [column.name for column in layout.classes or [layout.columns["length"]]]
    # A title or a footnote may say what the heading does not.
    names += [
        words
        for text in (*layout.table.titles, *remarks(layout).values())
        for words in _phrases_about_length(text)
    ]
    source, stated = next(
        ((name, said) for name in names if (said := headings.length_unit(name))), ("", None)
    )
    in_cells = _distinct_values(layout.columns.get("unit"), headings.length_unit) or _units_in_cells(layout)
    unit = choices.unit or stated or next(iter(in_cells), None)
    if unit is None:
        raise ScenarioError(
            "The file does not say what unit its lengths are in; choose the unit: mm, cm or in."
        )
    if stated and stated != unit:
        layout.warnings.append(
            f"The heading {quoted(source)} says {stated}, but the lengths were read in {unit}, as chosen."
        )
    if in_cells and in_cells != [unit]:
        layout.warnings.append(
            f"Some rows give their own unit ({listed(in_cells)}), and were read in that, not in {unit}."
        )

    measures = _distinct_values(layout.columns.get("measure"), headings.measure_in)
    if len(measures) > 1:
        name = quoted(layout.columns["measure"].name)
        layout.warnings.append(
            f"{name} shows {' and '.join(measures)} lengths mixed, and none was converted; read only one kind."
        )
    named = next(filter(None, map(headings.measure_in, names)), None)
    said = choices.measure or (measures[0] if len(measures) == 1 else named)
    measure = next((each for each in FACTORS if each == said), None)
    if choices.length_factor is None:
        factor = FACTORS[measure]
    else:
        factor = read_number(choices.length_factor, "The factor to total length", (1, 1.5))
    if factor != 1:
        is_assumed = choices.length_factor is None
        kind = f"{measure} lengths" if measure else "not total lengths"
        sentence = f"The lengths are {kind}. Total length is taken as {factor:g} times them"
        use = "and every length is given so" if choices.as_total else "for size classes, condition and fits"
        if is_assumed:
            layout.warnings.append(f"{sentence}, a usual factor, {use}.")
        else:
            layout.notes.append(f"{sentence}, {use}.")
    return Scale(unit, measure, factor)


def _phrases_about_length(remark: str) -> list[str]:
    """Return the few words around each mention of length in a title or a footnote.

    Farther off, 'Fork' may be a river and 'standard' a net.
    """
    words = headings.words(remark)
    places = [place for place, word in enumerate(words) if vocabulary.LENGTH.has(word) and word != "size"]
    return [" ".join(words[max(place - 1, 0) : place + 4]) for place in places]


def _distinct_values(column: Column | None, read: Callable[[str], str | None]) -> list[str]:
    """Return the distinct things that `read` finds in a sample of a column's cells, in order."""
    return sorted(set(filter(None, map(read, column.examples)))) if column else []


def _units_in_cells(layout: Layout) -> list[str]:
    return _distinct_values(
        layout.columns.get("length"),
        lambda text: label.unit if (label := values.length_class(text)) else None,
    )


def _parse_lengths(column: Column, mark: str, has_ranges: bool) -> tuple[Floats, list[str]]:
    """Parse each distinct text of a length column, and also list those that were mended from dates.

    The array has a row for each text: its low end, length and high end, and its own unit in mm or 0.
    """
    plain, others = values.plain_numbers(column.texts, mark)
    parsed, mended = np.column_stack([plain, plain, plain, np.zeros(len(plain))]), []
    for code in others:
        text = column.texts[code]
        label = values.length_class(text, mark)
        if label is None and has_ranges and (label := values.class_from_date(text)):
            mended.append(f"{quoted(text)} as {label.low:g}-{label.high:g}")
        if label:
            parsed[code] = *label[:3], MM_PER_UNIT.get(label.unit, 0)
    return parsed, mended


def row_lengths(layout: Layout, scale: Scale, mark: str, rows: Rows) -> Floats:
    """Return three lengths (mm) for each table row: its class's low end, its length and the high end.

    Rows with no usable length are skipped in `rows`.
    """
    column = layout.columns["length"]
    has_ranges = any(
        (label := values.length_class(text, mark)) and label.low < label.high for text in column.examples
    )
    parsed, mended = _parse_lengths(column, mark, has_ranges)
    if mended:
        layout.warnings.append(
            f"A spreadsheet seems to have turned classes of length into dates, so this reads {', '.join(mended[:6])}."
        )
    lengths, own = parsed[column.codes, :3], parsed[column.codes, 3]
    if units := layout.columns.get("unit"):
        named = np.array(
            [MM_PER_UNIT.get(headings.length_unit(text) or "", 0) for text in units.texts[:100]] + [0]
        )
        own = np.where(own > 0, own, named[np.minimum(units.codes, len(named) - 1)])
    unread = np.flatnonzero(np.isnan(parsed[:, 1])).tolist()

    def where(test: Callable[[str], object]) -> Mask:
        return np.isin(column.codes, [code for code in unread if test(column.texts[code])])

    is_missing = where(values.is_missing)
    lacking = rows.kept & (is_missing | (lengths[:, 1] <= 0))  # 0 and -1 are codes for none
    if layout.spare_length and lacking.any():
        is_missing &= ~_fill_from_spare(layout, lengths, lacking, mark)
    rows.skip(is_missing, "no length")
    rows.skip(where(values.is_error), "the length is a spreadsheet's error")
    rows.skip(where(values.class_from_date), "the length has been turned into a date")
    rows.skip(np.isnan(lengths[:, 1]) & ~is_missing, "the length is not a number")
    rows.skip(lengths[:, 1] <= 0, "the length is 0 or less")
    millimetres = np.round(lengths * np.where(own > 0, own, MM_PER_UNIT[scale.unit])[:, None], 6)
    rows.skip(millimetres[:, 1] > LONGEST_MM, OVER_2_M)
    is_code, warning = find_missing_codes(
        np.where(rows.kept, lengths[:, 1], np.nan), f"a length in {quoted(column.name)}", 1.5
    )
    rows.skip(is_code, "the length is a code for none")
    layout.warnings += warning
    return millimetres


def _fill_from_spare(layout: Layout, lengths: Floats, lacking: Mask, mark: str) -> Mask:
    """Fill in missing lengths from another measure of the same fish, and return a mask of those rows.

    Such fish are often the small ones, so dropping them would mislead.
    """
    assert layout.spare_length is not None
    name, spare_name = quoted(layout.columns["length"].name), quoted(layout.spare_length.name)
    spare = values.numbers(layout.spare_length.texts, mark)[layout.spare_length.codes]
    both, filled = (spare > 0) & (lengths[:, 1] > 0), lacking & (spare > 0)
    if not filled.any() or not both.any():
        return np.zeros_like(lacking)
    some = f"{np.count_nonzero(filled):,} rows have {spare_name} but no {name}"
    if "length" in layout.chosen:
        layout.warnings.append(
            f"{some}, and were skipped. With no length column chosen, they would be converted."
        )
        return np.zeros_like(lacking)
    factor = float(np.median(lengths[both, 1] / spare[both]))
    lengths[filled] = factor * spare[filled, None]
    layout.warnings.append(
        f"{some}. They were converted by {factor:.3f}, the ratio in the {np.count_nonzero(both):,} rows with both."
    )
    return filled


def class_lengths(layout: Layout, scale: Scale) -> Floats:
    """Return three lengths (mm) for each column of counts: its class's low end, length and high end."""
    lengths: Floats = np.round(
        np.array([label[:3] for label in layout.classes.values()]) * MM_PER_UNIT[scale.unit], 6
    )
    if lengths[:, 1].min() <= 0:
        lengths[lengths[:, 1] <= 0, 1] = np.sort(lengths[:, 1])[1] / 2  # the class from 0
    return lengths
