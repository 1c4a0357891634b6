"""What single cohorts eat and risk."""

import numpy as np

from engine.core.record import CAUSES
from engine.models.predation import moments
from engine.numerics.arrays import Floats, Table
from engine.runs.pooling import pooled, year_class_means, year_class_starts
from engine.runs.simulation import Result


def year_classes(result: Result) -> Table:
    """Return the cohort table, with the growth groups of each year class pooled into one row."""
    rows = result.record.cohorts
    return (
        rows if "growth_factor" in result.scenario.unused_columns else pooled(rows, year_class_starts(rows))
    )


def life_of(result: Result, born: float | None) -> Table:
    """Return the rows of the cohort that was born nearest to the time `born`.

    If that is None, it is the cohort with the longest whole fish that was born in the run.
    """
    scenario, rows = result.scenario, result.record.cohorts
    if "growth_factor" not in scenario.unused_columns:
        rows = year_class_means(rows, scenario.parameters["smallest_cohort"] or 1)
    if len(rows) == 0:
        return rows
    if born is None:
        is_seen_whole = (rows["number"] >= 1) & (rows["born"] >= 0)
        born = float(rows["born"][np.lexsort((-rows["time"], rows["length_mm"].round(), is_seen_whole))[-1]])
    return np.compress(rows["born"] == rows["born"][np.abs(rows["born"] - born).argmin()], rows)


def risks(result: Result, rows: Table) -> dict[str, Floats]:
    """Return each cause's death rate, from each of these cohort rows until the next recorded time.

    The rates are per the model's `rate_unit`.
    """
    scenario, cohorts = result.scenario, result.record.cohorts
    times = np.append(cohorts["time"][moments(cohorts)[:-1]], scenario.duration)
    gaps = np.diff(times)[np.searchsorted(times, rows["time"])] * scenario.model.rates_per_unit(
        scenario.parameters
    )
    deaths = np.array([rows[f"deaths_{cause}"] for cause in CAUSES], dtype=np.float64)
    total = np.maximum(deaths.sum(axis=0), 1e-300)
    survival = 1 - total / rows["number"]
    # A cohort that ends has no rate.
    rate = -np.log(np.where(survival > 1e-6, survival, np.nan)) / gaps
    return dict(zip(CAUSES, rate * deaths / total, strict=True))


def masses(rows: Table) -> tuple[Floats, Floats]:
    """Return each row's irreversible and reversible mass (g), in a model whose fish have a condition."""
    irreversible = rows["mass_g"] / (1 + rows["condition"])
    return irreversible, rows["mass_g"] - irreversible
