"""The interface of a model. Streaming, summaries, figures and exports are written once against it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from engine.core.errors import unknown_name
from engine.core.parameters import Parameter, ParameterGroup, Values
from engine.core.record import OF_GROWTH_GROUPS, OF_LARGE_PREY, OF_OWN_DEATHS, Record
from engine.numerics.arrays import Floats, Table

AGE, DENSITY = 0, 1  # the first two columns of every state
# L/day for zooplankton, and for the best victims; days/g; g/day; g/L.
ONE_FISH = ("attack_rate", "cannibal_attack_rate", "digestion_time", "maintenance", "least_food")


@dataclass(frozen=True, eq=False, repr=False)
class State:
    """A state is a lake at one moment: the zooplankton (g/L), and a row for each cohort.

    The rows have the model's `state_columns`. A lake with larger prey or growth groups has `large_prey` (g/L)
    too, and the model's `added_columns`.
    """

    resource: float
    cohorts: Floats
    large_prey: float | None = None

    def __post_init__(self) -> None:
        cohorts = np.array(self.cohorts, dtype=np.float64, order="C")
        cohorts.flags.writeable = False
        object.__setattr__(self, "cohorts", cohorts)

    def __repr__(self) -> str:
        return f"<State of {len(self.cohorts):,} cohorts>"

    @property
    def foods(self) -> list[float]:
        """Return the zooplankton and, if the lake has them, the larger prey (g/L)."""
        return [self.resource] if self.large_prey is None else [self.resource, self.large_prey]

    def __bytes__(self) -> bytes:
        return np.append(self.foods, self.cohorts).astype("<f8").tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and bytes(self) == bytes(other)

    def __hash__(self) -> int:
        return hash(bytes(self))


@dataclass(frozen=True)
class Shortcuts:
    """With these, only means over a season are wanted, so a model may be coarse within one.

    It may also pool the fish that are older than `pooled_age` with those of that age.
    """

    pooled_age: float = math.inf


@dataclass(frozen=True)
class Stretch:
    """A stretch is a span of a run with fixed parameters, in whole units of the model's time."""

    start: int
    end: int
    run_duration: int  # a longer run is recorded less finely
    seed: int
    shortcuts: Shortcuts | None = None


@dataclass(frozen=True, kw_only=True)
class Preset:
    """A preset is a named scenario: a paper's, or one that was fitted to be like a real lake."""

    name: str
    title: str
    story: str
    source: str
    values: Values = field(default_factory=dict)
    duration: int
    changes: Mapping[int, Values] = field(default_factory=dict)
    # How a newly stocked lake reaches the settled one: spans of time, each with its departures from `values`.
    approach: tuple[tuple[int, Values], ...] = ()
    # Where the approach begins, if not at stocking.
    from_equilibrium: Literal["stunted", "large"] | None = None
    settled_as: str = ""  # another preset whose settled lake this one starts from, in place of an approach
    fit: Mapping[str, Any] | None = None  # the table of a `FittedLake`, which has its settled lake


@dataclass(frozen=True)
class Behaviour:
    """A behaviour holds what a part of a run shows, from which a model names the regime."""

    dynamics: str
    record: Record
    census: Floats
    values: Values
    length_scale: float  # how many times as long as the papers' fish this species is
    units_per_year: int
    has_giants_if_larger: Callable[[], bool]  # which runs the largest lake that is allowed


@dataclass(frozen=True)
class Formulas:
    """This holds a model's equations, written out for a reader in its parameters' symbols."""

    variables: str
    equations: tuple[tuple[str, str], ...]


