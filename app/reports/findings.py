"""What each rule does and why, in sentences that are computed from an assessment."""

from dataclasses import dataclass
from itertools import combinations

from app.reports.comparison_tables import is_only_likely
from app.units import Units, percent_text
from engine import Rule, Scenario
from engine.analyses.fitting import ONE_PHYSIOLOGY
from engine.analyses.limits import (
    FEWEST_MEMBERS,
    FIRST_YEARS,
    Assessment,
    Effect,
    Estimate,
    Influence,
    Outcome,
    trip_draws,
)
from engine.core import MOST_PERCENT
from engine.scenarios import comparison_of, fitted_rule

YIELD, BIG_FISH = "yield_kg_per_ha", "big_fish_per_ha"
# For each part of the response: what it is when it goes up, when that is not clear, and when it goes down.
CAUSES = {
    "growth": ("faster growth", "changes in growth", "slower growth"),
    "deaths": ("more natural deaths", "changes in natural deaths", "fewer natural deaths"),
    "young": ("more young fish", "changes in the number of young", "fewer young fish"),
}
# Each assumption in words, and what would pin it down.
ASSUMED = {
    "growth_response": (
        "how strongly growth responds to the number of fish",
        "Growth in years of few and of many fish",
    ),
    "large_prey_depletion": (
        "how far the fish eat down their larger prey",
        "Growth in years of few and of many fish",
    ),
    "zooplankton_depletion": (
        "how far the young eat down the zooplankton",
        "The growth of weak and strong year classes",
    ),
    "compensation": ("how many spare young there are", "Counts of young after years of few spawners"),
    "voracity": ("how keenly the fish eat each other", "A study of their diet"),
    "exploitation": (
        "how hard the lake is fished",
        "A measure of exploitation, from tags or a creel survey,",
    ),
    "fishing_share": ("how much of today's deaths is natural", "A measure of natural mortality, from tags,"),
    "catch_per_trip": ("how many fish a trip catches", "A creel survey"),
    "catch_dispersion": ("how unevenly the catch falls among trips", "A creel survey"),
    "season_length": ("the length of the growing season", "Water temperatures"),
    "keep_length": ("the length from which anglers keep fish", "A creel survey"),
    "year_class_noise": ("how much year classes vary", "Surveys in several years"),
    "biomass_kg_per_ha": ("the lake's biomass of these fish", "An estimate of the stock"),
    "z": ("today's total mortality", "Aged samples from more years"),
}


@dataclass(frozen=True)
class Finding:
    """A finding is a paragraph about one rule, or about the comparison as a whole."""

    text: str
    rule: int | None = None  # the position of the one that it is about

    @property
    def lead(self) -> str:
        """Return the quoted name of the rule with which the text begins, or "" if it is about no rule."""
        return "" if self.rule is None else "".join(self.text.partition("”")[:2])


def lake_sentence(scenario: Scenario, *, is_brief: bool = False) -> str:
    """Return a sentence that says whether the lake is a paper's, made up, or fitted to the user's data."""
    lake, origin, units = scenario.real_lake, scenario.origin, Units(comparison_of(scenario).unit)
    if lake is None:
        subject = "It" if is_brief else f"{origin.title} ({origin.source})"
        return f"{subject} is a paper's lake: theory, not a fishery. Its fish are not the size of real fish."
    if scenario.fit is None:
        length = units.length_text(lake.lengths["observed_mm"][2])
        if is_brief:
            return "It is a made-up lake."
        return f"{origin.title} is a made-up lake and not yours, with fish of {length} at age 3."
    area = "" if lake.is_area_assumed else f" of {units.area_text(lake.area_ha)}"
    if is_brief:
        warned = (
            f" Its fit gave {len(lake.warnings)} warning{'s' if lake.warnings[1:] else ''}."
            if lake.warnings
            else ""
        )
        holds = f"is a lake{area} with" if area else "holds"
        return f"{lake.name} {holds} {lake.species_in_words}.{warned}"
    return f"{lake.verdict} It is a lake{area} with {lake.species_in_words}."


def is_fishing_assumed(scenario: Scenario) -> bool:
    """Tell whether how hard a real lake is fished today was only assumed by its fit."""
    lake = scenario.real_lake
    return bool(lake and comparison_of(scenario).rules[0].effort and "fishing_share" in lake.draws)


def today_sentence(scenario: Scenario, today: Effect) -> str:
    """Return today's limits, and how hard the lake is fished under them."""
    limits, share = (
        today.rule.label(comparison_of(scenario).unit),
        today.long_run["exploitation_percent"].typical,
    )
    if not today.rule.pressure[1]:
        return f"{limits}. Nobody fishes the lake."
    if share is None:
        return f"{limits}. Hardly any fish may be kept."
    assumed = " (assumed)" if is_fishing_assumed(scenario) else ""
    return f"{limits}. Anglers take about {share:.0f}% of the keepable fish a year{assumed}."


