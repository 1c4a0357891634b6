import re
from functools import partial

import pytest
from playwright.sync_api import expect

from engine import Scenario, load_scenario, simulate
from engine.models.registry import MODELS
from engine.scenarios.scenario_file import from_toml
from tests.browser.access import check_access
from tests.browser.driving import NO_SCRIPT

every_model = pytest.mark.parametrize(
    "preset", [Scenario(preset=model.presets[0].name) for model in MODELS.values()], ids=MODELS
)


def sentence_for(ui):
    return simulate(load_scenario(ui.page.url)).summary.sentence


# Opening a page costs more than most checks do, so those that need the same page take turns on it.
def test_the_first_page(visit):
    ui = visit().drawn("preset=dwarfs-and-giants$")
    it_opens_on_dwarfs_and_giants_with_all_in_view(ui)
    tables_and_figures_download(ui)
    play_moves_the_cursor_and_the_views_switch(ui)
    the_window_sketch_follows_its_sliders(ui)


def it_opens_on_dwarfs_and_giants_with_all_in_view(ui):
    expect(ui("#sentence")).to_contain_text("cycles every 9 years")
    expect(ui.box("hatching_length")).to_have_value("6.514311")
    for selector in ("#picture", "#series", "#growth", "#histogram", "[data-parameter=harvest_max_length]"):
        expect(ui(selector)).to_be_in_viewport(ratio=1)
    # Log axes must span the data.
    low, high = ui.figure("series", "layout.yaxis.range")
    assert low < 0.1 < 8 < high < 10


def tables_and_figures_download(ui):
    for item, start in [
        ("Every cohort over time", b"time_years,born_year"),
        ("Growth curves (SVG)", b"<svg"),
        ("Histogram (PNG)", b"\x89PNG"),
    ]:
        ui("#download summary").press("Enter")
        assert ui.download(partial(ui.press, item)).startswith(start)
        expect(ui("#download > div")).to_be_hidden()


def play_moves_the_cursor_and_the_views_switch(ui):
    ui.press("Play")
    expect(ui("#cursor-time")).to_contain_text(re.compile("year 3[456]"))
    ui.press("Pause")
    ui.page.get_by_label("Weigh the histogram by").select_option("Biomass")
    ui.page.get_by_label("Colour the curves by").select_option("By number")
    expect(ui("#histogram")).to_contain_text("kg per 5 mm")
    expect(ui("#growth")).to_contain_text("Under 100")


def the_window_sketch_follows_its_sliders(ui):
    ui.type("window_max", 0.6)
    expect(ui("#window-sketch")).to_contain_text("12–120 mm")


@every_model
def test_the_pointer_the_sliders_and_zoom(visit, preset):
    ui = visit(f"?preset={preset.preset}").drawn()
    pointing_moves_the_cursor_without_asking_the_server(ui, preset)
    a_slider_runs_the_lake_and_can_be_reset(ui, preset)
    zoom_is_shared_and_survives_a_new_run(ui, preset.duration)
    after_fast_moves_the_last_one_is_shown(ui)


def pointing_moves_the_cursor_without_asking_the_server(ui, preset):
    asked, bars = len(ui.requests), ui.figure("histogram", "data.map((trace) => trace.x)")
    before = ui("#cursor-time").inner_text()
    ui.page.mouse.move(*ui.pixel("growth", 0.73 * preset.duration))
    expect(ui("#cursor-time")).not_to_have_text(before)
    shown = float(re.search(r"\d[\d,]*", ui("#cursor-time").inner_text()).group().replace(",", ""))
    assert shown == pytest.approx(0.73 * preset.duration, rel=0.03)
    assert ui.figure("histogram", "data.map((trace) => [trace.x, trace.y])") != bars
    assert len(ui.requests) == asked


def a_slider_runs_the_lake_and_can_be_reset(ui, preset):
    ui.thumb("harvest_rate").press("ArrowRight")
    ui.drawn("harvest_rate=0.0005")
    expect(ui("#sentence")).to_have_text(sentence_for(ui))
    expect(ui("[data-parameter=harvest_rate] .plain")).to_contain_text("4.4% a year")
    expect(ui(".control.changed")).to_have_count(1)
    expect(ui("#story")).to_be_hidden()  # it is of the lake as it was
    ui.press("Reset Harvest rate")
    ui.drawn(f"preset={preset.preset}$")
    expect(ui(".control.changed")).to_have_count(0)
    expect(ui("#story")).to_be_visible()


