"""Working a bench's answer out, a step to a request. The cache holds all progress, so the server holds no job."""

import hashlib
import time
from dataclasses import asdict, replace

import numpy as np
from numpy.typing import ArrayLike

from app.caching.lru import LruCache
from app.pages.limits.bench import Bench
from app.pages.page import Services
from engine import Rule
from engine.analyses.limits import (
    UNFISHED,
    Answer,
    Effect,
    Ensemble,
    Progress,
    TriedRule,
    effects,
    influence_on,
    is_rough,
    quick_ensemble,
    search,
)
from engine.core import cached_property
from engine.numerics import Floats
from engine.runs import AtOnce, cores

SMOOTHING = 0.06  # of a length
STEP_SECONDS = 1.0  # after which a step begins no more runs
# Every move of a slider needs these again, so they are kept in memory as well as in the cache.
FINISHED_SEARCHES, EFFECTS = LruCache[Progress](30), LruCache[Effect](300)


class Work:
    """What is known of a bench's rules, and the steps that find out the rest."""

    def __init__(self, bench: Bench, services: Services) -> None:
        self._bench, self._cache, self._capacity = bench, services.cache, services.capacity
        self.ensemble = Ensemble(bench.scenario, services.cache, services.capacity)
        self._rules, self._replicates = bench.comparison.rules, bench.comparison.replicates

    def _key(self, *what: object) -> str:
        return hashlib.sha256(repr((self.ensemble.key, self._replicates, what)).encode()).hexdigest()

    def _key_of(self, rule: Rule) -> str:
        return self._key("effect", vars(rule) | {"name": ""})

    @property
    def _search_key(self) -> str:
        comparison = self._bench.comparison
        return self._key("search", comparison.lose_at_most, comparison.lose_of or "yield", comparison.unit)

    @cached_property
    def _finals(self) -> list[Effect | None]:
        return [self._final(rule) for rule in self._rules]

    def _final(self, rule: Rule) -> Effect | None:
        key = self._key_of(rule), rule.name
        if (effect := EFFECTS.get(key)) is None and (stored := self._cache.get(key[0])):
            EFFECTS.put(key, effect := Effect.from_json(stored, rule), 1)
        return effect

    @cached_property
    def found(self) -> Progress | None:
        """What the search for the bench's goal has found so far, or None if it has not begun."""
        if self._bench.comparison.lose_at_most is None:
            return None
        if found := FINISHED_SEARCHES.get(self._search_key):
            return found
        if (stored := self._cache.get(self._search_key)) is None:
            return None
        tried = [TriedRule(**each | {"rule": Rule(**each["rule"])}) for each in stored["tried"]]
        found = Progress(tried, stored["best"] and Rule(**stored["best"]), stored["sentence"])
        if found.sentence:
            FINISHED_SEARCHES.put(self._search_key, found, 1)
        return found

    @property
    def needs_runs(self) -> bool:
        """Whether any rule has yet to be run over all the replicates."""
        return None in self._finals

    @property
    def needs_search(self) -> bool:
        """Whether the bench has a goal whose search has not ended."""
        return self._bench.comparison.lose_at_most is not None and not (self.found and self.found.sentence)

    def answer(self) -> Answer:
        """Return the answer as it stands, with a first estimate for each rule that has no final one."""
        bench, finals = self._bench, self._finals
        known = [final or self._first_estimate(rule) for final, rule in zip(finals, self._rules, strict=True)]
        final = finals[bench.tried]
        return Answer(
            scenario=bench.scenario,
            effects=known,
            tried=bench.tried,
            is_final=[each is not None for each in finals],
            is_rough=not final and is_rough(bench.scenario, known[bench.tried]),
            search=self.found,
            influence=influence_on(self.ensemble, [final]) if final and bench.tried else None,
        )

    def _first_estimate(self, rule: Rule) -> Effect:
        key = self._key_of(rule), rule.name, self._finals[0] is None
        if (effect := EFFECTS.get(key)) is None:
            EFFECTS.put(key, effect := self._estimate(rule), 1)
        return effect

    def _estimate(self, rule: Rule) -> Effect:
        ensemble = quick_ensemble(self._bench.scenario, rule, self._cache, AtOnce())
        (own,), final_today = effects(ensemble, [rule], 1), self._finals[0]
        if final_today is None:
            return own
        # The one lake's change is laid on all the lakes' fish, or the bars would jump when the final answer came.
        today = ensemble.censuses(self._rules[:1], 1)[0][0].by_length.fish[0] / ensemble.hectares
        now, before = (
            _smoothed(each, len(final_today.fish_by_length)) for each in (own.fish_by_length, today)
        )
        times = np.divide(now, before, out=np.ones(len(now)), where=before > 0)
        return replace(own, fish_by_length=(times * final_today.fish_by_length).tolist())

    def run_more(self, done: int) -> int:
        """Run the rules that need it in some more replicates, and return how many are then done."""
        rules = [rule for rule, final in zip(self._rules, self._finals, strict=True) if final is None]
        until = time.monotonic() + STEP_SECONDS
        while done < self._replicates and time.monotonic() < until:
            done = min(done + 3 * cores(), self._replicates)
            # A class opens the same page at once, and one of its requests can do the runs for all.
            with self._cache.lock(self._key("runs", [self._key_of(rule) for rule in rules])):
                self.ensemble.censuses([self._rules[0], UNFISHED, *rules], done)
        if done >= self._replicates:
            for effect in effects(self.ensemble, rules, self._replicates):
                self._cache[self._key_of(effect.rule)] = effect.to_json()
                self._finals[self._rules.index(effect.rule)] = effect
        return done

    def search_more(self, done: int) -> int:
        """Take the search past the steps that are done, and return how many are then."""
        with self._cache.lock(self._search_key):
            vars(self).pop("found", None)  # another request may have ended it meanwhile
            return self._search_from(done) if self.needs_search else done

    def _search_from(self, done: int) -> int:
        until = time.monotonic() + STEP_SECONDS
        for step, progress in enumerate(search(self._bench.scenario, self._cache, self._capacity), 1):
            is_due = step > done and (
                step == 1 or time.monotonic() > until
            )  # the first dots are shown at once
            if progress.sentence or is_due:
                self._cache[self._search_key], self.found = asdict(progress), progress
                return step
        return done


def _smoothed(fish_by_length: ArrayLike, classes: int) -> Floats:
    """Return so many classes of length, each averaged with its neighbours, since one lake's cohorts are lumpy."""
    fish, middles = np.asarray(fish_by_length, float), np.arange(max(classes, np.size(fish_by_length))) + 0.5
    nearness = np.exp(-0.5 * (np.log(middles[:classes, None] / middles[: len(fish)]) / SMOOTHING) ** 2)
    return np.asarray(nearness @ fish)
