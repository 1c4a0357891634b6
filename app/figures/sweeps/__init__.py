"""The figure of a sweep: lines against its first parameter, or a map of two."""

from app.figures.parts import Spec
from app.figures.sweeps.lines import lines_figure
from app.figures.sweeps.maps import map_figure
from app.figures.sweeps.measures import AMOUNTS, OF_CLASSES, choices, measures, scaled_per_litre
from engine.analyses.sweeps import MOST_LINES, SweepResult

__all__ = ["AMOUNTS", "OF_CLASSES", "choices", "sweep_figure"]


def sweep_figure(sweep: SweepResult, show: str, *, per_litre: bool = False) -> Spec:
    """Draw a sweep as lines or as a map, showing the one of its `choices` that `show` names.

    The sweep may be unfinished, but needs at least one point.
    """
    sweep = scaled_per_litre(sweep) if per_litre else sweep
    if show == "regime" or len(sweep.plan.second_values) > MOST_LINES:
        return map_figure(sweep, measures(sweep.plan.scenario.model, per_litre).get(show))
    return lines_figure(sweep, show, per_litre)
