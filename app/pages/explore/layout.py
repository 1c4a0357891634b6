"""The Explore page's structure, in plain HTML so that a saved lesson can have it. assets/explore brings it to life."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from app.figures.closer import CAUSE_LABELS
from app.figures.lengths import WEIGHTINGS
from app.figures.over_time import TIME_FIGURES
from app.pages.explore.headline import loading
from app.pages.panels import full_screen_button
from app.pages.parts import attributes, button, menu
from app.pages.shell import go_button

FIGURES = {"series": "Numbers or biomass", "growth": "Growth curves", "histogram": "Histogram"}
TABLES = {
    "series": "Lake totals over time",
    "cohorts": "Every cohort over time",
    "ledger": "Births, deaths and catch",
}
LOG_SCALE = "On a log scale each step up multiplies, so that a few fish and millions can both be seen."


def download_menu() -> Component:
    """Return the header's menu of the run's tables and figures."""
    items = [
        html.Span("Tables (CSV)"),
        *(button(label, "download", "item", data_name=f"{name}.csv") for name, label in TABLES.items()),
        html.Span("Figures"),
        button("The lake (PNG)", "picture", "item"),
    ]
    for name, label in FIGURES.items():
        items += [
            button(f"{label} ({kind.upper()})", "image", "item", data_name=name, data_kind=kind)
            for kind in ("svg", "png")
        ]
    return menu("download", "Download", items)


def _control(label: str, does: str, class_name: str = "button", **named: str) -> Component:
    """Return a button that the explorer's own script obeys."""
    return html.Button(label, className=class_name, **attributes(data_do=does, **named))


def _switch(label: str, view: str, *, is_on: bool, **named: str) -> Component:
    return _control(label, "switch", data_view=view, aria_pressed=str(is_on).lower(), **named)


def _choice(view: str, spoken: str, labels: Mapping[str, str]) -> Component:
    choices = [html.Option(label, value=name) for name, label in labels.items()]
    return html.Select(choices, **attributes(data_view=view, aria_label=spoken))


def _figures_of(panel: str) -> dict[str, str]:
    return {name: each.label for name, each in TIME_FIGURES.items() if each.panel == panel}


def _panel(name: str, title: Any, hint: str, *tools: Component) -> Component:
    plot = html.Div(id=name, className="plot", role="img", **attributes(aria_label=FIGURES[name]))
    beside = html.Div([*tools, full_screen_button(FIGURES[name])], className="tools")
    heading = html.Div([html.H2(title), html.Span(hint, className="hint"), beside], className="heading")
    return html.Section([heading, html.Div(plot, className="plot-frame")], className=f"panel {name}")


def _lake_panel() -> Component:
    causes = [html.Span(label, className=f"key {cause}") for cause, label in CAUSE_LABELS.items()]
    tools = [_switch("Table", "table", is_on=False), full_screen_button("The lake")]
    heading = [
        _control("▶ Play", "play", "button primary play", aria_label="Play"),
        html.H2(["The lake ", html.Span(id="cursor-time")]),
        html.Div(id="scrubber"),
        html.Span("Lengths are to scale; crowds are not", className="hint"),
        html.Div(tools, className="tools"),
    ]
    table = [
        html.Div(id="cohorts", tabIndex=0, role="group", **attributes(aria_label="Cohorts at the cursor")),
        html.Div([html.Span(id="readout"), *causes], className="keys"),
    ]
    picture = html.Canvas(
        id="picture", role="img", **attributes(aria_label="The lake", aria_details="cohorts")
    )
    return html.Section(
        [
            html.Div(heading, className="heading transport"),
            html.Div([picture, html.Div(table, id="lake-table", hidden=True)], className="plot-frame"),
        ],
        className="panel lake",
    )


def results() -> Component:
    """Return the headline, the picture of the lake and the three figures, all still empty."""
    sentence, key_figures, chips = loading()
    tools = [
        go_button("How fragile?", "fragility", title="Nudge each parameter, and see what that changes"),
        _switch("Key figures", "keyFigures", is_on=False),
    ]
    headline = [sentence, html.Div(tools, className="tools"), key_figures, chips]
    series = _panel(
        "series",
        html.Span(id="series-title"),
        "The sentence is about the shaded span",
        _choice("series", "Show over time", _figures_of("series")),
        _switch("Log scale", "seriesIsLog", is_on=True, title=LOG_SCALE, aria_label="Log scale over time"),
    )
    growth = _panel(
        "growth",
        html.Span(id="growth-title"),
        "Each line is the fish born together",
        _choice("growth", "Colour the curves by", _figures_of("growth")),
        _control(
            "+", "zoom-in", aria_label="Zoom in on the cursor", title="Zoom in, or drag across a figure"
        ),
        _control("−", "zoom-out", aria_label="Zoom out", title="Zoom out"),
        _control("All", "zoom-all", title="Show the whole run"),
    )
    histogram = _panel(
        "histogram",
        "Lengths",
        "",
        _choice("weighting", "Weigh the histogram by", WEIGHTINGS),
        _switch(
            "Log scale",
            "histogramIsLog",
            is_on=True,
            title=LOG_SCALE,
            aria_label="Log scale of the histogram",
        ),
    )
    return html.Main(
        [
            html.Section(headline, id="headline", className="headline"),
            _lake_panel(),
            html.Div([html.Div([series, growth], className="over-time"), histogram], className="figures"),
        ],
        id="results",
    )
