"""Fitting a lake, and the result."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.analyses.fitting import account, candidates
from engine.analyses.fitting.candidates import Candidate, CentralLake
from engine.analyses.fitting.cases import central_case, draws_of_trips, species_for
from engine.analyses.fitting.evidence import Evidence, typed
from engine.analyses.fitting.facts import USUAL_AREA_HA, Facts
from engine.analyses.fitting.feedback import GrowthResponse, growth_response_of
from engine.analyses.fitting.from_survey import evidence_in
from engine.analyses.fitting.mortality import MortalityRates, mortality_rates
from engine.analyses.fitting.trials import GROUPS
from engine.analyses.surveys.statistics import SurveyStatistics, survey_statistics
from engine.analyses.surveys.survey import Survey
from engine.core.data_frames import data_frame
from engine.core.errors import ScenarioError
from engine.core.parameters import HA_PER_ACRE, MM_PER_UNIT, read_number
from engine.models.registry import PRESETS
from engine.runs import workers
from engine.scenarios import fitted_lake
from engine.scenarios.fitted_lake import LITRES_PER_HA, MOST_MEMBERS, FittedLake, rounded
from engine.scenarios.scenario import Scenario
from engine.scenarios.scenario_file import save_scenario
from engine.species.catalogue import ASSUMED_SPECIES, find_species

if TYPE_CHECKING:
    from pandas import DataFrame

USUAL_MEMBERS = 30
FEWEST_IN_A_GROUP = (
    3000  # young: with fewer, a growth group would fall under one fish well before its old age
)


@dataclass(frozen=True)
class LengthAtAge:
    """The mean length at one age, in the data and in the central lake."""

    age: int
    observed_mm: float
    fitted_mm: float


@dataclass(frozen=True)
class TotalMortality:
    """Z, by one estimator on the same ages in the data and in the lake. `observed` is None if it was assumed."""

    observed: float | None
    fitted: float


@dataclass(frozen=True, repr=False)
class Fit:
    """A lake that was fitted to data.

    `scenario` is the central lake under today's fishing, and carries the members: give it to `simulate`, `sweep`
    or `compare_rules`, or `save` it. Read the `verdict` and the `warnings` first. `length_at_age` and
    `total_mortality` set the lake beside the data, with `season_share` of the year's growth done. Of the `members`
    that were tried, `accepted` matched the data and lasted. `sources` lists what came from the "data", what was
    "given" and what was "assumed". `mortality` has the rates of death, and
    `growth_response_percent` the feedback.
    `to_df()` gives a table, and `perchlab.plot` a figure.
    """

    evidence: Evidence
    facts: Facts
    centre: CentralLake
    tried: Sequence[Candidate | None]

    def __repr__(self) -> str:
        return f"<Fit with {self.accepted} of {self.members} members. {self.verdict}>"

    @property
    def members(self) -> int:
        """How many members were tried."""
        return len(self.tried)

    @property
    def kept(self) -> list[Candidate]:
        """The members that matched the data and lasted."""
        return [each for each in self.tried if each]

    @property
    def accepted(self) -> int:
        """How many members matched the data and lasted."""
        return len(self.kept)

    @property
    def verdict(self) -> str:
        """One sentence on how well the central lake fits."""
        return account.verdict(self.facts, self.evidence, self.centre)

    @property
    def warnings(self) -> list[str]:
        """A sentence for each reason to distrust the fit."""
        return account.warnings(self.evidence, self.facts, self.centre, self.members, self.accepted)

    @property
    def sources(self) -> dict[str, list[str]]:
        """Sentences on where each number came from, under "data", "given" and "assumed"."""
        return account.sources(self.evidence, self.facts)

    @property
    def season_share(self) -> float:
        """The share of the year's growth that was done when the fish were measured."""
        return central_case(self.evidence, self.facts).season_share

    @property
    def length_at_age(self) -> list[LengthAtAge]:
        """The mean length at each age that was fitted, in the data and in the central lake."""
        case = central_case(self.evidence, self.facts)
        return [
            LengthAtAge(int(age), float(observed), self.centre["mean_mm"][int(age)])
            for age, observed in zip(case.ages, case.lengths_mm, strict=True)
        ]

    @property
    def total_mortality(self) -> TotalMortality:
        """The yearly rate of death, Z, in the data and in the central lake."""
        return TotalMortality(self.evidence.z, rounded(float(self.centre["fitted_z"]), 4))

    @property
    def as_species(self) -> str:
        """The species that the fish are taken to be, as it is written in --as-species."""
        return self.evidence.as_species

    @property
    def is_species_assumed(self) -> bool:
        """Whether neither the survey nor the user has said which species the fish are."""
        return self.evidence.species_source == "assumed"

    @property
    def mortality(self) -> MortalityRates:
        """The central lake's M, F, Z and exploitation, with the conditional rates cm and cf."""
        return mortality_rates(self.scenario.model, self.scenario.parameters)

    @cached_property
    def growth_response_percent(self) -> GrowthResponse:
        """How much longer four-year-olds would be with half as many young: `low`, `median` and `high`."""
        return growth_response_of(self.lake)

    @cached_property
    def lake(self) -> FittedLake:
        """The fit in the form that a scenario carries and a file holds."""
        litres = (self.facts.area_ha or USUAL_AREA_HA) * LITRES_PER_HA
        values = self.centre["values"] | {"lake_volume": litres}
        young_in_a_group = litres * (values.get("nursery_limit") or 1) / GROUPS
        if young_in_a_group < FEWEST_IN_A_GROUP:
            values["smallest_cohort"] = rounded(max(young_in_a_group / FEWEST_IN_A_GROUP, 1e-9), 2)
        own = [each["values"] | {"year_class_noise": each["draws"]["year_class_noise"]} for each in self.kept]
        members = {name: [each[name] for each in own] for name in (own[0] if own else ())}
        draws = {name: [each["draws"][name] for each in self.kept] for name in self.centre["draws"]}
        draws |= draws_of_trips(species_for(self.evidence, self.facts), self.accepted)
        lengths = np.round([list(asdict(each).values()) for each in self.length_at_age], 1).T.tolist()
        bag_limit = self.facts.rule.bag_limit if self.facts.rule else None
        return fitted_lake.from_table(
            {
                "name": self.facts.name,
                "as_species": self.as_species,
                "is_species_assumed": self.is_species_assumed,
                "species_name": species_for(self.evidence, self.facts).name,
                "one_over_mm": self.facts.rule.one_over_mm if self.facts.rule else None,
                "basis": self.evidence.basis,
                "unit": "in" if is_in_us_units(self.facts) else self.evidence.unit,
                "bag_limit": 0 if bag_limit is None else bag_limit,
                "verdict": self.verdict,
                "warnings": fitted_lake.as_saved(self.warnings),
                "sources": self.sources,
                "lengths": dict(zip(("age", "observed_mm", "fitted_mm"), lengths, strict=True)),
                "values": values,
                "settled": self.centre["settled"],
                "members": {
                    name: each for name, each in members.items() if set(each) != {values.get(name, 0)}
                },
                "draws": draws,
            }
        )

    @property
    def scenario(self) -> Scenario:
        """The central lake under today's fishing, which carries the members."""
        # The fit stands in for all of the preset's values, so the preset's name is only a label.
        presets = [
            name for name in (*self.evidence.species.presets, *ASSUMED_SPECIES.presets) if name in PRESETS
        ]
        return Scenario(preset=presets[0], fit=self.lake)

    def save(self, path: Any) -> None:
        """Write the scenario as a TOML file, with its members and none of the survey's rows.

        It replaces an earlier scenario in one step, and refuses to replace any other kind of file.
        """
        save_scenario(self.scenario, path)

    def to_df(self) -> "DataFrame":
        """Return a pandas DataFrame with a row for each age."""
        return data_frame([asdict(each) for each in self.length_at_age])


