"""A lesson as one HTML file that needs no server, with its runs worked out beforehand.

It holds Explore's own layout, scripts and figures, and the page's judgements. Its own script is in assets/offline.
"""

import base64
import json
import math
import posixpath
import re
import zlib
from collections.abc import Callable
from dataclasses import asdict
from importlib.resources import files
from itertools import product
from typing import Any

import numpy as np
from markupsafe import Markup

from app.asset_folder import ASSETS
from app.figures.over_time import time_figures
from app.figures.palette import css_variables
from app.figures.span import Span
from app.lessons import hand_in, judging, work
from app.lessons.lesson import Lesson, Step
from app.pages.explore.frames import frames
from app.pages.explore.headline import headline
from app.pages.explore.layout import results
from app.pages.explore.packing import packed, typed_traces
from app.pages.explore.setup import setup
from app.pages.learn.terms import paragraph
from app.pages.requests import Json, JsonWithComponents
from app.printed.templates import render_template
from app.shown_values import value_text
from engine import Result, Scenario, ScenarioError
from engine.core import Parameter
from engine.models import least_giant_mm

LARGEST_FILE = 15_000_000  # bytes
ROOM_FOR_RUNS = 6_800_000  # bytes before base64, beside Plotly and the scripts
PLACES = {1: 21, 2: 6, 3: 4}  # on each slider, by the number of a step's sliders
MOST_RUNS = 300
# The shares of a screen's points in the lines, and of its moments for the cursor, that are tried until the runs fit.
DETAILS = ((0.7, 0.22), (0.45, 0.12), (0.3, 0.06))
ENTRY = "offline/lesson.mjs"
STYLES = ("frame.css", "explore.css", "learn.css", "offline/lesson.css")
IMPORT = re.compile(r'^(import (?:[^;"]+ from )?)"(\.[^"]+)";', re.MULTILINE)


def saved_lesson_html(name: str, lesson: Lesson, run: Callable[[Scenario], Result]) -> str:
    """Return the file, or raise ScenarioError with the reason why this lesson cannot be saved so."""
    places = [[_places(step, each) for each in step.parameters] for step in lesson.steps]
    if (count := sum(math.prod(map(len, each)) for each in places)) > MOST_RUNS:
        raise _refusal(
            f"its sliders need {count:,} runs, and a file holds {MOST_RUNS}. Split it, or use fewer sliders"
        )
    for detail in DETAILS:
        if (steps := _steps(lesson, places, run, detail)) is not None:
            break
    else:
        raise _refusal(f"its runs do not fit in {LARGEST_FILE // 10**6} MB. Split it, or shorten its runs")
    data = {
        "name": name,
        "title": lesson.title,
        "introduction": paragraph(lesson.introduction),
        "conclusion": paragraph(lesson.conclusion),
        "openQuestion": lesson.open_question,
        "steps": steps,
        "results": results(),
        "goingOn": judging.GOING_ON,
        "handInFormat": hand_in.FORMAT,
        "limits": {"name": work.LONGEST_NAME, "answer": work.LONGEST_ANSWER, "tried": work.MOST_TRIED},
        "sheet": render_template("sheet.html"),
    }
    styles = "".join([css_variables(), *((ASSETS / each).read_text("utf-8") for each in STYLES)])
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")
    page = render_template(
        "saved_lesson.html",
        title=lesson.title,
        entry=ENTRY,
        styles=Markup(styles),
        plotly=Markup(plotly),
        modules=_as_script({"imports": _modules(ENTRY, {})}),
        lesson=_as_script(data),
    )
    if len(page.encode()) >= LARGEST_FILE:
        raise _refusal(f"it would be larger than {LARGEST_FILE // 10**6} MB. Split it")
    return page


def _refusal(reason: str) -> ScenarioError:
    return ScenarioError(f"This lesson cannot be saved to work without a server: {reason}.")


def _as_script(data: Json) -> Markup:
    """Return JSON in which no text can end the element that holds it."""
    return Markup(
        json.dumps(data, default=JsonWithComponents.default, separators=(",", ":")).replace("<", "\\u003c")
    )


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """Add a module and all that it imports to an import map, each as an address that holds its own text."""

    def by_its_name(statement: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(name), statement[2]))
        _modules(imported, found)
        return f'{statement[1]}"{imported}";'

    if name not in found:
        found[name] = ""
        source = IMPORT.sub(by_its_name, (ASSETS / name).read_text("utf-8"))
        found[name] = f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"
    return found


