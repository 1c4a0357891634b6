"""A model's sliders, built from its parameters' declarations. The page's script keeps their values."""

import json
import math
from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from app.pages.parts import attributes, button, with_tooltip
from app.wording import label_with_unit
from engine.core import Model, Parameter, ParameterGroup, Values, exact


def control_id(role: str, name: str = "") -> dict[str, str]:
    """Return the id of one of the lake's controls.

    Every one has an id of this shape, so that one callback can hand them all to the page's script.
    """
    return {"role": role, "name": name}


def text_box(role: str, name: str, label: str, **more: Any) -> Component:
    """Return a box in which to type a number.

    It takes text, since a number box would round, clamp or drop what was typed without saying so.
    """
    options: Any = {
        "value": "",
        "debounce": True,
        "size": "xs",
        "autoComplete": "off",
        "classNames": {"input": "box"},
    } | more
    return dmc.TextInput(id=control_id(role, name), **attributes(aria_label=label), **options)


def model_controls(model: Model) -> list[Component]:
    """Return the sliders of all a model's parameters, with the main groups open and the others folded."""
    folded = [_folded_group(model, group) for group in model.parameter_groups if not group.main]
    return [
        *(_open_group(model, group) for group in model.parameter_groups if group.main),
        html.H2("More"),
        *folded,
    ]


def some_controls(parameters: Sequence[Parameter], usual: Values) -> list[Component]:
    """Return sliders that are reset to the `usual` values, with the cannibal window's sketch if one shapes it.

    Their ids are not those of the lake's own sliders, since Dash loses an id that moves from one place to another.
    """
    controls = [
        _control(
            each, "step-", data_usual=json.dumps("none" if usual[each.name] is None else usual[each.name])
        )
        for each in parameters
    ]
    if any(each.name.startswith("window_") for each in parameters):
        controls.append(html.Div(id="window-sketch"))
    return controls


def _open_group(model: Model, group: ParameterGroup) -> Component:
    return html.Section([html.H2(group.title), *_controls(model, group)], className="subject")


def _folded_group(model: Model, group: ParameterGroup) -> Component:
    """Return a group whose sliders wait in an attribute, until the script puts them in when it is first opened.

    Each of Dash's components slows every update of the page, and these would be over half of them.
    """
    named = attributes(
        data_names=" ".join(each.name for each in group.parameters),
        data_sliders=to_json_plotly(_controls(model, group)),
    )
    place = html.Div(id=f"group-of-{group.parameters[0].name}")
    return html.Details([html.Summary(group.title), place], className="subject", **named)


def _controls(model: Model, group: ParameterGroup) -> list[Component]:
    beneath: dict[str, list[Component]] = {
        "harvest_max_length": [_harvest_classes(model)] if model.harvest_classes else [],
        "productivity_noise": [_seed()],
    }
    if "voracity" in (each.name for each in group.parameters):
        beneath[group.parameters[-1].name] = [html.Div(id="window-sketch")]
    return [
        each
        for parameter in group.parameters
        for each in (_control(parameter), *beneath.get(parameter.name, []))
    ]


def _harvest_classes(model: Model) -> Component:
    buttons = [
        button(
            f"{low:g}–{high:g}" if high else f"{low:g}+",
            "harvest-class",
            data_low=exact(low),
            data_high=exact(high),
            title="Harvest this class of lengths, in mm",
        )
        for low, high in model.harvest_classes
    ]
    return html.Div(
        buttons, className="classes", role="group", **attributes(aria_label="The paper's harvest classes")
    )


def _seed() -> Component:
    label = with_tooltip(
        ["Seed"], "Any whole number. The same seed gives the same run of good and bad years.", "label"
    )
    return html.Div(
        [label, html.Span(), text_box("setting", "seed", "Seed", className="typed")], className="control"
    )


def _control(parameter: Parameter, prefix: str = "", **named: str) -> Component:
    name, label, slider = parameter.name, parameter.label, parameter.slider
    low, high = (math.log10(slider.low), math.log10(slider.high)) if slider.log else (slider.low, slider.high)
    return html.Div(
        [
            with_tooltip([label], parameter.help, "label"),
            button(
                "↺",
                "reset",
                "reset",
                data_name=name,
                aria_label=f"Reset {label}",
                title="Back to where it began",
            ),
            text_box(f"{prefix}typed", name, label_with_unit(parameter), className="typed"),
            html.Span(className="plain", **attributes(aria_hidden="true")),
            dmc.Slider(
                id=control_id(f"{prefix}slider", name),
                min=low,
                max=high,
                step=slider.step,
                value=low,
                updatemode="drag",
                label=None,
                size="sm",
                thumbLabel=f"{label} (power of ten)" if slider.log else label,
                className="slider",
            ),
            html.Span([html.I(parameter.symbol), parameter.unit], className="unit"),
            html.Span(className="note"),
        ],
        className="control",
        **attributes(data_parameter=name, data_prefix=prefix, **named),
    )
