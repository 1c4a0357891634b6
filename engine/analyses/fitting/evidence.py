"""What a lake is fitted to: lengths at age and a rate of death, from a survey or typed. It holds no survey's rows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.parameters import MM_PER_UNIT, read_length, read_number
from engine.scenarios.fitted_lake import BASES, SOURCES
from engine.species.catalogue import ASSUMED_SPECIES, SPECIES
from engine.species.record import Species

CLASS_MM = 10
OLDEST, FEWEST_AGES = 28, 3
SHORTEST_MEAN_MM = 60
GROWN_BY = 4  # the age from which the data show roughly how long the fish get
DOUBTFUL_LENGTH = 0.75  # of the most that the assumed species averages
WELL_SAMPLED = 5  # fish of an age
USUAL_SPREAD = 0.12
Z_LIMITS = (0.1, 2.5)
TYPED_Z_ERROR = 0.15  # as a share of it
GROWTH_MONTH = 6  # of the species' curves of growth


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The lengths at age and the rate of death that a lake is fitted to.

    Lengths are total lengths. `z` is None if nothing tells it, and is a catch curve's if there is a `to_age`.
    """

    basis: str
    ages: Sequence[int]
    lengths_mm: Sequence[float]
    aged: Sequence[float] = ()  # fish of each of those ages
    spread: float | None = None  # the CV of length at age
    z: float | None = None
    z_error: float = 0.0  # of sampling alone
    from_age: int = 3
    to_age: int | None = None
    survival: float | None = None  # the catch curve's own, which is not quite e^−Z
    month: int | None = None  # of the lengths, if the survey has dates
    maturity_mm: float | None = None  # the females', if the survey gives it
    years: int = 1  # in which the fish were caught
    catch_by_age: Sequence[float] = ()  # from age 0
    catch_by_length: Sequence[float] = ()  # in classes of `CLASS_MM`
    growth: str | None = None  # the choice, for lengths alone
    as_species: str = ASSUMED_SPECIES.key
    species_source: str = "assumed"  # or "given", or "data" if the survey names it
    species_name: str | None = None  # the survey's own, for a fish that has no record
    length_weight: Sequence[float] | None = None  # the survey's a and b, for such a fish
    unit: str = "mm"
    warnings: Sequence[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        """It comes back from the browser between the steps of a fit, so nothing in it is taken on trust."""
        for what, value, known in (("basis", self.basis, BASES), ("unit", self.unit, MM_PER_UNIT)):
            if value not in tuple(known):
                raise unknown_name(what, value, known)
        for name, limits in {"survival": (0, 1), "month": (1, 12), "maturity_mm": (1, 5000)}.items():
            if getattr(self, name) is not None:
                read_number(getattr(self, name), f"The survey's {name}", limits, whole=name == "month")
        lists = {
            "ages": OLDEST,
            "lengths_mm": 5000,
            "aged": 1e12,
            "catch_by_age": 1e15,
            "catch_by_length": 1e15,
        }
        for name, most in lists.items():
            if len(getattr(self, name)) > 300:
                raise ScenarioError(f"The fit was given too many {name}.")
            for each in getattr(self, name):
                read_number(each, f"Each of the {name.replace('_', ' ')}", (0, most), whole=name == "ages")
        if len(self.ages) < FEWEST_AGES or len(self.lengths_mm) != len(self.ages):
            raise ScenarioError(
                f"A fit needs the lengths at {FEWEST_AGES} ages or more, and has {len(self.ages)}."
            )
        if self.as_species not in tuple(SPECIES) or self.species_source not in SOURCES:
            raise unknown_name("species", self.as_species, SPECIES)
        species, longest = self.species, max(self.lengths_mm)
        advice = (
            "choose the species (--as-species)" if self.species_source == "assumed" else "check the species"
        )
        if longest > species.grown_mean_mm[1]:
            raise ScenarioError(
                f"At age {self.ages[list(self.lengths_mm).index(longest)]} the fish average {longest:,.0f} mm, "
                f"which {species.name} do not reach; {advice}, and check the unit."
            )
        least = species.grown_mean_mm[0] * (1 if self.ages[-1] >= GROWN_BY else 0.6)
        if longest < max(SHORTEST_MEAN_MM, least):
            raise ScenarioError(
                f"At no age are the fish over {longest:.0f} mm, which is too short for {species.name}; "
                "check the unit and the species."
            )
        logs = np.log(np.maximum(self.lengths_mm, 1))
        yearly_rise = np.polyfit(self.ages, logs, 1, w=np.sqrt(self.aged) if self.aged else None)[0]
        if min(self.lengths_mm) < 5 or yearly_rise < min(0.03, 0.2 / np.ptp(self.ages)):
            raise ScenarioError("The lengths hardly rise with age, so no lake can be fitted to them.")

    @property
    def species(self) -> Species:
        """The record of the fish's species."""
        return SPECIES[self.as_species]

    @property
    def grown_length_mm(self) -> float:
        """The greatest mean length of an age that has enough fish to trust it."""
        lengths = [
            mm
            for place, mm in enumerate(self.lengths_mm)
            if not self.aged or self.aged[place] >= WELL_SAMPLED
        ]
        return max(lengths or self.lengths_mm)

    @property
    def is_species_doubtful(self) -> bool:
        """Whether the species is only assumed, and the fish are longer or grow faster than it usually does."""
        is_too_long = self.grown_length_mm > DOUBTFUL_LENGTH * self.species.grown_mean_mm[1]
        is_too_fast = any(map(self.species.is_too_long_for, self.ages, self.lengths_mm))
        return self.species_source == "assumed" and (is_too_long or is_too_fast)

    def length_at(self, age: float) -> float:
        """Return a rough length at any age, by interpolation. Past the oldest age, fish are taken to grow no more."""
        return float(np.interp(age, [-0.5, *self.ages], [0, *np.maximum.accumulate(self.lengths_mm)]))


def rate_of(survival: object) -> float:
    """Return the yearly rate of death, Z, of a yearly survival that was given as a number or typed."""
    limits = round(math.exp(-Z_LIMITS[1]), 2), round(math.exp(-Z_LIMITS[0]), 2)
    return -math.log(read_number(survival, "The yearly survival, as a share such as 0.55,", limits))


def typed(
    lengths_at_age: Mapping[Any, Any] | None,
    von_bertalanffy: Sequence[Any] | None,
    survival: object,
    unit: str,
    species: Species | None = None,
) -> Evidence:
    """Return the evidence in typed lengths at age or von Bertalanffy values. Bare lengths are in `unit`."""
    if (lengths_at_age is None) == (von_bertalanffy is None):
        raise ScenarioError("A fit needs one of these: a survey, lengths at age, or von Bertalanffy values.")
    if survival is None:
        raise ScenarioError("With no survey, a fit needs the yearly survival too.")
    if unit not in MM_PER_UNIT:
        raise unknown_name("unit", unit, MM_PER_UNIT)
    if von_bertalanffy is not None:
        lengths = _of_curve(von_bertalanffy, unit)
    elif isinstance(lengths_at_age, Mapping):
        lengths = {
            int(read_number(age, "An age", (0, OLDEST), whole=True)): read_length(
                length, f"The length at age {quoted(age)}", unit
            )
            for age, length in lengths_at_age.items()
        }
    else:
        raise ScenarioError(
            f"The lengths at age must map each age to a length, not be {quoted(lengths_at_age)}."
        )
    ages, z = sorted(lengths), rate_of(survival)
    return Evidence(
        basis="typed",
        ages=ages,
        lengths_mm=[lengths[age] for age in ages],
        z=z,
        z_error=TYPED_Z_ERROR * z,
        unit=unit,
        as_species=(species or ASSUMED_SPECIES).key,
        species_source="given" if species else "assumed",
    )


def _of_curve(values: Sequence[Any], unit: str) -> dict[int, float]:
    if isinstance(values, str) or len(values) not in (2, 3):
        raise ScenarioError("The von Bertalanffy values are L∞, K and t₀, such as 320, 0.3, -0.2.")
    l_inf, k = read_length(values[0], "L∞", unit), read_number(values[1], "K", (0.02, 2))
    t0 = read_number(values[2], "t₀", (-5, 2)) if len(values) > 2 else 0.0
    return {age: round(l_inf * -math.expm1(-k * (age - t0)), 1) for age in range(1, 9) if age - t0 >= 0.5}
