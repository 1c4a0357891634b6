"""What is a click away from the first screen: three questions, why, year by year, and every measure."""

from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from app.figures.answer import yearly_figure
from app.figures.comparison import catch_figure
from app.figures.palette import RULE_COLOURS
from app.pages.limits import survey_view
from app.pages.limits.bench import Bench
from app.pages.page import Services
from app.pages.panels import Panel
from app.pages.parts import attributes, button, colour_key, with_tooltip
from app.pages.requests import json_object, scenario_in
from app.reports import findings
from app.reports.comparison_tables import KEY, Cell, Table, display_tables
from app.reports.questions import three_questions
from engine.analyses.limits import Assessment, Ensemble, assess, full_answer

VIEWS = {
    "questions": "Three questions",
    "why": "Why",
    "years": "Year by year",
    "measures": "Every measure",
    "survey": "Your survey",
}
FILES = {"handout": "Handout", "report": "Full report", "csv": "CSV"}
YEARS, CATCH = Panel("years", "Year by year"), Panel("catch", "Fish kept, by length")
NO_RULE = "Try a rule first."


def layout() -> list[Component]:
    """Return the buttons of the views and the files, and the place where a view is shown."""
    views = [
        button(label, "limits-view", data_view=name, aria_expanded="false") for name, label in VIEWS.items()
    ]
    files = [
        button(f"↓ {label}", "limits-file", data_name=name, aria_label=f"Download {label}")
        for name, label in FILES.items()
    ]
    return [
        html.Div([html.Div(views, className="row"), html.Div(files, className="row")], className="more"),
        # The script sets it to the link and the settings, once their first screen is final.
        dcc.Store(id="limits-settled"),
        html.Div(id="limits-details"),
        survey_view.layout(),
    ]


def install(dash: Dash, services: Services) -> None:
    """Register the callbacks that show the open view."""
    survey_view.install(dash, services)

    @dash.callback(
        Output("limits-details", "children"), Input("limits-settled", "data"), prevent_initial_call=True
    )
    def show(settled: dict[str, Any]) -> list[Component]:
        settings = json_object(settled.get("settings"), "The settings")
        if settings.get("view") not in VIEWS.keys() - {"survey"}:
            return []
        bench = Bench.of(scenario_in(settled), settings)
        with services.capacity.long():
            parts = _view(
                settings["view"], bench, Ensemble(bench.scenario, services.cache, services.capacity)
            )
        return [html.Div(parts, className=f"details {settings['view']}-details")]


def _view(name: str, bench: Bench, ensemble: Ensemble) -> list[Component]:
    if name in ("questions", "years"):
        if bench.tried == 0:
            return [html.P(NO_RULE, className="panel")]
        answer = full_answer(bench.scenario, ensemble, bench.tried)
        if name == "years":
            caption = f"“{bench.rule.name}” against today's rule in the same years. The band holds 8 in 10."
            return [YEARS.layout(figure=yearly_figure(answer.effect, bench.tried), caption=caption)]
        pairs = three_questions(answer, ensemble)
        return [
            html.Dl(
                [part for question, said in pairs for part in (html.Dt(question), html.Dd(said))],
                className="panel",
            )
        ]
    assessment = assess(ensemble, bench.comparison.replicates)
    if name == "why":
        return [_findings(assessment, bench), CATCH.layout(figure=catch_figure(assessment))]
    tables = [_table(each, assessment) for each in display_tables(assessment, bench.comparison).values()]
    key = html.P(f"{findings.uncertainty_sentence(assessment, bench.scenario)} {KEY}", className="aside")
    return [
        html.Section(
            [key, *tables], className="panel scrolls", tabIndex=0, **attributes(aria_label="Every measure")
        )
    ]


def _findings(assessment: Assessment, bench: Bench) -> Component:
    items = [
        html.Li(
            [
                colour_key("", "transparent" if each.rule is None else RULE_COLOURS[each.rule]),
                html.Span([html.B(each.lead), each.text.removeprefix(each.lead)]),
            ]
        )
        for each in findings.findings(assessment, bench.scenario)
    ]
    caveats = html.Ul(list(map(html.Li, findings.caveats(bench.scenario))))
    return html.Section(
        [html.Ul(items, className="findings"), html.H2("What this leaves out"), caveats], className="panel"
    )


def _table(table: Table, assessment: Assessment) -> Component:
    def cell(each: Cell) -> Component:
        notes = [f"({each.band})"] if each.band else []
        if each.fixed:
            notes.append(f"fixed growth: {each.fixed}")
        return html.Td(
            [html.B(each.value), " ", html.Span(each.change, className="change"), *map(html.Small, notes)]
        )

    names = [
        colour_key(each.rule.name, colour)
        for each, colour in zip(assessment.outcomes, RULE_COLOURS, strict=False)
    ]
    head = html.Tr([html.Th(each, scope="col") for each in [html.Span(table.title), *names]])
    body = [
        html.Tr([html.Th(with_tooltip([row.label], row.help), scope="row"), *map(cell, row.cells)])
        for row in table.rows
    ]
    return html.Table([html.Thead(head), html.Tbody(body)])
