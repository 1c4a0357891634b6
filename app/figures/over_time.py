"""The figures of a run over time. Each one that is listed in `TIME_FIGURES` is on Explore and in `plot`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np

from app.figures import growth
from app.figures.arrays import extremes
from app.figures.palette import COLOURS, with_opacity
from app.figures.parts import Spec, axis, figure, line, log_axis, markers
from app.figures.span import Span
from engine import Scenario
from engine.core import STAGES
from engine.runs import biomass_by_stage, described_span


@dataclass(frozen=True, kw_only=True)
class TimeFigure:
    """A time figure describes how one figure of a run over time is drawn, and where Explore shows it.

    The page joins the traces of successive spans end to end, so every span must give the same traces.
    """

    title: str
    label: str  # on its panel's switch
    panel: Literal["series", "growth"]
    traces: Callable[[Span], list[Spec]]
    layout: Callable[[Scenario], Spec]  # all but the axis of time
    follows: Literal["number", "biomass", "length"] | None  # what it draws of a cohort that the user follows
    needs: str = ""  # a column that the model must have
    pinned: Spec = field(default_factory=lambda: {"opacity": 0.35})  # the style of a pinned run's traces

    def empty(self, scenario: Scenario) -> Spec:
        """Return the figure's axes and guides for a scenario, with no traces yet."""
        layout = self.layout(scenario)
        time = axis(_time_title(scenario), range=[0, scenario.duration], tickformat=",~f")
        events = [*event_lines(scenario), _summary_shade(scenario)]
        layout["xaxis"] = time | {"anchor": "y2" if "yaxis2" in layout else "y"}
        return figure([], **layout | {"shapes": [*events, *layout.get("shapes", [])]})

    def of(self, span: Span) -> Spec:
        """Draw the whole figure for a span of a run."""
        return self.empty(span.scenario) | {"data": self.traces(span)}


def _time_title(scenario: Scenario) -> str:
    days = scenario.model.rates_per_unit(scenario.parameters)
    return (
        f"Year (its {days:g} days of growth; winter is left out)"
        if days > 1
        else scenario.model.time_unit.capitalize()
    )


def event_lines(scenario: Scenario) -> list[Spec]:
    """Return a vertical line at each time when a change or a removal is scheduled."""
    return [
        {"type": "line", "x0": start, "x1": start, "yref": "paper", "y0": 0, "y1": 1}
        | {"line": {"color": COLOURS["guide"], "width": 1, "dash": "dashdot"}}
        for start, _ in scenario.spans()[1:]
    ]


def _summary_shade(scenario: Scenario) -> Spec:
    """Return the shape that marks the span that the run's sentence is about."""
    start, end = described_span(scenario)
    place = {"x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return {
        "type": "rect",
        "name": "summarised",
        "line": {"width": 0},
        "fillcolor": with_opacity(COLOURS["guide"], 0.09),
    } | place


def _numbers_traces(span: Span) -> list[Spec]:
    """Return the traces of the number of fish in each stage, and of their food on the axis below."""
    series, ledger = span.record.series, span.record.ledger
    traces = [
        trace
        for stage in STAGES
        for trace in span.lines(stage.capitalize(), COLOURS[stage], series["time"], series[stage])
    ]
    x, y = traces[0]["x"], traces[0]["y"]
    if len(x) > 6 * len(ledger) and not span.is_crowded:
        # Last year's newborns are not this year's, so no line joins them.
        springs = np.flatnonzero(np.diff(np.floor(x))) + 1
        traces[0] |= {"x": np.insert(x, springs, np.nan), "y": np.insert(y, springs, np.nan)}
    traces += food_traces(span)
    if len(series) == len(ledger) or span.is_crowded:
        return traces  # with no seasons, the newborns' line shows the births
    spawnings = ledger[extremes(ledger["births"], span.buckets // 3)]
    spawnings = spawnings[spawnings["births"] > 0]
    dot = {"color": COLOURS["newborns"], "size": 5}
    # Of the millions that hatch in a real lake, the model follows only those that find room.
    name = "Hatched" if span.scenario.parameters.get("nursery_limit") is None else "Surviving fry"
    return [*traces, markers(name, spawnings["time"], spawnings["births"], dot)]


def food_traces(span: Span) -> list[Spec]:
    """Return the traces of each of the lake's foods in mg/L, on the second vertical axis."""
    series = span.record.series
    return [
        trace
        for name, (label, column) in foods_of(span.scenario).items()
        for trace in span.lines(label, COLOURS[name], series["time"], 1000 * series[column], yaxis="y2")
    ]


def _numbers_layout(scenario: Scenario) -> Spec:
    if not foods_of(scenario):
        return {"yaxis": log_axis("Fish")}
    return {
        "yaxis": log_axis("Fish", domain=[0.41, 1]),
        "yaxis2": log_axis(
            "Food, relative" if scenario.real_lake else "Food, mg/L",
            domain=[0, 0.34],
            showticklabels=not scenario.real_lake,
        ),
    }


def foods_of(scenario: Scenario) -> dict[str, tuple[str, str]]:
    """Return the label and the series' column of each food in the lake, by the name of its colour."""
    foods = {
        "zooplankton": ("Zooplankton", "resource_g_per_l"),
        "prey": ("Larger prey", "large_prey_g_per_l"),
    }
    return {name: food for name, food in foods.items() if food[1] not in scenario.unused_columns}


def _biomass_traces(span: Span) -> list[Spec]:
    series, kilograms = span.record.series, biomass_by_stage(span.record)
    stages = [
        trace
        for stage in STAGES
        for trace in span.lines(stage.capitalize(), COLOURS[stage], kilograms["time"], kilograms[stage])
    ]
    if span.is_crowded:
        return stages
    total = span.thinned(series["time"], series["biomass_kg"])
    return [*stages, line(span.scenario.model.biomass_label, None, *total, width=1, dash="dot")]


def _growth(label: str, colouring: growth.Colouring) -> TimeFigure:
    return TimeFigure(
        title="Growth of each cohort",
        label=label,
        panel="growth",
        traces=partial(growth.traces, colouring),
        layout=growth.layout,
        follows="length",
        needs=colouring.column,
        pinned={"opacity": 0.55, "line": {"color": COLOURS["background"], "width": 1.5}},
    )


TIME_FIGURES = {
    "numbers": TimeFigure(
        title="Numbers over time",
        label="Numbers",
        panel="series",
        traces=_numbers_traces,
        layout=_numbers_layout,
        follows="number",
    ),
    "biomass": TimeFigure(
        title="Biomass over time",
        label="Biomass",
        panel="series",
        traces=_biomass_traces,
        layout=lambda _: {"yaxis": axis("kg in the lake", rangemode="tozero")},
        follows="biomass",
    ),
    "growth": _growth("By diet", growth.BY_DIET),
    "growth-by-abundance": _growth("By number", growth.BY_ABUNDANCE),
}


def time_figures(scenario: Scenario) -> dict[str, TimeFigure]:
    """Return those of the `TIME_FIGURES` that mean something in a scenario's model."""
    return {name: each for name, each in TIME_FIGURES.items() if each.needs not in scenario.unused_columns}
