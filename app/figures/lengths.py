"""The histogram of lengths at one moment of a run."""

import numpy as np

from app.figures.landmarks import landmark_line, landmarks
from app.figures.palette import COLOURS
from app.figures.parts import LEGEND, Spec, axis, figure, log_axis
from engine import Result, Scenario
from engine.core import STAGES
from engine.numerics import Table
from engine.runs import net_selectivity, spread_over_classes

WEIGHTINGS = {"number": "Number", "biomass": "Biomass", "catch": "Net's catch"}
BLUR = 5  # over the number of growth groups, in SDs of length: about the distance from one group to the next


def bin_mm(scenario: Scenario) -> int:
    """Return the width of the histogram's bars in mm, which is greater in a lake with growth groups."""
    return 5 if "growth_factor" in scenario.unused_columns else 10


def first_weighting(scenario: Scenario) -> str:
    """Return what the histogram shows at first: a net's catch in a real lake, and otherwise numbers."""
    return "catch" if scenario.real_lake else "number"


def count_axis(scenario: Scenario, weighting: str) -> Spec:
    """Return the histogram's vertical axis for one of the `WEIGHTINGS`."""
    if weighting == "catch":
        return axis("% of a net's catch", type="linear")
    return log_axis(f"{'Fish' if weighting == 'number' else 'kg'} per {bin_mm(scenario)} mm", 2)


def bins(scenario: Scenario, rows: Table, frame: Table) -> dict[str, Table]:
    """Sum cohorts into a table with a row for each frame, class of length and stage that holds fish.

    A frame is one moment that the page can show, and `frame` gives that of each of the cohorts' `rows`.
    """
    width = bin_mm(scenario)
    if "growth_factor" in scenario.unused_columns:
        length_class = (rows["length_mm"] // width).astype(np.int64)
        shape = (frame.max(initial=0) + 1, length_class.max(initial=0) + 1, len(STAGES))
        keys = np.ravel_multi_index((frame, length_class, rows["stage"].astype(np.int64)), shape)
        held, number = np.flatnonzero(np.bincount(keys) > 0), rows["number"].astype(np.float64)
        places = np.unravel_index(held, shape)
        fish, grams = np.bincount(keys, number)[held], np.bincount(keys, number * rows["mass_g"])[held]
    else:
        # A growth group stands for a range of fish, and as one length each they would make a comb.
        values = scenario.parameters
        blur = BLUR * (values["growth_spread"] or 0) / max(BLUR, values["growth_groups"] or 1)
        sums = spread_over_classes(rows, frame, width, blur)
        places = np.nonzero(sums[0] >= 0.1)
        fish, grams = sums[0][places], sums[1][places]
    lengths = (places[1] + 0.5) * width
    netted = fish * net_selectivity(lengths)
    return {
        "frame": places[0],
        "length": lengths,
        "stage": places[2],
        "number": fish,
        "biomass": grams / 1000,
        "catch": 100 * netted / np.maximum(np.bincount(places[0], netted)[places[0]], 1e-300),
    }


def marks(scenario: Scenario, time: float) -> list[Spec]:
    """Return the histogram's vertical lines at maturation and the harvest's limits at a given time."""
    return [
        landmark_line(name) | {"x0": length, "x1": length, "yref": "y domain", "y0": 0, "y1": 1}
        for name, length in landmarks(scenario, time).items()
    ]


def empty(scenario: Scenario) -> Spec:
    """Return the histogram with an empty trace for each stage, which the page fills as its cursor moves."""
    bars = [
        {
            "type": "bar",
            "name": stage.capitalize(),
            "marker": {"color": COLOURS[stage]},
            "width": bin_mm(scenario),
        }
        for stage in STAGES
    ]
    return figure(
        bars,
        barmode="stack",
        legend=LEGEND | {"itemwidth": 30, "font": {"size": 10}},
        xaxis=axis("Length, mm", rangemode="tozero"),
        yaxis=count_axis(scenario, first_weighting(scenario)),
    )


def at(result: Result, time: float) -> tuple[float, Spec]:
    """Return the recorded moment that is nearest to a time, and the histogram of lengths at that moment."""
    cohorts, spec = result.record.cohorts, empty(result.scenario)
    died = result.summary.extinct_at
    if len(cohorts) and (died is None or time <= died):
        time = float(cohorts["time"][np.abs(cohorts["time"] - time).argmin()])
    rows = cohorts[cohorts["time"] == time]
    held = bins(result.scenario, rows, np.zeros(len(rows), np.int64))
    for stage, bars in enumerate(spec["data"]):
        own = held["stage"] == stage
        bars |= {"x": held["length"][own], "y": held[first_weighting(result.scenario)][own]}
    named = zip(landmarks(result.scenario, time), marks(result.scenario, time), strict=True)
    spec["layout"]["shapes"] = [mark | {"name": name, "showlegend": True} for name, mark in named]
    spec["layout"]["xaxis"]["range"] = [0, 1.05 * float(cohorts["length_mm"].max(initial=50))]
    return time, spec
