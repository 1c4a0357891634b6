"""One step of a lesson: predict, try, and then understand."""

import json
import random
from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from app.caching.lru import LruCache
from app.lessons.judging import GOING_ON, Judgement, judge
from app.lessons.lesson import Lesson, Step
from app.lessons.work import LONGEST_ANSWER, LessonWork, StepWork, read_work
from app.pages import shell
from app.pages.frame.sliders import some_controls
from app.pages.learn.terms import paragraph
from app.pages.page import Services
from app.pages.parts import attributes
from app.pages.requests import whole_number
from engine import Scenario
from engine.core import unknown_name
from engine.scenarios import from_link, to_link

JUDGEMENTS = LruCache[Judgement](10_000_000)  # on lakes, and so nothing of any student's
OUTPUTS = {
    "choices": Output("step-choices", "children"),
    "trial": Output("step-trial", "hidden"),
    "introduction": Output("step-introduction", "hidden"),
    "status": Output("step-status", "children"),
    "readings": Output("step-readings", "children"),
    "why": Output("step-why", "children"),
    "ending": Output("step-ending", "hidden"),
    "steps": Output("step-list", "children"),
    "shown": Output("step-shown", "data"),
}


def layout(name: str, lesson: Lesson, number: int, work: LessonWork) -> list[Component]:
    """Return the sidebar of one step of a lesson, with its later parts hidden until they are reached."""
    step, own = lesson.steps[number - 1], work.step_work(lesson, number)
    order = list(enumerate(step.choices))
    if step.shuffle:
        random.shuffle(order)
    choices = [html.Button(text, id={"choice": index}, className="button") for index, text in order]
    show_me = html.Button(
        "Show me",
        id="step-show",
        className="button",
        **attributes(data_action="set", data_values=json.dumps(step.solution)),
    )
    trial = [
        html.H3("Try it"),
        paragraph(step.task),
        *some_controls(step.parameters, step.start.parameters),
        html.Dl(id="step-readings"),
        html.Div([html.Span(id="step-status", role="status"), show_me], className="row goal"),
    ]
    answer = dcc.Textarea(id="step-written", value=work.written, maxLength=LONGEST_ANSWER, rows=5)
    ending = [
        html.H3("To take away"),
        paragraph(lesson.conclusion),
        html.Div(
            [html.H3("In your own words"), html.Label(lesson.open_question, htmlFor="step-written"), answer],
            hidden=not lesson.open_question,
            **attributes(data_lesson=name),
        ),
        html.Button("Finish", id="step-finish", className="button primary"),
    ]
    return [
        dcc.Store(id="step-place", data={"lesson": name, "step": number}),
        dcc.Store(id="step-shown", data={}),
        html.H2(lesson.title),
        html.Div(id="step-list", className="row tabs", role="group", **attributes(aria_label="Steps")),
        paragraph(lesson.introduction, id="step-introduction", hidden=number > 1 or bool(own)),
        html.H3("Predict"),
        paragraph(step.question),
        html.Div(
            [] if own else choices,
            id="step-choices",
            className="choices",
            role="group",
            **attributes(aria_label="Your prediction"),
        ),
        html.Div(trial, id="step-trial", hidden=True),
        html.Div(id="step-why"),
        html.Div(ending, id="step-ending", hidden=True),
    ]


