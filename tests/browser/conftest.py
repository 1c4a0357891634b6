import pytest
from playwright.sync_api import expect, sync_playwright

from tests import serving
from tests.browser.driving import Driver

expect.set_options(timeout=20_000)
# A tab is reused, so its bytecode is worth keeping, and a larger heap saves collections. A page is not open for long
# enough to repay the optimising compilers.
FLAGS = [
    "--js-flags=--no-flush-bytecode --min-semi-space-size=64 --initial-old-space-size=500 "
    "--no-maglev --max-optimized-bytecode-size=0"
]
OF_A_REUSED_TAB = {"width", "height", "color_scheme", "reduced_motion"}


@pytest.fixture(scope="session")
def url(tmp_path_factory):
    with serving.server(serving.environment(tmp_path_factory.mktemp("server")), wait=False) as process:
        yield process.url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield serving.launch_chromium(playwright, FLAGS)


@pytest.fixture(scope="session")
def idle_tabs():
    """A tab that has compiled the libraries' script opens the page in a third of the time, so tabs are reused."""
    return []


@pytest.fixture
def visit(browser, url, idle_tabs, request):
    """Open a page as a new user. The test fails if any page logs an error or asks another host for anything.

    A test that changes its tab for good, as an init script does, asks for `own_tab`.
    """
    reused, own, failed_before = [], [], request.session.testsfailed

    def open_page(address="", base=url, own_tab=False, **options):
        if own_tab or base != url or not OF_A_REUSED_TAB.issuperset(options):
            own.append(Driver(browser, base, **options))
            return own[-1].go(address)
        reused.append(idle_tabs.pop() if idle_tabs else Driver(browser, url))
        return reused[-1].look_like(**options).go(address)

    yield open_page
    problems = [problem for driver in (*own, *reused) for problem in driver.problems]
    has_passed = not problems and request.session.testsfailed == failed_before
    for driver in (*own, *reversed(reused)):
        if has_passed and driver in reused:
            idle_tabs.append(driver.forget_everything())
        else:
            driver.page.context.close()
    assert problems == []
