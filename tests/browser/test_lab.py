"""Students do lessons and hand them in, and a teacher marks them."""

import csv
import io
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests import serving
from tests.browser.access import check_access
from tests.browser.driving import NO_SCRIPT
from tests.browser.test_limits import NASTY

NO_STORAGE = """Object.defineProperty(window, "localStorage", {
  configurable: true, get() { throw new DOMException("Access is denied", "SecurityError"); } })"""
DROP = """async (zone, text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.html"));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def step(ui, prediction, slider=None, value=None, by_keyboard=False):
    press = ui.press_by_keyboard if by_keyboard else ui.press
    press(prediction)
    expect(ui(".predicted")).to_contain_text(prediction)
    ui.type(slider, value) if slider else press("Show me")
    expect(ui(".why")).to_be_visible()


def hand_in(ui, name):
    ui.page.get_by_label("Your name").fill(name)
    return ui.download(lambda: ui.press("Save my hand-in"))


@pytest.mark.timeout(600)
def test_two_students_hand_in_one_after_a_reload_and_the_teachers_table_is_right(visit, tmp_path):
    first = visit("learn#lesson=1-small-fish-starve-big-ones")
    first.press("Yes: there would be enough for all.")
    first.type("carrying_capacity", "0,004")
    expect(first(".goal")).to_contain_text("is 4 mg/L, and should be at least 6 mg/L")
    first.page.reload()
    expect(first(".predicted")).to_have_text("You predict: Yes: there would be enough for all.")
    expect(first("#step-choices button")).to_have_count(0)
    expect(first.box("carrying_capacity")).to_have_value("0.004")
    first.type("carrying_capacity", 0.007)
    first.press("Next step")
    step(first, "It gets shorter.", "background_mortality", 0.025)
    first.press("Next step")
    step(first, "It rises.")
    first.page.get_by_label("A pond is full").press_sequentially("Net them.")
    first.press("Finish")
    expect(first(".entry").nth(1)).to_contain_text("3 of 3 steps · ✓ finished")
    (tmp_path / "first.html").write_bytes(hand_in(first, "Åsa"))
    check_access(first, "lessons")

    second = first.as_new_user("learn#lesson=1-small-fish-starve-big-ones&step=3")
    step(second, "It does not change.", by_keyboard=True)
    check_access(second, "lesson")
    second.look_like().page.get_by_label("A pond is full").fill(f"={NASTY}")
    second.press("Finish")
    expect(second(".entry").nth(1)).to_have_text(re.compile("1 of 3 steps$"))
    second.press("Save my hand-in")
    expect(second("#error")).to_contain_text("Write your name first")
    dropped = hand_in(second, NASTY).decode()
    expect(second("#error")).to_be_hidden()

    teacher = second.as_new_user("learn#view=teacher")
    teacher.upload("Choose hand-ins", "first.html", (tmp_path / "first.html").read_bytes())
    expect(teacher("#marks-sentence")).to_have_text("1 hand-in.")
    teacher("#drop-zone").evaluate(DROP, dropped)
    expect(teacher("#marks-sentence")).to_have_text("2 hand-ins.")
    teacher.upload("Choose hand-ins", "cut.html", dropped[:-500].encode())
    expect(teacher("#marks .warnings")).to_contain_text("Skipped cut.html.")
    rows = [
        row.locator("th, td").all_inner_texts() for row in teacher("[aria-label='The class'] tbody tr").all()
    ]
    assert [[row[0], *row[2:9]] for row in rows] == [
        [NASTY, "3", "1", "0", "3", "1", "1", f"={NASTY}"],
        ["Åsa", "3", "3", "2", "1", "3", "1", "Net them."],
    ]
    expect(teacher("[aria-label='What the class got wrong'] tbody tr")).to_have_count(2)
    table = csv.DictReader(
        io.StringIO(teacher.download(lambda: teacher.press("Download CSV")).decode("utf-8-sig"))
    )
    assert [row["written_answer"] for row in table] == [f"'={NASTY}", "Net them."]
    check_access(teacher, "teacher")

    opened = visit("first.html", base=f"{tmp_path.as_uri()}/", java_script_enabled=False)
    expect(opened("body")).to_contain_text("Zooplankton without fish 4 mg/L; Zooplankton without fish 7 mg/L")
    expect(opened("svg")).to_have_count(6)
    assert "carrying_capacity=0.007" in opened("a").first.get_attribute("href")


def test_a_lesson_is_done_by_keyboard_with_the_earlier_run_behind(visit):
    ui = visit("learn")
    ui.page.get_by_role("button", name="Why small fish starve big ones").press("Enter")
    ui.drawn("single-cohort-cycles")
    expect(ui.thumb("carrying_capacity")).to_be_hidden()
    ui.page.get_by_role("button", name="Yes: there would be enough for all.").press("Enter")
    expect(ui.thumb("carrying_capacity")).to_be_focused()
    ui.page.keyboard.press("ArrowRight")
    expect(ui(".goal")).to_contain_text("Not yet")
    ui.page.keyboard.press("End")
    expect(ui(".why")).to_contain_text("The answer is “No: it would only hold more young.”")
    expect(ui("#series")).to_contain_text(re.compile("Pinned.*Grazed as low as before"))
    expect(ui("#chips")).to_contain_text("zooplankton without fish 3 mg/L")
    ui(".why .explained").first.focus()
    expect(ui(".why .help").first).to_be_visible()
    ui.page.get_by_role("button", name="Next step").press("Enter")
    expect(ui("#step-list [aria-pressed=true]")).to_have_text("Step 2")
    ui.drawn("single-cohort-cycles&duration=48$")
    expect(ui(".panel.series")).to_be_hidden()
    expect(ui("#growth")).not_to_contain_text("Pinned")
    ui.page.go_back()
    expect(ui("#step-list [aria-pressed=true]")).to_have_text("Step 1 ✓")


@pytest.mark.parametrize("has_storage", [True, False])
def test_progress_stands_beside_that_of_earlier_releases_until_the_student_starts_afresh(visit, has_storage):
    ui = visit(NO_SCRIPT, own_tab=not has_storage)
    ui.page.evaluate("""localStorage.setItem("perchlab-lessons", '["2-the-cannibal-window"]')""")
    if not has_storage:
        ui.page.add_init_script(NO_STORAGE)
    ui.go("learn?duration=3#lesson=1-small-fish-starve-big-ones&step=3").drawn("harvest_max_length=50")
    step(ui, "It rises.")
    ui.press("Finish")
    expect(ui(".entry", has_text="1 of 3 steps")).to_have_count(1)
    expect(ui(".entry", has_text="finished")).to_have_count(int(has_storage))
    expect(ui(".entry").first).to_be_focused()
    ui.page.once("dialog", lambda dialog: dialog.accept())
    ui.press("Start afresh")
    expect(ui(".entry", has_text=re.compile("finished| of 3"))).to_have_count(0)


def test_the_projector_view_enlarges_text_and_lines_and_the_cursor_still_follows_the_pointer(visit):
    ui = visit(width=1920, height=1080).drawn()
    ui.more("Projector view")
    ui.page.wait_for_function("() => document.querySelector('#growth')._fullLayout.font.size > 17")
    assert ui.figure("growth", "data[0].line.width") > 2
    ui.page.mouse.move(*ui.pixel("growth", 30.5))
    expect(ui("#cursor-time")).to_contain_text("year 30")
    ui.go("learn#view=fish")
    assert ui.figure("fish-window", "layout.template.layout.font.size") > 17


@pytest.mark.parametrize("address", ["", "learn#lesson=2-the-cannibal-window"])
def test_on_a_phone_a_slider_and_its_figure_are_in_view_together(visit, address):
    ui = visit(address, width=390, height=740).drawn()
    if address:
        ui.press("The fish die out.")
    ui.thumb("voracity").focus()
    for name in ("picture", "growth"):
        ui(f"#{name}").evaluate("(figure) => scrollBy(0, figure.getBoundingClientRect().top - 40)")
        expect(ui.thumb("voracity")).to_be_in_viewport()
        figure = ui(f"#{name}").bounding_box()
        assert 0 <= figure["y"] < figure["y"] + figure["height"] <= ui("aside").bounding_box()["y"]


def test_on_a_phone_a_lessons_label_stays_within_its_figure(visit):
    ui = visit("learn#lesson=0-reading-the-figures&step=1", width=390, height=740).drawn()
    ui.press("They would not move.")
    ui.press("Show me")
    label = ui.until("#series .annotation-text")("#series .annotation-text").bounding_box()
    assert 0 < label["x"] < label["x"] + label["width"] < 390


def test_an_error_goes_when_its_value_is_put_right(visit):
    ui = visit().drawn()
    ui.type("voracity", "many")
    expect(ui("#error")).to_be_visible()
    ui.type("voracity", "360")
    expect(ui("#error")).to_be_hidden()
    ui.more("Schedule a change")
    ui("#schedule-value").fill("x")
    ui.press("Add the change")
    expect(ui("#schedule-error")).to_contain_text("must be a number")
    ui("#schedule-value").fill("0,05")
    expect(ui("#schedule-error")).to_be_empty()
    ui.press("Add the change")
    ui.drawn("harvest_rate:0.05")


def test_a_listed_site_can_frame_a_lesson_and_another_cannot(browser, url, tmp_path):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as course:
        threading.Thread(target=course.serve_forever, daemon=True).start()
        site = f"http://127.0.0.1:{course.server_port}"
        with serving.server(
            serving.environment(tmp_path, PERCHLAB_FRAME_ANCESTORS=site), wait=False
        ) as open_to_it:
            frames = (
                f'<iframe src="{each}learn" width=1200 height=700></iframe>' for each in (url, open_to_it.url)
            )
            (tmp_path / "index.html").write_text("".join(frames))
            page = browser.new_page()
            page.goto(site)
            expect(page.frame_locator("iframe >> nth=1").locator("#sentence")).to_contain_text(
                "cycles every 9 years"
            )
            expect(page.frame_locator("iframe >> nth=0").locator("#frame")).to_have_count(0)
            page.close()
        course.shutdown()
