"""All the replicates behind a comparison, and the cache of their censuses.

A paper's lake has one history, along which the replicates start. A fitted lake has members: other lakes that match
its survey as well, each with its own values for what one survey cannot tell. Its replicates take them in turn.
"""

import hashlib
import math
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from dataclasses import replace
from statistics import median
from typing import NamedTuple, TypedDict

from engine.analyses.limits import census, frozen, starts
from engine.analyses.limits.census import Census
from engine.analyses.limits.replicate import Groundwork, Replicate, Results, shares_kept, unnamed
from engine.analyses.limits.tallies import Sizes
from engine.core.cached import cached_property
from engine.core.errors import ScenarioError, quoted
from engine.core.model import Shortcuts, State
from engine.models.pulsed.years import FAST_GROUPS
from engine.models.registry import find_preset
from engine.models.shared_parameters import HARVEST_RATE
from engine.numerics.arrays import Table
from engine.runs import workers
from engine.runs.store import Store, scenario_key
from engine.scenarios import start_state
from engine.scenarios.comparison import USUAL_COMPARISON, Comparison
from engine.scenarios.fitted_lake import LITRES_PER_HA
from engine.scenarios.rules import Rule
from engine.scenarios.scenario import Scenario
from engine.scenarios.usual_rules import comparison_of, fitted_rule

UNFISHED = Rule(name="Unfished", yearly_share=0)
VAST_HA = 1e6  # a real lake is run this large, so that nothing per hectare depends on its size
COARSE_TOLERANCE = 4e-3
# Old fish are pooled from the age that this share of three-year-olds would reach with no fishing, and no sooner than
# the least age. Pooled fish never die of old age, so that is done only if it is at least some years away.
POOLED_SHARE, LEAST_POOLED_AGE, LEAST_YEARS_POOLED = 0.03, 11, 5
# The central lake has no weather to move its cohorts about, so each one's lengths are spread by this share.
CENTRAL_SPREAD = 0.06
RULES_IN_A_JOB = 6
MOST_ROWS_CACHED = 60_000  # of one replicate's run under today's rule: 2.5 MB


class _Run(NamedTuple):
    """One census that is wanted: of a replicate under a rule, either run in full or replayed frozen."""

    replicate: int
    rule: Rule
    is_frozen: bool


class _History(TypedDict):
    """The start of each replicate of a paper's lake, as text."""

    starts: list[str]
    is_emptied_by_today: bool


def trip_draws(scenario: Scenario) -> dict[str, Sequence[float]]:
    """Return the members' own catches per trip and dispersions, for each of the two that has its usual value."""
    lake, comparison = scenario.real_lake, comparison_of(scenario)
    if not lake or not lake.member_count:
        return {}
    usual = {
        "catch_per_trip": lake.species.catch_per_trip,
        "catch_dispersion": USUAL_COMPARISON.catch_dispersion,
    }
    return {
        name: lake.draws[name]
        for name, value in usual.items()
        if name in lake.draws and getattr(comparison, name) == value
    }


def _shortcuts_in(lake: Scenario) -> Shortcuts:
    if (lake.parameters["growth_groups"] or 1) <= FAST_GROUPS:  # which are never pooled
        return Shortcuts()
    # The built-in deaths alone, since a user's own may spare the oldest fish.
    natural = max(find_preset(lake.preset)[0].natural_mortality(lake.parameters), 0.01)
    age = max(LEAST_POOLED_AGE, 3 + math.ceil(-math.log(POOLED_SHARE) / natural))
    return Shortcuts(
        age if age + LEAST_YEARS_POOLED <= (lake.parameters["oldest_age"] or math.inf) else math.inf
    )


