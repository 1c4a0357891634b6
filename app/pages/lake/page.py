"""The Your lake page."""

from collections.abc import Callable
from typing import Any

from dash import Dash, Input, Output, ctx, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from app.pages import shell
from app.pages.forms import Settings
from app.pages.lake import choices, fit_form, fit_view, recall, results
from app.pages.lake.reading import USUAL, read
from app.pages.page import Address, Page, View
from app.pages.parts import attributes, button, row
from app.pages.uploads import UPLOAD, upload_button
from app.reports.example_survey import TEMPLATE, example
from engine.analyses import fitting

EXAMPLE_NAME = "simulated-example.csv"
TABS = {"survey": "1. The survey", "fit": "2. Fit a lake"}


def _other_lakes(address: Address) -> list[Component]:
    """Return a button for each other fitted lake that has been open in this tab."""
    present = address.scenario.fit.name if address.scenario.fit else None
    return [
        fit_view.go_back_button(lake["name"], str(lake["link"]))
        for lake in address.lakes
        if lake["name"] != present
    ]


class LakePage(Page):
    """The page on which a user reads a survey, and fits a lake to it."""

    name, title = "lake", "Your lake"

    def view(self, address: Address) -> View:
        scenario = address.scenario
        kept = address.last_fit if address.last_fit.get("lake") == fit_form.key_of(scenario) else {}
        as_fitted = {**fit_form.USUAL, **(kept["job"]["settings"] if kept else recall.settings_of(scenario))}
        form = address.forms.get(fit_form.key_of(scenario), as_fitted)
        if all(form.get(name) == as_fitted[name] for name in recall.OF_THE_RULE):
            form |= recall.changed_rule(scenario)
        tab = address.settings.get("view", "fit" if address.scenario.fit else "survey")
        sidebar = [
            row(
                upload_button("Upload a survey", ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.toml"),
                button(
                    "Try an example", "tell", data_store="upload", data_name=EXAMPLE_NAME, data_example="yes"
                ),
            ),
            row(
                html.Button("Save the example", id="save-example", className="link"),
                html.Button("Save a template", id="save-template", className="link"),
            ),
            html.Div(
                html.Div(
                    choices.layout(address.survey_choices),
                    id="survey-choices",
                    className="choices",
                    hidden=True,
                ),
                id="survey-side",
            ),
            html.Div(fit_form.layout(form), id="fit-side", className="choices"),
            dcc.Download(id="survey-download"),
            dcc.Store(id="survey-role"),
            dcc.Store(
                id="survey-upload"
            ),  # as the upload's own, but a callback that takes it is not sent the file
            dcc.Store(id="lake-tab", data={"tab": tab}),
        ]
        tabs = [html.Button(label, id=f"{name}-tab", className="button") for name, label in TABS.items()]
        main = [
            row(
                html.Div(tabs, className="tabs", role="group", **attributes(aria_label="Steps")),
                html.Span(id="last-lake"),
                *_other_lakes(address),
            ),
            results.layout(),
            fit_view.layout(kept, as_fitted, scenario),
        ]
        return View(main=main, sidebar=sidebar, lake_controls=False, ignores_lake=True)

    def warm_ups(self) -> dict[str, Callable[[], None]]:
        return {"engine.analyses.fitting": fitting.warm_up}

    def install(self, dash: Dash) -> None:
        choices.install(dash)
        fit_view.install(dash, self.services.capacity)

        @dash.callback(
            {
                "hidden": {name: [Output(name, "hidden"), Output(f"{name}-side", "hidden")] for name in TABS},
                "pressed": {name: Output(f"{name}-tab", "aria-pressed") for name in TABS},
            },
            [Input("lake-tab", "data"), [Input(f"{name}-tab", "n_clicks") for name in TABS]],
        )
        def turn(asked: dict[str, Any], _clicks: object) -> dict[str, Any]:
            tab = {"survey-tab": "survey", "fit-tab": "fit"}.get(str(ctx.triggered_id), asked["tab"])
            tab = tab if tab in TABS else "survey"
            shell.keep_settings({"view": tab})
            return {
                "hidden": {name: [name != tab] * 2 for name in TABS},
                "pressed": {name: str(name == tab).lower() for name in TABS},
            }

        @dash.callback(
            {
                "choices": choices.OUTPUTS,
                "results": results.OUTPUTS,
                "hidden": Output("survey-choices", "hidden"),
                "upload": Output("survey-upload", "data"),
            },
            [UPLOAD, choices.FORM.inputs(*USUAL), results.BY],
        )
        def show(upload: dict[str, Any] | None, settings: Settings, by: str) -> dict[str, Any]:
            if not upload:
                raise PreventUpdate
            if ctx.triggered_id == "upload":  # a new file is seen as a survey first, with its warnings
                set_props("lake-tab", {"data": {"tab": "survey", "for": upload}})
            reading = read(upload, settings, self.services.capacity)
            return {
                "choices": choices.shown(reading, settings),
                "results": results.shown(str(upload["name"])[:100], reading, by),
                "hidden": False,
                "upload": upload,
            }

        @dash.callback(
            Output("survey-download", "data"),
            Input("save-example", "n_clicks"),
            Input("save-template", "n_clicks"),
            prevent_initial_call=True,
        )
        def save(*_: int) -> dict[str, str]:
            if ctx.triggered_id == "save-example":
                return {"content": example(), "filename": EXAMPLE_NAME, "type": "text/csv"}
            return {"content": TEMPLATE, "filename": "survey-template.csv", "type": "text/csv"}
