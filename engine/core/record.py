"""The three tables that every model reports. Numbers of fish and kilograms are for the whole lake."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.numerics.arrays import Table

NEWBORN, JUVENILE, ADULT = range(3)
STAGES = ("newborns", "juveniles", "adults")
STAGE_NAMES = np.array([stage.removesuffix("s") for stage in STAGES])  # of one cohort
CAUSES = ("background", "starvation", "cannibalism", "harvest", "own")  # the last are by a user's own rates
TABLES = ("series", "cohorts", "ledger")


def _columns(exact: Sequence[str], measured: Sequence[str]) -> np.dtype[Any]:
    # Single precision is finer than the solvers' error, and halves the memory of a long run.
    return np.dtype([(name, "f8") for name in exact] + [(name, "f4") for name in measured], align=True)


# The lake at one moment.
SERIES = _columns(
    ["time"], [*STAGES, "biomass_kg", "max_length_mm", "resource_g_per_l", "large_prey_g_per_l"]
)

# One cohort at one moment, and its deaths from then until its next row.
COHORTS = _columns(
    ["time"],
    ["born", "stage", "number", "length_mm", "mass_g", "condition", "fish_in_diet", "intake_g_per_day"]
    + [f"deaths_{cause}" for cause in CAUSES]
    + ["landed", "landed_length_mm", "large_prey_in_diet", "growth_factor"],
)

# All that enters and leaves the population in one unit of time.
LEDGER = _columns(
    ["time"],
    ["births", "births_kg", "spawned_kg", "zooplankton_eaten_kg", "fish_eaten_kg", "maintenance_kg"]
    + [f"deaths_{cause}{unit}" for cause in CAUSES for unit in ("", "_kg")]
    + [f"{fate}{unit}" for fate in ("landed", "dead_releases", "removed") for unit in ("", "_kg")]
    + ["large_prey_eaten_kg"],
)

# The columns that mean something only in a lake with larger prey, with growth groups, or with a user's own deaths.
OF_LARGE_PREY = frozenset({"large_prey_g_per_l", "large_prey_in_diet", "large_prey_eaten_kg"})
OF_GROWTH_GROUPS = frozenset({"growth_factor"})
OF_OWN_DEATHS = frozenset({"deaths_own", "deaths_own_kg"})


@dataclass(frozen=True)
class Record:
    """A record holds the three tables of what happened in a stretch of time, each in order of time."""

    series: Table
    cohorts: Table
    ledger: Table

    def between(self, start: float, end: float) -> "Record":
        """Return the rows with start <= time < end."""
        tables = (self.series, self.cohorts, self.ledger)
        return Record(*(table[_first_row(table, start) : _first_row(table, end)] for table in tables))

    @staticmethod
    def join(records: "Sequence[Record]") -> "Record":
        """Return one record with the rows of several, one after another."""
        if len(records) == 1:
            return records[0]
        return Record(*(_stack([getattr(record, name) for record in records]) for name in TABLES))


def longest_whole_fish(record: Record) -> float:
    """Return the greatest length (mm) among the cohorts that hold at least one fish, or else 0."""
    lengths, is_whole = record.cohorts["length_mm"], record.cohorts["number"] >= 1
    longest = float(lengths.max(initial=0, where=is_whole))
    # The series is recorded more often than the cohorts are.
    return float(record.series["max_length_mm"].max()) if 0 < longest == lengths.max() else longest


def trimmed(table: Table, rows: int) -> Table:
    """Cut a table short in place, which frees the unused room. There must be no view of it."""
    table.resize(rows, refcheck=False)
    return table


def copied(table: Table) -> Table:
    """Return a copy of a table, faster than NumPy's own `copy` makes one."""
    return _stack([table])


def _first_row(table: Table, time: float) -> int:
    return bisect_left(table["time"], time)  # np.searchsorted would copy the column first


def _stack(tables: Sequence[Table]) -> Table:
    # As bytes, because NumPy copies structured arrays a field at a time.
    return np.concatenate([table.view(np.uint8) for table in tables]).view(tables[0].dtype)
