"""Finding several rows for one fish: back-calculated lengths, recaptures, or rows entered twice."""

import numpy as np

from engine.analyses.surveys import headings, vocabulary
from engine.analyses.surveys.choices import NONE
from engine.analyses.surveys.files.cells import Codes
from engine.analyses.surveys.reading.rows import Mask, Rows
from engine.analyses.surveys.roles import Layout, patterns
from engine.analyses.surveys.table import Column
from engine.analyses.surveys.values import is_missing, numbers
from engine.core.errors import quoted
from engine.numerics.arrays import Floats

REPEATED_FISH = "another row of the same fish"
READ_ONCE = "Choose it as the fish column, to read each fish once."
MOST_TRIED = 30
MOST_ROWS_A_FISH = 15  # on average; a number that more rows share is a net's
SAMPLE_ROWS = 20_000  # rows


def find_repeats(layout: Layout, lengths: Floats, rows: Rows) -> None:
    """Look for fish that have several rows, and either skip the extra rows or add a warning.

    Rows are skipped if each fish has one for each year of its life, or if the user chose the fish column and
    its repeats have the same length. Weaker signs give a warning.
    """
    if layout.chosen.get("fish") == NONE or layout.counts:
        return
    named = [column for column in layout.free() if _names_a_fish(column)]
    chosen = [layout.columns["fish"]] if "fish" in layout.columns else []
    steps = [
        column
        for column in (layout.columns.get("age"), *layout.rival_ages, *layout.free())
        if column and _could_be_annuli(column) and not _describes_the_catch(column)
    ]
    for fish in (chosen or list(dict.fromkeys([*named, *layout.unknown()])))[:MOST_TRIED]:
        for step in steps[:5]:
            if step is not fish and _is_life_history(
                fish, step, lengths, rows, is_named=fish in named + chosen
            ):
                layout.columns["fish"] = fish
                _keep_last(layout, fish, step, lengths, rows)
                return
    for fish in (chosen or named)[:MOST_TRIED]:
        layout.columns.setdefault("fish", fish)
        codes = fish.codes[rows.kept & _has_id(fish)]
        extra = len(codes) - len(np.unique(codes))
        has_readers = any(
            vocabulary.READING.among(each.words) or vocabulary.NOT_IN_YEARS.among(each.words)
            for each in layout.free()
        )
        if (
            extra
            and not chosen
            and has_readers
            and "age" in layout.columns
            and _keeps_its_length(fish, lengths, rows)
        ):
            layout.notes.append(
                f"{quoted(fish.name)} has a row for each reading of a fish's age, and the first was used."
            )
            chosen = [fish]
        if extra and chosen and _keeps_its_length(fish, lengths, rows):
            _keep_first(fish, rows)
            return
        if extra and (chosen or not _numbers_within_nets(layout, fish, codes)):
            advice = f" {READ_ONCE}" if _keeps_its_length(fish, lengths, rows) else ""
            layout.warnings.append(
                f"{quoted(fish.name)} repeats in {extra:,} of {len(codes):,} rows. "
                "Each row was read as a fish of its own, "
                f"so a fish that is in the file twice is counted twice.{advice}"
            )
            return
    if not chosen:
        for fish in layout.free()[:MOST_TRIED]:
            if _behaves_like_an_id(fish, lengths, rows):
                layout.warnings.append(
                    f"{quoted(fish.name)} repeats with the same length, as if a fish had several rows. "
                    f"Each row was read as a fish of its own. {READ_ONCE}"
                )
                return
    for step in steps[:5]:
        if _rises_in_each_run(step, lengths):
            layout.warnings.append(
                f"The lengths repeat or rise as {quoted(step.name)} runs 1, 2, 3, "
                "as if each fish had a row for each year of its "
                "life. Each row was read as a fish of its own."
            )
            return


def _has_id(column: Column) -> Mask:
    """Return a mask of the rows whose cell is neither missing nor 0."""
    return ~np.isin(
        column.codes,
        [
            code
            for code, text in enumerate(column.texts)
            if len(text) < 5 and (is_missing(text) or text == "0")
        ],
    )


def _describes_the_catch(column: Column) -> bool:
    """Return whether a heading names something that many fish share, such as the net or the lake."""
    kinds = (vocabulary.CIRCUMSTANCE, vocabulary.LAKE, vocabulary.GEAR, vocabulary.SPECIES)
    return any(words.among(column.words) for words in kinds)


def _names_a_fish(column: Column) -> bool:
    is_of_other = _describes_the_catch(column) or vocabulary.YEAR.among(column.words)
    is_named = vocabulary.FISH_ID.among(column.words) or (
        "fish" in column.words and headings.count_meaning(column.name) is not None
    )
    return (
        is_named
        and not is_of_other
        and int(np.count_nonzero(column.codes)) <= MOST_ROWS_A_FISH * len(column.texts)
    )


def _could_be_annuli(column: Column) -> bool:
    """Return whether a column could number the years of a life: whole numbers from 0 or 1, under 40."""
    return (
        len(column.texts) < 40
        and patterns.are_whole(column.filled)
        and 0 <= column.filled.min() <= 1 < column.filled.max() < 40
    )