def fit_warnings(scenario: Scenario) -> list[str]:
    """Return warnings if the user's lake was fitted to lengths alone, or under another rule than today's."""
    comparison, fitted = comparison_of(scenario), fitted_rule(scenario)
    today = comparison.rules[0]
    sentences = []
    if scenario.fit and scenario.fit.basis == "lengths":
        sentences.append(
            "This is only a rough lake: it was fitted to lengths alone, with growth that was chosen."
        )
    if scenario.fit and fitted and fitted.label("mm") != today.label("mm"):
        sentences.append(
            f"The lake was fitted under another rule ({fitted.in_words(comparison.unit)}). "
            "If this is today's, fit it again with this one. A trip's catch of keepable fish is taken to be this one's."
        )
    return sentences


def uncertainty_sentence(assessment: Assessment, scenario: Scenario) -> str:
    """Return the sentences that say what uncertainty a comparison's ranges cover."""
    ranges = f"Ranges hold the middle 80% of {assessment.replicates} replicates"
    if assessment.members:
        return (
            f"{ranges}. These cover {assessment.members} lakes that all match the data, "
            "each with its own strong and weak year classes."
        )
    lacking = "The fit has no members, so they" if scenario.real_lake else "They"
    return f"{ranges}, with good and bad years. {lacking} leave out all doubt about the lake itself."


def caveats(scenario: Scenario) -> list[str]:
    """Return the sentences that say what a comparison assumes and leaves out."""
    feedback = (
        "How strongly growth and survival respond to the number of fish is assumed, over a range. "
        "One survey cannot tell it."
        if scenario.real_lake
        else "The lake is a paper's, and is not fitted to any real one. "
        "How strongly it responds is the paper's assumption."
    )
    sentences = []
    if scenario.real_lake and scenario.real_lake.basis == "lengths":
        sentences.append(
            "The lake was fitted to lengths alone, with growth chosen and not measured. "
            "That is the weakest kind of fit."
        )
    if scenario.real_lake and scenario.real_lake.species.size_classes is None:
        sentences.append(
            "perchlab has no published size classes for these fish, so PSD and big fish rest on the lengths that "
            "are set here, which are at first round multiples of the length kept."
        )
    sentences += [
        "Effort is constant: anglers fish as much under a new rule, "
        "and do not swap kept fish for larger ones.",
        "There are no other species whose numbers could answer to those of these fish.",
        *([f"{ONE_PHYSIOLOGY}."] if scenario.real_lake else []),
        feedback,
    ]
    if any(rule.limits_a_trip for rule in comparison_of(scenario).rules):
        doubt = (
            "is assumed, over a range"
            if "catch_per_trip" in trip_draws(scenario)
            else "the ranges take as known"
        )
        sentences.append(
            f"What a limit on a trip does rests on the catch per trip, which {doubt}. Set it from a creel survey."
        )
    if any(rule.netting_share for rule in comparison_of(scenario).rules):
        sentences.append(
            "Nets are taken to catch all the fish under their length equally well, and no longer ones. A fitted lake's "
            "youngest fish are not real numbers, so the weight to net is rough."
        )
    sentences.append(
        "This is not a stock assessment. Trust the direction of a difference more than its size."
    )
    return sentences


def findings(assessment: Assessment, scenario: Scenario) -> list[Finding]:
    """Return a finding for each rule, today's first, and then those about the comparison as a whole."""
    today, *others = assessment.outcomes
    about = [
        _today(assessment, scenario),
        *([*_effects(each, today), *_bag_sentences(each, scenario), *_response(each)] for each in others),
    ]
    return [
        *(
            Finding(" ".join([*sentences, *warnings(outcome, scenario)]), index)
            for index, (sentences, outcome) in enumerate(zip(about, assessment.outcomes, strict=True))
        ),
        *map(
            Finding,
            [
                *_influence(assessment),
                *([] if scenario.real_lake else _ties(others)),
                *_against_fixed_growth(assessment.outcomes),
            ],
        ),
    ]


