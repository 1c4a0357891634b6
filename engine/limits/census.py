"""What is kept of one run under one rule: plain lists, a value a year unless named otherwise."""

from typing import Any

import numpy as np

from engine.limits.rules import Comparison
from engine.predation import moments
from engine.record import ADULT, CAUSES, Floats, Record, Table
from engine.scenario import Scenario
from engine.simulation import assemble, chunks

BIN_MM, BINS = 5, 240
OLDEST = 40  # years; older fish are counted with these


def take_census(scenario: Scenario, comparison: Comparison) -> dict[str, Any]:
    record = assemble(scenario, chunks(scenario, sparse=True)).record
    per_year, years = scenario.model.units_per_year(scenario.parameters), comparison.years
    rows, ledger = record.cohorts, record.ledger
    year = (rows["time"] // per_year).astype(np.intp)
    number, length = rows["number"].astype(np.float64), rows["length_mm"]

    starts = moments(rows)
    times = rows["time"][starts[:-1]]
    frames = np.maximum(np.bincount(year[starts[:-1]], minlength=years), 1)

    def standing(amounts: Floats) -> Floats:
        return np.bincount(year, amounts, years) / frames

    def yearly(column: Table) -> Floats:
        return np.asarray(column.reshape(years, -1).sum(axis=1, dtype=np.float64))

    landed, late = rows["landed"].astype(np.float64), year >= years // 2
    gaps = np.repeat(np.diff(times, append=scenario.duration), np.diff(starts)) / per_year
    sizes = {size: getattr(comparison, f"{size}_mm") for size in ("stock", "quality", "preferred", "trophy")}
    measured = {
        **{name: yearly(ledger[name]) for name in ("landed", "landed_kg", "dead_releases")},
        "measured": np.bincount(year, landed, years),  # those of the landed whose lengths were recorded
        "measured_mm": np.bincount(year, landed * rows["landed_length_mm"], years),
        **{size: standing(number * (length >= least)) for size, least in sizes.items()},
        "spawning_kg": standing(number * rows["mass_g"] * (rows["stage"] == ADULT)) / 1000,
        "biomass_kg": standing(number * rows["mass_g"]) / 1000,
        "catch_by_length": _by_length(rows["landed_length_mm"][late], landed[late]),
        "fish_by_length": _by_length(length[late], number[late]),
        "by_age": _by_age(rows[late], gaps[late], per_year),
    }
    return (
        {name: values.tolist() for name, values in measured.items()}
        | _causes(record.between(scenario.duration // 2, scenario.duration))
        | {"longest_mm": float(length[late].max(initial=0))}
    )


def _by_length(lengths: Table, amounts: Floats) -> Floats:
    return np.bincount(np.minimum(lengths // BIN_MM, BINS - 1).astype(np.intp), amounts, BINS).astype(
        np.float64
    )


def _by_age(rows: Table, gaps: Floats, per_year: int) -> Floats:
    """Sums for each year of age: fish, and their length, mass and adult mass; natural deaths, and fish-years lived."""
    age = np.minimum((rows["time"] - rows["born"]) // per_year, OLDEST).astype(np.intp)
    number = rows["number"].astype(np.float64)
    deaths = np.sum([rows[f"deaths_{cause}"] for cause in CAUSES], axis=0, dtype=np.float64)
    hazard = np.maximum(-np.log1p(-np.minimum(deaths / number, 1 - 1e-6)), 1e-12)
    mass = number * rows["mass_g"]
    amounts = (
        number,
        number * rows["length_mm"],
        mass,
        mass * (rows["stage"] == ADULT),
        deaths - rows["deaths_harvest"],
        number * gaps * -np.expm1(-hazard) / hazard,
    )
    return np.array([np.bincount(age, each, OLDEST + 1) for each in amounts])


def _causes(late: Record) -> dict[str, float]:
    """What may explain a rule's effect, in the long run."""
    eaten, births = (
        float(late.ledger[name].sum(dtype=np.float64)) for name in ("deaths_cannibalism", "births")
    )
    return {
        "eaten_share": eaten / (births or 1),
        "resource": float(late.series["resource_g_per_l"].mean(dtype=np.float64)),
    }
