"""Simulating size-structured fish populations. These names are public, here and in `perchlab`; the modules are not."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.patches import watch_imports

watch_imports()

if TYPE_CHECKING:
    from engine.analyses.axis import Axis
    from engine.analyses.equilibria.curve import equilibrium_curve
    from engine.analyses.equilibria.fold_map import fold_map
    from engine.analyses.fitting.fit import fit_lake
    from engine.analyses.fragility import sensitivity
    from engine.analyses.limits.assessment import compare_rules
    from engine.analyses.limits.choice import choose_rule
    from engine.analyses.surveys.reading import read_survey
    from engine.analyses.surveys.statistics import survey_statistics
    from engine.analyses.sweeps.running import sweep
    from engine.core.errors import ScenarioError
    from engine.runs.many import simulate_many
    from engine.runs.simulation import Result, simulate
    from engine.runs.summary import Summary
    from engine.scenarios.comparison import Comparison
    from engine.scenarios.link import to_link
    from engine.scenarios.own_rates import with_rates
    from engine.scenarios.removal import Removal
    from engine.scenarios.rules import Rule
    from engine.scenarios.scenario import Scenario
    from engine.scenarios.scenario_file import load_scenario, save_scenario
    from engine.verification.table import verify

# A name's module is imported when it is first used: the analyses need SciPy, which takes longer than a run.
_MODULES = {
    "Axis": "analyses.axis",
    "Comparison": "scenarios.comparison",
    "Removal": "scenarios.removal",
    "Result": "runs.simulation",
    "Rule": "scenarios.rules",
    "Scenario": "scenarios.scenario",
    "ScenarioError": "core.errors",
    "Summary": "runs.summary",
    "choose_rule": "analyses.limits.choice",
    "compare_rules": "analyses.limits.assessment",
    "equilibrium_curve": "analyses.equilibria.curve",
    "fit_lake": "analyses.fitting.fit",
    "fold_map": "analyses.equilibria.fold_map",
    "load_scenario": "scenarios.scenario_file",
    "read_survey": "analyses.surveys.reading",
    "save_scenario": "scenarios.scenario_file",
    "sensitivity": "analyses.fragility",
    "simulate": "runs.simulation",
    "simulate_many": "runs.many",
    "survey_statistics": "analyses.surveys.statistics",
    "sweep": "analyses.sweeps.running",
    "to_link": "scenarios.link",
    "verify": "verification.table",
    "with_rates": "scenarios.own_rates",
}
__all__ = [
    "Axis",
    "Comparison",
    "Removal",
    "Result",
    "Rule",
    "Scenario",
    "ScenarioError",
    "Summary",
    "choose_rule",
    "compare_rules",
    "equilibrium_curve",
    "fit_lake",
    "fold_map",
    "load_scenario",
    "read_survey",
    "save_scenario",
    "sensitivity",
    "simulate",
    "simulate_many",
    "survey_statistics",
    "sweep",
    "to_link",
    "verify",
    "with_rates",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"engine.{_MODULES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return list(__all__)
