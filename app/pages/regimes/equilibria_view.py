"""The equilibria: their curve, the states at one value side by side, and where two states coexist."""

from dataclasses import asdict, dataclass, field
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from app.figures.equilibria import SHOWN, fold_figure, profile_figures
from app.pages import shell
from app.pages.forms import Form, Settings
from app.pages.page import Address
from app.pages.panels import Panel, drawn
from app.pages.parts import answer_first, attributes, folded, row, sentence
from app.pages.regimes import axes
from app.pages.regimes.curves import CurveCache, curve_key
from app.pages.regimes.question import Question
from app.pages.regimes.states_table import states_table
from app.pages.requests import whole_number
from app.pages.streaming import Stream, fingerprint
from app.reports.regimes import curve_sentence, schedule_note, states_sentence
from app.reports.spreadsheets import to_csv
from app.wording import format_among, format_number
from engine import Scenario, ScenarioError
from engine.analyses.equilibria import scenario_at
from engine.scenarios import from_link, to_link

FORM, STREAM = Form("equilibria", ticked=("log", "runs")), Stream("equilibria")
CURVE, FOLDS = Panel("curve", "Equilibria"), Panel("folds", "Where two states coexist")
PROFILES = (
    Panel("sizes", "Size distribution"),
    Panel("risk", "Risk of being eaten"),
    Panel("food", "Growth by food"),
    Panel("victims", "The longest fish's victims"),
)
DIET_HELP = "A length in mm. The victims of a cannibal so long are shown beside those of the longest."
OF_THE_MAP = "Between the lines both equilibria exist, but a lake can rest only at those that are stable."
NO_EQUILIBRIA = (
    "Equilibria need a model with births all the time: where fish spawn once a year, the lake never rests."
)
OUTPUTS = {
    "stream": STREAM.outputs,
    "state": Output("equilibria-view", "data-state"),
    "sentence": Output("equilibria-sentence", "children"),
    "note": Output("equilibria-note", "children"),
    "classes": Output("equilibria-view", "className"),
    "table": Output("equilibria-states", "children"),
    **{panel.name: panel.output for panel in (CURVE, FOLDS, *PROFILES)},
}


@dataclass
class Progress:
    """The progress of the view records, for each stage of the work, what it was last drawn for."""

    drawn: dict[str, str] = field(default_factory=dict)
    begun: str = ""
    link: str = ""
    settings: Settings = field(default_factory=dict)


def layout(address: Address) -> Component:
    """Return the form and panels of the equilibria, or an offer of another lake if the model has none."""
    model = address.scenario.model
    if not model.has_equilibria:
        offer = shell.go_button(
            "Open Hansel and Gretel", "regimes", Scenario(preset="hansel-and-gretel"), {"view": "equilibria"}
        )
        return html.P([NO_EQUILIBRIA, offer], className="row offer")
    usual = {"vary2": axes.NOTHING, "values2": "", "diet": "", "runs": False}
    values = usual | dict(address.settings) | axes.first_values(model, address.settings, model.first_sweep[0])
    shown = FORM.select("show", "Show", values, {name: label for name, (label, _) in SHOWN.items()})
    more = row(
        FORM.select("vary2", "More curves", values, {axes.NOTHING: "none", **axes.labels_of(model)}),
        FORM.text("values2", "at", values, spoken="Values of the other curves", example="0, 0.05"),
        FORM.tick("runs", "show where runs go from the curve", values),
    )
    diet = FORM.text(
        "diet", "Also the victims at", values, spoken="Cannibal's length", help=DIET_HELP, example="mm"
    )
    return html.Div(
        [
            answer_first(
                row(sentence(id="equilibria-sentence"), html.Span("Working…", className="working")),
                html.P(id="equilibria-note"),
            ),
            row(
                FORM.select("vary", "Vary", values, axes.labels_of(model), spoken="Parameter"),
                *axes.range_fields(FORM, values),
            ),
            folded("More options", more, is_open=values["vary2"] != axes.NOTHING or bool(values["runs"])),
            CURVE.layout(
                html.Span("Click the curve to move the lake there", className="hint"),
                shown,
                html.Button("Download CSV", id="equilibria-csv", className="button"),
            ),
            html.Div(id="equilibria-states", className="panel states"),
            folded(
                "Sizes, risks and food in these lakes",
                row(diet),
                html.Div([panel.layout() for panel in PROFILES], className="profiles"),
                is_open=bool(values["diet"]),
            ),
            folded(
                "Map of where two states coexist",
                FOLDS.layout(html.Span("Click to move there", className="hint"), caption=OF_THE_MAP),
            ),
            dcc.Store(
                id="equilibria-at", data={"link": to_link(address.scenario), "value": values.get("at")}
            ),
            dcc.Download(id="equilibria-download"),
            *STREAM.components(),
        ],
        id="equilibria-view",
        className="view equilibria-view",
        **attributes(data_state="running"),
    )