def zoom_is_shared_and_survives_a_new_run(ui, end):
    ui.drag(ui.pixel("series", end / 4), ui.pixel("series", end / 2))
    ui.page.wait_for_function("() => document.getElementById('growth').layout.xaxis.range[0] > 0")
    ui.type("harvest_rate", 0.001)
    ui.drawn("harvest_rate")
    for name in ("series", "growth"):
        assert ui.figure(name, "layout.xaxis.range") == pytest.approx([end / 4, end / 2], rel=0.02)


def after_fast_moves_the_last_one_is_shown(ui):
    thumb = ui.thumb("harvest_rate").bounding_box()
    ui.drag((thumb["x"] + 5, thumb["y"] + 5), (thumb["x"] + 400, thumb["y"] + 5), steps=15)
    for _ in range(4):
        ui.thumb("harvest_rate").press("ArrowLeft")
    ui.drawn("harvest_rate=0.098$")
    expect(ui.box("harvest_rate")).to_have_value("0.098")
    expect(ui("#sentence")).to_have_text(sentence_for(ui))


def test_a_chosen_cohort_lights_up_everywhere(visit):
    ui = visit().drawn()
    ui.page.mouse.click(*ui.pixel("growth", 6, 205))
    ui.press("Table")
    expect(ui("#cohorts tr.chosen")).to_contain_text("fish of 23 mm")
    for name in ("series", "growth"):
        assert ui.figure(name, "data.at(-1).x[0]") == pytest.approx(2, abs=0.11)
    assert ui.figure("histogram", "layout.shapes.at(-1).name") == "chosen"


@pytest.mark.parametrize(
    "link", ["duration=2500", "preset=plankton-feeder&duration=25000", "preset=slow-growth&duration=9000"]
)
def test_a_long_run_streams_in(visit, link):
    ui = visit(NO_SCRIPT)
    held = []
    ui.page.route(
        "**/_explore/run",
        lambda route: (
            held.append(route) if route.request.post_data_json.get("chunk") == 1 else route.continue_()
        ),
    )
    ui.go(f"?{link}")
    expect(ui("#sentence progress")).to_be_visible()
    reached, end = ui("#sentence progress").evaluate("bar => [bar.value, bar.max]")
    last_drawn = "Math.max(...data[1].x.filter(Number.isFinite))"
    assert 0.5 * reached < ui.figure("series", last_drawn) <= reached < end
    while not held:
        ui.page.wait_for_timeout(20)
    held[0].continue_()
    ui.drawn()
    assert ui.figure("series", last_drawn) > 0.98 * end
    expect(ui("#sentence")).to_have_text(sentence_for(ui))


def test_a_slow_answer_to_an_older_request_is_never_drawn(visit):
    ui, held = visit().drawn(), []
    ui.page.route("**/_explore/run", lambda route: held.append(route), times=1)
    ui.type("voracity", 0)
    while not held:
        ui.page.wait_for_timeout(20)
    ui.type("voracity", 25)
    ui.drawn("voracity=25")
    held[0].continue_()
    ui.page.wait_for_timeout(500)
    ui.drawn("voracity=25")
    expect(ui.box("voracity")).to_have_value("25")


@every_model
def test_the_address_holds_the_scenario(visit, preset):
    ui = visit(f"?preset={preset.preset}").drawn()
    ui.type("harvest_min_length", 77.7)
    ui.drawn("77.7")
    ui.more("Schedule a change")
    ui.press("Add the change")
    ui.drawn("change=")
    friend = visit(ui.page.url.removeprefix(ui.url)).drawn("change=")
    expect(friend.box("harvest_min_length")).to_have_value("77.7")
    expect(friend("#chips")).to_contain_text("harvest rate 0.04")
    assert friend("#key-figures").text_content() == ui("#key-figures").text_content()
    ui.page.go_back()
    ui.drawn("77.7$")
    expect(ui("#chips")).to_be_empty()


def test_another_model_brings_its_own_sliders_units_and_note(visit):
    ui = visit().drawn()
    ui.unfold_the_start()
    ui.choose("Model", "Births all the time")
    ui.drawn("stable-cannibals")
    expect(ui("[data-parameter=voracity] .unit")).to_contain_text("L/day/mm²")
    expect(ui("#suits")).to_contain_text("two stable states")
    ui.press("70–115")
    ui.drawn("harvest_rate=0.035&harvest_min_length=70&harvest_max_length=115")
    assert ui.figure("growth", "data.reduce((sum, trace) => sum + trace.x.length, 0)") < 10_000
    ui.choose("Model", "Year by year")
    expect(ui.box("growth_limitation")).to_have_value("1e-10")
    ui.thumb("newborn_cannibalism").press("End")
    ui.thumb("newborn_crowding").press("Home")
    ui.drawn("newborn_crowding=0&newborn_cannibalism=0.001")


