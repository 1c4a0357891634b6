"""A user's own rates, against the built-in ones and the plain SciPy version."""

import math
import random
import subprocess
import sys
from types import ModuleType, SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from engine import (
    Axis,
    Comparison,
    Rule,
    Scenario,
    ScenarioError,
    compare_rules,
    load_scenario,
    save_scenario,
    simulate,
    sweep,
    to_link,
    with_rates,
)
from engine.runs import scenario_key
from engine.scenarios import from_link
from tests.reference import pulsed as reference

PAPERS, REAL = Scenario(preset="small-cycles", duration=5), Scenario(preset="typical-perch", duration=4)
RISK = {"pike_risk": (0.005, 0, 0.05)}
SHARED = ("attack_rate", "cannibal_attack_rate", "large_prey_attack_rate", "digestion_time", "maintenance")


def pike(fish, p):
    return p.pike_risk * (200 - fish.length_mm) / 150 if 50 <= fish.length_mm < 200 else 0.0


def tent(ratio, p):
    rising = (ratio - p.window_min) / (p.window_optimum - p.window_min)
    return max(0, min(rising, (p.window_max - ratio) / (p.window_max - p.window_optimum)))


def log_normal(ratio, p):
    return np.exp(-0.5 * (np.log(ratio / p.window_optimum) / 0.35) ** 2)


def more(fish, p):
    return 1.1 * fish.usual


def with_pike(lake):
    return with_rates(lake, mortality=pike, parameters=RISK)


def assert_same_end(one, other, agreement):
    assert simulate(one).end_state.cohorts == approx(simulate(other).end_state.cohorts, rel=agreement, abs=0)


@pytest.mark.parametrize(
    "lake", [PAPERS, PAPERS.replace(growth_groups=3), REAL], ids=["few", "growth groups", "over 48 cohorts"]
)
def test_own_rates_that_equal_the_built_in_ones_give_the_same_lake(lake):
    def usual(fish, p):
        return fish.usual

    own = with_rates(lake, window=tent, **dict.fromkeys([*SHARED, "mortality", "winter_survival"], usual))
    assert (len(simulate(own).end_state.cohorts) > 48) == (lake is REAL)
    assert_same_end(own, lake, 1e-4)  # the solver's tolerance, since rounding moves its steps
    rows = simulate(lake).record.cohorts[:2000]
    theirs, ours = (each.model.predation(rows, each.parameters) for each in (lake, own))
    assert ours[["cannibal", "victim"]].tolist() == theirs[["cannibal", "victim"]].tolist()
    assert ours["victims"] == approx(theirs["victims"])


@pytest.mark.parametrize(
    ("rate", "parameter"),
    [
        ("attack_rate", "peak_attack_rate"),
        ("cannibal_attack_rate", "voracity"),
        ("large_prey_attack_rate", "large_prey_attack_rate"),
        ("digestion_time", "digestion_scalar"),
        ("maintenance", "maintenance_scalar"),
    ],
)
def test_a_tenth_more_of_a_rate_is_a_tenth_more_of_its_parameter(rate, parameter):
    own, scaled = (
        with_rates(REAL, **{rate: more}),
        REAL.replace(**{parameter: 1.1 * REAL.parameters[parameter]}),
    )
    assert_same_end(own, scaled, 1e-7)
    lengths = np.array([10.0, 80, 150])
    ours, theirs = (each.model.one_fish(lengths, each.parameters) for each in (own, scaled))
    assert np.array(list(ours.values())) == approx(np.array(list(theirs.values())))


