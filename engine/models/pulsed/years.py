"""The pulsed model from year to year: a spawning each spring, then a season."""

import math
from functools import cache
from typing import Any

import numpy as np

from engine.core.model import AGE, DENSITY, Shortcuts
from engine.core.parameters import Constants
from engine.models import weather
from engine.models.pulsed import equations, rates
from engine.models.pulsed.equations import CONDITION, LARGE_PREY, LOG_DENSITY, RESOURCE, SIZE, block
from engine.models.pulsed.fish import FISH, MOST_COHORTS
from engine.models.pulsed.season import STUCK, Workspace, run_season, size_of
from engine.models.pulsed.tallies import TALLIES
from engine.models.window_sums import ramps_match_window
from engine.numerics.arrays import Floats, Row, Table
from engine.numerics.compiling import inner, kernel
from engine.numerics.rosenbrock import STAGES

IRREVERSIBLE, REVERSIBLE, GROWTH_FACTOR = 2, 3, 4  # the columns of a state, after AGE and DENSITY
FAST_GROUPS = 2


@cache
def _bytes_of_ones(kind: np.dtype[Any]) -> bytes:
    return np.ones(1, kind).tobytes()


def _record_of_ones(kind: np.dtype[Any]) -> Any:
    """Return a new record full of ones, which are harmless numbers for its padding to hold."""
    return np.frombuffer(bytearray(_bytes_of_ones(kind)), kind)[0]  # NumPy would fill it a field at a time


def workspace(shortcuts: Shortcuts | None = None) -> Workspace:
    """Return new arrays for the solver to work in, with room for the most cohorts that a lake may hold."""
    size = equations.LAKE_VARIABLES + (equations.COHORT_VARIABLES + 1) * MOST_COHORTS
    fish = _record_of_ones(FISH)
    fish["is_coarse"], fish["pooled_age"] = shortcuts is not None, (shortcuts or Shortcuts()).pooled_age
    for name in ("has_own_rates", "own_addresses", "own_failure", "own_mortality"):
        fish[name] = 0
    return Workspace(
        variables=np.zeros(size),
        fish=fish,
        tallies=_record_of_ones(TALLIES),
        point=np.zeros(size),
        first_slope=np.zeros(size),
        slope=np.zeros(size),
        column=np.zeros(size),
        increments=np.zeros((STAGES, size)),
        path=np.zeros((4, size)),
    )


@inner
def _spawn(state: Floats, count: int, factors: Floats, draw: float, p: Constants, year: Row) -> int:
    """Turn the adults' gonads into a cohort for each growth factor. Van Kooten et al. 2010, eq. A8."""
    spawned = 0.0
    for i in range(count):
        gonads = rates.gonad_mass(state[i, IRREVERSIBLE], state[i, REVERSIBLE], p)
        state[i, REVERSIBLE] -= gonads
        spawned += gonads * state[i, DENSITY]
    year.spawned_kg = spawned * p.lake_volume / 1000

    hatchling, magnified = rates.standard_mass_at(p.hatching_length, p), 0.0
    for factor in factors:
        magnified += rates.magnification(factor, p) / len(factors)
    hatched = p.spawning_efficiency * spawned / (hatchling * magnified)
    density = rates.through_nursery(hatched, p) * weather.lognormal(draw, p.year_class_noise)
    if density * p.lake_volume < len(factors) * p.smallest_cohort:
        return count
    year.births = density * p.lake_volume
    year.births_kg = density * p.lake_volume * hatchling * magnified / 1000
    for group, factor in enumerate(factors):
        i, mass = count + group, hatchling * rates.magnification(factor, p)
        state[i, AGE], state[i, DENSITY], state[i, GROWTH_FACTOR] = 0.0, density / len(factors), factor
        state[i, IRREVERSIBLE] = rates.irreversible_mass_of(mass, p)
        state[i, REVERSIBLE] = mass - state[i, IRREVERSIBLE]
    return count + len(factors)


@inner
def _load(foods: Floats, state: Floats, count: int, p: Constants, work: Workspace) -> int:
    """Set the season's variables from the cohorts that hold a living fish, and return how many do."""
    for i in range(block(count)):
        work.variables[i] = 0.0
    work.variables[RESOURCE], work.variables[LARGE_PREY] = foods[0], foods[1]
    work.fish.has_additions = p.large_prey_capacity > 0
    living = 0
    for i in range(count):
        condition = state[i, REVERSIBLE] / state[i, IRREVERSIBLE]
        if state[i, DENSITY] * p.lake_volume >= p.smallest_cohort and condition >= rates.FATAL_CONDITION:
            at = block(living)
            work.fish.age[living], work.fish.growth_factor[living] = state[i, AGE], state[i, GROWTH_FACTOR]
            work.fish.magnification[living] = rates.magnification(state[i, GROWTH_FACTOR], p)
            work.fish.has_additions |= state[i, GROWTH_FACTOR] != 1
            work.fish.last_growth[living] = 0.0
            work.variables[at + SIZE] = size_of(rates.standard_mass(state[i, IRREVERSIBLE], p))
            work.variables[at + CONDITION] = condition
            work.variables[at + LOG_DENSITY] = math.log(state[i, DENSITY])
            living += 1
    return living


