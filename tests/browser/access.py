"""A view passes axe, fits a phone, and can be walked through by keyboard. Tests check this where they reach it."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

READY = "#results[data-state=ready]"
# Every tab and dialog, and what shows that it is ready. test_access.py sees that some test checks each.
VIEWS = {
    "explore": READY,
    "schedule": "#schedule-form",
    "terms": ".glossary",
    "equations": ".equations table >> nth=0",
    "closer": "#closer-view[data-state=done]",
    "fragility": "#fragility[data-state=done]",
    "sweep": ".sweep-view[data-state=done]",
    "equilibria": ".equilibria-view[data-state=done] .states table",
    "survey": "#survey[data-state=read] .trace >> nth=0",
    "fit": "#fit",
    "limits": "#limits[data-state=done]",
    "years": ".years-details .trace >> nth=0",
    "measures": ".measures-details table >> nth=0",
    "lessons": READY,
    "lesson": "#step-written",
    "saved lesson": "#step-written",
    "fish": "#fish-window .trace >> nth=2",
    "teacher": "#drop-zone",
    "papers": "#papers",
    "paper": "#paper-view[data-state=done]",
}
MARK_CONTROLS = """() => {
  const dialog = [...document.querySelectorAll("[role=dialog]")].find((each) => each.checkVisibility());
  const all = (dialog ?? document)
    .querySelectorAll("a, button, input:not([type=radio]), select, textarea, summary, [role=slider]");
  window.unreached = new Set([...all].filter((each) =>
    each.checkVisibility({ visibilityProperty: true }) && !each.disabled && !each.closest("[aria-hidden=true]")));
  window.unreached.delete(document.activeElement);
  document.addEventListener("focusin", ({ target }) => window.unreached.delete(target));
  return window.unreached.size;
}"""
# A colour that is still fading has less contrast than the one that it fades to.
COLOURS_AT_REST = """async () => {
  for (let still = 0; still < 5; still++) {
    await new Promise(requestAnimationFrame);
    if (document.getAnimations().some((each) => each instanceof CSSTransition)) still = 0;
  }
}"""
VIOLATIONS = """axe.run({ resultTypes: ["violations"] })
  .then(({ violations }) => violations.map(({ id, nodes }) => [id, nodes[0].html]))"""
UNREACHED = (
    "[...window.unreached].filter((each) => each.isConnected).map((each) => each.outerHTML.slice(0, 200))"
)


def check_access(ui, view):
    """This leaves the tab dark and as narrow as a phone, so a test that goes on calls `ui.look_like()`."""
    if view != "saved lesson":
        ui.until("#frame[data-state=shown]")
    ui(VIEWS[view]).wait_for(timeout=60_000)
    if ui("[role=dialog]:visible").count():
        expect(ui("[role=dialog]:focus-within"), "A dialog takes the keyboard's focus").to_be_visible()
    ui.page.wait_for_timeout(500)
    _walk_by_keyboard(ui.page)
    ui.page.evaluate(Axe().axe_script)
    for scheme, width in (("light", 1366), ("dark", 390)):
        ui.look_like(width, color_scheme=scheme)
        ui.until(f"html[data-mantine-color-scheme={scheme}]")
        ui.page.evaluate(COLOURS_AT_REST)
        violations = ui.page.evaluate(VIOLATIONS)
        assert not violations, violations
        assert ui.page.evaluate("document.documentElement.scrollWidth") <= width


def _walk_by_keyboard(page):
    unreached = page.evaluate(MARK_CONTROLS)
    presses_left = 2 * unreached + 40
    while presses := min(unreached, presses_left):  # a press reaches one control at most
        for _ in range(presses):
            page.keyboard.press("Tab")
        unreached, presses_left = page.evaluate("window.unreached.size"), presses_left - presses
    assert page.evaluate(UNREACHED) == []
