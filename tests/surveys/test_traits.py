"""Ages, dates, weights, sex and maturity, in each kind of file that could be misread."""

import datetime
import math

import numpy as np
import pytest
from pytest import approx

from app.reports import survey as words
from engine import ScenarioError, survey_statistics
from engine.analyses.fitting import evidence_of
from tests.surveys import books
from tests.surveys.test_kinds import lines

AT_AGE = {1: 64, 2: 32, 3: 16, 4: 8, 5: 4, 6: 2}
AGES = np.repeat(list(AT_AGE), list(AT_AGE.values()))
WOBBLE = np.random.default_rng(1).normal(1, 0.07, len(AGES))
ORDER = np.random.default_rng(2).permutation(len(AGES))
AGES = AGES[ORDER]


def grown(years):
    return 330 * (1 - np.exp(-0.3 * years))


LENGTHS = np.round(grown(AGES) * WOBBLE).astype(int)
GRAMS = np.round(1.2e-5 * LENGTHS**3, 1)
TAGS = [f"P{index}" for index in range(len(AGES))]
MISREAD = np.where(np.arange(len(AGES)) % 5 == 0, AGES + 1, AGES)
CODES = np.arange(len(AGES)) % 3 + 1


def pairs(survey, name):
    fish = np.repeat(survey.rows, survey.counts.astype(int))
    return sorted(zip(fish["length"].tolist(), fish[name].round(1).tolist(), strict=True))


def has_the_ages(survey):
    return pairs(survey, "age") == sorted(zip(LENGTHS, AGES, strict=True))


@pytest.mark.parametrize(
    "headings", ["Age 1,Age 2,Age 3", "Ålder läsare 1,Ålder läsare 2,Ålder läsare 3", "ageA,ageB,ageC"]
)
def test_several_readings_of_one_fish_are_no_counts_and_the_first_is_used(read, headings):
    survey = read(lines(f"length_mm,{headings}", LENGTHS, AGES, MISREAD, AGES))
    assert has_the_ages(survey)
    assert headings.split(",")[1] in survey.warnings[0]


def test_an_agreed_age_wins_over_the_readers_with_no_warning(read):
    survey = read(lines("length_mm,age1,age2,Consensus age", LENGTHS, MISREAD, AGES, AGES))
    assert (has_the_ages(survey), survey.warnings) == (True, [])


@pytest.mark.parametrize("code", ["Age structure", "Alter Methode", "age_quality", "Ikä koodi"])
def test_a_code_beside_the_age_is_not_the_age(read, code):
    survey = read(lines(f"{code},length_mm,Age at capture", CODES, LENGTHS, AGES))
    assert (has_the_ages(survey), survey.warnings) == (True, [])


@pytest.mark.parametrize(("role", "column"), [("age", AGES), ("weight", GRAMS)])
def test_an_unused_column_that_could_fill_an_empty_role_is_asked_about(read, role, column):
    content = lines("length_mm,zq", LENGTHS, column)
    with pytest.raises(ScenarioError, match=f"'zq' may hold the fish's {role}s"):
        read(content)
    assert pairs(read(content, columns={role: "zq"}), role) == sorted(zip(LENGTHS, column, strict=True))
    assert read(content, columns={role: "(none)"}).fish == len(AGES)


def rows(*columns):
    return [
        [each.item() if isinstance(each, np.generic) else each for each in row]
        for row in zip(*columns, strict=True)
    ]


@pytest.mark.parametrize("write", [books.xlsx, books.xls, books.ods])
def test_ages_on_another_sheet_are_joined_by_the_fishs_tag(read, write):
    sheets = {
        "Catch": [["Tag", "TL (mm)"], *rows(TAGS, LENGTHS)],
        "Lab": [["Tag", "Age"], *rows(TAGS, AGES)[::-1]],
    }
    assert has_the_ages(read(write(sheets)))


def test_ages_on_a_sheet_that_cannot_be_joined_get_a_warning(read):
    sheets = {"Catch": [["TL (mm)"], *rows(LENGTHS)], "Lab": [["Slide", "Age"], *rows(TAGS, AGES)[:50]]}
    assert "'Lab' has ages, which were not used" in read(books.xlsx(sheets)).warnings[0]


@pytest.mark.parametrize("label", ["4+", ">=4", "≥4", "4 and older"])
def test_a_pooled_oldest_age_counts_as_survivors_and_has_no_mean_length(read, label):
    found = survey_statistics(
        read(lines("length_mm,age", LENGTHS, [label if age > 3 else age for age in AGES]))
    )
    years, pooled = 32 + 2 * 16 + 3 * 14, 14
    assert found.total_mortality.z == approx(-math.log(years / (126 - pooled + years)))
    assert [group.age for group in found.length_at_age] == [1, 2, 3]
    assert words.ages_table(found)[1][-1][:2] == ["4 and over", "14"]


