"""Counting each cohort's deaths by their causes, from the solver's path."""

from typing import Any, TypeAlias

import numpy as np

from engine.core.parameters import Constants
from engine.models.pulsed import rates
from engine.models.pulsed.equations import (
    CANNIBALISM_HAZARD,
    CONDITION,
    LOG_DENSITY,
    SIZE,
    STARVATION_HAZARD,
    block,
)
from engine.models.pulsed.fish import MOST_COHORTS, Fish
from engine.models.pulsed.own import hooks
from engine.numerics.arrays import Floats
from engine.numerics.compiling import formula, inner
from engine.numerics.elementary import exp, logged, padded
from engine.numerics.rosenbrock import along

BACKGROUND, STARVATION, CANNIBALISM, HARVEST, OWN, LANDED, RELEASED = range(
    7
)  # the last two are parts of HARVEST
FATES = 7

# One record of arrays, like `Fish`: each cohort as it was last counted, and its deaths since its last row.
Tallies: TypeAlias = Any
_AS_COUNTED = "number mass log_density starvation_hazard cannibalism_hazard own_hazard landed_length"
_WHILE_COUNTING = "size condition new_log_density new_starvation_hazard new_cannibalism_hazard new_own_hazard"
TALLIES = np.dtype(
    [(name, "f8", MOST_COHORTS) for name in f"{_AS_COUNTED} {_WHILE_COUNTING} fished mean_mass".split()]
    + [(name, "f8", (FATES, MOST_COHORTS)) for name in ("deaths", "dead_mass")]
    + [("row", "i8", MOST_COHORTS)]
)


@formula
def _add_deaths(tallies: Tallies, i: int, fate: int, deaths: float, mass: float) -> None:
    tallies.deaths[fate, i] += deaths
    tallies.dead_mass[fate, i] += deaths * mass


@formula
def clear_deaths(tallies: Tallies, i: int) -> None:
    """Set a cohort's counted deaths back to none."""
    for fate in range(FATES):
        tallies.deaths[fate, i] = tallies.dead_mass[fate, i] = 0.0
    tallies.landed_length[i] = 0.0


@formula
def _share_deaths(
    tallies: Tallies, i: int, deaths: float, mass: float, hazards: tuple[float, float, float, float, float]
) -> float:
    """Share deaths among their causes in proportion to the hazards, and return those by fishing."""
    per_hazard = deaths / max(hazards[0] + hazards[1] + hazards[2] + hazards[3] + hazards[4], 1e-300)
    _add_deaths(tallies, i, BACKGROUND, per_hazard * hazards[BACKGROUND], mass)
    _add_deaths(tallies, i, STARVATION, per_hazard * hazards[STARVATION], mass)
    _add_deaths(tallies, i, CANNIBALISM, per_hazard * hazards[CANNIBALISM], mass)
    _add_deaths(tallies, i, HARVEST, per_hazard * hazards[HARVEST], mass)
    _add_deaths(tallies, i, OWN, per_hazard * hazards[OWN], mass)
    return per_hazard * hazards[HARVEST]


@formula
def _add_landings(tallies: Tallies, fish: Fish, i: int, fished: float, mass: float, length: float) -> None:
    landed_share = fish.kept[i] / max(fish.lethal[i], 1e-300)
    _add_deaths(tallies, i, LANDED, fished * landed_share, mass)
    _add_deaths(tallies, i, RELEASED, fished * max(0.0, 1.0 - landed_share), mass)
    tallies.landed_length[i] += fished * landed_share * length


@inner
def open_tallies(variables: Floats, tallies: Tallies, count: int, p: Constants) -> None:
    """Begin the season's count of each cohort, with no deaths yet."""
    for i in range(count):
        at = block(i)
        tallies.row[i], tallies.log_density[i] = -1, variables[at + LOG_DENSITY]
        tallies.number[i] = p.lake_volume * exp(variables[at + LOG_DENSITY])
        tallies.mass[i] = rates.body_mass(variables[at + SIZE] ** 3, variables[at + CONDITION], p)
        tallies.starvation_hazard[i] = tallies.cannibalism_hazard[i] = 0.0
        clear_deaths(tallies, i)


@formula
def restart_own_hazards(variables: Floats, fish: Fish, tallies: Tallies, count: int) -> None:
    """Count own hazards from 0 again, since their place among the variables depends on the number of cohorts."""
    if hooks.is_own(fish, hooks.MORTALITY):
        for i in range(count):
            variables[block(count) + i] = tallies.own_hazard[i] = 0.0


