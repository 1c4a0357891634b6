"""Checks that the fish that were read could be one population of real fish. Each returns warnings."""

import numpy as np
import scipy

from engine.analyses.surveys import headings, vocabulary
from engine.analyses.surveys.naming import identify
from engine.analyses.surveys.reading.rows import Rows
from engine.analyses.surveys.roles import Layout
from engine.analyses.surveys.roles.patterns import are_whole, correlation
from engine.analyses.surveys.survey import Survey
from engine.analyses.surveys.table import MOST_NAMES, Column
from engine.core.errors import quoted
from engine.numerics.arrays import Floats, Table

SHORTEST_LIKELY_MM = 60
MOST_GROUPS, MOST_COLUMNS = 60, 200
VERY_DIFFERENT = 1.5  # the ratio of two groups' usual lengths
GEARS_DISAGREE = 1.2
SIGNIFICANCE = 0.005
FEW_ROWS = 12
MOST_CODES, FISH_IN_A_GROUP = 12, 5


def quantile(survey: Survey, share: float) -> float:
    """Return the length (mm) at or below which lies this share (0 to 1) of a survey's fish."""
    return float(
        survey.lengths[np.searchsorted(np.cumsum(survey.counts), share * survey.counts.sum() * (1 - 1e-12))]
    )


def unlikely_lengths(survey: Survey) -> list[str]:
    """Return a warning if the lengths suggest a wrong unit, a second species or a typing error."""
    lengths, unit = np.unique(survey.lengths), survey.unit
    species = identify(survey).species
    longest_likely = species.longest_mm
    if (
        quantile(survey, 0.95) < SHORTEST_LIKELY_MM
        and unit != "in"
        and (unit == "mm" or lengths[-1] < 2 * SHORTEST_LIKELY_MM)
    ):
        return [
            f"Read in {unit}, nearly all the fish are under {SHORTEST_LIKELY_MM} mm long. "
            "Unless they are this year's young, the unit is wrong."
        ]
    if quantile(survey, 0.9) > longest_likely or quantile(survey, 0.5) > 0.7 * longest_likely:
        return [
            f"Read in {unit}, the fish are up to {lengths[-1]:,.0f} mm long, "
            f"and half are over {quantile(survey, 0.5):,.0f} mm. Check the unit and the species."
        ]
    if len(lengths) < 3:
        return []
    gap = int(np.argmax(lengths[1:] / lengths[:-1]))
    shorter, longer = (
        survey.part(survey.lengths <= lengths[gap]),
        survey.part(survey.lengths > lengths[gap]),
    )
    width, times = lengths[gap + 1] / lengths[gap], quantile(longer, 0.5) / quantile(shorter, 0.5)
    if (
        (width > 2.2 and times > 6)
        or (width > 1.7 and lengths[gap + 1] > 0.75 * longest_likely)
        or lengths[-1] > longest_likely
    ):
        return [
            f"No fish is between {lengths[gap]:,.4g} and {lengths[gap + 1]:,.4g} mm, "
            f"with {shorter.fish:,} below and {longer.fish:,} above. "
            "They may be in two units or of two species, or hold a typing error."
            if width > 1.7
            else f"The longest fish is {lengths[-1]:,.0f} mm, which is more than {species.name} reach. "
            "It may be another species, or a typing error."
        ]
    return []


def _outlying_group(groups: Table, logs: Floats, fish: Floats, ratio: float) -> int | None:
    """Return the group whose lengths differ most surely from the rest's, if they differ by `ratio`.

    It is a t-test on log lengths, corrected for the number of groups. The result is None if no group differs.
    """
    count, total, squares = (np.bincount(groups, fish * logs**power) for power in range(3))
    rest = count.sum() - count
    with np.errstate(divide="ignore", invalid="ignore"):
        difference = total / count - (total.sum() - total) / rest
        degrees_of_freedom = count.sum() - np.count_nonzero(count)
        variance = np.nansum(squares - total**2 / count) / degrees_of_freedom
        t_statistic = abs(difference) / np.sqrt(max(variance, 1e-4) * (1 / count + 1 / rest))
    p_value = 2 * scipy.special.stdtr(max(degrees_of_freedom, 1), -t_statistic) * np.count_nonzero(count)
    is_odd = (abs(difference) > np.log(ratio)) & (p_value < SIGNIFICANCE) & (degrees_of_freedom >= 1)
    if len(logs) <= FEW_ROWS and degrees_of_freedom >= 1:  # too few for a test, so they must be far apart
        for group in np.flatnonzero(abs(difference) > np.log(2)):
            own, others = logs[groups == group], logs[groups != group]
            is_odd[group] |= max(own.min() - others.max(), others.min() - own.max()) > np.log(1.5)
    return int(np.argmax(np.where(is_odd, t_statistic, -1))) if is_odd.any() else None


