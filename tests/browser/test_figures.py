"""What holds for every figure."""

import pytest
from playwright.sync_api import expect

from app.cli import main
from tests.browser.access import VIEWS, check_access

LIMITS = (
    "limits?preset=slow-growth&limits.replicates=6&limits.years=10&limits.big_fish_mm=150"
    "&rule=none:::0.4::Today&rule=none:::0.2::Less"
)
# The address, its views with the button that turns to each, and the count of their figures.
PAGES = {
    "sweep": ("regimes#vary=voracity&from=0&to=9&points=3&duration=20", {"sweep": None}, 1),
    "equilibria": (
        "regimes?preset=two-states-stunted#view=equilibria&vary=voracity&from=0.45&to=0.6",
        {"equilibria": None},
        6,
    ),
    "closer": ("closer?preset=small-cycles", {"closer": None}, 4),
    "paper": ("papers#figure=2000-2", {"paper": None}, 2),
    "one fish": ("learn#view=fish", {"fish": None}, 5),
    "limits": (LIMITS, {"limits": None, "years": "Year by year"}, 5),
}


def check_downloads(ui, panel):
    panel.locator(".trace, .hm").first.wait_for(state="attached")
    title = panel.locator("h2").inner_text()
    assert panel.locator(".js-plotly-plot").evaluate("plot => plot._fullLayout.paper_bgcolor") == "#1C2229"
    svg = ui.download(panel.get_by_role("button", name="as SVG").click).decode()
    assert svg.startswith("<svg")
    assert title in svg
    assert "rgb(28, 34, 41)" not in svg
    assert ui.download(panel.get_by_role("button", name="as PNG").click).startswith(b"\x89PNG")


@pytest.mark.parametrize(("address", "views", "count"), PAGES.values(), ids=PAGES)
def test_every_figure_downloads_light_and_with_its_title_from_a_view_open_to_all(
    visit, address, views, count
):
    ui, checked = visit(address, color_scheme="dark"), 0
    for view, button in views.items():
        if button:
            ui.look_like(color_scheme="dark").press(button)
            expect(ui.page.get_by_role("button", name=button, exact=True)).to_have_attribute(
                "aria-expanded", "true"
            )
        ui(VIEWS[view]).wait_for(timeout=90_000)
        for fold in ui(".folded:has(.plot) > summary").all():
            fold.click()
        for panel in ui(".panel:visible", has=ui(".plot")).all():
            check_downloads(ui, panel)
            checked += 1
        check_access(ui, view)
    assert checked == count


def test_a_commands_figure_opens_with_no_network(visit, tmp_path, cache_folder):
    main(["run", "small-cycles", "--plot", str(tmp_path / "lake.html")])
    ui = visit("lake.html", base=f"{tmp_path.as_uri()}/")
    expect(ui(".js-plotly-plot")).to_contain_text(["Zooplankton", "Maturation"])


LABELS = """(labels) => labels.map((label) => ({
  text: label.textContent, isAbove: Boolean(label.closest(".layer-above")), rim: getComputedStyle(label).textShadow,
}))"""


@pytest.mark.parametrize(
    ("scheme", "surface"), [("light", "rgb(255, 255, 255)"), ("dark", "rgb(28, 34, 41)")]
)
def test_labels_stand_clear_of_the_curves(visit, scheme, surface):
    ui = visit("?preset=typical-perch", color_scheme=scheme).drawn()
    labels = ui(".shape-label-text").evaluate_all(LABELS)
    assert {label["text"] for label in labels} == {"Maturation", "Anglers keep from"}
    assert [label for label in labels if not (label["isAbove"] and surface in label["rim"])] == []
