"""The evidence in a survey: with ages, or of lengths alone."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from engine.analyses.fitting import lengths_alone
from engine.analyses.fitting.evidence import (
    CLASS_MM,
    FEWEST_AGES,
    OLDEST,
    SHORTEST_MEAN_MM,
    TYPED_Z_ERROR,
    Evidence,
    rate_of,
)
from engine.analyses.surveys.statistics import SurveyStatistics
from engine.core.errors import ScenarioError, printable, quoted, unknown_name
from engine.scenarios.fitted_lake import LONGEST_NAME
from engine.species.catalogue import OTHER, SPECIES

FEWEST_AGED, FEWEST_OF_AN_AGE, FEWEST_FOR_A_SPREAD = 30, 3, 8
WIDEST_MATURITY = 0.4  # the width of its interval, as a share of it
POOLED_TO_AGE = 19  # a pooled oldest age holds all the lake's older fish
SPREAD_LIMITS = (0.05, 0.22)


def evidence_in(shown: SurveyStatistics, growth: str | None, survival: object) -> Evidence:
    """Return the evidence in a survey's statistics.

    With a choice of `growth`, any ages are left unused. A `survival` takes the place of the survey's.
    """
    survey, warnings, about_species = shown.survey, list(shown.warnings), _about_the_species(shown)
    by_length = np.bincount((survey.total_lengths // CLASS_MM).astype(int), survey.counts).tolist()
    if growth is None:
        evidence = _of_ages(shown, about_species)
    else:
        evidence = _of_lengths(by_length, growth, about_species, is_z_given=survival is not None)
    if survival is not None:
        z = rate_of(survival)
        evidence = replace(evidence, z=z, z_error=TYPED_Z_ERROR * z, to_age=None, survival=None)
    elif evidence.z is None:
        warnings.append(
            f"{shown.too_few['total_mortality']} So survival is assumed, and the answers are far less sure."
        )
    return replace(
        evidence,
        catch_by_length=by_length,
        unit=survey.unit,
        maturity_mm=_maturity(shown, evidence),
        warnings=warnings,
    )


def _maturity(shown: SurveyStatistics, evidence: Evidence) -> float | None:
    """Return the females' length at maturity, if the survey tells it well and its average fish reach it."""
    found = shown.maturity
    if found is None or not found.is_of_females or np.ptp(found.interval) > WIDEST_MATURITY * found.l50_mm:
        return None
    total_mm = round(found.l50_mm * shown.survey.length_factor, 1)
    return total_mm if SHORTEST_MEAN_MM <= total_mm <= evidence.grown_length_mm else None


def _about_the_species(shown: SurveyStatistics) -> dict[str, Any]:
    """Return the fields of the evidence that say what the fish are."""
    survey, (species, source, _) = shown.survey, shown.identity
    fields: dict[str, Any] = {"as_species": species.key, "species_source": source}
    if species is not OTHER:
        return fields
    if source != "given":
        raise ScenarioError(
            f"perchlab knows no species by the name {quoted(survey.species)}. Choose the species (--as-species), "
            "or if it is not on offer, choose “Another species” (--as-species other)."
        )
    if survey.species:
        fields["species_name"] = printable(survey.species)[:LONGEST_NAME].strip()
    if line := shown.length_weight:
        fields["length_weight"] = [math.log10(line.a) - line.b * math.log10(survey.length_factor), line.b]
    return fields


def _of_ages(shown: SurveyStatistics, about_species: dict[str, Any]) -> Evidence:
    every = [group for group in shown.length_at_age or [] if group.age <= OLDEST]
    if not every:
        raise ScenarioError(
            "No fish in the survey was aged. To fit to its lengths alone, which is the weakest way, "
            "choose slow, typical or fast growth."
        )
    groups = [group for group in every if group.aged >= FEWEST_OF_AN_AGE]
    aged, older = sum(group.aged for group in every), [group for group in groups if group.age > 0]
    if aged < FEWEST_AGED or len(older) < FEWEST_AGES:
        raise ScenarioError(
            f"There are too few fish for a fit. It needs {FEWEST_AGED} that were aged, "
            f"and {FEWEST_AGES} ages from 1 with "
            f"{FEWEST_OF_AN_AGE} fish each; the survey has {aged:,.0f}, and {len(older)} such ages."
        )
    spreads = [(group.sd_mm or 0) / group.mean_mm for group in older if group.aged >= FEWEST_FOR_A_SPREAD]
    evidence = Evidence(
        **about_species,
        basis="ages",
        ages=[group.age for group in groups],
        lengths_mm=[group.mean_mm * shown.survey.length_factor for group in groups],
        aged=[group.aged for group in groups],
        spread=float(np.clip(np.median(spreads), *SPREAD_LIMITS)) if any(spreads) else None,
        month=shown.month,
        years=max(1, len(shown.by_year)),
        catch_by_age=np.bincount([group.age for group in every], [group.fish for group in every]).tolist(),
    )
    if not (deaths := shown.total_mortality):
        return evidence
    pooled = [shown.pooled_ages] if shown.pooled_ages else []
    counted = sum(group.aged for group in (*every, *pooled) if group.age >= deaths.from_age)
    to_age = max(every[-1].age + 1, POOLED_TO_AGE if pooled else 0)
    error = (1 - deaths.survival) / math.sqrt(max(counted, 1) * deaths.survival)
    return replace(
        evidence, z=deaths.z, z_error=error, from_age=deaths.from_age, to_age=to_age, survival=deaths.survival
    )


def _of_lengths(
    by_length: list[float], growth: str, about_species: dict[str, Any], *, is_z_given: bool
) -> Evidence:
    species = SPECIES[about_species["as_species"]]
    if not species.growth:
        raise ScenarioError(
            "There are no curves of growth for another species, so its fit needs lengths at age."
        )
    if growth not in species.growth:
        raise unknown_name("growth", growth, species.growth)
    lengths = species.growth[growth]
    z = None if is_z_given else lengths_alone.checked_rate(by_length, species, growth)
    ages = list(range(1, len(lengths) + 1))
    return Evidence(basis="lengths", ages=ages, lengths_mm=lengths, z=z, growth=growth, **about_species)
