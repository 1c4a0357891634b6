"""The Explore page's structure. Its behaviour is in assets/explore, where pointing needs no round trip."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from app.explore.controls import attributes, button, control_id, model_controls, text_box
from app.palette import css_variables
from engine.model import Model
from engine.record import CAUSES
from engine.registry import DEFAULT_PRESET, MODELS, find_model

FIGURES = {"series": "Time series", "growth": "Growth curves", "histogram": "Histogram"}
CAUSE_LABELS = dict(zip(CAUSES, ("Background", "Hunger", "Cannibals", "Fishing"), strict=True))


def install(dash: Dash) -> None:
    dash.index_string = dash.index_string.replace("{%css%}", f"<style>{css_variables()}</style>{{%css%}}")
    dash.layout = _page()

    @dash.callback(
        Output("controls", "children"),
        Output("schedule-form", "children"),
        Output("model-shown", "data"),
        Input("model", "data"),
        prevent_initial_call=True,
    )
    def show_model(name: str) -> tuple[list[Component], list[Component], str]:
        model = find_model(name)
        return model_controls(model), _schedule_form(model), name

    inputs = {"role": ALL, "name": ALL}
    dash.clientside_callback(
        ClientsideFunction("perchlab", "mounted"), Input("model-shown", "data"), State(inputs, "value")
    )
    dash.clientside_callback(
        ClientsideFunction("perchlab", "changed"), Input(inputs, "value"), prevent_initial_call=True
    )


def _page() -> Component:
    sidebar = html.Aside(
        [
            _model_picker(),
            html.P(id="suits", className="story"),
            _preset_picker(),
            html.P(id="story", className="story"),
            _start_picker(),
            html.Div(id="controls"),
        ],
        **attributes(aria_label="Parameters"),
    )
    return dmc.MantineProvider(
        [
            dcc.Store(id="model"),
            dcc.Store(id="model-shown"),
            html.Div([_header(), sidebar, _results()], className="page"),
            dmc.Modal(
                html.Div(id="schedule-form"), id="schedule", title="Schedule a change", keepMounted=True
            ),
        ],
        defaultColorScheme="auto",
        theme={
            "primaryColor": "cyan",
            "primaryShade": 9,
            "fontFamily": "inherit",
            "respectReducedMotion": True,
        },
    )


def _header() -> Component:
    return html.Header(
        [
            html.H1([html.Img(src="assets/perch.svg", alt=""), "perchlab"]),
            html.Nav(
                [
                    button(
                        "Pin to compare", "pin", title="Keep this run in the figures, behind the next one"
                    ),
                    button("Schedule a change", "schedule"),
                    button("Reset all", "reset-all", title="Back to the preset"),
                    button("Open", "open", title="Open a scenario file"),
                    button("Save", "save", title="Save this scenario as a TOML file"),
                    _download_menu(),
                    dmc.ColorSchemeToggle(
                        lightIcon="☀",
                        darkIcon="☾",
                        variant="default",
                        **attributes(aria_label="Light or dark"),
                    ),
                ],
                **attributes(aria_label="Scenario"),
            ),
        ]
    )


def _download_menu() -> Component:
    def item(label: str, action: str, name: str) -> Component:
        return dmc.MenuItem(label, **attributes(data_action=action, data_name=name))

    tables = {
        "series": "Lake totals over time",
        "cohorts": "Every cohort over time",
        "ledger": "Births, deaths and catch",
    }
    items = [dmc.MenuLabel("Tables (CSV)"), *(item(label, "table", name) for name, label in tables.items())]
    items.append(dmc.MenuLabel("Figures"))
    for name, label in FIGURES.items():
        items += [item(f"{label} ({kind.upper()})", "image", f"{name}.{kind}") for kind in ("svg", "png")]
    return dmc.Menu([dmc.MenuTarget(html.Button("Download ▾", className="button")), dmc.MenuDropdown(items)])


def _picker(role: str, label: str, data: list[Any], value: str) -> Component:
    select = dmc.Select(
        id=control_id(role),
        data=data,
        value=value,
        allowDeselect=False,
        maxDropdownHeight=560,
        size="xs",
        **attributes(aria_label=label),
    )
    return html.Div([html.Span(label), select], className="picker")


def _options(labels: dict[str, str]) -> list[dict[str, Any]]:
    return [{"value": value, "label": label} for value, label in labels.items()]


def _model_picker() -> Component:
    """A model is chosen by way of its first preset."""
    labels = {model.presets[0].name: model.title for model in MODELS.values()}
    return _picker("model", "Model", _options(labels), DEFAULT_PRESET)


def _preset_picker() -> Component:
    groups = [
        {"group": model.title, "items": _options({preset.name: preset.title for preset in model.presets})}
        for model in MODELS.values()
    ]
    return _picker("preset", "Lake", groups, DEFAULT_PRESET)


def _start_picker() -> Component:
    labels = {
        "settled": "The preset's settled lake",
        "stocked": "A newly stocked lake",
        "onward": "The end of this run",
    }
    saved = {"value": "saved", "label": "The end of an earlier run", "disabled": True}
    return _picker("start", "Start", [*_options(labels), saved], "settled")


def _schedule_form(model: Model) -> list[Component]:
    labels = {
        name: f"{each.label} ({each.unit})" if each.unit else each.label
        for name, each in model.parameters.items()
        if each.schedulable
    }

    def field(name: str, label: str, value: object) -> Component:
        return dmc.TextInput(id=control_id("form", name), label=label, value=str(value))

    name = dmc.Select(
        id=control_id("form", "name"),
        label="Set",
        data=_options(labels),
        value="harvest_rate",
        allowDeselect=False,
    )
    removal = [
        field("share", "Percent", 50),
        field("min_length", "From, mm", 100),
        field("max_length", "Up to, mm", "none"),
    ]
    return [
        field("at", f"At the start of {model.time_unit}", model.presets[0].duration // 4),
        html.H3("Change a parameter from then on"),
        html.Div([name, field("value", "To", 0.04)], className="fields"),
        button("Add the change", "add-change", "button primary"),
        html.H3("Or remove some fish, once"),
        html.Div(removal, className="fields"),
        button("Add the removal", "add-removal", "button primary"),
        html.P(id="schedule-error", role="alert"),
    ]


def _choice(name: str, label: str, options: dict[str, str]) -> Component:
    data = _options(options)
    return dmc.SegmentedControl(
        id=control_id("view", name),
        data=data,
        value=data[0]["value"],
        size="xs",
        **attributes(aria_label=label),
    )


def _panel(name: str, title: Any, *beside: Component) -> Component:
    plot = html.Div(id=name, className="plot", role="img", **attributes(aria_label=FIGURES[name]))
    heading = html.Div([html.H2(title), *beside], className="heading")
    return html.Section([heading, html.Div(plot, className="plot-frame")], className=f"panel {name}")


def _results() -> Component:
    colouring = _choice("colouring", "Colour the curves by", {"diet": "Diet", "abundance": "Abundance"})
    weighting = _choice("weighting", "Weigh the histogram by", {"number": "Number", "biomass": "Biomass"})
    causes = [html.Span(label, className=f"key {cause}") for cause, label in CAUSE_LABELS.items()]
    return html.Main(
        [
            html.Div(
                [
                    html.Span(id="error-text", role="alert"),
                    button("×", "dismiss", "close", aria_label="Dismiss"),
                ],
                id="error",
            ),
            html.Section(
                [
                    html.P("Loading…", id="sentence", role="status"),
                    html.Dl(id="key-figures"),
                    html.Div(id="chips"),
                ],
                className="headline",
            ),
            _panel("series", "Numbers over time", html.Span(id="readout")),
            _panel(
                "growth",
                "Growth of each cohort",
                html.Span("Drag to zoom; click a curve to follow it", className="hint"),
                colouring,
            ),
            _panel("histogram", ["Lengths, ", html.Span(id="cursor-time")], weighting),
            html.Section(
                [
                    html.Div([html.H2("Who eats whom, and what kills them")], className="heading"),
                    html.Div(
                        id="cohorts",
                        tabIndex=0,
                        role="group",
                        **attributes(aria_label="Cohorts at the cursor"),
                    ),
                    html.Div(causes, className="keys"),
                ],
                className="panel cohorts",
            ),
            _transport(),
        ],
        id="results",
    )


def _transport() -> Component:
    return html.Div(
        [
            button("▶", "play", "button play", aria_label="Play"),
            html.Div(id="scrubber"),
            button("+", "zoom-in", aria_label="Zoom in on the cursor", title="Zoom in on the cursor"),
            button("−", "zoom-out", aria_label="Zoom out", title="Zoom out"),
            button("All", "zoom-all", title="Show the whole run"),
            html.Span("Run for"),
            text_box("setting", "duration", "Length of the run", w=64),
            html.Span(id="time-unit"),
        ],
        className="transport",
    )