def test_a_fish_is_described_truly_and_its_own_hunting_needs_no_voracity():
    def upkeep(fish, p):
        standard = fish.mass_g * (1 + p.juvenile_condition) / (1 + fish.condition)
        is_true = abs(fish.length_mm / (p.length_scalar * standard**p.length_exponent) - 1) < 1e-9
        is_true &= 0 <= fish.resource_g_per_l < 2 * p.carrying_capacity and fish.age % 1 == 0
        return p.maintenance_scalar * fish.mass_g**p.maintenance_exponent if is_true else -1.0

    def hunting(fish, p):
        return p.keenness * fish.length_mm**p.cannibal_exponent

    keenness = {"keenness": (PAPERS.parameters["voracity"], 0, 500)}
    own = with_rates(
        PAPERS.replace(voracity=0), maintenance=upkeep, cannibal_attack_rate=hunting, parameters=keenness
    )
    assert_same_end(own, PAPERS, 1e-4)


@pytest.mark.parametrize(
    "lake", [PAPERS.replace(duration=3), REAL.replace(duration=1)], ids=["paper's", "real"]
)
@pytest.mark.parametrize("rate", ["mortality", "window"])
def test_they_agree_with_the_plain_scipy_version(lake, rate):
    if rate == "mortality":
        own = with_pike(lake)
        plain = {"mortality": lambda length: 0.005 * (200 - length) / 150 * ((length >= 50) & (length < 200))}
    else:
        own = with_rates(lake, window=log_normal)
        plain = {"window": lambda ratio: log_normal(ratio, SimpleNamespace(**lake.parameters))}
    _, cohorts = reference.simulate(lake, 1e-9, **plain)[-1]
    for tolerance, agreement in [(lake.parameters["tolerance"], 1e-2), (1e-8, 2e-5)]:
        end = simulate(own.replace(tolerance=tolerance)).end_state
        assert end.cohorts[:, 1:4] == approx(cohorts.T, rel=agreement, abs=0)
    assert simulate(lake).end_state.cohorts[:, 1:4] != approx(cohorts.T, rel=1e-2, abs=0)


def test_own_deaths_have_their_own_cause_and_are_not_taken_for_fishing():
    background = REAL.parameters["background_mortality"]
    lake = with_rates(REAL, mortality=lambda fish, p: 2 * p.background_mortality).replace(oldest_age=None)
    ours = simulate(lake).ledger
    theirs = simulate(REAL.replace(background_mortality=3 * background, oldest_age=None)).ledger
    assert ours["deaths_own"] == approx(2 * ours["deaths_background"], rel=1e-4)
    assert ours["deaths_own_kg"] + ours["deaths_background_kg"] == approx(
        theirs["deaths_background_kg"], rel=1e-4
    )
    assert ours["landed_kg"] == approx(theirs["landed_kg"], rel=1e-4)
    assert "deaths_own" not in theirs.dtype.names
    assert lake.model.natural_mortality(lake.parameters) == approx(3 * background * 110)


def test_winter_kills_its_share_and_the_number_of_fish_balances():
    def winter(fish, p):
        return 0.0 if fish.age == 2 else 0.25

    lake = with_rates(PAPERS.replace(duration=1), winter_survival=winter)
    result, mild = simulate(lake), simulate(PAPERS.replace(duration=1)).end_state.cohorts
    assert result.end_state.cohorts[:, 1] == approx(0.25 * mild[mild[:, 0] != 3, 1])
    lost = (mild[:, 1].sum() - result.end_state.cohorts[:, 1].sum()) * lake.parameters["lake_volume"]
    assert (result.ledger["deaths_own"].sum(), result.cohorts["deaths_own"].sum()) == approx(
        (lost, lost), rel=1e-5
    )


def test_it_sweeps_and_compares_rules_like_any_lake():
    lake = with_pike(Scenario(preset="typical-perch"))
    none, many = sweep(lake, Axis("pike_risk", values=[0, 0.005]))
    assert none.summary == simulate(Scenario(preset="typical-perch")).summary
    assert many.summary.mean_catch_kg < 0.8 * none.summary.mean_catch_kg

    rules = [Rule(name="Today", effort=1), Rule(name="Minimum", kind="minimum", lower_mm=230, effort=1)]
    comparison = Comparison(rules=rules, replicates=6, years=10)
    lakes = (Scenario(preset="typical-perch"), lake.replace(pike_risk=0), lake)
    plain, zero, hunted = (
        compare_rules(each.replace(comparison=comparison))
        .to_df()
        .query("period == 'long_run' and measure == 'yield_kg_per_ha'")["median"]
        .to_numpy(float)
        for each in lakes
    )
    assert zero == approx(plain, rel=1e-6)
    assert (hunted < 0.85 * plain).all()


