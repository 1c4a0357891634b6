"""Every measure of a comparison, against a small lake that is worked out here without the engine.

Its fish grow 50 mm a year, live to 8 and are steady. Only the survival of newborns answers to fishing, by Ricker's
curve, so the number of yearlings is a closed form.
"""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from engine import Comparison, Rule, Scenario, compare_rules

AGES, GONADS, NATURAL, FIRST_SURVIVAL, CROWDING = np.arange(1, 9), 0.195, -math.log(0.7), 2.5e-4, 7e-7
LAKE = {
    "growth_limitation": 0,
    "yearly_growth": 50,
    "max_age": 8,
    "yearly_survival": 0.7,
    "maturation_age": 3,
}
LAKE |= {"newborn_survival": FIRST_SURVIVAL}
LITRES_PER_HA, PAPERS_LITRES = 3 * 10_000 * 1000, 1e9  # at a depth of 3 m
SETTINGS = {"area_ha": 7, "depth_m": 3, "gear_length": 110, "gear_spread": 20, "keep_length": 120}
SETTINGS |= {"release_mortality": 0.2, "noncompliance": 0.1, "survival_noise": 0, "productivity_noise": 0}
SETTINGS |= {
    "stock_mm": 100,
    "quality_mm": 180,
    "preferred_mm": 250,
    "trophy_mm": 310,
    "replicates": 6,
    "years": 200,
}
SETTINGS |= {"catch_per_trip": 6, "catch_dispersion": 0.8}

LENGTHS = [56.0]
for age in AGES[1:]:
    LENGTHS.append((LENGTHS[-1] + 50) / ((1 + GONADS) ** (1 / 3) if age >= 3 else 1))
LENGTHS = np.array(LENGTHS)
GRAMS, HOOKED = 1.64e-5 * LENGTHS**3, 1 / (1 + 19 ** ((110 - LENGTHS) / 20))


@dataclass
class ByHand:
    """Fish per hectare each spring. `yearlings` holds their number fixed."""

    share: float
    minimum: float = 0
    bag_share: float = 1
    yearlings: float | None = None
    allowed: np.ndarray | bool = True  # for each age

    def __post_init__(self):
        caught = -math.log(1 - self.share) * HOOKED
        self.keepable = (max(120, self.minimum) <= LENGTHS) & self.allowed
        self.legal = caught * self.keepable * self.bag_share
        self.illegal = 0.1 * (caught * (LENGTHS >= 120) - self.legal)
        self.released = 0.2 * (caught - self.legal - self.illegal)
        self.z = NATURAL + self.legal + self.illegal + self.released
        self.alive = np.exp(self.z - np.cumsum(self.z))
        self.eggs = self.alive @ ((AGES >= 3) * GONADS * GRAMS / 0.0035)
        newborns = math.log(FIRST_SURVIVAL * self.eggs) / CROWDING * LITRES_PER_HA / PAPERS_LITRES
        self.yearlings = self.yearlings or newborns / self.eggs
        self.fish = self.yearlings * self.alive

    def dying(self, rate):
        return self.fish * rate / self.z * (1 - np.exp(-self.z))

    def measures(self, today, unfished):
        kept = self.dying(self.legal + self.illegal)
        stock, quality, preferred, trophy = (self.fish @ (mm <= LENGTHS) for mm in (100, 180, 250, 310))
        return {
            "yield_kg_per_ha": kept @ GRAMS / 1000,
            "legal_yield_kg_per_ha": self.dying(self.legal) @ GRAMS / 1000,
            "illegal_yield_kg_per_ha": self.dying(self.illegal) @ GRAMS / 1000,
            "kept_per_ha": kept.sum(),
            "mean_length_kept_mm": kept @ LENGTHS / kept.sum(),
            "dead_releases_per_ha": self.dying(self.released).sum(),
            "exploitation_percent": 100 * (kept @ self.keepable) / (self.fish @ self.keepable),
            "catch_rate_percent_of_today": 100 * (self.fish @ HOOKED) / (today.fish @ HOOKED),
            "psd": 100 * quality / stock,
            "psd_p": 100 * preferred / stock,
            "big_fish_per_ha": quality,
            "quality_per_ha": quality,
            "preferred_per_ha": preferred,
            "trophy_per_ha": trophy,
            "biomass_kg_per_ha": self.fish @ GRAMS / 1000,
            "spawning_percent_of_unfished": 100
            * self.yearlings
            * self.eggs
            / (unfished.yearlings * unfished.eggs),
        }


