"""Every tab and dialog is checked for access: here, if no other test has it on the page."""

import re
from pathlib import Path

import pytest

from tests.browser.access import VIEWS, check_access
from tests.browser.test_figures import PAGES

DIALOGS = {"terms": "Terms", "equations": "Equations"}


@pytest.mark.parametrize("view", DIALOGS)
def test_a_dialog_is_open_to_all(visit, view):
    ui = visit().drawn()
    ui.more(DIALOGS[view])
    check_access(ui, view)


def test_every_view_is_checked_by_some_test():
    tests = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    on_the_way = re.findall(r'^ +check_access\(.+, "([\w ]+)"\)$', tests, re.M)
    with_figures = [view for _, views, _ in PAGES.values() for view in views]
    assert {*DIALOGS, *on_the_way, *with_figures} == set(VIEWS)
