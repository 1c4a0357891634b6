"""One lake to be fitted: what it is to match, and a value for each thing that one survey cannot tell."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from engine.analyses.fitting import lengths_alone
from engine.analyses.fitting.evidence import GROWTH_MONTH, USUAL_SPREAD, Evidence
from engine.analyses.fitting.facts import ASSUMPTIONS, Facts
from engine.analyses.surveys.statistics.seasons import SEASON_SHARES
from engine.core.errors import ScenarioError
from engine.core.parameters import Values
from engine.models.fishing import fishing_for
from engine.numerics.arrays import Floats
from engine.scenarios.fitted_lake import rounded
from engine.scenarios.rules import NO_LIMITS
from engine.species.catalogue import OTHER
from engine.species.record import Species

# Medians, and SDs of the logarithm.
BIOMASS_ERROR, GIVEN_BIOMASS_ERROR = 0.7, 0.2
USUAL_Z, USUAL_Z_ERROR = 0.6, 0.5
MATURITY_ERROR, CHOSEN_GROWTH_ERROR, CATCH_ERROR = 0.1, 0.1, 0.4
DISPERSIONS = (0.4, 1.3)  # of catches per trip, as in Minnesota's creel surveys
# Of a mean length, beyond sampling: one year differs from the next, and gear takes the larger of the young.
LENGTH_ERROR, YOUNG_LENGTH_ERROR, FIRST_SUMMER_ERROR = 0.04, 0.08, 0.15
MOST_MATURITY = 0.85  # of the grown length
HATCHLING_G, PAPERS_GROWN_G = 0.0018, 250.0
# Adults carry reserves and gonads above their standard mass, which is therefore put this far below their weight.
WEIGHT_OVER_STANDARD = 1.14
GEAR_SHARE, GEAR_SPREAD_SHARE = 0.8, 0.2  # of the length that anglers keep
CATCH_CURVE_NOISE = 1.5  # times the year classes' own: the old ages, which are few, count for less
LEAST_NATURAL_MORTALITY = 0.12  # a year
Z_GRID = np.linspace(0.2, 2.2, 400)
PRIORS = 5  # the first so many of the unknowns have a prior


@dataclass(frozen=True, kw_only=True)
class Case:
    """All that one lake is fitted to: the data that it must match, and a value for each assumption."""

    ages: Floats
    lengths_mm: Floats
    errors: Floats  # of their logarithms
    season_share: float
    spread: float  # the CV of length at age
    z: float
    from_age: int  # the ages over which Z is measured; with no `to_age` it is the true rate
    to_age: int | None
    oldest_age: int
    biomass_kg_per_ha: float
    maturity_mm: float
    exploitation: float | None
    natural_mortality: float | None
    growth_response: float | None  # the percentage to which the depletions are tuned, if they are
    species: Species
    body: Values  # the species' departures from the model's fish and from the usual gear
    mass_ratio: float  # of a grown fish, over the papers'
    length_limits: Values  # of today's rule
    assumed: dict[str, float]  # a value for each of `ASSUMPTIONS`
    prior_shifts: Floats  # in SDs

    @property
    def is_z_settled(self) -> bool:
        """Whether the user has given both M and the exploitation, which leave the fit no rate of death to vary."""
        return self.natural_mortality is not None and self.exploitation is not None


def species_for(evidence: Evidence, facts: Facts) -> Species:
    """Return the record that the fit uses. For a fish that has none, the user must give what it would hold."""
    species = evidence.species
    if species is not OTHER:
        return replace(species, length_weight=facts.length_weight) if facts.length_weight else species
    curve = facts.length_weight or Facts(length_weight=evidence.length_weight).length_weight  # type: ignore[arg-type]
    needed = {
        "its length-weight curve (--length-weight A,B)": curve,
        "the length at which females mature (--maturity)": facts.maturity_mm or evidence.maturity_mm,
        "the length from which anglers keep it (--assume keep_length=MM)": facts.assumptions.get(
            "keep_length"
        ),
    }
    if missing := [what for what, value in needed.items() if value is None]:
        raise ScenarioError(f"A species with no record needs {', and '.join(missing)}.")
    kept_from = float(np.mean(facts.assumptions["keep_length"]))
    return replace(
        species, name=evidence.species_name or species.name, length_weight=curve, keep_length_mm=kept_from
    )


def _body_of(species: Species, keep_length_mm: float) -> Values:
    """Return the parameters that give the model's fish a species' shape, and the gear its size."""
    if species.length_weight is None:
        return {}
    intercept, slope = species.length_weight
    at_one_gram = 10 ** (-intercept / slope) * WEIGHT_OVER_STANDARD ** (1 / slope)
    return {
        "length_scalar": at_one_gram,
        "length_exponent": 1 / slope,
        "hatching_length": at_one_gram * HATCHLING_G ** (1 / slope),
        "gear_length": GEAR_SHARE * keep_length_mm,
        "gear_spread": max(1, GEAR_SPREAD_SHARE * keep_length_mm),
    }


def _usual_maturity(evidence: Evidence, species: Species, season_share: float) -> float:
    usual = float(np.clip(evidence.length_at(3 - season_share), *species.maturity_mm))
    # A slow lake's fish mature shorter than their species usually does.
    has_fixed_length = species.maturity_mm[0] == species.maturity_mm[1]
    return min(usual, MOST_MATURITY * evidence.grown_length_mm) if has_fixed_length else usual


def month_of(evidence: Evidence, facts: Facts) -> int:
    """Return the survey's month. If nothing tells it, a survey with fish in their first summer is taken to be late."""
    if evidence.basis == "lengths":
        return GROWTH_MONTH
    return facts.month or evidence.month or (9 if evidence.ages[0] == 0 else 4)


