"""From replicates to verdicts: bands, the sign test, causes and the assumption that matters most."""

from typing import get_type_hints

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from engine import Rule, load_scenario
from engine.analyses.limits import measures, starts
from engine.analyses.limits.bags import bag_effects
from engine.analyses.limits.causes import main_influence, split
from engine.analyses.limits.census import ByAge, Census
from engine.analyses.limits.estimates import band, estimate, is_clear
from engine.models.registry import MODELS


def test_a_band_runs_from_the_10th_to_the_90th_percentile():
    assert band(np.arange(101.0)) == [10, 50, 90]
    assert band(np.array([1, 2, np.nan, np.nan])) == approx([1.1, 1.5, 1.9])
    assert band(np.array([1, np.nan, np.nan])) == [None] * 3


def test_the_median_of_members_is_harrell_and_davis():
    values = np.random.default_rng(0).lognormal(0, 0.7, 30)
    assert band(values, members=30)[1] == approx(stats.mstats.hdquantiles(values, 0.5)[0], rel=1e-4)


@pytest.mark.parametrize("count", [5, 6, 12, 30])
def test_clear_is_the_sign_test_at_5_percent(count):
    for ups in range(count + 1):
        changes = np.array([1.0] * ups + [-1.0] * (count - ups) + [0, np.nan])
        assert is_clear(changes) == (stats.binomtest(ups, count).pvalue < 0.05)


def test_replicates_of_one_member_have_one_vote():
    assert is_clear(np.ones(30), members=6)
    assert not is_clear(np.ones(30), members=5)


def test_a_change_is_paired_and_rounding_is_none():
    today = np.linspace(1, 100, 11)
    found = estimate(today * np.linspace(1.1, 1.3, 11), today)
    assert (found.percent_low, found.percent, found.percent_high) == approx((12, 20, 28))
    assert (found.differs, found.change, found.difference) == (True, approx(10.1), approx(10.1))
    assert not estimate(today * (1 + 1e-8), today).differs
    assert not estimate(today * np.linspace(0.95, 1.3, 11), today).differs  # 9 up and 2 down


def test_a_wild_member_does_not_move_the_median():
    assert band(np.array([-1e9, *range(1, 10), 1e12]), members=11)[1] == approx(5)


def test_the_bag_values():
    assert [bag_effects(5, 0.67, limit)[0] for limit in (10, 5)] == approx([0.775680, 0.539620], abs=1e-6)
    assert bag_effects(5, 0.67, 10)[1] == approx(stats.nbinom.sf(9, 0.67, 0.67 / 5.67))
    assert [bag_effects(5, 0.67, 0), bag_effects(5, 0.67, -1), bag_effects(0, 0.67, 3)] == [
        (0, 1),
        (1, 0),
        (1, 0),
    ]


@pytest.mark.parametrize("model", ["pulsed", "age-structured"])
def test_starts_cover_every_phase_of_every_cycle(model):
    times = np.cumsum([starts.stride(MODELS[model], replicate) for replicate in range(1, 31)])
    for period in range(2, MODELS[model].longest_cycle + 1):
        assert len(set(times % period)) == min(period, 30)


