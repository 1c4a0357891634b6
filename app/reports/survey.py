"""A survey and its statistics in sentences, tables and JSON. Nothing here is stored or logged."""

from dataclasses import asdict, astuple
from typing import Any

import numpy as np

from app.wording import sex_in_words
from engine.analyses.surveys import FEWEST_STOCK, MONTHS, SizeStructure, Survey, SurveyStatistics
from engine.core import MM_PER_UNIT, length_text, printable, quoted

Rows = list[list[str]]
TOO_FEW = "too few"
TITLES = {
    "psd": "Sizes",
    "growth": "Growth",
    "total_mortality": "Survival",
    "length_weight": "Weight",
    "relative_weight": "Relative weight",
    "maturity": "Maturity",
    "sexes": "Growth by sex",
}
MUCH_IN_Z, MUCH_IN_LENGTH = 0.2, 0.05  # the relative differences that matter
FEWEST_FOR_A_MEAN = 5  # aged fish


def report(shown: SurveyStatistics) -> dict[str, Any]:
    """Return a survey's statistics as the data that `perchlab survey --json` prints."""

    def plain(part: Any, *without: str) -> Any:
        return part and {name: value for name, value in asdict(part).items() if name not in without}

    survey, condition = shown.survey, shown.relative_weight
    return {
        **asdict(shown.sizes),
        **{
            name: getattr(survey, name)
            for name in (
                "skipped_rows",
                "skipped",
                "columns",
                "unit",
                "species",
                "measure",
                "length_factor",
                "notes",
            )
        },
        "warnings": shown.warnings,
        "size_classes": plain(shown.size_classes),
        "as_species": shown.as_species,
        "is_species_assumed": shown.is_species_assumed,
        "by_gear": {name: asdict(each) for name, each in shown.by_gear.items()},
        "by_year": {name: asdict(each) for name, each in shown.by_year.items()},
        "length_at_age": shown.length_at_age and list(map(asdict, shown.length_at_age)),
        "pooled_ages": plain(shown.pooled_ages),
        "month": shown.month,
        "length_at_age_by_sex": {
            sex: list(map(asdict, groups)) for sex, groups in shown.length_at_age_by_sex.items()
        },
        "maturity": plain(shown.maturity),
        "growth": plain(shown.growth, "covariance", "freedom"),
        "total_mortality": plain(shown.total_mortality),
        "total_mortality_one_age_later": plain(shown.total_mortality_one_age_later),
        "length_weight": plain(shown.length_weight),
        "relative_weight": condition and condition.mean,
        "relative_weight_interval": condition and condition.interval,
        "perch": shown.perch if condition else None,
        "too_few": shown.too_few,
    }


def count_text(fish: float) -> str:
    """Format a number of fish as a whole number, or with one decimal if it is a fraction under 10."""
    return f"{fish:,.0f}" if fish >= 10 or fish == round(fish) else f"{fish:.1f}"


def headline(survey: Survey) -> str:
    """Return a sentence with the number of fish in a survey, their species and their mean length."""
    species = f" of the species {quoted(survey.species)}" if survey.species else ""
    kind = f"{survey.measure} " if survey.measure else ""
    millimetres = "" if survey.unit == "mm" else f" ({survey.mean_length_mm:.1f} mm)"
    mean = f"{survey.mean_length_mm / MM_PER_UNIT[survey.unit]:.1f} {survey.unit}{millimetres}"
    return f"{count_text(survey.fish)} fish{species}, with a mean {kind}length of {mean}."


def answer(shown: SurveyStatistics) -> str:
    """Return what a survey says of its lake in one sentence: growth and survival, or else the sizes of the fish."""
    unit, deaths, classes = shown.survey.unit, shown.total_mortality, shown.size_classes
    groups = [
        group for group in shown.length_at_age or [] if group.age > 0 and group.aged >= FEWEST_FOR_A_MEAN
    ]
    clauses = []
    if groups:
        group = min(groups, key=lambda group: abs(group.age - 3))
        clauses.append(f"fish average {length_text(group.mean_mm, unit)} at age {group.age}")
    if deaths:
        clauses.append(f"{deaths.survival:.0%} survive each year from age {deaths.from_age}")
    elif classes and shown.sizes.stock_fish >= FEWEST_STOCK:
        stock, quality = (f"{each / MM_PER_UNIT[unit]:.4g} {unit}" for each in astuple(classes)[:2])
        clauses.append(f"{shown.sizes.psd:.0f}% of the fish of {stock} or more reach {quality}")
    if not clauses:
        return "These fish are too few to tell of the lake's growth, survival or sizes."
    return f"In this catch, {', and '.join(clauses)}."


