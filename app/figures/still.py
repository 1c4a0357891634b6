"""A figure over time as a still SVG, for a file that must open where no script runs.

Plotly needs a browser to draw one, and its script would make each such file 5 MB.
"""

import math
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from app.figures.palette import THEMES
from app.figures.parts import Spec
from app.wording import three_digits
from engine.numerics import Floats

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 340, 230, 52, 326, 30, 200
INK, MUTED, GRID = (THEMES["light"][name] for name in ("ink", "muted", "grid"))
LEAST_DECADES = 2.2


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> None:
    named = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
    SubElement(parent, tag, named).text = text


def _round_ticks(top: float) -> list[tuple[float, str]]:
    decade = 10.0 ** math.floor(math.log10(top / 5))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= top / 5)
    return [(each, three_digits(each)) for each in np.arange(0, top * 1.0001, step).tolist()]


def _scale(axis: Spec, levels: Floats) -> tuple[float, float, list[tuple[float, str]]]:
    """Return the two ends and the ticks of an axis, in logarithms if it is a log axis."""
    if axis.get("type") != "log":
        top = 1.06 * float(levels.max(initial=1))
        return 0, top, _round_ticks(top)
    low, high = (float(levels.min()), float(levels.max())) if len(levels) else (0, 0)
    middle, half = (low + high) / 2, 0.54 * max(LEAST_DECADES, high - low)
    ticks = [
        (math.log10(value), text) for value, text in zip(axis["tickvals"], axis["ticktext"], strict=True)
    ]
    ticks = [each for each in ticks if abs(each[0] - middle) <= half]
    return middle - half, middle + half, ticks[:: 1 + len(ticks) // 6]


def to_svg(figure: Spec, title: str) -> str:
    """Draw the lines of a figure over time as SVG, with `title` as its label for screen readers."""
    layout, lines = figure["layout"], [trace for trace in figure["data"] if trace["mode"] == "lines"]
    svg = Element(
        "svg", {"viewBox": f"0 0 {WIDTH} {HEIGHT}", "role": "img", "aria-label": title, "fill": MUTED}
    )
    end = layout["xaxis"]["range"][1]
    for time, text in _round_ticks(end):
        _add(
            svg,
            "text",
            text,
            x=round(LEFT + (RIGHT - LEFT) * time / end),
            y=BOTTOM + 12,
            text_anchor="middle",
        )
    _add(
        svg,
        "text",
        layout["xaxis"]["title"]["text"],
        x=(LEFT + RIGHT) // 2,
        y=HEIGHT - 3,
        text_anchor="middle",
    )
    for name in ("y", "y2"):
        if axis := layout.get(name.replace("y", "yaxis")):
            _draw(svg, axis, [trace for trace in lines if trace.get("yaxis", "y") == name], end)
    for place, trace in enumerate(each for each in lines if each["name"] and np.isfinite(each["y"]).any()):
        x, y = LEFT + 98 * (place % 3), 9 + 11 * (place // 3)
        _add(svg, "rect", x=x, y=y - 4, width=10, height=3, fill=trace["line"].get("color", INK))
        _add(svg, "text", trace["name"], x=x + 13, y=y)
    return tostring(svg, "unicode")


def _draw(svg: Element, axis: Spec, traces: list[Spec], end: float) -> None:
    heights = [np.log10(each["y"]) if axis.get("type") == "log" else np.asarray(each["y"]) for each in traces]
    levels = np.concatenate([np.empty(0), *heights])
    low, high, ticks = _scale(axis, levels[np.isfinite(levels)])
    floor, ceiling = (BOTTOM + (TOP - BOTTOM) * share for share in axis.get("domain", (0, 1)))
    per_level = (ceiling - floor) / (high - low)
    for level, text in ticks:
        y = round(floor + (level - low) * per_level, 1)
        _add(svg, "path", d=f"M{LEFT} {y}H{RIGHT}", stroke=GRID)
        _add(svg, "text", text, x=LEFT - 3, y=y + 3, text_anchor="end")
    turned = f"translate(10 {(floor + ceiling) / 2:.0f}) rotate(-90)"
    for place, words in enumerate(axis["title"]["text"].split("<br>")):
        _add(svg, "text", words, y=10 * place, transform=turned, text_anchor="middle")
    for trace, height in zip(traces, heights, strict=True):
        across, up = LEFT + (RIGHT - LEFT) * np.asarray(trace["x"]) / end, floor + (height - low) * per_level
        is_drawn = np.isfinite(across + up)
        pens = np.where(np.append(False, is_drawn[:-1]), "L", "M")
        path = "".join(
            f"{pen}{x:.1f} {y:.1f}"
            for pen, x, y in zip(pens[is_drawn], across[is_drawn], up[is_drawn], strict=True)
        )
        _add(svg, "path", d=path, fill="none", stroke=trace["line"].get("color", INK), stroke_width=0.8)