def _places(step: Step, parameter: Parameter) -> list[float | None]:
    """Return the values at which a slider stops. They lie on its own steps, and include the start and the solution."""
    slider = parameter.slider
    low, high = (math.log10(each) if slider.log else each for each in (slider.low, slider.high))
    stride = slider.step * math.ceil((high - low) / slider.step / (PLACES[len(step.sliders)] - 1) - 1e-9)
    positions = np.append(np.arange(low, high - stride / 2, stride), high).tolist()
    values: list[float | None] = [
        float(f"{10**each:.2g}" if slider.log else f"{each:.10g}") for each in positions
    ]
    if parameter.optional:
        values[-1] = None
    own = [lake.parameters[parameter.name] for lake in (step.start, step.solved)]
    return sorted({*values, *own}, key=lambda value: math.inf if value is None else value)


def _steps(
    lesson: Lesson,
    places: list[list[list[float | None]]],
    run: Callable[[Scenario], Result],
    detail: tuple[float, float],
) -> list[Json] | None:
    """Return each step with its runs, or None as soon as they are too large."""
    steps, room = [], ROOM_FOR_RUNS
    for number, (step, its_places) in enumerate(zip(lesson.steps, places, strict=True), 1):
        runs: dict[str, Json] = {}
        for stops in product(*map(enumerate, its_places)):
            key = ",".join(str(index) for index, _ in stops)
            values = {name: value for name, (_, value) in zip(step.sliders, stops, strict=True)}
            try:
                scenario = step.start.replace(parameters=values)
                content = zlib.compress(_packed_run(step, run(scenario), detail), 9)
                runs[key] = asdict(judging.judge(step, scenario, run)) | {
                    "run": base64.b64encode(content).decode()
                }
            except ScenarioError as error:
                runs[key] = {"refusal": str(error)}
                continue
            if (room := room - len(content)) < 0:
                return None
        if not any(each.get("is_met") for each in runs.values()):
            raise _refusal(f"no place of the sliders meets the goal of step {number}, not even its solution")
        steps.append(_described(step, its_places) | {"runs": runs})
    return steps


def _described(step: Step, places: list[list[float | None]]) -> Json:
    sliders = [
        {
            "label": each.label,
            "texts": [value_text(each, value) for value in values],
            "start": values.index(step.start.parameters[each.name]),
            "solution": values.index(step.solved.parameters[each.name]),
        }
        for each, values in zip(step.parameters, places, strict=True)
    ]
    return {
        "question": step.question,
        "choices": step.choices,
        "answer": step.choices[step.answer - 1],
        "shuffle": step.shuffle,
        "texts": {name: paragraph(getattr(step, name)) for name in ("question", "task", "explanation")},
        "sliders": sliders,
        "panels": step.panels,
        "range": step.time_range,
    }


def _packed_run(step: Step, result: Result, detail: tuple[float, float]) -> bytes:
    """Return a run as the server would send it, but of the part that the step shows, and with fewer points."""
    scenario = result.scenario
    record = result.record.between(*step.time_range) if step.time_range else result.record
    lines, moments = (
        Span(scenario, record, share, least_giant_mm=least_giant_mm(result.record.cohorts, 1))
        for share in detail
    )
    traces = {name: typed_traces(each.traces(lines)) for name, each in time_figures(scenario).items()}
    view = {"traces": traces, "tables": frames(moments)}
    components = headline(scenario, scenario.duration, result.summary, None, can_unschedule=False)
    return packed(
        {
            "setup": setup(scenario),
            "end": scenario.duration,
            "view": _coarser(view),
            "summary": asdict(result.summary),
            "headline": {"pinned": None, "components": components},
        }
    )


def _coarser(part: Any) -> Any:
    """Return a part of a view with its numbers cut to between four and five digits, which packs far smaller."""
    if isinstance(part, dict):
        return {name: each if name == "born" else _coarser(each) for name, each in part.items()}
    if isinstance(part, list):
        return list(map(_coarser, part))
    if isinstance(part, np.ndarray) and part.dtype == np.float32:
        return ((part.view(np.uint32) + 0x80) & 0xFFFFFF00).view(np.float32)
    return part
