"""What the page's script asks of the server. Each request has the scenario as a link, and the fragment's settings."""

from typing import Any

from flask import Blueprint, request

from app.pages.limits import first_screen, sidebar
from app.pages.limits.bench import Bench
from app.pages.limits.editing import edited
from app.pages.limits.work import Work
from app.pages.page import Services
from app.pages.requests import Json, json_object, request_body, scenario_in, whole_number
from app.printed.report import handout_html, report_html
from app.reports.comparison_tables import csv_rows
from app.reports.file_names import file_stem
from app.reports.spreadsheets import to_csv
from engine.analyses.limits import assess, full_answer
from engine.core import unknown_name
from engine.scenarios import to_link

FILES = {"handout": "handout.html", "report": "report.html", "csv": "rules.csv"}
RULES_LEFT = "Your rules were for the other lake, so this one begins with its own. Go back to return to them."
MOST_STEPS = 1000


def _bench_in(body: Json) -> Bench:
    return Bench.of(scenario_in(body), json_object(body.get("settings", {}), "The settings"))


def _edited_bench(body: Json) -> Bench:
    return edited(_bench_in(body), str(body.get("field")), body.get("value", ""))


def _address(bench: Bench) -> Json:
    return {"link": to_link(bench.scenario), "settings": bench.settings()}


def blueprint(services: Services) -> Blueprint:
    """Return the page's routes."""
    routes, capacity = Blueprint("limits", __name__, url_prefix="/_limits"), services.capacity

    @routes.post("/edit")
    def edit() -> Json:
        """Return the address after one control has been changed."""
        body = request_body()
        before, after = _bench_in(body), _edited_bench(body)
        has_own_rules = not before.follows_search or before.scenario.fit
        is_dropped = (
            body.get("field") == "preset" and before.comparison.rules[1:] != after.comparison.rules[1:]
        )
        return _address(after) | ({"notice": RULES_LEFT} if has_own_rules and is_dropped else {})

    @routes.post("/sidebar")
    def fill_sidebar() -> Json:
        """Return the sidebar, and the address that the page is to have if the lake had no rules."""
        body = request_body()
        bench = _bench_in(body)
        opens = _address(bench) if scenario_in(body).comparison is None else None
        return sidebar.contents(bench) | {"opens": opens, "settings": bench.settings()}

    @routes.post("/try")
    @capacity.urgent()
    def try_a_place() -> Json:
        """Return the first screen for a slider that is still being dragged."""
        bench = _edited_bench(request_body())
        screen = first_screen.contents(Work(bench, services).answer())
        return screen | {"parts": screen["parts"] | sidebar.slider_words(bench)}

    @routes.post("/answer")
    def answer() -> Json:
        """Do one more step, and return the first screen with the `progress` to go on from, if there is more to do."""
        body = request_body()
        bench, progress = _bench_in(body), body.get("progress")
        work = Work(bench, services)
        if progress is not None:
            with capacity.long():
                progress = _step(bench, work, json_object(progress, "The progress"))
        if bench.follows_search and not bench.is_full and work.found and work.found.sentence:
            best = bench.trying(work.found.best or bench.comparison.rules[0])
            if best != bench:
                return {"opens": _address(best)}
        with capacity.urgent():
            screen = first_screen.contents(
                work.answer(), is_searching=bench.follows_search and work.needs_search
            )
        screen["parts"]["limits-status"] = _status(bench, work, progress or {})
        is_done = not work.needs_runs and not work.needs_search
        is_settled = not work.needs_runs and not (bench.follows_search and work.needs_search)
        return screen | {"progress": None if is_done else progress or {}, "isSettled": is_settled}

    @routes.post("/file")
    @capacity.long()
    def file() -> Json:
        """Return the handout, the report or the table, for the rules that are on the page."""
        body = request_body()
        bench, name = _bench_in(body), str(body.get("name"))
        if name not in FILES:
            raise unknown_name("file", name, FILES)
        work, scenario = Work(bench, services), bench.scenario
        saved_as = f"{file_stem(scenario)}-{FILES[name]}"
        if name == "csv":
            rows = csv_rows(assess(work.ensemble, bench.comparison.replicates), scenario)
            return {"content": to_csv(rows, has_users_text=True), "name": saved_as, "type": "text/csv"}
        write = handout_html if name == "handout" else report_html
        found = full_answer(scenario, work.ensemble, bench.tried, work.found)
        return {
            "content": write(found, work.ensemble, f"{request.url_root}limits"),
            "name": saved_as,
            "type": "text/html",
        }

    return routes


def _searches_next(bench: Bench, work: Work) -> bool:
    return work.needs_search and (bench.follows_search or not work.needs_runs)


def _step(bench: Bench, work: Work, progress: dict[str, Any]) -> Json:
    runs, steps = (
        whole_number(progress.get(name, 0), "The progress", 0, MOST_STEPS) for name in ("runs", "steps")
    )
    if _searches_next(bench, work):
        steps = work.search_more(steps)
    elif work.needs_runs:
        runs = work.run_more(runs)
    return {"runs": runs, "steps": steps}


def _status(bench: Bench, work: Work, progress: Json) -> str:
    if _searches_next(bench, work):
        return f"Searching: {len(work.found.tried) if work.found else 0} rules tried…"
    if work.needs_runs:
        return (
            f"Working out the ranges: {min(progress.get('runs', 0) / bench.comparison.replicates, 0.99):.0%}…"
        )
    return ""
