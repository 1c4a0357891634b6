"""The answer that Size limits and its handout lead with: one sentence, a note on it, and a table of four measures."""

from dataclasses import dataclass, replace

import numpy as np

from app.reports import findings
from app.reports.comparison_tables import is_only_likely
from app.reports.rule_names import change_in_words, label_of
from app.units import Units, percent_text
from engine import Comparison, Scenario
from engine.analyses.limits import (
    SHOWN_FIRST,
    USUAL_LOSS,
    Answer,
    Effect,
    Estimate,
)
from engine.core import MOST_PERCENT
from engine.scenarios import LOSSES, is_same_rule

BIG_FISH, YIELD, KEPT = SHOWN_FIRST[:3]
# What each measure is when it goes up, when it goes down, and when it stays.
CHANGES = {
    BIG_FISH: ("more big fish", "fewer big fish", "about as many big fish"),
    YIELD: ("more yield", "less yield", "about the same yield"),
    KEPT: ("more fish kept", "fewer fish kept", "about as many fish kept"),
}
VERY_LIKELY, LIKELY = 0.9, 0.75  # shares of the replicates that go the median's way
NOTICEABLE = 3  # percent, in one year
WELL_PAST = 10  # percentage points beyond a goal


@dataclass(frozen=True)
class Change:
    """A cell of the table: a change as text, and its percentage within its range if it has them."""

    text: str
    percent: float | None = None
    low: float | None = None
    high: float | None = None

    @property
    def range_text(self) -> str:
        """The range in words, or an empty text if there is none."""
        if self.low is None or self.high is None:
            return ""
        return f"{percent_text(self.low)} to {percent_text(self.high)}"


@dataclass(frozen=True)
class RuleRow:
    """A row of the table. `label` states the rule's limits, if its name does not."""

    place: int
    name: str
    label: str
    changes: list[Change]
    is_final: bool


def goal_in_words(comparison: Comparison) -> str:
    """Return a comparison's goal, such as "the most fish of 25 cm or more, for at most 20% less yield"."""
    most = USUAL_LOSS if comparison.lose_at_most is None else comparison.lose_at_most
    loss = CHANGES[LOSSES[comparison.lose_of or "yield"]][1]
    big = Units(comparison.unit).limit_text(comparison.big_mm)
    return f"the most fish of {big} or more, for at most {most:g}% {loss}"


def headline(answer: Answer) -> str:
    """Return the sentence that says what the rule does."""
    effect, comparison, units = answer.effect, answer.comparison, Units(answer.comparison.unit)
    if answer.tried == 0:
        if answer.is_best and answer.search:
            return answer.search.sentence
        big, harvest = (units.text(name, effect.long_run[name].typical or 0) for name in (BIG_FISH, YIELD))
        return f"Today the lake holds {big.replace(' per', ' big fish per')}, and yields {harvest} a year."
    if is_same_rule(effect.rule, comparison.rules[0]):
        return "This rule is the same as today's."
    subject = change_in_words(effect.rule, comparison)
    if _is_a_spell_alone(answer) and (course := _course_of_big_fish(effect)):
        return f"{subject} gives {course}."
    (gain, of_big), (cost, of_loss) = (_change(answer, name) for name in (BIG_FISH, answer.loss))
    if gain < 0 < cost:
        return f"{subject} gives {of_loss}, for {of_big}."
    return f"{subject} gives {of_big}{', for' if cost < 0 <= gain else ' and'} {of_loss}."


def _change(answer: Answer, measure: str) -> tuple[int, str]:
    """Return the way that a measure moves, and that in words. Where today has none, the words give the amount."""
    estimate, (more, less, same) = answer.effect.long_run[measure], CHANGES[measure]
    if (percent := _percent(estimate)) is None:
        if not estimate.typical:
            return 0, f"no {more.removeprefix('more ')} to speak of"
        amount = Units(answer.comparison.unit).text(measure, estimate.typical)
        noun = more.removeprefix("more ")
        return 1, f"a yield of {amount}" if measure == YIELD else amount.replace(" per", f" {noun} per")
    if abs(percent) < 0.5:
        return 0, same
    return (1, f"{percent:.0f}% {more}") if percent > 0 else (-1, f"{-percent:.0f}% {less}")


