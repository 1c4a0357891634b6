"""The users of the classroom benchmark, as HTTP clients that behave as the page does."""

import gzip
import json
import math
import re
import time
from http.client import HTTPConnection
from itertools import count
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from app.lessons.lesson import all_lessons
from app.pages.lake.fit_form import USUAL as FIT
from app.server.dash_app import ASSETS
from engine.scenarios import from_link
from tests.callbacks import Callback

CONNECTIONS = 6
LESSON = {"lesson": "3-dwarfs-and-giants", "step": 1}
STEP = all_lessons()[str(LESSON["lesson"])].steps[0]
# Each kind of student's lake, and the slider that they move over all of its range.
KINDS = {
    "spring spawning": ("preset=dwarfs-and-giants", "voracity"),
    "births all the time": ("preset=stable-cannibals", "harvest_rate"),
    "year by year": ("preset=age-structured", "growth_limitation"),
    "a real lake": ("preset=typical-perch", "harvest_min_length"),
    "a lesson": (STEP.lake, "voracity"),
    "size limits": ("preset=typical-perch", "length"),
}


class Browser:
    def __init__(self, url: str, patience: float = 20) -> None:
        self.connections = [
            HTTPConnection(urlsplit(url).netloc, timeout=patience) for _ in range(CONNECTIONS)
        ]
        self.told_to_wait = 0

    def send(self, path: str, body: object = None, place: int = 0) -> tuple[bytes, bool]:
        """The content, and whether it is compressed. A connection that was closed while idle is opened again."""
        connection, headers = (
            self.connections[place],
            {"Content-Type": "application/json", "Accept-Encoding": "gzip"},
        )
        for is_last in (connection.sock is None, True):
            try:
                connection.request(
                    "POST" if body else "GET", path, json.dumps(body) if body else None, headers
                )
                response = connection.getresponse()
                break
            except ConnectionError:
                connection.close()
                if is_last:
                    raise
        if response.status >= 400:
            raise RuntimeError(f"{path} failed with status {response.status}.")
        return response.read(), bool(response.headers["Content-Encoding"])

    def text(self, path: str, body: object = None, until: float = math.inf) -> bytes:
        """The answer, once the server has time for it, or nothing if the user moves on before that."""
        for tries in range(40):
            content, is_compressed = self.send(path, body)
            content = gzip.decompress(content) if is_compressed else content
            if content.startswith(b'{"error"'):
                raise RuntimeError(f"A request failed: {content!r}")
            if not content.startswith(b'{"busy"'):
                return content
            self.told_to_wait += 1
            if time.perf_counter() + (wait := min(3, 0.3 * 2**tries)) > until:
                return b""
            time.sleep(wait)
        raise RuntimeError("The server stayed busy.")

    def callback(self, output: str, values: dict[str, Any]) -> Any:
        def post(body: object) -> Any:
            return json.loads(self.text("/_dash-update-component", body) or "{}")

        return Callback(json.loads(self.text("/_dash-dependencies")), post, output, values)


class Student:
    def __init__(self, url: str, number: int) -> None:
        self.kind, self.browser = list(KINDS)[number % len(KINDS)], Browser(url)
        (self.link, self.name), self.random = KINDS[self.kind], np.random.default_rng(number)
        self.judge: Any = None

    def visit(self) -> None:
        page = self.browser.text("/").decode()
        folder = re.findall(r'src="([^"]+/)bridge.js', page)[0]
        modules = [folder + path.relative_to(ASSETS).as_posix() for path in ASSETS.rglob("*.mjs")]
        paths = [*re.findall(r'(?:src|href)="(?!data:)([^"]+)"', page), *modules, "_dash-layout"]
        for place, path in enumerate(paths):
            self.browser.send("/" + path.lstrip("/"), place=place % CONNECTIONS)
        self.arrive()

    def arrive(self) -> None:
        self.run(self.link)
        arrival = {"page": "explore", "link": self.link, "fragment": ""}
        self.browser.callback("shown.data", {"shown": {}})(arrival=arrival)
        if self.kind == "a lesson":
            step = {"question": STEP.question, "prediction": STEP.choices[0]}
            work = {"lessons": {LESSON["lesson"]: {"steps": {"1": step}}}}
            values = {"step-place": LESSON, "step-shown": {"link": ""}, "work": work}
            self.judge = self.browser.callback("step-status.children", values)

    def run(self, link: str) -> None:
        for chunk in count():
            # It is not parsed, since these clients share the server's two cores.
            answer = self.browser.text("/_explore/run", {"link": link, "chunk": chunk})
            if chunk == 0 and re.findall(r"preset=[\w-]+", link)[0].encode() not in answer[:400]:
                raise RuntimeError("A student was sent another's result.")
            if b'"summary":null' not in answer:
                return

    def move(self) -> float:
        """To a value that nobody has had. It gives the seconds until the run and any verdict have come."""
        parameter = STEP.parameters[0] if self.judge else from_link(self.link).model.parameters[self.name]
        slider = parameter.slider
        low, high = np.log10([slider.low, slider.high]) if slider.log else (slider.low, slider.high)
        place = self.random.uniform(low, high)
        link = f"{self.link}&{self.name}={10**place if slider.log else place:.12g}"
        began = time.perf_counter()
        self.run(link)
        if self.judge:
            self.judge(lake=link)
        return time.perf_counter() - began

    def rest(self, until: float) -> None:
        """Do what the page does between one move and the next."""


