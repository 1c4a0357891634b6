"""A Scenario: all that decides a run, as one immutable and valid value."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any, Literal, TypeAlias

from engine.core.cached import cached_property
from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.model import Model, Preset, State
from engine.core.parameters import Values, read_number
from engine.models.pulsed.model import PulsedModel
from engine.models.pulsed.own.model import OwnRatesModel
from engine.models.pulsed.own.rates import find_rates
from engine.models.pulsed.real_lakes import OwnSlidersModel
from engine.models.registry import DEFAULT_PRESET, find_preset, settled_state
from engine.scenarios import fitted_lake, start_state
from engine.scenarios.comparison import Comparison
from engine.scenarios.fitted_lake import FittedLake
from engine.scenarios.lake_settings import settings_of, usual_unit
from engine.scenarios.removal import LATEST_TIME, Removal

MOST_CHANGES = 100
NAMED_STARTS = ("settled", "stocked")
Start: TypeAlias = Literal["settled", "stocked"] | State


class FrozenMapping(Mapping[Any, Any]):
    """This is a read-only mapping that, unlike a mapping proxy, can be hashed and sent to another process."""

    def __init__(self, items: Mapping[Any, Any]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: object) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A scenario is a preset and the departures from it. What is left out is taken from the preset.

        Scenario(preset="small-cycles", parameters={"voracity": 100}, changes={20: {"harvest_rate": 0.04}})

    It is immutable, and checked when it is made. `dict(scenario.parameters)` shows every parameter; the
    commands `perchlab presets` and `perchlab parameters` explain them. `changes` maps a time to the
    parameters that take new values then, and `removals` is a list of `Removal`. Times and the `duration` are
    whole years, or days where births go on all the time. `start` is "settled", "stocked" or a result's
    `end_state`. `seed` draws the good and bad years. `comparison` is for `compare_rules`. `fit` comes from
    `fit_lake`, and stands in for the preset. `rates` is the name that `with_rates` gives to a user's functions.
    """

    preset: str = DEFAULT_PRESET
    parameters: Values = field(default_factory=dict)
    # None stands for the preset's own, and is gone once the scenario is made.
    duration: int = None  # type: ignore[assignment]
    changes: Mapping[int, Values] = None  # type: ignore[assignment]
    removals: Sequence[Removal] = ()
    start: Start = "settled"
    seed: int = 0
    comparison: Comparison | None = None  # carried for the Size limits page; a run takes no notice of it
    fit: FittedLake | None = None
    rates: str | None = None

    def __post_init__(self) -> None:
        if self.fit is not None and not (
            isinstance(self.fit, FittedLake) and find_preset(self.preset)[1].fit
        ):
            raise ScenarioError(
                "A fit must come from fit_lake, and goes with a real lake's preset, such as typical-perch."
            )
        model, preset = self.model, self.origin
        duration = preset.duration if self.duration is None else self.duration
        unit = f"{model.time_unit}s"
        valid = {
            "parameters": FrozenMapping(model.preset_values(preset) | _read_values(model, self.parameters)),
            "duration": int(read_number(duration, "The duration", (1, model.max_duration), unit, whole=True)),
            "changes": _read_changes(model, preset.changes if self.changes is None else self.changes),
            "removals": _read_removals(self.removals),
            "start": _read_start(model, self.start),
            "seed": int(read_number(self.seed, "The seed", (0, 2**32 - 1), whole=True)),
        }
        for name, value in valid.items():
            object.__setattr__(self, name, value)

        if not isinstance(self.comparison, Comparison | None):
            raise ScenarioError(f"The comparison must be a Comparison, not {quoted(self.comparison)}.")
        if self.comparison:
            object.__setattr__(self, "comparison", self._with_the_lakes_settings(self.comparison))
        model.check(self.parameters)
        for time in self.changes:
            try:
                model.check(self.values_at(time))
            except ScenarioError as error:
                reason = str(error)
                raise ScenarioError(
                    f"From {model.time_unit} {time}, {reason[0].lower()}{reason[1:]}"
                ) from None

    def _with_the_lakes_settings(self, comparison: Comparison) -> Comparison:
        lake = self.real_lake
        unit = comparison.unit if comparison.is_given("unit") else usual_unit(lake)
        return comparison.filled_from(settings_of(lake, self.parameters, unit) if lake else {})

    def __repr__(self) -> str:
        """Show only what departs from the preset."""
        usual = Scenario(preset=self.preset)
        shown = {each.name: getattr(self, each.name) for each in dataclasses.fields(self)}
        shown = {name: value for name, value in shown.items() if value != getattr(usual, name)}
        if "parameters" in shown:
            shown["parameters"] = self.departures()
        listed = (f"{name}={value!r}" for name, value in ({"preset": self.preset} | shown).items())
        return f"Scenario({', '.join(listed)})"

    def departures(self) -> Values:
        """Return the parameters that differ from the preset's, or from the fit's."""
        usual = self.model.preset_values(self.origin)
        return {name: value for name, value in self.parameters.items() if value != usual[name]}

    @property
    def model(self) -> Model:
        """Return the model that the scenario's preset belongs to."""
        model = _model_of(self.real_lake) if self.real_lake else find_preset(self.preset)[0]
        return with_own_rates(model, self.rates)

    @property
    def origin(self) -> Preset:
        """Return what the scenario departs from: its preset, or its own fit in the form of one."""
        preset, fit = find_preset(self.preset)[1], self.fit
        if fit is not None:
            source = f"{fit.member_count} members"
            preset = dataclasses.replace(
                preset, name="lake", title=fit.name, story=fit.verdict, source=source, values=fit.values
            )
        if self.rates is None:
            return preset
        rates = ", ".join(find_rates(self.rates).functions).replace("_", " ")
        story = f"It has your own {rates}. Without that: {preset.story}"
        return dataclasses.replace(preset, title=f"{preset.title}, with own rates", story=story)

    @property
    def real_lake(self) -> FittedLake | None:
        """Return the scenario's own fitted lake or its preset's, or None for a paper's lake."""
        return self.fit or _fit_of(self.preset)

    def as_it_began(self) -> "Scenario":
        """Return the scenario of the same preset, fit and own rates, with no departures from it."""
        if self.fit is None and self.rates is None:
            return _plain(self.preset)
        return Scenario(preset=self.preset, fit=self.fit, rates=self.rates)

    @cached_property
    def unused_columns(self) -> frozenset[str]:
        """Return the tables' columns that mean nothing in this run."""
        return self.model.unused_columns_in(
            [self.values_at(start) for start, _ in self.spans()], self.start_state()
        )

    def replace(self, **replacements: Any) -> "Scenario":
        """Return a copy with other fields or parameters: `scenario.replace(voracity=100, duration=200)`."""
        names = {each.name for each in dataclasses.fields(self)}
        fields = {name: value for name, value in replacements.items() if name in names}
        values = {name: value for name, value in replacements.items() if name not in names}
        parameters = {**self.parameters, **fields.pop("parameters", {}), **values}
        return dataclasses.replace(self, **fields, parameters=parameters)

    def values_at(self, time: float) -> Values:
        """Return the parameters in force at a time."""
        values = dict(self.parameters)
        for start, change in self.changes.items():
            if start <= time:
                values.update(change)
        return values

    def with_constant(self, values: Values) -> "Scenario":
        """Return a copy in which parameters keep these values throughout, whatever the schedule says of them."""
        changes = {
            time: {name: value for name, value in change.items() if name not in values}
            for time, change in self.changes.items()
        }
        return self.replace(parameters=values, changes={time: rest for time, rest in changes.items() if rest})

    def onward(self, state: State) -> "Scenario":
        """Return a scenario that continues this run from `state`, with its last parameters."""
        return self.replace(
            start=state, parameters=self.values_at(self.duration - 1), changes={}, removals=()
        )

    def spans(self) -> list[tuple[int, int]]:
        """Return the (start, end) of each part of the run, cut wherever something is scheduled."""
        times = [*self.changes, *(removal.at for removal in self.removals)]
        cuts = sorted({0, *(time for time in times if time < self.duration)})
        return list(zip(cuts, [*cuts[1:], self.duration], strict=True))

    def start_state(self) -> State:
        """Return the state in which the run begins."""
        if isinstance(self.start, State):
            return self.start
        if self.start == "stocked":
            return self.model.stocked(self.parameters)
        return self.real_lake.settled if self.real_lake else settled_state(self.preset)


