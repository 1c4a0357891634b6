"""The statistics that a fisheries biologist expects of a survey."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from engine.analyses.surveys.naming import Identity, identify, name_in_sentences, species_called
from engine.analyses.surveys.reading.checks import unlikely_lengths
from engine.analyses.surveys.statistics import weights
from engine.analyses.surveys.statistics.ages import AgeGroup, age_groups
from engine.analyses.surveys.statistics.growth import Growth, fit_growth
from engine.analyses.surveys.statistics.maturity import Maturity, fit_maturity
from engine.analyses.surveys.statistics.mortality import Mortality, catch_curve, usual_first_age
from engine.analyses.surveys.statistics.seasons import age_groups_in, fish_by_month, spans_seasons
from engine.analyses.surveys.statistics.sizes import (
    FEWEST_STOCK,
    SizeClasses,
    SizeStructure,
    straddled_borders,
)
from engine.analyses.surveys.statistics.too_few import TooFewError
from engine.analyses.surveys.survey import Survey
from engine.core.errors import quoted
from engine.core.parameters import read_number
from engine.species.catalogue import OTHER, PERCH_KINDS, find_species
from engine.species.record import Species

Value = TypeVar("Value")
MANY_UNKEYED = 0.1  # of the catch
MOST_GROUPS = 200  # of gears or years


@dataclass(frozen=True, kw_only=True, repr=False)
class SurveyStatistics:
    """This holds the statistics of a `survey`, and the reasons for any that its fish cannot give.

    Such a statistic is None, and `too_few` then says why, under its name.
    A file with no column of maturity gets no such reason.

    `sizes` has the PSD and PSD-P with their intervals, and `by_gear` and `by_year` the same for each part.
    `length_at_age` has each age's `fish` and `mean_mm`, as they are in the survey's `month`, and
    `length_at_age_by_sex` the same for each sex. An oldest age that holds all older fish too is in `pooled_ages`.
    `growth` is the von Bertalanffy curve, `maturity` the logistic one, `total_mortality` the catch curve,
    `total_mortality_one_age_later` that from the next age, `length_weight` the line of weight on length, and
    `relative_weight` its `mean` against the standard weight. `as_species` is the species that they are taken to be, and
    `is_species_assumed` tells whether nothing said so. `warnings` are the survey's and these statistics'.
    `perchlab.plot` draws them.
    """

    survey: Survey
    size_classes: SizeClasses | None
    sizes: SizeStructure
    by_gear: dict[str, SizeStructure]
    by_year: dict[str, SizeStructure]
    length_at_age: list[AgeGroup] | None
    pooled_ages: AgeGroup | None
    month: int | None
    length_at_age_by_sex: dict[str, list[AgeGroup]]
    maturity: Maturity | None
    growth: Growth | None
    total_mortality: Mortality | None
    total_mortality_one_age_later: Mortality | None
    length_weight: weights.LengthWeight | None
    relative_weight: weights.RelativeWeight | None
    identity: Identity
    too_few: dict[str, str] = field(default_factory=dict)
    warnings: list[str]

    @property
    def months(self) -> list[int]:
        """The months in which the aged fish were caught, as far as the file says."""
        return list(fish_by_month(self.survey))

    @property
    def spans_seasons(self) -> bool:
        """Whether the aged fish grew between those months, so their lengths at age were moved to one `month`."""
        return bool(self.length_at_age) and spans_seasons(self.months)

    @property
    def as_species(self) -> str:
        """The species that the fish are taken to be, as it is written in --as-species."""
        return self.identity.species.key

    @property
    def is_species_assumed(self) -> bool:
        """Whether neither the file nor the user has said which species the fish are."""
        return self.identity.source == "assumed"

    @property
    def perch(self) -> str | None:
        """The kind of perch, "yellow" or "european", or None for another fish."""
        return next((kind for kind, each in PERCH_KINDS.items() if each is self.identity.species), None)

    def __repr__(self) -> str:
        lacking = ", ".join(self.too_few) or "none"
        return f"<Statistics of {self.survey.fish:,} fish; warnings: {len(self.warnings)}; too few for: {lacking}>"


def survey_statistics(
    survey: Survey,
    *,
    stock: float | str | None = None,
    quality: float | str | None = None,
    preferred: float | str | None = None,
    from_age: int | str | None = None,
    perch: str | None = None,
    as_species: str | None = None,
    month: int | str | None = None,
) -> SurveyStatistics:
    """Return a survey's PSD, length at age, growth, survival and condition, each with its interval.

        survey_statistics(read_survey("nets.csv"), quality="8in", from_age=3).total_mortality.survival

    The species is the one that the file names, unless `as_species` (such as "walleye") or `perch` ("yellow" or
    "european") says otherwise. If nothing tells, it is assumed to be yellow perch. The size classes are total
    lengths, in mm or as text with a unit. They begin as the species' own, in round inches for a survey in inches.
    The catch curve begins at the commonest age, unless `from_age` is given. If the fish were caught in several seasons,
    each one's length at age is moved to `month`, or else to the month with the most aged fish.
    """
    if chosen := find_species(as_species, perch):
        survey = _taken_as(survey, chosen)
    identity = identify(survey)
    usual_classes = None if identity.doubt else identity.species.published_classes(survey.unit)
    standard = None if identity.doubt else identity.species.standard_weight
    classes = SizeClasses.of(usual_classes, survey.unit, stock, quality, preferred)
    first_age = (
        None if from_age is None else int(read_number(from_age, "The first age", (0, 100), whole=True))
    )
    sizes = SizeStructure.of(survey, classes)
    months = fish_by_month(survey)
    usual_month = max(months, key=months.__getitem__, default=None)
    is_moved = spans_seasons(list(months)) and not np.isnan(survey.ages).all()
    if is_moved and month is not None:
        usual_month = int(read_number(month, "The month", (1, 12), whole=True))

    def groups_of(fish: Survey) -> tuple[list[AgeGroup], float]:
        return age_groups_in(fish, usual_month) if is_moved and usual_month else age_groups(fish)

    every_age, unkeyed = groups_of(survey)
    groups = [group for group in every_age if group.age != survey.pooled_age]
    aged = survey.part(
        ~np.isnan(survey.ages) & (survey.ages != survey.pooled_age) & (survey.rows["sex"] >= 0)
    )
    by_sex = {name: groups_of(fish)[0] for name, fish in aged.by("sex").items()} if len(aged.rows) else {}
    too_few, warnings = {}, [*survey.warnings, *(straddled_borders(survey, classes) if classes else [])]
    if identity.doubt:
        warnings.append(f"{identity.doubt} Choose the species (--as-species).")
    if species_called(survey.species or "") not in (None, identity.species):
        warnings.append(
            f"The file calls the fish {quoted(survey.species)}, but they are taken to be {identity.species.name}, "
            "as you chose."
        )
    if classes is None:
        too_few["psd"] = (
            f"{_why_none(survey, 'size classes')} Or give the stock, quality and preferred lengths."
        )
    elif sizes.stock_fish < FEWEST_STOCK:
        too_few["psd"] = (
            f"A PSD needs {FEWEST_STOCK} fish of stock length, and there are {sizes.stock_fish:,.0f}."
        )
    if not groups:
        too_few |= dict.fromkeys(("length_at_age", "growth", "total_mortality"), "No fish was aged.")
    elif unkeyed > MANY_UNKEYED * survey.fish:
        warnings.append(
            f"{unkeyed:,.0f} fish are far in length from any that was aged, "
            "and are left out of length at age and the catch curve."
        )
    if survey.is_stratified and first_age is None:
        too_few["total_mortality"] = (
            "A catch curve needs the whole catch, and these fish seem to be a sample stratified by length."
        )
    if len(weights.weighed(survey).rows) == 0:
        too_few |= dict.fromkeys(
            ("length_weight", "relative_weight"),
            "No fish has a weight of its own." if survey.columns["weight"] else "No fish was weighed.",
        )
    elif standard is None:
        too_few["relative_weight"] = _why_none(survey, "standard weight")

    def unless_too_few(name: str, compute: Callable[[], Value]) -> Value | None:
        try:
            return None if name in too_few else compute()
        except TooFewError as reason:
            too_few[name] = str(reason)
            return None

    def by(role: str) -> dict[str, SizeStructure]:
        parts = survey.by(role) if 0 < len(survey.names[role]) <= MOST_GROUPS else {}
        return {name: SizeStructure.of(part, classes) for name, part in parts.items()}

    def mortality(years_later: int) -> Mortality:
        first = usual_first_age(groups) if first_age is None else first_age
        return catch_curve(every_age, first + years_later, survey.pooled_age)

    deaths, later = unless_too_few("total_mortality", lambda: mortality(0)), None
    if deaths and first_age is None:
        with suppress(TooFewError):
            later = mortality(1)
    return SurveyStatistics(
        survey=survey,
        size_classes=classes,
        sizes=sizes,
        by_gear=by("gear"),
        by_year=by("year"),
        length_at_age=groups or None,
        growth=unless_too_few("growth", lambda: fit_growth(groups)),
        pooled_ages=next((group for group in every_age if group.age == survey.pooled_age), None),
        month=usual_month,
        length_at_age_by_sex=by_sex if len(by_sex) == 2 else {},
        maturity=unless_too_few("maturity", lambda: fit_maturity(survey))
        if survey.columns["maturity"]
        else None,
        total_mortality=deaths,
        total_mortality_one_age_later=later,
        length_weight=unless_too_few("length_weight", lambda: weights.fit_length_weight(survey)),
        relative_weight=unless_too_few(
            "relative_weight",
            lambda: weights.mean_relative_weight(survey, standard) if standard else None,
        ),
        identity=identity,
        too_few=too_few,
        warnings=warnings,
    )


def _taken_as(survey: Survey, species: Species) -> Survey:
    """Return the survey as one of this species, with its warnings about unlikely lengths judged again."""
    outdated, renamed = unlikely_lengths(survey), replace(survey, as_species=species.key)
    warnings = [each for each in survey.warnings if each not in outdated] + unlikely_lengths(renamed)
    return replace(renamed, warnings=warnings)


def _why_none(survey: Survey, what: str) -> str:
    """Return the sentences that say why the fish have no size classes, or no standard weight."""
    identity = identify(survey)
    if identity.doubt:
        return f"The species is not known, so they have no {what}. Choose the species."
    advice = " Choose the species, if it is among those on offer." if identity.species is OTHER else ""
    return f"perchlab has no {what} for {name_in_sentences(survey)}.{advice}"
