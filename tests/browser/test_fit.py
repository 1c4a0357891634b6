import re
from pathlib import Path

from playwright.sync_api import expect

from engine.scenarios import from_toml
from tests.browser.access import check_access
from tests.engine.test_fitting import population
from tests.known_lakes import as_csv


def fill(ui, label, text):
    box = ui.page.get_by_role("textbox", name=label, exact=True)
    box.fill(text)
    box.press("Enter")


def fitted(ui, members):
    ui.page.get_by_text("More assumptions").click()
    fill(ui, "Members", str(members))
    ui.press("Fit")
    ui.until("#fit[data-state=done]", timeout=120_000)


def test_from_an_uploaded_file_to_the_fitted_lake_in_explore(visit):
    ui = visit("lake")
    ui.upload("Upload a survey", "nets.csv", as_csv(*population(500)).encode())
    expect(ui("#survey-sentence")).to_contain_text("500 fish")
    ui.press("2. Fit a lake")
    fill(ui, "Lake's name", "Long <i>Lake")
    fill(ui, "Area", "40")
    ui.choose("Month of survey", "August")
    fitted(ui, 4)
    expect(ui("#fit-sentence")).to_contain_text("Long <i>Lake fits the survey well")
    expect(ui("#fit-members-text")).to_contain_text("4 of 4 members")
    expect(ui("#fit-sources")).to_contain_text("Measured in August")
    assert ui.figure("lengths-of-fit", "data[0].y.reduce((a, b) => a + b)") == 500
    saved = from_toml(ui.download(lambda: ui.press("Save the lake")))
    assert (saved.fit.member_count, saved.fit.area_ha) == (4, 40)

    ui.press("Open in Explore")
    ui.drawn("fit=")
    expect(ui("#key-figures")).to_contain_text(re.compile(r"Two foods.*1,2\d0 kg"))
    expect(ui("#series")).to_contain_text("Larger prey")
    ui.press("Table")
    expect(ui("#cohorts")).to_contain_text("larger prey")
    expect(ui("#histogram")).to_contain_text("% of a net's catch")
    ui.thumb("harvest_rate").press("ArrowRight")
    ui.drawn("harvest_rate=.*fit=")
    ui.more("Reset all")
    ui.drawn("typical-perch&fit=")
    ui.page.get_by_role("link", name="Your lake").click()
    expect(ui("#ages-of-fit")).to_contain_text("Survey")
    fill(ui, "Biomass", "10")
    expect(ui("#fit-outdated")).to_be_visible()

    again = visit(ui.page.url.removeprefix(ui.url))
    expect(again("#fit-sentence")).to_contain_text("Long <i>Lake fits")
    expect(again("#growth-of-fit")).to_contain_text("Survey")
    assert not any("nets" in address for address in ui.requests)
    check_access(again, "fit")


def test_the_page_shows_and_saves_the_lake_that_is_open_and_loses_no_other(visit):
    def box(name):
        return ui.page.get_by_role("textbox", name=name, exact=True)

    ui = visit("lake")
    ui.upload("Upload a survey", "nets.csv", as_csv(*population(500)).encode())
    expect(ui("#survey-sentence")).to_contain_text("500 fish")
    ui.press("2. Fit a lake")
    box("Lake's name").fill("First Lake")
    ui.page.get_by_role("link", name="Papers").click()  # straight from the box
    ui.page.get_by_role("link", name="Your lake").click()
    expect(box("Lake's name")).to_have_value("First Lake")
    ui.page.reload()
    fitted(ui, 0)
    expect(ui("#fit-sentence")).to_contain_text("First Lake fits the survey")

    fill(ui, "Lake's name", "Second Lake")
    ui.press("Fit")
    ui.press("Go back to First Lake")
    ui.until("#fit[data-state=saved]")
    expect(box("Lake's name")).to_have_value("First Lake")
    expect(ui("#fit-outdated")).to_be_hidden()

    other = (Path(__file__).parents[1] / "fixtures" / "format-3.toml").read_bytes()
    ui.upload("Upload a survey", "saved.txt", other)
    expect(ui("#fit-sentence")).to_contain_text("Long Lake fits")
    expect(box("Today's bag limit")).to_have_value("5")
    assert from_toml(ui.download(lambda: ui.press("Save"))) == from_toml(other)
    ui.press("Go back to Second Lake")
    ui.until("#fit[data-state=done]")
    expect(box("Today's bag limit")).to_have_value("")
    ui.upload("Open", "saved.toml", other)
    expect(ui("#fit-sentence")).to_contain_text("Long Lake fits")
    assert from_toml(ui.download(lambda: ui.press("Save the lake"))) == from_toml(other)


def test_a_typed_fit_can_be_stopped_and_go_on_and_a_fault_is_named(visit):
    ui = visit("lake#view=fit")
    ui.press("Fit")
    expect(ui("#fit-sentence")).to_contain_text("Upload a survey first")
    ui.choose("Start from", "Typed lengths at age")
    fill(ui, "Lengths at age", "80, 130, 170, 200")
    ui.press("Fit")
    expect(ui("#fit-sentence")).to_contain_text("needs the yearly survival")
    fill(ui, "Survival, % a year", "50")
    expect(ui("#fit-outdated")).to_be_visible()  # the fault was of other settings
    ui.press("Fit")
    expect(ui("#fit-members-text")).to_contain_text("Fitting member 3", timeout=120_000)
    ui.press("Stop")
    ui.until("#fit[data-state=stopped]")
    expect(ui.page).to_have_url(re.compile("fit="))
    expect(ui("#ages-of-fit")).to_be_hidden()
    ui.press("Go on")
    ui.until("#fit[data-state=running]")
