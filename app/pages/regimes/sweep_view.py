"""A sweep: its form, and its figure, which fills in until all the points are there or the user stops it."""

import re
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from app.figures.sweeps import AMOUNTS, choices, sweep_figure
from app.pages import shell
from app.pages.forms import Form, Settings
from app.pages.page import Address
from app.pages.panels import Panel, drawn
from app.pages.parts import answer_first, attributes, folded, options, row, sentence
from app.pages.regimes import axes
from app.pages.regimes.sweeping import FIRST_BATCH, SweepCache
from app.pages.requests import whole_number
from app.pages.streaming import Stream, fingerprint
from app.reports.file_names import file_stem
from app.reports.regimes import sweep_sentence
from app.reports.spreadsheets import to_csv
from engine import ScenarioError
from engine.analyses.sweeps import ROUNDS, Sweep, SweepResult
from engine.runs import read_borders
from engine.scenarios import from_link

FORM, STREAM, PANEL = Form("sweep", ticked=("log", "log2", "litre")), Stream("sweep"), Panel("sweep", "Sweep")
SECOND = ("vary2", "from2", "to2", "log2", "points2")
FIELDS = ("vary", *axes.RANGE, "points", "duration", *SECOND, "approach", "classes")
APPROACHES = {
    "afresh": "afresh",
    "refined": "afresh, adding points at borders",
    "up": "from its neighbour, going up",
    "both-ways": "from its neighbour, both ways",
}
CLASSES_HELP = (
    "Lengths in mm, such as 70, 115, 160. The fish between them can then be shown by number and by mass."
)
APPROACH_HELP = "Where going up and going down give different lakes, two states coexist: that is hysteresis."
# Seconds of work between drawings. They lengthen as a sweep goes on, since its figure gets slower to draw.
SHORTEST_BATCH, LONGEST_BATCH, LENGTHENING = 0.7, 5.0, 1.6


@dataclass(frozen=True)
class Progress:
    """The progress of a sweep is what the browser keeps between batches: how far it is, and what is drawn."""

    question: str = ""
    done: int = 0
    batch: int = FIRST_BATCH
    seconds: float = SHORTEST_BATCH
    is_running: bool = True
    clicks: int = 0  # on Stop and Go on
    drawn: dict[str, Any] = field(default_factory=dict)  # the link, settings and count of the figure in view


def layout(address: Address) -> Component:
    """Return the sweep's form, progress bar and panel, with the settings that the address gives."""
    model, given = address.scenario.model, address.settings
    name, duration = model.first_sweep
    usual = {"points": 41, "duration": duration, "classes": "", "approach": "afresh", "vary2": axes.NOTHING}
    values = {**usual, "points2": 9, "litre": False, **given}
    values |= axes.first_values(model, given, name) | axes.first_values(model, given, axes.NOTHING, "2")
    labels, has_second = axes.labels_of(model), values["vary2"] != axes.NOTHING
    second = [
        *axes.range_fields(FORM, values, "2"),
        FORM.text("points2", "points", values, spoken="Second parameter's points"),
    ]
    more = [
        row(
            FORM.select(
                "vary2", "And", values, {axes.NOTHING: "nothing else", **labels}, spoken="Second parameter"
            ),
            row(*second, id="sweep-second", hidden=not has_second),
        ),
        row(
            FORM.text("points", "Points", values, spoken="points"),
            FORM.text(
                "duration", "each run for", values, spoken="Length of each run", after=f"{model.time_unit}s"
            ),
            FORM.select("approach", "start each", values, APPROACHES, help=APPROACH_HELP, width=250),
            FORM.text(
                "classes",
                "classes at",
                values,
                spoken="Borders of length classes",
                help=CLASSES_HELP,
                example="mm",
            ),
        ),
    ]
    return html.Div(
        [
            answer_first(
                row(
                    sentence(id="sweep-sentence"),
                    html.Progress(id="sweep-bar", value="0", **attributes(aria_label="Points done")),
                    html.Button("Stop", id="sweep-toggle", className="button", n_clicks=0),
                )
            ),
            row(
                FORM.select("vary", "Vary", values, labels, spoken="Parameter"),
                *axes.range_fields(FORM, values),
            ),
            folded(
                "More options", *more, is_open=any(str(values[name]) != str(usual[name]) for name in usual)
            ),
            PANEL.layout(
                html.Span("Click a point to open that lake", className="hint"),
                FORM.select(
                    "show", "Show", values, choices(model, has_second, bool(values["classes"])), width=236
                ),
                FORM.tick("litre", "per litre", values),
                html.Button("Download CSV", id="sweep-csv", className="button"),
            ),
            dcc.Download(id="sweep-download"),
            *STREAM.components(_progress_at_first(given)),
        ],
        id="sweep-view",
        className="view sweep-view",
        **attributes(data_state="running"),
    )


