import numpy as np
import pytest
from pytest import approx

from engine import ScenarioError
from tests.surveys.made_up import made_up


def mean_of(survey, name):
    known = survey.rows[~np.isnan(survey.rows[name])]
    return float(np.average(known[name], weights=known["count"])) if len(known) else None


def faults(found, survey):
    """For each thing that was misread, the columns of which a warning would have to name one."""

    def columns(*roles):
        pairs = [(survey.roles.get(role), found.columns[role]) for role in roles]
        mistaken = [pair for pair in pairs if pair[0] != pair[1]]
        return {part for pair in mistaken or pairs[:1] for name in pair if name for part in name.split("+")}

    if (found.fish, found.mean_length_mm) != (survey.fish, approx(survey.mean_mm)):
        repeats = ["fish"] if "fish" in survey.roles else []
        return [columns("length", "count", "species", *repeats)]  # which spoils the ages and the weights too
    truths = {"age": survey.mean_age, "weight": survey.mean_weight_g}
    return [
        columns(role)
        for role, true in truths.items()
        if mean_of(found, role) != (true and approx(true, rel=1e-4))
    ]


def outcome(read, survey):
    try:
        found = read(survey.content, **survey.choices)
    except ScenarioError:
        return "asked"
    said = " ".join(found.warnings)
    if not all(any(repr(name) in said for name in names) for names in faults(found, survey)):
        return "SILENTLY WRONG"
    return "warned" if found.warnings else "right"


@pytest.mark.parametrize("first", range(0, 800, 200))
def test_a_survey_gives_its_true_values_or_a_question_or_a_warning_of_the_column_at_fault(read, first):
    surveys = {seed: made_up(seed) for seed in range(first, first + 200)}
    outcomes = {seed: outcome(read, survey) for seed, survey in surveys.items()}
    assert {seed: surveys[seed].tricks for seed in outcomes if outcomes[seed] == "SILENTLY WRONG"} == {}
    assert list(outcomes.values()).count("right") > 50  # it must not get by with always asking


def test_a_clean_survey_gets_no_question_and_no_warning(read):
    outcomes = {seed: outcome(read, made_up(seed, clean=True)) for seed in range(200)}
    assert {seed: each for seed, each in outcomes.items() if each != "right"} == {}
