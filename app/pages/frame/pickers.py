"""The choice of model, lake and start."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from app.pages.frame.sliders import control_id
from app.pages.parts import attributes, options
from engine.models import DEFAULT_PRESET, FAMILIES

FITTED = "fitted"


def pickers() -> list[Component]:
    """Return the sidebar's menus of model, lake and start, with places for their descriptions."""
    return [
        _model_picker(),
        html.P(id="suits", className="story"),
        _preset_picker(),
        html.P(id="story", className="story"),
        _start_picker(),
    ]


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
    return html.Div([html.Span(label), select], className=f"picker {role}")


def _model_picker() -> Component:
    """Return the menu of models, in which each model's value is the name of its first preset."""
    labels = {model.presets[0].name: model.title for model in FAMILIES}
    return _picker("model", "Model", options(labels), DEFAULT_PRESET)


def _preset_picker() -> Component:
    groups: list[dict[str, Any]] = [
        {"group": model.title, "items": options({preset.name: preset.title for preset in model.presets})}
        for model in FAMILIES
    ]
    groups[-1]["items"] += [{"value": FITTED, "label": "Your fitted lake"}]
    return _picker("preset", "Lake", groups, DEFAULT_PRESET)


def _start_picker() -> Component:
    labels = {
        "settled": "The preset's settled lake",
        "stocked": "A newly stocked lake",
        "onward": "The end of this run",
    }
    saved = {"value": "saved", "label": "The end of an earlier run", "disabled": True}
    return _picker("start", "Start", [*options(labels), saved], "settled")
