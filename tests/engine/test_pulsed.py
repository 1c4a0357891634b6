"""The pulsed model against values from independent solvers, and against a plain SciPy version."""

import numpy as np
import pytest
from pytest import approx

from engine import Scenario, ScenarioError, simulate
from engine.core import State
from engine.models.registry import MODELS, settled_state
from engine.settle import settle
from tests.reference import pulsed as reference

HARVEST = {"harvest_rate": 0.04, "harvest_min_length": 100}


def run(preset="dwarfs-and-giants", duration=400, **fields):
    return simulate(Scenario(preset=preset).replace(duration=duration, **fields))


def springs(result):
    spring = result.series[result.series["time"] % 1 == 0]
    return (spring["juveniles"] + spring["adults"]) / 1e9


@pytest.mark.parametrize("duration", [60, 500])
@pytest.mark.parametrize(
    ("preset", "period", "peak", "longest"),
    [
        ("single-cohort-cycles", 8, 0.1726981, approx(114.68, rel=1e-3)),
        ("small-cycles", 2, 1.267228e-3, approx(124.77, rel=1e-3)),
        # The last giant grows 0.7 mm a day, so this one is known to a day's growth.
        ("dwarfs-and-giants", 9, 0.1635114, approx(288, abs=1)),
    ],
)
def test_regular_cycles_have_the_solved_values(preset, period, peak, longest, duration):
    summary = run(preset, duration).summary
    assert (summary.dynamics, summary.period, summary.regime) == ("cycle", period, preset)
    assert summary.peak_spring_density_per_l == approx(peak, rel=1e-3)
    assert summary.max_length_mm == longest


def test_small_cycles_alternate_between_two_springs_with_13_cohorts():
    result = run("small-cycles", 20)
    assert sorted(springs(result)[-2:]) == approx([6.395652e-4, 1.267228e-3], rel=1e-3)
    _, counts = np.unique(result.cohorts["time"], return_counts=True)
    assert counts.max() == 13


def test_dwarfs_and_giants_spawn_twice_much_and_four_times_little():
    births = run(duration=9).ledger["births"]
    assert np.count_nonzero(births > 1e7) == 2
    assert np.count_nonzero(births) == 6


def test_mixed_dynamics_are_irregular_with_giants():
    summary = run("mixed-dynamics", 1000).summary
    assert (summary.dynamics, summary.regime) == ("irregular", "mixed-dynamics")
    assert summary.max_length_mm == approx(287, rel=0.02)


@pytest.mark.parametrize(("voracity", "cycles"), [(14, True), (18, False)])
def test_the_eight_year_cycle_is_lost_by_voracity_18(voracity, cycles):
    assert (
        run("single-cohort-cycles", 1000, voracity=voracity, start="stocked").summary.period == 8
    ) == cycles


@pytest.mark.parametrize(("voracity", "giants"), [(40, False), (48, True)])
def test_giants_appear_between_voracity_40_and_48(voracity, giants):
    """Nearer the border, it is chance whether one path has them. `verify` places it over many paths."""
    assert (run("small-cycles", 2000, voracity=voracity).summary.regime == "mixed-dynamics") == giants


@pytest.mark.parametrize(("voracity", "cycles"), [(350, False), (360, True)])
def test_the_nine_year_cycle_begins_from_voracity_355_to_360(voracity, cycles):
    assert (run(duration=1000, voracity=voracity, start="stocked").summary.period == 9) == cycles


def test_giants_fall_below_one_fish_at_high_voracity_unless_the_lake_is_larger():
    assert run(voracity=400).summary.max_length_mm == approx(150, rel=0.02)
    assert run(voracity=400, lake_volume=1e13).summary.max_length_mm > 250
    assert run(voracity=2000).summary.dynamics != "extinct"


def mean_cv(preset, duration, **changes):
    """Over six paths, since one path of an irregular lake is a matter of rounding."""
    nudged = (0.003 * (1 + 1e-9 * nudge) for nudge in range(6))
    return np.mean([run(preset, duration, carrying_capacity=each, **changes).summary.cv for each in nudged])