def notes(shown: SurveyStatistics) -> list[str]:
    """Return sentences on how the rows were read, and on when the fish were caught."""
    sentences = [skipped_sentence(shown.survey), *shown.survey.notes]
    if shown.spans_seasons and shown.month:
        first, last = MONTHS[shown.months[0]], MONTHS[shown.months[-1]]
        sentences.append(
            f"The aged fish were caught from {first} to {last}. Each was read at its own date, and the lengths at age "
            f"are those of {MONTHS[shown.month]}."
        )
    elif shown.month:
        sentences.append(
            f"The fish were caught {'mostly ' if shown.months[1:] else ''}in {MONTHS[shown.month]}."
        )
    return sentences


def columns_sentence(columns: dict[str, str | None]) -> str:
    """Return a sentence that says which column of the file was used for each role."""
    used = [
        f"{role} {name if name.startswith('(') else quoted(name)}" for role, name in columns.items() if name
    ]
    each = "" if columns["count"] or not columns["length"] else " Each row is one fish."
    return f"Columns used: {', '.join(used) or 'none yet'}.{each}"


def skipped_sentence(survey: Survey) -> str:
    """Return a sentence that says how many rows of the file were skipped, and why."""
    reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in survey.skipped.items())
    return f"Rows skipped: {survey.skipped_rows:,} ({reasons})." if reasons else "No row was skipped."


def _percentage(sizes: SizeStructure, name: str) -> str:
    if sizes.stock_fish < FEWEST_STOCK:
        return TOO_FEW
    low, high = getattr(sizes, f"{name}_interval")
    return f"{getattr(sizes, name):.1f} ({low:.1f} to {high:.1f})"


def findings(shown: SurveyStatistics) -> dict[str, str]:
    """Return, for each statistic in `TITLES`, its numbers in a sentence or why there are none.

    Intervals are at 95%. Maturity and the sexes are left out if the file does not have them.
    """
    unit, sentences = shown.survey.unit, {}
    species = shown.identity.species
    assumed = ", which they are assumed to be" if shown.is_species_assumed else ""
    if classes := shown.size_classes:
        stock, quality, preferred = (f"{each / MM_PER_UNIT[unit]:.4g}" for each in astuple(classes))
        sentences["psd"] = (
            f"PSD {_percentage(shown.sizes, 'psd')} and PSD-P {_percentage(shown.sizes, 'psd_p')}: of the "
            f"{count_text(shown.sizes.stock_fish)} fish from {stock} {unit}, "
            f"the percentages from {quality} and from {preferred} "
            f"{unit}{' in total length' if shown.survey.length_factor != 1 else ''}."
        )
        if species.size_classes and astuple(classes) == species.classes_for_comparing(unit)[:3]:
            sentences["psd"] += (
                f" These are the classes of {species.name} ({species.size_classes.source}){assumed}."
            )
    if growth := shown.growth:
        errors = growth.standard_errors
        sentences["growth"] = (
            f"Von Bertalanffy: L∞ {length_text(growth.l_inf_mm, unit)} (SE {length_text(errors[0], unit)}), "
            f"K {growth.k:.3f} (SE {errors[1]:.3f}), t₀ {growth.t0:.2f} (SE {errors[2]:.2f})."
        )
    if deaths := shown.total_mortality:
        (low, high), (least, most) = deaths.survival_interval, deaths.z_interval
        sentences["total_mortality"] = (
            f"From age {deaths.from_age}, {deaths.survival:.0%} ({low:.0%} to {high:.0%}) survive each year: "
            f"Z {deaths.z:.2f} "
            f"({least:.2f} to {most:.2f}). That assumes equal year classes, which the gear catches equally well."
            f"{_one_age_later(shown)}"
        )
    if found := shown.maturity:
        half, shortest, longest = (length_text(each, unit) for each in (found.l50_mm, *found.interval))
        sentences["maturity"] = (
            f"Half of the {'females' if found.is_of_females else 'fish'} are mature at {half} "
            f"({shortest} to {longest}), by a logistic curve through {count_text(found.fish)} of them."
        )
    if shown.length_at_age_by_sex:
        sentences["sexes"] = _growth_by_sex(shown)
    if line := shown.length_weight:
        far = (
            f" Weights under half or over twice that are kept: {count_text(line.outliers)} of them."
            if line.outliers
            else ""
        )
        sentences["length_weight"] = (
            f"W = aLᵇ in g and mm, with a {line.a:.3g} and b {line.b:.2f} ({line.b_interval[0]:.2f} to "
            f"{line.b_interval[1]:.2f}), from {count_text(line.fish)} fish.{far}"
        )
    if (condition := shown.relative_weight) and (standard := species.standard_weight):
        sentences["relative_weight"] = (
            f"The mean is {condition.mean:.1f} ({condition.interval[0]:.1f} to {condition.interval[1]:.1f}) in "
            f"{count_text(condition.fish)} fish, "
            f"where 100 is a plump {species.name} ({standard.source}){assumed}."
        )
    sentences |= shown.too_few
    return {name: sentences[name] for name in TITLES if name in sentences}


