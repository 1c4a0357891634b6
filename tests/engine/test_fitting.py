import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from app.figures.fit import saved_growth_figure
from app.reports.findings import fit_warnings
from engine import Rule, ScenarioError, fit_lake, fit_presets, load_scenario, read_survey, simulate
from engine.analyses.fitting import Facts, as_caught, evidence_of, solving, trials
from engine.analyses.fitting.cases import central_case, member_case
from engine.analyses.fitting.lengths_alone import rate
from engine.scenarios import from_document, from_link, from_toml, to_document, to_link, to_toml
from tests.known_lakes import as_csv, catch

# A von Bertalanffy population, which the model has had no part in making.
L_INF, K, SURVIVAL, SHARE = 340, 0.24, 0.6, 0.7
TYPED = {"von_bertalanffy": (L_INF, K, 0), "survival": SURVIVAL, "members": 0}


def true_length(age):
    return L_INF * -np.expm1(-K * (age + SHARE))


def population(fish=1500):
    random = np.random.default_rng(1)
    ages = np.minimum(random.geometric(1 - SURVIVAL, fish), 15)
    return np.round(true_length(ages) * random.normal(1, 0.1, fish)), ages


@pytest.fixture(scope="module")
def survey_of(tmp_path_factory):
    def read(*columns, **options):
        path = tmp_path_factory.mktemp("survey") / "fish.csv"
        path.write_text(as_csv(*columns, **options))
        return read_survey(path)

    return read


@pytest.fixture(scope="module")
def fit(survey_of):
    return fit_lake(
        survey_of(*population()), month=8, members=6, name="Sjön <b>", area_ha=250, perch="european"
    )


def by_age(scenario, share):
    rows = simulate(scenario).cohorts
    rows = rows[rows["time"] == rows["time"][abs(rows["time"] - (scenario.duration - 1 + share)).argmin()]]
    ages = (scenario.duration - 1 - rows["born"]).astype(int)
    fish = np.bincount(ages, rows["number"])
    return fish, np.bincount(ages, rows["number"] * rows["length_mm"]) / fish


def test_the_saved_lake_run_again_has_the_populations_growth_survival_and_spread(fit, tmp_path):
    fit.save(tmp_path / "lake.toml")
    lake = load_scenario(tmp_path / "lake.toml").replace(duration=100)
    fish, lengths = by_age(lake, fit.season_share)
    assert lengths[1:11] == approx(true_length(np.arange(1, 11)), rel=0.05)
    assert lengths[1:9] == approx([each.fitted_mm for each in fit.length_at_age[:8]], rel=0.01)
    assert fish[2:11].sum() / fish[1:10].sum() == approx(SURVIVAL, abs=0.02)
    assert lake.parameters["growth_spread"] == approx(0.1, abs=0.01)
    assert simulate(lake).summary.mean_biomass_kg / 250 == approx(30, rel=0.03)
    assert fit.total_mortality.fitted == approx(fit.total_mortality.observed, abs=0.02)
    assert "fits the survey well" in fit.verdict


def test_members_match_the_data_and_differ_in_what_it_cannot_tell(fit):
    lake = fit.scenario
    assert (fit.members, fit.accepted, lake.fit.member_count, fit.warnings) == (6, 6, 6, [])
    # Six members stand at the middles of six equal slices of 1 to 12%.
    assert sorted(lake.fit.draws["growth_response"]) == approx(np.linspace(23 / 12, 133 / 12, 6), rel=0.1)
    assert np.ptp(lake.fit.draws["large_prey_depletion"]) > 0.2
    for index, biomass in enumerate(lake.fit.draws["biomass_kg_per_ha"]):
        member = lake.replace(parameters=lake.fit.member(index, lake.parameters), duration=100).replace(
            year_class_noise=0
        )
        assert by_age(member, SHARE)[1][2:8] == approx(true_length(np.arange(2, 8)), rel=0.1)
        result = simulate(member)
        assert result.summary.mean_biomass_kg / 250 == approx(biomass, rel=0.05)
        left = result.series["large_prey_g_per_l"][-5000:].mean() / member.parameters["large_prey_capacity"]
        assert 1 - left == approx(lake.fit.draws["large_prey_depletion"][index], abs=0.03)


def test_a_slider_moves_every_member_in_proportion(fit):
    lake = fit.scenario
    before, after = (
        lake.fit.member(2, each.parameters)
        for each in (lake, lake.replace(voracity=2 * lake.parameters["voracity"]))
    )
    assert after == approx(before | {"voracity": 2 * before["voracity"]})


def test_a_fitted_lake_is_whole_in_a_file_and_in_a_link(fit):
    lake = fit.scenario.replace(harvest_rate=0.004, seed=3)
    assert from_link(to_link(lake)) == from_toml(to_toml(lake).encode()) == lake
    assert (lake.origin.title, lake.departures(), lake.fit.perch) == (
        "Sjön <b>",
        {"harvest_rate": 0.004},
        "european",
    )
    with pytest.raises(ScenarioError, match="cut short"):
        from_link(to_link(lake)[:-20])