@inner
def _overwinter(work: Workspace, count: int, p: Constants, state: Floats, year: Row) -> int:
    """Write the season's end into the state, a year older, and return how many cohorts live on."""
    variables, living = work.variables, 0
    for i in range(count):
        at = block(i)
        if work.fish.age[i] >= p.oldest_age or variables[at + LOG_DENSITY] == -math.inf:
            continue
        state[living, AGE], state[living, GROWTH_FACTOR] = work.fish.age[i] + 1, work.fish.growth_factor[i]
        state[living, DENSITY] = math.exp(variables[at + LOG_DENSITY])
        state[living, IRREVERSIBLE] = rates.irreversible_mass_of(variables[at + SIZE] ** 3, p)
        state[living, REVERSIBLE] = state[living, IRREVERSIBLE] * variables[at + CONDITION]
        living += 1
    kilograms = p.lake_volume / 1000
    year.zooplankton_eaten_kg = max(0.0, variables[equations.ZOOPLANKTON_EATEN]) * kilograms
    year.fish_eaten_kg = max(0.0, variables[equations.FISH_EATEN]) * kilograms
    year.maintenance_kg = max(0.0, variables[equations.MAINTENANCE]) * kilograms
    year.large_prey_eaten_kg = max(0.0, variables[equations.LARGE_PREY_EATEN]) * kilograms
    return living


@inner
def _pool_oldest(state: Floats, count: int, pooled_age: float, factors: Floats) -> int:
    """Add each cohort that is past an age to its growth group's cohort of that age, and return how many are left.

    The fastest growers are left apart, since the lake's longest fish are among their oldest.
    """
    left, fast = (
        0,
        factors[min(FAST_GROUPS, len(factors)) - 1] * (1 - 1e-4),
    )  # a saved state's factors are rounded
    for i in range(count):
        pool = i + 1 if state[i, AGE] > pooled_age and state[i, GROWTH_FACTOR] < fast else count
        while pool < count and (
            state[pool, AGE] != pooled_age or abs(state[pool, GROWTH_FACTOR] - state[i, GROWTH_FACTOR]) > 1e-4
        ):
            pool += 1
        if pool < count:
            state[pool, DENSITY] += state[i, DENSITY]
            for mass in (IRREVERSIBLE, REVERSIBLE):
                state[pool, mass] += (
                    state[i, DENSITY] / state[pool, DENSITY] * (state[i, mass] - state[pool, mass])
                )
        else:
            for column in range(GROWTH_FACTOR + 1):
                state[left, column] = state[i, column]
            left += 1
    return left


@kernel
def run_years(
    foods: Floats,
    state: Floats,
    count: int,
    constants: Constants,
    factors: Floats,
    draws: Floats,
    year_class_draws: Floats,
    recorded_days: Table,
    most_effort: int,
    work: Workspace,
    series: Table,
    rows: Table,
    ledger: Table,
) -> tuple[int, int, int]:
    """Run a year for each row of the ledger, or until the effort or the room for rows is spent.

    `foods` and `state` are updated in place. Returns the cohorts (or STUCK), the years and the rows.
    """
    days = int(constants.season_length)
    frames = recorded_days.sum()
    work.fish.window_is_ramps = ramps_match_window(constants)
    years = written = effort = 0
    while years < len(ledger) and effort < most_effort and count + len(factors) <= MOST_COHORTS:
        if written + frames * (count + len(factors)) > len(rows):
            break
        year, p = ledger[years], weather.in_year(constants, draws, years)
        work.fish.own_values[0], work.fish.own_values[1] = (
            p.carrying_capacity,
            p.background_mortality,
        )  # they vary
        count = _load(foods, state, _spawn(state, count, factors, year_class_draws[years], p, year), p, work)
        count, season_rows, season_effort = run_season(
            work, count, p, recorded_days, series[years * days :], rows[written:], year
        )
        if count == STUCK:
            break
        count = _overwinter(work, count, p, state, year)
        count = _pool_oldest(state, count, work.fish.pooled_age, factors)
        foods[0], foods[1] = work.variables[RESOURCE], work.variables[LARGE_PREY]
        years += 1
        written += season_rows
        effort += season_effort
    return count, years, written
