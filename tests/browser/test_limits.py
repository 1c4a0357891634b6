import re

from playwright.sync_api import expect

from engine import load_scenario
from engine.scenarios import from_toml
from tests.browser.access import check_access
from tests.browser.test_fit import fill, fitted
from tests.engine.test_fitting import population
from tests.known_lakes import as_csv

SMALL = "limits?preset=slow-growth&limits.replicates=8&limits.years=20&rule=none:::0.4::Today"
BRIEF = "limits?preset=typical-perch&limits.replicates=6&limits.years=12"
NASTY = "<script>alert(1)</script><img src=x onerror=alert(1)>"
CHANGES = "#limits-table tbody tr:first-child b"


def compared(ui, text):
    expect(ui("#limits")).to_contain_text([text], timeout=120_000)  # as a list, for the reason in `until`
    ui.until("#limits[data-state=done]", timeout=120_000)


def box(ui, label):
    return ui.page.get_by_role("textbox", name=label, exact=True)


def slider(ui, label):
    return ui.page.get_by_role("slider", name=label, exact=True)


def briefly(ui):
    ui.page.get_by_text("Good and bad years", exact=True).click()
    fill(ui, "Runs of each rule", "6")
    fill(ui, "Years", "10")


def opened(ui, name, folder, visit):
    (folder / "page.html").write_bytes(ui.download(lambda: ui.press(f"Download {name}")))
    page = visit("page.html", base=f"{folder.as_uri()}/")
    expect(page(".js-plotly-plot .trace").first).to_be_attached()
    return page


def test_from_a_goal_to_the_printed_handout_whose_numbers_are_the_pages(visit, tmp_path):
    ui = visit().drawn()
    ui.page.get_by_role("link", name="Size limits").click()
    expect(ui("#limits-lake")).to_contain_text("It is a made-up lake")
    briefly(ui)
    ui.choose("Units", "inches, pounds, acres")
    expect(box(ui, "Length of a big fish")).to_have_value("10")
    fill(ui, "The most to lose, in percent", "25")
    compared(ui, "It is the best rule found for at most 25% less yield")
    headline, changes = ui("#limits-headline").inner_text(), ui(CHANGES).all_inner_texts()
    gain, loss = re.fullmatch(r".* gives (\d+)% more big fish, for (\d+)% less yield\.", headline).groups()
    assert (changes[:2], int(loss) <= 25) == ([f"+{gain}%", f"−{loss}%"], True)
    ui.press("Three questions")
    expect(ui(".questions-details dd")).to_have_count(3)

    handout = opened(ui, "Handout", tmp_path, visit)
    assert handout("#headline").inner_text() == headline
    assert handout("#rules b").all_inner_texts() == ui("#limits-table td b").all_inner_texts()
    assert (
        handout("#rules tr:last-child td").all_inner_texts()
        == ui("#limits-table .today td").all_inner_texts()[:4]
    )
    for answer in ui(".questions-details dd").all_inner_texts():
        expect(handout("body")).to_contain_text(answer)
    for paper in ("Letter", "A4"):
        assert len(re.findall(rb"/Type\s*/Page\b", handout.page.pdf(format=paper))) == 1


def test_a_limit_answers_while_it_is_held_and_its_ranges_follow_on_release(visit):
    ui = visit(BRIEF)
    compared(ui, "A minimum of 20 cm gives")
    place, address = slider(ui, "Length").bounding_box(), ui.page.url
    ui.page.mouse.move(place["x"] + 8, place["y"] + 8)
    ui.page.mouse.down()
    ui.page.mouse.move(place["x"] + 62, place["y"] + 8, steps=4)
    expect(slider(ui, "Length")).to_have_attribute("aria-valuenow", "25")
    expect(ui("#limits > .answer")).to_contain_text(re.compile("A minimum of 25 cm gives.*first estimate"))
    assert max(ui.figure("left-figure", "data[0].x")) == 25
    assert (ui.page.url, ui("#limits-table tbody tr:first-child [role=img]").count()) == (address, 0)
    ui.page.mouse.up()
    compared(ui, "The gain")
    expect(ui("#limits-table tbody tr:first-child [role=img]")).to_have_count(4)
    assert [rule.lower_mm for rule in load_scenario(ui.page.url).comparison.rules] == [
        None,
        200,
        230,
        None,
        250,
    ]

    slider(ui, "Netting of small fish").press("End")
    compared(ui, "Nets must take")
    expect(ui("#left-figure-title")).to_have_text("Year by year")
    ui.page.go_back()
    compared(ui, "A minimum of 25 cm gives")
    expect(slider(ui, "Netting of small fish")).to_have_attribute("aria-valuenow", "0")

    ui.press("Find the best rule")
    compared(ui, "It is the best rule found")
    x, y, rule = ui.figure("right-figure", "[data[0].x, data[0].y, data[0].hovertext].map((each) => each[0])")
    ui.click_on("right-figure", x, y)
    expect(ui("#limits-table [aria-pressed=true]")).to_have_text(rule.partition("<br>")[0])


