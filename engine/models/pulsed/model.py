"""The pulsed model behind the common interface."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.core.errors import ScenarioError
from engine.core.model import DENSITY, ONE_FISH, Behaviour, Model, Preset, Shortcuts, State, Stretch
from engine.core.parameters import Constants, ParameterGroup, Values, as_constants
from engine.core.record import (
    COHORTS,
    LEDGER,
    OF_GROWTH_GROUPS,
    OF_LARGE_PREY,
    OF_OWN_DEATHS,
    SERIES,
    Record,
    trimmed,
)
from engine.models import predation, regimes, weather
from engine.models.formulas import PULSED
from engine.models.pulsed import rates, years
from engine.models.pulsed.additions import growth_factors
from engine.models.pulsed.fish import MOST_COHORTS
from engine.models.pulsed.parameters import PARAMETER_GROUPS, ModelConstants
from engine.models.pulsed.presets import PRESETS
from engine.models.pulsed.season import STUCK, Workspace
from engine.models.shared_parameters import check_harvest, check_rising, check_window
from engine.models.shared_rates import least_food
from engine.numerics.arrays import Floats, Table
from engine.numerics.compiling import kernel
from engine.numerics.elementary import logged

# A chunk ends at whichever comes first; each is some 50 ms of work. Counts, not clocks, keep it repeatable.
CHUNK_EFFORT = 400_000
CHUNK_DAYS = 50_000
CHUNK_ROWS = 200_000
AT_A_LENGTH = (
    "mass_g",
    "attack_rate",
    "cannibal_attack_rate",
    "large_prey_attack_rate",
    "digestion_time",
    "maintenance",
)


def recorded_days(days: int, run_duration: int, groups: int) -> NDArray[np.bool_]:
    """Tell which days of a season have rows in the cohort table. Growth groups multiply the rows, so get fewer days."""
    day = np.arange(days)
    if groups == 1 and run_duration <= 100:
        interval = 1
    elif groups == 1:
        interval = 10 if run_duration <= 2000 else 30
    elif run_duration <= 100:
        return np.asarray((day % 5 == 0) | (day == days - 1))
    else:
        interval = math.ceil(days / (4 if run_duration <= 2000 else 2))
    return np.asarray(day % interval == 0)


def constants(values: Values) -> Constants:
    """Return the model's values as the named tuple that compiled code reads."""
    return as_constants(ModelConstants, values)


def _factors(values: Values) -> Floats:
    return growth_factors(int(values["growth_groups"] or 1), values["growth_spread"] or 0)


