"""The traces, axes and notes that figures are made of.

They are plain dicts and NumPy arrays, which are some forty times quicker than `graph_objects`.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

from app.wording import format_number, label_with_unit
from engine.core import Parameter

Spec: TypeAlias = dict[str, Any]  # a figure, or any part of one

LEGEND = {
    "orientation": "h",
    "x": 0,
    "y": 1,
    "yanchor": "bottom",
    "traceorder": "normal",
    "font": {"size": 10.5},
}
MARGIN = {"l": 58, "r": 14, "t": 8, "b": 38}


def figure(data: list[Spec], **layout: Any) -> Spec:
    """Return a figure of the given traces and layout, with a legend on top unless `showlegend` is false."""
    usual = {"showlegend": True, "legend": LEGEND, "hovermode": "closest"}
    stacked = {name: _with_short_title(each) for name, each in layout.items() if name.startswith("yaxis")}
    return {"data": data, "layout": usual | layout | stacked | {"margin": MARGIN | layout.get("margin", {})}}


def _with_short_title(up: Spec) -> Spec:
    """Break the title of an axis that has only a part of the figure's height, so that it meets no other."""
    low, high = up.get("domain", (0, 1))
    if high - low > 0.7 or "title" not in up:
        return up
    title = {"text": up["title"]["text"].replace(" (log", "<br>(log"), "font": {"size": 11}, "standoff": 6}
    return up | {"title": title, "automargin": True}


def line(
    name: str, colour: str | None, x: Any, y: Any, width: float = 1.5, dash: str = "solid", **more: Any
) -> Spec:
    """Return a trace that joins points with a line.

    With no colour it is drawn in the theme's ink, and with no name it stays out of the legend.
    """
    style = {"width": width, "dash": dash} | ({"color": colour} if colour else {})
    shown = {"name": name, "showlegend": bool(name)}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": style, **shown, **more}


def markers(name: str, x: Any, y: Any, marker: Spec, **more: Any) -> Spec:
    """Return a trace that draws a marker at each point, and stays out of the legend if it has no name."""
    shown = {"name": name, "showlegend": bool(name)}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": marker, **shown, **more}


def band(x: Any, low: Any, high: Any, colour: str, **more: Any) -> list[Spec]:
    """Return the two traces that shade the area between a lower and an upper line."""
    lower, upper = (line("", None, x, edge, width=0, hoverinfo="skip", **more) for edge in (low, high))
    return [lower, upper | {"fill": "tonexty", "fillcolor": colour}]


def axis(title: str, **more: Any) -> Spec:
    """Return an axis with a title, and any other settings that Plotly takes."""
    return {"title": {"text": title}, **more}


def axis_suffix(index: int) -> str:
    """Return the ending of Plotly's name for an axis counted from 0: "" for the first, then "2", "3"."""
    return str(index + 1) if index else ""


def parameter_axis(
    parameter: Parameter, log: bool = False, values: Iterable[float] = (), **more: Any
) -> Spec:
    """Return an axis titled with a parameter's label and unit; a log axis needs the `values` it spans."""
    if log:
        return fitted_log_axis(label_with_unit(parameter), values, **more)
    return axis(label_with_unit(parameter), type="linear", exponentformat="e", nticks=9, **more)


@lru_cache(maxsize=1000)
def _format_tick(value: float) -> str:
    """Format a tick's value in plain numbers, such as 0.01, 1, 200, 10K or 1M."""
    if not 1e-4 <= value < 1e15:
        return format_number(value, 2)
    thousands = max(0, int(math.log10(value) + 1e-9) // 3)
    return f"{value / 1000**thousands:g}{('', 'K', 'M', 'B', 'T')[thousands]}"


def _marked_as_log(title: str) -> str:
    return f"{title} (log scale)" if title else ""


def _with_ticks(title: str, values: list[float], more: Spec) -> Spec:
    return axis(
        _marked_as_log(title), type="log", tickvals=values, ticktext=list(map(_format_tick, values)), **more
    )


def log_axis(title: str, decades_apart: int = 1, **more: Any) -> Spec:
    """Return a log axis for any range, with a plainly written tick every `decades_apart` powers of ten."""
    return _with_ticks(title, [10.0**power for power in range(-20, 15, decades_apart)], more)


def fitted_log_axis(title: str, values: Iterable[float | None], most_ticks: int = 8, **more: Any) -> Spec:
    """Return a log axis with as many ticks as have room over the range of these values."""
    positive = [each for each in values if each and each > 0] or [1.0]
    low, high = math.log10(min(positive)), math.log10(max(positive))
    if high - low < 0.7:
        return axis(_marked_as_log(title), type="log", exponentformat="e", nticks=min(5, most_ticks), **more)
    room = most_ticks / (high - low)  # ticks to a decade
    if room >= 3:
        steps = [1, 2, 5]
    elif room >= 2:
        steps = [1, 3]
    else:
        steps = [1]
    powers = range(math.floor(low) - 1, math.ceil(high) + 2, math.ceil(1 / room))
    return _with_ticks(title, [float(f"{step}e{power}") for power in powers for step in steps], more)


def note(text: str) -> Spec:
    """Return an annotation for the middle of a figure that has nothing to show."""
    return {"text": text, "showarrow": False, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}


def escape_markup(words: str) -> str:
    """Escape a user's words for a label, in which Plotly would otherwise read them as markup."""
    return words.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("%{", "%&#123;")