def install(dash: Dash, lessons: Mapping[str, Lesson], services: Services) -> None:
    """Register the callbacks that take a student through a step, and keep their work in the browser."""
    # Typing is kept at once, so that a reload cannot overtake the server's answer.
    dash.clientside_callback(
        ClientsideFunction("perchlab", "written"),
        Input("step-written", "value"),
        State("step-place", "data"),
        State("work", "data"),
        prevent_initial_call=True,
    )
    dash.clientside_callback(
        ClientsideFunction("perchlab", "stepDone"),
        Input("step-work", "data"),
        State("work", "data"),
        prevent_initial_call=True,
    )

    # One callback, which tells what to do from the state of the page: any one call of it can be dropped.
    @dash.callback(
        OUTPUTS,
        {
            "place": Input("step-place", "data"),
            "link": shell.LAKE,
            "clicks": [
                Input({"choice": ALL}, "n_clicks"),
                Input("step-show", "n_clicks"),
                Input("step-finish", "n_clicks"),
            ],
            "choices": State({"choice": ALL}, "id"),
            "shown": State("step-shown", "data"),
            "stored_work": State("work", "data"),
        },
    )
    def advance(
        place: dict[str, Any],
        link: str,
        clicks: list[Any],
        choices: list[dict[str, int]],
        shown: dict[str, Any],
        stored_work: Any,
    ) -> dict[str, Any]:
        if (name := place["lesson"]) not in lessons:
            raise unknown_name("lesson", name, lessons)
        lesson, work, (chosen, show_me, finish) = lessons[name], read_work(stored_work), clicks
        number = whole_number(place["step"], "The step", 1, len(lesson.steps))
        step, own = lesson.steps[number - 1], work.lesson_work(name).step_work(lesson, number)
        answer: dict[str, Any] = dict.fromkeys(OUTPUTS, no_update)
        if own is None and (
            picked := [each["choice"] for each, count in zip(choices, chosen, strict=True) if count]
        ):
            prediction = step.choices[whole_number(picked[0], "The choice", 0, len(step.choices) - 1)]
            own = work.lesson_work(name).steps[str(number)] = StepWork(
                question=step.question, prediction=prediction
            )
            shell.focus("#step-trial [role=slider]")
        if not shown:
            shell.keep_settings(place)  # so that the Learn tab leads back here
        if own and not shown:
            shell.pin(to_link(step.start))
            answer |= {"choices": html.P(f"You predict: {own.prediction}", className="predicted")}
            answer |= {"trial": False, "introduction": True}
        if own:
            if show_me and not own.is_reached:
                own.was_shown = True
            if link != shown.get("link"):
                answer |= _check_goal(step, own, from_link(link), services)
            answer["shown"] = {"link": link, "why": own.is_reached}
        if own and own.is_reached and not shown.get("why"):
            answer |= {"why": _explanation(name, lesson, number, own), "ending": number < len(lesson.steps)}
        if finish:
            shell.go("learn", view="lessons")
        if not shown or answer["why"] is not no_update:
            answer["steps"] = _steps(name, work.lesson_work(name).reached(lesson), number)
        if own:  # Only this step's work is sent back, since the rest may have changed meanwhile, or in another tab.
            set_props("step-work", {"data": {"lesson": name, "step": number, "work": own.model_dump()}})
        return answer


def _check_goal(step: Step, own: StepWork, scenario: Scenario, services: Services) -> dict[str, Any]:
    """Check a student's run against the step's goal, and return the status and the readings to show.

    The try is recorded in their work. If it meets the goal, an arrow points at the place in the figures.
    """
    if scenario.preset != step.start.preset:
        return {"status": "This is another lake than the step's; press Show me, or open the step again."}
    judged = _judgement(step, scenario, services)
    readings = [part for label, text in judged.readings for part in (html.Dt(label), html.Dd(text))]
    if scenario == step.start:
        return {"readings": readings, "status": judged.status}
    own.record_try(judged.tried)
    if judged.is_met or not own.is_reached:
        own.link = to_link(scenario)
    status = GOING_ON if own.is_reached and not judged.is_met else judged.status
    own.is_reached |= judged.is_met
    if judged.pointer:
        shell.point_at(own.link, judged.pointer)
    return {"readings": readings, "status": status}


def _judgement(step: Step, scenario: Scenario, services: Services) -> Judgement:
    key = repr(step), to_link(scenario)
    if (judged := JUDGEMENTS.get(key)) is None:
        # The student has just waited a turn for this run, and should not wait another to hear of it.
        with nullcontext() if services.runs.is_in_memory(scenario) else services.capacity.urgent():
            judged = judge(step, scenario, services.runs.result)
        JUDGEMENTS.put(key, judged, 5000 + len(key[1]))
    return judged


def _steps(name: str, reached: list[bool], present: int) -> list[Component]:
    return [
        shell.go_button(
            f"Step {number} ✓" if is_reached else f"Step {number}",
            "learn",
            None,
            {"lesson": name, "step": number},
            aria_pressed=str(number == present).lower(),
        )
        for number, is_reached in enumerate(reached, 1)
    ]


def _explanation(name: str, lesson: Lesson, number: int, own: StepWork) -> Component:
    step = lesson.steps[number - 1]
    right = step.choices[step.answer - 1]
    verdict = "Your prediction was right." if own.prediction == right else f"The answer is “{right}”"
    parts = [html.H3("Why"), html.P(html.B(verdict)), paragraph(step.explanation)]
    if number < len(lesson.steps):
        parts.append(
            shell.go_button(
                "Next step", "learn", None, {"lesson": name, "step": number + 1}, "button primary"
            )
        )
    return html.Div(parts, className="why")
