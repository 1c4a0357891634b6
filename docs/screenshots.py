"""Take the manual's pictures, by doing in a browser what the guides tell their readers to do."""

import os
import re
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

import perchlab
from app.figures.plotting import html_of
from tests import serving
from tests.browser.driving import Driver

DOCS = Path(__file__).parent


def _save(ui: Driver, name: str) -> None:
    ui.page.mouse.move(0, 0)
    ui.page.wait_for_timeout(1200)
    ui.page.screenshot(path=DOCS / "pictures" / f"{name}.png")


def _fill(ui: Driver, label: str, text: str) -> None:
    box = ui.page.get_by_role("textbox", name=label).first
    box.fill(text)
    box.press("Enter")


def _open(ui: Driver, content: bytes, folder: Path) -> None:
    (folder / "saved.html").write_bytes(content)
    ui.page.goto((folder / "saved.html").as_uri())


def _of_the_pages(ui: Driver) -> None:
    _save(ui.go("").drawn(), "explore")
    expect(ui.go("limits")("#limits")).to_have_attribute("data-state", "done")
    _save(ui, "limits")
    _save(ui.go("papers#figure=2000-3").done("paper"), "paper")
    expect(ui.go("fragility")("#fragility")).to_have_attribute("data-state", "done")
    _save(ui, "guide-fragile")


def _of_a_decision(ui: Driver, folder: Path) -> None:
    ui.go("lake").press("Try an example")
    expect(ui("#survey-sentence")).to_contain_text("600 fish")
    _save(ui, "guide-survey")
    ui.press("2. Fit a lake")
    for label, text in (("Lake's name", "Example Lake"), ("Area", "80"), ("Exploitation", "30")):
        _fill(ui, label, text)
    ui.choose("Month of survey", "April")
    ui.press("Fit")
    expect(ui("#fit")).to_have_attribute("data-state", "done")
    _save(ui, "guide-fit")
    ui.page.get_by_role("link", name="Size limits").click()
    expect(ui("#limits")).to_have_attribute("data-state", "done")
    _save(ui, "guide-limits")
    _open(ui, ui.download(lambda: ui.press("Download Handout")), folder)
    _save(ui.look_like(860, 1000), "guide-handout")
    ui.look_like()


def _of_a_class(ui: Driver) -> None:
    ui.go("learn#lesson=3-dwarfs-and-giants").press("It brings booms of young, and giants.")
    ui.press("Show me")
    expect(ui(".why")).to_be_visible()
    _save(ui, "guide-lesson")
    ui.go("learn#view=lessons").page.get_by_label("Your name").fill("Student 1")
    hand_in = ui.download(lambda: ui.press("Save my hand-in"))
    expect(ui.go("learn#view=teacher")("#drop-zone")).to_be_visible()
    _save(ui, "guide-teacher")
    ui.upload("Choose hand-ins", "student-1.html", hand_in)
    expect(ui("#marks-sentence")).to_contain_text("1 hand-in")
    _save(ui, "guide-marks")


def _of_a_what_if(ui: Driver, folder: Path) -> None:
    first, *_ = re.findall(
        r"```python\n(.*?)```", (DOCS / "guides/first-what-if.md").read_text("utf-8"), re.DOTALL
    )
    exec(first, names := dict[str, perchlab.Scenario]())
    lake = names["lake"]
    ui.page.goto(str(perchlab.serve(lake, port=0, open_browser=False, block=False)))
    _save(ui.drawn(), "guide-pike")
    results = [perchlab.simulate(lake.replace(pike_risk=risk)) for risk in (0, 0.005, 0.01)]
    _open(ui.look_like(900, 470), html_of([perchlab.plot(results, "biomass")]).encode(), folder)
    _save(ui, "guide-runs")


def take_pictures() -> None:
    """Renew every picture in docs/pictures."""
    expect.set_options(timeout=200_000)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        os.environ.update(serving.environment(folder))
        with serving.server(dict(os.environ)) as server:
            ui = Driver(serving.launch_chromium(playwright), server.url)
            _of_the_pages(ui)
            _of_a_decision(ui, folder)
            _of_a_class(ui)
        _of_a_what_if(ui, folder)