class LimitsStudent(Student):
    """One who drags a minimum length on Size limits. On each release, the page begins to work out its ranges."""

    def arrive(self) -> None:
        self.question = json.loads(self.browser.text("/_limits/sidebar", {"link": self.link}))["opens"]
        self.pull(math.inf)
        self.question = self.ask("edit", field="kind", value="minimum")

    def ask(self, route: str, until: float = math.inf, **more: object) -> Any:
        return json.loads(self.browser.text(f"/_limits/{route}", self.question | more, until) or "null")

    def pull(self, until: float) -> None:
        answer = self.ask("answer")
        while (
            answer and time.perf_counter() < until and (answer.get("opens") or answer["progress"] is not None)
        ):
            self.question = answer.get("opens", self.question)
            answer = self.ask("answer", until, progress=answer.get("progress"))

    def move(self) -> float:
        self.edit = {"field": self.name, "value": self.random.uniform(16, 26)}
        began = time.perf_counter()
        self.ask("try", **self.edit)
        return time.perf_counter() - began

    def rest(self, until: float) -> None:
        self.question = self.ask("edit", **self.edit)
        self.ask("sidebar")
        connection = self.browser.connections[0]
        connection.sock.settimeout(max(0.01, until - time.perf_counter()))
        try:
            self.pull(until)
            connection.sock.settimeout(connection.timeout)
        except TimeoutError:  # the page drops its request at the next move
            connection.close()


def new_student(url: str, number: int) -> Student:
    """Return a student who has opened the page. The kinds take turns."""
    is_on_limits = list(KINDS)[number % len(KINDS)] == "size limits"
    student = (LimitsStudent if is_on_limits else Student)(url, number)
    student.visit()
    return student


def _pull(advance: Any, name: str, until: float) -> int:
    """Call it for as long as it asks to be called again, and count the calls."""
    for steps in count(1):
        advance()
        if time.perf_counter() > until or not advance.outputs[f"{name}-timer"]["max_intervals"]:
            return steps
    raise AssertionError


def manager(browser: Browser, until: float) -> int:
    settings = {**FIT, "start": "typed", "lengths": "85,138,180,212", "survival": "55"}
    begin = browser.callback("fit-job.data", {f"fit-{name}": each for name, each in settings.items()})
    begin(fit_start_button=1, lake="")
    values = {
        "fit-job": begin.values["fit-job"],
        "fit-toggle": 0,
        "fit-timer": 0,
        "fit-progress": {},
        "lake": "",
    }
    return _pull(browser.callback("fit-progress.data", values), "fit", until)


def researcher(browser: Browser, until: float) -> int:
    fields = {
        "vary": "voracity",
        "from": "0.5",
        "to": "0.6",
        "show": "max_length_mm",
        "timer": 0,
        "progress": {},
    }
    values = {f"equilibria-{name}": each for name, each in fields.items()} | {
        "lake": "preset=hansel-and-gretel"
    }
    return _pull(browser.callback("equilibria-progress.data", values), "equilibria", until)


def manager_comparing(browser: Browser, until: float) -> int:
    progress: object = {}
    for steps in count(1):
        question = {"link": "preset=stable-cannibals", "progress": progress}
        progress = json.loads(browser.text("/_limits/answer", question))["progress"]
        if time.perf_counter() > until or progress is None:
            return steps
    raise AssertionError


long_jobs = (manager, manager_comparing, researcher)
