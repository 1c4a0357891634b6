"""Netting out small fish each spring, on top of angling. What the nets take is no part of the anglers' catch."""

from typing import NamedTuple

from engine.numerics.arrays import Row
from engine.numerics.compiling import formula
from engine.scenarios.removal import LATEST_TIME, Removal
from engine.scenarios.rules import Rule


class Netting(NamedTuple):
    """A rule's netting, in the form that compiled code reads."""

    share: float
    under_mm: float
    years: int

    @staticmethod
    def of(rule: Rule) -> "Netting":
        """Return a rule's netting, which has a share of 0 if it has none."""
        return Netting(
            rule.netting_share or 0.0, rule.netting_under_mm or 0.0, rule.netting_years or LATEST_TIME
        )

    def removal_in(self, year: int) -> Removal | None:
        """Return what is taken out at the start of a year, or None if nothing is."""
        is_netted = self.share > 0 and year < self.years
        return Removal(at=year, share=self.share, max_length=self.under_mm) if is_netted else None


NO_NETTING = Netting(0.0, 0.0, 0)


@formula
def share_netted(row: Row, year: int, netting: Netting) -> float:
    """Return the share of a cohort that was netted just before its first row of a year. The young hatch later."""
    is_netted = year < netting.years and row.length_mm < netting.under_mm and row.born < row.time
    return netting.share if is_netted else 0.0
