"""Taking the census of a run, by adding up the rows of its cohorts."""

from typing import NamedTuple

import numpy as np

from engine.analyses.limits.anglers import fishing_constants, keepable_share
from engine.analyses.limits.census import (
    BIN_MM,
    BINS,
    FIRST_YEARS,
    OLDEST,
    ByAge,
    ByLength,
    Catch,
    Census,
    Keepable,
    Landings,
    LongRun,
    Standing,
)
from engine.analyses.limits.hazards import hazards, moment_at
from engine.analyses.limits.netting import Netting, share_netted
from engine.core.parameters import Constants
from engine.core.record import ADULT, Record
from engine.models.fishing import fates, legal_share, mean_survival, selectivity, share_within
from engine.numerics.arrays import Floats, Table
from engine.numerics.compiling import kernel
from engine.scenarios.scenario import Scenario


class Sizes(NamedTuple):
    """The lengths from which fish are counted. For big fish, a cohort's lengths may be given a spread."""

    stock_mm: float
    quality_mm: float
    preferred_mm: float
    trophy_mm: float
    big_mm: float
    spread: float  # the width of a cohort's lengths, as a share of its own


def empty_catch(scenario: Scenario, years: int) -> Catch:
    """Return a catch with no fish in it yet, and with the scenario's own shares kept in every year."""
    catch = Catch(*np.zeros((len(Catch._fields), years)))
    catch.bag_share[:] = scenario.parameters["bag_share"]
    catch.one_over_share[:] = scenario.parameters["one_over_share"]
    return catch


def yearly_sums(record: Record, column: str, years: int) -> Floats:
    """Return the sum of one of the ledger's columns in each of a run's years."""
    return np.asarray(record.ledger[column].reshape(years, -1).sum(axis=1, dtype=np.float64))


