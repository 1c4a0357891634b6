"""A fit in words: how good it is, and where each of its numbers came from."""

import math

import numpy as np

from engine.analyses.fitting.candidates import FAIR_MISFIT, GOOD_MISFIT, CentralLake, judged_ages, misfit
from engine.analyses.fitting.cases import BIOMASS_ERROR, central_case, month_of
from engine.analyses.fitting.evidence import WELL_SAMPLED, Evidence
from engine.analyses.fitting.facts import ASSUMPTIONS, DEPLETIONS, USUAL_AREA_HA, Facts
from engine.analyses.fitting.from_survey import FEWEST_OF_AN_AGE
from engine.analyses.fitting.plausibility import Z_LEEWAY, can_keep_any, why_none_is_kept
from engine.analyses.surveys.statistics.seasons import MONTHS, SEASON_SHARES
from engine.core.parameters import length_text
from engine.models.pulsed.additions import ANGLING
from engine.species.catalogue import OTHER

WEAKEST = (
    "This is the weakest kind of fit: growth was chosen and not measured, and unless you gave the survival, it follows "
    "from that choice. Age some fish before you rely on it."
)
ONE_PHYSIOLOGY = (
    "The physiology is a perch's, fitted to this fish's growth and survival, and there is one sex"
)
NO_PROOF = (
    "A good fit does not show that the model's reasons are right. One survey cannot tell how strongly growth "
    "responds to the number of fish, and what a rule gains depends much on that."
)


def verdict(facts: Facts, evidence: Evidence, centre: CentralLake) -> str:
    """Return one sentence on how well the central lake fits."""
    name, is_z_given = facts.name, facts.natural_mortality is not None and facts.exploitation is not None
    error, survival = misfit(evidence, centre["mean_mm"]), math.exp(-centre["fitted_z"])
    if evidence.basis == "lengths":
        return (
            f"{name} is only a rough lake, with {evidence.growth} growth as you chose, "
            f"and {survival:.0%} survival a year. "
            "Only lengths stand behind it."
        )
    quality = "well" if error <= GOOD_MISFIT else "fairly well" if error <= FAIR_MISFIT else "poorly"
    subject = "the survey" if evidence.basis == "ages" else "your figures"
    if evidence.z is None:
        deaths = f"its survival of {survival:.0%} a year is assumed"
    else:
        origin = "your M and exploitation give a Z of" if is_z_given else "Z was tuned to"
        deaths = f"{origin} {centre['fitted_z']:.2f} against {evidence.z:.2f}"
    if evidence.is_species_doubtful:
        return (
            f"{name} matches {subject} to {error:.1%} as {evidence.species.name}, which is only assumed, "
            "and its fish look too long for that. Choose the species."
        )
    return (
        f"{name} fits {subject} {quality}: its lengths at age are off by {error:.1%} on average, and {deaths}."
        f"{_left_out(evidence, centre)}"
    )


def _left_out(evidence: Evidence, centre: CentralLake) -> str:
    """Return a sentence on the ages from 1 that have too few fish to count in the verdict, or an empty text."""
    judged = judged_ages(evidence)
    errors = {
        age: abs(centre["mean_mm"][age] / evidence.lengths_mm[place] - 1)
        for place, age in enumerate(evidence.ages)
        if age > 0 and place not in judged
    }
    if not errors:
        return ""
    which = (
        f"ages {', '.join(map(str, errors))}, which have"
        if len(errors) > 1
        else f"age {next(iter(errors))}, which has"
    )
    off_by = "are off by up to" if len(errors) > 1 else "is off by"
    return (
        f" The lengths leave out {which} under {WELL_SAMPLED} fish and {off_by} {max(errors.values()):.0%}."
    )


