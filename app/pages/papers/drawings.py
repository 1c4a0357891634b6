"""The kinds of panel from which a paper's figure is redrawn."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from app.figures import one_fish
from app.figures.equilibria import SHOWN, profile_figures
from app.figures.over_time import time_figures
from app.figures.parts import Spec
from app.figures.span import Span
from app.figures.sweeps import sweep_figure
from app.pages.closer.page import figure_of
from app.pages.page import Services
from app.pages.regimes.curves import CurveCache
from app.pages.regimes.question import Question
from app.pages.regimes.sweep_view import plan_of
from app.pages.regimes.sweeping import SweepCache
from engine import Scenario
from engine.scenarios import to_link

RUNS_IN_A_BATCH, GROWTH_OF_A_BATCH = 6, 0.5


@dataclass(frozen=True)
class PartialFigure:
    """A figure as far as it has been worked out, with `done` of its `total` steps finished."""

    figure: Spec
    done: int = 1
    total: int = 1


@dataclass(frozen=True)
class Drawing:
    """A drawing is one panel of a paper's figure.

    It is what another page shows for a scenario and settings, and it can be opened there.
    """

    page: ClassVar[str]
    title: str
    scenario: Scenario
    part: str  # which of that page's figures
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def fragment(self) -> dict[str, Any]:
        """Return the settings for the address that opens this drawing on its own page."""
        return {name: "true" if value is True else value for name, value in self.settings.items()}

    def next_batch(self, services: Services, done: int) -> PartialFigure:
        """Do the next batch of work after `done` steps, and return the figure as it then stands."""
        raise NotImplementedError


class RunDrawing(Drawing):
    """A panel that shows one of Explore's figures of a run over time."""

    page = "explore"

    def next_batch(self, services: Services, done: int) -> PartialFigure:
        with services.capacity.long():
            record = services.runs.result(self.scenario).record
        figure = time_figures(self.scenario)[self.part].of(Span(self.scenario, record))
        figure["layout"]["shapes"] = [
            each for each in figure["layout"]["shapes"] if each.get("name") != "summarised"
        ]
        return PartialFigure(figure)


class CloserLookDrawing(Drawing):
    """A panel that shows one of the figures of the Closer look page."""

    page = "closer"

    def next_batch(self, services: Services, done: int) -> PartialFigure:
        with services.capacity.long():
            return PartialFigure(figure_of(self.part, services.runs.result(self.scenario), self.settings))


class OneFishDrawing(Drawing):
    """A panel that shows one of the figures of what one fish can do at each length."""

    page = "learn"

    def next_batch(self, services: Services, done: int) -> PartialFigure:
        return PartialFigure(one_fish.figures(self.scenario)[self.part])


class SweepDrawing(Drawing):
    """A panel that shows a sweep, and fills in a batch of runs at a time."""

    page = "regimes"

    @property
    def fragment(self) -> dict[str, Any]:
        return super().fragment | {"view": "sweep", "show": self.part}

    def next_batch(self, services: Services, done: int) -> PartialFigure:
        plan, count = plan_of(to_link(self.scenario), self.settings), done + RUNS_IN_A_BATCH
        sweeps = SweepCache(services.cache, services.capacity)
        sweep = sweeps.first(plan, count + min(40, int(GROWTH_OF_A_BATCH * done)), or_more=True)
        figure = sweep_figure(sweep, self.part, per_litre="litre" in self.settings)
        return PartialFigure(figure, len(sweep), len(sweep.plan.steps))


class EquilibriaDrawing(Drawing):
    """A panel whose `part` is a quantity along a curve of equilibria, or a profile of the lake's states."""

    page = "regimes"

    @property
    def fragment(self) -> dict[str, Any]:
        return super().fragment | {"view": "equilibria", "show": self.part}

    def next_batch(self, services: Services, done: int) -> PartialFigure:
        question = Question.of(self.scenario, self.settings)
        curves = CurveCache(services.cache, services.capacity)
        if self.part not in SHOWN:
            return PartialFigure(profile_figures(question.states(curves))[self.part])
        figure = question.figure(curves, self.part, [], is_judged=done > 0, extras=max(0, done - 1))
        return PartialFigure(figure, done + 1, question.extras + 2)