@pytest.mark.parametrize(
    "part", ["name", "perch", "verdict", "sources", "lengths", "values", "settled", "members", "draws"]
)
def test_a_damaged_fit_is_refused_in_words(fit, part):
    document = to_document(fit.scenario)
    for junk in (3, [[]], "x" * 9999, {"voracity": [-1], "data": 1}, {"x": [1, "a"], "data": [1]}):
        with pytest.raises(ScenarioError):
            from_document(document | {"fit": document["fit"] | {part: junk}})


def test_the_same_seed_gives_the_same_fit_and_another_gives_other_members():
    first, again, other = (fit_lake(**TYPED | {"members": 2, "seed": seed}).lake for seed in (5, 5, 6))
    assert first == again
    assert first.values == other.values
    assert first.members != other.members


def test_what_the_user_knows_is_kept_and_listed_as_theirs():
    rule = Rule(name="Today", kind="minimum", lower_mm=200, yearly_share=0)
    known = {"exploitation": 0.2, "biomass_kg_per_ha": 12, "maturity_mm": "12cm", "rule": rule}
    fitted = fit_lake(**TYPED, **known, assumptions={"large_prey_depletion": 0.7})
    result = simulate(fitted.scenario)
    rows = result.cohorts[(result.cohorts["time"] >= 29) & (result.cohorts["born"] == 29 - 8)]
    assert rows["landed"].sum() / rows["number"][rows["time"] == 29].sum() == approx(0.2, abs=0.005)
    assert result.summary.mean_biomass_kg / 100 == approx(12, rel=0.03)
    assert result.cohorts["length_mm"][result.cohorts["stage"] == 2].min() == approx(120, abs=1)
    left = result.series["large_prey_g_per_l"].mean() / fitted.scenario.parameters["large_prey_capacity"]
    assert left == approx(0.3, abs=0.02)
    given, assumed = (" ".join(fitted.sources[name]) for name in ("given", "assumed"))
    assert all(
        words in given for words in ("20% of the keepable", "12 kg/ha", "120 mm", "from 200 mm", "60% a year")
    )
    assert "0.7 (your choice)" in assumed
    assert "biomass" not in assumed


def test_the_two_oldest_ages_are_predicted():
    lengths = {age: true_length(age) for age in range(1, 6)}
    fitted = fit_lake(lengths_at_age=lengths, survival=SURVIVAL, month=8, members=0)
    assert by_age(fitted.scenario, SHARE)[1][6:8] == approx(true_length(np.arange(6, 8)), rel=0.06)


def test_lengths_alone_give_a_survival_and_are_called_the_weakest(survey_of):
    lengths, _ = catch(load_scenario("typical-perch"), 4000, 0, share=0.25)
    fitted = fit_lake(survey_of(lengths), growth="typical", members=2, month=10)
    assert "only a rough lake" in fit_warnings(fitted.scenario)[0]
    assert math.exp(-fitted.total_mortality.fitted) == approx(0.55, abs=0.08)
    assert "weakest" in fitted.warnings[0]
    assert any("measured in October" in each and "of June" in each for each in fitted.warnings)
    assert fitted.accepted == 2
    by_length = fitted.evidence.catch_by_length
    slower, usual, faster = (
        rate(by_length, fitted.evidence.species, "typical", each) for each in (0.9, 1, 1.1)
    )
    assert slower < usual < faster


def test_the_nets_curve_is_found_from_the_catch(survey_of):
    lengths, ages = catch(load_scenario("typical-perch"), 4000, 0)
    seen = as_caught(fit_lake(survey_of(lengths, ages), month=8, members=0))
    assert seen.gear_mm == approx(90, abs=15)
    assert seen.by_age[2:6] == approx(np.bincount(ages.astype(int))[2:6], rel=0.15)


def test_members_spread_z_widely_when_few_ages_tell_it(survey_of):
    def spread(lengths, ages):
        evidence = evidence_of(survey_of(lengths, ages))
        return np.std([member_case(evidence, Facts(), 0.6, index, 30, 0).z for index in range(30)])

    lengths, ages = population()
    # Ages 1 to 12 with 3 fish: 1.5 × 0.8 / √143. Only ages 1 to 4: 1.5 × 0.8 / √5, which the usual rates then narrow.
    assert spread(lengths, ages) == approx(0.1, abs=0.02)
    assert 0.22 < spread(lengths[ages <= 4], ages[ages <= 4]) < 0.35


def test_a_lake_that_matches_only_in_passing_does_not_last():
    case = central_case(evidence_of(None, von_bertalanffy=(L_INF, K, 0), survival=SURVIVAL), Facts())
    settled = solving.solve(case)
    richer = settled.values | {"large_prey_capacity": 1.3 * settled.values["large_prey_capacity"]}
    passing = solving.check_stability(case, replace(settled, values=richer, lasts=False))
    assert (settled.lasts, passing.lasts) == (True, False)


