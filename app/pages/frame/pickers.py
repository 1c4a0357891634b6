"""The choice of model, lake and start."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from app.lessons import FIRST_LESSON
from app.pages import shell
from app.pages.frame.sliders import control_id, text_box
from app.pages.parts import attributes, options, row
from engine import Scenario
from engine.models import DEFAULT_PRESET, FAMILIES

FITTED, OWN = "fitted", "own"


def lake_picker(served: Scenario | None) -> list[Component]:
    """Return the menu of lakes, the place for the lake's story, and the way to the first lesson."""
    lesson = shell.go_button(
        "Take the first lesson", "learn", None, {"lesson": FIRST_LESSON, "step": 1}, "link"
    )
    return [
        _preset_picker(served),
        html.P(id="story", className="story"),
        html.P(["New here? ", lesson], id="new-here"),
    ]


def start_pickers() -> Component:
    """Return the folded menus of model and start, and the box for the length of the run."""
    duration = [
        html.Span("Run for"),
        text_box("setting", "duration", "Length of the run", w=72),
        html.Span(id="time-unit"),
    ]
    parts = [
        _model_picker(),
        html.P(id="suits", className="story"),
        _start_picker(),
        row(*duration, id="duration"),
    ]
    return html.Details([html.Summary("Model, start and length of run"), *parts], id="start-pickers")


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


def _preset_picker(served: Scenario | None) -> Component:
    groups: list[dict[str, Any]] = [
        {"group": model.title, "items": options({preset.name: preset.title for preset in model.presets})}
        for model in FAMILIES
    ]
    groups[-1]["items"] += [{"value": FITTED, "label": "Your fitted lake"}]
    if served and served.rates:
        groups.insert(0, {"group": "Your own rates", "items": options({OWN: served.origin.title})})
    return _picker("preset", "Lake", groups, DEFAULT_PRESET)


def _start_picker() -> Component:
    labels = {
        "settled": "The preset's settled lake",
        "stocked": "A newly stocked lake",
        "onward": "The end of this run",
    }
    saved = {"value": "saved", "label": "The end of an earlier run", "disabled": True}
    return _picker("start", "Start", [*options(labels), saved], "settled")
