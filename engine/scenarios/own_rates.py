"""Giving a scenario rates of the user's own."""

import dataclasses
import logging
from collections.abc import Callable, Mapping, Sequence

from engine.core.errors import ScenarioError
from engine.models.pulsed.own.model import OwnRatesModel
from engine.models.pulsed.own.rates import OwnRates, find_rates, read_function, read_parameters
from engine.scenarios.document import KEYS
from engine.scenarios.link import RULE_PARTS, SETTINGS, TRACKING
from engine.scenarios.scenario import Scenario, require_spring_spawning

# A parameter of one of these names could not be told from another part of a scenario, a file or a link.
RESERVED = {*KEYS, *SETTINGS, *RULE_PARTS, "rule3", "change", "remove", "at", "pinned", "error", "result"}


def with_rates(
    scenario: Scenario,
    /,
    *,
    parameters: Mapping[str, Sequence[float]] | None = None,
    **rates: Callable[..., float],
) -> Scenario:
    """Return a scenario in which your own functions replace rates of the spring-spawning model, or add to them.

        def pike(fish, p):
            return p.pike_risk if 50 <= fish.length_mm < 200 else 0.0

        lake = with_rates(load_scenario("typical-perch"), mortality=pike, parameters={"pike_risk": (0.005, 0, 0.05)})

    The rates are `attack_rate`, `cannibal_attack_rate` and `large_prey_attack_rate` (L/day), `digestion_time`
    (days/g), `maintenance` (g/day), `mortality` (per day, added to the other deaths) and `winter_survival` (a share).
    Each is a function of `(fish, p)`. `fish` has `length_mm`, `mass_g`, `condition`, `age`, `resource_g_per_l` and
    `usual`, which is the built-in value. `p` has every parameter. `window` is a function of `(ratio, p)`, where the
    ratio is the victim's length over the cannibal's.

    `parameters` gives each new parameter's default, least and most value. The lake keeps the functions, and all
    that they read, as they are now, so call this again after an edit. Rates that it has already are kept.
    """
    if not isinstance(scenario, Scenario):
        raise TypeError("with_rates needs a Scenario; get one from load_scenario.")
    require_spring_spawning(scenario.model)
    earlier = find_rates(scenario.rates) if scenario.rates else OwnRates({}, ())
    functions = earlier.functions | {rate: read_function(rate, each) for rate, each in rates.items()}
    if not functions:
        raise ScenarioError("with_rates needs a function for at least one rate, such as mortality=pike.")
    kept = {each.name: each for each in earlier.parameters}
    taken = RESERVED | (scenario.parameters.keys() - kept.keys())
    added = read_parameters({} if parameters is None else parameters, taken)
    if lost := [name for name in added if name.startswith(TRACKING)]:
        raise ScenarioError(f"A link would lose a parameter called {lost[0]}, so give it another name.")
    own = OwnRates(functions, list((kept | added).values())).registered()

    values = {name: value for name, value in scenario.parameters.items() if name not in added}
    lake = dataclasses.replace(scenario, rates=own.name, parameters=values)
    assert isinstance(lake.model, OwnRatesModel)
    lake.model.try_rates(lake.start_state(), lake.parameters)
    _warn_of_idle_rates(lake, rates)
    return lake


def _warn_of_idle_rates(lake: Scenario, rates: Mapping[str, object]) -> None:
    settings = [lake.values_at(start) for start, _ in lake.spans()]
    idle = {
        "large_prey_attack_rate": "large_prey_capacity"
        if "large_prey_in_diet" in lake.unused_columns
        else "",
        "window": "" if any(map(lake.model.has_cannibals, settings)) else "voracity",
    }
    for rate, parameter in idle.items():
        if rate in rates and parameter:
            logging.getLogger("perchlab").warning("Your %s does nothing while %s is 0.", rate, parameter)
