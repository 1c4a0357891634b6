"""A researcher's own rates in the dashboard, how fragile a run is, and figures for a paper."""

import csv
import io
import math
import re

import pytest
from playwright.sync_api import expect

import perchlab
from app.figures.plotting import html_of
from tests.browser.access import check_access


def pike(fish, p):
    return p.pike_risk if fish.length_mm < 200 else 0.0


def log_normal(ratio, p):
    return math.exp(-0.5 * (math.log(ratio / 0.3) / 0.2) ** 2)


def test_the_slider_of_an_own_parameter_moves_the_lake(visit, cache_folder):
    plain = perchlab.load_scenario("small-cycles")
    lake = perchlab.with_rates(
        plain, mortality=pike, window=log_normal, parameters={"pike_risk": (0.005, 0, 0.05)}
    )
    url = perchlab.serve(lake, port=0, open_browser=False, block=False)
    ui = visit(base=url).drawn("rates=mortality-window")
    expect(ui("#window-sketch")).to_contain_text("eats 37–97 mm, best 60 mm")
    ui.thumb("pike_risk").press("PageUp")
    ui.thumb("pike_risk").press("ArrowRight")
    ui.drawn("pike_risk=")
    moved = perchlab.load_scenario(ui.page.url)
    assert moved.parameters["pike_risk"] > 0.005
    expect(ui("#sentence")).to_have_text(perchlab.simulate(moved).summary.sentence)
    ui.press("Table")
    expect(ui("#cohorts .causes").first).to_have_attribute("aria-label", re.compile("your own rates"))
    ui.more("Equations")
    expect(ui(".equations")).to_contain_text("Your mortality, pike")
    ui.page.keyboard.press("Escape")

    ui.choose("Lake", "Small cycles")
    expect(ui.drawn("small-cycles$").thumb("pike_risk")).to_have_count(0)
    ui.choose("Lake", "Small cycles, with own rates")
    expect(ui.drawn("rates=").thumb("pike_risk")).to_be_visible()

    again = perchlab.serve(plain, port=int(url.split(":")[2].strip("/")), open_browser=False, block=False)
    assert again == url
    ui.go("").drawn("small-cycles$")


def test_how_fragile_is_one_click_from_explore_and_opens_any_nudge(visit):
    ui = visit().drawn()
    ui.press("How fragile?")
    expect(ui("#fragility-sentence")).to_contain_text(re.compile(r"near an edge: \d+ of \d+ nudges of 1%"))
    row = ui(".ranking tr", has_text="Background mortality")
    expect(row).to_contain_text(re.compile("giants lost 146 mm.*38[89] mm"))
    ui.choose("Rank by", "Time with giants")
    expect(row).to_contain_text("giants lost 0%")
    rows = list(csv.DictReader(io.StringIO(ui.download(lambda: ui.press("Download CSV")).decode())))
    assert {"time_with_giants_percent", "perchlab_version"} < rows[0].keys()
    check_access(ui, "fragility")
    ui.look_like().press("0% with Background mortality down")
    expect(ui.drawn("background_mortality=0.0099")("#sentence")).to_contain_text("reach 146 mm")
    ui.page.go_back()
    expect(row).to_contain_text("giants lost 0%")


TEXTS = """() => [...document.querySelectorAll(".main-svg text")].filter((each) => each.textContent.trim())
  .map((each) => [each.textContent, each.getBoundingClientRect().toJSON(),
    parseFloat(getComputedStyle(each).fontSize)])"""


@pytest.mark.parametrize("name", ["numbers", "growth", "together"])
def test_a_figure_is_legible_at_85_mm(visit, tmp_path, name):
    results = [perchlab.simulate(perchlab.Scenario().replace(voracity=each)) for each in (360, 25)]
    drawn = (results, None) if name == "together" else (results[0], name)
    (tmp_path / "figure.html").write_text(html_of([perchlab.plot(*drawn, width_mm=85)]), "utf-8")
    ui = visit("figure.html", base=f"{tmp_path.as_uri()}/")
    expect(ui(".legend")).to_contain_text("voracity 25" if name == "together" else "Span of the summary")
    frame, texts = ui(".main-svg").first.bounding_box(), ui.page.evaluate(TEXTS)
    assert frame["width"] == 321
    assert ui(".nsewdrag").first.bounding_box()["width"] > 230
    for place, (text, box, size) in enumerate(texts):
        assert size >= 9.3, text  # 7 points
        assert frame["x"] <= box["left"] < box["right"] <= frame["x"] + frame["width"], text
        assert frame["y"] <= box["top"] < box["bottom"] <= frame["y"] + frame["height"], text
        for other, its, _ in texts[:place]:
            across = min(box["right"], its["right"]) - max(box["left"], its["left"])
            up = min(box["bottom"], its["bottom"]) - max(box["top"], its["top"])
            assert min(across, up) < 2, (text, other)
