"""Several runs in one figure, with a colour for each."""

from collections.abc import Mapping, Sequence

import numpy as np
from plotly.colors import sample_colorscale

from app.figures import growth
from app.figures.palette import LINE_COLOURS
from app.figures.parts import Spec, axis, axis_suffix, escape_markup, figure, line, log_axis
from app.figures.span import Span
from app.wording import format_number
from engine import Result, ScenarioError

# Each figure's title, and its rows: a column of the series, and its axis.
FIGURES = {
    "numbers": (
        "Numbers over time",
        {"juveniles": log_axis("Juveniles", 2), "adults": log_axis("Adults", 2)},
    ),
    "biomass": ("Biomass over time", {"biomass_kg": axis("kg in the lake", rangemode="tozero")}),
    "longest": ("The longest fish", {"max_length_mm": axis("Length, mm", rangemode="tozero")}),
    "growth": ("Growth of each cohort", {"curves": axis("Length, mm", rangemode="tozero")}),
}
MOST_NAMED = 3  # parameters in a run's label


def labelled(results: Sequence[Result]) -> dict[str, Result]:
    """Return runs by a label that says how each differs from the others."""
    lakes = [each.scenario for each in results]
    shared = [name for name in lakes[0].parameters if all(name in each.parameters for each in lakes)]
    changed = {name for each in lakes for name in each.departures()}
    differing = [
        name for name in shared if name in changed and len({each.parameters[name] for each in lakes}) > 1
    ]
    labels = []
    for lake in lakes:
        parts = [lake.origin.title] if len({each.origin.title for each in lakes}) > 1 else []
        parts += [f"{name} {format_number(lake.parameters[name], 5)}" for name in differing[:MOST_NAMED]]
        if len({each.seed for each in lakes}) > 1:
            parts.append(f"seed {lake.seed}")
        labels.append(", ".join(parts))
    if len(set(labels)) < len(labels) or not all(labels):
        labels = [f"Run {place}{': ' if label else ''}{label}" for place, label in enumerate(labels, 1)]
    return dict(zip(labels, results, strict=True))


def together_figure(runs: Mapping[str, Result], name: str) -> Spec:
    """Draw one of the `FIGURES` for several runs, by their labels."""
    units = {each.scenario.model.time_unit for each in runs.values()}
    if len(units) > 1:
        raise ScenarioError("Runs in days and runs in years cannot share an axis of time; draw them apart.")
    colours = (
        LINE_COLOURS if len(runs) <= len(LINE_COLOURS) else sample_colorscale("Viridis", len(runs), 0, 0.9)
    )
    rows, data, axes = FIGURES[name][1], list[Spec](), dict[str, Spec]()
    for place, (column, up) in enumerate(rows.items()):
        top, number = 1 - place / len(rows), axis_suffix(place)
        axes[f"yaxis{number}"] = up | {"domain": [top - 1 / len(rows) + 0.05 * (len(rows) - 1 - place), top]}
        for (label, result), colour in zip(runs.items(), colours, strict=False):
            trace = line(escape_markup(label), colour, *_points(result, column), yaxis=f"y{number}")
            data.append(trace | {"legendgroup": label, "showlegend": place == 0})
    return figure(data, xaxis=axis(units.pop().capitalize(), anchor=data[-1]["yaxis"]), **axes)


def _points(result: Result, column: str) -> tuple[object, object]:
    span, series = Span(result.scenario, result.record), result.record.series
    if column != "curves":
        return span.thinned(series["time"], series[column])
    curves = growth.traces(growth.BY_ABUNDANCE, span)[: len(growth.BY_ABUNDANCE.names)]
    return (
        np.concatenate([np.append(each["x"], np.nan) for each in curves]),
        np.concatenate([np.append(each["y"], np.nan) for each in curves]),
    )
