"""The fish of a survey, once its file has been read."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

from engine.analyses.surveys.headings import Measure
from engine.core.data_frames import data_frame
from engine.numerics.arrays import Floats, Table

if TYPE_CHECKING:
    from pandas import DataFrame

# A row stands for `count` fish that are alike. `low` and `high` are the ends of their class of length.
# `gear`, `year` and `sex` are positions in `Survey.names`, or -1. `mature` is 1, 0 or NaN, and `month` is 0 if unknown.
FISH = np.dtype(
    [(name, "f8") for name in ("length", "age", "weight", "low", "high", "count")]
    + [("gear", "i4"), ("year", "i4"), ("mature", "f4"), ("sex", "i2"), ("month", "i2")]
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Survey:
    """A survey holds the fish of a file: how many, how long, and what was made of its columns.

    `columns` gives each role's heading, and `warnings` what may have been misread: always look at them.
    `skipped` counts rows by the reason. Lengths are in mm, as they were measured: `measure` is "total",
    "fork", "standard", or None if the file does not say, and `length_factor` times them is total length.
    `survey_statistics` gives the usual statistics, `to_df()` a table, and `perchlab.plot` a figure.
    """

    rows: Table
    names: dict[str, list[str]]  # of the gears, the years and the sexes
    species: str | None
    skipped: dict[str, int]
    unit: str
    decimal: str
    measure: Measure | None
    length_factor: float
    measured_factor: float  # that of the file's lengths, though they may since have been made total
    columns: dict[str, str | None]
    warnings: list[str]
    notes: list[str]  # what was done as asked, or can hardly be wrong
    pooled_age: int | None = None  # the oldest, if it stands for all older fish too
    is_stratified: bool = False  # the fish are so many from each class of length, and not the whole catch
    as_species: str | None = None  # the key of the species that the user says they are

    def __repr__(self) -> str:
        return f"<Survey of {self.fish:,} fish, mean {self.mean_length_mm:.1f} mm; warnings: {len(self.warnings)}>"

    @property
    def lengths(self) -> Floats:
        """Return the length (mm) of the fish in each row."""
        return np.asarray(self.rows["length"])

    @property
    def ages(self) -> Floats:
        """Return the age of the fish in each row, or NaN where it is unknown."""
        return np.asarray(self.rows["age"])

    @property
    def counts(self) -> Floats:
        """Return the number of fish that each row stands for."""
        return np.asarray(self.rows["count"])

    @property
    def total_lengths(self) -> Floats:
        """Return each row's length (mm), converted to total length."""
        return np.round(self.lengths * self.length_factor, 6)

    @property
    def fish(self) -> float:
        """Return the number of fish, as an int if it is whole."""
        total = round(float(self.counts.sum()), 6)
        return int(total) if total.is_integer() else total

    @property
    def mean_length_mm(self) -> float:
        """Return the mean length of all the fish."""
        return float(np.average(self.lengths, weights=self.counts))

    @property
    def skipped_rows(self) -> int:
        """Return the number of the file's rows that were skipped, for any reason."""
        return sum(self.skipped.values())

    def reaching(self, total_mm: float) -> float:
        """Return the number of fish of at least this total length (mm)."""
        return float(self.counts[self.total_lengths >= round(total_mm, 6)].sum())

    def psd(self, stock_mm: float, larger_mm: float) -> float | None:
        """Return the percentage of stock-length fish that reach the larger length, by total length.

        It is None if no fish is of stock length.
        """
        stock = self.reaching(stock_mm)
        return 100 * self.reaching(larger_mm) / stock if stock else None

    def part(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> Self:
        """Return a survey of only these rows, given as a mask or as positions."""
        return replace(self, rows=self.rows[rows])

    def by(self, role: str) -> dict[str, Self]:
        """Split the survey by "gear" or "sex", the commonest first, or by "year", in order."""
        order = np.argsort(self.rows[role], kind="stable")
        places, starts = np.unique(self.rows[role][order], return_index=True)
        names = [*self.names[role], "not given"]
        parts = {
            names[place]: self.part(rows)
            for place, rows in zip(places, np.split(order, starts[1:]), strict=True)
        }
        return dict(sorted(parts.items(), key=lambda item: item[0] if role == "year" else -item[1].fish))

    def to_df(self) -> "DataFrame":
        """Return a pandas DataFrame with a row for each set of fish that are alike."""
        labels = {role: np.array([*names, None])[self.rows[role]] for role, names in self.names.items()}
        columns = {
            "length_mm": self.lengths,
            "age": self.ages,
            "weight_g": self.rows["weight"],
            "fish": self.counts,
        }
        month = np.where(self.rows["month"] > 0, self.rows["month"], np.nan)
        return data_frame(columns | labels | {"mature": self.rows["mature"].astype(float), "month": month})


def merged(rows: Table) -> Table:
    """Return rows of `FISH` in order of length, with those that are alike made one and their counts added."""
    names = ("length", "age", "weight", "low", "high", "gear", "year", "mature", "sex", "month")
    columns = (np.nan_to_num(rows[name], nan=-1, posinf=-1) for name in names)
    keys = [column for column in columns if np.ptp(column) > 0] or [rows["length"]]
    order = np.lexsort(keys[::-1])
    firsts = np.flatnonzero(np.append(True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0)))
    distinct = rows[order[firsts]]
    distinct["count"] = np.add.reduceat(rows["count"][order], firsts)
    return distinct
