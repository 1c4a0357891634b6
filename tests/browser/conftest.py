import pytest
from playwright.sync_api import expect, sync_playwright

from tests import serving
from tests.browser.driving import Driver

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def url(tmp_path_factory):
    with serving.server(serving.environment(tmp_path_factory.mktemp("server"))) as process:
        yield process.url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield serving.launch_chromium(playwright)


@pytest.fixture
def visit(browser, url):
    """Open a page. The test fails if any page logs an error or asks another host for anything."""
    drivers = []

    def open_page(address="", base=url, **options):
        drivers.append(Driver(browser, base, **options))
        return drivers[-1].go(address)

    yield open_page
    for driver in drivers:
        driver.page.context.close()
    assert [problem for driver in drivers for problem in driver.problems] == []
