"""The pulsed model's differential equations within a season: the rates of one fish, summed over the lake.

The variables are chosen to be nearly polynomial in time, so that steps can be long: the cube root of
standard mass ("size"), condition, and the logarithm of density.
"""

from engine.core.parameters import Constants
from engine.models.fishing import selectivity
from engine.models.pulsed import cannibalism, rates
from engine.models.pulsed.fish import Fish
from engine.models.pulsed.own import hooks
from engine.models.shared_rates import resource_renewal, searching_share
from engine.numerics.arrays import Floats
from engine.numerics.compiling import formula, inner
from engine.numerics.elementary import Logged, exp, log, padded

# The vector of variables: first the lake's, with running totals in g/L, then a block for each cohort.
# With a mortality of the user's own, each cohort's hazard from that follows the last block.
RESOURCE, ZOOPLANKTON_EATEN, FISH_EATEN, MAINTENANCE, LARGE_PREY, LARGE_PREY_EATEN = range(6)
LAKE_VARIABLES = 6
SIZE, CONDITION, LOG_DENSITY, STARVATION_HAZARD, CANNIBALISM_HAZARD = range(5)
COHORT_VARIABLES = 5


@formula
def block(cohort: int) -> int:
    """Return where a cohort's variables start. For the number of cohorts, that is where the blocks end."""
    return LAKE_VARIABLES + COHORT_VARIABLES * cohort


@formula
def variable_count(fish: Fish, count: int) -> int:
    """Return the length of the vector of variables."""
    return block(count) + (count if hooks.is_own(fish, hooks.MORTALITY) else 0)


@formula
def _individual_rates(variables: Floats, fish: Fish, count: int, p: Constants, has_additions: bool) -> None:
    """Work out all that depends on a fish's own size alone.

    A fish of a growth group is `times` an average fish in mass, and has that fish's rates in proportion.
    """
    for i in range(count):
        fish.size[i] = variables[block(i) + SIZE]
        fish.condition[i] = variables[block(i) + CONDITION]
        fish.log_density[i] = variables[block(i) + LOG_DENSITY]
    large_prey = variables[LARGE_PREY]
    for i in range(padded(count)):
        standard, times = fish.size[i] ** 3, fish.magnification[i] if has_additions else 1.0
        mass = rates.body_mass(standard, fish.condition[i], p)
        fish.standard_mass[i], fish.mass[i] = standard, mass
        fish.log_standard_mass[i], fish.log_mass[i] = log(standard / times), log(mass / times)
    for i in range(padded(count)):  # apart, or the processor would wait for each logarithm
        times, longer = (fish.magnification[i], fish.growth_factor[i]) if has_additions else (1.0, 1.0)
        average = Logged(fish.standard_mass[i] / times, fish.log_standard_mass[i])
        fish.length[i] = longer * rates.length(average, p)
        fish.density[i] = exp(fish.log_density[i]) if i < count else 0.0
        fish.attack_rate[i] = times * rates.attack_rate(average, p)
        if has_additions:
            fish.large_prey_attack_rate[i] = times * rates.large_prey_attack_rate(average, p)
            fish.large_prey_met[i] = fish.large_prey_attack_rate[i] * large_prey
        else:
            fish.large_prey_met[i] = 0.0
        fish.cannibal_attack_rate[i] = times * rates.cannibal_attack_rate(average, p)
        fish.digestion_time[i] = rates.digestion_time(average, p) / times
        fish.maintenance[i] = times * rates.maintenance(Logged(fish.mass[i] / times, fish.log_mass[i]), p)
        fish.fish_met[i] = fish.cannibalism_mortality[i] = 0.0


@formula
def _hunt(resource: float, fish: Fish, count: int, p: Constants) -> None:
    """Work out what each fish eats, and the deaths that it causes. Claessen et al. 2000, eq. 10."""
    first_victim = cannibalism.first_victim(fish, count, p)
    if hooks.is_own(fish, hooks.WINDOW) and first_victim < count:
        hooks.meet_through_own_window(fish, count, resource)
        first_victim = count  # so that none is met again
    cannibalism.meet_victims(fish, first_victim, count, p)
    for i in range(padded(count)):
        encounter = fish.attack_rate[i] * resource + (fish.fish_met[i] + fish.large_prey_met[i])
        fish.searching[i] = searching_share(encounter, fish.digestion_time[i])
        fish.intake[i] = encounter * fish.searching[i]
    cannibalism.suffer_cannibals(fish, first_victim, count, p)