TODAY, MINIMUM, UNFISHED = ByHand(0.25), ByHand(0.25, 220), ByHand(0)


def trips(lake):
    """The catches of a trip, which follow the keepable fish."""
    mean = 6 * (lake.fish @ (HOOKED * lake.keepable)) / (TODAY.fish @ (HOOKED * TODAY.keepable))
    return stats.nbinom(0.8, 0.8 / (0.8 + mean))


def under_a_bag(limit, **more):
    def excess(share):
        catch = trips(ByHand(0.25, bag_share=share, **more))
        return catch.sf(np.arange(limit)).sum() / catch.mean() - share

    return ByHand(0.25, bag_share=optimize.brentq(excess, 0.01, 1), **more)


def compared(*proposals):
    comparison = Comparison(rules=[Rule(name="Today", yearly_share=0.25), *proposals], **SETTINGS)
    return compare_rules(Scenario(preset="age-structured", parameters=LAKE, comparison=comparison))


@pytest.fixture(scope="module")
def assessment():
    return compared(
        Rule(name="Minimum", kind="minimum", lower_mm=220, yearly_share=0.25),
        Rule(name="Bag", bag_limit=4, yearly_share=0.25),
        Rule(name="Exploited", exploitation=0.15),
        Rule(name="Closed", yearly_share=0),
    )


@pytest.fixture
def outcomes(assessment):
    return {each.rule.name: each for each in assessment.outcomes}


def medians(estimates, names):
    return {name: estimates[name].median for name in names}


@pytest.mark.parametrize(("name", "lake"), [("Today", TODAY), ("Minimum", MINIMUM), ("Bag", under_a_bag(4))])
def test_the_long_run(outcomes, name, lake):
    expected = lake.measures(TODAY, UNFISHED)
    expected["biomass_kg_per_ha"] += lake.yearlings * lake.eggs * 0.0035 / 1000
    assert medians(outcomes[name].long_run, expected) == approx(expected, rel=2e-3)
    assert sum(outcomes[name].catch_by_length) == approx(expected["kept_per_ha"], rel=2e-3)
    oldest = lake.dying(lake.legal + lake.illegal)[-1]
    assert outcomes[name].catch_by_length[int(LENGTHS[-1] / 5)] == approx(oldest, rel=2e-3)


@pytest.mark.parametrize(
    ("name", "lake"),
    [
        ("Minimum", ByHand(0.25, 220, yearlings=TODAY.yearlings)),
        ("Bag", under_a_bag(4, yearlings=TODAY.yearlings)),
    ],
)
def test_the_frozen_lake_keeps_todays_yearlings(outcomes, name, lake):
    expected = lake.measures(TODAY, ByHand(0, yearlings=TODAY.yearlings))
    del expected["biomass_kg_per_ha"]
    assert medians(outcomes[name].fixed_growth, expected) == approx(expected, rel=2e-3)


def test_changes_chances_and_their_cause(outcomes):
    outcome, today, own = (
        outcomes["Minimum"],
        TODAY.measures(TODAY, UNFISHED),
        MINIMUM.measures(TODAY, UNFISHED),
    )
    for name in ("yield_kg_per_ha", "quality_per_ha"):
        found, split, times = outcome.long_run[name], outcome.splits[name], own[name] / today[name]
        assert (found.change, found.percent) == approx((own[name] - today[name], 100 * times - 100), rel=0.01)
        assert found.differs
        direct = 100 * times * TODAY.yearlings / MINIMUM.yearlings - 100
        assert (split.direct, split.response) == approx((direct, 100 * times - 100 - direct), abs=0.2)
        assert split.parts == approx({"growth": 0, "deaths": 0, "young": split.response}, abs=0.2)
        assert (split.cause, split.way) == ("young", np.sign(MINIMUM.yearlings - TODAY.yearlings))
    assert outcome.chances == {"yield": 1, "big_fish": 1, "both": 1}
    assert outcomes["Closed"].chances == {"yield": 0, "big_fish": 1, "both": 0}