def census_of(scenario: Scenario, record: Record, catch: Catch, netting: Netting, sizes: Sizes) -> Census:
    """Return the census of a run of whole years, from its record and what anglers took."""
    years, census = (
        len(catch.landed),
        take_census(scenario, record.cohorts, catch, netting, sizes, FIRST_YEARS),
    )
    eaten = yearly_sums(record, "deaths_cannibalism", years)[years // 2 :].sum()
    born = yearly_sums(record, "births", years)[years // 2 :].sum()
    zooplankton = record.series["resource_g_per_l"]
    long_run = census.long_run._replace(
        young_eaten_share=np.asarray(eaten / (born or 1)),
        zooplankton_g_per_l=np.asarray(zooplankton[len(zooplankton) // 2 :].mean(dtype=np.float64)),
    )
    return census._replace(long_run=long_run)


def take_census(
    scenario: Scenario, rows: Table, catch: Catch, netting: Netting, sizes: Sizes, first_years: int = 0
) -> Census:
    """Return the part of a census that the cohorts' rows tell, in full for the long run and so many `first_years`."""
    years = len(catch.landed)
    standing = Standing(*np.zeros((len(Standing._fields), years)))
    landings = Landings(*np.zeros((len(Landings._fields), years)))
    keepable = Keepable(*np.zeros((len(Keepable._fields), years)))
    by_age = ByAge(*np.zeros((len(ByAge._fields), OLDEST + 1)))
    by_length = ByLength(*np.zeros((len(ByLength._fields), BINS)))
    moments = np.zeros(years)
    longest = _add_rows(
        rows,
        scenario.model.units_per_year(scenario.parameters),
        sizes,
        catch,
        netting,
        fishing_constants(scenario.parameters),
        moments,
        standing,
        landings,
        keepable,
        by_age,
        by_length,
        first_years,
    )
    means = Standing(*(sums / np.maximum(moments, 1) for sums in standing))
    by_length.fish[:] /= max(moments[years // 2 :].sum(), 1)
    long_run = LongRun(np.asarray(longest), np.zeros(()), np.zeros(()))
    return Census(means, catch, landings, keepable, by_age, by_length, long_run)


@kernel
def _add_rows(
    rows: Table,
    units_per_year: int,
    sizes: Sizes,
    catch: Catch,
    netting: Netting,
    p: Constants,
    moments: Floats,
    standing: Standing,
    landings: Landings,
    keepable: Keepable,
    by_age: ByAge,
    by_length: ByLength,
    first_years: int,
) -> float:
    """Add each cohort's rows to the sums, count each year's `moments`, and return the long run's longest fish."""
    longest, first = 0.0, 0
    while first < len(rows):
        end, year, span = moment_at(rows, first, units_per_year)
        is_spring, is_long_run = moments[year] == 0, year >= len(moments) // 2
        moments[year] += 1
        for i in range(first, end):
            row = rows[i]
            number, length = np.float64(row.number), np.float64(row.length_mm)
            if not number > 0:
                continue
            mass = number * row.mass_g
            adult_mass = mass if row.stage == ADULT else 0.0
            quality_fish = number if length >= sizes.quality_mm else 0.0
            half = 0.5 * sizes.spread * length
            big_fish = number * share_within(length - half, length + half, sizes.big_mm, np.inf)
            standing.stock[year] += number if length >= sizes.stock_mm else 0.0
            standing.quality[year] += quality_fish
            standing.big[year] += big_fish
            standing.preferred[year] += number if length >= sizes.preferred_mm else 0.0
            standing.trophy[year] += number if length >= sizes.trophy_mm else 0.0
            standing.spawning_kg[year] += adult_mass / 1000
            standing.biomass_kg[year] += mass / 1000
            hooked = selectivity(length, p)
            standing.catchable[year] += number * hooked
            if is_spring:
                keepable.in_spring[year] += number * keepable_share(length, p)
            if not is_long_run and year >= first_years:
                continue  # no measure of those years needs more

            # Landings are legal or not as the rates are, over the lengths through which the fish grew meanwhile.
            grown = length + 2 * abs(row.landed_length_mm - length) if row.landed > 0 else length
            legal, illegal, _ = fates(length, grown, catch.bag_share[year], catch.one_over_share[year], p)
            landed_mass = row.landed * row.mass_g * (row.landed_length_mm / length) ** 3
            landings.fish[year] += row.landed
            landings.length_mm[year] += np.float64(row.landed) * row.landed_length_mm
            if legal + illegal > 0:
                landings.legal_g[year] += landed_mass * legal / (legal + illegal)
                landings.illegal_g[year] += landed_mass * illegal / (legal + illegal)

            total_hazard, natural_hazard = hazards(rows, i, end)
            mean_alive = number * mean_survival(total_hazard)
            if hooked >= 0.5 and legal_share(length, grown, p) > 0.999:
                keepable.landed[year] += row.landed
                keepable.deaths[year] += mean_alive * total_hazard
                keepable.fish_years[year] += mean_alive * span

            if not is_long_run:
                continue
            longest = max(longest, float(length))
            by_length.fish[min(int(length / BIN_MM), BINS - 1)] += number
            by_length.landed[min(int(row.landed_length_mm / BIN_MM), BINS - 1)] += row.landed
            exact_age = max((row.time - row.born) / units_per_year, 0.0)
            age = min(int(exact_age), OLDEST)
            by_age.fish[age] += number
            by_age.length_mm[age] += number * length
            by_age.mass_g[age] += mass
            by_age.adult_mass_g[age] += adult_mass
            by_age.age_years[age] += number * exact_age
            by_age.quality_fish[age] += quality_fish
            by_age.big_fish[age] += big_fish
            by_age.fish_years[age] += mean_alive * span
            by_age.natural_deaths[age] += mean_alive * natural_hazard
            by_age.all_deaths[age] += mean_alive * total_hazard
            by_age.landed_g[age] += landed_mass
            if is_spring:
                netted = share_netted(row, year, netting)
                by_age.spring_fish[age] += number
                by_age.spring_length_mm[age] += number * length
                by_age.netted[age] += number * netted / (1 - netted)
        first = end
    return longest
