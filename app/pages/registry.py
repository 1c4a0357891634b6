"""The pages, in the order of their tabs."""

from app.pages.closer.page import CloserPage
from app.pages.explore.page import ExplorePage
from app.pages.fragility.page import FragilityPage
from app.pages.lake.page import LakePage
from app.pages.learn.page import LearnPage
from app.pages.limits.page import LimitsPage
from app.pages.page import Page
from app.pages.papers.page import PapersPage
from app.pages.regimes.page import RegimesPage

PAGES: tuple[type[Page], ...] = (
    ExplorePage,
    CloserPage,
    FragilityPage,
    LearnPage,
    LakePage,
    LimitsPage,
    RegimesPage,
    PapersPage,
)
