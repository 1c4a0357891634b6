"""A student's work is not lost, and a lesson can be done with no server."""

import json

from playwright.sync_api import expect

from app.cli import main
from tests.browser.access import check_access
from tests.browser.test_lab import step
from tests.browser.test_limits import NASTY


def test_a_saved_lesson_is_done_with_the_network_off_and_then_marked(visit, tmp_path, capsys, cache_folder):
    teacher = visit("learn#view=teacher")
    (tmp_path / "lesson.html").write_bytes(
        teacher.download(lambda: teacher.press("Homework: Reading the figures"))
    )
    ui = visit("lesson.html", base=f"{tmp_path.as_uri()}/", offline=True)
    expect(ui("#sentence")).to_contain_text("cycles every 8 years")
    expect(ui(".panel.growth")).to_be_hidden()
    ui.press("They would not move.")
    slider, peak = ui.page.get_by_label("Lake volume"), "Math.max(...data.at(-1).y)"
    before = ui.figure("series", peak)
    slider.press("ArrowRight")
    expect(ui("#step-status")).to_contain_text(
        "should be at least 100 billion L. Move “Lake volume” to the right."
    )
    slider.press("End")
    expect(ui(".why")).to_contain_text("The answer is “They would move up")
    expect(ui("#series")).to_contain_text("Many times the fish")
    assert round(ui.figure("series", peak) / before, -1) == 1000
    ui.press("Next step")
    ui.press("Higher up.")
    ui.press("Show me")
    ui.page.get_by_label("Press Play").fill(NASTY)
    ui.page.reload()
    expect(ui.page.get_by_label("Press Play")).to_have_value(NASTY)
    ui.press("Save my hand-in")
    expect(ui("#hand-in-status")).to_contain_text("Write your name first")
    ui.page.get_by_label("Your name").fill("Åsa")
    (tmp_path / "work.html").write_bytes(ui.download(lambda: ui.press("Save my hand-in")))
    check_access(ui, "saved lesson")

    main(["mark", str(tmp_path / "work.html"), "--json"])
    (row,) = json.loads(capsys.readouterr().out)["students"]
    wanted = {
        "student": "Åsa",
        "right": 1,
        "wrong_steps": "1",
        "goals_reached": 2,
        "show_me": 1,
        "written_answer": NASTY,
    }
    assert wanted.items() <= row.items()
    opened = visit("work.html", base=f"{tmp_path.as_uri()}/", offline=True)
    expect(opened(".written")).to_have_text(NASTY)
    expect(opened(".figures img")).to_have_count(4)

    teacher.upload_file("Choose hand-ins", tmp_path / "work.html")
    expect(teacher("#marks")).to_contain_text("Åsa")
    teacher.press("‹ All lessons")
    teacher.page.get_by_role("button", name="For teachers").click()
    expect(teacher("#marks")).to_contain_text("Åsa")


def test_an_older_tab_does_not_overwrite_a_newer_answer(visit):
    older = visit("learn#lesson=0-reading-the-figures&step=2", own_tab=True)
    step(older, "Higher up.")
    older.page.get_by_label("Press Play").fill("First thoughts")
    newer = older.beside().go("learn#lesson=0-reading-the-figures&step=2")
    expect(newer.page.get_by_label("Press Play")).to_have_value("First thoughts")
    newer.page.get_by_label("Press Play").fill("Second thoughts")

    older.type("hatching_length", 17)
    older.page.wait_for_function("() => localStorage.work.includes('17 mm')")
    expect(older.page.get_by_label("Press Play")).to_have_value("Second thoughts")
    newer.page.reload()
    expect(newer.page.get_by_label("Press Play")).to_have_value("Second thoughts")


def test_a_lessons_slider_resets_to_the_step_and_back_leaves_it_and_the_hand_in_has_the_result(visit):
    ui = visit("?preset=typical-perch").drawn()
    ui.page.get_by_role("link", name="Learn").click()
    ui.page.get_by_role("button", name="7. Be the manager").click()
    step(ui, "They fall.", "harvest_min_length", 200)
    ui.press("Reset Shortest harvested")
    expect(ui.box("harvest_min_length")).to_have_value("150")
    ui.page.go_back()
    ui.page.get_by_label("Your name").fill("Åsa")
    assert b"<b>The change in yield:</b> \xe2\x88\x921" in ui.download(lambda: ui.press("Save my hand-in"))
