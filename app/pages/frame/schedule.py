"""The dialog that schedules changes and removals, and the chips that take them away again."""

from collections.abc import Callable
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component

from app.pages import parts, shell
from app.pages.parts import button, options
from app.shown_values import value_text
from app.wording import format_number, label_with_unit, three_digits
from engine import Removal, Scenario, ScenarioError
from engine.core import Model, read_number
from engine.scenarios import from_link, read_time

FIELDS = ("at", "name", "value", "percent", "min_length", "max_length")


def open_button() -> Component:
    """Return the button that opens the Schedule dialog."""
    return html.Button("Schedule a change", id="schedule-open", className="item")


def dialog() -> list[Component]:
    """Return the Schedule dialog, and the store through which a chip asks to be removed."""

    def field(name: str, label: str = "", value: object = "") -> Component:
        return dmc.TextInput(id=f"schedule-{name}", label=label, value=str(value))

    name = dmc.Select(id="schedule-name", label="Set", allowDeselect=False)
    removal = [
        field("percent", "Percent", 50),
        field("min_length", "From, mm", 100),
        field("max_length", "Up to, mm", "none"),
    ]
    form = [
        field("at"),
        html.H3("Change a parameter from then on"),
        html.Div([name, field("value", "To", 0.04)], className="fields"),
        html.Button("Add the change", id="add-change", className="button primary"),
        html.H3("Or remove some fish, once"),
        html.Div(removal, className="fields"),
        html.Button("Add the removal", id="add-removal", className="button primary"),
        html.P(id="schedule-error", role="alert"),
    ]
    modal = parts.dialog("schedule", "Schedule a change", html.Div(form, id="schedule-form"))
    return [modal, dcc.Store(id="unschedule")]


def update_dialog(model: Model) -> None:
    """Update the Schedule dialog with a model's parameters and its unit of time."""
    labels = {name: label_with_unit(each) for name, each in model.parameters.items() if each.schedulable}
    set_props("schedule-name", {"data": options(labels), "value": "harvest_rate"})
    set_props(
        "schedule-at",
        {"label": f"At the start of {model.time_unit}", "value": str(model.presets[0].duration // 4)},
    )


def chips(scenario: Scenario, *, can_unschedule: bool = True) -> list[Component]:
    """Return a chip for each change and removal that a scenario has scheduled."""
    unit, texts = scenario.model.time_unit, {}
    for at, values in scenario.changes.items():
        for name, value in values.items():
            parameter = scenario.model.parameters[name]
            texts[at, name] = f"From {unit} {at}: {parameter.label.lower()} {value_text(parameter, value)}"
    for index, each in enumerate(scenario.removals):
        shortest = format_number(each.min_length)
        lengths = (
            f"from {shortest}"
            if each.max_length is None
            else f"of {shortest}–{format_number(each.max_length)}"
        )
        when = f"{'On' if unit == 'day' else 'In'} {unit} {each.at}"
        texts[each.at, str(index)] = f"{when}: remove {three_digits(100 * each.share)}% of fish {lengths} mm"
    if not can_unschedule:
        return [html.Span(f"{text}\u2003", className="chip") for text in texts.values()]
    return [
        chip(
            f"{text} (after the run ends)" if at >= scenario.duration else text,
            "tell",
            data_store="unschedule",
            data_at=str(at),
            data_what=what,
        )
        for (at, what), text in texts.items()
    ]


def chip(text: str, action: str, **details: str) -> Component:
    """Return a small label with a × button, which asks the browser's script to carry out `action`."""
    return html.Span(
        [text, button("×", action, "close", aria_label=f"Remove: {text}", **details)], className="chip"
    )


def with_change(scenario: Scenario, fields: dict[str, str]) -> Scenario:
    """Return the scenario with the change of a parameter that the dialog's fields describe."""
    at = read_time(scenario.model, fields["at"], "a change")
    return scenario.replace(
        changes={**scenario.changes, at: {**scenario.changes.get(at, {}), fields["name"]: fields["value"]}}
    )


def with_removal(scenario: Scenario, fields: dict[str, Any]) -> Scenario:
    """Return the scenario with the one-off removal of fish that the dialog's fields describe."""
    percent = read_number(fields["percent"].strip().removesuffix("%"), "The percent to remove", (0, 100))
    removal = Removal(
        share=percent / 100, **{name: fields[name] for name in ("at", "min_length", "max_length")}
    )
    return scenario.replace(removals=[*scenario.removals, removal])


def without_event(scenario: Scenario, at: int, what: str) -> Scenario:
    """Return the scenario without one change or removal that is scheduled for the time `at`.

    `what` is a parameter's name, or the position of a removal.
    """
    others = {name: value for name, value in scenario.changes.get(at, {}).items() if name != what}
    removals = [each for index, each in enumerate(scenario.removals) if (each.at, str(index)) != (at, what)]
    return scenario.replace(changes={**scenario.changes, at: others}, removals=removals)


def install(dash: Dash) -> None:
    """Register the callbacks that open the Schedule dialog, and add and take away what is scheduled."""
    outputs = [
        Output("schedule", "opened", allow_duplicate=True),
        Output("schedule-error", "children", allow_duplicate=True),
    ]
    dash.callback(outputs, Input("schedule-open", "n_clicks"), prevent_initial_call=True)(
        lambda _: (True, "")
    )

    def register_add_button(button: str, add: Callable[[Scenario, dict[str, str]], Scenario]) -> None:
        fields = {name: State(f"schedule-{name}", "value") for name in FIELDS}

        @dash.callback(
            outputs, [Input(button, "n_clicks"), shell.LAKE_NOW, fields], prevent_initial_call=True
        )
        def submit(_: int, link: str, fields: dict[str, str]) -> tuple[bool, str]:
            try:
                shell.open_lake(add(from_link(link), fields))
            except ScenarioError as error:
                return True, str(error)
            return False, ""

    fields_changed = [Input(f"schedule-{name}", "value") for name in FIELDS]
    dash.clientside_callback(
        ClientsideFunction("perchlab", "nothing"), outputs[1], fields_changed, prevent_initial_call=True
    )
    register_add_button("add-change", with_change)
    register_add_button("add-removal", with_removal)

    # Buttons with ids would call this whenever a run brought new chips, which is at every move of a slider.
    @dash.callback(Input("unschedule", "data"), shell.LAKE_NOW, prevent_initial_call=True)
    def unschedule(told: dict[str, str], link: str) -> None:
        shell.open_lake(without_event(from_link(link), int(told["at"]), told["what"]))
