"""Running a lake under one rule. A bag's effect follows the fish, and nets are set each spring, so such a run goes a
year at a time.
"""

from typing import NamedTuple

from engine.analyses.limits.anglers import keepable_in
from engine.analyses.limits.bags import Bag, trip_effects
from engine.analyses.limits.census import Catch
from engine.analyses.limits.netting import Netting
from engine.analyses.limits.tallies import empty_catch, yearly_sums
from engine.core.model import Shortcuts, State, Stretch
from engine.core.record import Record
from engine.runs.simulation import check_work
from engine.runs.workers import pause
from engine.scenarios.scenario import Scenario


class RuleRun(NamedTuple):
    """A run under one rule: its sparse record, what anglers and nets took, and the lake at its end."""

    record: Record
    catch: Catch
    end_state: State


def run_rule(scenario: Scenario, bag: Bag, netting: Netting, shortcuts: Shortcuts | None) -> RuleRun:
    """Run a scenario of whole years with this bag and this netting."""
    model, values, state = scenario.model, dict(scenario.parameters), scenario.start_state()
    units_per_year = model.units_per_year(values)
    years = scenario.duration // units_per_year
    catch, records, now, rows = empty_catch(scenario, years), list[Record](), 0, 0
    while now < scenario.duration:
        year, end = now // units_per_year, scenario.duration
        if removal := netting.removal_in(year):
            state, catch.netted[year], catch.netted_kg[year] = removal.apply(model, state, values)
        if bag.has_limit:
            keepable, share_over = keepable_in(model, state, values)
            effects = trip_effects(bag.catch_per_fish * keepable, share_over, bag.dispersion, bag.limit)
            catch.bag_share[year], catch.one_over_share[year], catch.trips_filled[year] = effects
            values["bag_share"], values["one_over_share"], _ = effects
        if removal or bag.has_limit:
            end = (year + 1) * units_per_year
        while now < end:
            check_work(model, now, len(records), rows)
            pause.get()()
            stretch = Stretch(now, end, model.sparsest_duration, scenario.seed, shortcuts)
            record, state = model.advance(state, values, stretch)
            now, rows = now + len(record.ledger), rows + len(record.cohorts)
            records.append(record)
    record = Record.join(records)
    record.ledger["removed"][::units_per_year] = catch.netted
    record.ledger["removed_kg"][::units_per_year] = catch.netted_kg
    catch.landed[:] = yearly_sums(record, "landed", years)
    catch.landed_kg[:] = yearly_sums(record, "landed_kg", years)
    catch.dead_releases[:] = yearly_sums(record, "dead_releases", years)
    return RuleRun(record, catch, state)