def warnings(evidence: Evidence, facts: Facts, centre: CentralLake, tried: int, accepted: int) -> list[str]:
    """Return a sentence for each reason to distrust the fit, and then the survey's own warnings."""
    sentences = [WEAKEST] if evidence.basis == "lengths" else []
    if misfit(evidence, centre["mean_mm"]) > FAIR_MISFIT:
        sentences.append(
            "The fit is poor, so check the ages and the month, and use this lake for rough answers only."
        )
    if evidence.ages[0] == 0 and abs(centre["mean_mm"][0] / evidence.lengths_mm[0] - 1) > 0.15:
        ours, theirs = (
            length_text(each[0], evidence.unit) for each in (centre["mean_mm"], evidence.lengths_mm)
        )
        sentences.append(
            f"Fish in their first summer are {ours} in the lake and {theirs} in the data. Gear takes only the "
            "largest of them, so they count for little in the fit and not at all in its verdict."
        )
    species, unit = evidence.species, evidence.unit
    if evidence.is_species_doubtful:
        sentences.append(
            f"Few {species.name} are so long at these ages. A good fit says "
            "nothing of the species, and the wrong one gives the wrong maturity, size classes and yield; choose it."
        )
    if evidence.z is not None and abs(centre["fitted_z"] - evidence.z) > Z_LEEWAY:
        sentences.append(
            f"The lake's Z is {centre['fitted_z']:.2f} and the data's is {evidence.z:.2f}; "
            "check the survival, and any M or exploitation that you gave."
        )
    if facts.maturity_mm and facts.maturity_mm > evidence.grown_length_mm:
        sentences.append(
            "At no age in the data do the fish average the length at maturity, "
            f"{length_text(facts.maturity_mm, unit)}, so only the oldest and fastest would spawn. Check it."
        )
    kept_from = central_case(evidence, facts).assumed["keep_length"]
    if not can_keep_any(evidence, facts.rule, kept_from):
        sentences.append(
            f"Hardly any fish is keepable, since {why_none_is_kept(evidence, facts.rule, kept_from)}. "
            "So today's deaths tell nothing of how hard the lake is fished."
        )
    if (
        facts.month
        and evidence.month
        and abs(SEASON_SHARES[facts.month] - SEASON_SHARES[evidence.month]) > 0.1
    ):
        sentences.append(
            f"The month was taken to be {MONTHS[facts.month]}, as you chose, "
            f"but the survey's dates are in {MONTHS[evidence.month]}."
        )
    month = facts.month or evidence.month
    if evidence.basis == "lengths" and month and month != month_of(evidence, facts):
        sentences.append(
            f"The fish were measured in {MONTHS[month]}, but a fit to lengths alone takes them to be of "
            f"{MONTHS[month_of(evidence, facts)]}."
        )
    if facts.month is None and evidence.month is None and evidence.basis == "ages":
        sentences.append(
            f"The survey's month was not given, and is taken to be {MONTHS[month_of(evidence, facts)]}. "
            "A wrong month shifts growth by up to a year."
        )
    if accepted < 0.9 * tried:
        sentences.append(
            f"Only {accepted} of {tried} members matched the data and lasted, so the bands may be too narrow."
        )
    return [*sentences, *evidence.warnings]


