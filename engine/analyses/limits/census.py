"""The census of a run: all that a comparison keeps of one lake under one rule.

`tallies` fills a census in, and `measures` turns censuses into what a manager reads. Numbers and kilograms are
for the whole lake. The "long run" is the second half of the years.
"""

import base64
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.numerics.arrays import Floats

BIN_MM, BINS = 5, 400  # the classes of length; longer fish are counted in the last
FIRST_YEARS = 5
OLDEST = 40  # years; older fish are counted with these


class Standing(NamedTuple):
    """What is in the lake in each year, as a mean over the moments that were recorded."""

    stock: Floats  # fish from each size class up
    quality: Floats
    preferred: Floats
    trophy: Floats
    big: Floats
    spawning_kg: Floats
    biomass_kg: Floats
    catchable: Floats  # fish, each counted as well as the gear catches it


class Catch(NamedTuple):
    """What anglers take in each year, what a bag limit does to that, and what nets take."""

    landed: Floats
    landed_kg: Floats
    dead_releases: Floats
    bag_share: Floats  # of the keepable fish caught, the share that is within the bag
    one_over_share: Floats  # the same for those of which a trip may keep only one
    trips_filled: Floats  # the share of trips that fill the bag
    netted: Floats
    netted_kg: Floats


class Landings(NamedTuple):
    """What the cohorts' rows tell of each year's landed fish. Some models record only a sample of the days.

    Like most of `Keepable`, it is counted only in the first years and in the long run.
    """

    fish: Floats
    length_mm: Floats  # the sum over those fish
    legal_g: Floats
    illegal_g: Floats


class Keepable(NamedTuple):
    """The fish that anglers can catch, want and may keep, in each year. They give the exploitation."""

    in_spring: Floats
    landed: Floats
    deaths: Floats  # of all causes
    fish_years: Floats  # the time that they lived


class ByAge(NamedTuple):
    """Sums over the long run's recorded moments, for each age. Dividing by `fish` or `fish_years` gives a mean."""

    fish: Floats
    length_mm: Floats
    mass_g: Floats
    adult_mass_g: Floats
    age_years: Floats  # with the fraction of a year
    quality_fish: Floats
    big_fish: Floats
    fish_years: Floats
    natural_deaths: Floats
    all_deaths: Floats
    landed_g: Floats
    spring_fish: Floats  # at the first moment of each year alone, after any netting
    spring_length_mm: Floats
    netted: Floats


class ByLength(NamedTuple):
    """For each class of `BIN_MM`: the fish as a mean over the long run's recorded moments, and all those landed."""

    fish: Floats
    landed: Floats


class LongRun(NamedTuple):
    """Single numbers for the long run."""

    longest_mm: Floats
    young_eaten_share: Floats
    zooplankton_g_per_l: Floats


class Census(NamedTuple):
    """The census of one run. In a `stacked` census, every array has a first axis for the replicates."""

    standing: Standing
    catch: Catch
    landings: Landings
    keepable: Keepable
    by_age: ByAge
    by_length: ByLength
    long_run: LongRun


_PARTS: tuple[Any, ...] = (Standing, Catch, Landings, Keepable, ByAge, ByLength, LongRun)


def to_json(census: Census) -> list[Any]:
    """Return a census in a form that a cache can hold: the shape of each part's arrays, and all its numbers as text."""
    numbers = np.concatenate([np.ravel(values) for part in census for values in part], dtype="<f8")
    return [[list(np.shape(part[0])) for part in census], base64.b64encode(numbers.tobytes()).decode()]


def from_json(data: Sequence[Any]) -> Census:
    """Return the census whose `to_json` gave this data."""
    shapes, text = data
    numbers, parts, first = np.frombuffer(base64.b64decode(text), "<f8"), [], 0
    for kind, shape in zip(_PARTS, shapes, strict=True):
        end = first + len(kind._fields) * math.prod(shape)
        parts.append(kind(*numbers[first:end].reshape(-1, *shape)))
        first = end
    return Census._make(parts)


def stacked(censuses: Sequence[Census]) -> Census:
    """Return the censuses of several replicates as one, in which each array has a row for each replicate."""
    parts_of_each_kind = zip(_PARTS, zip(*censuses, strict=True), strict=True)
    return Census._make(kind(*map(np.array, zip(*parts, strict=True))) for kind, parts in parts_of_each_kind)