def test_what_is_typed_reaches_a_file_or_another_page_even_at_once(visit):
    ui = visit(SMALL + "&rule=minimum:130::0.4::B")
    compared(ui, "A minimum of 13 cm")
    box(ui, "Length of a big fish").fill("17")
    assert b"Fish of 17 cm or more" in ui.download(lambda: ui.press("Download Handout"))
    box(ui, "Length of a big fish").fill("16")
    assert from_toml(ui.download(lambda: ui.press("Save"))).comparison.big_fish_mm == 160
    box(ui, "Length of a big fish").fill("15")
    ui.page.get_by_role("link", name="Explore").click()
    ui.drawn("big_fish_mm=150").box("harvest_min_length").fill("77")
    assert from_toml(ui.download(lambda: ui.press("Save"))).parameters["harvest_min_length"] == 77
    ui.page.get_by_role("link", name="Size limits").click()
    compared(ui, "Fish of 15 cm or more")

    fill(ui, "Length of a big fish", "4o")
    expect(ui("#error")).to_contain_text("'4o'")
    compared(ui, "Fish of 15 cm or more")
    expect(box(ui, "Length of a big fish")).to_have_value("4o")
    ui.choose("Lake", "Crowded newborns")
    expect(ui.page).to_have_url(re.compile("preset=age-structured.*rule=minimum"))


def test_from_a_survey_through_the_fit_and_back_to_it_and_on_to_the_report(visit, tmp_path):
    ui = visit("lake")
    ui.upload("Upload a survey", "nets.csv", as_csv(*population(500)).encode())
    expect(ui("#survey-sentence")).to_contain_text("500 fish")
    ui.press("2. Fit a lake")
    fill(ui, "Lake's name", "Long <i>Lake")
    fill(ui, "Area", "300")
    ui.choose("Area is in", "acres")
    fitted(ui, 6)
    ui.press("Compare fishing rules")
    expect(ui("#limits-lake")).to_contain_text("Long <i>Lake is a lake of 300 acres")
    briefly(ui)
    compared(ui, "It is the best rule found")
    ui.press("Minimum 8 in")
    compared(ui, "A minimum of 8 in gives")
    slider(ui, "Bag limit").press("Home")
    compared(ui, "A minimum of 8 in, with a bag of 0, gives")
    rules = load_scenario(ui.page.url).comparison.rules

    ui.press("See the fit")
    ui.press("Compare fishing rules")
    compared(ui, "A minimum of 8 in, with a bag of 0, gives")
    assert load_scenario(ui.page.url).comparison.rules == rules
    report = opened(ui, "Full report", tmp_path, visit)
    for words in (
        "Long <i>Lake",
        "300 acres",
        "bag of 0",
        "lb/acre",
        "month was not given",
        "simulated surveys",
        "10 % (assumed)",
    ):
        expect(report("body")).to_contain_text(words)
    assert not re.search(r"\d (mm|cm|kg/ha|ha)\b", report("body").inner_text())
    expect(report("a[href*='fit=']")).to_have_count(1)


def test_users_text_stays_text_in_the_page_the_table_and_the_report(visit, tmp_path):
    ui = visit(SMALL + f"&rule=minimum:1000::0.4::{NASTY}&rule=none:::0.2::%3D1%2B1#view=why")
    compared(ui, "no fish reaches its limit of 100 cm")
    expect(ui("#limits-lake")).to_contain_text("theory, not a fishery")
    expect(ui("#limits-table")).to_contain_text(f"{NASTY}Minimum 100 cm")
    expect(ui(".findings")).to_contain_text(f"“{NASTY}” yields")
    expect(ui("#catch .legend")).to_contain_text(NASTY)
    assert b"'=1+1" in ui.download(lambda: ui.press("Download CSV"))
    report = opened(ui, "Full report", tmp_path, visit)
    expect(report("body")).to_contain_text(NASTY)
    expect(report("img")).to_have_count(0)
    assert load_scenario(report("a").get_attribute("href")) == load_scenario(ui.page.url)
    ui.press("Every measure")
    check_access(ui, "measures")


def test_a_lake_too_small_to_hold_its_fish_comes_to_an_end(visit):
    ui = visit("limits?preset=small-cycles&lake_volume=100000#view=map&kind=bag")
    expect(ui("#limits")).to_have_attribute("data-state", re.compile("done|refused"), timeout=120_000)
    ui.page.wait_for_timeout(500)
    asked = len(ui.requests)
    ui.page.wait_for_timeout(1500)
    assert len(ui.requests) == asked
    expect(ui("#limits-headline")).not_to_be_empty()
