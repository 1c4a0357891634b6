"""The picture of the lake, and the figures and sliders that go with it."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from engine import Scenario, simulate

SHOAL = re.compile(
    r"([\d,.]+)( million| billion)? ([a-z]+): (?:(\d+)(?:–(\d+))? years? old, )?(\d+)(?:–(\d+))? mm(?:, ([a-z ]+))?\."
)
TIMES = {"": 1, " million": 1e6, " billion": 1e9}
STAGES = {"newborn": 0, "juvenile": 1, "adult": 2, "giant": 2, "dwarf": 1}
PIXELS = "(canvas) => canvas.toDataURL()"


def move_cursor(ui, share, season_days=90):
    bar = ui.page.get_by_label("Time cursor")
    bar.fill(str(round(share * int(bar.get_attribute("max")))))
    ui.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    whole, _, day = re.sub(r"[a-z]|,(?=\d)", "", ui("#cursor-time").inner_text()).partition(",")
    return int(whole) + (int(day or 1) - 1) / season_days


@pytest.mark.parametrize(
    "preset", ["dwarfs-and-giants", "stable-cannibals", "age-structured", "typical-perch"]
)
def test_the_labels_are_those_of_the_runs_table(visit, preset):
    ui, cohorts, names = visit(f"?preset={preset}").drawn(), simulate(Scenario(preset=preset)).cohorts, set()
    for share in (0, 0.11, 0.37, 0.52, 0.9):
        time = move_cursor(ui, share, 110 if preset == "typical-perch" else 90)
        rows = cohorts[abs(cohorts["time"] - time) < 1e-4]
        shoals = SHOAL.findall(ui("#picture").get_attribute("aria-label"))
        counts = [float(count.replace(",", "")) * TIMES[times] for count, times, *_ in shoals]
        assert sum(counts) == pytest.approx(rows["number"].sum(), rel=0.05)
        for count, (_, _, name, youngest, oldest, shortest, longest, fate) in zip(
            counts, shoals, strict=True
        ):
            names.add(name := name.removesuffix("s"))
            if preset == "stable-cannibals":  # whose shoals are classes of length, given by their means
                assert rows["length_mm"].min() - 1 < int(shortest) < rows["length_mm"].max() + 1
                continue
            ages = np.floor(rows["time"] - rows["born"] + 1e-4)
            own = rows[(ages >= int(youngest or 0)) & (ages <= int(oldest or youngest or 0))]
            if preset != "typical-perch":  # whose lengths are the means of year classes
                own = own[
                    (own["length_mm"] > int(shortest) - 0.6)
                    & (own["length_mm"] < int(longest or shortest) + 0.6)
                ]
                assert set(own["stage"][own["number"] >= 1]) == {STAGES[name]}
            assert count == pytest.approx(own["number"].sum(), rel=0.05, abs=0.6)
            if name == "giant":
                assert (own["fish_in_diet"] > 0.9).all()
            if fate == "being eaten":
                assert own["deaths_cannibalism"].sum() > own["deaths_background"].sum()
    assert ({"dwarf", "giant"} <= names) == (preset == "dwarfs-and-giants")


def test_a_shoal_is_followed_and_what_it_can_eat_is_shaded(visit):
    ui = visit().drawn()
    expect(ui("#growth .textpoint")).to_have_text(["Giants", "Dwarfs"])
    expect(ui("#picture")).to_have_attribute(
        "aria-label", re.compile("The 4 giants eat some of the 27 million dwarfs")
    )
    ui("#picture").click(position={"x": 880, "y": 70})
    expect(ui("#growth")).to_contain_text("Lengths it can eat")
    shade, own = ui.figure("growth", "data.slice(-2).map(({ y }) => Math.max(...y))")
    assert (own, shade / own) == (pytest.approx(288, abs=4), pytest.approx(0.45))
    ui.press("Table")
    expect(ui("#cohorts tr.chosen")).to_contain_text("205 mm4fish of 23 mm")
    ui.press("Table")

    ui.press("Log scale over time")
    expect(ui("#series")).not_to_contain_text("log scale")
    assert ui.figure("series", "[layout.yaxis.type, layout.yaxis.range[0]]") == ["linear", 0]
    ui.press("Growth curves: fill the screen")
    ui.page.wait_for_function("() => document.getElementById('growth').layout.width > 1300")
    ui.page.keyboard.press("Escape")
    expect(ui("#picture")).to_be_in_viewport(ratio=1)
    ui("#download summary").click()
    assert ui.download(lambda: ui.press("The lake (PNG)")).startswith(b"\x89PNG")


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_fish_swim_while_the_run_plays_unless_motion_is_unwanted(visit, motion):
    ui = visit("?duration=10", reduced_motion=motion).drawn()
    move_cursor(ui, 0.6)
    before = ui("#picture").evaluate(PIXELS)
    ui.press("Play")
    expect(ui("#cursor-time")).not_to_contain_text("day 1,")
    ui.page.wait_for_timeout(400)
    ui.press("Pause")
    move_cursor(ui, 0.6)
    assert (ui("#picture").evaluate(PIXELS) == before) == (motion == "reduce")


def test_sliders_show_plain_values_take_percentages_and_keep_the_window_in_order(visit):
    ui = visit().drawn()
    expect(ui("[data-parameter=hatching_length] .plain")).to_have_text("6.51 mm")
    ui.type("harvest_rate", "30%")
    ui.drawn("harvest_rate=0.003963")  # 1 − e^(−90 h) = 0.3
    expect(ui("[data-parameter=harvest_rate] .plain")).to_have_text("30% a year")
    for rate, share in (("0.01", "59"), ("1", "over 99.9"), ("30%", "30")):  # 1 − exp(−90 days × rate)
        ui.type("harvest_rate", rate)
        expect(ui("[data-parameter=harvest_rate] .plain")).to_have_text(f"{share}% a year")
    ui.thumb("window_min").press("End")
    ui.drawn("window_min=0.15")
    ui.thumb("window_optimum").press("Home")
    ui.drawn("window_optimum=0.155")
    expect(ui.thumb("window_optimum")).to_have_attribute("aria-valuenow", "0.155")
    expect(ui("#error")).to_be_hidden()
    assert "hatching_length" not in ui.page.url


def test_on_a_phone_the_sentence_leads_and_a_swipe_over_a_figure_or_a_track_scrolls(visit):
    ui = visit(width=390, height=740, has_touch=True, is_mobile=True).drawn()
    touch = ui.page.context.new_cdp_session(ui.page)

    def swipe(x, y, across=0, down=0):
        for step in range(9):
            point = {"x": x + across * step / 8, "y": y + down * step / 8}
            touch.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if step else "touchStart", "touchPoints": [point]},
            )
            ui.page.wait_for_timeout(30)
        ui.page.wait_for_timeout(150)  # so that it is not flung
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    assert (
        ui("#sentence").bounding_box()["y"]
        < ui("#picture").bounding_box()["y"]
        < ui("aside").bounding_box()["y"]
    )
    ui.page.evaluate("scrollTo(0, 300)")
    swipe(*ui.pixel("series", 20), across=30, down=-100)
    assert ui.page.evaluate("scrollY") > 350
    assert ui.figure("series", "layout.xaxis.range") == [0, 60]

    thumb = ui.thumb("voracity").bounding_box()
    swipe(60, thumb["y"] + thumb["height"] / 2, down=-60)
    assert ui("aside").evaluate("(side) => side.scrollTop") > 20
    assert "voracity" not in ui.page.url
    thumb = ui.thumb("voracity").bounding_box()
    swipe(thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2, across=-60)
    ui.drawn("voracity=2")
