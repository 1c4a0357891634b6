"""The figures of what one fish can do at each length, from the engine's own rates."""

import numpy as np

from app.figures.palette import COLOURS, with_opacity
from app.figures.parts import Spec, axis, band, figure, line
from app.figures.window import window_reach
from engine import Scenario
from engine.numerics import Floats

LONGEST_MM, POINTS = 300, 240


def figures(scenario: Scenario) -> dict[str, Spec]:
    """Draw one fish's rates and victims against its length, and return the figures by name.

    There are none for a model whose fish do not feed.
    """
    value = {name: each or 0.0 for name, each in scenario.parameters.items()}
    lengths = np.linspace(value["hatching_length"], LONGEST_MM, POINTS)
    if not (fish := scenario.model.one_fish(lengths, scenario.parameters)):
        return {}

    def curve(name: str, colour: str, y: Floats | float, dash: str = "solid") -> Spec:
        heights = np.broadcast_to(y, lengths.shape)
        shown = np.where((heights > 1e-30) & (heights < 1e30), heights, np.nan)
        return line(name, COLOURS[colour], lengths, shown, 2, dash, hovertemplate="%{y:.3~g}")

    def by_length(y_axis: Spec, *data: Spec) -> Spec:
        across = axis("The fish's length, mm", range=[0, LONGEST_MM], hoverformat=".0f")
        return figure(
            list(data), hovermode="x", margin={"t": 44}, xaxis=across, yaxis={"rangemode": "tozero"} | y_axis
        )

    ungrazed, least = 1000 * value["carrying_capacity"], 1000 * fish["least_food"]
    decades = [float(np.log10(min(np.nanmin(least), ungrazed))) - 0.3, float(np.log10(ungrazed)) + 0.7]
    smallest, best, largest = (lengths * ratio for ratio in window_reach(scenario.model, scenario.parameters))
    return {
        "attack": by_length(
            axis("Litres searched a day"),
            curve("For zooplankton", "zooplankton", fish["attack_rate"]),
            curve("For the best victims", "cannibalism", fish["cannibal_attack_rate"]),
        ),
        "digestion": by_length(
            axis("g a day"), curve("The most that it can eat", "juveniles", 1 / fish["digestion_time"])
        ),
        "maintenance": by_length(axis("g a day"), curve("What it burns", "adults", fish["maintenance"])),
        "least-food": by_length(
            axis("Zooplankton, mg/L (log scale)", type="log", dtick=1, range=decades),
            curve("Needed", "zooplankton", least),
            curve("With no fish", "guide", ungrazed, "dot"),
        ),
        "window": by_length(
            axis("Victim's length, mm"),
            *band(lengths, smallest, largest, with_opacity(COLOURS["cannibalism"], 0.18)),
            curve("Best victim", "cannibalism", best),
            curve("Hatchlings", "newborns", value["hatching_length"], "dot"),
        ),
    }
