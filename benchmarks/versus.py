"""This checkout against another, in turns: `python -m benchmarks.versus FOLDER`, after `make test` in both.

It times their pages in one browser. With the names of benchmarks after FOLDER, each runs its own of those.
"""

import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from playwright.sync_api import Browser, sync_playwright

from benchmarks.redraw import move_ms
from tests import serving
from tests.browser.driving import Driver

STARTS, ROUNDS, MOVES = 3, 3, 10
PLAYING = "frames dropped in Play"
SWEEP = "regimes?hatching_length=6.5{}#vary=voracity&from=0&to=450&points=100&duration=500"
OPENED = '() => document.querySelector("#results[data-state=ready]") && document.querySelector(".typed input")?.value'
ALL_DRAWN = """() => {
  const dots = document.querySelector(".sweep .js-plotly-plot")?.calcdata?.[0] ?? [];
  return new Set(dots.map(({ x }) => x)).size === 100;
}"""
# A screen shows 60 frames a second, and those that the page does not supply are dropped.
DROPPED = """(seconds) => new Promise((resolve) => {
  let [frames, began] = [0, 0];
  requestAnimationFrame(function count(now) {
    began ||= now;
    if (now - began < 1000 * seconds) frames++, requestAnimationFrame(count);
    else resolve(Math.max(0, 1 - frames / (0.06 * (now - began))));
  });
})"""


def dropped_share(ui: Driver) -> float:
    ui.press("Play")
    share = float(ui.page.evaluate(DROPPED, 4))
    ui.press("Pause")
    return share


def opening_seconds(ui: Driver, turn: int) -> float:
    """Each turn has lakes of its own, which are not in the cache."""
    began = time.perf_counter()
    ui.go(f"?hatching_length=6.5{turn}1").page.wait_for_function(OPENED, polling=20)
    return time.perf_counter() - began


def sweep_seconds(ui: Driver, turn: int) -> float:
    began = time.perf_counter()
    ui.go(SWEEP.format(turn)).page.wait_for_function(ALL_DRAWN, timeout=120_000, polling=50)
    seconds = time.perf_counter() - began
    ui.page.goto("about:blank")
    return seconds


def start_seconds(browser: Browser, checkout: Path) -> float:
    """From the command until the first lake is drawn in a browser that has been there before."""
    with tempfile.TemporaryDirectory() as folder:
        env, program = serving.environment(Path(folder)), checkout / ".venv/bin/perchlab"
        with serving.server(env, program=program, wait=False) as server:
            ui = Driver(browser, server.url).go("")
            ui.page.wait_for_selector("#results[data-state=ready]", timeout=200_000)
            ui.page.wait_for_timeout(2000)
        ui.page.goto("about:blank")
        began = time.perf_counter()
        with serving.server(env, program=program, wait=False, port=urlsplit(server.url).port):
            ui.page.goto(server.url, wait_until="commit")
            ui.page.wait_for_selector("#results[data-state=ready]")
            seconds = time.perf_counter() - began
        ui.page.context.close()
        return seconds


def compare_pages(checkouts: list[Path]) -> None:
    times: dict[str, list[list[float]]] = defaultdict(lambda: [[], []])
    with ExitStack() as stack:
        browser = serving.launch_chromium(stack.enter_context(sync_playwright()))
        for _ in range(STARTS):
            for side, checkout in enumerate(checkouts):
                times["a later start"][side].append(start_seconds(browser, checkout))
        pages = []
        for checkout in checkouts:
            env = serving.environment(Path(stack.enter_context(tempfile.TemporaryDirectory())))
            server = stack.enter_context(
                serving.server(env, program=checkout / ".venv/bin/perchlab", wait=False)
            )
            pages.append(Driver(browser, server.url))
        for turn in range(ROUNDS):
            print(f"round {turn + 1} of {ROUNDS}", file=sys.stderr, flush=True)
            steps: list[tuple[str, Callable[[Driver], float]]] = [
                ("opening Explore", partial(opening_seconds, turn=turn)),
                *[("redraw, uncached", lambda ui: move_ms(ui, "ArrowLeft") / 1000)] * MOVES,
                *[("redraw, cached", lambda ui: move_ms(ui, "ArrowRight") / 1000)] * MOVES,
                (PLAYING, dropped_share),
                ("a sweep on the page", partial(sweep_seconds, turn=turn)),
            ]
            for name, step in steps:
                for side in (turn % 2, 1 - turn % 2):
                    times[name][side].append(step(pages[side]))
    ours, theirs = times.pop(PLAYING)
    print(f"{PLAYING}: {median(ours):.1%} against {median(theirs):.1%}")
    for name, (ours, theirs) in times.items():
        print(
            f"{name}: {median(ours):.3f} s against {median(theirs):.3f} s, {median(ours) / median(theirs):.2f}"
        )


if __name__ == "__main__":
    both = [Path(__file__).parents[1], Path(sys.argv[1]).resolve()]
    for benchmark in sys.argv[2:]:
        for folder in both:
            print(f"{benchmark} in {folder}:", flush=True)
            subprocess.run(
                [folder / ".venv/bin/python", "-m", f"benchmarks.{benchmark}"], cwd=folder, check=True
            )
    if not sys.argv[2:]:
        compare_pages(both)