def test_a_plus_on_every_age_pools_nothing(read):
    found = survey_statistics(read(lines("length_mm,age", LENGTHS, [f"{age}+" for age in AGES])))
    assert (found.pooled_ages, len(found.length_at_age)) == (None, 6)


def test_a_sample_stratified_by_length_gives_no_survival_unless_the_rest_of_the_catch_is_there(read):
    lengths = [start + step for start in range(70, 270, 10) for step in (1, 3, 4, 6, 8)]
    ages = [max(1, round(-math.log(1 - length / 330) / 0.3)) for length in lengths]
    sample = survey_statistics(read(lines("length_mm,age", lengths, ages)))
    assert (sample.total_mortality, "stratified" in sample.warnings[0]) == (None, True)
    whole = survey_statistics(read(lines("length_mm,age", [*lengths, *LENGTHS], ages + [""] * len(LENGTHS))))
    assert whole.total_mortality is not None


def test_a_fish_whose_age_cannot_be_right_is_named(read):
    survey = read(lines("length_mm,age", [*LENGTHS, 251], [*AGES, 1]))
    assert "251 mm at age 1" in survey.warnings[0]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Date", "45214"),
        ("Datum", "15.10.2023"),
        ("sampled", "2023-10-15"),
        ("Date", "10/15/2023"),
        ("Päivä", "20231015"),
    ],
)
def test_the_year_and_the_month_come_from_a_date_and_reach_the_fit(read, heading, cell):
    survey = read(lines(f"{heading},length_mm,age", [cell] * len(AGES), LENGTHS, AGES))
    assert (survey.names["year"], evidence_of(survey).month, survey.warnings) == (["2023"], 10, [])


def test_a_date_that_may_be_in_either_of_two_months_gives_none(read):
    found = survey_statistics(read(lines("Date,length_mm,age", ["04/10/2023"] * len(AGES), LENGTHS, AGES)))
    assert (found.month, "which part of a date is the month" in found.survey.notes[0]) == (None, True)


def test_a_workbooks_own_dates_are_read(read):
    dates = [datetime.date(2022, 8, 3)] * len(AGES)
    found = survey_statistics(
        read(books.xlsx({"A": [["Caught", "TL (mm)", "Age"], *rows(dates, LENGTHS, AGES)]}))
    )
    assert (found.month, list(found.by_year)) == (8, ["2022"])


@pytest.mark.parametrize("headings", ["3.5.2021,17.6.2021,21.9.2022", "2021-05-03,2021-06-17,2022-09-21"])
def test_a_column_of_counts_for_each_date(read, headings):
    survey = read(f"length_cm,{headings}\n10,1,2,0\n11,4,0,3\n12,2,2,1\n13,0,1,5")
    assert {year: part.fish for year, part in survey.by("year").items()} == {"2021": 12, "2022": 9}


def test_a_column_of_lengths_for_each_year(read):
    survey = read(
        lines("2018,2019,2020", LENGTHS[:30], LENGTHS[30:60], [*LENGTHS[60:80], *[""] * 10]), unit="mm"
    )
    assert (survey.fish, survey.mean_length_mm) == (80, approx(LENGTHS[:80].mean()))
    assert survey.by("year")["2020"].fish == 20


@pytest.mark.parametrize(("month", "share"), [(4, 0), (10, 0.95)])
def test_fish_of_two_seasons_are_each_read_at_their_own_date(read, month, share):
    lengths = np.round([*grown(AGES) * WOBBLE, *grown(AGES + 0.95) * WOBBLE])
    dates = ["2023-04-20"] * len(AGES) + ["2023-10-20"] * len(AGES)
    evidence = evidence_of(read(lines("date,length_mm,age", dates, lengths, [*AGES, *AGES])), month=month)
    assert evidence.lengths_mm[:3] == approx(grown(np.array([1, 2, 3]) + share), rel=0.03)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Masse (kg)", GRAMS / 1000),
        ("wt_lbs", GRAMS / 453.59237),
        ("ounces", GRAMS / 28.349523),
        ("gram", GRAMS),
        ("Weight", [f"{each / 1000:g} kg" if each > 50 else f"{each} g" for each in GRAMS]),
    ],
)
def test_weights_are_read_in_any_usual_unit_with_no_warning(read, heading, cells):
    survey = read(lines(f"length_mm,{heading}", LENGTHS, cells))
    assert (pairs(survey, "weight"), survey.warnings) == (sorted(zip(LENGTHS, GRAMS, strict=True)), [])


