import re

import pytest
from playwright.sync_api import expect


def test_a_sweep_is_drawn_and_downloaded_and_a_point_opens_in_explore(visit):
    ui = visit(
        "regimes?preset=single-cohort-cycles#vary=voracity&from=0&to=30&points=4&duration=300&show=longest&approach=both-ways"
    )
    ui.done("sweep")
    expect(ui(".sweep-view .headline-sentence")).to_contain_text(
        re.compile("single-cohort cycles; small cycles from about [12]5")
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
    ui.done("sweep")
    expect(ui("#sweep")).to_contain_text("not settled")
    ui.go("papers#figure=2001-4")
    ui.page.get_by_role("button", name="Open and change").click()
    ui.page.get_by_role("textbox", name="Length of each run").fill("2001")  # not what has been cached by now
    ui.page.keyboard.press("Enter")
    expect(ui(".sweep-view .headline-sentence")).to_contain_text(re.compile(r"\d+ of 247 runs"))
    ui.press("Stop")
    ui.until("#sweep-view[data-state=stopped]")
    asked = len(ui.requests)
    ui.page.wait_for_timeout(700)
    assert len(ui.requests) == asked
    so_far = ui("#sweep-sentence").inner_text()
    ui.page.get_by_role("link", name="Papers").click()
    ui.until("#papers").page.go_back()
    expect(ui.until("#sweep-view[data-state=stopped]")("#sweep-sentence")).to_have_text(so_far)
    expect(ui.page.get_by_label("per litre")).to_be_disabled()  # a map of regimes has no amounts
    ui.press("Go on")
    ui.done("sweep")
    slow, fast = ui.figure("sweep", "[data[0].z.at(-1)[6], data[0].z[0][6]]")
    assert slow < fast
    # These boxes hold the same values in the model that was shown before.
    expect(ui.box("harvest_rate")).to_have_value("0")
    expect(ui.box("harvest_min_length")).to_have_value("100")
    ui.click_on("sweep", -4.5, -5.5)
    ui.drawn("length-cannibals&growth_limitation=3.16227766e-06&length_cannibalism=3.16227766e-05")


def test_equilibria_stand_side_by_side_and_start_a_run(visit):
    ui = visit("regimes?preset=two-states-stunted#view=equilibria&vary=voracity&from=0.45&to=0.6")
    ui.done("equilibria")
    expect(ui("#equilibria-sentence")).to_contain_text("2 states: stunted cannibals of up to 158 mm or large")
    expect(ui("#equilibria-note")).to_contain_text("folds back at voracity 0.50")
    expect(ui(".states tbody tr")).to_contain_text(
        ["Stunted cannibalsstable", "Tipping pointunstable", "Large cannibalsstable"]
    )
    ui.page.get_by_text("Sizes, risks and food").click()
    assert ui.figure("risk", "Math.max(...data[0].y)") == pytest.approx(0.1, rel=0.1)
    ui.click_on("curve", *ui.figure("curve", "[data[0].x[2], data[0].y[2]]"))
    expect(ui(".states thead")).to_contain_text("at voracity 0.45")
    ui.done("equilibria")
    ui.page.go_back()
    expect(ui(".states thead")).to_contain_text("at voracity 0.53")
    ui.done("equilibria").page.get_by_text("Map of where two states coexist").click()
    ui.click_on("folds", 0.55, ui.figure("folds", "data[4].y[31 * 27]"))
    expect(ui(".states thead")).to_contain_text("at voracity 0.55")
    ui.page.go_back()
    expect(ui.box("voracity")).to_have_value("0.53")
    ui.page.wait_for_timeout(500)
    ui.done("equilibria")
    ui.page.get_by_role("button", name="Start in Explore").last.click()
    ui.drawn("start=f4")
    expect(ui("#sentence")).to_contain_text("steady: cannibals live on smaller fish")


SMALL = "regimes?preset=small-cycles#vary=voracity&from=0&to=30&points=3&duration=30&show=longest"


def fill(ui, label, text):
    ui.page.get_by_label(label, exact=True).fill(text)
    ui.page.keyboard.press("Enter")


def test_a_slow_batch_of_an_older_sweep_is_never_drawn(visit):
    ui = visit(SMALL).done("sweep")
    held = ui.hold('"batch":4,"seconds":0.7,"is_running":true')
    fill(ui, "Parameter to", "50")
    older = held()
    expect(ui("#sweep-view")).to_have_class(re.compile("outdated"))
    fill(ui, "Parameter to", "80")
    expect(ui.page).to_have_url(re.compile("to=80"))
    ui.done("sweep")
    older.continue_()
    ui.page.wait_for_timeout(700)
    assert ui.figure("sweep", "data[0].x") == [0, 40, 80]
    assert "to=80" in ui.page.url


def test_a_sweep_follows_the_sliders_and_keeps_its_settings_until_the_model_changes(visit):
    ui = visit(SMALL).done("sweep")
    before = ui.figure("sweep", "String(data[0].y)")
    held = ui.hold("hatching_length=20")
    ui.thumb("hatching_length").press("End")
    request = held()
    ui.page.get_by_label("points", exact=True).fill("1")  # half typed, while answers come
    request.continue_()
    changed = "before => String(document.querySelector('#sweep .js-plotly-plot').data[0].y) != before"
    ui.page.wait_for_function(changed, arg=before)
    ui.page.keyboard.type("0\n")
    expect(ui.page).to_have_url(re.compile("hatching_length=20.*points=10"))

    ui.page.get_by_role("link", name="Explore").click()
    ui.drawn("hatching_length=20")
    assert "#" not in ui.page.url
    ui.page.get_by_role("link", name="Regimes").click()
    ui.press("Equilibria")
    expect(ui(".offer")).to_contain_text("births all the time")
    ui.press("Sweep")
    expect(ui.page.get_by_label("points", exact=True)).to_have_value("10")
    ui.unfold_the_start()
    ui.choose("Model", "Year by year")
    expect(ui.page).to_have_url(re.compile("age-structured#view=sweep&vary=growth_limitation"))


def test_a_second_parameter_is_chosen_by_keyboard_and_an_error_goes_when_it_is_put_right(visit):
    ui = visit(SMALL).done("sweep")
    ui.page.get_by_role("textbox", name="Second parameter", exact=True).fill("Harvest ra")
    expect(ui.page.get_by_role("option")).to_have_count(1)  # keys that come before the menu are lost
    ui.page.keyboard.press("ArrowDown")
    ui.page.keyboard.press("Enter")
    expect(ui.page.get_by_label("Second parameter to")).to_have_value("0.1")
    fill(ui, "Second parameter's points", "<b>two")
    expect(ui("#sweep-sentence")).to_contain_text("must be a number, not '<b>two'")
    fill(ui, "Second parameter's points", "2")
    expect(ui("#sweep-sentence")).to_contain_text("Of 6 lakes")
    expect(ui("#sweep")).to_contain_text("Harvest rate 0.1")


def test_a_sweep_goes_on_after_the_server_was_busy_or_away(visit):
    ui = visit(SMALL).done("sweep")
    for answer, words, end in [
        ({"json": {"busy": True}}, "busy", 60),
        ({"body": "<p>"}, "not answering", 40),
    ]:
        ui.page.route(
            "**/_dash-update-component", lambda route, _, answer=answer: route.fulfill(**answer), times=2
        )
        fill(ui, "Parameter to", str(end))
        expect(ui("#error")).to_contain_text(words)
        expect(ui.page).to_have_url(re.compile(f"to={end}"))
        assert ui.done("sweep").figure("sweep", "data[0].x") == [0, end / 2, end]
        expect(ui("#error")).to_be_hidden()


def test_a_sweep_that_the_server_has_left_stops_looking_busy_and_can_go_on(visit):
    ui = visit(SMALL).done("sweep")
    # Each reading of the clock is a minute later, so the page soon loses its patience.
    ui.page.evaluate("() => { let now = performance.now(); performance.now = () => (now += 60_000) }")
    ui.page.route("**/_dash-update-component", lambda route: route.fulfill(body="<p>"))
    fill(ui, "Parameter to", "44")
    ui.until("#sweep-view[data-state=interrupted]")
    expect(ui("#error")).to_contain_text("check that perchlab is still running")
    expect(ui("#sweep-bar")).to_be_hidden()
    ui.page.evaluate("delete performance.now")
    ui.page.unroute_all()
    ui.press("Go on")
    assert ui.done("sweep").figure("sweep", "data[0].x") == [0, 22, 44]
    expect(ui("#error")).to_be_hidden()
