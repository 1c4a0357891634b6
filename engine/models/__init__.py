"""The three models, and the biology that they share."""

from engine.models.giants import are_dwarfs, are_giants, least_giant_mm
from engine.models.predation import PREDATION, moments
from engine.models.regimes import REGIMES
from engine.models.registry import DEFAULT_PRESET, FAMILIES, MODELS, PRESETS, find_model, find_preset

__all__ = [
    "DEFAULT_PRESET",
    "FAMILIES",
    "MODELS",
    "PREDATION",
    "PRESETS",
    "REGIMES",
    "are_dwarfs",
    "are_giants",
    "find_model",
    "find_preset",
    "least_giant_mm",
    "moments",
]
