"""One replicate of a comparison: a lake with its own start and weather, which is run under every rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypedDict

from engine.analyses.limits import frozen, starts
from engine.analyses.limits.anglers import keepable_in
from engine.analyses.limits.bags import NO_BAG, NO_LIMIT, Bag, trip_effects
from engine.analyses.limits.census import Census
from engine.analyses.limits.measures import COLLAPSE
from engine.analyses.limits.netting import NO_NETTING, Netting
from engine.analyses.limits.running import run_rule
from engine.analyses.limits.tallies import Sizes, census_of
from engine.core.errors import ScenarioError
from engine.core.model import Shortcuts, State
from engine.numerics.arrays import Table
from engine.runs.simulation import warm_up_for
from engine.scenarios import start_state
from engine.scenarios.comparison import Comparison
from engine.scenarios.rules import NO_LIMITS, Rule
from engine.scenarios.scenario import Scenario

HARDLY_ANY = 0.01  # of the fish that anglers want


def unnamed(rule: Rule) -> Rule:
    """Return a rule without its own name, so that rules which differ in name alone share their runs."""
    return replace(rule, name="any")


class SharesKept(NamedTuple):
    """The shares of the keepable catch that a trip may keep: under the one-over length, over it, and in all."""

    under: float
    over: float
    overall: float


def shares_kept(lake: Scenario, rule: Rule, comparison: Comparison) -> SharesKept:
    """Return what a rule lets anglers keep, at today's catch per trip and with the fish of the lake's start."""
    share_over = 0.0
    if rule.one_over_mm is not None:
        values = {**lake.parameters, **rule.limits(), "one_over_length": rule.one_over_mm}
        share_over = keepable_in(lake.model, lake.start_state(), values)[1]
    limit = NO_LIMIT if rule.bag_limit is None else rule.bag_limit
    under, over, _ = trip_effects(comparison.catch_per_trip, share_over, comparison.catch_dispersion, limit)
    return SharesKept(under, over, under + share_over * (over - under))


class Groundwork(TypedDict):
    """What all of a replicate's runs share. It is cached, so that a new rule needs only its own run."""

    start: str  # the lake after its burn-in, as text
    is_emptied_by_today: bool
    keepable: float  # the fish that give the comparison's catch per trip


class Results(NamedTuple):
    """What a replicate gives back from one job."""

    full: list[Census]
    frozen: list[Census]
    groundwork: Groundwork
    todays_rows: Table | None  # if today's run had to be done for the frozen ones


@dataclass(frozen=True)
class Replicate:
    """A replicate's `lake` has its own fishing, of which a rule's effort is a multiple.

    A real lake has a `burn_in_seed` and the rule that it was `fitted_under`. A paper's has had its burn-in already.
    """

    lake: Scenario
    comparison: Comparison
    sizes: Sizes
    burn_in_seed: int | None = None
    fitted_under: Rule | None = None
    shortcuts: Shortcuts | None = None

    def scenario_under(self, rule: Rule, start: State | None = None) -> Scenario:
        """Return the lake under a rule. A limit on a trip has the effect that it would at today's catch per trip."""
        lake = self.lake.replace(start=start) if start and rule.one_over_mm else self.lake
        shares = shares_kept(lake, rule, self.comparison)
        return lake.replace(
            **rule.limits(),
            one_over_length=rule.one_over_mm,
            harvest_rate=rule.rate_in(lake.model, lake.parameters),
            bag_share=shares.under,
            one_over_share=shares.over,
            start=start or lake.start,
        )

    def after_burn_in(self) -> tuple[State, bool]:
        """Return a start that has long been fished under today's rule, and whether that rule empties the lake.

        No lake can long have been under a rule that does, so the start is then the lake as it was fitted.
        """
        start = self.lake.start_state()
        if self.burn_in_seed is None or self.fitted_under is None:
            return start, False
        end = self._burn_in(self.comparison.rules[0], self.burn_in_seed)
        if self._biomass(end) >= COLLAPSE * self._biomass(start):
            return end, False
        as_fitted = self._burn_in(self.fitted_under, self.burn_in_seed)
        is_emptied = self._biomass(end) < COLLAPSE * self._biomass(as_fitted)
        return (as_fitted if is_emptied else end), is_emptied

    def _burn_in(self, rule: Rule, seed: int) -> State:
        scenario = self.scenario_under(rule).replace(
            seed=seed, duration=starts.burn_in_duration(self.lake.model)
        )
        netting = NO_NETTING if rule.netting_years else Netting.of(rule)  # a spell of netting is yet to come
        return start_state.to_single_precision(run_rule(scenario, NO_BAG, netting, self.shortcuts).end_state)

    def _biomass(self, state: State) -> float:
        numbers, _, masses = self.lake.model.measure(state, self.lake.parameters)
        return float(numbers @ masses)

    def run(
        self,
        rules: Sequence[Rule],
        frozen_rules: Sequence[Rule],
        groundwork: Groundwork | None,
        todays: tuple[Table, Census] | None,
    ) -> Results:
        """Take the census of a run under each of the `rules`, and of today's replayed under each frozen one.

        The `groundwork`, and `todays` rows and census, are worked out here unless they are given.
        """
        warm_up_for(self.lake)
        runs = _Runs(self, groundwork)
        full, today = [runs.census(rule) for rule in rules], self.comparison.rules[0]
        if not frozen_rules:
            return Results(full, [], runs.groundwork, None)
        rows, census = todays or (runs.todays_rows(), runs.census(today))
        frozen_run = frozen.FrozenRun(runs.scenario(today), rows, census.catch, Netting.of(today))
        replayed = [
            frozen_run.census(runs.scenario(rule), runs.bag_of(rule), Netting.of(rule), self.sizes)
            for rule in frozen_rules
        ]
        return Results(full, replayed, runs.groundwork, None if todays else rows)


