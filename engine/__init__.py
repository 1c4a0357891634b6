"""Simulating size-structured fish populations. These names are public; the modules behind them are not."""

from engine.errors import ScenarioError
from engine.removal import Removal
from engine.scenario import Scenario
from engine.scenario_file import load_scenario
from engine.simulation import Result, simulate
from engine.summary import Summary

__all__ = ["Removal", "Result", "Scenario", "ScenarioError", "Summary", "load_scenario", "simulate"]
