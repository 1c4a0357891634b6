import re

import pytest
from playwright.sync_api import expect


def finished(ui, view, figure):
    expect(ui(f".{view}-view")).to_have_attribute("data-state", "done", timeout=90_000)
    expect(ui(f"#{figure}")).to_have_attribute("data-state", "drawn")


def test_a_sweep_is_drawn_and_downloaded_and_a_point_opens_in_explore(visit):
    ui = visit(
        "regimes?preset=single-cohort-cycles#vary=voracity&from=0&to=30&points=4&duration=300&show=longest&approach=both-ways"
    )
    finished(ui, "sweep", "sweep")
    expect(ui(".sweep-view .headline-sentence")).to_contain_text(
        "single-cohort cycles, small cycles from about 15"
    )
    assert len(ui.download(lambda: ui.press("Download CSV")).splitlines()) == 9
    longest = ui.figure("sweep", "data[0].y[2]")
    ui.click_on("sweep", 20, longest)
    ui.drawn("voracity=20&duration=300&start=f4")
    expect(ui("#key-figures")).to_contain_text(f"{longest:.0f} mm")
    ui.page.go_back()
    expect(ui(".sweep-view")).to_be_visible()


def test_a_papers_map_streams_in_and_can_be_stopped(visit):
    ui = visit("regimes?duration=5#vary=voracity&from=0&to=1&points=2&duration=5")
    finished(ui, "sweep", "sweep")
    expect(ui(".sweep-view .keys")).to_contain_text("not settled")
    ui.press("2001, fig. 4")
    expect(ui(".sweep-view .headline-sentence")).to_contain_text(re.compile(r"\d+ of 247 runs"))
    ui.press("Stop")
    asked = len(ui.requests)
    ui.page.wait_for_timeout(700)
    assert len(ui.requests) == asked
    ui.press("Go on")
    finished(ui, "sweep", "sweep")
    slow, fast = ui.figure("sweep", "[data[0].z.at(-1)[6], data[0].z[0][6]]")
    assert slow < fast
    # These boxes hold the same values in the model that was shown before.
    expect(ui.box("harvest_rate")).to_have_value("0")
    expect(ui.box("harvest_min_length")).to_have_value("100")
    ui.click_on("sweep", -4.5, -5.5)
    ui.drawn("length-cannibals&growth_limitation=3.16227766e-06&length_cannibalism=3.16227766e-05")


def test_equilibria_stand_side_by_side_and_start_a_run(visit):
    ui = visit("regimes?preset=two-states-stunted#view=equilibria&vary=voracity&from=0.45&to=0.6")
    finished(ui, "equilibria", "folds")
    expect(ui(".equilibria-view .headline-sentence")).to_contain_text("folds back at voracity 0.50")
    expect(ui(".states tbody tr")).to_contain_text(
        [re.compile("Stuntedstable"), "Betweenunstable", "Piscivorousstable"]
    )
    assert ui.figure("risk", "Math.max(...data[0].y)") == pytest.approx(0.1, rel=0.1)
    ui.page.get_by_role("button", name="Start in Explore").last.click()
    ui.drawn("start=f4")
    expect(ui("#sentence")).to_contain_text("steady: cannibals live on smaller fish")
