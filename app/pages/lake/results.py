"""What the page shows of a survey: what was read, any warnings, and the statistics."""

from typing import Any

from dash import Input, Output, html, no_update, remount
from dash.development.base_component import Component

from app.figures import survey as figures
from app.pages.forms import Form
from app.pages.lake import preview
from app.pages.lake.reading import Reading
from app.pages.panels import BLANK, Panel, drawn
from app.pages.parts import attributes, sentence, table
from app.reports import survey as words
from app.wording import without_flags
from engine.analyses.surveys import SurveyStatistics
from engine.core import printable

VIEW = Form("survey-view")
BY = Input(VIEW.id("by"), "value")
SPLITS = {"all": "all together", "gear": "by gear", "year": "by year"}
LENGTHS = Panel("catch-lengths", "Lengths in the catch")
PANELS = {
    name: Panel(name.replace("_", "-") + "-of-survey", title)
    for name, (title, _) in figures.STATISTIC_FIGURES.items()
}
INVITATION = "Upload a survey of your lake, and see its sizes, growth, survival and condition."
SHAPES = (
    "A row for each fish, with its length, and if you have them its age, weight, sex, maturity and date.",
    "Or counts by length: a row for each class of length, or a column for each.",
    "CSV, xlsx, xls or ods, with headings in English, Swedish, Finnish, German or French.",
    "Then fit a lake to it, and compare fishing rules there. With no file, a fit can start from typed lengths at age.",
    "The file stays in this tab. The server reads it and forgets it, and it is never put in a link.",
)
OF_SIZES = "Stock fish are those from stock length. On this page, ranges in brackets are 95% intervals."
OF_AGES = "Fish that were not aged are shared among the ages of the aged fish of their length."
OUTPUTS = {
    "state": Output("survey", "data-state"),
    "subject": Output("survey", "data-subject"),
    "answer": Output("survey-answer", "children"),
    "sentence": Output("survey-sentence", "children"),
    "read": Output("survey-read", "children"),
    "sizes": Output("survey-sizes", "children"),
    "ages": Output("survey-ages", "children"),
    "lacking": Output("survey-lacking", "children"),
    "figures": {name: panel.output for name, panel in (PANELS | {"psd": LENGTHS}).items()},
    "captions": {name: panel.caption for name, panel in (PANELS | {"psd": LENGTHS}).items()},
    "hidden": {name: Output(f"{panel.name}-place", "hidden") for name, panel in PANELS.items()},
}


def layout() -> Component:
    def scrolling(name: str, label: str) -> Component:
        return html.Div(
            id=name, className="panel scrolls", tabIndex=0, role="group", **attributes(aria_label=label)
        )

    growth, survival, *others = (html.Div(each.layout(), id=f"{each.name}-place") for each in PANELS.values())
    statistics = [
        growth,
        survival,
        LENGTHS.layout(VIEW.select("by", "Show", {}, SPLITS, width=130)),
        scrolling("survey-sizes", "Sizes"),
        *others,
        scrolling("survey-ages", "Length at age"),
        html.Ul(id="survey-lacking"),
    ]
    return html.Div(
        [
            html.P(id="survey-answer"),
            sentence(INVITATION, id="survey-sentence"),
            html.Div(html.Ul(list(map(html.Li, SHAPES)), className="shapes"), id="survey-read"),
            html.Div(statistics, className="statistics"),
        ],
        id="survey",
        className="view",
        **attributes(data_state="empty", data_subject=""),
    )


def shown(name: str, reading: Reading, by: str) -> dict[str, Any]:
    """For `OUTPUTS`."""
    said: dict[str, Any] = {"read": remount(html.Div(_what_was_read(reading))), "answer": ""}
    if reading.statistics is None:
        rest = {
            key: dict.fromkeys(part, no_update) if isinstance(part, dict) else no_update
            for key, part in OUTPUTS.items()
        }
        return rest | said | {"state": "refused", "sentence": f"{printable(name)}: {reading.problem}"}
    headline = f"{printable(name)}: {words.headline(reading.statistics.survey)}"
    said |= {"state": "read", "answer": words.answer(reading.statistics), "sentence": headline}
    return said | {"subject": printable(name)} | _statistics(reading.statistics, by)


def _what_was_read(reading: Reading) -> list[Component]:
    parts: list[Component] = []
    statistics, notes = reading.statistics, []
    if statistics and statistics.warnings:
        parts.append(
            html.Ul(
                [html.Li(without_flags(each)) for each in statistics.warnings],
                className="warnings",
                **attributes(aria_label="Warnings"),
            )
        )
    if reading.layout:
        read = words.notes(statistics) if statistics else []
        each = [] if reading.layout.counts else ["Each row is one fish."]
        notes = [html.P(" ".join([*each, *read]), id="survey-columns")]
    return [*parts, *preview.shown(reading), *notes]


def _statistics(statistics: SurveyStatistics, by: str) -> dict[str, Any]:
    findings, drawable = words.findings(statistics), figures.drawable(statistics)
    is_split = by in ("gear", "year") and bool(statistics.survey.names[by])
    specs = {
        name: draw(statistics) if name in drawable else BLANK
        for name, (_, draw) in figures.STATISTIC_FIGURES.items()
    }
    specs["psd"] = figures.lengths_figure(statistics, by if is_split else "")
    if by != "all" and not is_split:
        findings["psd"] += f" No column gives the {by}."
    usual_role = "gear" if len(statistics.by_gear) > 1 else "year"
    role = by if is_split else usual_role
    return {
        "sizes": [html.H2("Sizes"), table(*words.sizes_table(statistics, role)), html.P(OF_SIZES)],
        "ages": [html.H2("Ages"), table(*words.ages_table(statistics)), html.P(OF_AGES)]
        if statistics.length_at_age
        else None,
        "lacking": [
            html.Li(f"{words.TITLES[name]}: {findings[name]}")
            for name in PANELS
            if name not in drawable and name in findings
        ],
        "figures": {name: drawn(spec) for name, spec in specs.items()},
        "captions": {name: findings.get(name, "") for name in specs},
        "hidden": {name: name not in drawable for name in PANELS},
    }
