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
            _preset_picker(),
            html.P(id="story"),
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


def _preset_picker() -> Component:
    groups = [
        {
            "group": model.title,
            "items": [{"value": preset.name, "label": preset.title} for preset in model.presets],
        }
        for model in MODELS.values()
    ]
    return dmc.Select(
        id=control_id("preset"),
        data=groups,
        value=DEFAULT_PRESET,
        allowDeselect=False,
        maxDropdownHeight=480,
        size="sm",
        **attributes(aria_label="Preset lake"),
    )


def _schedule_form(model: Model) -> list[Component]:
    choices = [
        {"value": name, "label": f"{each.label} ({each.unit})" if each.unit else each.label}
        for name, each in model.parameters.items()
        if each.schedulable
    ]
    unit = model.time_unit
    return [
        html.P(f"The sliders hold until the {unit} that you choose. From then on, the new value does."),
        dmc.TextInput(
            id=control_id("form", "at"), label=f"From {unit}", value=str(model.presets[0].duration // 3)
        ),
        dmc.Select(
            id=control_id("form", "name"),
            label="Set",
            data=choices,
            value="harvest_rate",
            allowDeselect=False,
        ),
        dmc.TextInput(id=control_id("form", "value"), label="To", value="0.04"),
        html.P(id="schedule-error", role="alert"),
        button("Add to the run", "add-change", "button primary"),
    ]


def _choice(name: str, label: str, options: dict[str, str]) -> Component:
    data = [{"value": value, "label": text} for value, text in options.items()]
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
            _panel("series", "Fish and their food", html.Span(id="readout")),
            _panel(
                "growth",
                "Growth of each cohort",
                html.Span("Drag to zoom; click a curve to follow it", className="hint"),
                colouring,
            ),
            _panel("histogram", ["Lengths in ", html.Span(id="cursor-time")], weighting),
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