class _Runs:
    """The runs of one replicate in one job, each of which is done once."""

    def __init__(self, replicate: Replicate, groundwork: Groundwork | None) -> None:
        self._replicate, self._today = replicate, unnamed(replicate.comparison.rules[0])
        self._censuses: dict[tuple[Rule, Bag], Census] = {}
        self._scenarios: dict[Rule, Scenario] = {}
        self._todays_cohorts: dict[Bag, Table] = {}
        if groundwork is None:
            self._start, is_emptied = replicate.after_burn_in()
            groundwork = Groundwork(
                start=start_state.to_text(self._start),
                is_emptied_by_today=is_emptied,
                keepable=self._keepable(),
            )
        else:
            self._start = start_state.from_text(replicate.lake.model, groundwork["start"])
        self.groundwork = groundwork

    def scenario(self, rule: Rule) -> Scenario:
        if (key := unnamed(rule)) not in self._scenarios:
            self._scenarios[key] = self._replicate.scenario_under(rule, self._start)
        return self._scenarios[key]

    def census(self, rule: Rule) -> Census:
        return self._census(unnamed(rule), self.bag_of(rule))

    def todays_rows(self) -> Table:
        self.census(self._today)
        return frozen.rows_to_replay(
            self._todays_cohorts[self.bag_of(self._today)], self.scenario(self._today)
        )

    def bag_of(self, rule: Rule) -> Bag:
        """Return a rule's bag, scaled so that today's keepable fish give the comparison's catch per trip."""
        if not rule.limits_a_trip:
            return NO_BAG
        if not self.groundwork["keepable"] > 0:
            raise ScenarioError(
                "Today's rule leaves no keepable fish, so there is no catch per trip for a bag limit to act on."
            )
        comparison = self._replicate.comparison
        return Bag(
            limit=NO_LIMIT if rule.bag_limit is None else rule.bag_limit,
            dispersion=comparison.catch_dispersion,
            catch_per_fish=comparison.catch_per_trip / self.groundwork["keepable"],
            has_one_over=rule.one_over_mm is not None,
        )

    def _census(self, rule: Rule, bag: Bag) -> Census:
        if (rule, bag) not in self._censuses:
            scenario, netting = self.scenario(rule), Netting.of(rule)
            record, catch, _ = run_rule(scenario, bag, netting, self._replicate.shortcuts)
            self._censuses[rule, bag] = census_of(scenario, record, catch, netting, self._replicate.sizes)
            if rule == self._today:
                self._todays_cohorts[bag] = record.cohorts
        return self._censuses[rule, bag]

    def _keepable(self) -> float:
        """Return today's keepable fish. If a real lake has hardly any, a trip's catch is of all that anglers want."""
        keepable, lake = (
            float(self._census(self._today, NO_BAG).keepable.in_spring.mean()),
            self._replicate.lake,
        )
        if self._replicate.fitted_under is None:
            return keepable
        wanted = keepable_in(lake.model, self._start, {**lake.parameters, **NO_LIMITS})[0]
        return keepable if keepable > HARDLY_ANY * wanted else wanted
