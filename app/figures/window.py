"""The cannibal window as the figures draw it, whether it is the built-in tent or a user's own."""

import numpy as np

from engine.core import Model, Values

RATIOS = np.linspace(0.005, 0.995, 199)
LEAST_SHOWN = 0.05  # of its peak: an own window may never come down to nothing


def window_reach(model: Model, values: Values) -> tuple[float, float, float]:
    """Return the smallest, the best and the largest victim, each as a share of the cannibal's length."""
    own = model.own_window(RATIOS, values)
    if own is None:
        return values["window_min"] or 0, values["window_optimum"] or 0, values["window_max"] or 0
    if not own.any():
        return 0, 0, 0
    eaten, best = RATIOS[own >= LEAST_SHOWN * own.max()], RATIOS[own == own.max()]
    return float(eaten[0]), float(best[len(best) // 2]), float(eaten[-1])


def own_window_outline(model: Model, values: Values) -> dict[str, object] | None:
    """Return the reach of a user's own window and the points of its curve, scaled to 1, or None if there is none."""
    own = model.own_window(RATIOS, values)
    if own is None:
        return None
    points = np.column_stack([RATIOS, own / (own.max() or 1)]).round(3).tolist()
    return {"reach": window_reach(model, values), "points": points}