SETTINGS, LEVEL, TABLE = ModuleType("settings"), 0.001, np.array([0.001])


def helper():
    return LEVEL


def test_editing_a_function_or_anything_that_it_reads_gives_another_lake(monkeypatch, caplog):
    SETTINGS.level, enclosed, box = 0.001, [0.001], SimpleNamespace(level=0.001)

    def risk(fish, p, default=0.001):
        return SETTINGS.level + helper() + TABLE[0] + enclosed[0] + box.level + default

    edits = [
        lambda: setattr(SETTINGS, "level", 0.002),
        lambda: monkeypatch.setitem(globals(), "LEVEL", 0.002),
        lambda: TABLE.fill(0.002),
        lambda: enclosed.__setitem__(0, 0.002),
        lambda: setattr(box, "level", 0.002),
        lambda: setattr(risk, "__defaults__", (0.002,)),
        lambda: monkeypatch.setattr(helper, "__code__", (lambda: 1.5 * LEVEL).__code__),
    ]
    lakes = [with_rates(PAPERS, mortality=risk)]
    for edit in edits:
        edit()
        if len(lakes) == 1:
            simulate(lakes[0])
            assert "risk, or a value that it reads, has changed" in caplog.text
        lakes.append(with_rates(PAPERS, mortality=risk))
    ledgers = [simulate(each).ledger for each in lakes]
    rates = [0.01 * each["deaths_own"].sum() / each["deaths_background"].sum() for each in ledgers]
    assert rates == approx([0.006 + 0.001 * edited for edited in range(8)], rel=1e-4)
    assert len(set(map(scenario_key, lakes))) == 8


def test_a_link_or_a_file_holds_no_code_and_opens_only_where_the_functions_are(tmp_path):
    lake = with_pike(REAL).replace(pike_risk=0.002, changes={2: {"pike_risk": 0.01}})
    save_scenario(lake, tmp_path / "lake.toml")
    assert load_scenario(to_link(lake)) == load_scenario(tmp_path / "lake.toml") == lake
    assert "length_mm" not in to_link(lake) + (tmp_path / "lake.toml").read_text().replace("_length_mm", "")
    elsewhere = subprocess.run(
        [sys.executable, "-m", "perchlab", "run", tmp_path / "lake.toml"], capture_output=True, text=True
    )
    assert (elsewhere.returncode, elsewhere.stdout) == (2, "")
    assert elsewhere.stderr.startswith("This lake has rates of its own")
    with pytest.raises(ScenarioError, match="code never travels"):
        from_link("preset=typical-perch&rates=mortality-0")


def test_rates_can_be_added_one_after_another():
    both = with_rates(with_pike(PAPERS).replace(pike_risk=0.001), window=tent)
    assert both == with_rates(PAPERS, window=tent, mortality=pike, parameters=RISK).replace(pike_risk=0.001)


def of_age(fish, p):
    return 0.01 / fish.age


def refusing(fish, p):
    if fish.length_mm > 100:
        raise ValueError("too long")
    return 0.0


def forgetful(fish, p):  # noqa: RET503
    if fish.length_mm < 50:
        return 0.01