def _one_age_later(shown: SurveyStatistics) -> str:
    first, later = shown.total_mortality, shown.total_mortality_one_age_later
    if not first or not later:
        return ""
    text = f" From age {later.from_age}, as Smith et al. (2012) advise, it is {later.survival:.0%}: Z {later.z:.2f}."
    if abs(later.z / first.z - 1) < MUCH_IN_Z:
        return text
    cause = (
        f"the gear misses some fish of age {first.from_age}"
        if later.z > first.z
        else "that age is a strong year class"
    )
    return f"{text} They differ enough to matter: if {cause}, take survival from age {later.from_age}."


def _growth_by_sex(shown: SurveyStatistics) -> str:
    (one, its), (other, theirs) = (
        (sex, {group.age: group for group in groups if group.aged >= FEWEST_FOR_A_MEAN and group.age > 1})
        for sex, groups in shown.length_at_age_by_sex.items()
    )
    one_sex = "The model has one sex, which grows as the mean of both"
    if not (ages := sorted(its.keys() & theirs.keys())):
        return f"No age from 2 has {FEWEST_FOR_A_MEAN} aged fish of each sex, so they cannot be compared. {one_sex}."
    weights = [1 / (1 / its[age].aged + 1 / theirs[age].aged) for age in ages]
    times = float(np.average([its[age].mean_mm / theirs[age].mean_mm for age in ages], weights=weights))
    longer, shorter = (one, other) if times > 1 else (other, one)
    at = f"At ages {ages[0]} to {ages[-1]}" if ages[1:] else f"At age {ages[0]}"
    if (excess := max(times, 1 / times) - 1) < MUCH_IN_LENGTH:
        return f"{at} the sexes are within {MUCH_IN_LENGTH:.0%} of each other in length. {one_sex}, and loses little."
    return (
        f"{at}, {sex_in_words(longer)} are {excess:.0%} longer than {sex_in_words(shorter)}. {one_sex}, "
        f"so it does not show that the big fish, and those over a minimum, are more often {sex_in_words(longer)}."
    )


def _class_cells(sizes: SizeStructure | None) -> list[str]:
    if sizes is None:
        return ["no classes"] * 3
    return [count_text(sizes.stock_fish), _percentage(sizes, "psd"), _percentage(sizes, "psd_p")]


def sizes_table(shown: SurveyStatistics, role: str) -> tuple[list[str], Rows]:
    """Return the headings and rows of a table of sizes for each "gear" or "year", and for all fish."""
    parts = {"gear": shown.by_gear, "year": shown.by_year}.get(role, {})
    rows = [
        [
            printable(name),
            count_text(each.fish),
            length_text(each.mean_length_mm, shown.survey.unit),
            *_class_cells(each if shown.size_classes else None),
        ]
        for name, each in [*(parts.items() if len(parts) > 1 else []), ("All fish", shown.sizes)]
    ]
    return [
        role.capitalize() if len(parts) > 1 else "Catch",
        "Fish",
        "Mean",
        "Stock fish",
        "PSD",
        "PSD-P",
    ], rows


def ages_table(shown: SurveyStatistics) -> tuple[list[str], Rows]:
    """Return the headings and rows of a table of the number and length of the fish at each age."""
    unit = shown.survey.unit
    rows = [
        [
            str(each.age),
            count_text(each.aged),
            count_text(each.fish),
            length_text(each.mean_mm, unit),
            TOO_FEW if each.sd_mm is None else length_text(each.sd_mm, unit),
        ]
        for each in shown.length_at_age or []
    ]
    if pooled := shown.pooled_ages:
        rows.append([f"{pooled.age} and over", count_text(pooled.aged), count_text(pooled.fish), "–", "–"])
    return ["Age", "Aged", "In the catch", "Mean length", "SD"], rows
