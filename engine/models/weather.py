"""Good and bad years, drawn from a scenario's seed."""

from functools import lru_cache

import numpy as np
from numba.cpython.unsafe.tuple import tuple_setitem

from engine.core.parameters import Constants
from engine.numerics.arrays import Floats
from engine.numerics.compiling import formula
from engine.numerics.elementary import exp

PRODUCTIVITY, SURVIVAL = range(2)
# Where a year's weather acts in a model's constants: see `engine.core.parameters.constants_type`.
VARIED = ("carrying_capacity", "background_mortality")


def draws(seed: int, years: int) -> Floats:
    """Return standard normal numbers, with a row for each year and columns PRODUCTIVITY and SURVIVAL.

    A year's draws depend on the seed and the year alone.
    """
    return _draws(seed, _more_than(years))[0][:years]


def year_class_draws(seed: int, years: int) -> Floats:
    """Return a standard normal number for the strength of each year class.

    It depends on the seed and the year alone.
    """
    return _draws(seed, _more_than(years))[1][:years]


def _more_than(years: int) -> int:
    return 256 * (years // 256 + 1)


@lru_cache(maxsize=8)
def _draws(seed: int, years: int) -> tuple[Floats, Floats]:
    """Return both kinds of draws. They are cached, since a run with a bag limit asks for them every year."""
    of_weather, of_year_classes = np.random.default_rng(seed), np.random.default_rng([seed, 1])
    return of_weather.standard_normal((years, 2)), of_year_classes.standard_normal(years)


@formula
def lognormal(draw: float, spread: float) -> float:
    """Turn a standard normal draw into a factor with mean 1, whose logarithm has the SD `spread`."""
    return exp(spread * draw - 0.5 * spread * spread)


@formula
def in_year(p: Constants, weather: Floats, year: int) -> Constants:
    """Return the constants of a model with zooplankton, with one year's weather applied."""
    capacity = p.carrying_capacity * lognormal(weather[year, PRODUCTIVITY], p.productivity_noise)
    mortality = p.background_mortality * lognormal(-weather[year, SURVIVAL], p.survival_noise)
    varied: Constants = tuple_setitem(tuple_setitem(p, 0, capacity), 1, mortality)
    return varied