class Ensemble:
    """The replicates of a scenario's comparison.

    With `is_central`, a real lake has one replicate, which is its central lake in usual years.
    """

    def __init__(
        self,
        scenario: Scenario,
        store: Store | None,
        executor: Executor | None = None,
        *,
        is_central: bool = False,
    ) -> None:
        self.comparison = comparison = comparison_of(scenario)
        self.real_lake, self._fitted_under = scenario.real_lake, fitted_rule(scenario)
        self.hectares = VAST_HA if self.real_lake else comparison.area_ha
        self.member_count = self.real_lake.member_count if self.real_lake and not is_central else 0
        self.trip_draws = trip_draws(scenario)
        for rule in comparison.rules:
            if rule.effort and not scenario.parameters["harvest_rate"]:
                raise ScenarioError(
                    f"The lake has no fishing of its own, so {quoted(rule.name)} needs a pressure other than effort."
                )
        values = dict(comparison.values())
        if is_central:
            values |= {name: 0 for name in scenario.parameters if name.endswith("_noise")}
        if self.real_lake:
            values |= {"lake_volume": VAST_HA * LITRES_PER_HA, "smallest_cohort": 1}
        # A real lake settles, so small errors stay small. A tolerance that the user has set is kept to.
        self._is_coarse = bool(self.real_lake) and "tolerance" not in scenario.departures()
        if self._is_coarse:
            values["tolerance"] = COARSE_TOLERANCE
        duration = comparison.years * scenario.model.units_per_year(scenario.parameters)
        self.lake = scenario.replace(
            parameters=values,
            duration=duration,
            changes={},
            removals=(),
            comparison=None,
            seed=0 if is_central else scenario.seed,
        )
        self._sizes = Sizes(
            *comparison.size_classes, comparison.big_mm, CENTRAL_SPREAD if is_central else 0.0
        )
        self._store: Store = {} if store is None else store
        self._keeps_rows, self._executor = store is not None, executor or workers.threads()
        self._censuses: dict[_Run, Census] = {}
        self._replicates: dict[int, Replicate] = {}
        self._groundwork: dict[int, Groundwork] = {}
        self.key = self._shared_key()

    def today_empties_the_lake(self, replicates: int) -> bool:
        """Tell whether today's rule kills off the fish in any of the first replicates, which then start elsewhere."""
        if not self.real_lake:
            return self._history["is_emptied_by_today"]
        today = unnamed(self.comparison.rules[0])
        self._compute(
            [_Run(index, today, False) for index in range(replicates) if not self._groundwork_of(index)]
        )
        return any(self._groundwork[index]["is_emptied_by_today"] for index in range(replicates))

    def replicate(self, index: int) -> Replicate:
        """Return one of the replicates."""
        if index not in self._replicates:
            self._replicates[index] = self._make_replicate(index)
        return self._replicates[index]

    def censuses(
        self, rules: Sequence[Rule], replicates: int, frozen_rules: Sequence[Rule] = ()
    ) -> tuple[list[Census], list[Census]]:
        """Return a stacked census of the first replicates for each of the `rules`, and for each frozen one."""

        def runs_of(rule: Rule, is_frozen: bool) -> list[_Run]:
            return [_Run(index, rule, is_frozen) for index in range(replicates)]

        def stacked(runs: list[_Run]) -> Census:
            return census.stacked([self._censuses[run] for run in runs])

        full = [runs_of(unnamed(rule), is_frozen=False) for rule in rules]
        replayed = [runs_of(unnamed(rule), is_frozen=True) for rule in frozen_rules]
        wanted = dict.fromkeys(run for runs in (*full, *replayed) for run in runs)
        self._compute([run for run in wanted if not self._is_cached(run)])
        return list(map(stacked, full)), list(map(stacked, replayed))

    def _is_cached(self, run: _Run) -> bool:
        if run not in self._censuses and (stored := self._store.get(self._key_of(run))) is not None:
            self._censuses[run] = census.from_json(stored)
        return run in self._censuses

    def _groundwork_of(self, index: int) -> Groundwork | None:
        if index not in self._groundwork and (stored := self._store.get(self._key_of("groundwork", index))):
            self._groundwork[index] = stored
        return self._groundwork.get(index)

    def _todays(self, index: int) -> tuple[Table, Census] | None:
        """Return the rows and the census of a replicate's run under today's rule, if both are cached."""
        run = _Run(index, unnamed(self.comparison.rules[0]), False)
        text = self._store.get(self._key_of("rows", index)) if self._is_cached(run) else None
        return (frozen.from_text(text), self._censuses[run]) if text is not None else None

    def _compute(self, runs: list[_Run]) -> None:
        jobs: list[tuple[list[_Run], Future[Results]]] = []
        try:
            for index in sorted({run.replicate for run in runs}):
                for its_runs in self._in_jobs(index, [run for run in runs if run.replicate == index]):
                    jobs.append((its_runs, self._submit(index, its_runs)))
            for its_runs, future in jobs:
                self._keep(its_runs, future.result())
        finally:
            for _, future in jobs:
                future.cancel()

    def _in_jobs(self, index: int, runs: list[_Run]) -> list[list[_Run]]:
        """Split one replicate's runs into jobs. They stay together if they have a burn-in or today's run to share."""
        if not self._groundwork_of(index) or any(run.is_frozen for run in runs):
            return [sorted(runs, key=lambda run: run.is_frozen)]
        return [runs[first : first + RULES_IN_A_JOB] for first in range(0, len(runs), RULES_IN_A_JOB)]

    def _submit(self, index: int, runs: list[_Run]) -> Future[Results]:
        rules = [run.rule for run in runs if not run.is_frozen]
        frozen_rules = [run.rule for run in runs if run.is_frozen]
        known = self._groundwork_of(index), self._todays(index) if frozen_rules else None
        return workers.submit(self._executor, self.replicate(index).run, rules, frozen_rules, *known)

    def _keep(self, runs: list[_Run], results: Results) -> None:
        index = runs[0].replicate
        for run, result in zip(runs, results.full + results.frozen, strict=True):
            self._censuses[run] = result
            self._store[self._key_of(run)] = census.to_json(result)
        if index not in self._groundwork:
            self._store[self._key_of("groundwork", index)] = self._groundwork[index] = results.groundwork
        if (
            self._keeps_rows
            and results.todays_rows is not None
            and len(results.todays_rows) <= MOST_ROWS_CACHED
        ):
            self._store[self._key_of("rows", index)] = frozen.to_text(results.todays_rows)

    def _make_replicate(self, index: int) -> Replicate:
        lake, real, comparison = self.lake, self.real_lake, self.comparison
        seed = self._seed(2 * index + 1)
        if real is None or self._fitted_under is None:
            start = start_state.from_text(lake.model, self._history["starts"][index])
            return Replicate(lake.replace(start=start, seed=seed), comparison, self._sizes)
        if self.member_count:
            member = index % self.member_count
            biomasses = real.draws.get("biomass_kg_per_ha", (1.0,) * self.member_count)
            start = starts.scaled(lake.start_state(), (biomasses[member] or 1) / (median(biomasses) or 1))
            # What the comparison sets, such as the length that anglers keep, moves the members' own in proportion.
            lake = lake.replace(parameters=real.member(member, lake.parameters), start=start)
            comparison = self._with_trips_of(member)
        # The fit saw only the fishing that the limits on a trip then left.
        without_bag = (lake.parameters["harvest_rate"] or 0) / shares_kept(
            lake, self._fitted_under, comparison
        ).overall
        lake = lake.replace(harvest_rate=min(without_bag, HARVEST_RATE.limits[1]), seed=seed)
        return Replicate(
            lake,
            comparison,
            self._sizes,
            self._seed(2 * index),
            self._fitted_under,
            _shortcuts_in(lake) if self._is_coarse else None,
        )

    def _with_trips_of(self, member: int) -> Comparison:
        own = {name: column[member] for name, column in self.trip_draws.items()}
        return replace(self.comparison, **own) if own else self.comparison  # type: ignore[arg-type]

    def _shared_key(self) -> str:
        """Return a key of all that the runs depend on, apart from their own rule and replicate."""
        today = [unnamed(self.comparison.rules[0])]
        settings = replace(
            self.comparison, rules=today, unit="mm", big_fish_mm=None, lose_at_most=None, lose_of=None
        )
        # These do count in a paper's lake: whether today's rule empties it depends on how long its history is.
        if self.real_lake:
            settings = replace(settings, area_ha=1, depth_m=1, replicates=6)
        return scenario_key(
            self.lake, settings, self.real_lake and self.real_lake.text, self._sizes, self._is_coarse
        )

    def _key_of(self, *what: object) -> str:
        return hashlib.sha256(repr((self.key, what)).encode()).hexdigest()

    def _seed(self, number: int) -> int:
        """Return a seed: an even number's is for a replicate's burn-in, and the next for the years compared."""
        return (1000 * self.lake.seed + number) % 2**32

    @cached_property
    def _history(self) -> _History:
        key = f"{self.key}/starts"
        history: _History | None = self._store.get(key)
        if history is None:
            states = self._starts_under(self.comparison.rules[0])
            is_emptied = len(states[-1].cohorts) == 0
            if is_emptied:
                states = self._starts_under(UNFISHED)
            history = _History(
                starts=list(map(start_state.to_text, states)),
                is_emptied_by_today=is_emptied and len(states[-1].cohorts) > 0,
            )
            self._store[key] = history
        return history

    def _starts_under(self, rule: Rule) -> list[State]:
        seeds = [self._seed(2 * index) for index in range(self.comparison.replicates)]
        scenario = Replicate(self.lake, self.comparison, self._sizes).scenario_under(rule)
        return starts.along_a_history(scenario, seeds)