def _join_with_and(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"


def _today(assessment: Assessment, scenario: Scenario) -> list[str]:
    """Return the sentences on the yield and the big fish under today's rule."""
    comparison, is_assumed = comparison_of(scenario), is_fishing_assumed(scenario)
    today, units = assessment.outcomes[0], Units(comparison.unit)
    value = {name: each.typical or 0 for name, each in today.long_run.items()}
    length, share = value["mean_length_kept_mm"], value["exploitation_percent"]
    size = f", in fish that average {units.length_text(length)}" if length else ""
    assumed = " (assumed)" if is_assumed else ""
    taken = f"Anglers take {share:.0f}% of the keepable fish a year{assumed}, and the" if share else "The"
    big = f"big fish ({units.limit_text(comparison.big_mm)} or more)"
    sentences = [
        f"“{today.rule.name}” yields {units.text(YIELD, value[YIELD])} a year in the long run{size}.",
        f"{taken} lake holds {units.text(BIG_FISH, value[BIG_FISH]).replace(' per', f' {big} per')}.",
    ]
    if assessment.today_empties_the_lake:
        start = "the lake as it was fitted" if scenario.real_lake else "the unfished lake"
        sentences.append(f"In time it empties the lake, so every rule here starts from {start}.")
    sentences += [f"Warning: {each[0].lower()}{each[1:]}" for each in fit_warnings(scenario)]
    return sentences + _bag_sentences(today, scenario)


def _change_in_words(estimate: Estimate, more: str, less: str) -> str | None:
    """Return a change in words, such as "12% more", or None if it is not clear or rounds to 0%."""
    percent = estimate.percent
    if not (estimate.differs or is_only_likely(estimate)) or (percent is not None and abs(percent) < 0.5):
        return None
    if percent is None or percent > MOST_PERCENT:
        return f"far {more if (percent or estimate.change or 0) > 0 else less}"
    return f"{abs(percent):.0f}% {more if percent > 0 else less}"


def _range(estimate: Estimate) -> str:
    if estimate.percent_low is None or estimate.percent_high is None:
        return ""
    low, high = percent_text(estimate.percent_low), percent_text(estimate.percent_high)
    return "" if low == high else f" ({low} to {high})"


def _effects(outcome: Outcome, today: Outcome) -> list[str]:
    """Return the sentences on how a rule changes the yield and the big fish from today's."""
    harvest, big = outcome.long_run[YIELD], outcome.long_run[BIG_FISH]
    late, early = (
        _change_in_words(harvest, "more", "less"),
        _change_in_words(outcome.first_years[YIELD], "more", "less"),
    )
    first = (
        f"yields {late} in the long run"
        if late
        else "cannot be told apart from today's rule in long-run yield"
    )
    first += _range(harvest)
    if early:
        first += f"{', and' if late else ', but yields'} {early} in the first {FIRST_YEARS} years"
    shift, wait = _change_in_words(big, "more", "fewer"), outcome.long_run["years_to_benefit"].median
    soon = f"; half of that shows by year {wait:.0f}" if shift and wait else ""
    second = (
        f"It leaves {shift} big fish{_range(big)}{soon}."
        if shift
        else f"Big fish show no clear change{_range(big)}."
    )
    if is_only_likely(harvest) or is_only_likely(big):
        second += " Too few independent lakes were run to be sure of this; use more members and replicates."
    has_big_fish = big.high or today.long_run[BIG_FISH].high
    return [
        f"“{outcome.rule.name}” {first}.",
        second if has_big_fish else "There are hardly any big fish under either rule.",
    ]


def _bag_sentences(outcome: Outcome, scenario: Scenario) -> list[str]:
    filled = outcome.long_run["bags_filled_percent"].median
    about = "about " if "catch_per_trip" in trip_draws(scenario) else ""
    catch = f"a trip today catches {about}{comparison_of(scenario).catch_per_trip:g} keepable fish"
    if outcome.rule.bag_limit is not None and filled is not None:
        return [f"The bag is filled on {filled:.0f}% of trips, if {catch}."]
    return [] if outcome.rule.one_over_mm is None else [f"That is if {catch}, of all lengths."]


def _response(outcome: Outcome) -> list[str]:
    """Return a sentence that splits a rule's effect into fixed growth and the lake's response, or none."""
    splits = {word: outcome.splits[name] for name, word in ((YIELD, "yield"), (BIG_FISH, "big fish"))}
    direct = [
        f"{word} by {percent_text(each.direct)}" for word, each in splits.items() if each.direct is not None
    ]
    if not any(abs(each.direct or 0) + abs(each.response or 0) >= 0.5 for each in splits.values()):
        return []
    causes = {
        word: CAUSES[each.cause][1 - each.way]
        for word, each in splits.items()
        if each.cause and abs(each.response or 0) >= 0.5
    }
    if len(causes) == 2 and len(set(causes.values())) == 1:
        rest = f"the rest is the lake's response, above all {causes['yield']}"
    elif causes:
        rest = (
            "the rest is the lake's response, above all "
            f"{_join_with_and([f'{cause} for {word}' for word, cause in causes.items()])}"
        )
    else:
        rest = "no one cause explains the rest"
    return [f"With fixed growth it would change {_join_with_and(direct)}; {rest}."]


def warnings(outcome: Effect, scenario: Scenario) -> list[str]:
    """Return warnings of limits that do nothing, a mostly illegal catch, or a collapse under a rule."""
    comparison, rule = comparison_of(scenario), outcome.rule
    units, sentences = Units(comparison.unit), _low_limit_warnings(rule, scenario)
    unreached = [
        limit
        for limit in (rule.lower_mm, rule.upper_mm, rule.one_over_mm)
        if limit and limit > outcome.longest_mm > 0
    ]
    if unreached:
        limit, longest = units.length_text(unreached[0]), units.length_text(outcome.longest_mm)
        sentences.append(f"In the long run no fish reaches its limit of {limit}: the longest is {longest}.")
    legal, illegal = (
        outcome.long_run[f"{kind}_yield_kg_per_ha"].median or 0 for kind in ("legal", "illegal")
    )
    if illegal > legal:
        which = "undersized fish" if rule.kind == "minimum" else "fish that it protects"
        sentences.append(
            f"Much of its catch is {which}, of which {100 * comparison.noncompliance:.3g}% are kept illegally."
        )
    if risk := outcome.long_run["collapse_percent"].median:
        sentences.append(f"The fish collapse in {risk:.0f}% of the runs.")
    return sentences


def _low_limit_warnings(rule: Rule, scenario: Scenario) -> list[str]:
    values = {**scenario.parameters, **comparison_of(scenario).values()}
    shortest = max(
        (values["gear_length"] or 0) - (values["gear_spread"] or 0), values["hatching_length"] or 0
    )
    kept_from, units = values["keep_length"] or 0, Units(comparison_of(scenario).unit)
    lengths = [each for each in (rule.lower_mm, rule.upper_mm, rule.one_over_mm) if each]
    if not lengths:
        return []
    limit = min(lengths)
    if limit < shortest:
        return [
            f"Warning: its limit of {units.limit_text(limit)} is below any fish that is caught. Check the unit: "
            "in a command a bare number is mm, and inches are written as 9in."
        ]
    if limit <= kept_from and rule.kind != "none":
        return [
            f"Anglers already release fish under {units.length_text(kept_from)}, and its limit is no higher."
        ]
    return []


def _influence(assessment: Assessment) -> list[str]:
    if assessment.members < FEWEST_MEMBERS or len(assessment.outcomes) < 2:
        return []
    name = assessment.influence.rule if assessment.influence else ""
    return [influence_sentence(assessment.influence, assessment.members, f"“{name}”")]


def influence_sentence(influence: Influence | None, members: int, subject: str) -> str:
    """Return the sentence on what to measure first, which is what a rule's effect depends on most."""
    if members < FEWEST_MEMBERS:
        return f"That cannot be told from fewer than {FEWEST_MEMBERS} lakes that match the data; fit it with more."
    if influence is None or influence.assumption not in ASSUMED or not influence.below:
        return "No one assumption stands out as the one that the answer depends on most."
    what, remedy = ASSUMED[influence.assumption]
    measure = BIG_FISH if BIG_FISH in influence.below else next(iter(influence.below))
    if measure == BIG_FISH and YIELD in influence.below:
        spreads = {name: abs(influence.above[name] - influence.below[name]) for name in (BIG_FISH, YIELD)}
        measure = YIELD if spreads[YIELD] > 2 * spreads[BIG_FISH] else BIG_FISH
    where = "where that is less"
    if influence.assumption == "exploitation":
        where = f"where anglers take under {influence.middle:.0%} a year"
    return (
        f"{remedy} would tell most, since the answer depends on {what}: {subject} changes "
        f"{'yield' if measure == YIELD else 'big fish'} by {percent_text(influence.below[measure])} {where}, "
        f"and by {percent_text(influence.above[measure])} elsewhere."
    )


def _ties(outcomes: list[Outcome]) -> list[str]:
    tied = [
        f"“{a.rule.name}” and “{b.rule.name}”"
        for a, b in combinations(outcomes, 2)
        if b.rule.name in a.same_yield_as
    ]
    return [f"These cannot be told apart in long-run yield: {'; '.join(tied)}."] if tied else []


def _against_fixed_growth(outcomes: list[Outcome]) -> list[str]:
    """Return a sentence on the rules that a fixed-growth model would rank the other way round, or none.

    A rule is ranked only against today's, with which it is paired.
    """
    today, *others = outcomes
    pairs = [
        (each, today) if (each.fixed_growth[YIELD].percent or 0) > 0 else (today, each)
        for each in others
        if each.fixed_growth[YIELD].differs and each.long_run[YIELD].differs
        if (each.fixed_growth[YIELD].percent or 0) * (each.long_run[YIELD].percent or 0) < 0
    ]
    ranked = [f"“{above.rule.name}” above “{below.rule.name}”" for above, below in pairs]
    if not ranked:
        return []
    return [
        f"A fixed-growth model would rank {_join_with_and(ranked)} for yield. Here, where the lake responds, "
        "it is the other way round."
    ]