def _percent(estimate: Estimate) -> float | None:
    return None if estimate.percent is None or estimate.percent > MOST_PERCENT else estimate.percent


def _is_a_spell_alone(answer: Answer) -> bool:
    """Tell whether a rule is today's with some years of netting, so that nothing of it lasts."""
    rule, today = answer.effect.rule, answer.comparison.rules[0]
    unnetted = replace(rule, netting_share=None, netting_under_mm=None, netting_years=None)
    return bool(rule.netting_share and rule.netting_years) and is_same_rule(unnetted, today)


def _course_of_big_fish(effect: Effect) -> str:
    """Return the peak and the trough of big fish in the years after netting begins, in their order."""
    years = (effect.rule.netting_years or 0) + 15
    path = np.nan_to_num(np.array(effect.yearly_percent[BIG_FISH][1][:years], float))
    turns = [
        year for year in sorted({int(path.argmax()), int(path.argmin())}) if abs(path[year]) >= NOTICEABLE
    ]
    words = [f"{_how_many(path[year])} big fish in year {year + 1}" for year in turns]
    return ", then ".join([*words[:1], *(each.replace(" big fish", "") for each in words[1:])])


def _how_many(percent: float) -> str:
    return (
        "far more" if percent > MOST_PERCENT else f"{abs(percent):.0f}% {'more' if percent > 0 else 'fewer'}"
    )


def note(answer: Answer) -> str:
    """Return the sentences under the headline: whether the rule is the best, what nets take, and how sure it is."""
    if answer.tried == 0:
        return "Move a slider to try another rule."
    if not answer.is_final[answer.tried]:
        return " ".join(
            [f"This is a {'rough ' if answer.is_rough else ''}first estimate.", *netting_sentences(answer)]
        )
    sentences = [answer.search.sentence] if answer.is_best and answer.search else []
    if answer.effect.is_risky:
        spawning = answer.effect.long_run["spawning_percent_of_unfished"]
        sentences.append(
            f"It puts the stock at risk: spawners may be only {spawning.low or 0:.0f}% of an unfished lake's."
        )
    return " ".join(
        [
            *_after_a_spell(answer),
            *sentences,
            *(_cost_of_a_spell(answer) if _is_a_spell_alone(answer) else _sureness(answer)),
            *_goal_at_risk(answer),
            *netting_sentences(answer),
        ]
    )


def _cost_of_a_spell(answer: Answer) -> list[str]:
    path = np.nan_to_num(np.array(answer.effect.yearly_percent[KEPT][1], float))
    year = int(path.argmin())
    if path[year] > -NOTICEABLE:
        return ["None of it lasts."]
    return [f"Anglers keep {_how_many(path[year])} fish in year {year + 1}, and none of it lasts."]


def _after_a_spell(answer: Answer) -> list[str]:
    """Return a sentence if the headline names a spell of netting, but its numbers are of the years after that."""
    rule = answer.effect.rule
    is_over = rule.netting_share and rule.netting_years and 2 * rule.netting_years < answer.comparison.years
    return (
        ["That is the long run, after the netting has ended; the figures show the early years."]
        if is_over and not _is_a_spell_alone(answer)
        else []
    )


def _goal_at_risk(answer: Answer) -> list[str]:
    """Return a sentence if the best rule meets its goal at the median, but may well cost much more."""
    most, worst = answer.comparison.lose_at_most, answer.effect.long_run[answer.loss].percent_low
    if not answer.is_best or most is None or worst is None or -worst < most + WELL_PAST:
        return []
    return [f"The loss could be as much as {-worst:.0f}%."]


def netting_sentences(answer: Answer) -> list[str]:
    """Return a sentence on the weight of fish that the nets must take, if the rule has any netting."""
    rule, netted, units = answer.effect.rule, answer.effect.netted_kg_per_ha, Units(answer.comparison.unit)
    if not rule.netting_share:
        return []
    lake = answer.scenario.fit
    first = units.text("_kg_per_ha", netted[0])
    if lake and not lake.is_area_assumed:
        first += f" ({units.mass_text(netted[0] * lake.area_ha)} in all)"
    later = netted[1 : rule.netting_years]
    then = f", and then about {units.text('_kg_per_ha', float(np.mean(later)))} a year" if later else ""
    return [f"Nets must take {first} in the first spring{then}."]