@formula
def _allocate(fish: Fish, count: int, p: Constants) -> None:
    """Work out how each gram of surplus changes size and condition. Van Kooten et al. 2010, eqs. A2-A4."""
    for i in range(padded(count)):
        condition = fish.condition[i]
        surplus = p.assimilation * fish.intake[i] - fish.maintenance[i]
        structural = rates.structural_share(condition, fish.adult[i] > 0, p) if surplus > 0 else 0.0
        per_irreversible_mass = (1.0 + p.juvenile_condition) / fish.standard_mass[i]
        fish.surplus[i] = surplus
        fish.size_per_surplus[i] = structural * per_irreversible_mass * fish.size[i] / 3.0
        fish.condition_per_surplus[i] = (1.0 - structural * (1.0 + condition)) * per_irreversible_mass
        fish.starvation_mortality[i] = rates.starvation_mortality(condition, p)


@formula
def _catch(fish: Fish, count: int, p: Constants) -> None:
    for i in range(padded(count)):
        fish.harvest_mortality[i] = p.harvest_rate * fish.lethal[i]
    if p.gear_length > 0:
        for i in range(padded(count)):
            fish.harvest_mortality[i] *= selectivity(fish.length[i], p)


@inner
def evaluate(variables: Floats, fish: Fish, count: int, p: Constants) -> None:
    """Work out each cohort's rates, in the order of the biology."""
    # With the flag spelt out, each call is compiled apart, and the papers' lakes pay nothing for the additions.
    if fish.has_additions:
        _individual_rates(variables, fish, count, p, True)
    else:
        _individual_rates(variables, fish, count, p, False)
    if fish.has_own_rates:
        hooks.replace_rates(fish, count, variables[RESOURCE], variables[LARGE_PREY])
    _hunt(variables[RESOURCE], fish, count, p)
    _allocate(fish, count, p)
    _catch(fish, count, p)


@formula
def derivatives(variables: Floats, fish: Fish, count: int, p: Constants, slope: Floats) -> None:
    """Fill `slope` with the rate of change of every variable, per day."""
    evaluate(variables, fish, count, p)
    cleared = cannibalised = burnt = 0.0
    for i in range(count):
        at = block(i)
        starvation, eaten = fish.starvation_mortality[i], fish.cannibalism_mortality[i]
        slope[at + SIZE] = fish.size_per_surplus[i] * fish.surplus[i]
        slope[at + CONDITION] = fish.condition_per_surplus[i] * fish.surplus[i]
        slope[at + STARVATION_HAZARD] = starvation
        slope[at + CANNIBALISM_HAZARD] = eaten
        slope[at + LOG_DENSITY] = -(p.background_mortality + starvation + eaten + fish.harvest_mortality[i])
        cleared += fish.density[i] * fish.searching[i] * fish.attack_rate[i]
        cannibalised += fish.density[i] * fish.searching[i] * fish.fish_met[i]
        burnt += fish.density[i] * fish.maintenance[i]
    if hooks.is_own(fish, hooks.MORTALITY):
        for i in range(count):
            slope[block(i) + LOG_DENSITY] -= fish.own_mortality[i]
            slope[block(count) + i] = fish.own_mortality[i]
    resource = variables[RESOURCE]
    slope[RESOURCE] = resource_renewal(resource, p) - cleared * resource
    slope[ZOOPLANKTON_EATEN] = cleared * resource
    slope[FISH_EATEN] = cannibalised
    slope[MAINTENANCE] = burnt
    taken = 0.0
    if fish.has_additions:
        for i in range(count):
            taken += fish.density[i] * fish.searching[i] * fish.large_prey_met[i]
    slope[LARGE_PREY] = p.resource_renewal * (p.large_prey_capacity - variables[LARGE_PREY]) - taken
    slope[LARGE_PREY_EATEN] = taken


@formula
def jacobian_column(fish: Fish, count: int, p: Constants, column: Floats) -> None:
    """Fill `column` with how the derivatives change with the zooplankton, at the point last evaluated.

    The solver needs only an approximation, so the slight effect on the other foods is left out.
    """
    for i in range(variable_count(fish, count)):
        column[i] = 0.0
    grazing = 0.0
    for i in range(count):
        extra_intake = fish.attack_rate[i] * fish.searching[i] ** 2
        column[block(i) + SIZE] = fish.size_per_surplus[i] * p.assimilation * extra_intake
        column[block(i) + CONDITION] = fish.condition_per_surplus[i] * p.assimilation * extra_intake
        other_food = fish.fish_met[i] + fish.large_prey_met[i]
        grazing += fish.density[i] * extra_intake * (1.0 + fish.digestion_time[i] * other_food)
    column[ZOOPLANKTON_EATEN] = grazing
    column[RESOURCE] = -p.resource_renewal - grazing
