"""How fragile the present run is, reached from Explore. Its runs are done a batch at a time."""

import time
from contextlib import closing
from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from app.pages import shell
from app.pages.forms import Form, Settings
from app.pages.fragility.ranking import ranking
from app.pages.page import Address, Page, View
from app.pages.parts import attributes, row, sentence
from app.pages.streaming import Stream, fingerprint
from app.reports.file_names import file_stem
from app.reports.fragility import finding, verdict
from app.reports.spreadsheets import to_csv
from engine import ScenarioError
from engine.analyses.fragility import MEASURES, STEP_LIMITS, USUAL_MEASURE, Study, read_measure
from engine.core import read_number
from engine.scenarios import from_link

FORM, STREAM = Form("fragility"), Stream("fragility")
USUAL = {"measure": USUAL_MEASURE, "percent": "1"}
BATCH_SECONDS = 1.5


class FragilityPage(Page):
    """The page nudges each parameter both ways, and ranks the parameters by what that changes."""

    name, title = "fragility", "How fragile?"

    def view(self, address: Address) -> View:
        values = USUAL | address.settings
        labels = {name: what.removeprefix("the ").capitalize() for name, (what, _) in MEASURES.items()}
        parts = [
            row(shell.go_button("‹ Explore", "explore"), sentence(id="fragility-sentence")),
            html.P(id="fragility-finding"),
            row(
                FORM.select("measure", "Rank by", values, labels, width=230),
                FORM.text("percent", "Nudge each by", values, after="%"),
                html.Button("Download CSV", id="fragility-csv", className="button"),
            ),
            html.Div(id="fragility-ranking"),
            dcc.Download(id="fragility-download"),
            dcc.Store(id="fragility-open"),
            *STREAM.components(),
        ]
        return View(
            main=[html.Div(parts, id="fragility", className="view", **attributes(data_state="running"))]
        )

    def _study(self, link: str, settings: Settings) -> Study:
        limits = (100 * STEP_LIMITS[0], 100 * STEP_LIMITS[1])
        percent = read_number(str(settings["percent"]).rstrip("% "), "The nudge", limits, "%")
        return Study(from_link(link), percent / 100, self.services.cache, self.services.capacity)

    def _advance(self, study: Study) -> int | None:
        """Do runs for a while, and return how many are done, or None if all are."""
        ends = time.monotonic() + BATCH_SECONDS
        with self.services.capacity.long(), closing(study.progress()) as progress:
            return next((done for done in progress if time.monotonic() > ends), None)

    def install(self, dash: Dash) -> None:
        @dash.callback(
            {
                "stream": STREAM.outputs,
                "state": Output("fragility", "data-state"),
                "sentence": Output("fragility-sentence", "children"),
                "finding": Output("fragility-finding", "children"),
                "ranking": Output("fragility-ranking", "children"),
            },
            [shell.LAKE, FORM.inputs(*USUAL), STREAM.tick, STREAM.progress],
        )
        def advance(link: str, settings: Settings, tick: int, before: dict[str, Any]) -> dict[str, Any]:
            shell.keep_settings(settings)
            question = {"question": fingerprint(link, settings["percent"])}

            def answer(
                state: str, text: Any, note: str = "", table: Component | None = None
            ) -> dict[str, Any]:
                stream = STREAM.answer(question, tick, again=state == "running")
                return {"stream": stream, "state": state, "sentence": text, "finding": note, "ranking": table}

            try:
                measure, study = read_measure(settings["measure"]), self._study(link, settings)
                if before != question:  # no work yet, so that the old answer goes at once
                    return answer("running", "Nudging each parameter…")
                if (done := self._advance(study)) is not None:
                    bar = html.Progress(
                        value=str(done), max=study.total, **attributes(aria_label="Runs done")
                    )
                    return answer("running", [f"{done:,} of {study.total:,} runs are done. ", bar])
            except ScenarioError as error:
                return answer("refused", str(error))
            found = study.ranked(measure)
            return answer("done", verdict(found), finding(found), ranking(found))

        @dash.callback(
            Output("fragility-download", "data"),
            [Input("fragility-csv", "n_clicks"), shell.LAKE_NOW, FORM.states(*USUAL)],
            prevent_initial_call=True,
        )
        def download(_: int, link: str, settings: Settings) -> dict[str, str]:
            if self._advance(study := self._study(link, settings)) is not None:
                raise ScenarioError("The runs are not all done yet.")
            rows = study.ranked(read_measure(settings["measure"])).rows()
            name = f"{file_stem(study.scenario)}-sensitivity.csv"
            return {"content": to_csv(rows), "filename": name, "type": "text/csv"}

        @dash.callback(
            Input("fragility-open", "data"), shell.LAKE_NOW, FORM.states(*USUAL), prevent_initial_call=True
        )
        def open_nudge(clicked: dict[str, str], link: str, settings: Settings) -> None:
            shell.go(
                "explore", self._study(link, settings).nudged(clicked["name"], is_up=clicked["way"] == "up")
            )
