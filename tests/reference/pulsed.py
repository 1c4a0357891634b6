"""The pulsed model written for reading, in the papers' own variables. It shares no code with the engine.

A lake is its two foods and an array of cohorts, whose rows are density N, irreversible mass x and reversible
mass y. Beside them are each cohort's age and growth factor. Equations: Claessen et al. 2000, appendix A of van
Kooten et al. 2010, and the additions in docs/models.md.
"""

from itertools import pairwise
from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp
from scipy.stats import norm


def lengths(x, p):
    return p.length_scalar * (x * (1 + p.juvenile_condition)) ** p.length_exponent


def fishing(length, p):
    legal = (length >= p.harvest_min_length) & (length < (p.harvest_max_length or np.inf))
    legal &= (length < (p.protected_min_length or np.inf)) | (length >= (p.protected_max_length or np.inf))
    kept = np.where(legal, 1, p.noncompliance) * (length >= p.keep_length)
    gear = 1 / (1 + 19 ** ((p.gear_length - length) / p.gear_spread)) if p.gear_length else 1
    return p.harvest_rate * gear * (kept + (1 - kept) * p.release_mortality)


def hump(mass, best, p):
    return (mass / best * np.exp(1 - mass / best)) ** p.attack_exponent


def derivatives(_, variables, factor, p):
    (resource, large_prey), (density, x, y) = variables[:2], variables[2:].reshape(3, -1)
    length, mass, times = lengths(x, p), x + np.maximum(y, 0), factor ** (1 / p.length_exponent)
    standard, usual_length = x * (1 + p.juvenile_condition) / times, length / factor

    attack = times * p.peak_attack_rate * hump(standard, p.best_forager_mass, p)
    learnt = usual_length**4 / (usual_length**4 + p.large_prey_length**4)
    second_attack = times * p.large_prey_attack_rate * hump(standard, p.large_prey_best_mass, p) * learnt
    ratio = length[None, :] / length[:, None]  # a row for each cannibal, a column for each victim
    window = np.interp(ratio, [p.window_min, p.window_optimum, p.window_max], [0, 1, 0])
    if p.own_window:
        window = np.where(ratio < 1, p.own_window(ratio), 0)
    cannibal_attack = (times * p.voracity * usual_length**p.cannibal_exponent)[:, None] * window
    encounter = attack * resource + second_attack * large_prey + cannibal_attack @ (density * mass)
    hungry = 1 / (1 + p.digestion_scalar * standard**p.digestion_exponent / times * encounter)

    upkeep = times * p.maintenance_scalar * (mass / times) ** p.maintenance_exponent
    surplus = p.assimilation * encounter * hungry - upkeep
    best = np.where(x >= p.maturation_mass, p.adult_condition, p.juvenile_condition)
    to_bone = np.where(surplus > 0, y / x / ((1 + best) * best), 0)

    starvation = p.starvation_rate * np.maximum(0, p.starvation_condition / np.maximum(y / x, 1e-3) - 1)
    cannibalism = (density * hungry) @ cannibal_attack
    mortality = (
        p.background_mortality + starvation + cannibalism + fishing(length, p) + p.own_mortality(length)
    )

    grazing = variables[:2] * [np.sum(density * attack * hungry), np.sum(density * second_attack * hungry)]
    renewal = p.resource_renewal * ([p.carrying_capacity, p.large_prey_capacity] - variables[:2])
    return np.concatenate(
        [renewal - grazing, -mortality * density, to_bone * surplus, (1 - to_bone) * surplus]
    )


def growth_factors(p):
    if p.growth_groups == 1:
        return np.ones(1)
    cuts = norm.ppf(np.linspace(1, 0, int(p.growth_groups) + 1))
    means = np.array([norm.expect(lb=low, ub=high) for high, low in pairwise(cuts)])
    return 1 + p.growth_spread * means / means.std()


def spawn(cohorts, p):
    density, x, y, age, factor = cohorts
    gonads = np.where(x > p.maturation_mass, np.maximum(0, y - p.juvenile_condition * x), 0)
    factors = growth_factors(p)
    eggs = (factors * p.hatching_length / p.length_scalar) ** (1 / p.length_exponent)
    hatched = p.spawning_efficiency * np.sum(density * gonads) / eggs.mean()
    each = np.full(len(eggs), hatched / (1 + hatched / (p.nursery_limit or np.inf)) / len(eggs))
    bone = eggs / (1 + p.juvenile_condition)
    cohorts = np.hstack([[density, x, y - gonads, age, factor], [each, bone, eggs - bone, 0 * eggs, factors]])
    return cohorts[:, cohorts[0] * p.lake_volume >= 1]


def season(foods, cohorts, p, tolerance):
    def margins(variables):
        density, x, y = variables[2:].reshape(3, -1)
        return np.minimum(density * p.lake_volume - 1, y / x - 1e-3)

    def a_cohort_vanishes(_, variables, *__):
        return margins(variables).min(initial=1)

    a_cohort_vanishes.terminal = True
    day, method = 0, "RK45" if p.large_prey_capacity else "BDF"  # real lakes are not stiff
    while day < p.season_length:
        start = np.append(foods, cohorts[:3])
        options = {"args": (cohorts[4], p), "events": a_cohort_vanishes, "rtol": tolerance, "atol": 1e-20}
        solution = solve_ivp(derivatives, (day, p.season_length), start, method, **options)
        day, end = solution.t[-1], solution.y[:, -1]
        foods, cohorts = end[:2], np.vstack([end[2:].reshape(3, -1), cohorts[3:]])
        if solution.status == 1:
            cohorts = np.delete(cohorts, margins(end).argmin(), axis=1)
    cohorts[3] += 1
    return foods, cohorts[:, cohorts[3] <= (p.oldest_age or np.inf)]


def simulate(scenario, tolerance=1e-8, mortality=lambda length: 0, window=None):
    """The zooplankton, and the cohorts' density and two masses, at the end of each year. Year classes are equal."""
    start = scenario.start_state()
    age, density, x, y, *factor = start.cohorts.T
    foods, cohorts = (
        [start.resource, start.large_prey or 0],
        np.array([density, x, y, age, *(factor or [0 * age + 1])]),
    )
    autumns = []
    for year in range(scenario.duration):
        p = SimpleNamespace(**scenario.values_at(year), own_mortality=mortality, own_window=window)
        foods, cohorts = season(foods, spawn(cohorts, p), p, tolerance)
        autumns.append((foods[0], cohorts[:3]))
    return autumns