def install(dash: Dash, curves: CurveCache) -> None:
    """Register the callbacks that work out the equilibria in stages, and answer clicks and downloads."""
    axes.offer_usual_range(dash, FORM)

    @dash.callback(
        OUTPUTS,
        [
            shell.LAKE,
            FORM.inputs("vary", *axes.RANGE, "diet", "vary2", "values2", "runs", "show"),
            State("equilibria-at", "data"),
            STREAM.tick,
            STREAM.progress,
        ],
    )
    def advance(
        link: str, settings: Settings, at: Settings | None, tick: int, stored_progress: dict[str, Any]
    ) -> dict[str, Any]:
        # A link can name a value to look at, which holds until the lake is changed.
        settings = {**settings, "at": at["value"] if at and at["link"] == link else None}
        shell.keep_settings({"view": "equilibria", **settings})
        progress = Progress(**stored_progress)
        try:
            answer = _next_stage(curves, link, settings, progress)
        except ScenarioError as error:
            progress.begun, progress.drawn = "", {}
            answer = {"state": "refused", "sentence": str(error), "note": ""}
        waiting = {"curve": "outdated", "states": "states-outdated", "folds": "folds-outdated"}
        classes = [
            "view equilibria-view",
            *(name for stage, name in waiting.items() if stage not in progress.drawn),
        ]
        return (
            dict.fromkeys(OUTPUTS, no_update)
            | answer
            | {
                "stream": STREAM.answer(asdict(progress), tick, again=answer["state"] == "running"),
                "classes": " ".join(classes),
            }
        )

    @dash.callback(
        Output("equilibria-values2", "value"), CURVE.clicks, STREAM.progress, prevent_initial_call=True
    )
    def move_along(click: dict[str, Any] | None, stored_progress: dict[str, Any]) -> Any:
        """Move the lake to a clicked point. A click on another curve swaps it with the lake's own."""
        if not click or not stored_progress.get("link"):
            return no_update
        question, point = _question(stored_progress["link"], stored_progress["settings"]), click["points"][0]
        start, stop = question.axis.checked_ends(question.scenario)
        near = [point["x"] + (stop - start) / 500, start, stop]
        values: dict[str, Any] = {question.axis.name: format_among(point["x"], near)}
        listed: Any = no_update
        if point.get("customdata") is not None:
            others = [lake.parameters[question.second] for lake in question.others]
            place = whole_number(point["customdata"], "The curve", 0, len(others) - 1)
            values[question.second] = others[place]
            others[place] = question.scenario.parameters[question.second]
            listed = ", ".join(map(format_number, others))
        shell.open_lake(from_link(stored_progress["link"]).replace(parameters=values))
        return listed

    @dash.callback(FOLDS.clicks, shell.LAKE_NOW, prevent_initial_call=True)
    def move(click: dict[str, Any] | None, link: str) -> None:
        if click:
            shell.open_lake(
                from_link(link).replace(voracity=click["points"][0]["x"], window_min=click["points"][0]["y"])
            )

    @dash.callback(Input({"start-at": ALL}, "n_clicks"), STREAM.progress, prevent_initial_call=True)
    def start_in_explore(clicks: list[int | None], stored_progress: dict[str, Any]) -> None:
        if any(clicks) and "states" in stored_progress["drawn"]:
            question = _question(stored_progress["link"], stored_progress["settings"])
            point = curves.at(question.scenario, question.axis, question.value or 0)[
                ctx.triggered_id["start-at"]
            ]
            shell.go("explore", scenario_at(question.scenario, question.axis.name, point))

    @dash.callback(
        Output("equilibria-download", "data"),
        [
            Input("equilibria-csv", "n_clicks"),
            shell.LAKE_NOW,
            FORM.states("vary", *axes.RANGE, "vary2", "values2"),
        ],
        prevent_initial_call=True,
    )
    def download(_: int, link: str, settings: Settings) -> Any:
        question = Question.of(from_link(link), settings)
        return {
            "content": to_csv(question.rows(curves)),
            "filename": f"{question.scenario.preset}-equilibria.csv",
            "type": "text/csv",
        }