def _is_life_history(fish: Column, step: Column, lengths: Floats, rows: Rows, *, is_named: bool) -> bool:
    """Return whether each fish has a row for each age from the first, with lengths that never fall."""
    kept = np.flatnonzero(rows.kept & (fish.codes > 0) & (step.codes > 0))
    kept = kept[np.isin(fish.codes[kept], fish.codes[kept[: SAMPLE_ROWS // 10]])][:SAMPLE_ROWS]
    ages = numbers(step.texts, ".")[step.codes[kept]]
    order = np.lexsort((ages, fish.codes[kept]))
    is_same = np.diff(fish.codes[kept][order]) == 0
    lives = np.count_nonzero(np.diff(is_same.astype(int), prepend=0) == 1)
    if lives < (1 if is_named else 3):
        return False
    goes_on = (np.diff(ages[order]) == 1) & (np.diff(lengths[kept][order]) >= 0)
    begins = ages[order][np.append(True, ~is_same)] <= 1
    # Fish that are numbered within their net, and sorted by length, look much the same.
    is_flat = bool((np.diff(lengths[kept][order])[is_same] == 0).all())
    is_alike = (
        is_named
        or is_flat
        or vocabulary.AGE.among(step.words)
        or patterns.correlation(ages, lengths[kept]) > 0.85
    )
    return bool(goes_on[is_same].mean() >= 0.95 and begins.mean() >= 0.95 and is_alike)


def _repeated_lengths(fish: Column, lengths: Floats, rows: Rows) -> tuple[Floats, Floats]:
    """Return the lengths of the rows that repeat an earlier row's ID, and those of the earlier rows."""
    kept = np.flatnonzero(rows.kept & _has_id(fish))[:SAMPLE_ROWS]
    order = kept[np.argsort(fish.codes[kept], kind="stable")]
    is_again = np.diff(fish.codes[order]) == 0
    return lengths[order][1:][is_again], lengths[order][:-1][is_again]


def _keeps_its_length(fish: Column, lengths: Floats, rows: Rows) -> bool:
    """Return whether rows with the same ID nearly always have the same length."""
    again, before = _repeated_lengths(fish, lengths, rows)
    return len(again) > 0 and bool(np.mean(again == before) >= 0.95)


def _behaves_like_an_id(column: Column, lengths: Floats, rows: Rows) -> bool:
    """Return whether a column behaves like the ID of repeated fish, whatever its heading.

    A value that is worked out from the length also repeats with it, but rises or falls with it too.
    """
    again, _ = _repeated_lengths(column, lengths, rows)
    follows_length = abs(patterns.correlation(column.head, lengths[: len(column.head)])) > 0.9
    return len(np.unique(again)) >= 5 and _keeps_its_length(column, lengths, rows) and not follows_length


def _keep_first(fish: Column, rows: Rows) -> None:
    """Skip all but the first row of each fish."""
    is_again = rows.kept & _has_id(fish)
    kept = np.flatnonzero(is_again)
    is_again[kept[np.unique(fish.codes[kept], return_index=True)[1]]] = False
    rows.skip(is_again, REPEATED_FISH)


def _keep_last(layout: Layout, fish: Column, step: Column, lengths: Floats, rows: Rows) -> None:
    """Skip all but the row of each fish's greatest age, and add a warning."""
    kept = np.flatnonzero(rows.kept & (fish.codes > 0))
    order = kept[np.lexsort((np.nan_to_num(numbers(step.texts, "."))[step.codes[kept]], fish.codes[kept]))]
    is_earlier = np.zeros(len(lengths), bool)
    is_earlier[order[:-1][np.diff(fish.codes[order]) == 0]] = True
    rows.skip(is_earlier, REPEATED_FISH)
    layout.warnings.append(
        f"{quoted(fish.name)} repeats, with a row for each {quoted(step.name)} of one fish, "
        "as back-calculated lengths have. Only the last "
        "row of each fish was read, which may be short of its length at capture. To read all, "
        f"choose {NONE} as the fish column."
    )


def _numbers_within_nets(layout: Layout, fish: Column, codes: Codes) -> bool:
    """Return whether the IDs repeat only because they begin again at 1 in each net or species."""
    if len(fish.filled) == 0 or fish.filled.min() > 1:
        return False
    others = [
        each
        for each in layout.table.columns
        if each is not fish and each not in map(layout.columns.get, ("length", "age", "weight"))
    ]
    places = [
        each
        for each in others
        if 2 < len(each.texts) < len(codes)
        and not vocabulary.TRAIT.among(each.words)
        and not vocabulary.AGE.among(each.words)
    ]
    keys = np.array([each.codes[:SAMPLE_ROWS] for each in (fish, *places[:MOST_TRIED])])
    is_unique = np.unique(keys, axis=1).shape[1] == keys.shape[1]
    return is_unique and bool(np.mean(np.diff(fish.filled) == 0) < 0.3)


def _rises_in_each_run(step: Column, lengths: Floats) -> bool:
    """Return whether lengths rise or stay the same as the ages run 1, 2, 3 and begin again.

    That shows a row for each year of a fish's life, where no column names the fish.
    """
    ages, lengths = step.head, lengths[: len(step.head)]
    goes_on = np.diff(ages) == 1
    if not patterns.are_running_numbers(step.filled) or np.count_nonzero(np.diff(ages) < 0) < 2:
        return False
    growth = np.diff(lengths)[goes_on]
    return bool(
        (growth == 0).all() or ((growth > 0).mean() >= 0.95 and patterns.correlation(ages, lengths) > 0.85)
    )
