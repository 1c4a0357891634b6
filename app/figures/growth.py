"""The figure of every cohort's length through time."""

from dataclasses import dataclass

import numpy as np

from app.figures.landmarks import landmark_line, landmarks
from app.figures.palette import ABUNDANCE, COLOURS, DIET, THREE_FOODS, with_opacity
from app.figures.parts import Spec, axis, line
from app.figures.span import DWARF, GIANT, Span
from engine import Scenario
from engine.numerics import Table

POINTS = 5000
FRACTION = -1  # the class of colour of a cohort that holds less than one fish


@dataclass(frozen=True)
class Colouring:
    """A colouring sorts cohorts into named, coloured classes by one column of the cohort table."""

    column: str
    borders: tuple[float, ...]  # between its classes
    names: tuple[str, ...]
    colours: tuple[str, ...]


BY_DIET = Colouring(
    "fish_in_diet", (0.1, 0.5, 0.9), ("Eats zooplankton", "Some fish", "Mostly fish", "Nearly all fish"), DIET
)
BY_THREE_FOODS = Colouring(
    "large_prey_in_diet",
    (0.25, 0.75, 1.5),
    ("Eats zooplankton", "Both", "Larger prey", "Mostly own kind"),
    THREE_FOODS,
)
BY_ABUNDANCE = Colouring(
    "number", (1e2, 1e4, 1e6), ("Under 100 fish", "To 10,000", "To 1M", "More"), ABUNDANCE
)


def traces(colouring: Colouring, span: Span) -> list[Spec]:
    """Return the cohorts' growth curves, as one trace for each class, since a line has only one colour.

    A crowded span shows the longest fish instead.
    """
    if span.is_crowded:
        name = "Longest fish, mean and range. Zoom in for each cohort."
        return span.lines(name, COLOURS["guide"], *span.longest())
    born, time, length, number, shade = (
        span.curves[name][span.by_birth] for name in ("born", "time", "length_mm", "number", colouring.column)
    )
    if colouring is BY_DIET and "large_prey_in_diet" not in span.scenario.unused_columns:
        large_prey = span.curves["large_prey_in_diet"][span.by_birth]
        colouring, shade = BY_THREE_FOODS, np.where(shade >= 0.5, 2, large_prey / np.maximum(1 - shade, 0.5))
    first = np.diff(born, prepend=-np.inf) != 0
    stride = max(
        1, min(len(born) // max(round(POINTS * span.share), 1), len(born) // (6 * max(first.sum(), 1)))
    )
    classes = np.where(number < 1, FRACTION, np.digitize(shade, colouring.borders))
    kept = first | np.roll(first, -1) | (np.diff(classes, prepend=FRACTION) != 0)
    kept[::stride] = True
    x, y, joined, classes = time[kept], length[kept], ~first[kept][1:], classes[kept][:-1]
    curves = [
        line(name, colour, *_segments(x, y, joined & (classes == level)), width=1.3 + 0.35 * level)
        for level, (name, colour) in enumerate(zip(colouring.names, colouring.colours, strict=True))
    ]
    if span.scenario.model.holds_fractions:
        colour = with_opacity(COLOURS["background"], 0.45)
        curves.append(line("Under 1 fish", colour, *_segments(x, y, joined & (classes == FRACTION)), 0.8))
    if not span.has_groups:
        return [*curves, *_labels(span)]
    # Each curve is the mean of a year class, whose fastest growers are well above it.
    return [*curves, line("Longest", None, *span.thinned(*span.longest()), 0.7, "dot")]


def _labels(span: Span) -> list[Spec]:
    """Return the words "Giants" and "Dwarfs" on a curve of each, as traces that are empty if there are no giants."""
    rows, places = span.curves, dict[str, tuple[float, float]]()
    kinds = np.where(rows["number"] >= 1, span.kinds(rows), 0)
    if len(giants := np.compress(kinds == GIANT, rows)):
        # The label of a giant near the middle is in view after zooming in, too.
        middle = giants["time"][np.abs(giants["time"] - span.record.ledger["time"].mean()).argmin()]
        life = np.compress(giants["born"] == giants["born"][giants["time"] == middle][0], giants)
        place = life[len(life) // 2]
        places["Giants"] = place["time"], place["length_mm"]
        crowds = np.compress(
            (kinds == DWARF) & (np.abs(rows["time"] - place["time"]) <= np.ptp(life["time"]) / 2), rows
        )
        if len(crowds):
            crowd = np.compress(crowds["born"] == crowds["born"][crowds["number"].argmax()], crowds)[-1]
            places["Dwarfs"] = crowd["time"], crowd["length_mm"]
    labels = []
    for name in ("Giants", "Dwarfs"):
        x, y = np.array([places.get(name, (np.nan, np.nan))], float).T
        style = {"textposition": "top left", "textfont": {"size": 12, "weight": 700}, "hoverinfo": "skip"}
        labels.append(
            {"type": "scatter", "mode": "text", "x": x, "y": y, "text": name, "name": "", "showlegend": False}
            | style
        )
    return labels


def _segments(x: Table, y: Table, drawn: Table) -> tuple[Table, Table]:
    """Return the points of the drawn steps, with a gap after each unbroken stretch.

    Step i leads from point i to the next.
    """
    if not drawn.any():
        return np.full(1, np.nan), np.full(1, np.nan)  # an empty trace would drop out of the legend
    leaves, arrives = np.append(drawn, False), np.append(False, drawn)
    used = leaves | arrives
    gaps = np.flatnonzero(~leaves[used]) + 1
    return np.insert(x[used], gaps, np.nan), np.insert(y[used], gaps, np.nan)


def layout(scenario: Scenario) -> Spec:
    """Return the growth figure's axis of length, and its lines at maturation and the harvest's limits."""
    shapes = []
    for start, end in scenario.spans():
        for name, length in landmarks(scenario, start).items():
            shape: Spec = landmark_line(name) | {"x0": start, "x1": end, "y0": length, "y1": length}
            if end == scenario.duration or name not in landmarks(scenario, end):
                font = {"size": 10, "color": shape["line"]["color"]}
                is_lowest = name == min(marks := landmarks(scenario, start), key=marks.__getitem__)
                side = "top" if is_lowest and length > 0 else "bottom"
                shape["label"] = {"text": name, "font": font, "textposition": "end", "yanchor": side}
            shapes.append(shape)
    return {"shapes": shapes, "yaxis": axis("Length, mm", rangemode="tozero")}
