"""The list of lessons with the student's progress, and their hand-in."""

import re
from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from flask import request

from app.lessons.hand_in import hand_in_of
from app.lessons.lesson import Lesson, lesson_numbers
from app.lessons.work import LONGEST_NAME, Work, read_work
from app.pages import shell
from app.pages.page import Services
from app.pages.parts import attributes, row
from app.printed.lab import hand_in_html

FINISHED = "perchlab-lessons"  # the names of finished lessons, as earlier releases kept them in the browser
INTRODUCTION = (
    "In each step you make a prediction, try it on a living lake, and find out why. A lesson takes about ten "
    "minutes. Your work is kept in this browser alone."
)


def layout(lessons: Mapping[str, Lesson], work: Work) -> list[Component]:
    """Return the sidebar that lists the lessons with the student's progress, above the hand-in form."""
    name = dmc.TextInput(
        id="student", label="Your name", value=work.name, size="xs", inputProps={"maxLength": LONGEST_NAME}
    )
    forget = dcc.ConfirmDialogProvider(
        html.Button("Start afresh", className="button"),
        id="forget",
        message="This erases your name and all your work from this browser. Have you saved your hand-in?",
    )
    return [
        dcc.Store(id=FINISHED, storage_type="local"),
        dcc.Download(id="hand-in-file"),
        html.H2("Lessons"),
        html.P(INTRODUCTION),
        html.Div(_entries(lessons, work, []), id="lessons"),
        html.H3("Hand in"),
        name,
        row(html.Button("Save my hand-in", id="hand-in", className="button primary"), forget, id="handing"),
        html.P(id="hand-in-status", role="status", **attributes(aria_live="polite")),
        html.H3("More"),
        _entry("One fish", "What a fish can do at each length", view="fish"),
        _entry("For teachers", "Mark hand-ins, and save lessons for homework", view="teacher"),
    ]


def install(dash: Dash, lessons: Mapping[str, Lesson], services: Services) -> None:
    """Register the callbacks that show progress, keep or erase the student's work, and save a hand-in."""

    @dash.callback(Output("lessons", "children"), Input(FINISHED, "data"), Input("work", "data"))
    def tick_finished(finished: Any, stored_work: Any) -> list[Component]:
        shell.keep_settings({"view": "lessons"})
        return _entries(lessons, read_work(stored_work), finished if isinstance(finished, list) else [])

    @dash.callback(
        Output("work", "data", allow_duplicate=True),
        Output(FINISHED, "data"),
        Output("student", "value"),
        Input("student", "value"),
        Input("forget", "submit_n_clicks"),
        State("work", "data"),
        prevent_initial_call=True,
    )
    def keep(name: str, _: int, stored_work: Any) -> tuple[Any, Any, Any]:
        if ctx.triggered_id == "forget":
            return Work().model_dump(), [], ""
        return read_work(stored_work).model_dump() | {"name": str(name)[:LONGEST_NAME]}, no_update, no_update

    @dash.callback(
        Output("hand-in-file", "data"),
        Output("hand-in-status", "children"),
        Input("hand-in", "n_clicks"),
        State("student", "value"),
        State("work", "data"),
        prevent_initial_call=True,
    )
    def save(_: int, name: str, stored_work: Any) -> tuple[dict[str, str], str]:
        work = read_work(stored_work)
        work.name = str(name)[:LONGEST_NAME]
        hand_in = hand_in_of(work, lessons)
        with services.capacity.urgent():
            content = hand_in_html(hand_in, lessons, services.runs.result, request.url_root)
        words = re.findall(r"[^\W_]+", hand_in.name)
        filename = f"perchlab-{'-'.join(words)[:40] or 'hand-in'}.html"
        said = f"Saved as {filename}. Give that file to your teacher."
        return {"content": content, "filename": filename, "type": "text/html"}, said


def _entries(lessons: Mapping[str, Lesson], work: Work, finished_before: list[str]) -> list[Component]:
    entries = []
    for name, number in lesson_numbers(lessons).items():
        lesson, own = lessons[name], work.lesson_work(name)
        reached = own.reached(lesson)
        note = f"{len(reached)} steps" if len(reached) > 1 else f"{len(reached)} step"
        if any(reached):
            note = f"{sum(reached)} of {note}"
        if own.is_finished(lesson) or (name in finished_before and not own.steps):
            note += " · ✓ finished"
        elif all(reached):
            note += " · the written answer is left"
        step = len(reached) if all(reached) else reached.index(False) + 1
        entries.append(_entry(f"{number}. {lesson.title}", note, lesson=name, step=step))
    return entries


def _entry(title: str, note: str, **settings: object) -> Component:
    return shell.go_button([html.B(title), html.Small(note)], "learn", None, settings, "entry")