def central_case(evidence: Evidence, facts: Facts) -> Case:
    """Return the case of the central lake: the data as they are, and the middle of every assumed range."""
    share = SEASON_SHARES[month_of(evidence, facts)]
    is_used = (np.array(evidence.ages) > 0) | (share >= 0.5)
    ages = np.array(evidence.ages, float)[is_used]
    spread = evidence.spread or USUAL_SPREAD
    is_young = ages < (evidence.from_age if evidence.to_age else 2)
    beyond = np.where(ages == 0, FIRST_SUMMER_ERROR, np.where(is_young, YOUNG_LENGTH_ERROR, LENGTH_ERROR))
    sampling = spread**2 / np.array(evidence.aged)[is_used] if evidence.aged else 0
    species = species_for(evidence, facts)
    assumed = {name: _assumed_at(facts, species, name, 0.5) for name in ASSUMPTIONS}
    return Case(
        ages=ages,
        lengths_mm=np.array(evidence.lengths_mm, float)[is_used],
        errors=np.sqrt(beyond**2 + sampling),
        season_share=share,
        spread=spread,
        z=evidence.z or _assumed_z(facts, assumed["fishing_share"]),
        from_age=evidence.from_age,
        to_age=evidence.to_age,
        oldest_age=int(max(20, ages[-1] + 2, (evidence.to_age or 0) + 1)),
        biomass_kg_per_ha=facts.biomass_kg_per_ha or species.biomass_kg_per_ha,
        maturity_mm=facts.maturity_mm or evidence.maturity_mm or _usual_maturity(evidence, species, share),
        exploitation=facts.exploitation,
        natural_mortality=facts.natural_mortality,
        growth_response=_response_at(facts, 0.5),
        species=species,
        body=_body_of(species, assumed["keep_length"]),
        mass_ratio=(species.weight_g(evidence.grown_length_mm) or PAPERS_GROWN_G) / PAPERS_GROWN_G,
        length_limits=facts.rule.limits() if facts.rule else NO_LIMITS,
        assumed=assumed,
        prior_shifts=np.zeros(PRIORS),
    )


def member_case(
    evidence: Evidence, facts: Facts, central_z: float, index: int, members: int, seed: int
) -> Case:
    """Return the case of one member, which has the data as another survey might have found them.

    Its assumptions come from a Latin hypercube: each range is cut into as many slices as there are members, and
    each member gets a different slice of each.
    """
    central, names = (
        central_case(evidence, facts),
        [*ASSUMPTIONS, "biomass", "z", "maturity", "growth", "feedback"],
    )
    slices = np.random.default_rng([seed, 0]).permuted(np.tile(np.arange(members), (len(names), 1)), axis=1)
    quantile = dict(zip(names, (slices[:, index] + 0.5) / members, strict=True))
    score = {name: float(scipy.special.ndtri(each)) for name, each in quantile.items()}
    random = np.random.default_rng([seed, 1 + index])

    length_factor, z_error = 1.0, _z_error(evidence, facts)
    if evidence.growth:
        length_factor = float(np.exp(CHOSEN_GROWTH_ERROR * score["growth"]))
        if not evidence.z_error:  # the same catch means more deaths if the fish grow faster
            central_z = lengths_alone.rate(
                evidence.catch_by_length, central.species, evidence.growth, length_factor
            )
            z_error = 0.25 * central_z
    biomass_error = GIVEN_BIOMASS_ERROR if facts.biomass_kg_per_ha else BIOMASS_ERROR
    changes = {
        "lengths_mm": length_factor
        * central.lengths_mm
        * np.exp(central.errors * random.standard_normal(len(central.ages))),
        "z": _posterior_z(central_z, z_error, quantile["z"], facts),
        "to_age": None,
        "biomass_kg_per_ha": central.biomass_kg_per_ha * np.exp(biomass_error * score["biomass"]),
        "maturity_mm": facts.maturity_mm
        or central.maturity_mm * (length_factor * np.exp(MATURITY_ERROR * score["maturity"])),
        "assumed": {name: _assumed_at(facts, central.species, name, quantile[name]) for name in ASSUMPTIONS},
        "growth_response": _response_at(facts, quantile["feedback"]),
        "prior_shifts": np.clip(random.standard_normal(PRIORS), -2, 2),
    }
    return Case(**vars(central) | changes)


