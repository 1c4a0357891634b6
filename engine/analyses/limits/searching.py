"""Searching for the rule that gives the most big fish, for a loss that the user will accept.

Some rules of each kind get a first estimate, and the effects of all others are interpolated from those. The most
promising of each kind are then run too, in a few rounds. Last, finalists are checked over all the replicates, one at
a time, and each corrects the estimates of the rules that are like it.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
import scipy

from engine.analyses.limits import measures
from engine.analyses.limits.candidates import Candidates
from engine.analyses.limits.effect import LEAST_SPAWNING, Effect, effects
from engine.analyses.limits.ensemble import UNFISHED, Ensemble
from engine.analyses.limits.measures import ratio
from engine.analyses.limits.quick import quick_ensemble
from engine.core.parameters import MM_PER_UNIT
from engine.numerics.arrays import Floats, Table
from engine.runs.store import Store
from engine.scenarios.comparison import LOSSES
from engine.scenarios.rules import Rule
from engine.scenarios.scenario import Scenario

USUAL_LOSS = 20.0  # percent, for a comparison that states no goal
# The columns of every table of changes (%) here.
MEASURES = ("big_fish_per_ha", "yield_kg_per_ha", "kept_per_ha", "spawning_percent_of_unfished")
GAIN, YIELD, KEPT, SPAWNING = range(4)
FIRST_RULES, ROUNDS, MOST_FINALISTS = 44, 3, 7
PAPERS_REPLICATES = 4  # for first estimates in a paper's lake, whose cycles make one too noisy
# These three are in percentage points.
LEAST_GAIN = 2.0  # that is worth a new rule
ALIKE = 1.5  # the difference in gain within which a simpler rule is preferred
LEEWAY = 1.0  # how far past the goal a rule may be estimated to be, and still be checked
FEWEST_BIG_FISH = 1e-4  # for each fish that the gear can catch, below which a percentage means little


@dataclass(frozen=True)
class TriedRule:
    """A `rule` that a search has run, and its changes from today's rule in the long run.

    They are the medians of all the replicates if it `is_checked`, and are otherwise estimates.
    """

    rule: Rule
    yield_percent: float
    kept_percent: float
    big_fish_percent: float
    is_checked: bool
    is_risky: bool


@dataclass(frozen=True)
class Progress:
    """What a search has found so far. When it has ended, `sentence` says what came of it."""

    tried: list[TriedRule]
    best: Rule | None = None
    sentence: str = ""


def search(scenario: Scenario, store: Store, executor: Executor | None = None) -> Iterator[Progress]:
    """Search for the best rule for the goal of a scenario's comparison, and yield the progress after each step.

    The steps are always the same, so a search that is begun again passes quickly through those that are cached.
    """
    work = _Search(scenario, store, executor)
    if obstacle := work.obstacle():
        yield Progress([], None, obstacle)
        return
    yield from work.steps()


class _Search:
    """The state of one search. Rules are known by their place among the candidates, where today's is 0."""

    def __init__(self, scenario: Scenario, store: Store, executor: Executor | None) -> None:
        self._full = Ensemble(scenario, store, executor)
        self._comparison = comparison = self._full.comparison
        self._quick = quick_ensemble(scenario, comparison.rules[0], store, executor)
        self._quick_replicates = 1 if scenario.real_lake else PAPERS_REPLICATES
        self._most_loss = USUAL_LOSS if comparison.lose_at_most is None else comparison.lose_at_most
        self._loss = MEASURES.index(LOSSES[comparison.lose_of or "yield"])
        self._today, self._unfished = self._quick.censuses(
            [comparison.rules[0], UNFISHED], self._quick_replicates
        )[0]
        self._estimated: dict[int, Floats] = {0: np.zeros(len(MEASURES))}
        self._checked: dict[int, Effect] = {}

    def obstacle(self) -> str:
        """Return why no search can be made for this goal, or an empty text if one can."""
        standing, late = self._today.standing, slice(self._quick.comparison.years // 2, None)
        if not standing.catchable[:, late].any():
            return "Today's fishing leaves no fish to compare with; try less of it."
        if not self._today.catch.landed[:, late].any():
            return "Anglers keep no fish here today, so no rule can leave more of them in the lake."
        if standing.big[:, late].mean() <= FEWEST_BIG_FISH * standing.catchable[:, late].mean():
            unit = self._comparison.unit
            return (
                f"Hardly any fish here reaches {self._comparison.big_mm / MM_PER_UNIT[unit]:.4g} {unit}, "
                "so there is nothing to measure a gain by; choose a shorter length."
            )
        return ""

    def steps(self) -> Iterator[Progress]:
        self._candidates = Candidates(self._quick, self._today.by_length.fish.mean(axis=0))
        self._estimate(self._first_rules())
        yield Progress(self._tried())
        for _ in range(ROUNDS):
            self._estimate(self._most_promising())
        yield Progress(self._tried())
        self._check(0)
        while len(self._checked) <= MOST_FINALISTS and (finalist := self._next_finalist()) is not None:
            if finalist not in self._estimated:
                self._estimate([finalist])  # which may show that it is no finalist after all
                continue
            self._check(finalist)
            yield Progress(self._tried())
        best = self._best()
        yield Progress(
            self._tried(), None if best is None else self._candidates.rule(best), self._verdict(best)
        )

    def _first_rules(self) -> list[int]:
        """Return rules of every kind that are spread over all that rules can do, with more of the simple ones."""
        shares, complexity = self._candidates.shares_kept, self._candidates.complexity
        # Rules that all but close the fishery would take up many of the places, and nobody wants them.
        weights = np.where(shares.mean(axis=1) > 0.2, 1.0, 0.3) / np.maximum(complexity - complexity.min(), 1)
        chosen, distances = [], np.linalg.norm(shares - shares[0], axis=1)
        for _ in range(min(FIRST_RULES, len(shares) - 1)):
            chosen.append(int(np.argmax(weights * distances)))
            distances = np.minimum(distances, np.linalg.norm(shares - shares[chosen[-1]], axis=1))
        return chosen

    def _most_promising(self) -> list[int]:
        """Return the best rule of each kind that seems to be within the goal, or just past it, and has not been run."""
        changes, families = self._interpolated(), self._candidates.families
        gains = np.where(changes[:, self._loss] >= -self._most_loss - 2 * LEEWAY, changes[:, GAIN], -np.inf)
        gains[list(self._estimated)] = -np.inf
        bests = (
            int(np.argmax(np.where(families == family, gains, -np.inf))) for family in np.unique(families)
        )
        return [index for index in bests if gains[index] > 0]

    def _estimate(self, indices: list[int]) -> None:
        rules, late = (
            list(map(self._candidates.rule, indices)),
            slice(self._quick.comparison.years // 2, None),
        )
        usual, *others = (
            measures.for_period(late, runs, self._today, self._unfished, 1)
            for runs in (self._today, *self._quick.censuses(rules, self._quick_replicates)[0])
        )
        for index, own in zip(indices, others, strict=True):
            times = [ratio(own[name].mean(), usual[name].mean()) for name in MEASURES]
            self._estimated[index] = 100 * np.nan_to_num(np.array(times) - 1)

    def _check(self, index: int) -> None:
        self._checked[index] = effects(
            self._full, [self._candidates.rule(index)], self._comparison.replicates
        )[0]

    def _checked_changes(self, index: int) -> Floats:
        return np.array([self._checked[index].long_run[name].percent or 0 for name in MEASURES])

    def _interpolated(self) -> Floats:
        """Return the changes that a first estimate would give for each candidate."""
        shares, known = self._candidates.shares_kept, list(self._estimated)
        changes = np.array(list(self._estimated.values()))
        curved = changes.copy()
        curved[:, GAIN] = np.log(np.maximum(1 + changes[:, GAIN] / 100, 0.01))  # effects on survival multiply
        smooth = scipy.interpolate.RBFInterpolator(
            shares[known], curved, kernel="linear", degree=0, smoothing=1e-4
        )
        all_changes = np.asarray(smooth(shares))
        all_changes[:, GAIN] = 100 * np.expm1(all_changes[:, GAIN])
        all_changes[known] = changes
        return all_changes

    def _corrected(self, indices: Table, changes: Floats) -> Floats:
        """Return first estimates with the errors of the most like finalists taken off them."""
        checked, shares = list(self._checked), self._candidates.shares_kept
        if not checked:
            return changes
        errors = np.array([self._checked_changes(index) - self._estimated[index] for index in checked])
        nearness = 1 / (scipy.spatial.distance.cdist(shares[indices], shares[checked], "sqeuclidean") + 1e-12)
        return np.asarray(changes + nearness @ errors / nearness.sum(axis=1, keepdims=True))

    def _seems_risky(self, changes: Floats) -> Table:
        if 0 not in self._checked:
            return np.zeros(len(changes), bool)
        todays = self._checked[0].long_run["spawning_percent_of_unfished"].median or 0
        return np.asarray(todays * (1 + changes[:, SPAWNING] / 100) < LEAST_SPAWNING)

    def _next_finalist(self) -> int | None:
        """Return the rule that is most worth checking: one that seems better than the best so far, or simpler."""
        complexity, best, meeting = self._candidates.complexity, self._best(), self._meeting_the_goal()
        changes = self._corrected(np.arange(len(complexity)), self._interpolated())
        # Each finalist that fails the goal makes the search more careful, so that it ends with one that meets it.
        leeway = LEEWAY * (1 - (len(self._checked) - 1 - len(meeting)) / 2)
        is_open = (changes[:, self._loss] >= -self._most_loss - leeway) & ~self._seems_risky(changes)
        is_open[list(self._checked)] = False
        gains = changes[:, GAIN]
        if best is None:
            is_open &= gains >= LEAST_GAIN - LEEWAY
        else:
            most = max(meeting.values())
            is_simpler = (complexity < complexity[best]) & (gains >= most - ALIKE)
            to_beat = np.where(complexity > complexity[best], meeting[best] + ALIKE, most)
            is_open &= is_simpler | (gains > to_beat)
        scores = gains - ALIKE / 2 * complexity  # of rules that seem alike, the simpler is checked first
        return int(np.argmax(np.where(is_open, scores, -np.inf))) if is_open.any() else None

    def _meeting_the_goal(self) -> dict[int, float]:
        """Return the gain of each finalist that is within the goal, is safe, and clearly gives more big fish."""
        gains = {}
        for index, effect in self._checked.items():
            big, changes = effect.long_run["big_fish_per_ha"], self._checked_changes(index)
            is_clear = changes[GAIN] >= LEAST_GAIN and (big.differs or (big.percent_low or 0) > 0)
            if is_clear and changes[self._loss] >= -self._most_loss and not effect.is_risky:
                gains[index] = float(changes[GAIN])
        return gains

    def _best(self) -> int | None:
        gains = self._meeting_the_goal()
        alike = [index for index, gain in gains.items() if gain >= max(gains.values()) - ALIKE]
        return min(alike, key=lambda index: (self._candidates.complexity[index], -gains[index]), default=None)

    def _tried(self) -> list[TriedRule]:
        indices = [index for index in self._estimated if index]
        changes = self._corrected(
            np.array(indices, int), np.array([self._estimated[index] for index in indices])
        )
        tried = []
        for index, estimated, seems_risky in zip(indices, changes, self._seems_risky(changes), strict=True):
            effect = self._checked.get(index)
            gain, harvest, kept, _ = (self._checked_changes(index) if effect else estimated).tolist()
            is_risky = effect.is_risky if effect else bool(seems_risky)
            rule = self._candidates.rule(index)
            tried.append(
                TriedRule(rule, max(harvest, -100), max(kept, -100), max(gain, -100), bool(effect), is_risky)
            )
        return tried

    def _verdict(self, best: int | None) -> str:
        loss = f"{self._most_loss:g}% {'fewer fish kept' if self._loss == KEPT else 'less yield'}"
        if best is not None:
            has_rival = self._meeting_the_goal()[best] < max(self._meeting_the_goal().values())
            simplest = ", and the simplest of those that do about as well" if has_rival else ""
            return f"It is the best rule found for at most {loss}{simplest}."
        if self._checked[0].is_risky:
            return (
                f"Today's fishing puts the stock at risk, and no rule that was found makes it safe for at most {loss}; "
                f"{'allow a greater loss' if self._most_loss < 100 else 'the lake needs less fishing'}."
            )
        return f"It is best to make no change: no rule that was found gives clearly more big fish for at most {loss}."
