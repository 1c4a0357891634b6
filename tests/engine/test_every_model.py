"""What must hold for every model."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from engine import Removal, Scenario, ScenarioError, simulate
from engine.core.record import STAGES, TABLES
from engine.models.registry import MODELS, PRESETS
from engine.runs import biomass_by_stage
from engine.runs.simulation import chunks

CAUSES = ("background", "starvation", "cannibalism", "harvest")
every_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def lake(model, **fields):
    return Scenario(preset=model.presets[0].name).replace(**fields)


def eventful(model):
    third = model.presets[0].duration // 3
    changes = {third: {"harvest_rate": 0.005, "harvest_min_length": 60}}
    return lake(model, changes=changes, removals=[Removal(at=2 * third, share=0.3, min_length=20)])


def total(table, columns):
    return sum(table[column].sum(dtype=np.float64) for column in columns)


def stock(scenario, state):
    number, _, mass = scenario.model.measure(state, scenario.parameters)
    return number.sum(), (number * mass).sum() / 1000


@every_model
def test_the_number_of_fish_balances(model):
    scenario = eventful(model)
    result = simulate(scenario)
    deaths = [f"deaths_{cause}" for cause in CAUSES]
    births, died = total(result.ledger, ["births"]), total(result.ledger, deaths)
    change = stock(scenario, result.end_state)[0] - stock(scenario, scenario.start_state())[0]
    assert births - died - total(result.ledger, ["removed"]) == approx(change, abs=1e-6 * births)
    if not model.cohort_interval(scenario.parameters):  # there, a cohort's deaths are an estimate
        for cause in deaths:
            assert total(result.cohorts, [cause]) == approx(total(result.ledger, [cause]), rel=1e-5)


@pytest.mark.parametrize(
    "preset",
    ["dwarfs-and-giants", "small-cycles", "large-hatchlings", "cycling-cannibals", "plankton-feeder"],
)
def test_mass_balances(preset):
    scenario = Scenario(preset=preset, changes={20: {"harvest_rate": 0.01}})
    result = simulate(scenario)
    ledger = result.ledger
    food = scenario.parameters["assimilation"] * total(ledger, ["zooplankton_eaten_kg", "fish_eaten_kg"])
    gains = food + total(ledger, ["births_kg"])
    losses = total(ledger, ["maintenance_kg", "spawned_kg", *(f"deaths_{cause}_kg" for cause in CAUSES)])
    change = stock(scenario, result.end_state)[1] - stock(scenario, scenario.start_state())[1]
    assert gains - losses == approx(change, abs=1e-3 * gains)
    assert total(ledger, ["fish_eaten_kg"]) == approx(total(ledger, ["deaths_cannibalism_kg"]), rel=0.02)


@every_model
def test_cohorts_add_up_to_the_series(model):
    result = simulate(eventful(model))
    times, moment = np.unique(result.cohorts["time"], return_inverse=True)
    series = result.series[np.searchsorted(result.series["time"], times)]
    assert np.bincount(moment, result.cohorts["number"]) == approx(
        sum(series[name] for name in STAGES), rel=1e-4, abs=1e-3
    )
    if not model.cohort_interval(result.scenario.parameters):  # there, a cohort can lie across two stages
        for stage, name in enumerate(STAGES):
            numbers = np.bincount(moment, result.cohorts["number"] * (result.cohorts["stage"] == stage))
            assert numbers == approx(series[name], rel=1e-4)


@every_model
def test_a_scheduled_change_acts_from_its_time_on(model):
    scenario = eventful(model)
    (at,) = scenario.changes
    changed, plain = simulate(scenario), simulate(scenario.replace(changes={}))
    assert changed.ledger[:at].tolist() == plain.ledger[:at].tolist()
    assert (
        total(changed.ledger[:at], ["deaths_harvest"]) == 0 < total(changed.ledger[at:], ["deaths_harvest"])
    )


@every_model
def test_where_a_run_is_cut_into_chunks_makes_no_difference(model):
    whole = lake(model, survival_noise=0.2, productivity_noise=0.1, seed=5)
    # A change to the value that already holds does nothing but cut the run.
    cuts = {time: {"harvest_rate": 0} for time in range(1, whole.duration, whole.duration // 17)}
    cut = whole.replace(changes=cuts)
    assert len(list(chunks(cut))) > 2
    one, other = simulate(whole), simulate(cut)
    assert one.end_state == other.end_state
    for name in TABLES:
        for column in getattr(one, name).dtype.names:
            np.testing.assert_array_equal(getattr(one, name)[column], getattr(other, name)[column])


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset_starts_settled(preset):
    assert simulate(Scenario(preset=preset, changes={})).summary.dynamics in ("steady", "cycle", "irregular")


@every_model
def test_the_seed_alone_decides_the_weather(model):
    def end(**fields):
        return simulate(lake(model, **fields)).end_state

    assert end(seed=1) == end(seed=2)
    for noise in ("survival_noise", "productivity_noise"):
        assert end(seed=1, **{noise: 0.1}) == end(seed=1, **{noise: 0.1}) != end(seed=2, **{noise: 0.1})


@every_model
def test_a_removal_takes_its_share_of_its_lengths_and_no_others(model):
    def first_census(*removals):
        result = simulate(lake(model, duration=1, removals=removals))
        rows = result.cohorts[(result.cohorts["time"] == 0) & (result.cohorts["born"] < 0)]
        return rows["length_mm"], rows["number"], result.ledger["removed"].sum()

    length, before, _ = first_census()
    border = float(np.median(length)) + 1e-3
    _, after, removed = first_census(Removal(at=0, share=0.75, max_length=border))
    assert after == approx(np.where(length < border, 0.25, 1) * before, rel=1e-6)
    assert removed == approx(0.75 * before[length < border].sum(), rel=1e-5)
    assert simulate(lake(model, removals=[Removal(at=3, share=1)])).summary.dynamics == "extinct"


@every_model
def test_a_run_goes_on_from_the_end_of_another(model):
    first = eventful(model)
    onward = first.onward(simulate(first).end_state).replace(duration=20)
    whole = simulate(first.replace(duration=first.duration + 20))
    assert simulate(onward).series["biomass_kg"][-1] == approx(whole.series["biomass_kg"][-1], rel=1e-4)


@every_model
def test_extinction_is_an_answer(model):
    summary = simulate(lake(model, changes={10: {"harvest_rate": 10, "harvest_min_length": 0}})).summary
    assert (summary.dynamics, summary.regime, summary.mean_biomass_kg) == ("extinct", "empty", 0)
    assert 9 <= summary.extinct_at < 20
    assert "died out" in summary.sentence


@every_model
def test_a_scenario_is_a_value(model):
    scenario = eventful(model)
    assert {scenario: 1}[pickle.loads(pickle.dumps(scenario))] == 1
    with pytest.raises(TypeError):
        scenario.parameters["harvest_rate"] = 1


@st.composite
def slider_positions(draw, model):
    def anywhere(parameter):
        low, high = parameter.slider.low, parameter.slider.high
        if parameter.slider.log:
            off = st.just(0) if parameter.limits[0] == 0 else st.nothing()
            return off | st.floats(np.log(low), np.log(high)).map(
                lambda power: min(high, max(low, np.exp(power)))
            )
        return st.integers(int(low), int(high)) if parameter.whole else st.floats(low, high)

    main = [each for group in model.parameter_groups if group.main for each in group.parameters]
    others = draw(st.lists(st.sampled_from(list(model.parameters.values())), max_size=8))
    values = {each.name: draw(anywhere(each)) for each in [*main, *others]}
    for ordered in (
        ("window_min", "window_optimum", "window_max"),
        ("harvest_min_length", "harvest_max_length"),
    ):
        if ordered[0] in values:
            values |= zip(ordered, sorted(values[name] for name in ordered), strict=True)
    return values


@every_model
@settings(max_examples=120)
@given(data=st.data())
def test_any_slider_positions_give_a_sound_run(model, data):
    preset = data.draw(st.sampled_from(model.presets))
    try:
        scenario = Scenario(
            preset=preset.name,
            parameters=data.draw(slider_positions(model)),
            start=data.draw(st.sampled_from(["settled", "stocked"])),
            duration=preset.duration // 3,
        )
    except ScenarioError as error:
        assert "out of order" in str(error) or "hatch as adults" in str(error)  # noqa: PT017
        return
    try:
        result = simulate(scenario)
    except ScenarioError as error:
        assert "Nothing holds the fish in check" in str(error)  # noqa: PT017
        return
    for table in (result.series, result.cohorts, result.ledger):
        for column in set(table.dtype.names) - {"born"}:
            assert (table[column] >= 0).all(), column
            assert np.isfinite(table[column]).all(), column
    assert (result.record.cohorts["fish_in_diet"] <= 1).all()
    assert len(result.ledger) == scenario.duration
    assert result.summary.sentence.endswith(".")


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_the_stages_biomass_adds_up_to_the_lakes(model):
    result = simulate(Scenario(preset=model.presets[0].name))
    by_stage, series = biomass_by_stage(result.record), result.series
    same_moments = series[np.searchsorted(series["time"], by_stage["time"])]
    counted = STAGES[1:] if model.biomass_label == "Fish aged 1+" else STAGES
    assert sum(by_stage[stage] for stage in counted) == pytest.approx(same_moments["biomass_kg"], rel=1e-4)
    for stage in STAGES:
        assert ((by_stage[stage] > 0) == (same_moments[stage] > 0)).all()