def sources(evidence: Evidence, facts: Facts) -> dict[str, list[str]]:
    """Return sentences on where each of the fit's numbers came from, under "data", "given" and "assumed"."""
    case, unit = central_case(evidence, facts), evidence.unit
    species = case.species
    sentences: dict[str, list[str]] = {"data": [], "given": [], "assumed": []}

    def note(known: object, text: str, *, otherwise: str = "", place: str = "given") -> None:
        if known is None:
            sentences["assumed"].append(otherwise or text)
        else:
            sentences[place].append(text)

    ages = f"Length at ages {case.ages[0]:.0f} to {case.ages[-1]:.0f}"
    if np.ptp(case.ages) >= len(case.ages):
        ages = "Length at ages " + ", ".join(f"{age:.0f}" for age in case.ages)
    if evidence.basis == "lengths":
        sentences["data"].append(f"The lengths of {sum(evidence.catch_by_length):,.0f} fish")
        sentences["given"].append(
            f"{str(evidence.growth).capitalize()} growth, with {length_text(evidence.length_at(3), unit)} at age 3"
        )
    elif evidence.basis == "ages":
        sentences["data"].append(
            f"{ages}, from {sum(evidence.aged):,.0f} aged fish; an age needs {FEWEST_OF_AN_AGE} to count"
        )
    else:
        sentences["given"].append(ages)
    is_measured = evidence.to_age is not None or not evidence.z_error
    survival = evidence.survival or math.exp(-case.z)
    deaths = f"Survival of {100 * survival:.{0 if is_measured else 1}f}".removesuffix(".0")
    deaths += f"% a year from age {case.from_age} (Z {case.z:.2f})"
    note(evidence.z, deaths, place="data" if is_measured else "given")
    note(evidence.spread, f"Fish of one age differ in length by {case.spread:.0%} (CV)", place="data")
    sentences[evidence.species_source].append(f"The species is {species.name}")
    if species.length_weight:
        intercept, slope = species.length_weight
        from_survey = "data" if species.key == OTHER.key else "assumed"
        curve = f"Weight follows log10 W = {intercept:.3f} + {slope:.3f} log10 L, in g and mm"
        sentences["given" if facts.length_weight else from_survey].append(curve)
    note(
        facts.area_ha,
        f"An area of {round(facts.area_ha or USUAL_AREA_HA, 1):,.10g} ha, which changes no density",
    )
    if evidence.basis != "lengths":
        note(
            facts.month or evidence.month,
            f"Measured in {MONTHS[month_of(evidence, facts)]}, with {case.season_share:.0%} of the year's growth done",
            place="given" if facts.month else "data",
        )
    note(facts.rule, f"Today's rule: {facts.rule.in_words(unit) if facts.rule else 'no length limit'}")
    if facts.exploitation is not None:
        sentences["given"].append(f"Anglers take {100 * facts.exploitation:.4g}% of the keepable fish a year")
    if facts.natural_mortality is not None:
        sentences["given"].append(f"A natural mortality M of {facts.natural_mortality:g} a year")
    usual = species.biomass_kg_per_ha
    low, high = (usual * math.exp(score * BIOMASS_ERROR) for score in (-1.28, 1.28))
    note(
        facts.biomass_kg_per_ha,
        f"A biomass of {case.biomass_kg_per_ha:.4g} kg/ha",
        otherwise=f"A biomass of {usual:g} kg/ha, and {low:.0f} to {high:.0f} kg/ha in most members",
    )
    note(
        facts.maturity_mm or evidence.maturity_mm,
        f"Maturity at {length_text(case.maturity_mm, unit)}",
        place="given" if facts.maturity_mm else "data",
    )
    unused = [] if facts.exploitation is None and facts.natural_mortality is None else ["fishing_share"]
    if facts.response_range:
        least, most = facts.response_range
        whose = " (your choice)" if facts.feedback else ""
        strength = (facts.feedback or "usual").capitalize()
        sentences["assumed"].append(
            f"{strength} feedback: a growth response of {least:g} to {most:g}%{whose}"
        )
        unused += DEPLETIONS
    for name, each in ASSUMPTIONS.items():
        if name not in unused:
            ends = " to ".join(f"{end:g}" for end in dict.fromkeys(facts.range_of(name, species)))
            label, _, its_unit = each.label.partition(", ")
            amount = f"{ends} {its_unit}".strip()
            whose = " (your choice)" if name in facts.assumptions else ""
            sentences["assumed"].append(f"{label}: {amount}{whose}")
    gear_length = case.body.get("gear_length") or ANGLING["gear_length"]
    sentences["assumed"].append(
        f"Hooks catch fish from about {length_text(gear_length, unit)}, "
        f"{ANGLING['release_mortality']:.0%} of released "
        f"fish die, and none lives past {case.oldest_age}"
    )
    sentences["assumed"].append(ONE_PHYSIOLOGY)
    return sentences
