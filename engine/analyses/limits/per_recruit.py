"""What a fixed-growth model would say: yield and spawning per recruit, with growth and natural deaths frozen."""

from dataclasses import dataclass

import numpy as np

from engine.analyses.limits.census import OLDEST, ByAge
from engine.core.model import Shortcuts
from engine.core.parameters import Constants
from engine.models.fishing import exploitation, fishing_mortality, mean_survival
from engine.numerics.arrays import Floats
from engine.numerics.compiling import kernel


@dataclass(frozen=True)
class Schedule:
    """The average fish in each year of its life from age 1: mm, g, the part of that which is adult, and M a year."""

    length: Floats
    mass: Floats
    adult_mass: Floats
    mortality: Floats

    @staticmethod
    def of(by_age: ByAge) -> "Schedule":
        """Return the schedule of a census's sums. An age at which no fish was seen is like its neighbours."""
        seen = 1 + np.flatnonzero(by_age.fish[1:] > 0)
        if len(seen) == 0:
            return Schedule(*np.zeros((4, 1)))

        def mean(sums: Floats, counts: Floats) -> Floats:
            return np.interp(np.arange(1, seen[-1] + 1), seen, sums[seen] / counts[seen])

        return Schedule(
            length=mean(by_age.length_mm, by_age.fish),
            mass=mean(by_age.mass_g, by_age.fish),
            adult_mass=mean(by_age.adult_mass_g, by_age.fish),
            mortality=mean(by_age.natural_deaths, by_age.fish_years),
        )


def spared_by_nets(by_age: ByAge) -> Floats:
    """Return the share of the fish that has not been netted by each age, from 0."""
    before = by_age.spring_fish + by_age.netted
    return np.asarray(np.cumprod(1 - by_age.netted / np.where(before > 0, before, 1)))


def per_recruit(
    schedule: Schedule, p: Constants, *, grows_in_season: bool, not_netted: Floats | None = None
) -> tuple[float, float | None]:
    """Return the yield (g) from a fish of age 1, and the SPR. Eggs are taken to be in proportion to adult mass.

    `not_netted` is from `spared_by_nets`.
    """
    length = schedule.length
    borders = np.concatenate([length[:1], (length[1:] + length[:-1]) / 2, length[-1:]])
    before, after = (borders[:-1], borders[1:]) if grows_in_season else (length, length)
    landing, release = _fishing(before, after, p) * p.season_length
    alive = _survivors(schedule.mortality + landing + release)
    if not_netted is not None:
        alive *= not_netted[1 : 1 + len(alive)]
    unfished_eggs = float(_survivors(schedule.mortality) @ schedule.adult_mass)
    landed = float(alive * exploitation(landing, schedule.mortality + release) @ schedule.mass)
    return landed, float(alive @ schedule.adult_mass) / unfished_eggs if unfished_eggs else None


def of_a_frozen_run(
    by_age: ByAge, unfished: ByAge, shortcuts: Shortcuts | None
) -> tuple[float, float | None]:
    """Return the yield (g) from a fish of age 1, and the SPR, from a run's own rates at each age.

    Unlike `per_recruit`, it allows for fishing taking the fast growers first.
    """

    def yield_and_eggs(sums: ByAge) -> tuple[float, float]:
        if shortcuts and shortcuts.pooled_age <= OLDEST:
            sums = ByAge(*(np.add.reduceat(column, range(int(shortcuts.pooled_age) + 1)) for column in sums))
        ages = 1 + np.flatnonzero(sums.fish_years[1:] > 0)
        z = np.maximum(sums.all_deaths[ages] / sums.fish_years[ages], 1e-12)
        alive = _survivors(z) * spared_by_nets(sums)[ages]
        if shortcuts:  # the pooled age stands for all the later ones too
            alive /= np.where(ages == shortcuts.pooled_age, -np.expm1(-z), 1)
        years_lived = alive * mean_survival(z)
        landed = years_lived @ (sums.landed_g[ages] / sums.fish_years[ages])
        return float(landed), float(alive @ (sums.adult_mass_g[ages] / sums.fish[ages]))

    (landed, eggs), (_, unfished_eggs) = yield_and_eggs(by_age), yield_and_eggs(unfished)
    return landed, eggs / unfished_eggs if unfished_eggs else None


def _survivors(mortality: Floats) -> Floats:
    """Return the share of the fish that is alive at the start of each year of life."""
    return np.exp(mortality - np.cumsum(mortality))


@kernel
def _fishing(before: Floats, after: Floats, p: Constants) -> Floats:
    rates = np.empty((2, len(before)))
    for i in range(len(before)):
        rates[0, i], rates[1, i] = fishing_mortality(before[i], after[i], p)
    return rates
