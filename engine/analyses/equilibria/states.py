"""The equilibria at one value of a parameter, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.analyses.equilibria.curve import Equilibrium, lake_at
from engine.models import REGIMES
from engine.numerics.arrays import Floats
from engine.scenarios.scenario import Scenario


@dataclass(frozen=True)
class SteadyState:
    """A steady state holds an equilibrium, and the details by which it is compared with others.

    `regime` is what a run from it would be called, or None for a saddle between two others, which no lake stays
    at. `title` tells it from the other states at its value.
    """

    regime: str | None
    title: str
    point: Equilibrium
    cannibalism: dict[str, float]  # its costs and benefits
    profiles: dict[str, Floats]


def describe_states(
    scenario: Scenario, name: str, points: Sequence[Equilibrium], cannibal_mm: float | None = None
) -> list[SteadyState]:
    """Return the regime, the costs and benefits of cannibalism, and the profiles of each equilibrium.

    `points` are those of `crossings`, the shortest fish first.
    """
    states: list[SteadyState] = []
    for index, point in enumerate(points):
        lake = lake_at(scenario, name, point)
        if index % 2 == 1 and index < len(points) - 1:
            regime, title = None, "Tipping point"
        else:
            regime = lake.regime(scenario.model.plankton_limit({**scenario.parameters, name: point.value}))
            title = REGIMES[regime].title
        if any(each.title == title for each in states):
            title += ", longer"
        states.append(
            SteadyState(regime, title, point, lake.costs_and_benefits(), lake.profiles(cannibal_mm))
        )
    return states
