import re

from playwright.sync_api import expect

from tests.browser.access import check_access
from tests.browser.test_fit import fill


def test_a_figure_is_redrawn_with_one_click_and_opens_to_be_changed(visit):
    ui = visit("papers")
    expect(ui(".paper")).to_have_count(5)
    expect(ui("#papers")).to_contain_text("Fig. 3a is field data, and is left out.")
    check_access(ui, "papers")
    ui.look_like().page.get_by_text("Its 5 figures").first.click()
    ui.press("Fig. 1 Harvesting small fish calms the cycles")
    expect(ui("#paper-view")).to_contain_text("Where ours differs. Our cycle lasts 680 days")
    ui.done("paper")  # only now, or it could be the overview that is done
    with ui.page.expect_download() as saved:
        ui.press("Fish and food as SVG")
    assert saved.value.suggested_filename == "after-van-kooten-et-al-2007-fig-1-fish-and-food.svg"
    image = saved.value.path().read_text("utf-8")
    assert "Fish and food: after van Kooten et al. 2007, fig. 1" in image
    assert "Dwarfs and giants" not in image
    drawn = ui.figure("paper-0", "data[1].y.at(-1)")
    ui.press("Open and change: Fish and food")
    ui.done("closer")
    expect(ui.page).to_have_url(re.compile("closer.*harvest-calms-cycles.*classes=115"))
    assert ui.figure("by-class", "data[1].y.at(-1)") == drawn
    fill(ui, "Classes at, mm", "70, x")
    expect(ui("#closer-sentence")).to_contain_text("must be a number, not 'x'")
    fill(ui, "Classes at, mm", "70, 115")
    expect(ui("#by-class")).to_contain_text("70 to 115 mm")
    ui.press("‹ Explore")
    ui.drawn("harvest-calms-cycles")
    assert ui.figure("series", "layout.shapes.some(({ name }) => name === 'summarised')")


def test_a_figure_from_far_down_the_list_opens_at_its_top(visit):
    ui = visit("papers", height=420)
    ui(".paper summary").last.click()
    ui(".paper").last.locator(".entry").first.click()
    expect(ui.page.get_by_role("button", name="‹ Papers")).to_be_in_viewport(ratio=1)


def test_leaving_a_figure_midway_leaves_nothing_of_it_in_the_next(visit):
    ui = visit("papers#figure=2000-3")
    expect(ui("#paper-status")).to_contain_text("of 91")
    ui.press("Fig. 7")
    ui.done("paper")
    expect(ui("#paper-0")).to_contain_text("Length, mm")
    asked = len(ui.requests)
    ui.page.wait_for_timeout(1500)
    assert len(ui.requests) == asked
    expect(ui("#paper-0")).to_contain_text("Length, mm")


def test_more_curves_of_equilibria_and_runs_along_them(visit):
    ui = visit(
        "regimes?preset=hansel-and-gretel#view=equilibria&vary=voracity&from=0.2&to=0.3&vary2=window_min&values2=0.1&runs=true"
    )
    ui.done("equilibria")
    expect(ui("#curve .legend")).to_contain_text(re.compile("victim 0.04.*victim 0.1.*Range of a run"))


CLEARANCES = """(plots) => plots.map((plot) =>
  plot.querySelector(".nsewdrag").getBoundingClientRect().top
  - plot.querySelector(".legend").getBoundingClientRect().bottom)"""


def test_no_legend_covers_the_curves_on_a_small_laptop(visit):
    ui = visit("papers#figure=2010-1", width=1280, height=720).done("paper")
    clearances = ui(".js-plotly-plot").evaluate_all(CLEARANCES)
    assert len(clearances) == 6
    assert min(clearances) > -1.5