@lru_cache(maxsize=64)
def _model_of(lake: FittedLake) -> Model:
    return OwnSlidersModel(lake.values, lake.longest_mm)


def with_own_rates(model: Model, rates: object) -> Model:
    """Return a model with the own rates of this name, or the model itself if the name is None."""
    return model if rates is None else _own_rates_model(require_spring_spawning(model), find_rates(rates))


_own_rates_model = lru_cache(maxsize=64)(OwnRatesModel)


def require_spring_spawning(model: Model) -> PulsedModel:
    """Return a model that can take a user's own rates, or raise ScenarioError if it cannot."""
    if not isinstance(model, PulsedModel):
        raise ScenarioError(
            f"Own rates need the spring-spawning model, and this lake's is '{model.title}'; "
            "start from a preset such as dwarfs-and-giants or typical-perch."
        )
    return model


@cache
def _fit_of(preset: str) -> FittedLake | None:
    table = find_preset(preset)[1].fit
    return None if table is None else fitted_lake.from_table(table)


def read_time(model: Model, raw: object, what: str) -> int:
    """Return a valid whole year or day, or raise ScenarioError. `what` names the event in the message."""
    return int(read_number(raw, f"The {model.time_unit} of {what}", (0, LATEST_TIME), whole=True))


def _read_start(model: Model, raw: object) -> object:
    if isinstance(raw, State):
        return start_state.checked(model, raw)
    if raw not in NAMED_STARTS:
        raise unknown_name("start", raw, NAMED_STARTS)
    return raw


