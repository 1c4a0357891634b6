"""The pulsed model written for reading, in the papers' own variables. It shares no code with the engine.

A lake is the zooplankton R and an array of cohorts, whose rows are density N, irreversible mass x and
reversible mass y. Equations: Claessen et al. 2000, and appendix A of van Kooten et al. 2010.
"""

from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp


def lengths(x, p):
    return p.length_scalar * (x * (1 + p.juvenile_condition)) ** p.length_exponent


def fishing(length, p):
    legal = (length >= p.harvest_min_length) & (length < (p.harvest_max_length or np.inf))
    legal &= (length < (p.protected_min_length or np.inf)) | (length >= (p.protected_max_length or np.inf))
    kept = np.where(legal, 1, p.noncompliance)
    gear = 1 / (1 + 19 ** ((p.gear_length - length) / p.gear_spread)) if p.gear_length else 1
    return p.harvest_rate * gear * (kept + (1 - kept) * p.release_mortality)


def derivatives(_, variables, p):
    resource, (density, x, y) = variables[0], variables[1:].reshape(3, -1)
    standard, length, mass = x * (1 + p.juvenile_condition), lengths(x, p), x + np.maximum(y, 0)

    relative = standard / p.best_forager_mass
    attack = p.peak_attack_rate * (relative * np.exp(1 - relative)) ** p.attack_exponent
    ratio = length[None, :] / length[:, None]  # a row for each cannibal, a column for each victim
    window = np.interp(ratio, [p.window_min, p.window_optimum, p.window_max], [0, 1, 0])
    cannibal_attack = p.voracity * length[:, None] ** p.cannibal_exponent * window
    encounter = attack * resource + cannibal_attack @ (density * mass)
    hungry = 1 / (1 + p.digestion_scalar * standard**p.digestion_exponent * encounter)

    surplus = p.assimilation * encounter * hungry - p.maintenance_scalar * mass**p.maintenance_exponent
    best = np.where(x >= p.maturation_mass, p.adult_condition, p.juvenile_condition)
    to_bone = np.where(surplus > 0, y / x / ((1 + best) * best), 0)

    starvation = p.starvation_rate * np.maximum(0, p.starvation_condition / np.maximum(y / x, 1e-3) - 1)
    cannibalism = (density * hungry) @ cannibal_attack
    mortality = p.background_mortality + starvation + cannibalism + fishing(length, p)

    grazing = resource * np.sum(density * attack * hungry)
    renewal = p.resource_renewal * (p.carrying_capacity - resource)
    return np.concatenate(
        [[renewal - grazing], -mortality * density, to_bone * surplus, (1 - to_bone) * surplus]
    )


def spawn(cohorts, p):
    density, x, y = cohorts
    gonads = np.where(x > p.maturation_mass, np.maximum(0, y - p.juvenile_condition * x), 0)
    egg = (p.hatching_length / p.length_scalar) ** (1 / p.length_exponent)
    hatched = p.spawning_efficiency * np.sum(density * gonads) / egg
    bone = egg / (1 + p.juvenile_condition)
    cohorts = np.column_stack([[density, x, y - gonads], [hatched, bone, egg - bone]])
    return cohorts[:, cohorts[0] * p.lake_volume >= 1]


def season(resource, cohorts, p, tolerance):
    def margins(variables):
        density, x, y = variables[1:].reshape(3, -1)
        return np.minimum(density * p.lake_volume - 1, y / x - 1e-3)

    def a_cohort_vanishes(_, variables, p):
        return margins(variables).min(initial=1)

    a_cohort_vanishes.terminal = True
    day = 0
    while day < p.season_length:
        start = np.append(resource, cohorts)
        options = {"args": (p,), "events": a_cohort_vanishes, "rtol": tolerance, "atol": 1e-20}
        solution = solve_ivp(derivatives, (day, p.season_length), start, "BDF", **options)
        day, end = solution.t[-1], solution.y[:, -1]
        resource, cohorts = end[0], end[1:].reshape(3, -1)
        if solution.status == 1:
            cohorts = np.delete(cohorts, margins(end).argmin(), axis=1)
    return resource, cohorts


def simulate(scenario, tolerance=1e-8):
    """The zooplankton and the cohorts at the end of each year."""
    start = scenario.start_state()
    resource, cohorts = start.resource, start.cohorts[:, 1:].T
    autumns = []
    for year in range(scenario.duration):
        p = SimpleNamespace(**scenario.values_at(year))
        resource, cohorts = season(resource, spawn(cohorts, p), p, tolerance)
        autumns.append((resource, cohorts))
    return autumns
