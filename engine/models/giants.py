"""Which fish are called dwarfs, and which giants. The sentence, the figures and the picture all use these."""

import numpy as np

from engine.core.record import ADULT
from engine.numerics.arrays import Table

# A giant is this many times as long as the fish that it is compared with: some three times the mass.
GIANT = 1.4
# In every lake, no fish under this length is called a giant, and none over it stunted. The papers' perch get
# to about 160 mm on zooplankton, and the smallest giants of Claessen et al. 2000 to 180 mm.
BORDER_MM = 170
# Crowded cannibals get to about 200 mm.
# So under this length a giant must also stand out from the lake's usual longest.
CLEAR_GIANT_MM, STANDS_OUT = 220, 1.2
# A well-fed fish of the papers matures in little over one growing season.
DWARF_FROM_YEARS = 1.5


def least_giant_mm(cohorts: Table, length_scale: float) -> float:
    """Return the length over which a fish far outgrows the usual adult of these rows of a cohort table."""
    is_adult, lengths = cohorts["stage"] == ADULT, cohorts["length_mm"]
    if not is_adult.any():
        return np.inf
    usual = np.average(lengths[is_adult], weights=cohorts["number"][is_adult].astype(np.float64))
    moments = np.flatnonzero(np.diff(cohorts["time"], prepend=-np.inf))
    usual_longest = float(np.median(np.maximum.reduceat(lengths, moments)))
    clear = min(length_scale * CLEAR_GIANT_MM, STANDS_OUT * usual_longest)
    return float(max(length_scale * BORDER_MM, GIANT * usual, clear))


def are_giants(rows: Table, least_mm: float) -> Table:
    """Tell for each row whether its fish are adults that live on other fish, and are longer than `least_mm`."""
    return np.asarray(
        (rows["stage"] == ADULT) & (rows["fish_in_diet"] > 0.9) & (rows["length_mm"] > least_mm)
    )


def share_of_time_with_giants(cohorts: Table, length_scale: float) -> float:
    """Return the share of the recorded moments with fish at which the lake holds a whole giant."""
    is_giant = are_giants(cohorts, least_giant_mm(cohorts, length_scale)) & (cohorts["number"] >= 1)
    moments = np.flatnonzero(np.diff(cohorts["time"], prepend=-np.inf))
    return float(np.logical_or.reduceat(is_giant, moments).mean()) if len(moments) else 0.0


def are_dwarfs(rows: Table, units_per_year: float) -> Table:
    """Tell for each row whether its fish are still immature, long after a well-fed one would have matured."""
    return np.asarray(
        (rows["stage"] != ADULT) & (rows["time"] - rows["born"] >= DWARF_FROM_YEARS * units_per_year)
    )


def has_a_crowd_of_dwarfs(cohorts: Table, units_per_year: float) -> bool:
    """Tell whether there is a time at which most of the lake's fish are dwarfs."""
    moments, numbers = np.flatnonzero(np.diff(cohorts["time"], prepend=-np.inf)), cohorts["number"]
    dwarfs = np.where(are_dwarfs(cohorts, units_per_year), numbers, 0)
    return bool(
        len(moments) and (np.add.reduceat(dwarfs, moments) > np.add.reduceat(numbers, moments) / 2).any()
    )