def _compare_means(survey_rows: Table, chosen: Table) -> str:
    """Return words that compare the mean length of the chosen fish with that of the others."""
    own, rest = (
        np.average(each["length"], weights=each["count"])
        for each in (survey_rows[chosen], survey_rows[~chosen])
    )
    return f"average {own:,.0f} mm, and the others {rest:,.0f} mm"


def _names_waters(column: Column) -> bool:
    is_named = vocabulary.LAKE.among(column.words) and not {
        "temp",
        "temperature",
        "depth",
        "level",
        "area",
        "clarity",
    } & set(column.words)
    return is_named or column.share(lambda text: vocabulary.LAKE.among(headings.words(text))) > 0.5


def _is_a_measurement(column: Column) -> bool:
    """Return whether a column has fractions, or so many numbers that each is that of only a few fish."""
    is_fine = len(column.texts) > MOST_CODES and len(column.filled) < FISH_IN_A_GROUP * len(column.texts)
    return column.is_numeric and (is_fine or not are_whole(column.filled))


def _follows_age(column: Column, fish: Table, origins: Table) -> bool:
    """Return whether a column only says the age again, as a year of birth or a year class does."""
    is_in_head = origins < len(column.head)
    years = fish["year"][is_in_head]
    of_one_year = years == np.bincount(years + 1).argmax() - 1
    ages, numbers = fish["age"][is_in_head][of_one_year], column.head[origins[is_in_head]][of_one_year]
    return abs(correlation(ages, numbers)) > 0.9


def splitting_columns(layout: Layout, fish: Table, origins: Table, filtered: set[Column]) -> list[str]:
    """Return warnings of unused columns that split the fish into groups of very different length.

    It also warns if several lakes are pooled. `origins` has the table row that each row of `fish` came from.
    """
    lakes = [column for column in layout.free() if _names_waters(column)]
    columns = [
        each
        for each in dict.fromkeys([*lakes, *layout.unknown()])
        if each not in filtered and 2 < len(each.texts) <= (MOST_NAMES if each in lakes else MOST_GROUPS)
        if each in lakes or not _is_a_measurement(each)
    ]
    warnings, logs = [], np.log(fish["length"])
    for column in columns[: min(MOST_COLUMNS, 1 + 10**7 // len(fish))]:
        names, places = column.names()
        groups = places[origins]
        has_value = groups >= 0
        if not has_value.any() or (headings.count_meaning(column.name) and layout.counts):
            continue
        odd = _outlying_group(groups[has_value], logs[has_value], fish["count"][has_value], VERY_DIFFERENT)
        if odd is not None and column not in lakes and _follows_age(column, fish, origins):
            continue
        if odd is not None and len(names) <= MOST_GROUPS:
            warnings.append(
                f"{quoted(column.name)} was not used, but splits the fish: "
                f"those of {quoted(names[odd])} {_compare_means(fish, groups == odd)}. "
                "If it is the species, the gear or the age, choose it as that; or read only one of its values."
            )
        elif column in lakes and len(np.unique(groups[has_value])) > 1:
            warnings.append(
                f"The fish of {len(np.unique(groups[has_value]))} lakes in {quoted(column.name)} are pooled; "
                "read only one of its values."
            )
    return warnings[:3]


def disagreeing_gears(survey: Survey) -> list[str]:
    """Return a warning if one gear's fish are clearly longer or shorter than the others'."""
    fish = survey.rows[survey.rows["gear"] >= 0]
    odd = (
        _outlying_group(fish["gear"], np.log(fish["length"]), fish["count"], GEARS_DISAGREE)
        if len(fish)
        else None
    )
    if odd is None:
        return []
    return [
        f"Gears that disagree are pooled: the fish from {quoted(survey.names['gear'][odd])} "
        f"{_compare_means(fish, fish['gear'] == odd)}. "
        "The PSD and the ages then depend on the mix of gears, so read one at a time."
    ]


def unmeasured_fish(layout: Layout, counts: Floats, rows: Rows) -> list[str]:
    """Return a warning if a table with a column for each length has a total that they do not add up to."""
    if not layout.classes:
        return []
    summed = np.where(rows.kept, counts.sum(axis=1), np.nan)
    for column in layout.free():
        if headings.count_meaning(column.name) == "count" and column.is_numeric:
            both = ~np.isnan(summed[: len(column.head)] + column.head)
            stated, read = column.head[both].sum(), summed[: len(column.head)][both].sum()
            if abs(stated - read) > 0.02 * read:
                return [
                    f"{quoted(column.name)} counts {stated:,.0f} fish where the columns of lengths hold "
                    f"{read:,.0f}. Only those were read."
                ]
    return []
