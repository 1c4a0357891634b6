"""The first screen: the sentence, the two figures and the table. It is built here, and the script puts it in place."""

from dash import html
from dash.development.base_component import Component

from app.figures.answer import main_figures
from app.figures.palette import RULE_COLOURS
from app.pages.limits.sidebar import action
from app.pages.panels import save_buttons
from app.pages.parts import attributes, colour_key
from app.pages.requests import Json
from app.reports import answer as words
from app.reports.answer import Change
from app.reports.findings import today_sentence
from engine.analyses.limits import Answer

PANELS = ("left-figure", "right-figure")


def layout() -> list[Component]:
    """Return the empty places of the first screen."""
    panels = [
        html.Section(
            [
                html.Div(
                    [html.H2(id=f"{name}-title"), html.Span(id=f"{name}-hint", className="hint")],
                    className="heading",
                ),
                html.Div(
                    html.Div(
                        id=name, className="plot", role="img", **attributes(aria_labelledby=f"{name}-title")
                    ),
                    className="plot-frame",
                ),
                html.Div(
                    [html.P(), save_buttons(name, f"The {name.replace('-', ' ')}")], className="caption"
                ),
            ],
            className=f"panel {name}",
        )
        for name in PANELS
    ]
    status = html.Span(id="limits-status", role="status")
    return [
        html.Div([html.P(id="limits-headline", role="status"), html.P(id="limits-note")], className="answer"),
        html.Div(panels, className="pair"),
        html.Section(
            [
                html.Div(id="limits-table", className="scrolls"),
                html.Div([html.Span(id="limits-key"), status], className="under"),
                html.Ul(id="limits-warnings", className="warnings", **attributes(aria_label="Warnings")),
            ],
            className="panel rules",
            **attributes(aria_label="The rules compared"),
        ),
    ]


def contents(answer: Answer, *, is_searching: bool = False) -> Json:
    """Return the first screen's texts and components by their elements' ids, and its figures."""
    headline, note = words.headline(answer), words.note(answer)
    if is_searching:
        headline, note = (
            "Looking for the best rule…",
            f"Your goal is {words.goal_in_words(answer.comparison)}.",
        )
    elif answer.search and answer.search.sentence and not answer.search.tried and not answer.is_best:
        note += f" {answer.search.sentence}"
    parts: Json = {
        "limits-headline": headline,
        "limits-note": note,
        "limits-today": today_sentence(answer.scenario, answer.effects[0]),
        "limits-table": _table(answer),
        "limits-key": words.key_to_bars(answer.scenario),
        "limits-warnings": list(map(html.Li, words.warnings(answer))),
    }
    figures = {}
    for name, (title, hint, figure) in zip(PANELS, main_figures(answer), strict=True):
        can_click = any("customdata" in trace for trace in figure["data"])
        parts |= {
            f"{name}-title": title,
            f"{name}-hint": f"{hint} Click one to try it." if can_click else hint,
        }
        figures[name] = figure
    return {"parts": parts, "figures": figures}


def _table(answer: Answer) -> Component:
    rows, today = words.rule_rows(answer), answer.effects[0].rule
    places = [words.bar_places(rows, column) for column in range(4)]
    body = []
    for index, row in enumerate(rows):
        is_tried = str(row.place == answer.tried).lower()
        name = action(
            colour_key(row.name, RULE_COLOURS[row.place]),
            "try",
            row.place,
            "name",
            aria_pressed=is_tried,
            title="Put this rule on the sliders",
        )
        cells = [_cell(change, column[index]) for change, column in zip(row.changes, places, strict=True)]
        remove = action("×", "remove", row.place, "close", aria_label=f"Remove {row.name}")
        body.append(
            html.Tr(
                [html.Th([name, html.Small(row.label)], scope="row"), *cells, html.Td(remove)],
                className="" if row.is_final else "estimated",
                style={"--colour": RULE_COLOURS[row.place]},
            )
        )
    amounts = [
        html.Th(colour_key(today.name, RULE_COLOURS[0]), scope="row"),
        *map(html.Td, words.todays_amounts(answer)),
        html.Td(),
    ]
    head = [html.Th(each, scope="col") for each in ("In the long run", *words.headings(answer.comparison))]
    return html.Table(
        [
            html.Thead(html.Tr([*head, html.Td()])),
            html.Tbody(
                [*body, html.Tr(amounts, className="today" if answer.is_final[0] else "today estimated")]
            ),
        ]
    )


def _cell(change: Change, places: tuple[float, float, float, float] | None) -> Component:
    if places is None:
        return html.Td(html.B(change.text))
    style = {
        f"--{name}": f"{place}%" for name, place in zip(("zero", "low", "value", "high"), places, strict=True)
    }
    spoken = (
        attributes(role="img", aria_label=change.range_text, title=change.range_text)
        if change.range_text
        else {}
    )
    return html.Td(
        html.Div([html.B(change.text), html.Span(html.I(), className="range", style=style, **spoken)])
    )
