"""What one equilibrium is made of, and a state to start a run from.

These are the quantities in figs. 2, 4 and 5 of Claessen and de Roos 2003.
"""

import math
from typing import Any

import numpy as np

from engine.analyses.equilibria.life_history import (
    BIRTHS,
    CLASS,
    FEW_BIRTHS,
    LOG_RESOURCE,
    evaluate,
    fineness_of,
    sizes,
)
from engine.core.model import State
from engine.core.parameters import Constants, Values
from engine.models.continuous import rates
from engine.models.continuous.model import constants
from engine.models.regimes import calm_regime
from engine.models.shared_rates import window
from engine.numerics.arrays import Floats, Table
from engine.numerics.compiling import kernel
from engine.scenarios.start_state import to_single_precision

BINS = 150
OLDEST = 1e6  # days


class Lake:
    """This is a lake at equilibrium, described by its narrow classes of length.

    `inputs` are the solved unknowns that `life_history` describes. `resource` is in g/L, `births` per litre
    and day, and `longest` in mm.
    """

    def __init__(self, values: Values, inputs: Floats) -> None:
        self.p = constants(values)
        life = np.zeros(sizes(fineness_of(inputs))[1], CLASS)
        self.longest = evaluate(np.array([inputs]), self.p, life, np.empty((1, len(inputs))))
        self.life = life[life["mortality"] > 0]
        self.resource = math.exp(inputs[LOG_RESOURCE])
        self.births = FEW_BIRTHS * math.sinh(inputs[BIRTHS])
        self.density = self.births * self.life["days"]
        self.mass, self.plankton_growth, self.fish_growth, self.upkeep, self.exposure = _individual_rates(
            self.life, self.resource, self.longest, self.p
        )

    @property
    def biomass_kg(self) -> float:
        """Return the mass of all the fish in the lake."""
        return float(self.density @ self.mass) * self.p.lake_volume / 1000

    def regime(self, plankton_limit: float) -> str:
        """Return the name that a run from this lake would get. No fish passes `plankton_limit` on zooplankton."""
        deaths, eaten = (float(self.life[risk] @ self.life["days"]) for risk in ("mortality", "cannibalism"))
        lives_on_fish = bool(self.fish_growth[-1] > self.plankton_growth[-1])
        return calm_regime(
            self.longest, plankton_limit, lives_on_fish=lives_on_fish, share_eaten=eaten / deaths
        )

    def state(self, interval: float) -> State:
        """Return a state to start a run from, with the classes gathered into cohorts of `interval` days."""
        ages, cohort = np.unique(np.minimum(self.life["age"], OLDEST) // interval + 1, return_inverse=True)
        density = np.bincount(cohort, self.density)
        volume = np.bincount(cohort, self.density * self.life["length"] ** 3)
        held = density >= self.p.least_density
        cohorts = np.column_stack(
            [ages[held] * interval, density[held], np.cbrt(volume[held] / density[held])]
        )
        return to_single_precision(State(self.resource, cohorts[::-1]))

    def costs_and_benefits(self) -> dict[str, float]:
        """Return the cost and benefit of cannibalism, in offspring for each newborn (eqs. 32 to 35).

        `adults_eaten` is the chance that a new adult is eaten, and `eaten_by_juveniles` is the juveniles'
        share of the victims' mass.
        """
        life, p = self.life, self.p
        passage = np.diff(life["hazard_so_far"]) / life["mortality"][:-1]
        cost = -math.expm1(-float(life["cannibalism"][:-1] @ passage))
        eaten = life["days"] * life["fish_met"] * life["searching"]
        by_juveniles = float(eaten[life["length"] < p.maturation_length].sum() / (eaten.sum() or 1))
        lost = float((life["cannibalism"] * life["days"]) @ self.mass)
        benefit = _offspring_from((1 - by_juveniles) * lost, p)
        adults = life[life["length"] >= p.maturation_length]
        return {
            "adults_eaten": float(
                adults["cannibalism"] @ adults["days"] / (adults["mortality"] @ adults["days"] or 1)
            ),
            "cost": cost,
            "benefit": benefit,
            "net_benefit": benefit - cost,
            "eaten_by_juveniles": by_juveniles,
        }

    def profiles(self, cannibal_mm: float | None = None) -> dict[str, Any]:
        """Return columns of numbers, risks and growth rates against length.

        `victims` is the share of the longest cannibal's fish food, per mm. `chosen_victims` is the same for a
        cannibal of `cannibal_mm`, if fish grow so long.
        """
        life = self.life
        borders = np.linspace(self.p.hatching_length, self.longest, BINS + 1)
        middles, width = (borders[1:] + borders[:-1]) / 2, borders[1] - borders[0]
        class_ends = self.p.hatching_length + np.append(0, np.cumsum(life["width"]))

        def per_mm(amounts: Floats) -> Floats:
            # Summed from the long end, where there is least, so that rounding does not swamp it.
            longer = np.append(np.cumsum(amounts[::-1])[::-1], 0)
            return np.asarray(-np.diff(np.append(np.interp(borders[:-1], class_ends, longer), 0)) / width)

        victims = self.exposure * self.mass * self.density
        chosen = {}
        if cannibal_mm is not None and cannibal_mm <= self.longest + 0.5:
            eaten = _individual_rates(life, self.resource, cannibal_mm, self.p)[-1] * self.mass * self.density
            chosen["chosen_victims"] = per_mm(eaten) / (eaten.sum() or 1)
        rates_by_name = {
            "cannibal_mortality": life["cannibalism"],
            "growth_from_zooplankton": self.plankton_growth,
            "growth_from_fish": self.fish_growth,
            "maintenance": self.upkeep,
        }
        rates_by_name["net_growth"] = self.plankton_growth + self.fish_growth - self.upkeep
        return {
            "length_mm": middles,
            "fish_per_mm": per_mm(self.density) * self.p.lake_volume,
            **chosen,
            "victims": per_mm(victims) / (victims.sum() or 1),
            **{name: np.interp(middles, life["length"], column) for name, column in rates_by_name.items()},
        }


@kernel
def _individual_rates(life: Table, resource: float, longest: float, p: Constants) -> Floats:
    """Return five rows of values for one fish, with a column for each class of length.

    They are its mass; the mm/day gained from zooplankton, gained from fish and lost to maintenance; and its
    exposure to a cannibal of length `longest`.
    """
    columns = np.empty((5, len(life)))
    for i in range(len(life)):
        length = life[i].length
        per_gram = rates.length_per_mass(length, p)
        per_gram_met = life[i].searching * p.assimilation * p.growth_share * per_gram
        columns[0, i] = rates.body_mass(length, p)
        columns[1, i] = rates.attack_rate(length, p) * resource * per_gram_met
        columns[2, i] = life[i].fish_met * per_gram_met
        columns[3, i] = rates.maintenance(length, p) * per_gram
        columns[4, i] = window(length, longest, p)
    return columns


@kernel
def _offspring_from(food: float, p: Constants) -> float:
    return rates.fecundity(food, p)