def _progress_at_first(given: dict[str, str]) -> dict[str, Any]:
    """Return the progress of a sweep that was stopped before the user left it, or of none."""
    done = given.get("stopped", "")
    return {"done": int(done), "is_running": False} if re.fullmatch("[0-9]{1,6}", done) else {}


def plan_of(link: str, settings: Settings) -> Sweep:
    """Return the plan of the sweep that the form's settings ask for, on the scenario of a link."""
    scenario = from_link(link).replace(duration=settings["duration"])
    second = axes.axis_in(settings, "2") if "vary2" in settings else None
    approach, classes = settings.get("approach"), str(settings.get("classes") or "").strip()
    return Sweep(
        scenario,
        axes.axis_in(settings),
        second,
        both_ways=approach in ("both-ways", "up"),
        only_up=approach == "up",
        borders=read_borders(classes) if classes else (),
        rounds=ROUNDS if approach == "refined" else 0,
    )


def install(dash: Dash, sweeps: SweepCache) -> None:
    """Register the callbacks that run a sweep in batches, open a clicked point, and download the table."""
    axes.offer_usual_range(dash, FORM)
    axes.offer_usual_range(dash, FORM, "2")

    @dash.callback(
        Output("sweep-second", "hidden"),
        Output("sweep-show", "data"),
        Output("sweep-show", "value"),
        Input("sweep-vary2", "value"),
        Input("sweep-classes", "value"),
        State("sweep-show", "value"),
        shell.LAKE_NOW,
        prevent_initial_call=True,
    )
    def offer_choices(second: str, classes: str, show: str, link: str) -> tuple[bool, Any, str]:
        offered = choices(from_link(link).model, second != axes.NOTHING, bool(classes.strip()))
        return second == axes.NOTHING, options(offered), show if show in offered else next(iter(offered))

    @dash.callback(
        {
            "stream": STREAM.outputs,
            "figure": PANEL.output,
            "sentence": Output("sweep-sentence", "children"),
            "toggle": Output("sweep-toggle", "children"),
            "bar": Output("sweep-bar", "value"),
            "state": Output("sweep-view", "data-state"),
            "classes": Output("sweep-view", "className"),
        },
        [
            shell.LAKE,
            FORM.inputs(*FIELDS),
            FORM.inputs("show", "litre"),
            Input("sweep-toggle", "n_clicks"),
            STREAM.tick,
            STREAM.progress,
        ],
    )
    def advance(
        link: str, settings: Settings, look: Settings, clicks: int, tick: int, stored_progress: dict[str, Any]
    ) -> dict[str, Any]:
        if settings["vary2"] == axes.NOTHING:
            settings = {name: value for name, value in settings.items() if name not in SECOND}
        address = {"view": "sweep", **settings, **look}
        shell.keep_settings(address)
        set_props("sweep-litre", {"disabled": look["show"] not in AMOUNTS})
        progress, question = Progress(**stored_progress), fingerprint(link, settings)
        try:
            plan = plan_of(link, settings)
        except ScenarioError as error:
            stopped = Progress(is_running=False, clicks=clicks, drawn=progress.drawn)
            return _answer(stopped, tick, "refused", str(error))
        if not progress.question and not progress.drawn:
            progress = replace(progress, question=question)  # there is no old figure to dim
        if progress.question != question:
            # No work yet, so that the old figure is dimmed at once.
            progress, sweep = Progress(question, clicks=clicks, drawn=progress.drawn), SweepResult(plan, [])
        else:
            progress, sweep = _next_batch(sweeps, plan, progress, clicks)

        total = len(sweep.plan.steps)
        figure: Any = no_update
        if sweep:
            progress = replace(progress, drawn={"link": link, "settings": settings, "count": len(sweep)})
            figure = drawn(
                sweep_figure(sweep, look["show"], per_litre=look["litre"] is True),
                more_to_come=progress.is_running and len(sweep) < total,
            )
        if len(sweep) == total:
            return _answer(replace(progress, is_running=False), tick, "done", sweep_sentence(sweep), figure)
        if not progress.is_running:
            shell.keep_settings(address | {"stopped": str(len(sweep))})
        state = "running" if progress.is_running else "stopped"
        return _answer(
            progress, tick, state, f"{len(sweep):,} of {total:,} runs are done.", figure, len(sweep) / total
        )

    @dash.callback(PANEL.clicks, STREAM.progress, prevent_initial_call=True)
    def open_point(click: dict[str, Any] | None, stored_progress: dict[str, Any]) -> None:
        if click and (step := click["points"][0].get("customdata")) is not None:
            shown = stored_progress["drawn"]
            plan = sweeps.first(plan_of(shown["link"], shown["settings"]), shown["count"]).plan
            shell.go(
                "explore", sweeps.scenario(plan, whole_number(step, "The point", 0, len(plan.steps) - 1))
            )

    @dash.callback(
        Output("sweep-download", "data"),
        Input("sweep-csv", "n_clicks"),
        STREAM.progress,
        prevent_initial_call=True,
    )
    def download(_: int, stored_progress: dict[str, Any]) -> Any:
        if not (shown := stored_progress.get("drawn")):
            raise ScenarioError("No run of the sweep is done yet.")
        sweep = sweeps.first(plan_of(shown["link"], shown["settings"]), shown["count"])
        return {
            "content": to_csv(sweep.rows()),
            "filename": f"{file_stem(sweep.plan.scenario)}-sweep.csv",
            "type": "text/csv",
        }


