"""The base class of the pages, and what a page is given and returns.

The address decides all that a page shows at first, and its callbacks take it from there.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import Dash
from dash.development.base_component import Component

from app.caching.cache import Cache
from app.caching.runs import Runs
from app.server.capacity import Capacity
from engine import Scenario


@dataclass(frozen=True)
class Services:
    """The services that all pages share are the cache, the runs in it, and the scheduler of the cores."""

    cache: Cache
    runs: Runs
    capacity: Capacity


@dataclass(frozen=True)
class Address:
    """An address holds all that a page opens with: what is in the URL, and what the browser has kept.

    The scenario is in the URL's query, and a page's own settings are in its fragment.
    """

    scenario: Scenario
    settings: dict[str, str]
    survey_choices: dict[str, Any]  # in the tab, and never in the URL: what the user said of their file
    last_fit: dict[str, Any]  # their last fit
    forms: dict[str, Any]  # the fit's form, for each lake
    lakes: list[dict[str, str]]  # and the `name` and `link` of each fitted lake that has been open
    work: Any = None  # in the browser: what a student has done in the lessons


@dataclass(frozen=True, kw_only=True)
class View:
    """A view holds what a page puts in each part of the frame, and how the frame is to behave."""

    main: Sequence[Component] = ()
    sidebar: Sequence[Component] = ()  # above the lake's controls
    lake_controls: bool = True  # the choice of lake, and its sliders
    settings: Sequence[Component] = ()  # between those two
    sliders: bool = True
    explore: bool = False  # Explore's figures stand in place of `main`
    panels: Sequence[str] | None = None  # of those, the only ones to show when `scenario` opens
    time_range: tuple[int, int] | None = None  # and the part of its run
    ignores_lake: bool = False  # it stays as it is when the lake's model changes
    scenario: Scenario | None = None  # one to open, in place of the address's
    # How long a slider must rest before the page's callbacks are told of the new lake.
    # With None, any button tells them.
    settling_ms: int | None = 350


class Page(ABC):
    """A page is one tab of the dashboard, with a layout and the callbacks that keep it up to date."""

    name: str  # its path
    title: str
    cold_link = ""  # the lake that it opens with, if the user has yet to choose one

    def __init__(self, services: Services) -> None:
        self.services = services

    @abstractmethod
    def view(self, address: Address) -> View:
        """Return what the page shows for an address.

        It is called on arrival, on going back or forward, and when the lake's model changes.
        """

    @abstractmethod
    def install(self, dash: Dash) -> None:
        """Register the page's callbacks with the application."""

    def warm_ups(self) -> dict[str, Callable[[], None]]:
        """Return, for each engine package that the page needs, a small job that compiles its kernels."""
        return {}
