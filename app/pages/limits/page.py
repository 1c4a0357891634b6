"""The Size limits page: try a rule and see what it does, or state a goal and get the best rule.

The `bench` is what the user has set. `editing` and `sliders` change it, `work` finds out what its rules do, and the
`sidebar`, the `first_screen` and the `details` show that. Its script, in assets/limits, asks through the `routes`.
"""

from collections.abc import Callable
from dataclasses import replace

from dash import Dash, html

from app.pages.limits import details, first_screen, routes, sidebar
from app.pages.limits.bench import Bench
from app.pages.page import Address, Page, View
from app.pages.parts import attributes
from engine import Rule, Scenario, choose_rule, compare_rules
from engine.scenarios import USUAL_COMPARISON, to_link
from engine.species import ASSUMED_SPECIES


class LimitsPage(Page):
    """The page for a fisheries manager."""

    name, title = "limits", "Size limits"
    cold_link = to_link(Scenario(preset=next(iter(ASSUMED_SPECIES.presets))))

    def view(self, address: Address) -> View:
        parts = [*first_screen.layout(), *details.layout()]
        return View(
            main=[html.Div(parts, id="limits", className="view", **attributes(data_state="starting"))],
            settings=sidebar.layout(Bench.of(address.scenario, address.settings)),
            sliders=False,
            ignores_lake=True,
            settling_ms=None,
        )

    def install(self, dash: Dash) -> None:
        dash.server.register_blueprint(routes.blueprint(self.services))
        details.install(dash, self.services)

    def warm_ups(self) -> dict[str, Callable[[], None]]:
        return {"engine.analyses.limits": _warm_up}


def _warm_up() -> None:
    rules = [*USUAL_COMPARISON.rules[:1], Rule(name="Bag", yearly_share=0.4, bag_limit=5)]
    brief = replace(USUAL_COMPARISON, rules=rules, replicates=6, years=10)
    compare_rules(scenario := Scenario(preset="age-structured", comparison=brief))
    choose_rule(scenario, big_fish_mm=100)