class PulsedModel(Model):
    """The model of Claessen et al. 2000, in which fish spawn once each spring."""

    name = "pulsed"
    title = "Spring spawning"
    suits = "The most lifelike. Best for cycles, giants and hatching size."
    formulas = PULSED
    time_unit = "year"
    whole_periods = True
    first_sweep = ("voracity", 300)
    census_label = "Fish aged 1+, each spring"
    max_duration = 10_000
    longest_cycle = 12
    parameter_groups: tuple[ParameterGroup, ...] = PARAMETER_GROUPS
    presets: tuple[Preset, ...] = PRESETS
    state_columns = (
        ("age", 1, 1e6),
        ("density_per_l", 0, 1e9),
        ("irreversible_mass_g", 1e-12, 1e12),
        ("reversible_mass_g", 0, 1e12),
    )
    added_columns = (("growth_factor", 0.1, 10),)
    most_cohorts = MOST_COHORTS
    chunk_effort = CHUNK_EFFORT

    def unused_columns_in(self, settings: Sequence[Values], start: State | None) -> frozenset[str]:
        has_large_prey = any(values["large_prey_capacity"] for values in settings)
        has_groups = any(len(_factors(values)) > 1 for values in settings) or (
            start is not None and bool((start.cohorts[:, years.GROWTH_FACTOR :] != 1).any())
        )
        unused = OF_OWN_DEATHS
        if not has_large_prey:
            unused |= OF_LARGE_PREY
        if not has_groups:
            unused |= OF_GROWTH_GROUPS
        return unused

    def check(self, values: Values) -> None:
        check_window(values)
        check_harvest(values)
        conditions = ("starvation_condition", "juvenile_condition", "adult_condition")
        check_rising(values, "The conditions are out of order", *conditions)
        if constants(values).hatching_length >= self.maturation_length(values):
            raise ScenarioError(
                f"Fish would hatch as adults: hatching_length must be below the length at maturation, "
                f"which is {self.maturation_length(values):.1f} mm."
            )

    def stocked(self, values: Values) -> State:
        """Return a lake with one young adult in every 100 m³, ready to spawn."""
        p = constants(values)
        irreversible = 1.3 * p.maturation_mass
        return State(
            p.carrying_capacity, np.array([[2, 1e-5, irreversible, p.adult_condition * irreversible]])
        )

    def workspace(self, values: Values, shortcuts: Shortcuts | None) -> Workspace:
        """Return new arrays for the solver to work in."""
        return years.workspace(shortcuts)

    def why_stuck(self, work: Workspace, year: int) -> ScenarioError:
        """Return the error for a season that the solver could not finish."""
        return ScenarioError(f"The lake changes too fast to follow in year {year}; try milder values.")

    def advance(self, state: State, values: Values, stretch: Stretch) -> tuple[Record, State]:
        p = constants(values)
        days = int(p.season_length)
        ledger = np.zeros(min(stretch.end - stretch.start, CHUNK_DAYS // days), LEDGER)
        ledger["time"] = stretch.start + np.arange(len(ledger))
        series = np.zeros(len(ledger) * days, SERIES)
        rows = np.empty(min(CHUNK_ROWS, len(series) * MOST_COHORTS), COHORTS)
        cohorts = np.ones((MOST_COHORTS, years.GROWTH_FACTOR + 1))
        cohorts[: len(state.cohorts), : state.cohorts.shape[1]] = state.cohorts
        # Larger prey that a lake is given begin ungrazed.
        large_prey = (state.large_prey or p.large_prey_capacity) if p.large_prey_capacity else 0.0
        foods = np.array([state.resource, large_prey])
        factors, end = _factors(values), stretch.start + len(ledger)
        work = self.workspace(values, stretch.shortcuts)

        count, done, written = years.run_years(
            foods,
            cohorts,
            len(state.cohorts),
            p,
            factors,
            weather.draws(stretch.seed, end)[stretch.start :],
            weather.year_class_draws(stretch.seed, end)[stretch.start :],
            recorded_days(days, stretch.run_duration, len(factors)),
            self.chunk_effort,
            work,
            series,
            rows,
            ledger,
        )
        if count == STUCK:
            raise self.why_stuck(work, stretch.start + done)
        if done == 0:
            about_groups = "lower growth_groups or oldest_age, " if len(factors) > 1 else ""
            raise ScenarioError(
                f"The lake would hold over {MOST_COHORTS} cohorts in year {stretch.start}, which is the limit; "
                f"{about_groups}raise background_mortality or "
                "shorten the run."
            )
        record = Record(series[: done * days], trimmed(rows, written), ledger[:done])
        resource, large_prey = foods.tolist()
        if large_prey == 0 and (cohorts[:count, years.GROWTH_FACTOR] == 1).all():
            return record, State(resource, cohorts[:count, : years.GROWTH_FACTOR])
        return record, State(resource, cohorts[:count], large_prey)

    def measure(self, state: State, values: Values) -> tuple[Floats, Floats, Floats]:
        p = constants(values)
        irreversible, reversible = state.cohorts[:, years.IRREVERSIBLE], state.cohorts[:, years.REVERSIBLE]
        lengths = _lengths(np.array(irreversible), p)
        return state.cohorts[:, DENSITY] * p.lake_volume, lengths, irreversible + reversible

    def predation(self, cohorts: Table, values: Values) -> Table:
        return predation.through_window(cohorts, constants(values))

    def maturation_length(self, values: Values) -> float:
        p = constants(values)
        # Not by `rates`: checking a scenario must not wait for compiled code.
        return float(p.length_scalar * (p.maturation_mass * (1 + p.juvenile_condition)) ** p.length_exponent)

    def one_fish(self, lengths: Floats, values: Values) -> dict[str, Floats]:
        fish = self.rates_at(lengths, values)
        need = fish["maintenance"] / constants(values).assimilation
        fish["least_food"] = _least_food(fish["attack_rate"], fish["digestion_time"], need)
        return {name: fish[name] for name in ONE_FISH}

    def rates_at(self, lengths: Floats, values: Values) -> dict[str, Floats]:
        """Return each of `AT_A_LENGTH`, for well-fed fish of these lengths (mm)."""
        return usual_rates(lengths, values)

    def census(self, series: Table) -> Floats:
        """Count the fish aged one year or more each spring, since they dwindle in a season even in a steady lake."""
        spring = series[series["time"] % 1 == 0]
        return np.asarray(spring["juveniles"] + spring["adults"], dtype=np.float64)

    def peak_spring_density(self, census: Floats, values: Values) -> float:
        return float(census.max() / constants(values).lake_volume)

    def regime(self, behaviour: Behaviour) -> str:
        return regimes.planktivore_regime(behaviour, self.plankton_limit(behaviour.values))


@kernel
def _lengths(irreversible_masses: Floats, p: Constants) -> Floats:
    return np.array([rates.length(logged(rates.standard_mass(mass, p)), p) for mass in irreversible_masses])


def usual_rates(lengths: Floats, values: Values) -> dict[str, Floats]:
    """Return the built-in value of each of `AT_A_LENGTH`, for fish in the best condition of a juvenile."""
    return dict(zip(AT_A_LENGTH, _rates_at(lengths, constants(values)), strict=True))


@kernel
def _rates_at(lengths: Floats, p: Constants) -> Floats:
    rows = np.empty((len(AT_A_LENGTH), len(lengths)))
    for i, length in enumerate(lengths):
        mass = logged(rates.standard_mass_at(length, p))
        rows[0, i] = mass.value
        rows[1, i] = rates.attack_rate(mass, p)
        rows[2, i] = rates.cannibal_attack_rate(mass, p)
        rows[3, i] = rates.large_prey_attack_rate(mass, p)
        rows[4, i] = rates.digestion_time(mass, p)
        rows[5, i] = rates.maintenance(mass, p)
    return rows


@kernel
def _least_food(attack_rates: Floats, digestion_times: Floats, needs: Floats) -> Floats:
    return np.array([least_food(attack_rates[i], digestion_times[i], needs[i]) for i in range(len(needs))])
