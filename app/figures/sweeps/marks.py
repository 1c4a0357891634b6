"""What a sweep's lines and its map share: the words under the pointer, and the key beneath."""

import re
from collections.abc import Sequence

from app.figures.palette import REGIME_COLOURS
from app.figures.parts import LEGEND, Spec, escape_markup, markers
from app.shown_values import swept_value
from engine.analyses.sweeps import Sweep, SweepPoint, regime_of
from engine.models import REGIMES

UNSETTLED = "not settled: try longer runs"
ON_ANY_COLOUR = {"size": 9, "color": "#fff", "opacity": 1, "line": {"width": 1, "color": "#000"}}
KEY = LEGEND | {
    "yref": "container",
    "y": 0,
    "x": 1,
    "xanchor": "right",
    "itemclick": False,
    "itemdoubleclick": False,
}


def value_label(plan: Sweep, name: str, value: float | None) -> str:
    """Return a parameter's label followed by a value of it, which no other of the sweep's could be taken for."""
    return f"{plan.scenario.model.parameters[name].label} {swept_value(plan, name, value)}"


def hover_text(plan: Sweep, point: SweepPoint) -> str:
    """Return the text shown on hovering over a point: its parameters' values and its run's sentence."""
    place = value_label(plan, plan.axis.name, point.value)
    if plan.second:
        place += f", {value_label(plan, plan.second.name, point.second_value)}"
    sentence = escape_markup(point.summary.sentence if point.summary else point.error or "")
    return f"<b>{place}</b><br>" + re.sub("(.{50,}?) ", r"\1<br>", sentence)


def clickable(plan: Sweep, points: Sequence[SweepPoint]) -> Spec:
    """Return the fields that give a trace's points their hover text, and make a click report the step."""
    texts = [hover_text(plan, point) for point in points]
    return {"customdata": [point.step for point in points], "text": texts, "hoverinfo": "text"}


def is_doubtful(point: SweepPoint) -> bool:
    """Return whether a point's run failed or had not settled."""
    return point.summary is None or point.summary.dynamics == "unsettled"


def regime_keys(points: Sequence[SweepPoint]) -> list[Spec]:
    """Return a legend entry for each regime that occurs among the points."""
    met = set(map(regime_of, points))
    return [
        markers(regime.title, [None], [None], {"symbol": "square", "size": 10, "color": REGIME_COLOURS[name]})
        | {"legend": "legend2"}
        for name, regime in REGIMES.items()
        if name in met
    ]
