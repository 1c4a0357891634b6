"""The pulsed model with a user's own rates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core.errors import ScenarioError
from engine.core.model import AGE, Formulas, Shortcuts, State
from engine.core.parameters import ParameterGroup, Values
from engine.core.record import OF_OWN_DEATHS
from engine.models import predation
from engine.models.pulsed import years
from engine.models.pulsed.model import PulsedModel, constants, usual_rates
from engine.models.pulsed.own.compiling import OneFish
from engine.models.pulsed.own.hooks import RATES
from engine.models.pulsed.own.rates import OwnRates
from engine.models.pulsed.season import Workspace
from engine.numerics.arrays import Floats, Table

WINDOW_PARAMETERS = ("window_min", "window_optimum", "window_max")
WINDOW_COST = 8  # how many times the effort of a step with an own window
# Where a rate is wanted for a length alone, it is that of a well-fed fish of this age, in ungrazed zooplankton.
GROWN_AGE = 5
GROWN_LENGTH = 1.5  # times the length at maturation: the fish whose natural mortality is the lake's
IN_EQUATIONS = {
    "attack_rate": "A",
    "cannibal_attack_rate": "a",
    "large_prey_attack_rate": "A₂",
    "digestion_time": "H",
    "maintenance": "the cost ρ₁ (x + y)^ρ₂",
    "window": "T",
}


class OwnRatesModel(PulsedModel):
    """A paper's or a real lake's model, in which some rates are a user's."""

    def __init__(self, base: PulsedModel, own: OwnRates) -> None:
        self._base, self.own = base, own
        self.title, self.suits, self.presets = base.title, base.suits, base.presets
        self.sparsest_duration = base.sparsest_duration
        self.first_sweep = (
            own.parameters[0].name if own.parameters else base.first_sweep[0],
            base.first_sweep[1],
        )
        self.parameter_groups = self._groups()
        self.formulas = self._formulas()
        if "window" in own.compiled:
            self.chunk_effort = base.chunk_effort // WINDOW_COST

    def _groups(self) -> tuple[ParameterGroup, ...]:
        """Return the user's parameters first. Sliders of the built-in window that nothing reads are folded away."""
        groups = list(self._base.parameter_groups)
        unused = [
            name for name in WINDOW_PARAMETERS if "window" in self.own.compiled and not self.own.reads(name)
        ]
        if unused:
            groups = [
                replace(group, parameters=tuple(each for each in group.parameters if each.name not in unused))
                for group in groups
            ]
            groups.append(ParameterGroup("Not used by your window", tuple(map(self._base.parameter, unused))))
        own = (
            [ParameterGroup("Your own rates", self.own.parameters, main=True)] if self.own.parameters else []
        )
        return (*own, *groups)

    def _formulas(self) -> Formulas:
        added = {
            "mortality": "is added to the death rates below",
            "winter_survival": "is the share that lives to spring",
        }
        own = [
            (
                each.label.rstrip(","),
                f"Your function {added.get(rate) or f'stands for {IN_EQUATIONS[rate]} below'}",
            )
            for rate, each in self.own.compiled.items()
        ]
        return replace(self._base.formulas, equations=(*own, *self._base.formulas.equations))

    @property
    def controls_key(self) -> str:
        """The key of the model that this one builds on, and the name of the own rates."""
        return f"{self._base.controls_key} {self.own.name}"

    def unused_columns_in(self, settings: Sequence[Values], start: State | None) -> frozenset[str]:
        unused = super().unused_columns_in(settings, start)
        return (
            unused - OF_OWN_DEATHS if self.own.compiled.keys() & {"mortality", "winter_survival"} else unused
        )

    def workspace(self, values: Values, shortcuts: Shortcuts | None) -> Workspace:
        if shortcuts and self.own.reads("age"):
            shortcuts = Shortcuts()  # pooled fish would be given the wrong age
        work, numbers = years.workspace(shortcuts), self.own.as_array(values)
        work.fish["has_own_rates"], work.fish["own_values"][: len(numbers)] = True, numbers
        for rate, compiled in self.own.compiled.items():
            work.fish["own_addresses"][RATES.index(rate)] = compiled.address
        return work

    def why_stuck(self, work: Workspace, year: int) -> ScenarioError:
        failure = work.fish["own_failure"]
        if not failure[0]:
            return super().why_stuck(work, year)
        compiled = self.own.compiled[RATES[int(failure[0]) - 1]]
        return compiled.complaint(failure, work.fish["own_values"], f"in year {year}, ")

    def try_rates(self, state: State, values: Values) -> None:
        """Raise ScenarioError if a function fails on fish like those of a lake, from hatchlings to its longest."""
        _, known, _ = self.measure(state, values)
        order, hatchling = np.argsort(known), values["hatching_length"] or 0
        lengths = np.geomspace(hatchling, known.max(initial=2 * hatchling), 60)
        ages = np.floor(np.interp(lengths, [hatchling, *known[order]], [0, *state.cohorts[order, AGE]]))
        for rate, compiled in self.own.compiled.items():
            fish = self._fish(rate, lengths, values)._replace(age=ages, resource_g_per_l=state.resource)
            if rate == "window":
                fish = fish._replace(usual=np.linspace(0.01, 0.99, len(lengths)))
            failure = compiled.at(fish, self.own.as_array(values))[1]
            if failure[0]:
                raise compiled.complaint(failure, self.own.as_array(values))

    def _fish(self, rate: str, lengths: Floats, values: Values) -> OneFish:
        usual = usual_rates(lengths, values) | {"mortality": 0.0, "winter_survival": 1.0, "window": 0.0}
        p = constants(values)
        return OneFish(
            lengths, usual["mass_g"], p.juvenile_condition, GROWN_AGE, p.carrying_capacity, usual[rate]
        )

    def _own_rate(self, rate: str, lengths: Floats, values: Values) -> Floats:
        return self.own.compiled[rate].at(self._fish(rate, lengths, values), self.own.as_array(values))[0]

    def rates_at(self, lengths: Floats, values: Values) -> dict[str, Floats]:
        rates = usual_rates(lengths, values)
        return rates | {
            rate: self._own_rate(rate, lengths, values) for rate in rates.keys() & self.own.compiled
        }

    def natural_mortality(self, values: Values) -> float:
        natural = super().natural_mortality(values)
        if "mortality" not in self.own.compiled:
            return natural
        grown = np.array([GROWN_LENGTH * self.maturation_length(values)])
        return natural + float(
            np.nan_to_num(self._own_rate("mortality", grown, values)[0])
        ) * self.season_days(values)

    def has_cannibals(self, values: Values) -> bool:
        return super().has_cannibals(values) or "cannibal_attack_rate" in self.own.compiled

    def own_window(self, ratios: Floats, values: Values) -> Floats | None:
        if "window" not in self.own.compiled:
            return None
        window, _ = self.own.compiled["window"].at(OneFish(0, 0, 0, 0, 0, ratios), self.own.as_array(values))
        return np.nan_to_num(window)

    def predation(self, cohorts: Table, values: Values) -> Table:
        if "window" not in self.own.compiled:
            return super().predation(cohorts, values)
        return predation.through_any_window(cohorts, lambda ratios: self.own_window(ratios, values))
