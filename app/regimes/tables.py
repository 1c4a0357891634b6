"""Sweeps and equilibria as plain data, for the page, the command line and CSV."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from engine.equilibria.curve import Equilibrium, EquilibriumCurve
from engine.sweeps.plan import Sweep
from engine.sweeps.running import SweepPoint, in_order

UNITS = {"juveniles": "juveniles_fish", "adults": "adults_fish"}


def sweep_rows(plan: Sweep, points: Iterable[SweepPoint]) -> list[dict[str, Any]]:
    unit = plan.scenario.model.time_unit
    named = {
        "period": f"period_{unit}s",
        "extinct_at": f"extinct_in_{unit}",
        "mean_catch_kg": f"mean_catch_kg_per_{unit}",
    }
    rows = []
    for point in in_order(points):
        row: dict[str, Any] = {plan.axis.name: point.value}
        row |= {plan.second.name: point.second_value} if plan.second else {}
        row["direction"] = point.direction
        summary = asdict(point.summary) if point.summary else {}
        row |= {named.get(name, name): value for name, value in summary.items() if name != "sentence"}
        for name, levels in point.ranges.items():
            row |= {
                f"{UNITS.get(name, name)}_{end}": level
                for end, level in zip(("least", "mean", "most"), levels, strict=True)
            }
        rows.append(row | {"error": point.error})
    return rows


def equilibrium_row(point: Equilibrium) -> dict[str, Any]:
    return {name: value for name, value in vars(point).items() if name != "inputs"}


def curve_rows(name: str, curve: EquilibriumCurve) -> list[dict[str, Any]]:
    return [
        {name if column == "value" else column: cell for column, cell in equilibrium_row(point).items()}
        for point in curve.points
    ]


def curve_report(curve: EquilibriumCurve) -> dict[str, Any]:
    lists = {"points": curve.points, "folds": curve.folds, "extinctions": curve.extinctions}
    return {name: [equilibrium_row(point) for point in points] for name, points in lists.items()} | {
        "failures": curve.failures
    }
