"""Reading each fish's age, and checking that the ages can be right."""

import re

import numpy as np

from engine.analyses.surveys import values, vocabulary
from engine.analyses.surveys.reading.codes import find_missing_codes
from engine.analyses.surveys.reading.rows import Mask, Rows, names_in
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.roles.patterns import correlation
from engine.analyses.surveys.roles.traits import OLDEST
from engine.analyses.surveys.survey import Survey
from engine.analyses.surveys.table import Column
from engine.core.errors import listed, quoted
from engine.core.parameters import length_text
from engine.numerics.arrays import Floats

OLDEST_LIKELY = 30
FEWEST_OF_AN_AGE, MOST_READINGS = 5, 8
FAR = 1.75  # times the usual length of an age, or as many times shorter
STRATIFIED = re.compile(
    r"stratif|ositet|geschichtet|\d ?(fish )?(per|/|pro|par) ?(\d+ ?)?(cm|mm|inch|length|size|class|bin)"
)
POOLED = re.compile(r"older|aldre|och over|vanhemm|und alter|et plus|plus[ _-]?(gr|ryh|cl|kl)|\d ?\+")
CLASS_WIDTHS_MM = (5, 10, 12.7, 20, 25, 25.4, 50)


def _ages_in(column: Column, mark: str) -> Floats:
    return values.numbers(column.texts, mark, values.age)[column.codes]


def ages_of(layout: Layout, mark: str, rows: Rows) -> Floats:
    """Return each row's age in years, or NaN where it is unknown, and warn of ages that look wrong."""
    if birth := layout.columns.get("birth"):
        return _from_year_classes(layout, birth, rows)
    if not (column := layout.columns.get("age")):
        return np.full(layout.table.rows, np.nan)
    ages = np.where(rows.kept, _ages_in(column, mark), np.nan)
    is_code, warnings = find_missing_codes(ages, f"an age in {quoted(column.name)}", 2)
    layout.warnings += warnings
    has_value = rows.kept & ~np.isin(
        column.codes, [code for code, text in enumerate(column.texts) if values.is_missing(text)]
    )
    is_odd = has_value & ~is_code & ~((ages >= 0) & (ages <= OLDEST))
    if is_odd.any():
        example = quoted(column.texts[column.codes[is_odd][0]])
        layout.warnings.append(
            f"{quoted(column.name)} has something other than an age, such as {example}, "
            f"in {np.count_nonzero(is_odd):,} of its rows. Those fish are read as not aged."
        )
    ages[is_code | is_odd] = np.nan
    if np.nanmax(ages, initial=0) > OLDEST_LIKELY:
        layout.warnings.append(
            f"An age of {np.nanmax(ages):g} in {quoted(column.name)} is very old for these fish; "
            "it may be a code, or not in years."
        )
    _compare_readings(layout, column, ages, mark, rows)
    return _filled_from_other_readings(layout, column, ages, mark, rows)


def _from_year_classes(layout: Layout, birth: Column, rows: Rows) -> Floats:
    years, places = names_in(layout, "year")
    ages = (
        np.append(values.numbers(years, "."), np.nan)[places] - values.numbers(birth.texts, ".")[birth.codes]
    )
    layout.notes.append(f"Each fish's age is the year of the catch less {quoted(birth.name)}.")
    return np.where(rows.kept & (ages >= 0) & (ages <= OLDEST), ages, np.nan)


def _filled_from_other_readings(
    layout: Layout, column: Column, ages: Floats, mark: str, rows: Rows
) -> Floats:
    """Give a fish with no age the next reading's, as when an agreed age is entered only where readers differ."""
    for rival in layout.rival_ages[:MOST_READINGS]:
        other = _ages_in(rival, mark)
        if (is_added := rows.kept & np.isnan(ages) & (other >= 0) & (other <= OLDEST_LIKELY)).any():
            ages = np.where(is_added, other, ages)
            layout.notes.append(
                f"{np.count_nonzero(is_added):,} rows with no {quoted(column.name)} "
                f"have their age from {quoted(rival.name)}."
            )
    return ages


def _compare_readings(layout: Layout, column: Column, ages: Floats, mark: str, rows: Rows) -> None:
    """Say which other readings differ. That is a warning, unless the file has an agreed age."""
    others = {rival.name: _ages_in(rival, mark) for rival in layout.rival_ages[:MOST_READINGS]}
    differs = {
        name: rows.kept & (other >= 0) & (other <= OLDEST_LIKELY) & (abs(other - ages) > 0)
        for name, other in others.items()
    }
    if not (names := [name for name, its_rows in differs.items() if its_rows.any()]):
        return
    count = np.count_nonzero(np.any(list(differs.values()), axis=0))
    (layout.notes if vocabulary.AGREED_AGE.among(column.words) else layout.warnings).append(
        f"Ages are from {quoted(column.name)}. {listed(names)} give{'' if names[1:] else 's'} another age "
        f"in {count:,} of the rows; choose the age column to use that."
    )