def test_weights_in_mixed_units_are_told_apart_by_the_lengths(read):
    survey = read(lines("length_mm,Vikt (g)", LENGTHS, np.where(CODES == 1, GRAMS / 1000, GRAMS)))
    assert pairs(survey, "weight") == sorted(zip(LENGTHS, GRAMS, strict=True))
    assert "42 of the weights in 'Vikt (g)' were read in kg" in survey.warnings[0]


def test_a_merged_cell_holds_its_value_in_every_row(read):
    def merge(book):
        last = 1
        for fish in AT_AGE.values():
            book["A"].merge_cells(
                start_row=last + 1, end_row=(last := last + fish), start_column=1, end_column=1
            )

    content = books.xlsx({"A": [["Age", "TL (mm)"], *sorted(rows(AGES, LENGTHS))]}, change=merge)
    assert has_the_ages(read(content))


def test_sheets_with_the_same_headings_are_one_catch_and_one_can_be_chosen(read):
    fish = rows(LENGTHS, AGES)
    content = books.xlsx(
        {"Net 1": [["TL (mm)", "Age"], *fish[:50]], "Net 2": [["TL (mm)", "Age"], *fish[50:]]}
    )
    assert has_the_ages(read(content))
    assert read(content, sheet="Net 1").fish == 50


def test_columns_that_are_lined_up_by_spaces_may_have_empty_cells(read):
    text = "\n".join(
        f"{a!s:>10}{b!s:>8}{c!s:>8}"
        for a, b, c in [
            ("length_mm", "weight", "age"),
            *rows(LENGTHS, np.where(CODES == 1, "", GRAMS.astype(str)), AGES),
        ]
    )
    assert has_the_ages(read(text))


@pytest.mark.parametrize(
    ("heading", "cells"), [("Raising factor", (4, 1)), ("Subsample fraction", (0.25, 1))]
)
def test_a_subsample_is_raised_to_the_whole_catch(read, heading, cells):
    survey = read(lines(f"length_mm,{heading}", LENGTHS, np.where(LENGTHS < 120, *cells)))
    assert survey.fish == len(LENGTHS) + 3 * np.count_nonzero(LENGTHS < 120)


@pytest.mark.parametrize("heading", ["Waterbody", "Sjönamn", "LAKE_ID"])
def test_many_waters_in_one_file_get_a_warning(read, heading):
    assert (
        heading
        in read(lines(f"{heading},length_mm", [f"W{n // 2}" for n in range(len(AGES))], LENGTHS)).warnings[0]
    )


def test_a_year_of_birth_is_no_year_of_the_catch_and_needs_no_warning(read):
    survey = read(lines("Cohort,Year,length_mm,age", 2020 - AGES, [2020] * len(AGES), LENGTHS, AGES))
    assert (survey.names["year"], survey.warnings) == (["2020"], [])


def test_maturity_is_the_logistic_curve_that_the_fish_were_drawn_from_and_the_fit_takes_the_females(read):
    random = np.random.default_rng(3)
    ages, sexes = random.geometric(0.35, 3000).clip(1, 10), random.choice(["F", "M"], 3000)
    lengths = np.round(grown(ages) * random.normal(1, 0.1, 3000))
    is_mature = random.random(3000) < 1 / (1 + np.exp((np.where(sexes == "F", 170, 110) - lengths) / 12))
    stages = np.where(is_mature, "mature", "immature")
    found = survey_statistics(read(lines("length_mm,age,sex,gonads", lengths, ages, sexes, stages)))
    assert (found.maturity.l50_mm, found.maturity.l95_mm) == approx((170, 170 + 12 * math.log(19)), abs=5)
    assert found.maturity.interval[0] < 170 < found.maturity.interval[1]
    assert evidence_of(found).maturity_mm == approx(170, abs=5)


def test_growth_by_sex_says_which_is_longer_and_what_the_model_makes_of_it(read):
    sexes = ["hona"] * len(AGES) + ["hane"] * len(AGES)
    found = survey_statistics(
        read(lines("length_mm,age,Kön", [*LENGTHS * 1.2, *LENGTHS], [*AGES, *AGES], sexes))
    )
    assert "females are 20% longer than males. The model has one sex" in words.findings(found)["sexes"]


