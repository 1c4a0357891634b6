"""A sweep as lines or dots against its first parameter, over bands of its regimes."""

from dataclasses import dataclass

import numpy as np

from app.figures.palette import COLOURS, LINE_COLOURS, REGIME_COLOURS, with_opacity
from app.figures.parts import (
    Spec,
    axis,
    axis_suffix,
    band,
    figure,
    fitted_log_axis,
    line,
    markers,
    note,
    parameter_axis,
)
from app.figures.sweeps.marks import (
    KEY,
    ON_ANY_COLOUR,
    UNSETTLED,
    clickable,
    hover_text,
    is_doubtful,
    regime_keys,
    value_label,
)
from app.figures.sweeps.measures import (
    LENGTHS,
    OF_CLASSES,
    RangeMeasure,
    SummaryMeasure,
    amount_label,
    class_measures,
    measures,
)
from engine.analyses.sweeps import Sweep, SweepPoint, SweepResult, bands_of, lines_of

STRIP = 0.95  # the strip of regimes lies above this height
MOST_DOTS = 20_000  # in a bifurcation diagram
DECADES = 6  # below its top, where a range ends on a log axis if its class is sometimes absent
NOTHING_TO_SHOW = {
    "period": "None of these lakes has a regular cycle",
    "yield": "Nothing is caught in these lakes",
}


@dataclass(frozen=True)
class Line:
    """A line holds the points of a sweep that share a direction and a value of the second parameter."""

    points: list[SweepPoint]
    name: str  # empty if it is the only one
    colour: str | None
    is_down: bool


def lines_figure(sweep: SweepResult, show: str, per_litre: bool) -> Spec:
    """Draw a sweep against its first parameter, as lines or as the dots of a bifurcation diagram."""
    plan, model = sweep.plan, sweep.plan.scenario.model
    known, lines = measures(model, per_litre), [_styled_line(plan, points) for points in lines_of(sweep)]
    panels: list[SummaryMeasure | None] = [known.get(show)]
    if show == "ranges":
        panels = [LENGTHS, known.get("zooplankton", known["biomass"]), known["adults"], known["juveniles"]]
    elif show in OF_CLASSES and plan.borders:
        panels = [*reversed(class_measures(plan, show, per_litre))]

    data, y_axes, height = [], {}, (STRIP - 0.005) / len(panels)
    for panel, measure in enumerate(panels):
        number, is_alone, own = axis_suffix(panel), len(panels) == 1, list[Spec]()
        for each in lines:
            shared: Spec = {"yaxis": f"y{number}", "legendgroup": each.name}
            if panel:
                shared["showlegend"] = False
            traces = _curve(plan, each, measure) if measure else [_dots(plan, each)]
            own += [trace | shared for trace in traces]
        label = measure.label if measure else amount_label(model.census_label, per_litre)
        ticks = 8 if is_alone else 3
        if measure is None or measure.log:
            y_axis = fitted_log_axis(label, [level for trace in own for level in trace["y"]], ticks)
        else:
            y_axis = axis(label, nticks=ticks + 1, rangemode="tozero")
        top = (panel + (1 if is_alone else 0.92)) * height
        y_axes[f"yaxis{number}"] = y_axis | {"domain": [panel * height, top]}
        data += own
    is_blank = show in NOTHING_TO_SHOW and not any(known[show].of(point) for point in sweep)
    return figure(
        [*data, _crosses(plan, lines), *([] if plan.second else regime_keys(sweep))],
        xaxis=parameter_axis(
            model.parameters[plan.axis.name], plan.axis.log, plan.values, showgrid=False, automargin=True
        ),
        yaxis9={"domain": [STRIP, 1], "range": [1, 0], "showgrid": False} | _strip_labels(plan, lines),
        shapes=[] if plan.second else _regime_bands(plan, lines),
        legend2=KEY,
        annotations=[note(NOTHING_TO_SHOW[show])] if is_blank else [],
        hoverdistance=60,
        margin={"l": 78 if show in OF_CLASSES else 64, "t": 30 if lines[0].name else 8},
        **y_axes,
    )


