import re

from playwright.sync_api import expect

from engine import load_scenario
from tests.browser.test_fit import fitted
from tests.browser.test_limits import briefly, compared, slider
from tests.known_lakes import as_csv, catch


def test_from_a_walleye_file_to_a_comparison_in_inches_and_sliders_that_span_its_fish(visit):
    ui, fish = visit("lake"), catch(load_scenario("typical-walleye"), 600, 0)
    ui.upload("Upload a survey", "nets.csv", as_csv(*fish, species="Walleye", unit="in").encode())
    expect(ui(".catch-lengths .caption")).to_contain_text(
        re.compile("from 15 and from 20 in.*classes of walleye")
    )
    ui.press("2. Fit a lake")
    ui.choose("Month of survey", "August")
    fitted(ui, 2)
    expect(ui("#fit-facts")).to_contain_text(
        re.compile(r"The species is walleye\. .* M is 0\.\d\d.*four-year-olds")
    )

    ui.page.get_by_role("link", name="Size limits").click()
    expect(ui("#limits-lake")).to_contain_text("holds walleye.")
    briefly(ui)
    compared(ui, "Minimum 15 in")
    expect(ui("#limits-table")).to_contain_text(re.compile(r"Fish of 20 in or more.*per acre"))
    assert float(slider(ui, "Only one fish over").get_attribute("aria-valuemax")) > max(fish[0]) / 25.4

    ui.page.get_by_role("link", name="Explore").click()
    ui.drawn("fit=")
    assert float(ui.thumb("harvest_min_length").get_attribute("aria-valuemax")) > max(fish[0])
    ui.choose("Lake", "Typical pike")
    expect(ui.drawn("typical-pike").thumb("harvest_min_length")).to_have_attribute("aria-valuemax", "1100")