@pytest.mark.parametrize(("yearlings", "matters"), [(64, False), (34, True)])
def test_survival_is_given_from_one_age_later_too_and_a_difference_that_matters_is_said(
    read, yearlings, matters
):
    ages = np.repeat(
        [1, 2, 3, 4, 5], [yearlings, 32, 12 if matters else 16, 4 if matters else 8, 1 if matters else 4]
    )
    found = survey_statistics(read(lines("length_mm,age", np.round(grown(ages) * WOBBLE[: len(ages)]), ages)))
    years = int((ages[ages > 1] - 2).sum())
    assert found.total_mortality_one_age_later.survival == approx(
        years / (np.count_nonzero(ages > 1) + years - 1)
    )
    assert ("enough to matter" in words.findings(found)["total_mortality"]) == matters


@pytest.mark.parametrize("agreed", ["Final age", "Âge retenu", "Fastställd ålder", "Ikä otoliitti"])
def test_a_fish_with_no_agreed_age_has_its_first_readers(read, agreed):
    disputed = np.where(MISREAD == AGES, "", AGES.astype(str))
    assert has_the_ages(read(lines(f"length_mm,age 1,{agreed}", LENGTHS, MISREAD, disputed)))


def test_a_year_class_and_the_year_of_the_catch_give_the_age(read):
    assert has_the_ages(read(lines("length_mm,Year,Year class", LENGTHS, [2023] * len(AGES), 2023 - AGES)))


@pytest.mark.parametrize(
    "heading", ["length_mm,Age (4 = 4 and older)", "Age 4 includes all older fish\nlength_mm,Age"]
)
def test_a_heading_or_a_title_can_say_that_the_oldest_age_is_pooled(read, heading):
    assert survey_statistics(read(lines(heading, LENGTHS, AGES.clip(1, 4)))).pooled_ages.aged == 14


def test_a_sample_is_seen_to_be_stratified_though_only_the_common_classes_are_full(read):
    lengths = [start + step for start in range(80, 130, 10) for step in range(10)] + list(range(135, 300, 9))
    ages = [max(1, round(-math.log(1 - length / 330) / 0.3)) for length in lengths]
    assert read(lines("length_mm,age", lengths, ages)).is_stratified


@pytest.mark.parametrize(
    ("heading", "cell", "month"), [("Mån", 9, 9), ("Monat", "IX", 9), ("Season", "Fall", 10)]
)
def test_a_month_may_be_a_number_a_numeral_or_a_season(read, heading, cell, month):
    assert (
        survey_statistics(read(lines(f"{heading},length_mm,age", [cell] * len(AGES), LENGTHS, AGES))).month
        == month
    )


def test_weights_in_two_columns_are_all_read_and_gutted_ones_are_not(read):
    grams, ounces = (
        np.where(CODES == 1, "", GRAMS.astype(str)),
        np.where(CODES == 1, (GRAMS / 28.349523).astype(str), ""),
    )
    survey = read(
        lines("length_mm,Schlachtgewicht g,Weight (g),Weight (oz)", LENGTHS, 0.85 * GRAMS, grams, ounces)
    )
    assert (pairs(survey, "weight"), survey.warnings) == (sorted(zip(LENGTHS, GRAMS, strict=True)), [])


def test_pounds_and_ounces_are_added_though_the_ounces_are_rounded_up_to_16(read):
    assert read("Length in,Lbs,Ozs\n13,0,16\n20,3,4", as_species="walleye").rows["weight"] == approx(
        [453.6, 1474.2], abs=0.1
    )


def test_a_word_for_mature_may_be_negated(read):
    survey = read(lines("length_mm,Mognad", LENGTHS, np.where(LENGTHS > 150, "könsmogen", "ej könsmogen")))
    assert survey.counts @ survey.rows["mature"] == np.count_nonzero(LENGTHS > 150)


def test_a_sheet_with_one_column_more_is_still_part_of_the_catch(read):
    females, males = rows(LENGTHS, CODES, AGES)[:50], rows(LENGTHS, AGES)[50:]
    sheets = {
        "Males": [["TL (mm)", "Age"], *males],
        "Females": [["TL (mm)", "Gonad weight", "Age"], *females],
    }
    assert has_the_ages(read(books.xlsx(sheets)))


def test_right_aligned_headings_may_hold_spaces(read):
    table = [("Fish no", "Total length (mm)", "Age"), *rows(TAGS, LENGTHS, AGES)]
    assert has_the_ages(read("\n".join(f"{a:>7}{b!s:>20}{c!s:>6}" for a, b, c in table)))
