"""What the form of the equilibria asks for, and the figure and the table of its curves."""

import re
from dataclasses import dataclass
from typing import Any

from app.figures.equilibria import curve_figure
from app.figures.parts import Spec
from app.pages.forms import Settings
from app.pages.regimes import axes
from app.pages.regimes.curves import CurveCache
from app.wording import format_among
from engine import Axis, Scenario, ScenarioError
from engine.analyses.equilibria import SteadyState, describe_states
from engine.core import read_number

MOST_OTHERS = 4


@dataclass(frozen=True)
class Question:
    """A question holds the checked settings of the equilibria's form: which curves and states to show.

    The states are those of `scenario` itself. `others` differ from it in the parameter `second`.
    """

    scenario: Scenario
    axis: Axis
    cannibal_mm: float | None  # whose diet is shown, beside the longest's
    second: str
    others: list[Scenario]
    with_runs: bool

    @staticmethod
    def of(scenario: Scenario, settings: Settings) -> "Question":
        """Read the question from the form's settings, or raise `ScenarioError` if one of them is bad."""
        axis = axes.axis_in(settings)
        axis.checked_ends(scenario)
        diet, second, listed = (
            str(settings.get(each) or "").strip() for each in ("diet", "vary2", "values2")
        )
        others = []
        if second not in ("", axes.NOTHING):
            scenario.model.parameter(second)
            values = re.findall(r"(?<![\d.,])0,\d+(?![\d.,])|[^\s,;]+", listed)
            if second == axis.name or len(values) > MOST_OTHERS:
                raise ScenarioError(
                    f"More curves need another parameter than the first, and {MOST_OTHERS} values at most."
                )
            lakes = (scenario.with_constant({second: each}) for each in values)
            by_value = {lake.parameters[second]: lake for lake in lakes}
            others = [lake for value, lake in by_value.items() if value != scenario.parameters[second]]
        cannibal_mm = read_number(diet, "The cannibal's length", (1, 5000), "mm") if diet else None
        return Question(scenario, axis, cannibal_mm, second, others, settings.get("runs") is True)

    @property
    def value(self) -> float | None:
        """Return the lake's own value of the parameter that varies."""
        return self.scenario.parameters[self.axis.name]

    @property
    def extras(self) -> int:
        """Return the number of steps after the main curve: one for each other curve, and one for runs."""
        return len(self.others) + (1 if self.with_runs else 0)

    def name_of(self, lake: Scenario) -> str:
        """Return the name of one of several curves, which is its value of the second parameter."""
        values = [each.parameters[self.second] for each in (self.scenario, *self.others)]
        parameter = lake.model.parameters[self.second]
        return f"{parameter.label} {format_among(lake.parameters[self.second], values, 4)}"

    def states(self, curves: CurveCache) -> list[SteadyState]:
        """Return the lake's steady states, the shortest fish first."""
        points = [] if self.value is None else curves.at(self.scenario, self.axis, self.value)
        return describe_states(self.scenario, self.axis.name, points, self.cannibal_mm)

    def rows(self, curves: CurveCache) -> list[dict[str, Any]]:
        """Return a row for each equilibrium. With several curves, each row begins with its curve's value."""
        return [
            ({self.second: lake.parameters[self.second]} if self.others else {}) | row
            for lake in (self.scenario, *self.others)
            for row in curves.judged(lake, self.axis).rows()
        ]

    def figure(
        self, curves: CurveCache, show: str, states: list[SteadyState], *, is_judged: bool, extras: int
    ) -> Spec:
        """Draw the curve of equilibria, with what the first `extras` further steps add to it.

        Its stability is shown only if `is_judged` is set.
        """
        return curve_figure(
            (curves.judged if is_judged else curves.trace_curve)(self.scenario, self.axis),
            show,
            states,
            name=self.name_of(self.scenario) if self.others else "",
            others={self.name_of(lake): curves.judged(lake, self.axis) for lake in self.others[:extras]},
            ranges=curves.ranges(self.scenario, self.axis) if extras > len(self.others) else (),
        )
