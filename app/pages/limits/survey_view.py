"""The survey of the Your lake page, beside the model's lake under today's rule."""

from typing import Any

from dash import Dash, Input, Output, State, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from app.figures import overlay
from app.pages import shell
from app.pages.lake.reading import CLASSES, read
from app.pages.limits.bench import Bench
from app.pages.page import Services
from app.pages.panels import Panel, drawn
from app.pages.parts import attributes, row, sentence, table
from app.pages.requests import json_object, scenario_in
from app.reports import survey as words
from app.reports.comparison_tables import display_tables
from app.units import Units
from engine.analyses.limits import Ensemble, assess
from engine.core import printable

LENGTHS, GROWTH = Panel("survey-lengths", "Lengths"), Panel("survey-growth", "Length at age")
NO_SURVEY = "Upload a survey on the Your lake page, and see here how like your lake this one is."
OUTPUTS = {
    "state": Output("overlay", "data-state"),
    "sentence": Output("overlay-sentence", "children"),
    "read": Output("overlay-read", "children"),
    "lengths": LENGTHS.output,
    "growth": GROWTH.output,
}


def layout() -> Component:
    """Return the view as it is before any survey has been read."""
    parts = [
        row(sentence(NO_SURVEY, id="overlay-sentence"), shell.go_button("Open Your lake", "lake")),
        html.Div(id="overlay-read"),
        html.Div(
            [
                LENGTHS.layout(
                    caption="A survey's gear is not anglers' gear, so compare only the longer fish."
                ),
                GROWTH.layout(),
            ],
            className="pair",
        ),
    ]
    return html.Div(parts, id="overlay", className="view", **attributes(data_state="empty"))


def install(dash: Dash, services: Services) -> None:
    """Register the callback that lays the survey over the model's lake."""

    @dash.callback(
        OUTPUTS,
        [Input("limits-settled", "data"), State("upload", "data"), State("kept", "data")],
        prevent_initial_call=True,
    )
    def show(settled: dict[str, Any], upload: dict[str, Any] | None, kept: dict[str, Any]) -> dict[str, Any]:
        settings = json_object(settled.get("settings"), "The settings")
        if settings.get("view") != "survey" or not upload:
            raise PreventUpdate
        bench, name = Bench.of(scenario_in(settled), settings), printable(str(upload["name"])[:100])
        comparison, lake, units = bench.comparison, bench.scenario.fit, Units(bench.comparison.unit)
        classes = {size: f"{getattr(comparison, f'{size}_mm')}mm" for size in CLASSES}
        reading = read(upload, (kept or {}) | classes | {"as_total": True}, services.capacity)
        if (shown := reading.statistics) is None:
            return dict.fromkeys(OUTPUTS, no_update) | {
                "state": "empty",
                "sentence": f"{name}: {reading.problem}",
            }
        with services.capacity.long():
            assessment = assess(
                Ensemble(bench.scenario, services.cache, services.capacity), comparison.replicates, []
            )
        model = [
            each.cells[0]
            for each in display_tables(assessment, comparison)["long_run"].rows
            if each.label.startswith("PSD")
        ]
        sizes = [
            ["Your survey", *words.sizes_table(shown, "")[1][-1][-2:]],
            [
                "The model's lake",
                *(f"{each.value} ({each.band})" if each.band else each.value for each in model),
            ],
        ]
        said = [
            html.Ul([html.Li(units.converted(each)) for each in shown.warnings], className="warnings"),
            html.P(f"{words.columns_sentence(shown.survey.columns)} {words.skipped_sentence(shown.survey)}"),
            html.Div(table(["Sizes", "PSD", "PSD-P"], sizes), className="panel beside"),
        ]
        return {
            "state": "read",
            "sentence": f"{name}: {units.converted(words.headline(shown.survey))}",
            "read": said,
            "lengths": drawn(overlay.lengths_figure(shown, assessment)),
            "growth": drawn(overlay.growth_figure(shown, assessment, lake.season_share if lake else None)),
        }