def _read_removals(raw: object) -> tuple[Removal, ...]:
    if not isinstance(raw, Sequence) or not all(isinstance(each, Removal) for each in raw):
        raise ScenarioError(f"Removals must be a list of Removal, not {quoted(raw)}.")
    if len(raw) > MOST_CHANGES:
        raise ScenarioError(f"A scenario can have {MOST_CHANGES} removals at most, not {len(raw):,}.")
    return tuple(sorted(raw, key=lambda removal: removal.at))


def _read_values(model: Model, raw: object) -> dict[str, float | None]:
    if not isinstance(raw, Mapping):
        raise ScenarioError(f"Parameters must be given as names with values, not as {quoted(raw)}.")
    return {name: model.parameter(name).read(value) for name, value in raw.items()}


def _read_changes(model: Model, raw: object) -> FrozenMapping:
    if not isinstance(raw, Mapping):
        raise ScenarioError(f"Changes must map a {model.time_unit} to new values, not be {quoted(raw)}.")
    if len(raw) > MOST_CHANGES:
        raise ScenarioError(
            f"A scenario can schedule changes at {MOST_CHANGES} times at most, not {len(raw):,}."
        )
    changes: dict[int, dict[str, float | None]] = {}
    for time, values in raw.items():
        changes.setdefault(read_time(model, time, "a change"), {}).update(_read_values(model, values))
    for name in {name for values in changes.values() for name in values}:
        if not model.parameters[name].schedulable:
            raise ScenarioError(f"{model.parameters[name].label} ({name}) cannot change during a run.")
    return FrozenMapping(
        {
            time: FrozenMapping(dict(sorted(changes[time].items())))
            for time in sorted(changes)
            if changes[time]
        }
    )


@cache
def _plain(preset: str) -> Scenario:
    return Scenario(preset=preset)