def test_the_start_and_a_removal_go_into_the_link(visit):
    ui = visit("?preset=stable-cannibals").drawn()
    ui.unfold_the_start()
    ui.choose("Start", "A newly stocked lake")
    ui.drawn("start=stocked")
    ui.choose("Start", "The end of this run")
    ui.drawn("start=f4")
    ui.more("Schedule a change")
    ui.press("Add the removal")
    ui.drawn("remove=1000:0.5:100:none")
    ui.page.reload()
    expect(ui("#sentence")).to_contain_text("cycles every 305 days")
    expect(ui("#chips")).to_contain_text("remove 50% of fish from 100 mm")
    ui.unfold_the_start()
    expect(ui.page.get_by_role("textbox", name="Start", exact=True)).to_have_value(
        "The end of an earlier run"
    )


def test_a_pinned_run_is_compared_with_the_next(visit):
    ui = visit().drawn()
    traces = ui.figure("series", "data.length")
    ui.press("Pin to compare")
    expect(ui("#chips")).to_contain_text("now change something")
    ui.choose("Lake", "Small cycles")
    ui.drawn("small-cycles")
    expect(ui("#key-figures")).to_contain_text(re.compile("125 mm.*pinned: 28[89] mm"))
    assert ui.figure("series", "data.length") == 2 * traces + 1  # with its key
    assert ui("#series .ytick").count() >= 3
    ui.page.reload()
    expect(ui("#series")).to_contain_text("Pinned")
    ui("#download summary").click()
    table = ui.download(lambda: ui.press("Births, deaths and catch")).decode().splitlines()
    assert [row.split(",")[0] for row in table] == ["run", *["present"] * 60, *["pinned"] * 60]
    ui.choose("Lake", "Stable cannibals")
    expect(ui("#chips")).to_contain_text("Pinned, but not drawn")
    ui.page.go_back()
    ui.page.get_by_role("button", name="Remove: Pinned, drawn faint: Dwarfs and giants, voracity 360").click()
    expect(ui("#headline")).not_to_contain_text("inned")
    assert ui.figure("series", "data.length") == traces


def test_a_run_of_another_length_is_shown_within_the_span_of_its_sentence(visit):
    ui = visit().drawn()
    ui.unfold_the_start()
    ui.page.get_by_label("Length of the run").fill("200")
    ui.page.keyboard.press("Enter")
    expect(ui.drawn("duration=200")("#sentence")).to_contain_text("years 100 to 200")
    expect(ui("#cursor-time")).to_contain_text("year 110")


def test_a_bad_value_gets_a_sentence_and_the_page_keeps_its_state(visit):
    ui = visit("?voracity=25").drawn()
    for name, text, words in [("window_min", 0.9, "out of order"), ("voracity", "<b>NaN", "'<b>NaN'")]:
        before = ui.box(name).input_value()
        ui.type(name, text)
        expect(ui("#error")).to_contain_text(words)
        expect(ui.box(name)).to_have_value(before)
        ui.drawn("voracity=25$")


def test_a_broken_link_gets_a_sentence_and_the_default_lake(visit):
    ui = visit("?v=1&vorasity=5").drawn("dwarfs-and-giants$")
    expect(ui("#error")).to_contain_text("did you mean 'voracity'")


def test_a_scenario_is_saved_and_opened(visit):
    ui = visit("?voracity=25&change=9:harvest_rate:0.01").drawn()
    saved = ui.download(lambda: ui.press("Save"))
    assert from_toml(saved) == load_scenario(ui.page.url)
    check_access(ui, "explore")
    other = ui.as_new_user("").drawn()
    other.upload("Open", "lake.toml", saved.decode().replace("\n", "\r\n").encode("utf-16"))
    other.drawn("voracity=25&change=9")
    other.upload("Open", "lake.toml", b"voracity: 5")
    expect(other("#error")).to_contain_text("not a TOML scenario")
    other.drawn("voracity=25&change=9")


