"""What the Explore page asks of the server.

The page pulls a run a chunk at a time, so abandoning a run is just not asking for more of it.
"""

import hashlib
import math
from dataclasses import asdict
from itertools import takewhile

from flask import Blueprint, Response, request

from app.caching.lru import LruCache
from app.caching.runs import Runs
from app.figures.over_time import time_figures
from app.figures.span import Span
from app.pages.explore.frames import frames
from app.pages.explore.headline import headline
from app.pages.explore.packing import MIMETYPE, packed, typed_traces
from app.pages.explore.setup import setup
from app.pages.requests import Json, attachment, request_body, scenario_in, whole_number
from app.reports.exports import csv_of_two, csv_text
from app.reports.file_names import file_stem
from app.server.capacity import Capacity
from engine import Scenario, Summary
from engine.core import TABLES, Record, read_number, unknown_name
from engine.models import least_giant_mm
from engine.runs import MOST_CHUNKS
from engine.scenarios import from_link, from_toml, to_document, to_link, to_single_precision, to_toml

ANSWERS_BYTES = 150_000_000


def blueprint(runs: Runs, capacity: Capacity) -> Blueprint:
    routes = Blueprint("explore", __name__, url_prefix="/_explore")
    answers = LruCache[bytes](ANSWERS_BYTES)  # a class moves its sliders to the same places

    def headline_of(body: Json, scenario: Scenario, reached: int, summary: Summary | None) -> Json:
        link = body.get("pinned")
        earlier = from_link(str(link)) if link else None
        pinned = (earlier, runs.summary(earlier)) if earlier else None
        components = headline(scenario, reached, summary, pinned, failed=body.get("failed") is True)
        return {"pinned": link, "components": components}

    @routes.post("/run")
    def run() -> Response:
        body = request_body()
        scenario = scenario_in(body)
        index = whole_number(body.get("chunk", 0), "The chunk", 0, MOST_CHUNKS)
        key = hashlib.sha256(
            repr((to_link(scenario), index, body.get("figures"), body.get("pinned"))).encode()
        ).digest()
        if (content := answers.get(key)) is None:
            with capacity.urgent():
                content = answers.get(key) or packed(part_of_a_run(body, scenario, index))
            answers.put(key, content, len(content))
        return Response(content, mimetype=MIMETYPE)

    def part_of_a_run(body: Json, scenario: Scenario, index: int) -> Json:
        chunk = runs.chunk(scenario, index)
        summary = None
        if chunk.end == scenario.duration:
            summary = runs.summary(scenario) if index else runs.summary_of_one_chunk(scenario, chunk)
        return {
            "setup": None if index else setup(scenario),
            "end": chunk.end,
            "view": view(
                Span(scenario, chunk.record, (chunk.end - chunk.start) / scenario.duration, can_zoom=True),
                body.get("figures"),
            ),
            "summary": asdict(summary) if summary else None,
            "headline": headline_of(body, scenario, chunk.end, summary),
        }

    @routes.post("/setup")
    def setup_alone() -> Json:
        return {"setup": setup(scenario_in(request_body()))}

    @routes.post("/headline")
    @capacity.urgent()
    def headline_alone() -> Json:
        """For a run that has been pinned or unpinned since it came, or has failed."""
        body = request_body()
        scenario = scenario_in(body)
        reached = whole_number(body.get("end"), "The end", 0, scenario.duration)
        return headline_of(
            body, scenario, reached, runs.summary(scenario) if reached == scenario.duration else None
        )

    @routes.post("/detail")
    @capacity.urgent()
    def detail() -> Response:
        """A closer look at part of a run."""
        body = request_body()
        scenario = scenario_in(body)
        start = math.floor(read_number(body.get("start"), "The start", (0, scenario.duration - 1e-9)))
        end = math.ceil(read_number(body.get("end"), "The end", (start + 1e-9, scenario.duration)))
        chunks = takewhile(lambda chunk: chunk.start < end, runs.chunks(scenario))
        records = [chunk.record for chunk in chunks if chunk.end > start]
        record = Record.join([each.between(start, end) for each in records])
        span = Span(
            scenario, record, 1.5, can_zoom=True, least_giant_mm=least_giant_mm(records[0].cohorts, 1)
        )
        closer = view(span, body.get("figures"))
        return Response(packed({"start": start, "end": end, "view": closer}), mimetype=MIMETYPE)

    @routes.post("/traces")
    @capacity.urgent()
    def other_traces() -> Response:
        """A run comes with the figures in view alone, so that the others cost a slider's move nothing."""
        body = request_body()
        result = runs.result(scenario_in(body))
        others = traces(Span(result.scenario, result.record, can_zoom=True), body.get("figures"))
        return Response(packed(others), mimetype=MIMETYPE)

    @routes.post("/onward")
    @capacity.urgent()
    def onward() -> Json:
        scenario = scenario_in(request_body())
        *_, last = runs.chunks(scenario)
        return {"scenario": to_document(scenario.onward(to_single_precision(last.state)))}

    @routes.post("/open")
    def open_file() -> Json:
        scenario = from_toml(request.get_data())
        return {"scenario": to_document(scenario), "link": to_link(scenario)}

    @routes.get("/scenario.toml")
    def save_file() -> Response:
        scenario = from_link(request.query_string.decode(errors="replace"))
        return attachment(to_toml(scenario), "application/toml", f"{file_stem(scenario)}.toml")

    @routes.get("/<name>.csv")
    @capacity.long()
    def table(name: str) -> Response:
        if name not in TABLES:
            raise unknown_name("table", name, TABLES)
        scenario = from_link(request.query_string.decode(errors="replace").partition("&pinned=")[0])
        result, pinned = runs.result(scenario), request.args.get("pinned")
        lines = csv_of_two(result, runs.result(from_link(pinned)), name) if pinned else csv_text(result, name)
        return attachment(lines, "text/csv", f"{file_stem(scenario)}-{name}.csv")

    return routes


def view(span: Span, wanted: object = None) -> Json:
    return {"traces": traces(span, wanted), "tables": frames(span)}


def traces(span: Span, wanted: object) -> Json:
    """Of one figure in each panel: the one that is `wanted` there, if the model has it, or else the first."""
    names, panels = wanted if isinstance(wanted, list) else [], dict[str, str]()
    figures = time_figures(span.scenario)
    for name, each in figures.items():
        if name in names or each.panel not in panels:
            panels[each.panel] = name
    return {name: typed_traces(figures[name].traces(span)) for name in panels.values()}