def _question(link: str, settings: Settings) -> Question:
    scenario = from_link(link)
    if settings.get("at"):
        scenario = scenario.with_constant({str(settings["vary"]): settings["at"]})
    return Question.of(scenario, settings)


def _next_stage(curves: CurveCache, link: str, settings: Settings, progress: Progress) -> dict[str, Any]:
    """Do the first stage whose drawing is out of date, and note that in `progress`."""
    question = _question(link, settings)
    scenario, axis = question.scenario, question.axis
    of_curve = fingerprint(curve_key(scenario, axis))
    wanted = {
        "curve": of_curve,
        "states": fingerprint(of_curve, question.value, question.cannibal_mm),
        "stability": of_curve,
        **{
            f"extra {index}": fingerprint(of_curve, *map(to_link, question.others), question.with_runs)
            for index in range(question.extras)
        },
        "folds": fingerprint(link),
    }
    progress.drawn = {stage: mark for stage, mark in progress.drawn.items() if wanted.get(stage) == mark}
    progress.link, progress.settings = link, settings
    if progress.begun != fingerprint(wanted):
        progress.begun = fingerprint(wanted)  # no work yet, so that the page shows at once that there is some
        tracing = {} if "curve" in progress.drawn else {"sentence": "Tracing the curve…", "note": ""}
        return {"state": "running", **tracing}

    stage = next((stage for stage in wanted if stage not in progress.drawn), None)
    if stage:
        progress.drawn[stage] = wanted[stage]
    is_judged = "stability" in progress.drawn
    curve = (curves.judged if is_judged else curves.trace_curve)(scenario, axis)
    states = question.states(curves) if "states" in progress.drawn else []
    answer: dict[str, Any] = {
        "state": "done" if progress.drawn == wanted else "running",
        "note": f"{curve_sentence(curve)} {schedule_note(from_link(link))}".strip(),
    }
    place = f"{scenario.model.parameters[axis.name].label.lower()} {format_number(question.value)}"
    if "states" in progress.drawn:
        answer["sentence"] = states_sentence(states, place) if curve.points else "No equilibrium was found."
    if stage == "states":
        answer["table"] = states_table(states, place) if states else None
        answer |= {name: drawn(figure) for name, figure in profile_figures(states).items()}
    if stage == "folds":
        answer[FOLDS.name] = drawn(fold_figure(scenario, curves.folds(scenario)))
    extras = sum(stage.startswith("extra") for stage in progress.drawn)
    figure = question.figure(curves, settings["show"], states, is_judged=is_judged, extras=extras)
    return answer | {CURVE.name: drawn(figure)}