def test_the_first_years_follow_the_fish_that_are_there(outcomes):
    fish, yields, big = TODAY.fish, [], []
    for _ in range(5):
        landed = (MINIMUM.legal + MINIMUM.illegal) / MINIMUM.z * -np.expm1(-MINIMUM.z)
        yields.append(fish * landed @ GRAMS / 1000)
        big.append(fish @ (LENGTHS >= 180))
        fish = np.append(
            TODAY.yearlings, (fish * np.exp(-MINIMUM.z))[:-1]
        )  # new yearlings are too small to count
    first = outcomes["Minimum"].first_years
    assert first["yield_kg_per_ha"].median == approx(np.mean(yields), rel=2e-3)
    assert first["quality_per_ha"].median == approx(np.mean(big), rel=2e-3)
    assert first["yield_cv"].median == approx(np.std(yields) / np.mean(yields), rel=0.01)
    halfway = (big[0] + MINIMUM.fish @ (LENGTHS >= 180)) / 2
    assert outcomes["Minimum"].long_run["years_to_benefit"].median == 1 + np.flatnonzero(big > halfway)[0]


def test_the_measures_of_one_rule_alone(outcomes):
    long_run = {name: medians(each.long_run, each.long_run) for name, each in outcomes.items()}
    assert long_run["Minimum"]["years_to_reach_limit"] == approx(np.interp(220, LENGTHS, AGES))
    assert long_run["Bag"]["bags_filled_percent"] == approx(100 * trips(under_a_bag(4)).sf(3), rel=2e-3)
    assert long_run["Exploited"]["exploitation_percent"] == approx(15, abs=0.05)
    assert long_run["Closed"]["spawning_percent_of_unfished"] == 100
    assert long_run["Today"]["length_at_age_3_mm"] == approx(LENGTHS[2])
    assert (long_run["Today"]["years_to_reach_limit"], long_run["Today"]["years_to_benefit"]) == (None, None)
    assert outcomes["Minimum"].longest_mm == approx(LENGTHS[-1])
    assert outcomes["Minimum"].spr == approx(MINIMUM.eggs / UNFISHED.eggs, rel=1e-3)
    landed = MINIMUM.dying(MINIMUM.legal + MINIMUM.illegal) @ GRAMS
    assert outcomes["Minimum"].yield_per_recruit_g == approx(landed / MINIMUM.yearlings, rel=1e-3)


def test_a_bag_of_none_leaves_only_the_illegal_harvest():
    expected = ByHand(0.25, bag_share=0).measures(TODAY, UNFISHED)
    long_run = compared(Rule(name="Release all", bag_limit=0, yearly_share=0.25)).outcomes[1].long_run
    found = medians(long_run, long_run)
    assert (found["legal_yield_kg_per_ha"], found["bags_filled_percent"]) == (approx(0, abs=1e-9), 100)
    assert found["yield_kg_per_ha"] == approx(expected["illegal_yield_kg_per_ha"], rel=2e-3)


def test_todays_lake_as_a_survey_would_see_it(assessment):
    assert assessment.length_at_age[1:10] == [*map(approx, LENGTHS), None]
    classes = (LENGTHS / 5).astype(int)
    caught = TODAY.fish / (1 + 19 ** ((110 - 5 * classes - 2.5) / 20))
    assert np.take(assessment.gear_sees, classes) == approx(caught / caught.sum(), rel=0.01)


def test_the_table_has_every_period_and_measure_of_every_rule(assessment):
    table = assessment.to_df().set_index(["rule", "period", "measure"])["median"]
    assert table["Minimum", "long_run", "psd"] == approx(MINIMUM.measures(TODAY, UNFISHED)["psd"], rel=2e-3)
    assert table["Today", "fixed_growth", "spr"] == approx(TODAY.eggs / UNFISHED.eggs, rel=1e-3)
    assert len(table) == 5 * (19 + 24 + 19 + 2)
