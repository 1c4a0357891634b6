"""The central lake and the members, each as plain data, so that a fit can be made a step at a time."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypedDict

import numpy as np

from engine.analyses.fitting.cases import (
    LENGTH_ERROR,
    Case,
    central_case,
    member_case,
    month_of,
    with_less_cycling,
)
from engine.analyses.fitting.evidence import WELL_SAMPLED, Evidence
from engine.analyses.fitting.facts import Facts
from engine.analyses.fitting.plausibility import check_facts
from engine.analyses.fitting.solving import Solution, solve
from engine.analyses.fitting.unknowns import HIGHEST, LOWEST, MODEL
from engine.analyses.surveys import MONTHS
from engine.core.errors import ScenarioError
from engine.core.model import State
from engine.numerics.arrays import Floats
from engine.patches import patched_names
from engine.scenarios import start_state
from engine.scenarios.fitted_lake import rounded


class Candidate(TypedDict):
    """A lake that matched its case."""

    values: dict[str, float | None]  # its departures from the model's defaults
    draws: dict[str, float]  # what it assumed, with its biomass and its true Z
    mean_mm: list[float]  # by age, at the time of the survey


class CentralLake(Candidate):
    """The central lake, with what the members are fitted from and judged by."""

    unknowns: list[float]
    errors: list[float]  # of the logarithms of its lengths at age
    leeway: float  # the most that a member may miss the lengths by
    settled: dict[str, Any]  # its state, as a table
    fish: list[float]  # by age
    fitted_z: float  # by the survey's own estimator


TRIES = 3
# Root mean squares of the relative error in length at age.
GOOD_MISFIT, FAIR_MISFIT, WORST_MISFIT, MEMBERS_LEEWAY = 0.05, 0.08, 0.12, 0.09
WORST_Z = 0.2


def judged_ages(evidence: Evidence) -> list[int]:
    """Return the positions of the evidence's ages by which a fit is judged: those with enough fish, from age 1.

    Gear takes only the largest fish in their first summer, so those are left out.
    """
    older = [place for place, age in enumerate(evidence.ages) if age > 0]
    common = [place for place in older if not evidence.aged or evidence.aged[place] >= WELL_SAMPLED]
    return common if len(common) >= 3 else older


def misfit(evidence: Evidence, mean_mm: Floats | list[float]) -> float:
    """Return the root mean square of the relative errors in a lake's lengths, over the judged ages."""
    errors = [
        mean_mm[evidence.ages[place]] / evidence.lengths_mm[place] - 1 for place in judged_ages(evidence)
    ]
    return float(np.sqrt(np.mean(np.square(errors))))


def central(evidence: Evidence, facts: Facts) -> CentralLake:
    """Fit the central lake. If no lake matches, raise ScenarioError with the cause."""

    def error_of(solution: Solution) -> float:
        return misfit(evidence, solution.survey.mean_mm)

    patched_names()  # which has a rate that was replaced compiled again
    case = central_case(evidence, facts)
    check_facts(evidence, facts, case)
    case, solution = _first_acceptable(lambda *_: True, case, facts, None)
    usual_misfit = error_of(solution)
    for acceptable, length_error in ((GOOD_MISFIT, LENGTH_ERROR / 2), (FAIR_MISFIT, LENGTH_ERROR / 4)):
        if error_of(solution) <= acceptable:
            break
        # The usual values do not suit this lake, so let the data count for more.
        is_judged = np.isin(case.ages, [evidence.ages[place] for place in judged_ages(evidence)])
        errors = np.where(is_judged, length_error, case.errors)
        closer = solve(replace(case, errors=errors), solution.unknowns)
        if closer.lasts and _z_gap(case, closer) < WORST_Z / 2 and error_of(closer) < error_of(solution):
            case, solution = replace(case, errors=errors), closer
    if fault := _reason_to_refuse(evidence, case, solution):
        if facts.maturity_mm and facts.maturity_mm > evidence.grown_length_mm:
            fault = (
                f"the length at maturity is {facts.maturity_mm:.0f} mm, which the average fish of no age reaches; "
                "check it and its unit."
            )
        elif error_of(solution) > WORST_MISFIT:
            fault += _what_was_guessed(evidence, facts)
        raise ScenarioError(f"No lake could be fitted: {fault}")
    state = solution.survey.state
    short = State(rounded(state.resource), np.vectorize(rounded)(state.cohorts), rounded(state.large_prey))
    return CentralLake(
        **_candidate(case, solution),
        unknowns=solution.unknowns.tolist(),
        errors=case.errors.tolist(),
        leeway=math.hypot(usual_misfit, MEMBERS_LEEWAY),
        settled=start_state.to_table(MODEL, short),
        fish=solution.survey.fish.tolist(),
        fitted_z=solution.survey.z(case.from_age, case.to_age),
    )