def is_in_us_units(facts: Facts) -> bool:
    """Tell whether the rule is in whole inches or the area in round acres. Agencies that measure in mm often are."""
    rule, hectares = facts.rule, facts.area_ha or 0.0
    lengths = [each for each in (rule.lower_mm, rule.upper_mm, rule.one_over_mm) if each] if rule else []
    is_in_inches = bool(lengths) and all(round(each / MM_PER_UNIT["in"], 3).is_integer() for each in lengths)
    is_in_acres = _has_two_decimals(hectares / HA_PER_ACRE) and not _has_two_decimals(hectares)
    return is_in_inches or is_in_acres


def _has_two_decimals(value: float) -> bool:
    return abs(value - round(value, 2)) < 1e-7


def evidence_of(
    survey: Survey | SurveyStatistics | None,
    *,
    lengths_at_age: Mapping[Any, Any] | None = None,
    von_bertalanffy: Sequence[Any] | None = None,
    survival: float | str | None = None,
    growth: str | None = None,
    perch: str | None = None,
    as_species: str | None = None,
    unit: str = "mm",
    month: int | str | None = None,
) -> Evidence:
    """Return the evidence in a survey or in typed figures. The arguments are those of `fit_lake`."""
    species = find_species(as_species, perch)
    if survey is None and growth is not None:
        raise ScenarioError("A choice of growth goes with a survey of lengths.")
    if survey is None:
        return typed(lengths_at_age, von_bertalanffy, survival, unit, species)
    if lengths_at_age is not None or von_bertalanffy is not None:
        raise ScenarioError("A fit takes a survey or typed lengths, and not both.")
    key = species.key if species else None
    if isinstance(survey, Survey):
        return evidence_in(survey_statistics(survey, as_species=key, month=month), growth, survival)
    if not isinstance(survey, SurveyStatistics):
        raise TypeError("fit_lake needs a survey; get one from read_survey.")
    if (species and survey.identity[:2] != (species, "given")) or (month and survey.spans_seasons):
        first_age = survey.total_mortality.from_age if survey.total_mortality else None
        survey = survey_statistics(survey.survey, as_species=key, from_age=first_age, month=month)
    return evidence_in(survey, growth, survival)


