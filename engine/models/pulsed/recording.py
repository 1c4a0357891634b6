"""Writing a season of the pulsed model into the tables, from the solver's path and not at its steps."""

from engine.core.parameters import Constants
from engine.core.record import ADULT, JUVENILE, NEWBORN
from engine.models.pulsed import equations, rates
from engine.models.pulsed.equations import LARGE_PREY, RESOURCE
from engine.models.pulsed.fish import Fish
from engine.models.pulsed.tallies import (
    BACKGROUND,
    CANNIBALISM,
    HARVEST,
    LANDED,
    OWN,
    RELEASED,
    STARVATION,
    Tallies,
    clear_deaths,
)
from engine.numerics.arrays import Floats, Row, Table
from engine.numerics.compiling import formula, inner
from engine.numerics.elementary import logged, padded
from engine.numerics.rosenbrock import along


@formula
def _stage(fish: Fish, i: int) -> int:
    return NEWBORN if fish.age[i] == 0 else ADULT if fish.adult[i] else JUVENILE


@formula
def close_row(tallies: Tallies, i: int, rows: Table, year: Row) -> None:
    """Move a cohort's counted deaths into its latest row and the year's ledger."""
    if tallies.row[i] < 0:
        return
    row = rows[tallies.row[i]]
    row.deaths_background = tallies.deaths[BACKGROUND, i]
    row.deaths_starvation = tallies.deaths[STARVATION, i]
    row.deaths_cannibalism = tallies.deaths[CANNIBALISM, i]
    row.deaths_harvest = tallies.deaths[HARVEST, i]
    row.deaths_own = tallies.deaths[OWN, i]
    row.landed = tallies.deaths[LANDED, i]
    row.landed_length_mm = tallies.landed_length[i] / max(tallies.deaths[LANDED, i], 1e-300)
    year.landed += tallies.deaths[LANDED, i]
    year.landed_kg += tallies.dead_mass[LANDED, i] / 1000
    year.dead_releases += tallies.deaths[RELEASED, i]
    year.dead_releases_kg += tallies.dead_mass[RELEASED, i] / 1000
    year.deaths_background += tallies.deaths[BACKGROUND, i]
    year.deaths_starvation += tallies.deaths[STARVATION, i]
    year.deaths_cannibalism += tallies.deaths[CANNIBALISM, i]
    year.deaths_harvest += tallies.deaths[HARVEST, i]
    year.deaths_own += tallies.deaths[OWN, i]
    year.deaths_own_kg += tallies.dead_mass[OWN, i] / 1000
    year.deaths_background_kg += tallies.dead_mass[BACKGROUND, i] / 1000
    year.deaths_starvation_kg += tallies.dead_mass[STARVATION, i] / 1000
    year.deaths_cannibalism_kg += tallies.dead_mass[CANNIBALISM, i] / 1000
    year.deaths_harvest_kg += tallies.dead_mass[HARVEST, i] / 1000
    clear_deaths(tallies, i)


@formula
def write_totals(fish: Fish, tallies: Tallies, count: int, p: Constants, row: Row) -> None:
    """Write the fish in one row of the series, from tallies that are up to date."""
    newborns = juveniles = adults = biomass = largest = 0.0
    for i in range(count):
        number, stage = tallies.number[i], _stage(fish, i)
        newborns += number if stage == NEWBORN else 0.0
        juveniles += number if stage == JUVENILE else 0.0
        adults += number if stage == ADULT else 0.0
        biomass += number * tallies.mass[i]
        largest = max(largest, tallies.size[i])
    row.newborns, row.juveniles, row.adults = newborns, juveniles, adults
    row.biomass_kg = biomass / 1000
    row.max_length_mm = rates.length(logged(largest**3), p) if count else 0.0


@formula
def write_foods(path: Floats, fraction: float, row: Row) -> None:
    """Write the foods in one row of the series, as they are at a fraction of the step."""
    row.resource_g_per_l = max(0.0, along(path, RESOURCE, fraction))
    row.large_prey_g_per_l = max(0.0, along(path, LARGE_PREY, fraction))


@inner
def write_cohorts(
    time: float,
    variables: Floats,
    fish: Fish,
    tallies: Tallies,
    count: int,
    p: Constants,
    rows: Table,
    first_row: int,
    year: Row,
) -> None:
    """Write a row for each cohort, from the variables at that very time. A coarse row's diet is up to a step off."""
    variables[RESOURCE], variables[LARGE_PREY] = (
        max(0.0, variables[RESOURCE]),
        max(0.0, variables[LARGE_PREY]),
    )
    if fish.is_coarse:
        for i in range(padded(count)):
            fish.length[i], fish.condition[i] = (
                rates.length(logged(tallies.size[i] ** 3), p),
                tallies.condition[i],
            )
    else:
        equations.evaluate(variables, fish, count, p)
    for i in range(count):
        row = rows[first_row + i]
        close_row(tallies, i, rows, year)
        tallies.row[i] = first_row + i
        intake = fish.intake[i]
        row.time = time
        row.born = year.time - fish.age[i]
        row.stage = _stage(fish, i)
        row.number = tallies.number[i]
        row.length_mm = fish.length[i]
        row.mass_g = tallies.mass[i]
        row.condition = max(0.0, fish.condition[i])
        row.fish_in_diet = fish.fish_met[i] * fish.searching[i] / intake if intake > 0 else 0.0
        row.large_prey_in_diet = fish.large_prey_met[i] * fish.searching[i] / intake if intake > 0 else 0.0
        row.intake_g_per_day = intake
        row.growth_factor = fish.growth_factor[i]
