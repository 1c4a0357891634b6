"""The figures of equilibria: their curve, where two coexist, and what each is made of."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from app.figures.arrays import positive
from app.figures.palette import COLOURS, LINE_COLOURS, REGIME_COLOURS, with_opacity
from app.figures.parts import Spec, axis, figure, fitted_log_axis, line, markers, parameter_axis
from engine import Scenario
from engine.analyses.equilibria import Equilibrium, EquilibriumCurve, FoldCurve, SteadyState
from engine.models import find_preset

# Each field of an equilibrium that can be shown: its label, and the factor that gives that unit.
SHOWN = {
    "max_length_mm": ("Longest fish, mm", 1),
    "resource_g_per_l": ("Zooplankton, mg/L", 1000),
    "births_per_l_per_day": ("Births a day, per m³", 1000),
    "biomass_kg": ("Biomass, kg", 1),
    "net_benefit": ("Net benefit of cannibalism", 1),
    "eaten_by_juveniles": ("Victims that juveniles eat, %", 100),
    "adults_eaten": ("Adults that are eaten, %", 100),
}
STRETCHES = {
    True: ("Stable", 2.6, "solid"),
    False: ("Unstable", 1.4, "dash"),
    None: ("Not known", 1.2, "dot"),
}
MOST_VORACITY = 1.5


def state_colours(states: Sequence[SteadyState]) -> list[str]:
    """Return each state's colour, which is its regime's unless another of the states has taken that."""
    colours: list[str] = []
    for state in states:
        own = REGIME_COLOURS[state.regime] if state.regime else COLOURS["guide"]
        colours.append(next(each for each in (own, *reversed(LINE_COLOURS)) if each not in colours))
    return colours


def curve_figure(
    curve: EquilibriumCurve,
    show: str,
    states: Sequence[SteadyState] = (),
    *,
    name: str = "",
    others: Mapping[str, EquilibriumCurve] = {},
    ranges: Sequence[Mapping[str, list[float]]] = (),
) -> Spec:
    """Draw the quantity `show` along a curve of equilibria, with its stability, folds and extinctions.

    `states` are marked on the curve. `others` are more curves, beside which this one is called `name`.
    `ranges` are those of simulations, and are drawn as bars.
    """
    label, scale = SHOWN[show]

    def placed(points: Sequence[Equilibrium | None]) -> tuple[list[float | None], list[float | None]]:
        heights = [getattr(point, show) * scale if point else None for point in points]
        return [point.value if point else None for point in points], heights

    def other_curve(place: int, words: str, other: EquilibriumCurve) -> Iterator[Spec]:
        for kind, (_, width, dash) in STRETCHES.items():
            points = _stretches(other, kind) or [None]
            trace = line(words if kind else "", LINE_COLOURS[place], *placed(points), width, dash)
            yield trace | {"customdata": [place] * len(points)}  # so that a click tells which curve it is on

    bars = [each for each in ranges if show in each]
    x = [value for each in bars for value in (*each["value"], None)]
    y = [level for each in bars for level in (*(scale * end for end in each[show]), None)]
    data = [
        *(
            line(
                name if others and kind else words,
                None,
                *placed(_stretches(curve, kind)),
                width,
                dash,
            )
            for kind, (words, width, dash) in STRETCHES.items()
        ),
        *(
            trace
            for place, (words, other) in enumerate(others.items())
            for trace in other_curve(place, words, other)
        ),
    ]
    if bars:
        spread = line("Range of a run", COLOURS["juveniles"], x, y, 3, marker={"size": 6})
        data.append(spread | {"mode": "lines+markers"})
    data += [
        markers("Fold", *placed(curve.folds), {"symbol": "diamond", "size": 9}),
        markers("Dies out", *placed(curve.extinctions), {"symbol": "x", "size": 9}),
        *(
            markers(state.title, *placed([state.point]), {"size": 11, "color": colour})
            for state, colour in zip(states, state_colours(states), strict=True)
        ),
    ]
    guide = {
        "type": "line",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"width": 1, "color": COLOURS["guide"]},
    }
    return figure(
        [trace | {"hovertemplate": "%{x:.4~g}, %{y:.4~g}<extra></extra>"} for trace in data],
        xaxis=parameter_axis(
            find_preset(curve.preset)[0].parameters[curve.axis.name],
            curve.axis.log,
            [point.value for point in curve.points],
        ),
        yaxis=axis(label),
        shapes=[guide | {"x0": state.point.value, "x1": state.point.value} for state in states[:1]],
        hoverdistance=200,
        margin={"t": 48 if others else 24},
    )


def _stretches(curve: EquilibriumCurve, wanted: bool | None) -> list[Equilibrium | None]:
    """Return the points of a curve's stretches that have the wanted stability, with None between them.

    A step that ends at a fold has the stability of its other end. Where its ends differ otherwise, it is not known.
    """
    points: list[Equilibrium | None] = []
    for one, other in pairwise(curve.points):
        known = {end.stable for end in (one, other) if end.kind == "regular"} or {one.stable}
        if one.branch == other.branch and (known.pop() if len(known) == 1 else None) == wanted:
            points += [other] if points and points[-1] is one else [None, one, other]
    return points


def fold_figure(scenario: Scenario, curves: Sequence[FoldCurve]) -> Spec:
    """Draw where lakes of stunted and of large cannibals can both exist, by voracity and smallest victim."""
    ends = {curve.ends: [(fold.voracity, fold.window_min) for fold in curve.points] for curve in curves}
    large, stunted = ends.get("large", []), ends.get("stunted", [])
    here = (scenario.parameters["voracity"] or 0, scenario.parameters["window_min"] or 0)
    right = MOST_VORACITY
    top = 1.35 * max(0.01, *(window for _, window in [here, *large, *stunted]))
    outline = [*large, *reversed(stunted)]
    if outline:
        outline += [(right, outline[-1][1]), (right, outline[0][1])]
    # Nothing is drawn at these; they are what a click finds.
    targets = [(x, y) for y in np.linspace(0, top, 41).round(4) for x in np.linspace(0, right, 31).round(3)]

    def through(points: list[tuple[float, float]], colour: str | None, width: float) -> Spec:
        return line("", colour, [x for x, _ in points], [y for _, y in points], width, hoverinfo="skip")

    notes = [("Stunted only", 0.28, 0.25), ("Both exist", 1.22, 0.42), ("Large cannibals only", 1.05, 0.88)]
    parameters = scenario.model.parameters
    return figure(
        [
            through(outline, None, 0)
            | {"fill": "toself", "fillcolor": with_opacity(COLOURS["adults"], 0.19)},
            through(large, REGIME_COLOURS["large-cannibals"], 2),
            through(stunted, REGIME_COLOURS["stunted-cannibals"], 2),
            markers("", [here[0]], [here[1]], {"size": 8}, text=["this lake"], textposition="top right")
            | {"mode": "markers+text", "cliponaxis": False, "hoverinfo": "skip"},
            through(targets, None, 0)
            | {"hoverinfo": "all", "hovertemplate": "%{x:.2f}, %{y:.4f}<extra></extra>"},
        ],
        xaxis=parameter_axis(parameters["voracity"], range=[0, right]),
        yaxis=parameter_axis(parameters["window_min"], range=[0, top]),
        annotations=[
            {"text": text, "x": x, "y": height * top, "showarrow": False}
            for text, x, height in (notes if large else [("No folds were found", right / 2, 0.5)])
        ],
    )


def profile_figures(states: Sequence[SteadyState]) -> dict[str, Spec]:
    """Draw the numbers, risk, growth and victims of steady states against length, one colour a state.

    The four figures are returned by name.
    """
    among_victims = {"range": [0, 0.55 * max((state.point.max_length_mm for state in states), default=1)]}

    def lines(column: str, width: float = 1.8, dash: str = "solid") -> list[Spec]:
        return [
            line(
                state.title,
                colour,
                state.profiles["length_mm"],
                state.profiles[column],
                width,
                dash,
            )
            | {"hovertemplate": "%{x:.0f} mm: %{y:.3~g}<extra></extra>", "showlegend": dash == "solid"}
            for state, colour in zip(states, state_colours(states), strict=True)
            if column in state.profiles
        ]

    def profile(data: list[Spec], up: Spec, across: Spec | None = None) -> Spec:
        return figure(
            data,
            xaxis=axis("Length, mm", **across or {"rangemode": "tozero"}),
            yaxis={"rangemode": "tozero"} | up,
        )

    def key(name: str, dash: str) -> Spec:
        return line(name, None, [None], [None], 1.2, dash)

    chosen = lines("chosen_victims", 1.4, "dot")
    return {
        "sizes": profile(
            [trace | {"y": positive(trace["y"])} for trace in lines("fish_per_mm")],
            fitted_log_axis(
                "Fish per mm", [level for each in states for level in each.profiles["fish_per_mm"]], 5
            ),
        ),
        "risk": profile(lines("cannibal_mortality"), axis("Per day"), among_victims),
        "food": profile(
            [
                *lines("net_growth"),
                *lines("growth_from_zooplankton", 1.2, "dot"),
                *lines("growth_from_fish", 1.2, "dash"),
                key("From zooplankton", "dot"),
                key("From fish", "dash"),
            ],
            axis("mm a day"),
        ),
        "victims": profile(
            [*lines("victims"), *chosen, *([key("At the chosen length", "dot")] if chosen else [])],
            axis("Share of mass per mm"),
            among_victims,
        ),
    }