def read_members(raw: object) -> int:
    """Read the number of members to try, from a number or typed text."""
    return int(read_number(raw, "The number of members", (0, MOST_MEMBERS), whole=True))


def read_seed(raw: object) -> int:
    """Read a seed, from a number or typed text."""
    return int(read_number(raw, "The seed", (0, 2**32 - 1), whole=True))


def fit_lake(
    survey: Survey | SurveyStatistics | None = None,
    *,
    lengths_at_age: Mapping[Any, Any] | None = None,
    von_bertalanffy: Sequence[Any] | None = None,
    survival: float | str | None = None,
    growth: str | None = None,
    unit: str = "mm",
    members: int | str = USUAL_MEMBERS,
    seed: int | str = 0,
    executor: Executor | None = None,
    as_species: str | None = None,
    perch: str | None = None,
    **facts: Any,
) -> Fit:
    """Fit the spring-spawning model to a real lake: a central lake, and `members` that match it as well.

        fit = fit_lake(read_survey("nets.csv"), name="Long Lake", area_ha=120, month=9)
        fit = fit_lake(lengths_at_age={1: 85, 2: 138, 3: 180, 5: 237}, survival=0.55)
        compare_rules(fit.scenario)

    It starts from a survey with ages; or from `lengths_at_age` or `von_bertalanffy` (L∞, K, t₀), in `unit`, with a
    yearly `survival`; or, which is weakest, from a survey's lengths and a `growth` of "slow", "typical" or "fast".

    The species is the one that the survey names, or `as_species`, such as "walleye"; `perch` ("yellow" or "european")
    does the same. If nothing tells, it is assumed to be yellow perch. For "other", give `length_weight` (a and b of
    log₁₀ W = a + b log₁₀ L, in g and mm), `maturity_mm` and the assumption "keep_length".

    Give what you know of these: `name`, `area_ha`, the `month` (1 to 12) if the survey has no dates, today's `rule`
    (a `Rule`, whose pressure is not used), `exploitation` (a share), `natural_mortality` (M), `biomass_kg_per_ha` and
    `maturity_mm`.
    `feedback` is "weak", "usual" or "strong". `assumptions` changes what else one survey cannot tell, such as
    {"compensation": (2, 5)}.

    The same `seed` gives the same `Fit`. If no lake matches, a `ScenarioError` gives the cause.
    """
    known, count, draw = Facts(**facts), read_members(members), read_seed(seed)
    evidence = evidence_of(
        survey,
        lengths_at_age=lengths_at_age,
        von_bertalanffy=von_bertalanffy,
        survival=survival,
        growth=growth,
        perch=perch,
        as_species=as_species,
        unit=unit,
        month=known.month,
    )
    return with_members(central_fit(evidence, known), count, count, draw, executor)


def central_fit(evidence: Evidence, facts: Facts) -> Fit:
    """Fit the central lake alone, and return a fit that has no members yet."""
    return Fit(evidence, facts, candidates.central(evidence, facts), [])


def with_members(fit: Fit, more: int, members: int, seed: int, executor: Executor | None = None) -> Fit:
    """Return the fit with up to `more` further members tried, of the `members` that it is to have in all."""
    pool = executor or workers.threads()
    futures = [
        workers.submit(pool, candidates.member, fit.evidence, fit.facts, fit.centre, index, members, seed)
        for index in range(fit.members, min(fit.members + more, members))
    ]
    try:
        return Fit(
            fit.evidence, fit.facts, fit.centre, [*fit.tried, *(future.result() for future in futures)]
        )
    finally:
        for future in futures:
            future.cancel()