BY_NAME = {"small": 0.01}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"mortality": of_age}, r"mortality, of_age, raises ZeroDivisionError .* 6.514 mm .* of age 0"),
        ({"mortality": refusing}, r"refusing, raises ValueError \('too long'\) for a fish of 10\d"),
        ({"mortality": forgetful}, r"forgetful, gives None for a fish of 5\d"),
        (
            {"maintenance": lambda fish, p: np.sqrt(50 - fish.length_mm)},
            r"maintenance gives NaN for a fish of 5\d",
        ),
        ({"window": lambda ratio, p: 0.5 - ratio}, r"window gives -0.0\d+ for a victim of 0.5\d* times"),
        ({"winter_survival": lambda fish, p: 2}, "gives 2 .* from 0 to 1"),
        ({"mortality": lambda fish, p: fish.length}, "did you mean 'length_mm'"),
        ({"mortality": pike}, "pike, reads p.pike_risk. There is no parameter"),
        ({"mortality": lambda fish, p: undefined}, "does not compile: .*undefined"),  # noqa: F821
        ({"mortality": lambda fish, p: "high"}, "mortality (does not compile|gives 'high')"),
        ({"mortality": lambda fish, p: BY_NAME["small"]}, "uses BY_NAME, which is a dict"),
        ({"mortality": lambda fish, p: random.random()}, "which is random"),
        ({"mortality": lambda fish, p: np.random.rand()}, "which is random"),
        ({"mortality": lambda fish: 0.0}, r"two arguments: \(fish, p\)"),
        ({"mortality": 0.01}, "must be a plain function"),
        ({"winter_mortality": pike}, "mortality, winter_survival"),
        ({}, "at least one rate"),
        ({"mortality": pike, "parameters": {"pike_risk": 0.01}}, r"needs \(default, least, most\)"),
        (
            {"mortality": pike, "parameters": {"pike_risk": (1, 0, 0.5)}},
            "default of pike_risk must be between",
        ),
        ({"mortality": pike, "parameters": {"voracity": (0, 0, 1)}}, "in use already"),
        ({"mortality": pike, "parameters": {"seed": (0, 0, 1)}}, "in use already"),
    ],
)
def test_a_bad_function_or_parameter_is_named(given, words):
    with pytest.raises(ScenarioError, match=words):
        with_rates(PAPERS, **given)


def test_a_failure_that_only_the_run_meets_is_named_with_its_fish():
    def fading(fish, p):
        return 1e-9 * math.sqrt(250 - fish.length_mm)

    lake = with_rates(Scenario(), mortality=fading)
    with pytest.raises(ScenarioError, match=r"fading, raises ValueError .* in year 6, for a fish of 250 mm"):
        simulate(lake)


@pytest.mark.parametrize("preset", ["stable-cannibals", "age-structured"])
def test_the_other_models_refuse(preset):
    with pytest.raises(ScenarioError, match="need the spring-spawning model"):
        with_pike(Scenario(preset=preset))
    with pytest.raises(ScenarioError, match="need the spring-spawning model"):
        Scenario(preset=preset, rates=with_pike(PAPERS).rates)


def test_a_slow_own_rate_uses_up_the_limit_of_work_sooner(monkeypatch):
    lake = with_rates(Scenario(duration=2000), mortality=lambda fish, p: 0.0)
    monkeypatch.setattr("engine.runs.simulation.CHUNK_SECONDS", 1e-7)
    with pytest.raises(ScenarioError, match="limit of work"):
        simulate(lake)
    assert simulate(Scenario(duration=2000)).summary.period == 9


def test_functions_that_belong_to_no_module_are_told_apart():
    lakes = []
    for risk in (0.001, 0.002):
        exec(f"def pike(fish, p): return {risk}", names := {})
        lakes.append(with_rates(Scenario(duration=1), mortality=names["pike"]))
    few, more = (simulate(each).ledger["deaths_own"][0] for each in lakes)
    assert more > 1.5 * few > 0


def test_a_mortality_that_jumps_is_followed_closely_in_a_lake_of_many_cohorts():
    lake = with_rates(
        Scenario(preset="typical-perch", duration=10),
        mortality=lambda fish, p: 0.01 if 50 <= fish.length_mm < 90 else 0.0,
    )
    usual, exact = (simulate(each).series["biomass_kg"] for each in (lake, lake.replace(tolerance=1e-8)))
    assert np.abs(usual / exact - 1).max() < 0.002
