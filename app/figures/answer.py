"""The figures that Size limits leads with. Their axes stay still while a slider is dragged, as far as they can."""

import json
import math
from itertools import cycle
from textwrap import shorten

import numpy as np

from app.figures.palette import COLOURS, RULE_COLOURS, with_opacity
from app.figures.parts import Spec, axis, band, escape_markup, figure, line, markers, note
from app.units import Units, percent_text
from engine import Rule
from engine.analyses.limits import BIN_MM, SHOWN_FIRST, Answer, Effect, TriedRule
from engine.core import MM_PER_UNIT, MOST_PERCENT
from engine.numerics import Floats
from engine.scenarios import is_same_rule

BIG_FISH, YIELD, KEPT, _ = SHOWN_FIRST
MOST_BARS = 15
SHORT_NAME, NAME_SHARE = 12, 0.35  # letters, and the share of a narrow figure that so many take
RAREST_SHOWN = 0.004  # of the commonest class of length
YEARLY = {BIG_FISH: ("Big fish", "solid"), YIELD: ("Yield", "dash"), KEPT: ("Fish kept", "dot")}
ZERO_LINE = {
    "zeroline": True,
    "zerolinecolor": COLOURS["guide"],
    "ticksuffix": "%",
    "tickformat": "+~f",
    "labelalias": {"+0%": "0%"},
}


def main_figures(answer: Answer) -> list[tuple[str, str, Spec]]:
    """Return the title, the hint and the figure of the two main panels. Netting is shown year by year."""
    rule, units = answer.effect.rule, Units(answer.comparison.unit)
    lengths = (f"Fish in the lake, per {units.area_word}", "in the long run", lengths_figure(answer))
    if not rule.netting_share or answer.tried == 0:
        what = "more kept" if answer.loss == KEPT else "more yield"
        return [lengths, (f"More big fish, or {what}", "Each dot is a rule.", dots_figure(answer))]
    yearly = ("Year by year", "against today's rule", yearly_figure(answer.effect, answer.tried))
    if rule.netting_years:
        return [yearly, ("What the nets must take", "each spring", netted_figure(answer))]
    return [lengths, yearly]


