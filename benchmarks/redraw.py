"""The time from a slider's move until the figures are painted: `python -m benchmarks.redraw`."""

import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import expect, sync_playwright

from tests import serving
from tests.browser.driving import Driver

MOVES = 12
PRESETS = ("dwarfs-and-giants", "stable-cannibals", "typical-perch")
TIMED_PRESS = """(thumb, key) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error(`Nothing was drawn: ${JSON.stringify(results.dataset)}`)), 10_000);
  const results = document.getElementById("results");
  const [before, began] = [results.dataset.link, performance.now()];
  new MutationObserver((_, observer) => {
    if (results.dataset.link === before || results.dataset.state !== "ready") return;
    observer.disconnect();
    setTimeout(() => resolve(performance.now() - began)); // runs after the paint
  }).observe(results, { attributes: true });
  thumb.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
})"""


# The key stays down, as a pointer does in a drag, and the headline is the first thing to change.
TIMED_DRAG = """(thumb, key) => new Promise((resolve) => {
  const began = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - began)));
  }).observe(document.getElementById("limits-headline"), { childList: true });
  thumb.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
})"""


def drag_ms(ui: Driver) -> float:
    ui.page.wait_for_timeout(500)
    return float(ui.page.get_by_role("slider", name="Slot to").evaluate(TIMED_DRAG, "ArrowRight"))


def move_ms(ui: Driver, key: str) -> float:
    ui.page.wait_for_timeout(500)
    return float(ui.thumb("voracity").evaluate(TIMED_PRESS, key))


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving.server(serving.environment(Path(folder))) as server,
        sync_playwright() as playwright,
    ):
        browser = serving.launch_chromium(playwright)
        pages = [Driver(browser, server.url).go(f"?preset={preset}").drawn() for preset in PRESETS]
        pages[-1].page.get_by_text("Cannibalism", exact=True).click()  # which is folded in a real lake
        # In turns, so that a slow minute slows them all. The moves back find their runs in the cache.
        uncached, cached = (
            np.median([[move_ms(ui, key) for ui in pages] for _ in range(MOVES)], axis=0)
            for key in ("ArrowLeft", "ArrowRight")
        )
        limits = Driver(browser, server.url).go(f"limits?preset={PRESETS[-1]}")
        expect(limits("#limits")).to_have_attribute("data-state", "done", timeout=200_000)
        dragged, explored = np.median(
            [(drag_ms(limits), move_ms(pages[-1], "ArrowRight")) for _ in range(MOVES)], axis=0
        )
    print(
        f"A dragged limit: {dragged:.0f} ms, {dragged / explored:.2f} times a slider on Explore in the same lake"
    )
    for preset, first, again in zip(PRESETS, uncached, cached, strict=True):
        print(
            f"{preset}: {first:.0f} ms, {first / uncached[0]:.2f} times the default lake's; cached {again:.0f} ms"
        )


if __name__ == "__main__":
    main()