class Model(ABC):
    """A model declares its parameters and presets, and advances a lake through time."""

    name: str
    title: str
    suits: str  # the questions that it is good for
    formulas: Formulas
    time_unit: str
    rate_unit = "day"  # the shortest time that it knows
    max_duration: int
    sparsest_duration = 10_000  # a run this long is recorded as sparsely as yearly figures allow
    longest_cycle: int  # a shorter record cannot tell an irregular lake from a slow cycle
    parameter_groups: tuple[ParameterGroup, ...]
    presets: tuple[Preset, ...]
    state_columns: tuple[tuple[str, float, float], ...]  # name, least and greatest value
    added_columns: tuple[tuple[str, float, float], ...] = ()
    most_cohorts: int
    unused_columns: frozenset[str] = frozenset()  # the tables' columns that mean nothing in it
    holds_fractions = False  # whether a cohort can be less than one fish
    whole_periods = False  # whether a cycle must be a whole number of time units
    harvest_classes: tuple[tuple[float, float | None], ...] = ()  # ranges of length that its paper harvests
    starvation_label = "Hunger"
    biomass_label = "All fish"  # those that its `biomass_kg` counts
    census_label: str
    first_sweep: tuple[str, int]  # the parameter most worth varying, and a duration that lets a run settle
    has_equilibria = False  # whether `engine.analyses.equilibria` can solve for them

    @property
    def controls_key(self) -> str:
        """A text that differs between two models whose sliders do."""
        return self.title

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """Return every parameter's declaration, by name."""
        return {
            parameter.name: parameter for group in self.parameter_groups for parameter in group.parameters
        }

    def parameter(self, name: object) -> Parameter:
        """Return the declaration of one parameter, or raise ScenarioError if the name is unknown."""
        if not isinstance(name, str) or name not in self.parameters:
            labels = {
                each.name: f"{each.label} {group.title}"
                for group in self.parameter_groups
                for each in group.parameters
            }
            raise unknown_name("parameter", name, self.parameters, labels)
        return self.parameters[name]

    def preset_values(self, preset: Preset) -> dict[str, float | None]:
        """Return every parameter's value in a preset: its own, or else the default."""
        return {name: parameter.default for name, parameter in self.parameters.items()} | dict(preset.values)

    def unused_columns_in(self, settings: Sequence[Values], start: State | None) -> frozenset[str]:
        """Return the columns that mean nothing in a run that goes through these values."""
        return self.unused_columns | OF_LARGE_PREY | OF_GROWTH_GROUPS | OF_OWN_DEATHS

    @abstractmethod
    def check(self, values: Values) -> None:
        """Raise ScenarioError if values that are valid alone do not fit together."""

    @abstractmethod
    def stocked(self, values: Values) -> State:
        """Return an empty lake that has just been given a few fish."""

    @abstractmethod
    def advance(self, state: State, values: Values, stretch: Stretch) -> tuple[Record, State]:
        """Run through the stretch, or stop after a chunk's worth of work.

        The record's ledger has one row for each unit of time that was run, and at least one.
        Where the model stops must not change what it computes.
        """

    @abstractmethod
    def measure(self, state: State, values: Values) -> tuple[Floats, Floats, Floats]:
        """Return each cohort's number of fish, length (mm) and mass (g)."""

    @abstractmethod
    def predation(self, cohorts: Table, values: Values) -> Table:
        """Return who eats whom among these rows of the cohort table: see `engine.models.predation`."""

    @abstractmethod
    def maturation_length(self, values: Values) -> float | None:
        """Return the length (mm) at which fish become adult, or None if length does not decide it."""

    def season_days(self, values: Values) -> float:
        """Return the days of activity in a year, which turn a daily rate into a yearly share."""
        return values["season_length"] or 0.0

    def natural_mortality(self, values: Values) -> float:
        """Return the yearly natural death rate M of a fish that is fed and too large to be eaten."""
        return (values["background_mortality"] or 0) * self.season_days(values)

    def one_fish(self, lengths: Floats, values: Values) -> dict[str, Floats]:
        """Return each rate of `ONE_FISH` at these lengths (mm), or nothing if the fish do not feed."""
        return {}

    def has_cannibals(self, values: Values) -> bool:
        """Tell whether fish hunt each other through a window of lengths."""
        return bool(values.get("voracity"))

    def own_window(self, ratios: Floats, values: Values) -> Floats | None:
        """Return a user's own window at these ratios of victim to cannibal length, or None if there is none."""
        return None

    def plankton_limit(self, values: Values) -> float:
        """Return the greatest length (mm) at which a fish could live on ungrazed zooplankton alone."""
        lengths = np.arange(1.0, 2000)
        can_live = self.one_fish(lengths, values)["least_food"] < (values["carrying_capacity"] or 0)
        return float(lengths[can_live].max(initial=0))

    def cohort_interval(self, values: Values) -> float | None:
        """Return the time between the cohorts that births are gathered into, if births never stop."""
        return None

    def units_per_year(self, values: Values) -> int:
        """Return how many of the model's time units make a year."""
        return 1 if self.time_unit == "year" else int(self.season_days(values))

    def rates_per_unit(self, values: Values) -> float:
        """Return how many of the model's `rate_unit` make one of its `time_unit`."""
        return 1.0 if self.rate_unit == self.time_unit else self.season_days(values)

    @abstractmethod
    def census(self, series: Table) -> Floats:
        """Return one positive number for each unit of time, which repeats when the lake does."""

    def peak_spring_density(self, census: Floats, values: Values) -> float | None:
        """Return the most fish aged one year or more per litre in any spring, in a model that has both."""
        return None

    @abstractmethod
    def regime(self, behaviour: Behaviour) -> str:
        """Return the kind of lake that a run shows, as a key of `engine.models.regimes.REGIMES`."""