def draws_of_trips(species: Species, members: int) -> dict[str, list[float]]:
    """Return each member's catch per trip and its dispersion, which only a limit on a trip makes use of."""
    slices = np.random.default_rng(0).permuted(np.tile(np.arange(members), (2, 1)), axis=1)
    of_catch, of_dispersion = (slices + 0.5) / max(members, 1)
    low, high = DISPERSIONS
    columns = {
        "catch_per_trip": species.catch_per_trip * np.exp(CATCH_ERROR * scipy.special.ndtri(of_catch)),
        "catch_dispersion": low * (high / low) ** of_dispersion,
    }
    return {name: [rounded(float(each), 3) for each in column] for name, column in columns.items()}


def with_less_cycling(case: Case, facts: Facts) -> Case:
    """Return a case halfway to the least cannibalism and grazing, which are what make a lake cycle."""
    voracity, depletion = (
        facts.range_of(name, case.species)[0] for name in ("voracity", "zooplankton_depletion")
    )
    milder = {
        "voracity": float(np.sqrt(voracity * case.assumed["voracity"])),
        "zooplankton_depletion": (depletion + case.assumed["zooplankton_depletion"]) / 2,
    }
    return replace(case, assumed=case.assumed | milder)


def _assumed_z(facts: Facts, fishing_share: float) -> float:
    """Return the Z of a lake whose data tell none: from M if that is given, and otherwise the usual one."""
    if (natural := facts.natural_mortality) is None:
        return USUAL_Z
    if facts.exploitation is None:
        return natural / (1 - fishing_share)
    return natural + fishing_for(facts.exploitation, natural)


def _response_at(facts: Facts, quantile: float) -> float | None:
    return None if facts.response_range is None else float(np.interp(quantile, [0, 1], facts.response_range))


def _assumed_at(facts: Facts, species: Species, name: str, quantile: float) -> float:
    """Return the value that lies a share of the way through an assumption's range."""
    low, high = facts.range_of(name, species)
    return float(
        low * (high / low) ** quantile if ASSUMPTIONS[name].is_log else low + (high - low) * quantile
    )


def _z_error(evidence: Evidence, facts: Facts) -> float:
    """Return the standard error of the evidence's Z, as a measure of the lake's lasting rate.

    One year's catch curve is mostly strong and weak year classes. Years in a row share most of them.
    """
    if evidence.z is None:
        return np.inf
    if evidence.to_age is None:
        return evidence.z_error
    count = max(3, int(np.count_nonzero(np.array(evidence.catch_by_age[evidence.from_age :]) >= 3)))
    squares = count * (count**2 - 1) / 12 * max(1, evidence.years / 3)
    noise = CATCH_CURVE_NOISE * _assumed_at(facts, evidence.species, "year_class_noise", 0.5)
    return float(np.sqrt(evidence.z_error**2 + noise**2 / squares))


def _posterior_z(estimate: float, error: float, quantile: float, facts: Facts) -> float:
    """Return a quantile of Z, given the estimate with its error and a log-normal prior about `USUAL_Z`.

    Fish that anglers take cannot also survive, so a known exploitation rules out the lowest rates.
    """
    least = facts.natural_mortality or 0.0
    if facts.rule is None or facts.rule.kind == "none":
        least = -np.log1p(-(facts.exploitation or 0)) + (facts.natural_mortality or LEAST_NATURAL_MORTALITY)
    misfit = ((Z_GRID - estimate) / error) ** 2 + (np.log(Z_GRID / USUAL_Z) / USUAL_Z_ERROR) ** 2
    density = np.exp((misfit.min() - misfit) / 2) / Z_GRID
    weights = np.cumsum(np.where(min(least, estimate) <= Z_GRID, density, 0) + 1e-300)
    return float(np.interp(quantile, weights / weights[-1], Z_GRID))