def _sureness(answer: Answer) -> list[str]:
    percent = _percent(answer.effect.long_run[BIG_FISH])
    if percent is None or abs(percent) < 0.5:
        return []
    changes = np.array(answer.effect.changes[BIG_FISH], float)
    agreeing, what = np.mean(changes * percent > 0), "gain" if percent > 0 else "fall"
    big_fish = answer.effect.long_run[BIG_FISH]
    if agreeing < LIKELY or not (big_fish.differs or is_only_likely(big_fish)):
        return [f"The {what} in big fish is far from sure."]
    is_very_likely = agreeing >= VERY_LIKELY and big_fish.differs
    sentence = f"The {what} is {'very ' if is_very_likely else ''}likely"
    if answer.influence and answer.influence.assumption in findings.ASSUMED:
        sentence += f"; its size depends most on {findings.ASSUMED[answer.influence.assumption][0]}"
    return [f"{sentence}."]


def warnings(answer: Answer) -> list[str]:
    """Return the warnings about today's rule and about the one that is tried."""
    sentences = findings.fit_warnings(answer.scenario)
    for place in dict.fromkeys([0, answer.tried]):
        if answer.is_final[place]:
            effect = answer.effects[place]
            sentences += [
                f"“{effect.rule.name}”: {each}" for each in findings.warnings(effect, answer.scenario)
            ]
    return sentences


def headings(comparison: Comparison) -> list[str]:
    """Return the headings of the table's four measures."""
    return [
        f"Fish of {Units(comparison.unit).limit_text(comparison.big_mm)} or more",
        "Yield",
        "Fish kept",
        "Their length",
    ]


def todays_amounts(answer: Answer) -> list[str]:
    """Return the four measures under today's rule, with their units."""
    units, long_run = Units(answer.comparison.unit), answer.effects[0].long_run
    return [
        "none"
        if not (value := long_run[name].typical)
        else units.text(name, value) + (" a year" if name in (YIELD, KEPT) else "")
        for name in SHOWN_FIRST
    ]


def rule_rows(answer: Answer) -> list[RuleRow]:
    """Return a row for each rule but today's, with the one that is tried first."""
    rows = []
    for place in sorted(range(1, len(answer.effects)), key=lambda place: place != answer.tried):
        effect, is_final = answer.effects[place], answer.is_final[place]
        label = label_of(effect.rule, answer.comparison)
        cells = [
            _cell(effect.long_run[name], name, Units(answer.comparison.unit), is_final=is_final)
            for name in SHOWN_FIRST
        ]
        rows.append(
            RuleRow(place, effect.rule.name, "" if label == effect.rule.name else label, cells, is_final)
        )
    return rows


def _cell(estimate: Estimate, measure: str, units: Units, *, is_final: bool) -> Change:
    if (percent := _percent(estimate)) is None:
        return Change(units.text(measure, estimate.typical) if estimate.typical else "none")
    ends = (estimate.percent_low, estimate.percent_high) if is_final else ()
    return Change(percent_text(percent), percent, *ends)


def key_to_bars(scenario: Scenario) -> str:
    """Return the sentence that says what the table's ranges hold."""
    lake = scenario.real_lake
    if lake and lake.member_count:
        return f"Bars hold 8 in 10 of the lakes that match {'your data' if scenario.fit else 'its stated figures'}."
    return "Bars hold 8 in 10 runs of good and bad years, and leave out all doubt about the lake itself."


def bar_places(rows: list[RuleRow], column: int) -> list[tuple[float, float, float, float] | None]:
    """Return where each row's zero, low end, value and high end lie along a column's bar, from 0 to 100."""
    cells = [row.changes[column] for row in rows]
    reach = [each for cell in cells for each in (cell.low, cell.percent, cell.high) if each is not None]
    least, most = min([-10, *reach]), min(MOST_PERCENT, max([10, *reach]))

    def places(cell: Change) -> tuple[float, float, float, float] | None:
        if cell.percent is None:
            return None
        ends = [cell.percent if each is None else each for each in (cell.low, cell.high)]
        zero, low, value, high = (
            np.interp([0, ends[0], cell.percent, ends[1]], [least, most], [0, 100]).round(1).tolist()
        )
        return zero, low, value, high

    return list(map(places, cells))