def pooled_age(layout: Layout, mark: str) -> int | None:
    """Return the oldest age if it stands for all older fish too, as in 3, 4, 5+, or as a heading or title says.

    Where most ages have a plus, it only means that part of a summer has gone.
    """
    if "age" in layout.numbers:
        labels = dict(
            zip((column.name for column in layout.counts), map(float, layout.numbers["age"]), strict=True)
        )
    else:
        texts = layout.columns["age"].texts[:200] if "age" in layout.columns else []
        labels = {
            text: age
            for text in texts
            if (age := values.age(text, mark)) is not None and age <= OLDEST_LIKELY
        }
    is_open = {text: values.AND_OLDER.search(text.lower()) is not None for text in labels}
    oldest = max(labels.values(), default=0)
    table = layout.table
    said = [*table.titles, *(each.name for each in (*layout.free()[:50], layout.columns.get("age")) if each)]
    if (
        "age" in layout.columns
        and any(POOLED.search(values.unaccented(text).lower()) for text in said)
        and len(labels) > 2
    ):
        layout.notes.append(f"Age {oldest:g} was taken to hold all older fish too, as the file says.")
        return int(oldest)
    younger = [is_open[text] for text, age in labels.items() if age < oldest]
    is_pooled = all(is_open[text] for text, age in labels.items() if age == oldest)
    return int(oldest) if younger and is_pooled and 2 * sum(younger) < len(younger) else None


def is_stratified(layout: Layout, survey: Survey) -> bool:
    """Tell whether the fish are only a sample for ageing, of so many from each class of length.

    Either the file says so, or many classes hold just as many fish as the fullest. With the rest of the catch in the
    file too, the age-length key puts that right.
    """
    aged = survey.part(~np.isnan(survey.ages))
    if aged.fish < 0.9 * survey.fish or "factor" in layout.columns:
        return False
    table, few = layout.table, [column for column in layout.free()[:50] if len(column.texts) <= 3]
    texts = [*table.titles, table.source.sheet or "", *(text for column in few for text in column.texts)]
    if any(STRATIFIED.search(" ".join(values.unaccented(text).lower().split())) for text in texts):
        return True
    for width in CLASS_WIDTHS_MM:
        fish = np.bincount((aged.lengths / width + 1e-6).astype(int), aged.counts)
        full = np.count_nonzero(fish == fish.max())
        most_are_full = fish.max() >= 4 and full >= 6 and full >= 0.45 * np.count_nonzero(fish)
        # Chance seldom gives five classes the same large number. Those at the ends of the range are seldom filled.
        if most_are_full or (fish.max() >= 8 and 5 <= full <= np.count_nonzero(fish) - 2):
            return True
    return False


def doubtful_ages(survey: Survey) -> Mask:
    """Return a mask of the rows whose fish are far too long or too short for their age.

    Such a fish is also beyond the usual length of fish two years older, or younger.
    """
    ages, usual = np.floor(survey.ages), {}
    for age in np.unique(ages[~np.isnan(ages)]).tolist():
        if (of_age := survey.part(ages == age)).fish >= FEWEST_OF_AN_AGE:
            usual[age] = float(of_age.lengths[np.searchsorted(np.cumsum(of_age.counts), of_age.fish / 2)])
    if len(usual) < 3:
        return np.zeros(len(ages), bool)
    # Fish begin at no length, a year before the end of their first summer.
    known_ages, lengths = [min(-1, *usual), *usual], np.maximum.accumulate([0, *usual.values()])
    own, older, younger = (np.interp(ages + years, known_ages, lengths) for years in (0, 2, -2))
    is_too_long = (survey.lengths > np.maximum(FAR * own, older)) & (ages <= known_ages[-1])
    return np.asarray(is_too_long | (survey.lengths < np.minimum(own / FAR, younger)))


def unlikely_ages(survey: Survey) -> list[str]:
    """Return a warning if older fish are hardly longer, if those aged 0 are too long, or if an age cannot be right.

    Older fish are longer, whatever a heading says. And 0 is a usual code for a fish that was not aged.
    """
    aged, name = survey.part(~np.isnan(survey.ages)), quoted(survey.columns["age"])
    if len(aged.rows) >= 20 and np.ptp(aged.ages) > 1 and correlation(aged.ages, aged.lengths) < 0.25:
        return [f"The fish are hardly longer for a higher {name}, so it may not be their age."]
    young, older = survey.part(survey.ages == 0), survey.part(survey.ages == 1)
    older = older if len(older.rows) else survey.part(survey.ages == 2)
    if (
        len(young.rows)
        and len(older.rows)
        and young.mean_length_mm > (1.15 if young.fish > 2 else 1.5) * older.mean_length_mm
    ):
        return [
            f"The fish aged 0 in {name} average {young.mean_length_mm:.0f} mm, which is more than older ones. "
            "If 0 means 'not aged', empty those cells."
        ]
    doubtful = survey.part(doubtful_ages(survey))
    if not len(doubtful.rows):
        return []
    examples = [
        f"{length_text(row['length'], survey.unit)} at age {row['age']:g}" for row in doubtful.rows[::-1][:3]
    ]
    if len(doubtful.rows) > len(examples):
        examples.append("…")
    return [
        f"{name} can hardly be right for {doubtful.fish:,} fish: {', '.join(examples)}. "
        "Such ages are read as they are, so correct or empty their cells."
    ]