@formula
def move_tally(tallies: Tallies, i: int, to: int) -> None:
    """Copy a cohort's tallies to an earlier place, when the cohorts close ranks."""
    tallies.row[to], tallies.number[to], tallies.mass[to] = tallies.row[i], tallies.number[i], tallies.mass[i]
    tallies.log_density[to], tallies.landed_length[to] = tallies.log_density[i], tallies.landed_length[i]
    tallies.starvation_hazard[to] = tallies.starvation_hazard[i]
    tallies.cannibalism_hazard[to] = tallies.cannibalism_hazard[i]
    for fate in range(FATES):
        tallies.deaths[fate, to], tallies.dead_mass[fate, to] = (
            tallies.deaths[fate, i],
            tallies.dead_mass[fate, i],
        )


@formula
def count_deaths(
    path: Floats, fraction: float, days: float, fish: Fish, tallies: Tallies, count: int, p: Constants
) -> None:
    """Bring the tallies forward by `days`, to a fraction of the step, sharing deaths among their causes."""
    for i in range(count):
        at = block(i)
        tallies.size[i] = along(path, at + SIZE, fraction)
        tallies.condition[i] = along(path, at + CONDITION, fraction)
        tallies.new_log_density[i] = along(path, at + LOG_DENSITY, fraction)
        tallies.new_starvation_hazard[i] = along(path, at + STARVATION_HAZARD, fraction)
        tallies.new_cannibalism_hazard[i] = along(path, at + CANNIBALISM_HAZARD, fraction)
    if hooks.is_own(fish, hooks.MORTALITY):
        for i in range(count):
            tallies.new_own_hazard[i] = along(path, block(count) + i, fraction)
    background = p.background_mortality * days
    for i in range(padded(count)):
        log_density = tallies.new_log_density[i]
        starvation, cannibalism = tallies.new_starvation_hazard[i], tallies.new_cannibalism_hazard[i]
        number = min(tallies.number[i], p.lake_volume * exp(log_density))
        mass = rates.body_mass(tallies.size[i] ** 3, max(0.0, tallies.condition[i]), p)
        starved, eaten = (
            starvation - tallies.starvation_hazard[i],
            cannibalism - tallies.cannibalism_hazard[i],
        )
        own = tallies.new_own_hazard[i] - tallies.own_hazard[i]
        unexplained = tallies.log_density[i] - log_density - background - starved - eaten - own
        fishing = max(0.0, unexplained) if fish.harvest_mortality[i] > 0 else 0.0
        hazards = (background, max(0.0, starved), max(0.0, eaten), fishing, max(0.0, own))
        tallies.mean_mass[i] = mean_mass = 0.5 * (tallies.mass[i] + mass)
        tallies.fished[i] = _share_deaths(tallies, i, tallies.number[i] - number, mean_mass, hazards)
        tallies.number[i], tallies.mass[i], tallies.log_density[i] = number, mass, log_density
        tallies.starvation_hazard[i], tallies.cannibalism_hazard[i] = starvation, cannibalism
        tallies.own_hazard[i] = tallies.new_own_hazard[i]
    if p.harvest_rate > 0:
        for i in range(padded(count)):
            # A coarse count spans many days, so the fish were landed halfway through their growth.
            shorter = 0.5 * days * fish.last_growth[i]
            length = rates.length(logged((tallies.size[i] - shorter) ** 3), p)
            _add_landings(tallies, fish, i, tallies.fished[i], tallies.mean_mass[i], length)


@inner
def count_last_fish(fish: Fish, tallies: Tallies, i: int, condition: float, p: Constants) -> None:
    """Count what remains of a vanishing cohort as dying of what was killing it."""
    if condition < rates.FATAL_CONDITION:
        hazards = (0.0, 1.0, 0.0, 0.0, 0.0)
    else:
        starvation = rates.starvation_mortality(condition, p)
        hazards = (
            p.background_mortality,
            starvation,
            fish.cannibalism_mortality[i],
            fish.harvest_mortality[i],
            fish.own_mortality[i],
        )
    fished = _share_deaths(tallies, i, tallies.number[i], tallies.mass[i], hazards)
    _add_landings(tallies, fish, i, fished, tallies.mass[i], fish.length[i])


@formula
def count_old_age(tallies: Tallies, i: int) -> None:
    """Count all that remain of a cohort as background deaths, at the oldest age."""
    _add_deaths(tallies, i, BACKGROUND, tallies.number[i], tallies.mass[i])


@formula
def count_winter_deaths(tallies: Tallies, i: int, share: float) -> None:
    """Count a share of what remains of a cohort as dying in the winter, which only an own rate makes it do."""
    _add_deaths(tallies, i, OWN, share * tallies.number[i], tallies.mass[i])
