"""A sensitivity as a table with a row for each parameter, in which bars show how far each nudge moves the measure."""

from dash import html
from dash.development.base_component import Component

from app.pages.parts import button, table
from app.reports.fragility import measure_text, regime_text
from engine.analyses.fragility import Nudge, Sensitivity
from engine.core import readable

IN_VIEW = 12  # parameters; the rest are folded, unless they change the regime


def ranking(found: Sensitivity) -> Component:
    """Return the table of the parameters that matter most, and a fold with the others."""
    pairs: dict[str, dict[bool, Nudge]] = {}
    for nudge in found.nudges:
        pairs.setdefault(nudge.parameter, {})[nudge.is_up] = nudge
    widest = max((abs(each.change or 0) for each in found.nudges), default=0) or 1
    percent, now = readable(100 * found.step), measure_text(found, found.value)
    headings = (
        "Parameter",
        f"{percent}% less",
        "Mean change" if found.by_chance else f"Change from {now}",
        f"{percent}% more",
    )
    main, rest = list[list[object]](), list[list[object]]()
    for place, (name, pair) in enumerate(pairs.items()):
        less, more = (_cell(found, pair.get(is_up)) for is_up in (False, True))
        bars = html.Div([_bar(pair[is_up], widest) for is_up in sorted(pair)], className="bars")
        is_main = place < IN_VIEW or any(each.changes_regime for each in pair.values())
        (main if is_main else rest).append([found.scenario.model.parameters[name].label, less, bars, more])
    key = "Click a number to open that lake. An open bar is for less, and a filled one for more."
    if found.by_chance:
        key += " A number is one run, and a bar is the mean of several. A grey bar may be chance."
    folded = (
        html.Details([html.Summary(f"{len(rest)} more parameters"), table(headings, rest)]) if rest else None
    )
    return html.Section(
        [html.P(key, className="aside"), table(headings, main), folded], className="panel ranking"
    )


def _cell(found: Sensitivity, nudge: Nudge | None) -> list[Component | str]:
    if nudge is None:
        return ["–"]
    label, way = found.scenario.model.parameters[nudge.parameter].label, "up" if nudge.is_up else "down"
    text = "failed" if nudge.error else measure_text(found, nudge.measure)
    opens = button(
        text,
        "tell",
        "link",
        data_store="fragility-open",
        data_name=nudge.parameter,
        data_way=way,
        aria_label=f"{text} with {label} {way}",
        title=f"{label}: {readable(nudge.value)}",
    )
    is_marked = nudge.changes_regime or nudge.error
    return [html.Mark(regime_text(nudge)), " ", opens] if is_marked else [opens]


def _bar(nudge: Nudge, widest: float) -> Component:
    share = 50 * (nudge.change or 0) / widest
    classes = ["more" if nudge.is_up else "less", *(["chance"] if nudge.is_beyond_chance is False else [])]
    return html.Span(
        className=" ".join(classes), style={"marginLeft": f"{50 + min(0, share)}%", "width": f"{abs(share)}%"}
    )
