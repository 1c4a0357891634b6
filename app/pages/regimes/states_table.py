"""The equilibria at one value, as a table."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from app.figures.equilibria import state_colours
from app.pages.parts import colour_key, table, with_tooltip
from app.wording import three_digits
from engine.analyses.equilibria import SteadyState

HEADINGS = {
    "Stability": "A stable lake returns after a very small disturbance. A larger one may still tip it.",
    "Longest, mm": "",
    "Biomass, kg": "",
    "Zooplankton, mg/L": "",
    "Cost": "Of cannibalism: the chance that a newborn would be eaten, if nothing else killed it.",
    "Benefit": "Of cannibalism: the offspring that adults make from their victims, for each newborn.",
    "Net benefit": "Benefit less cost. It leaves out the gain from growing faster.",
    "Eaten by juveniles": "The share of the victims' mass that goes to fish too young to spawn.",
    "Run": "",
}


def states_table(states: Sequence[SteadyState], place: str) -> Component:
    """Return a table with a row for each steady state; `place` names the parameter's value in words."""
    colours = state_colours(states)
    rows = [
        [
            colour_key(state.title, colours[index]),
            "stable" if state.point.stable else "unstable",
            f"{state.point.max_length_mm:.1f}",
            three_digits(state.point.biomass_kg),
            three_digits(1000 * state.point.resource_g_per_l),
            *(f"{state.cannibalism[name]:.3f}" for name in ("cost", "benefit", "net_benefit")),
            f"{state.cannibalism['eaten_by_juveniles']:.0%}",
            html.Button("Start in Explore", id={"start-at": index}, className="button"),
        ]
        for index, state in enumerate(states)
    ]
    headings = [
        with_tooltip([term], help_text) if help_text else term for term, help_text in HEADINGS.items()
    ]
    return table([f"Lake, at {place}", *headings], rows)
