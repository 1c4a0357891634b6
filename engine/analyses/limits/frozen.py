"""Replaying a run under another rule, with its births, growth and natural deaths frozen.

Every cohort keeps the lengths and the natural risks that it had. Only its deaths by fishing and netting change, and
so its numbers. That is the rule's direct effect, which users see as "fixed growth".
"""

import base64
import math

import numpy as np

from engine.analyses.limits.anglers import fishing_constants, keepable_share
from engine.analyses.limits.bags import NO_LIMIT, Bag, trip_effects
from engine.analyses.limits.census import Catch, Census
from engine.analyses.limits.hazards import hazards, moment_at
from engine.analyses.limits.netting import Netting, share_netted
from engine.analyses.limits.tallies import Sizes, empty_catch, take_census
from engine.core.parameters import Constants
from engine.core.record import COHORTS
from engine.models.fishing import fates, mean_survival
from engine.numerics.arrays import Floats, Table
from engine.numerics.compiling import formula, kernel
from engine.scenarios.scenario import Scenario

# What a replay needs of each row. The hazard is that of natural death, until the cohort's next row.
ROW = np.dtype(
    [
        (name, "<f4")
        for name in ("time", "born", "stage", "number", "length_mm", "mass_g", "growth_factor", "hazard")
    ]
)


def rows_to_replay(cohorts: Table, scenario: Scenario) -> Table:
    """Return what a replay needs of a run's table of cohorts."""
    rows = np.empty(len(cohorts), ROW)
    _copy_rows(cohorts, scenario.model.units_per_year(scenario.parameters), rows)
    return rows


def to_text(rows: Table) -> str:
    """Return the rows of a replay as text, which a cache can hold."""
    return base64.b64encode(rows.tobytes()).decode()


def from_text(text: str) -> Table:
    """Return the rows whose `to_text` gave this text."""
    return np.frombuffer(bytearray(base64.b64decode(text)), ROW)


class FrozenRun:
    """A run that can be replayed under other fishing. Of its own `catch`, only the shares kept are used."""

    def __init__(self, scenario: Scenario, rows: Table, catch: Catch, netting: Netting) -> None:
        self._rows, self._units_per_year = rows, scenario.model.units_per_year(scenario.parameters)
        self._earlier, self._later = _neighbours(rows, self._units_per_year)
        if scenario.model.rate_unit != "day":  # its fish grow between the seasons of fishing
            self._later[:] = np.arange(len(rows))
        self._years, self._netting = len(catch.landed), netting
        # Copies, since a cached catch is read-only and would be compiled apart.
        shares = np.array(catch.bag_share), np.array(catch.one_over_share)
        fishing = fishing_constants(scenario.parameters)
        self._fished = _fishing_hazards(rows, self._later, self._units_per_year, *shares, fishing)

    def census(self, scenario: Scenario, bag: Bag, netting: Netting, sizes: Sizes) -> Census:
        """Return the census that the run would have had under this scenario's fishing, bag and netting."""
        replayed = np.zeros(len(self._rows), COHORTS)
        catch = empty_catch(scenario, self._years)
        _replay(
            self._rows,
            self._earlier,
            self._later,
            self._units_per_year,
            self._fished,
            self._netting,
            fishing_constants(scenario.parameters),
            bag,
            netting,
            replayed,
            catch,
        )
        return take_census(scenario, replayed, catch, netting, sizes)


@kernel
def _copy_rows(cohorts: Table, units_per_year: int, rows: Table) -> None:
    first = 0
    while first < len(cohorts):
        end = moment_at(cohorts, first, units_per_year)[0]
        for i in range(first, end):
            cohort, row = cohorts[i], rows[i]
            row.time, row.born, row.stage, row.number = cohort.time, cohort.born, cohort.stage, cohort.number
            row.length_mm, row.mass_g, row.growth_factor = (
                cohort.length_mm,
                cohort.mass_g,
                cohort.growth_factor,
            )
            row.hazard = hazards(cohorts, i, end)[1] if cohort.number > 0 else 0.0
        first = end


@formula
def _is_before(rows: Table, one: int, other: int) -> bool:
    """Tell whether one row comes first in a moment's order: the oldest first, and of those the fastest growers."""
    if rows[one].born != rows[other].born:
        return bool(rows[one].born < rows[other].born)
    return bool(rows[one].growth_factor > rows[other].growth_factor)