def test_the_schedule_names_a_mistake_and_its_chips_take_things_away(visit):
    ui = visit("?remove=5:0.5:100:none").drawn()
    ui.more("Schedule a change")
    ui.page.get_by_label("To", exact=True).fill("-1")
    ui.press("Add the change")
    expect(ui("#schedule-error")).to_contain_text("between 0 and 10")
    ui.page.get_by_label("To", exact=True).fill("0.01")
    ui.press("Add the change")
    ui.drawn("change=15:harvest_rate:0.01&remove")
    expect(ui("#more summary")).to_be_focused()
    asked = len(ui.requests)
    ui.thumb("voracity").press("ArrowLeft")
    ui.drawn("voracity=359").page.wait_for_timeout(300)
    assert [each for each in ui.requests[asked:] if "/_" in each] == [f"{ui.url}_explore/run"]
    ui.press("Remove: In year 5: remove 50% of fish from 100 mm")
    ui.drawn("voracity=359&change=15:harvest_rate:0.01$")
    expect(ui("#schedule-form")).not_to_be_attached()  # kept hidden, it would at times open without the focus
    ui.more("Schedule a change")
    check_access(ui, "schedule")


def test_biomass_by_stage_is_linked_like_the_other_figures(visit):
    ui = visit().drawn()
    ui.page.get_by_label("Show over time").select_option("Biomass")
    ui.press("Table")
    expect(ui(".panel.series h2")).to_have_text("Biomass over time")
    most = simulate(Scenario()).series["biomass_kg"].max()
    assert ui.figure("series", "Math.max(...data[3].y.filter(Number.isFinite))") == pytest.approx(most)
    ui.page.mouse.click(*ui.pixel("growth", 6, 205))
    expect(ui("#cohorts tr.chosen")).to_contain_text("205")
    assert ui.figure("series", "data.at(-1).x[0]") == pytest.approx(2, abs=0.11)
    expect(ui("#readout .adults")).to_have_text(re.compile(r"0\.\d+ kg adults"))  # four fish of some 100 g
    ui.press("Zoom in on the cursor")
    ui.page.wait_for_function("() => document.getElementById('series').layout.xaxis.range[1] === 30")


def test_the_figures_follow_a_slider_while_it_is_dragged_and_end_on_its_last_place(visit):
    ui = visit().drawn()
    ui.page.evaluate("""() => {
      const results = document.querySelector("#results");
      window.followed = new Set();
      new MutationObserver(() => followed.add(results.dataset.passed))
        .observe(results, { attributeFilter: ["data-passed"] });
    }""")
    box = ui.thumb("voracity").bounding_box()
    ui.page.mouse.move(box["x"] + 6, box["y"] + 6)
    ui.page.mouse.down()
    for step in range(1000):
        ui.page.mouse.move(box["x"] - step % 100, box["y"] + 6)
        if step % 20 == 19 and ui.page.evaluate("followed.size") >= 2:
            break
    assert ui.page.evaluate("followed.size") >= 2
    ui.page.mouse.up()
    ui.drawn(f"voracity={ui.thumb('voracity').get_attribute('aria-valuenow')}$")
    expect(ui("#sentence")).to_have_text(sentence_for(ui))


def test_points_that_are_moved_in_place_lie_where_plotly_would_draw_them_afresh(visit):
    ui = visit("?preset=small-cycles").drawn()
    ui.page.evaluate(
        "() => { window.react = Plotly.react; window.calls = 0; Plotly.react = (...all) => (calls++, react(...all)); }"
    )
    ui.type("voracity", 25.2)
    ui.drawn("voracity=25.2")
    assert ui.page.evaluate("calls") == 0
    for name in ("series", "growth", "histogram"):
        moved, afresh = ui(f"#{name}").evaluate("""async (plot) => {
          const drawn = (each) => [...each.querySelectorAll(".cartesianlayer .trace path")].map((path) =>
            [path.getAttribute("d"), path.getAttribute("transform"), path.style.stroke, path.style.fill]);
          const other = document.body.appendChild(document.createElement("div"));
          await Plotly.newPlot(other, plot.data.map((trace) => ({ ...trace })), structuredClone(plot.layout));
          return [drawn(plot), drawn(other)];
        }""")
        assert len(moved) > 3
        assert moved == afresh


def test_a_number_too_long_for_its_box_is_seen_to_be_cut(visit):
    ui = visit("?voracity=1.23456789e-11").drawn()
    expect(ui("[data-parameter=voracity] .plain")).to_have_text("1.23e-11")
    expect(ui.box("voracity")).to_have_css("text-overflow", "ellipsis")
    expect(ui.page.get_by_label("Length of the run")).to_have_css("text-overflow", "ellipsis")
