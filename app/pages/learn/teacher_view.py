"""The teacher's view: a class's hand-ins in one table, and worksheets to print."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from app.lessons import marking
from app.lessons.hand_in import TAIL
from app.lessons.lesson import Lesson, lesson_numbers
from app.pages.learn.saved_lesson import saved_lesson_html
from app.pages.page import Services
from app.pages.parts import attributes, button, row, sentence, table
from app.printed.lab import worksheet_html
from app.reports.spreadsheets import to_csv
from engine import ScenarioError
from engine.core import unknown_name

SHEETS = {"homework": "Homework", "worksheet": "Worksheet", "key": "Answer key"}
HOMEWORK = "Homework is the whole lesson in one file, which works with no server or network. The others are to print."
NO_PROOF = (
    "A hand-in is no proof against cheating: it is made from what the student's browser holds, and anyone can see "
    "the answer keys. The files are read afresh each time, and the server keeps nothing of them."
)


def sidebar(lessons: Mapping[str, Lesson]) -> list[Component]:
    """Return the buttons that download each lesson as homework, as a worksheet and as its answer key."""
    parts: list[Component] = [
        html.H2("Lessons to hand out"),
        html.P(HOMEWORK),
        html.P(id="sheet-status", role="status"),
        dcc.Download(id="sheet-file"),
    ]
    for name, number in lesson_numbers(lessons).items():
        title = lessons[name].title
        sheets = [
            html.Button(
                label,
                id={"sheet": number, "kind": kind},
                className="button",
                **attributes(aria_label=f"{label}: {title}"),
            )
            for kind, label in SHEETS.items()
        ]
        parts += [html.P(html.B(f"{number}. {title}")), row(*sheets, class_name="sheets")]
    return parts


def layout() -> list[Component]:
    """Return the zone where a teacher drops hand-ins, and the place for their marks."""
    zone = [
        html.P("Drop your class's hand-ins here, or"),
        button("Choose hand-ins", "hand-ins", "button primary"),
    ]
    return [
        dcc.Download(id="marks-file"),
        html.Div(zone, id="drop-zone", className="row", **attributes(data_tail=str(TAIL))),
        row(
            sentence(id="marks-sentence"),
            html.Button("Download CSV", id="marks-csv", className="button", hidden=True),
            button("Clear", "forget-hand-ins", id="marks-clear", hidden=True),
        ),
        html.Div(id="marks"),
        html.P(NO_PROOF, className="aside"),
    ]


def install(dash: Dash, lessons: Mapping[str, Lesson], services: Services) -> None:
    """Register the callbacks that mark hand-ins, and download the marks and the worksheets."""

    def marks_of(files: list[dict[str, str]] | None) -> marking.Marks:
        if len(files or ()) > marking.MOST_FILES:
            raise ScenarioError(
                f"{marking.MOST_FILES} files can be marked at once; press Clear, and drop fewer."
            )
        return marking.mark(((str(each["name"])[:200], str(each["data"])) for each in files or ()), lessons)

    @dash.callback(
        Output("marks-sentence", "children"),
        Output("marks", "children"),
        Output("marks-csv", "hidden"),
        Output("marks-clear", "hidden"),
        Input("hand-ins", "data"),
    )
    def show(files: list[dict[str, str]] | None) -> tuple[str, list[Component], bool, bool]:
        try:
            marks = marks_of(files)
        except ScenarioError as error:
            return str(error), [], True, False
        count = len(files or ()) - len(marks.skipped)
        said = "1 hand-in" if count == 1 else f"{count} hand-ins"
        if marks.skipped:
            said += f", and {len(marks.skipped)} skipped"
        notes = [*(f"Skipped {each['file']}. {each['reason']}" for each in marks.skipped), *marks.warnings]
        parts: list[Component] = [html.Ul(list(map(html.Li, notes)), className="warnings")] if notes else []
        parts += [
            *_table("The class", marking.STUDENT_HEADINGS, marks.students),
            *_table("What the class got wrong", marking.QUESTION_HEADINGS, marks.questions),
        ]
        return f"{said}." if files else "No hand-ins yet.", parts, not marks.students, not files

    @dash.callback(
        Output("marks-file", "data"),
        Input("marks-csv", "n_clicks"),
        State("hand-ins", "data"),
        prevent_initial_call=True,
    )
    def download(_: int, files: list[dict[str, str]]) -> dict[str, str]:
        return {
            "content": to_csv(marks_of(files).students, has_users_text=True),
            "filename": "class.csv",
            "type": "text/csv",
        }

    @dash.callback(
        Output("sheet-file", "data"),
        Input({"sheet": ALL, "kind": ALL}, "n_clicks"),
        prevent_initial_call=True,
        running=[(Output("sheet-status", "children"), "The file is being made…", "")],
    )
    def sheet(clicks: list[int | None]) -> dict[str, str]:
        names = {number: name for name, number in lesson_numbers(lessons).items()}
        if not any(clicks) or (number := ctx.triggered_id["sheet"]) not in names:
            raise PreventUpdate
        name, kind = names[number], ctx.triggered_id["kind"]
        if kind not in SHEETS:
            raise unknown_name("kind of sheet", kind, SHEETS)
        if kind == "homework":
            with services.capacity.long():
                content = saved_lesson_html(name, lessons[name], services.runs.result)
        else:
            content = worksheet_html(name, lessons[name], is_key=kind == "key")
        return {"content": content, "filename": f"lesson-{number}-{kind}.html", "type": "text/html"}


def _table(title: str, headings: Mapping[str, str], rows: list[dict[str, Any]]) -> list[Component]:
    if not rows:
        return []
    content = [html.H2(title), table(headings.values(), ([each[name] for name in headings] for each in rows))]
    return [html.Section(content, className="panel scrolls", tabIndex=0, **attributes(aria_label=title))]