@kernel
def _neighbours(rows: Table, units_per_year: int) -> tuple[Table, Table]:
    """Return, for each row, its cohort's row at the moment before (or -1) and at the moment after (or itself).

    Where cohorts merge, one that is not found takes its place from the next in age.
    """
    earlier, later = np.full(len(rows), -1), np.arange(len(rows))
    previous = first = 0
    while first < len(rows):
        end, place = moment_at(rows, first, units_per_year)[0], previous
        for i in range(first, end):
            while place < first and _is_before(rows, place, i):
                place += 1
            if place < first:
                earlier[i] = place
                if not _is_before(rows, i, place):
                    later[place] = i
        previous, first = first, end
    return earlier, later


@kernel
def _fishing_hazards(
    rows: Table, later: Table, units_per_year: int, bag_shares: Floats, one_over_shares: Floats, p: Constants
) -> Floats:
    """Return each row's hazard of death by fishing, until its cohort's next row."""
    fished, first = np.zeros(len(rows)), 0
    while first < len(rows):
        end, year, span = moment_at(rows, first, units_per_year)
        for i in range(first, end):
            before, after = np.float64(rows[i].length_mm), np.float64(rows[later[i]].length_mm)
            legal, illegal, released = fates(before, after, bag_shares[year], one_over_shares[year], p)
            fished[i] = span * p.season_length * (legal + illegal + released)
        first = end
    return fished


@kernel
def _replay(
    rows: Table,
    earlier: Table,
    later: Table,
    units_per_year: int,
    old_fishing: Floats,
    old_netting: Netting,
    p: Constants,
    bag: Bag,
    netting: Netting,
    replayed: Table,
    catch: Catch,
) -> None:
    """Fill in `replayed` and `catch`, with the fishing `p` in place of that under which the rows were recorded."""
    spared = np.zeros(len(rows))  # the hazard that each cohort has been spared, by the end of its row
    first, last_year = 0, -1
    while first < len(rows):
        end, year, span = moment_at(rows, first, units_per_year)
        keepable, over, days = 0.0, 0.0, span * p.season_length
        for i in range(first, end):
            spared[i] = spared[earlier[i]] if earlier[i] >= 0 else 0.0
            row, new = rows[i], replayed[i]
            if year > last_year:
                spared[i] += math.log(
                    (1 - share_netted(row, year, netting)) / (1 - share_netted(row, year, old_netting))
                )
            new.time, new.born, new.stage, new.length_mm, new.mass_g = (
                row.time,
                row.born,
                row.stage,
                row.length_mm,
                row.mass_g,
            )
            new.number = row.number * math.exp(min(spared[i], 50.0))
            if year > last_year:
                fish = new.number * keepable_share(row.length_mm, p)
                keepable += fish
                over += fish if row.length_mm >= p.one_over_length else 0.0
        if year > last_year and (bag.limit != NO_LIMIT or bag.has_one_over):
            share_over = over / keepable if over > 0 else 0.0
            effects = trip_effects(bag.catch_per_fish * keepable, share_over, bag.dispersion, bag.limit)
            catch.bag_share[year], catch.one_over_share[year], catch.trips_filled[year] = effects
        for i in range(first, end):
            row, new, following = rows[i], replayed[i], rows[later[i]]
            before, after = np.float64(row.length_mm), np.float64(following.length_mm)
            legal, illegal, released = fates(
                before, after, catch.bag_share[year], catch.one_over_share[year], p
            )
            fishing = days * (legal + illegal + released)
            spared[i] += old_fishing[i] - fishing
            if year < len(catch.landed) // 2:
                continue  # only the long run of a replay is used
            natural = np.float64(row.hazard)
            mean_alive = new.number * mean_survival(max(natural + fishing, 1e-12))
            landed = mean_alive * days * (legal + illegal)
            new.deaths_background = mean_alive * natural
            new.deaths_harvest, new.landed = mean_alive * fishing, landed
            # Fish that grow into the catch are landed in the latter part of their growth.
            start = min(after, max(before, p.keep_length, p.harvest_min_length if legal > illegal else 0.0))
            new.landed_length_mm = middle = 0.5 * (start + after)
            part = (middle - before) / (after - before) if after > before else 0.0
            # The next row may be after spawning, and so be lighter than the fish that were landed.
            grown = max(following.mass_g, row.mass_g * (after / before) ** 3)
            catch.landed[year] += landed
            catch.landed_kg[year] += landed * (row.mass_g + part * (grown - row.mass_g)) / 1000
            catch.dead_releases[year] += mean_alive * days * released
        first, last_year = end, year
