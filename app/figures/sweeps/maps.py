"""A sweep of two parameters as a map."""

import math
from collections.abc import Callable

from app.figures.palette import REGIME_COLOURS
from app.figures.parts import Spec, figure, markers, parameter_axis
from app.figures.sweeps.marks import (
    KEY,
    ON_ANY_COLOUR,
    UNSETTLED,
    clickable,
    hover_text,
    is_doubtful,
    regime_keys,
)
from app.figures.sweeps.measures import SummaryMeasure
from engine.analyses.sweeps import SweepPoint, SweepResult, borders, hysteresis_points, regime_of


def map_figure(sweep: SweepResult, measure: SummaryMeasure | None) -> Spec:
    """Draw a sweep of two parameters as a map, coloured by a measure, or by regime if there is none.

    Where the sweep goes both ways, the map shows going up. A cell that has not been run stays blank.
    """
    plan, parameters = sweep.plan, sweep.plan.scenario.model.parameters
    assert plan.second is not None
    across, up = sorted(plan.values), sorted(plan.second.checked_values(plan.scenario))
    drawn = [point for point in sweep if point.direction != "down"]
    done = {(point.value, point.second_value): point for point in drawn}

    def cells(of: Callable[[SweepPoint], object]) -> list[list[object]]:
        return [[of(done[x, y]) if (x, y) in done else None for x in across] for y in up]

    def marked(name: str, symbol: str, points: list[SweepPoint]) -> Spec:
        x, y = [point.value for point in points], [point.second_value for point in points]
        return markers(
            name,
            x,
            y,
            ON_ANY_COLOUR | {"symbol": symbol},
            legend="legend2",
            cliponaxis=False,
            **clickable(plan, points),
        )

    def side(name: str, values: list[float], log: bool) -> Spec:
        ends = [math.log10(end) if log else end for end in (values[0], values[-1])]
        return parameter_axis(parameters[name], log, values, range=ends, automargin=True)

    heatmap = {
        "type": "heatmap",
        "x": borders(across, plan.axis.log),
        "y": borders(up, plan.second.log),
        "z": cells(measure.of if measure else _regime_number),
        "customdata": cells(lambda point: point.step),
        "text": cells(lambda point: hover_text(plan, point)),
        "hoverinfo": "text",
        "hoverongaps": False,
    }
    return figure(
        [
            heatmap | (_by_measure(measure) if measure else _by_regime()),
            marked(UNSETTLED, "x", [point for point in sweep if is_doubtful(point)]),
            marked("another lake going down", "circle", hysteresis_points(sweep)),
            *([] if measure else regime_keys(drawn)),
        ],
        xaxis=side(plan.axis.name, across, plan.axis.log),
        yaxis=side(plan.second.name, up, plan.second.log),
        legend2=KEY,
        margin={"l": 64},
    )


def _regime_number(point: SweepPoint) -> int | None:
    regime = regime_of(point)
    return list(REGIME_COLOURS).index(regime) if regime else None


def _by_regime() -> Spec:
    count = len(REGIME_COLOURS)
    steps = [
        [edge / count, colour] for i, colour in enumerate(REGIME_COLOURS.values()) for edge in (i, i + 1)
    ]
    return {"zmin": -0.5, "zmax": count - 0.5, "colorscale": steps, "showscale": False}


def _by_measure(measure: SummaryMeasure) -> Spec:
    bar = {"title": {"text": measure.label, "side": "right"}, "thickness": 12, "outlinewidth": 0}
    return {"colorscale": "Viridis", "colorbar": bar}