def _round_up(value: float) -> float:
    """Return the next of a few round numbers, so that an axis seldom has to change."""
    power = 10 ** math.floor(math.log10(max(value, 1e-12)))
    return float(
        power * next(step for step in (1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if power * step >= value)
    )


def _in_classes(fish_by_length: list[float], borders: Floats) -> Floats:
    shorter = np.cumsum([0, *fish_by_length])
    return np.asarray(np.diff(np.interp(borders, BIN_MM * np.arange(len(shorter)), shorter)))


def _shown_in_classes(answer: Answer, effect: Effect, borders: Floats) -> Floats:
    """Return the fish per hectare in each class, with the big ones scaled to add up to the table's number.

    The classes hold means over the lakes, which a few lakes with many big fish would raise above the table's median.
    """
    fish, big_mm = _in_classes(effect.fish_by_length, borders), answer.comparison.big_mm
    usual, own = answer.effects[0].long_run[BIG_FISH], effect.long_run[BIG_FISH]
    is_a_change = own.percent is not None and own.percent <= MOST_PERCENT
    in_table = (usual.typical or 0) * (1 + (own.percent or 0) / 100) if is_a_change else own.typical or 0
    (in_classes,) = _in_classes(effect.fish_by_length, np.array([big_mm, np.inf]))
    if in_classes > 0:
        fish[borders[1:] > big_mm + 0.1] *= in_table / in_classes
    return fish


def _class_borders(answer: Answer) -> Floats:
    """Return borders (mm) from where anglers begin to keep fish to the longest. The big fish's length is one."""
    comparison, fish = answer.comparison, np.array(answer.effects[0].fish_by_length)
    values = {**answer.scenario.parameters, **comparison.values()}
    shortest = min(max(values["keep_length"] or 0, 0.8 * comparison.gear_length, 40), 0.8 * comparison.big_mm)
    shown = fish[int(shortest / BIN_MM) :]
    longest = shortest + BIN_MM * (
        1 + np.flatnonzero(shown > RAREST_SHOWN * shown.max(initial=0)).max(initial=10)
    )
    step = MM_PER_UNIT["in"] / 2 if comparison.unit == "in" else 10.0
    width = step * next(
        (each for each in (1, 2, 4, 5) if (longest - shortest) / step / each <= MOST_BARS), 10
    )
    first, last = ((each - comparison.big_mm) / width for each in (shortest, longest))
    return comparison.big_mm + width * np.arange(math.ceil(first - 0.5), math.ceil(last) + 1)


def _released(rule: Rule, shortest: float, longest: float) -> list[tuple[float, float]]:
    """Return the ranges of length between two others that a rule does not let anglers keep."""
    lower, upper = (float(np.clip(each or 0, shortest, longest)) for each in (rule.lower_mm, rule.upper_mm))
    if rule.kind == "protected-slot":
        return [(lower, upper)]
    return [
        ends
        for ends, limit in (((shortest, lower), rule.lower_mm), ((upper, longest), rule.upper_mm))
        if limit
    ]


def lengths_figure(answer: Answer) -> Spec:
    """Draw the fish in each class of length under the rule as bars, with a mark at today's number."""
    units, borders, colour = Units(answer.comparison.unit), _class_borders(answer), RULE_COLOURS[answer.tried]
    today, own = (
        _shown_in_classes(answer, each, borders) * units.hectares
        for each in (answer.effects[0], answer.effect)
    )
    if not today.any() and not own.any():
        return _empty("No fish of these lengths are left")
    edges, top = (borders * units.scale("_mm")).tolist(), _round_up(1.12 * max(today.max(), own.max()))
    width, big = edges[1] - edges[0], answer.comparison.big_mm * units.scale("_mm")
    shade = [
        point
        for start, end in _released(answer.effect.rule, borders[0], borders[-1])
        for point in ((start, 0), (start, top), (end, top), (end, 0))
    ]
    marks = [
        point
        for start, height in zip(edges, today.tolist(), strict=False)
        for point in ((start + 0.03 * width, height), (start + 0.97 * width, height), (start + width, None))
    ]
    released = line("Released", None, [x * units.scale("_mm") for x, _ in shade], [y for _, y in shade], 0)
    bars = {
        "type": "bar",
        "name": "This rule" if answer.tried else "Today",
        "x": [start + width / 2 for start in edges[:-1]],
        "y": own.tolist(),
        "width": 0.86 * width,
        "marker": {"color": colour, "opacity": 0.85},
        "hovertemplate": "%{y:.3~r}<extra></extra>",
    }
    data = [released | {"fill": "toself", "fillcolor": with_opacity(colour, 0.13), "hoverinfo": "skip"}, bars]
    if answer.tried:
        data.append(line("Today", None, [x for x, _ in marks], [y for _, y in marks], 2.2, hoverinfo="skip"))
    of_big = {"x": big, "y": 1, "yref": "paper", "text": " Big fish →", "xanchor": "left", "yanchor": "top"}
    if big > 0.15 * edges[0] + 0.85 * edges[-1]:  # there is no room to the right of the line
        of_big |= {"xanchor": "right"}
    border = {"type": "line", "x0": big, "x1": big, "y0": 0, "y1": 1, "yref": "paper"}
    return figure(
        data,
        xaxis=axis(
            f"Total length, {units.length}",
            range=[edges[0], edges[-1]],
            showgrid=False,
            tick0=big,
            dtick=width * (1 + len(edges) // 11),
        ),
        yaxis=axis(f"Fish per {units.area_word}", range=[0, top]),
        annotations=[of_big | {"showarrow": False}] if big <= edges[-1] else [],
        shapes=[border | {"line": {"width": 1, "dash": "dot", "color": COLOURS["guide"]}}],
    )


def _empty(words: str) -> Spec:
    return figure([], xaxis={"visible": False}, yaxis={"visible": False}, annotations=[note(words)])


def dots_figure(answer: Answer) -> Spec:
    """Draw every rule that has been tried, by its change in big fish and in what the goal would give up."""
    comparison, of_loss = answer.comparison, "kept_percent" if answer.loss == KEPT else "yield_percent"
    named = {
        place: (x, y)
        for place, effect in enumerate(answer.effects)
        if (x := effect.long_run[answer.loss].percent) is not None
        and (y := effect.long_run[BIG_FISH].percent) is not None
    }
    if 0 not in named:
        return _empty("Today has no big fish or no yield,<br>so there is no change in percent to show")
    tried, best = (answer.search.tried, answer.search.best) if answer.search else ([], None)
    what = "fish kept" if answer.loss == KEPT else "yield"
    groups: dict[str, tuple[list[TriedRule], Spec]] = {
        "Other rules": ([each for each in tried if not each.is_risky], {"size": 7, "opacity": 0.55}),
        "Risky": ([each for each in tried if each.is_risky], {"size": 7, "symbol": "x", "opacity": 0.55}),
        "Best for the goal": (
            [each for each in tried if best and is_same_rule(each.rule, best)],
            {"size": 21, "symbol": "circle-open", "color": COLOURS["zooplankton"], "line": {"width": 2.5}},
        ),
    }
    data = [
        markers(
            name,
            [getattr(each, of_loss) for each in rules],
            [each.big_fish_percent for each in rules],
            {"color": COLOURS["guide"]} | marker,
            customdata=[
                json.dumps({key: value for key, value in vars(each.rule).items() if value is not None})
                for each in rules
            ],
            hovertext=[
                f"{escape_markup(each.rule.name)}<br>Big fish {percent_text(each.big_fish_percent)}, "
                f"{what} {percent_text(getattr(each, of_loss))}<br>Click to try it"
                for each in rules
            ],
            hoverinfo="text",
        )
        for name, (rules, marker) in groups.items()
        if rules
    ]
    points = [*named.values(), *((getattr(each, of_loss), each.big_fish_percent) for each in tried)]
    most_loss = comparison.lose_at_most
    across, up = (_padded(each) for each in zip(*points, (-(most_loss or 0), 0), strict=True))
    others = sorted(named.keys() - {0, answer.tried}, key=lambda place: named[place][1])
    sides = dict(zip(others, cycle(["bottom left", "top left"])))  # so that neighbours' names do not overlap
    for place in others[1::2]:
        if len(answer.effects[place].rule.name) <= SHORT_NAME:
            sides[place] = "top right"  # where there are fewest dots
            across = [across[0], max(across[1], named[place][0] + NAME_SHARE * (across[1] - across[0]))]
    for place in sorted(named, key=lambda place: place == answer.tried):
        name = "This rule" if 0 < place == answer.tried else escape_markup(answer.effects[place].rule.name)
        side = "top right" if place == answer.tried else sides.get(place, "bottom center")
        dot = markers("", [named[place][0]], [named[place][1]], {"size": 12, "color": RULE_COLOURS[place]})
        data.append(
            dot
            | {
                "mode": "markers+text",
                "text": [f"<b>{shorten(name, 36, placeholder=' …')}</b>"],
                "textposition": side,
                "textfont": {"color": RULE_COLOURS[place]},
                "hoverinfo": "skip",
                "cliponaxis": False,
            }
        )
    goal = {
        "type": "rect",
        "x0": -(most_loss or 0),
        "x1": across[1],
        "y0": 0,
        "y1": 1,
        "yref": "paper",
        "layer": "below",
    }
    label = {"text": "Within the goal", "textposition": "top right", "font": {"size": 11}}
    shade = {"fillcolor": with_opacity(COLOURS["zooplankton"], 0.09), "line": {"width": 0}, "label": label}
    return figure(
        data,
        xaxis=axis(f"Change in {what}", range=across, **ZERO_LINE),
        yaxis=axis("Change in big fish", range=up, **ZERO_LINE),
        shapes=[] if most_loss is None else [goal | shade],
    )


def _padded(values: tuple[float, ...]) -> list[float]:
    low, high = min(*values, -3), max(*values, 3)
    room = _round_up((high - low) / 14)
    return [room * (math.floor(low / room) - 1), room * (math.ceil(high / room) + 0.5)]


def years_shown(effect: Effect) -> int:
    """Return how many years it takes for a rule's course to show."""
    return min(len(effect.netted_kg_per_ha), max(20, (effect.rule.netting_years or 0) + 17))


def yearly_figure(effect: Effect, place: int) -> Spec:
    """Draw each year's own change from today's rule in big fish, with its range, and in yield and fish kept."""
    count, colour = years_shown(effect), RULE_COLOURS[place]
    years = list(range(1, count + 1))
    paths = {name: [row[:count] for row in effect.yearly_percent[name]] for name in YEARLY}
    known = tuple(
        each
        for name, rows in paths.items()
        for row in (rows if name == BIG_FISH else rows[1:2])
        for each in row
        if each is not None
    )
    if not known:
        return _empty("Today has no big fish and no yield,<br>so there is no change in percent to show")
    low, _, high = paths[BIG_FISH]
    lines = [
        line(
            label,
            colour if name == BIG_FISH else None,
            years,
            paths[name][1],
            2.6 if name == BIG_FISH else 1.3,
            dash,
            hovertemplate="%{y:+.0f}%",
        )
        for name, (label, dash) in YEARLY.items()
    ]
    netted = {
        "type": "rect",
        "x0": 0.5,
        "x1": (effect.rule.netting_years or 0) + 0.5,
        "y0": 0,
        "y1": 1,
        "yref": "paper",
    }
    shade = {"layer": "below", "fillcolor": with_opacity(COLOURS["guide"], 0.14), "line": {"width": 0}}
    label = {"label": {"text": "Netting", "textposition": "bottom left", "font": {"size": 11}}}
    return figure(
        [*band(years, low, high, with_opacity(colour, 0.14)), *lines],
        hovermode="x",
        xaxis=axis("Year of the rule", range=[0.5, count + 0.5]),
        yaxis=axis(
            "Change from today's rule", range=_padded(tuple(np.minimum(known, MOST_PERCENT))), **ZERO_LINE
        ),
        shapes=[netted | shade | label] if effect.rule.netting_years else [],
    )


def netted_figure(answer: Answer) -> Spec:
    """Draw the weight of fish that the nets take in each spring of a spell of netting."""
    units, years = Units(answer.comparison.unit), answer.effect.rule.netting_years
    netted = [each * units.scale("_kg_per_ha") for each in answer.effect.netted_kg_per_ha[:years]]
    bars = {"type": "bar", "x": list(range(1, len(netted) + 1)), "y": netted, "width": 0.7}
    return figure(
        [
            bars
            | {"marker": {"color": RULE_COLOURS[answer.tried]}, "hovertemplate": "%{y:.3~r}<extra></extra>"}
        ],
        showlegend=False,
        xaxis=axis("Year of the rule", range=[0.4, max(len(netted), 5) + 0.6], dtick=1 + len(netted) // 15),
        yaxis=axis(f"Netted, {units.unit_of('_kg_per_ha')}", range=[0, _round_up(1.05 * max(netted))]),
    )