def test_with_too_few_ages_for_a_catch_curve_survival_is_said_to_be_assumed(survey_of):
    ages = np.repeat([1, 2, 3], [10, 20, 40])
    fitted = fit_lake(survey_of(true_length(ages) + np.arange(70) % 9, ages), members=0)
    assert (fitted.total_mortality.observed, "is assumed" in fitted.verdict) == (None, True)
    assert ["month was not given" in each for each in fitted.warnings] == [True, False]


LENGTHS, AGES = population(400)


@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        ((LENGTHS, AGES, "Northern pike"), {}, "too short for pike"),
        ((LENGTHS, AGES, "Coregonus lavaretus"), {}, "knows no species by the name"),
        ((2.2 * LENGTHS, AGES), {}, "which yellow perch do not reach; choose the species"),
        ((LENGTHS / 10, AGES), {}, "check the unit"),
        ((LENGTHS[:20], AGES[:20]), {}, "too few fish"),
        ((LENGTHS[:40],), {"growth": "typical"}, "too few fish"),
        ((LENGTHS,), {}, "No fish in the survey was aged"),
        ((LENGTHS,), {"growth": "slow"}, "try faster growth"),
        ((LENGTHS[::-1], AGES), {}, "hardly rise with age"),
        ((LENGTHS * np.where(AGES % 2, 0.75, 1.25), AGES), {}, "misses the lengths at age"),
        ((LENGTHS, AGES), {"exploitation": 0.85}, "no room for natural deaths"),
        ((LENGTHS, AGES), {"month": 13}, "The month must be"),
        ((LENGTHS, AGES), {"exploitation": 25}, "a share such as 0.25"),
        ((LENGTHS, AGES), {"assumptions": {"voracty": 1}}, "did you mean 'voracity'"),
        ((LENGTHS, AGES), {"members": 101}, "between 0 and 100"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_fitted_gets_its_cause(survey_of, columns, options, words):
    with pytest.raises(ScenarioError) as caught:
        fit_lake(survey_of(*columns), **{"members": 0, "month": 8} | options)
    assert words in str(caught.value)


@pytest.mark.parametrize("preset", fit_presets.SPECIES_OF)
def test_the_command_makes_each_presets_central_lake_again(preset):
    kept = load_scenario(preset).real_lake
    # Lakes of format 2 were fitted over ranges of depletion, and not of the growth response.
    depletions = {"large_prey_depletion": (0.1, 0.6), "zooplankton_depletion": (0.15, 0.7)}
    again = fit_presets.fitted(preset, members=0, assumptions=depletions if kept.format == 2 else {})
    assert again["lengths"]["fitted_mm"] == approx(kept.lengths["fitted_mm"], rel=0.01)
    # Several values trade off against each other, and settle a few percent apart on different processors.
    numbers = {name: value for name, value in kept.values.items() if value is not None}
    assert {name: each for name, each in again["values"].items() if each != "none"} == approx(
        numbers, rel=0.1
    )


def test_exploitation_that_the_survival_has_no_room_for_is_named_as_the_cause():
    with pytest.raises(ScenarioError, match="exploitation of 50% leaves no room"):
        fit_lake(lengths_at_age={1: 90, 2: 140, 3: 180, 4: 210}, survival=0.7, exploitation=0.5, members=0)


def test_missing_ages_and_a_misfit_of_the_youngest_fish_are_not_hidden():
    fit = fit_lake(lengths_at_age={0: 110, 1: 125, 2: 165, 3: 200, 8: 290}, survival=0.6, month=10, members=0)
    assert "Length at ages 0, 1, 2, 3, 8" in fit.sources["given"]
    assert any("first summer" in each for each in fit.warnings)
    assert np.isnan(saved_growth_figure(fit.lake, "mm")["data"][0]["y"]).tolist() == [False] * 4 + [
        True,
        False,
    ]


@pytest.mark.parametrize(("month", "share"), [(4, 0), (7, 0.5), (10, 0.95), (12, 1)])
def test_the_lake_is_measured_at_the_time_of_the_survey(month, share):
    lake = load_scenario("typical-perch").replace(duration=2)
    case = central_case(
        evidence_of(None, von_bertalanffy=(L_INF, K, 0), survival=SURVIVAL), Facts(month=month)
    )
    found = trials.simulate_survey(case, lake.parameters, lake.start_state())
    rows = simulate(lake).cohorts
    rows = rows[(rows["born"] == -3) & (rows["time"] < 1)]
    times, moment = np.unique(rows["time"], return_inverse=True)
    fish = np.bincount(moment, rows["number"])
    lengths = np.bincount(moment, rows["number"] * rows["length_mm"]) / fish
    assert found.mean_mm[3] == approx(np.interp(share, times, lengths), rel=0.01)
    per_litre = np.interp(share, times, fish) / lake.parameters["lake_volume"]
    assert found.fish[3] / trials.VAST_L == approx(per_litre, rel=0.04)