def _strip_labels(plan: Sweep, lines: list[Line]) -> Spec:
    if plan.second or len(lines) == 1:
        return {"visible": False}
    rows = [(row + 0.5) / len(lines) for row in range(len(lines))]
    return {
        "tickvals": rows,
        "ticktext": [each.points[0].direction for each in lines],
        "tickfont": {"size": 9},
    }


def _styled_line(plan: Sweep, points: list[SweepPoint]) -> Line:
    first, is_down = points[0], points[0].direction == "down"
    names = [value_label(plan, plan.second.name, first.second_value)] if plan.second else []
    if plan.both_ways and not plan.only_up:
        names.append(f"going {first.direction}")
    place = list(plan.second_values).index(first.second_value) if plan.second else int(is_down)
    return Line(points, ", ".join(names), LINE_COLOURS[place] if names else None, is_down)


def _dots(plan: Sweep, each: Line) -> Spec:
    most = MOST_DOTS // len(plan.steps)
    x, y, steps, texts = [], [], [], []
    for point in each.points:
        count = min(most, len(point.samples))
        y += [point.samples[round(place)] for place in np.linspace(0, len(point.samples) - 1, count)]
        x += [point.value] * count
        steps += [point.step] * count
        texts += [hover_text(plan, point)] * count
    marker: Spec = {"size": 7, "symbol": "circle-open"} if each.is_down else {"size": 3.5, "opacity": 0.75}
    if each.colour:
        marker["color"] = each.colour
    return markers(each.name, x, y, marker, customdata=steps, text=texts, hoverinfo="text")


def _curve(plan: Sweep, each: Line, measure: SummaryMeasure) -> list[Spec]:
    colour = each.colour or COLOURS.get(measure.colour or "")
    x, y = [point.value for point in each.points], [measure.of(point) for point in each.points]
    y = [level or None for level in y] if measure.log else y
    mean = line(
        each.name, colour, x, y, 1.6, "dot" if each.is_down else "solid", **clickable(plan, each.points)
    )
    mean |= {"mode": "lines+markers", "marker": {"size": 4.5}}
    if not isinstance(measure, RangeMeasure) or plan.second or not colour:
        return [mean]
    living = [point for point in each.points if any(measure.levels(point))]
    levels = np.array([measure.levels(point) for point in living]).reshape(-1, 3)
    least, _, most = np.maximum(levels, levels.max(initial=0) / 10**DECADES).T
    return [*band([point.value for point in living], least, most, with_opacity(colour, 0.22)), mean]


def _crosses(plan: Sweep, lines: list[Line]) -> Spec:
    """Return the trace that puts a cross in the strip of regimes for each failed or unsettled run.

    If there are none, an empty point keeps the strip's axis.
    """
    rows = [(row, point) for row, each in enumerate(lines) for point in each.points if is_doubtful(point)]
    points = [point for _, point in rows]
    return markers(
        UNSETTLED if rows else "",
        [point.value for point in points] or [None],
        [(row + 0.5) / len(lines) for row, _ in rows] or [None],
        ON_ANY_COLOUR | {"symbol": "x"},
        yaxis="y9",
        legend="legend2",
        **clickable(plan, points),
    )


def _regime_bands(plan: Sweep, lines: list[Line]) -> list[Spec]:
    shapes = []
    for row, each in enumerate(lines):
        for stretch in bands_of(plan, each.points):
            box = {
                "type": "rect",
                "layer": "below",
                "x0": stretch.start,
                "x1": stretch.end,
                "line": {"width": 0},
            }
            box["fillcolor"] = REGIME_COLOURS[stretch.regime]
            shapes.append(box | {"yref": "y9", "y0": row / len(lines), "y1": (row + 1) / len(lines)})
            if len(lines) == 1:
                shapes.append(box | {"yref": "paper", "y0": 0, "y1": STRIP, "opacity": 0.12})
    return shapes
