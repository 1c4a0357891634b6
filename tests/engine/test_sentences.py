"""Each claim of a run's sentence, checked against the run's tables by plain code of its own."""

import re

import numpy as np
import pytest
from pytest import approx

from engine import Removal, Scenario, ScenarioError, simulate
from engine.core.record import ADULT
from engine.models import FAMILIES
from engine.models.giants import are_giants, least_giant_mm

CAUSES = ("background", "starvation", "cannibalism", "harvest")
PRESETS = [preset.name for family in FAMILIES for preset in family.presets]
SLIDERS = (
    *("voracity", "hatching_length", "window_min", "window_max", "carrying_capacity", "background_mortality"),
    *(
        "harvest_rate",
        "harvest_min_length",
        "lake_volume",
        "growth_limitation",
        "newborn_crowding",
        "yearly_survival",
    ),
)
SPAN = r"\((?:year|day)s ([\d,]+) to ([\d,]+)\)"


def number(text):
    return float(text.replace(",", ""))


class Part:
    def __init__(self, result, start, end):
        self.result, self.end = result, int(end)
        self.is_seasonal = len(result.series) > len(result.ledger)
        self.series, self.cohorts, self.ledger = (
            table[(table["time"] >= start) & (table["time"] < end)]
            for table in (result.series, result.cohorts, result.ledger)
        )
        self.whole = self.cohorts[self.cohorts["number"] >= 1]
        self.adults = self.cohorts[self.cohorts["stage"] == 2]
        spring = self.series[self.series["time"] % 1 == 0]
        older = spring["juveniles"].astype(float) + spring["adults"]
        by_model = {
            "pulsed": older,
            "continuous": older + spring["newborns"],
            "age-structured": spring["biomass_kg"],
        }
        self.census = np.maximum(by_model[result.scenario.model.name], 1e-30).astype(float)
        self.swing = self.census.max() / self.census.min()

    def share(self, cause, table=None):
        table = self.ledger if table is None else table
        return table[f"deaths_{cause}"].sum() / sum(table[f"deaths_{each}"].sum() for each in CAUSES)

    def repeats_after(self, lag):
        levels = np.log(self.census)
        return np.corrcoef(levels[lag:], levels[:-lag])[0, 1]

    def time_without_adults(self):
        return np.mean(self.series["adults"] <= self.series["adults"].max() / 100)

    def ages_at_once(self):
        return np.median(np.unique(self.cohorts["time"], return_counts=True)[1])

    def longest_eat_fish(self):
        return self.whole["fish_in_diet"][self.whole["length_mm"] >= 170].max() > 0.5

    def has_giants_in_a_vast_lake(self):
        scenario = self.result.scenario
        values = {**scenario.values_at(self.end - 1), "lake_volume": 1e15}
        start = self.result.end_state if self.end == scenario.duration else scenario.start
        vast = simulate(scenario.replace(parameters=values, start=start, changes={}, removals=())).cohorts
        return ((vast["number"] >= 1) & (vast["length_mm"] >= 170) & (vast["fish_in_diet"] > 0.5)).any()

    def has_a_stunted_crowd(self):
        """The lake's largest cohort is at some time still immature in its second year."""
        year = 90 if self.result.scenario.model.time_unit == "day" else 1
        late = self.cohorts[
            (self.cohorts["stage"] < 2) & (self.cohorts["time"] - self.cohorts["born"] > 1.4 * year)
        ]
        return any(
            late["number"][late["time"] == time].sum()
            > 0.5 * self.cohorts["number"][self.cohorts["time"] == time].sum()
            for time in np.unique(late["time"])
        )

    def always_goes(self, way):
        return self.swing > 1.1 and set(np.sign(np.diff(self.census))) == {way}

    def peak(self, first):
        return (
            self.census[: len(self.census) // 3].max()
            if first
            else self.census[-len(self.census) // 5 :].max()
        )


def cycles(part, every):
    lag = round(number(every))
    shorter = [round(lag / times) for times in (2, 3) if lag >= 2 * times and (lag > 50 or lag % times == 0)]
    return part.repeats_after(lag) > 0.8 and all(part.repeats_after(each) < 0.95 for each in shorter)


# Each claim, and what must then hold of the part of the run that the sentence names.
CLAIMS = {
    r"is steady": lambda part: part.swing < 1.06,
    r"is steady:": lambda part: not part.is_seasonal,
    r"within (\d+)%": lambda part, percent: part.swing - 1 < (int(percent) + 1.2) / 100,
    r"cycles every ([\d,.]+)": cycles,
    r"(?:days|years|\)): ": lambda part: part.swing > 1.09,
    r"by only (\d+)%": lambda part, percent: part.swing - 1 == approx(int(percent) / 100, abs=0.012),
    r"irregularly|not settled": lambda part: part.swing > 1.09 or len(part.census) < 5,
    r"(?:reach|giants of|grow to|to pass|passes) ([\d,]+) mm": lambda part, length: (
        -0.51 < number(length) - part.whole["length_mm"].max() < 0.06 * number(length)
    ),
    r"giants(?: of|, which reach) ([\d,]+)": lambda part, length: (
        number(length) >= 170 and part.longest_eat_fish()
    ),
    r"too little to pass ([\d,]+)": lambda part, length: number(length) <= 170,
    r"live on smaller fish": Part.longest_eat_fish,
    r"eat most of the young": lambda part: part.share("cannibalism") >= 0.5,
    r"cannibals cause (\d+)%": lambda part, percent: (
        100 * part.share("cannibalism") == approx(int(percent), abs=0.6)
    ),
    r"hardly any are eaten": lambda part: part.share("cannibalism") < 0.006,
    r"several ages|young and old": lambda part: part.ages_at_once() >= 2,
    r"one generation at a time": lambda part: part.time_without_adults() > 0.3,
    r"starves its parents": lambda part: part.share("starvation", part.adults) > 0.2,
    r"eats the zooplankton down": lambda part: np.ptp(np.log(part.series["resource_g_per_l"])) > 0.7,
    r"is caught": lambda part: part.share("harvest", part.adults) > 0.5,
    r"fallen below one fish": Part.has_giants_in_a_vast_lake,
    r"crowd of dwarfs|the dwarfs come": Part.has_a_stunted_crowd,
    r"strong year classes": lambda part: part.swing > 5,
    r"turn to larger prey": lambda part: part.adults["large_prey_in_diet"].max() > 0.3,
    r"no young are born": lambda part: part.ledger["births"].sum() == 0,
    r"numbers are falling": lambda part: part.peak(True) > 4 * part.peak(False) or part.always_goes(-1),
    r"numbers are rising": lambda part: part.peak(False) > 2 * part.peak(True) or part.always_goes(1),
    r"no cohort holds a whole fish": lambda part: len(part.whole) == 0,
}


def false_claims(result):
    sentence = result.summary.sentence
    if died := re.search(r"died out .. \w+ ([\d,]+)", sentence):
        alive = result.series["time"][result.series["biomass_kg"] > 0]
        alive = np.append(alive, result.ledger["time"][result.ledger["removed"] > 0])
        return (
            []
            if int(alive.max(initial=0)) == number(died[1]) and len(result.end_state.cohorts) == 0
            else ["died"]
        )
    last, _, earlier = sentence.partition(" Before that")
    part = Part(result, *map(number, re.search(SPAN, last).groups()))
    found = [(claim, match) for claim in CLAIMS if (match := re.search(claim, last))]
    assert len(found) >= 2, sentence
    false = [claim for claim, match in found if not CLAIMS[claim](part, *match.groups())]
    scenario, summary = result.scenario, result.summary
    if len(part.ledger) < min(0.75 * scenario.model.longest_cycle, scenario.duration // 2):
        false.append("a regime from too short a span")
    if (summary.dynamics == "cycle", summary.dynamics == "steady") != (
        "cycles every" in last,
        "is steady" in last,
    ):
        false.append("the summary's dynamics")
    for length, *span in re.findall(rf"([\d,]+) mm {SPAN}", earlier):
        longest = Part(result, *map(number, span)).whole["length_mm"].max(initial=0)
        false += [f"{length} mm"] * (number(length) != approx(longest, rel=0.06, abs=0.6))
    return false


def random_lake(random):
    scenario = Scenario(preset=str(random.choice(PRESETS)))
    names, values = [name for name in SLIDERS if name in scenario.parameters], {}
    for name in random.choice(names, random.integers(1, 4), replace=False):
        slider, share = scenario.model.parameters[name].slider, random.random()
        spaced = (np.geomspace if slider.log else np.linspace)(slider.low, slider.high, 101)
        values[str(name)] = float(spaced[round(100 * share)])
    if random.random() < 0.2:
        at = int(random.integers(1, scenario.duration))
        values["changes"] = {at: {"harvest_rate": float(random.choice([0.003, 0.03, 0.3]))}}
    if random.random() < 0.15:
        times = range(int(random.integers(1, scenario.duration)), scenario.duration, scenario.duration // 20)
        values["removals"] = [Removal(at=at, share=float(random.choice([1e-9, 0.5, 1]))) for at in times]
    return scenario.replace(start=str(random.choice(["settled", "stocked"], p=[0.8, 0.2])), **values)


@pytest.mark.parametrize("seed", range(4))
def test_every_claim_holds_over_the_sliders_ranges(seed):
    random, faults, checked = np.random.default_rng(seed), [], 0
    while checked < 50:
        try:
            result = simulate(random_lake(random))
        except ScenarioError:
            continue
        checked += 1
        faults += [(claim, result) for claim in false_claims(result)]
    assert faults == []


@pytest.mark.parametrize("preset", PRESETS)
def test_every_claim_holds_for_the_presets(preset):
    assert false_claims(simulate(Scenario(preset=preset))) == []


@pytest.mark.parametrize(
    ("preset", "values", "words"),
    [
        (
            "harvest-makes-giants",
            {},
            r"\(days 2,500 to 5,000\)\. Before that: stunted cannibals, to 156 mm .* giants, to [456]",
        ),
        ("harvest-calms-cycles", {}, r"is steady: .*Before that: single-cohort cycles"),
        (
            "stable-cannibals",
            {"harvest_rate": 2},
            r"cycles every 30[123] days: one generation at a time .* is caught",
        ),
        ("dwarfs-and-giants", {"voracity": 400}, r"every 9 years: .*giants have fallen below one fish"),
        (
            "dwarfs-and-giants",
            {"voracity": 400, "lake_volume": 1e13, "duration": 200},
            r"feeds a few cannibal giants",
        ),
        ("stable-cannibals", {"harvest_rate": 0.1}, r"reach 198 mm"),
        ("small-cycles", {"voracity": 50, "duration": 2000}, r"giants of 19\d mm"),
        ("typical-perch", {"harvest_rate": 0.02}, r"run: numbers are falling"),
        ("typical-perch", {"harvest_rate": 0.015}, r"run: numbers are falling"),
        (
            "dwarfs-and-giants",
            {"hatching_length": 18, "duration": 200},
            r"from spring to spring: .*, and grow to 198 mm",
        ),
        (
            "small-cycles",
            {"changes": {50: {"harvest_rate": 0.001}}},
            r"\(years 25 to 50\)\. It is too soon to tell what follows from year 50",
        ),
        ("large-hatchlings", {"voracity": 600, "window_max": 0.75}, r": cannibals live on smaller fish"),
        ("small-hatchlings", {"hatching_length": 3}, r": one generation at a time"),
        ("dwarfs-and-giants", {"changes": {59: {"harvest_rate": 0.02}}}, r"crowd of dwarfs.*too soon"),
        (
            "dwarfs-and-giants",
            {"removals": [Removal(at=year, share=1e-9) for year in range(1, 60)]},
            r"every 9 years: a crowd of dwarfs",
        ),
        ("dwarfs-and-giants", {"removals": [Removal(at=40, share=1)]}, r"died out in year 40"),
    ],
)
def test_sentences_of_lakes_that_are_easily_misread(preset, values, words):
    assert re.search(words, simulate(Scenario(preset=preset).replace(**values)).summary.sentence)


def test_the_longest_length_may_be_of_a_fraction_of_a_fish_and_the_longest_whole_fish_is_not():
    result = simulate(Scenario(preset="stable-cannibals").replace(harvest_rate=0.1))
    late = result.cohorts[result.cohorts["time"] >= 2000]
    assert result.summary.max_length_mm == approx(329, abs=3)
    assert result.summary.longest_whole_fish_mm == late["length_mm"][late["number"] >= 1].max()


@pytest.mark.parametrize(
    ("usual_longest", "longest", "is_giant"),
    [(130, 165, False), (130, 181, True), (185, 195, False), (200, 230, True)],
)
def test_a_small_giant_stands_out_from_the_lakes_usual_longest_fish(usual_longest, longest, is_giant):
    cohorts = np.zeros(10, simulate(Scenario(duration=1)).cohorts.dtype)
    cohorts["stage"], cohorts["time"] = ADULT, np.repeat(range(5), 2)
    cohorts["number"], cohorts["fish_in_diet"] = [10, 1e6] * 5, [1, 0] * 5
    cohorts["length_mm"] = [usual_longest, 100] * 4 + [longest, 100]
    assert list(cohorts["length_mm"][are_giants(cohorts, least_giant_mm(cohorts, 1))]) == [longest] * is_giant
    cohorts["length_mm"] *= 3  # a species three times as long
    assert (
        list(cohorts["length_mm"][are_giants(cohorts, least_giant_mm(cohorts, 3))])
        == [3 * longest] * is_giant
    )