@pytest.mark.parametrize("harvest", [{}, HARVEST])
def test_small_hatchlings_cycle_with_or_without_harvest(harvest):
    summary = run("small-hatchlings", 1000, **harvest).summary
    assert summary.regime == "single-cohort-cycles"
    assert mean_cv("small-hatchlings", 1000, **harvest) == approx(1.87, abs=0.02)
    if not harvest:
        assert summary.max_length_mm == approx(107, rel=0.02)


def test_harvest_destabilises_large_hatchlings_and_makes_giants():
    calm, fished = run("large-hatchlings", 2000).summary, run("large-hatchlings", 2000, **HARVEST).summary
    assert (mean_cv("large-hatchlings", 2000), calm.max_length_mm) == (
        approx(0.62, abs=0.03),
        approx(207, rel=0.02),
    )
    assert (fished.cv, fished.max_length_mm) == (approx(1.1, abs=0.1), approx(344, rel=0.02))


@pytest.mark.parametrize("length", [14, 14.5, 16, 18])
def test_long_hatchlings_give_a_steady_lake(length):
    summary = run("large-hatchlings", 1000, hatching_length=length).summary
    assert (summary.dynamics, summary.period) == ("steady", None)
    if length == 18:
        assert summary.peak_spring_density_per_l == approx(6.54752e-5, rel=1e-3)
        assert summary.cv == approx(0.259, abs=0.002)


def test_the_printed_table_of_2010_does_not_give_the_nine_year_cycle():
    summary = run("printed-table-2010", 1000).summary
    assert (summary.dynamics, summary.max_length_mm) == ("irregular", approx(212, rel=0.02))


def test_the_regime_comes_from_the_run_and_not_from_the_preset():
    assert run("dwarfs-and-giants", voracity=0).summary.regime == "single-cohort-cycles"


def every_parameter_nudged():
    rules = {
        "harvest_rate": 0.01,
        "harvest_max_length": 122,
        "protected_min_length": 105,
        "protected_max_length": 113,
    }
    gear = {"gear_length": 90, "release_mortality": 0.2, "noncompliance": 0.1}
    defaults = Scenario(preset="small-cycles", parameters=rules | gear).parameters
    nudges = np.random.default_rng(1).uniform(0.97, 1.03, len(defaults))
    return {
        name: value * nudge
        for (name, value), nudge in zip(defaults.items(), nudges, strict=True)
        if value and name not in ("growth_groups", "bag_share")
    }


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(preset="dwarfs-and-giants", duration=10),
        Scenario(preset="single-cohort-cycles", duration=9, start="stocked"),
        Scenario(preset="large-hatchlings", duration=5, changes={2: HARVEST | {"harvest_max_length": 170}}),
        Scenario(
            preset="small-cycles", duration=3, parameters=every_parameter_nudged() | {"season_length": 75}
        ),
    ],
    ids=["giants", "stocked", "slot harvest", "every parameter"],
)
def test_it_agrees_with_the_plain_scipy_version(scenario):
    resource, cohorts = reference.simulate(scenario, tolerance=1e-10)[-1]
    # The crash that follows stocking magnifies early errors a hundredfold.
    usual = scenario.parameters["tolerance"] if scenario.start == "settled" else 1e-5
    for tolerance, agreement in [(usual, 1e-2), (1e-8, 1e-5)]:
        end = simulate(scenario.replace(tolerance=tolerance)).end_state
        assert end.resource == approx(resource, rel=agreement)
        assert end.cohorts[:, 1:] == approx(cohorts.T, rel=agreement, abs=0)


def test_the_shipped_states_are_what_the_settle_command_makes():
    model = MODELS["pulsed"]
    for preset in model.presets[:3]:
        assert settle(model, preset).cohorts == approx(settled_state(preset.name).cohorts, rel=0.02, abs=0)


def test_a_lake_with_too_many_year_classes_is_refused():
    with pytest.raises(ScenarioError, match="400 cohorts"):
        run(duration=1000, lake_volume=1e15, background_mortality=1e-4, starvation_rate=0, hatching_length=18)


def test_the_length_at_maturation_which_needs_no_compiled_code_agrees_with_the_rates():
    lake = Scenario().replace(
        maturation_mass=7, length_scalar=52, length_exponent=0.3, juvenile_condition=0.8
    )
    measured = lake.model.measure(State(0, np.array([[3, 1, 7, 7]])), lake.parameters)[1][0]
    assert lake.model.maturation_length(lake.parameters) == pytest.approx(measured)
