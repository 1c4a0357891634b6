"""A closer look at the present run, reached from Explore."""

from typing import Any

from dash import Dash, Output, html, no_update

from app.figures import closer
from app.figures.parts import Spec
from app.pages import shell
from app.pages.forms import Form, Settings
from app.pages.frame.schedule import chips
from app.pages.page import Address, Page, View
from app.pages.panels import Panel, drawn
from app.pages.parts import attributes, row, sentence
from engine import Result, ScenarioError
from engine.core import read_number
from engine.runs import life_of, read_borders
from engine.scenarios import from_link

FORM = Form("closer", ticked=("litre",))
USUAL = {"classes": "", "show": "number", "litre": False, "from": "0", "born": ""}
PANELS = {
    "classes": Panel("by-class", "Over time"),
    "moments": Panel("moments", "The cohorts in ten years"),
    "life": Panel("life", "One cohort's life"),
    "masses": Panel("masses", "Its two masses"),
}
MOMENTS_KEY = "Each dot is a cohort early in the season, and a larger dot holds more fish."


def figure_of(name: str, result: Result, settings: Settings) -> Spec:
    """Draw the figure of the one of the `PANELS` that is named, for a run and the page's settings."""
    texts = {field: str({**USUAL, **settings}[field] or "").strip() for field in USUAL}
    end = result.scenario.duration
    if name == "classes":
        borders = read_borders(texts["classes"]) if texts["classes"] else ()
        return closer.classes_figure(
            result, borders, biomass=texts["show"] == "biomass", per_litre=bool(texts["litre"])
        )
    if name == "moments":
        return closer.moments_figure(
            result, read_number(texts["from"] or 0, "The first year or day", (0, end))
        )
    born = read_number(texts["born"], "The time of birth", (-1e6, end)) if texts["born"] else None
    life, model = life_of(result, born), result.scenario.model
    reach = model.cohort_interval(result.scenario.parameters) or 0.5
    if born is not None and len(life) and abs((nearest := float(life["born"][0])) - born) > reach:
        unit = model.time_unit
        return closer.empty_figure(
            f"No cohort is from {unit} {born:g}.<br>The nearest is from {unit} {nearest:g}."
        )
    return (closer.life_figure if name == "life" else closer.masses_figure)(result, life)


class CloserPage(Page):
    """The Closer look page shows a run by class of fish, by cohort, and through one cohort's life."""

    name, title = "closer", "Closer look"

    def view(self, address: Address) -> View:
        values, unit = USUAL | address.settings, address.scenario.model.time_unit
        parts = [
            row(shell.go_button("‹ Explore", "explore"), sentence(id="closer-sentence"), id="closer-top"),
            html.Div(id="closer-chips", className="row"),
            PANELS["classes"].layout(
                FORM.text("classes", "Classes at, mm", values, example="70, 115, 160"),
                FORM.select("show", "Show", values, {"number": "Numbers", "biomass": "Biomass"}, width=110),
                FORM.tick("litre", "per litre", values),
            ),
            html.Div(
                [
                    PANELS["life"].layout(FORM.text("born", f"Born, {unit}", values, example="the longest")),
                    PANELS["masses"].layout(),
                ],
                className="pair",
            ),
            PANELS["moments"].layout(FORM.text("from", f"From {unit}", values), caption=MOMENTS_KEY),
        ]
        return View(
            main=[html.Div(parts, id="closer-view", className="view", **attributes(data_state="running"))]
        )

    def install(self, dash: Dash) -> None:
        outputs = {
            "state": Output("closer-view", "data-state"),
            "sentence": Output("closer-sentence", "children"),
            "chips": Output("closer-chips", "children"),
        }

        @dash.callback(
            outputs | {name: panel.output for name, panel in PANELS.items()},
            [shell.LAKE, FORM.inputs(*USUAL)],
        )
        def draw(link: str, settings: Settings) -> dict[str, Any]:
            shell.keep_settings(settings)
            try:
                with self.services.capacity.urgent():
                    result = self.services.runs.result(from_link(link))
                    figures = {name: drawn(figure_of(name, result, settings)) for name in PANELS}
            except ScenarioError as error:
                return dict.fromkeys([*PANELS, "chips"], no_update) | {
                    "state": "refused",
                    "sentence": str(error),
                }
            return {
                "state": "done",
                "sentence": result.summary.sentence,
                "chips": chips(result.scenario),
                **figures,
            }