def member(
    evidence: Evidence, facts: Facts, centre: CentralLake, index: int, members: int, seed: int
) -> Candidate | None:
    """Fit one member, and return it, or None if it does not match the data or does not last."""

    def matches(case: Case, solution: Solution) -> bool:
        # A choice of growth is no measurement, and each member has its own.
        lengths = replace(evidence, lengths_mm=case.lengths_mm.tolist()) if evidence.growth else evidence
        has_its_z = case.is_z_settled or _z_gap(case, solution) <= WORST_Z
        return has_its_z and misfit(lengths, solution.survey.mean_mm) <= centre["leeway"]

    case = member_case(evidence, facts, centre["draws"]["z"], index, members, seed)
    case = replace(case, errors=np.array(centre["errors"]))
    guess = np.clip(centre["unknowns"], LOWEST, HIGHEST)
    case, solution = _first_acceptable(matches, case, facts, guess)
    return _candidate(case, solution) if solution.lasts and matches(case, solution) else None


def _first_acceptable(
    matches: Callable[[Case, Solution], bool], case: Case, facts: Facts, guess: Floats | None
) -> tuple[Case, Solution]:
    """Return the first fit that lasts and matches, or else the last attempt. Each attempt is less prone to cycle."""
    for _ in range(TRIES - 1):
        if (solution := solve(case, guess)).lasts and matches(case, solution):
            return case, solution
        case = with_less_cycling(case, facts)
    return case, solve(case, guess)


def _z_gap(case: Case, solution: Solution) -> float:
    return abs(solution.survey.z(case.from_age, case.to_age) - case.z)


def _reason_to_refuse(evidence: Evidence, case: Case, solution: Solution) -> str:
    """Return why a solution cannot be the central lake, or an empty text if it can."""
    survey = solution.survey
    if survey.young_per_l == 0:
        return (
            f"the fish would never reach {case.maturity_mm:.0f} mm and spawn; check the length at maturity."
        )
    is_off, error = _z_gap(case, solution) > WORST_Z, misfit(evidence, survey.mean_mm)
    if is_off and case.natural_mortality is not None and evidence.z is None:
        is_off = False  # the user's own M is all that tells of deaths
    if is_off and case.natural_mortality is not None:
        given = (
            "M and the exploitation give"
            if case.is_z_settled
            else f"with an M of {case.natural_mortality:g} the nearest lake has"
        )
        z = survey.z(case.from_age, case.to_age)
        return f"{given} a Z of {z:.2f}, but the data's is {case.z:.2f}; check them and today's rule."
    share_dying = 1 - math.exp(-case.z)
    if (is_off or error > WORST_MISFIT) and (case.exploitation or 0) > 0.8 * share_dying:
        return (
            f"an exploitation of {case.exploitation:.0%} leaves no room for natural deaths, "
            f"if {math.exp(-case.z):.0%} survive a year; check those two."
        )
    is_overrun_by_cannibals = survey.cannibalised_share > 0.9 and not solution.lasts  # which is said below
    if is_off and not is_overrun_by_cannibals:
        advice = "check the first age of the catch curve, or give the yearly survival"
        return f"Z is {case.z:.2f}, and the nearest lake's is {survey.z(case.from_age, case.to_age):.2f}; {advice}."
    if error > WORST_MISFIT:
        place = max(
            judged_ages(evidence),
            key=lambda i: abs(np.log(survey.mean_mm[evidence.ages[i]] / evidence.lengths_mm[i])),
        )
        age = evidence.ages[place]
        return (
            f"the nearest misses the lengths at age by {error:.0%}. At age {age} it has {survey.mean_mm[age]:.0f} mm, "
            f"against {evidence.lengths_mm[place]:.0f}. Check the ages, the month, the unit and the species."
        )
    if solution.impossible_value:
        return f"the one that matches the data is beyond the model's limits. {solution.impossible_value}"
    if not solution.lasts:
        return (
            "those that match the data cycle or drift away within a century. "
            "Try a lower biomass, or assume less voracity or less depletion."
        )
    return ""


def _what_was_guessed(evidence: Evidence, facts: Facts) -> str:
    """Return a sentence on the month and on the species, for each that nobody gave."""
    sentences = ""
    if facts.month is None and evidence.month is None and evidence.basis != "lengths":
        sentences += f" The month was not given, and was taken to be {MONTHS[month_of(evidence, facts)]}."
    if evidence.species_source == "assumed":
        sentences += f" The species was assumed to be {evidence.species.name}."
    return sentences


def _candidate(case: Case, solution: Solution) -> Candidate:
    survey = solution.survey
    draws = case.assumed | {"biomass_kg_per_ha": survey.biomass_kg_per_ha, "z": survey.z(case.from_age, None)}
    draws |= solution.depletions | {"growth_response": max(0.0, solution.growth_response)}
    if case.exploitation is not None or case.natural_mortality is not None:
        del draws["fishing_share"]
    return {
        "values": solution.values,
        "draws": {name: rounded(float(each), 3) for name, each in draws.items()},
        "mean_mm": survey.mean_mm.round(2).tolist(),
    }