def test_starts_cover_cycles_of_days():
    times = np.cumsum([starts.stride(MODELS["continuous"], replicate) for replicate in range(1, 31)])
    assert all(len(set(4 * (times % period) // period)) == 4 for period in range(100, 700, 7))


def by_age(young=1.0, deaths=0.4, size=1.0):
    ages, sums = np.arange(30), ByAge(*np.zeros((len(ByAge._fields), 30)))
    sums.fish[:] = sums.fish_years[:] = young * np.exp(-deaths * (ages - 0.5))
    sums.fish[1] = young
    sums.length_mm[:], sums.natural_deaths[:] = sums.fish * size * ages, sums.fish_years * deaths
    sums.landed_g[:] = sums.fish * (size * ages) ** 3 * (ages > 2)
    return sums


def replicates(*changes):
    return ByAge(*np.stack([by_age(**each) for each in changes], axis=1))


@pytest.mark.parametrize(
    ("changes", "cause", "way"),
    [
        ([{"size": 0.9}] * 12, "growth", -1),
        ([{"deaths": 0.45}] * 12, "deaths", 1),
        ([{"young": 1.2}] * 12, "young", 1),
        ([{"young": 1.05, "size": 0.9}] * 12, "growth", -1),
        ([{"size": 0.9}] * 21 + [{"size": 1.1}] * 9, None, 0),
        ([{"size": 0.9}] * 5, None, 0),
    ],
)
def test_a_cause_is_named_only_if_it_is_the_cause_in_most_replicates(changes, cause, way):
    runs, frozen = replicates(*changes), replicates(*[{}] * len(changes))
    times = runs.landed_g.sum(axis=1) / by_age().landed_g.sum()
    found = split("yield_kg_per_ha", 80 * times - 100, np.full(len(changes), -20.0), runs, frozen, 0)
    assert (found.cause, found.way, found.direct) == (cause, way, -20)
    if cause and len(changes[0]) == 1:
        assert found.parts == approx(dict.fromkeys(found.parts, 0) | {cause: found.response}, abs=1e-6)


def test_a_cause_needs_enough_members_and_its_size_is_their_median():
    runs, frozen = (
        replicates(*({"young": each} for each in np.linspace(1.1, 1.3, 21))),
        replicates(*[{}] * 21),
    )
    total, direct = np.linspace(10, 30, 21), np.zeros(21)
    found, few = (split("yield_kg_per_ha", total, direct, runs, frozen, members) for members in (21, 5))
    assert (found.cause, found.parts["young"], found.response, few.cause) == (
        "young",
        approx(20),
        approx(20),
        None,
    )


def test_the_assumption_that_the_answer_follows_is_found():
    random = np.random.default_rng(0)
    draws = {name: random.permutation(30).tolist() for name in "abc"}
    follows, noise = 50.0 - np.array(draws["b"]), random.normal(0, 1, 30)
    found = main_influence(draws, {"Weak": {"yield": noise}, "Strict": {"yield": follows}})
    assert (found.assumption, found.middle, found.rule) == ("b", 14.5, "Strict")
    assert (found.below, found.above) == ({"yield": 43}, {"yield": 28})
    assert main_influence(draws, {"Mild": {"yield": noise}}) is None
    assert main_influence(draws, {"Strict": {"yield": follows[:11]}}) is None


def census(**standing):
    """Stacked, with these rows of what stands in the lake, and 1 for all else."""
    ones = np.ones(np.shape(next(iter(standing.values()))))
    full = Census(*(kind(*[ones] * len(kind._fields)) for kind in get_type_hints(Census).values()))
    return full._replace(
        standing=full.standing._replace(**{name: np.array(rows) for name, rows in standing.items()})
    )


def test_collapse_is_under_a_tenth_of_the_unfished_lake_or_dying_out():
    runs = census(biomass_kg=[[11, 11], [9, 9], [50, 0]])
    found = measures.for_period(slice(2), runs, runs, census(biomass_kg=[[100, 100]] * 3), 1)
    assert found["collapse_percent"].tolist() == [0, 100, 100]


def test_a_members_start_has_its_own_biomass_of_fish_and_of_each_food():
    state = load_scenario("typical-perch").start_state()
    more = starts.scaled(state, 3)
    assert (more.resource, more.large_prey) == (3 * state.resource, 3 * state.large_prey)
    assert (more.cohorts / state.cohorts)[0].tolist() == approx([1, 3, 1, 1, 1])


def test_the_years_to_benefit_are_those_to_half_the_long_runs_gain():
    def years(*big_fish):
        runs, today = census(big=[big_fish]), census(big=[[10] * 6])
        return measures.for_long_run_only(Rule(name="A", effort=1), runs, today)["years_to_benefit"][0]

    assert years(10, 14, 14.5, 20, 20, 20) == 4
    assert np.isnan(years(10, 14, 16, 10.1, 10.1, 10.1))