def _next_batch(
    sweeps: SweepCache, plan: Sweep, progress: Progress, clicks: int
) -> tuple[Progress, SweepResult]:
    """Run the sweep's next batch unless it is stopped, and return the new progress and the points so far.

    A click on Stop or Go on is answered at once, with no work.
    """
    if clicks != progress.clicks or not progress.is_running:
        is_toggled = (clicks - progress.clicks) % 2 == 1
        is_running = not progress.is_running if is_toggled else progress.is_running
        return replace(progress, is_running=is_running, clicks=clicks), sweeps.first(plan, progress.done)
    sweep, batch = sweeps.next_batch(plan, progress.done, progress.batch, progress.seconds)
    seconds = min(LONGEST_BATCH, LENGTHENING * progress.seconds)
    return replace(progress, done=len(sweep), batch=batch, seconds=seconds), sweep


def _answer(
    progress: Progress, tick: int, state: str, text: str, figure: Any = no_update, share: float = 0
) -> dict[str, Any]:
    return {
        "stream": STREAM.answer(asdict(progress), tick, again=progress.is_running),
        "figure": figure,
        "sentence": text,
        "toggle": "Stop" if progress.is_running else "Go on",
        "bar": str(share),
        "state": state,
        "classes": "view sweep-view outdated" if figure is no_update else "view sweep-view",
    }
