"""Simulating size-structured fish populations. These names are public; the modules behind them are not."""

from engine.axis import Axis
from engine.equilibria.curve import equilibrium_curve
from engine.equilibria.fold_map import fold_map
from engine.errors import ScenarioError
from engine.limits.assessment import compare_rules
from engine.limits.rules import Comparison, Rule
from engine.removal import Removal
from engine.scenario import Scenario
from engine.scenario_file import load_scenario
from engine.simulation import Result, simulate
from engine.summary import Summary
from engine.surveys.reading import read_survey
from engine.sweeps.running import sweep
from engine.verification.checks import Finding, examine

__all__ = [
    "Axis",
    "Comparison",
    "Removal",
    "Result",
    "Rule",
    "Scenario",
    "ScenarioError",
    "Summary",
    "compare_rules",
    "equilibrium_curve",
    "fold_map",
    "load_scenario",
    "read_survey",
    "simulate",
    "sweep",
    "verify",
]


def verify() -> list[Finding]:
    """Recompute the papers' results, and say of each whether it agrees and whether it has moved."""
    from engine.verification.table import TABLE  # it builds its scenarios on import

    return examine(TABLE)
