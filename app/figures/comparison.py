"""The figures of a comparison of fishing rules."""

import numpy as np

from app.figures.palette import COLOURS, RULE_COLOURS, with_opacity
from app.figures.parts import Spec, axis, band, escape_markup, figure, line, markers, note
from app.units import Units
from engine.analyses.limits import BIN_MM, Assessment
from engine.core import MM_PER_UNIT

PATHS = {
    "yield_kg_per_ha": "Yield",
    "big_fish_per_ha": "Big fish",
    "quality_per_ha": "Fish of quality length",
    "trophy_per_ha": "Trophy fish",
    "spawning_percent_of_unfished": "Spawning biomass",
}
HOVER = "%{y:.3~g}"
MAIN = ("yield_kg_per_ha", "big_fish_per_ha")


def trade_off_figure(assessment: Assessment) -> Spec:
    """Draw each rule's change from today's rule in big fish against its change in yield."""
    today, *others = assessment.outcomes
    data = [
        markers(
            escape_markup(today.rule.name),
            [0],
            [0],
            {"size": 11, "symbol": "square", "color": RULE_COLOURS[0]},
            hoverinfo="name",
        )
    ]
    hover = "Yield %{x:+.0f}%, big fish %{y:+.0f}%"
    for outcome, colour in zip(others, RULE_COLOURS[1:], strict=False):
        x, y = (outcome.long_run[name] for name in MAIN)
        fixed = [outcome.fixed_growth[name].percent for name in MAIN]
        if x.percent is None or y.percent is None:
            continue
        bars = {
            key: {
                "array": [(each.percent_high or 0) - middle],
                "arrayminus": [middle - (each.percent_low or 0)],
            }
            | {"symmetric": False, "color": colour, "thickness": 1.6, "width": 3}
            for key, each, middle in (("error_x", x, x.percent), ("error_y", y, y.percent))
        }
        hollow = {
            "size": [9, 0],
            "symbol": "circle-open",
            "color": colour,
            "opacity": 1,
            "line": {"width": 1.8},
        }
        data += [
            line(
                "",
                colour,
                [fixed[0], x.percent],
                [fixed[1], y.percent],
                1,
                "dot",
                marker=hollow,
                hovertemplate=f"{hover}<extra></extra>",
            )
            | {"mode": "lines+markers", "legendgroup": colour},
            markers(
                escape_markup(outcome.rule.name),
                [x.percent],
                [y.percent],
                {"size": 11, "color": colour},
                hovertemplate=hover,
                legendgroup=colour,
                **bars,
            ),
        ]
    is_empty = len(data) == 1
    words = (
        "Add a rule to compare"
        if not others
        else "Today's rule has no yield or no big fish,<br>so a change in percent is undefined"
    )
    zero = {"zeroline": True, "zerolinecolor": COLOURS["guide"], "ticksuffix": "%", "visible": not is_empty}
    return figure(
        [] if is_empty else data,
        xaxis=axis("Change in yield", **zero),
        yaxis=axis("Change in big fish", **zero),
        annotations=[note(words)] if is_empty else [],
    )


def paths_figure(assessment: Assessment, measure: str) -> Spec:
    """Draw one measure's running mean under each rule, as the replicates' median within their range."""
    bands, medians, units = [], [], Units(assessment.unit)
    for outcome, colour in zip(assessment.outcomes, RULE_COLOURS, strict=False):
        low, median, high = np.array(outcome.paths[measure]) * units.scale(measure)
        years, name = np.arange(1, len(median) + 1), escape_markup(outcome.rule.name)
        bands += band(years, low, high, with_opacity(colour, 0.09), legendgroup=colour)
        medians.append(line(name, colour, years, median, 1.8, legendgroup=colour, hovertemplate=HOVER))
    return figure(
        [*bands, *medians],
        hovermode="x",
        xaxis=axis("Years under the rule"),
        yaxis=axis(
            f"{PATHS[measure]}, {units.unit_of(measure) or '% of a lake closed today'}", rangemode="tozero"
        ),
    )


def catch_figure(assessment: Assessment) -> Spec:
    """Draw the number of fish kept a year under each rule, by class of length."""
    data, units = [], Units(assessment.unit)
    width = MM_PER_UNIT["in"] / 2 if assessment.unit == "in" else 10.0
    for outcome, colour in zip(assessment.outcomes, RULE_COLOURS, strict=False):
        so_far = np.cumsum([0, *outcome.catch_by_length]) * units.hectares
        borders = width * np.arange(BIN_MM * len(so_far) // width + 3)
        fish = np.diff(np.interp(borders, BIN_MM * np.arange(len(so_far)), so_far))
        lengths = (borders[:-1] + width / 2) * units.scale("_mm")
        seen = np.flatnonzero(fish > fish.max() / 1000)
        shown = slice(max(0, seen[0] - 1), seen[-1] + 2) if len(seen) else slice(0)
        data.append(
            line(
                escape_markup(outcome.rule.name),
                colour,
                lengths[shown],
                fish[shown],
                1.6,
                hovertemplate=HOVER,
            )
        )
        data[-1]["line"]["shape"] = "hvh"
    return figure(
        data,
        hovermode="x",
        xaxis=axis(f"Length, {units.length}, in classes of {units.length_text(width)}"),
        yaxis=axis(f"Fish per {units.area} a year", rangemode="tozero"),
    )
