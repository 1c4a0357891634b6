"""The callbacks that put a page in the frame, and join the frame to its script in assets/shell."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, html, no_update, remount

from app.pages import panels
from app.pages.frame import equations, schedule
from app.pages.frame.sliders import model_controls
from app.pages.page import Address, Page
from engine.core import unknown_name
from engine.scenarios import from_link, to_link


def install(dash: Dash, pages: Mapping[str, Page]) -> None:
    """Register the frame's callbacks, above all the one that shows a page when the user arrives at it."""

    @dash.callback(
        {
            "main": Output("main", "children"),
            "sidebar": Output("page-sidebar", "children"),
            "settings": Output("page-settings", "children"),
            "controls": Output("controls", "children"),
            "classes": Output("frame", "className"),
            "lake": Output("lake", "data"),
            "shown": Output("shown", "data"),
        },
        [
            Input("arrival", "data"),
            State("shown", "data"),
            State("kept", "data"),
            State("kept-fit", "data"),
            State("kept-forms", "data"),
            State("work", "data"),
        ],
        prevent_initial_call=True,
    )
    def arrive(
        arrival: dict[str, Any],
        before: dict[str, Any],
        survey_choices: dict[str, Any] | None,
        fit: dict[str, Any] | None,
        forms: dict[str, Any] | None,
        work: Any,
    ) -> dict[str, Any]:
        if arrival["page"] not in pages:
            raise unknown_name("page", arrival["page"], pages)
        address = Address(
            from_link(arrival["link"]),
            dict(parse_qsl(arrival["fragment"])),
            survey_choices or {},
            fit or {},
            forms or {},
            arrival.get("lakes") or [],
            work,
        )
        view = pages[arrival["page"]].view(address)
        scenario = view.scenario or address.scenario
        model, link = scenario.model, to_link(scenario)
        controls = model.controls_key if view.lake_controls and view.sliders else None
        if model.controls_key != before.get("model"):
            schedule.update_dialog(model)
        classes = "page with-explore" if view.explore else "page with-main"
        if not view.lake_controls:
            classes += " own-sidebar"
        new_controls: Any = no_update
        if controls != before.get("controls"):
            # Models share parameters' ids, and without `remount` each would inherit the last one's boxes.
            new_controls = remount(html.Div(model_controls(model) if controls else []))
        return {
            "main": list(view.main),
            "sidebar": remount(html.Div(list(view.sidebar))),
            "settings": remount(html.Div(list(view.settings))),
            "controls": new_controls,
            "classes": classes,
            "lake": link,
            "shown": {
                "model": model.controls_key,
                "controls": controls,
                "link": link,
                "opens": view.scenario is not None,
                "explore": view.explore,
                "panels": view.panels,
                "range": view.time_range,
                "ignoresLake": view.ignores_lake,
                "settlingMs": view.settling_ms,
            },
        }

    dash.callback(
        Output("glossary", "opened"), Input("glossary-open", "n_clicks"), prevent_initial_call=True
    )(lambda _: True)
    schedule.install(dash)
    equations.install(dash)
    panels.install(dash)

    def script(name: str) -> ClientsideFunction:
        return ClientsideFunction("perchlab", name)

    inputs = {"role": ALL, "name": ALL}
    dash.clientside_callback(script("mounted"), Input("shown", "data"), State(inputs, "value"))
    # Not the sliders or their boxes, which the script watches: a call costs as much as drawing a figure.
    watched = [
        Input(inputs | {"role": role}, "value") for role in ("preset", "model", "start", "limits-menu")
    ]
    dash.clientside_callback(script("changed"), watched, prevent_initial_call=True)
    dash.clientside_callback(script("ordered"), Input({"order": ALL}, "data"), prevent_initial_call=True)
