"""The figures that lay a survey over the model's lake under today's rule."""

import numpy as np

from app.figures.palette import COLOURS, with_opacity
from app.figures.parts import Spec, axis, band, figure, line, markers
from app.figures.survey import fish_by_class, length_classes
from engine.analyses.limits import BIN_MM, Assessment
from engine.analyses.surveys import SurveyStatistics
from engine.core import MM_PER_UNIT

SURVEY, MODEL = COLOURS["juveniles"], COLOURS["cannibalism"]


def lengths_figure(shown: SurveyStatistics, assessment: Assessment) -> Spec:
    """Draw a survey's lengths beside the model's, both in percent of the catch for each inch or centimetre."""
    scale, (starts, ends) = MM_PER_UNIT[assessment.unit], length_classes(shown.survey)
    per = "in" if assessment.unit == "in" else "cm"
    percent = 100 * MM_PER_UNIT[per]
    shares = percent * fish_by_class(shown.survey, starts) / shown.survey.fish / (ends - starts)
    bars = {
        "type": "bar",
        "name": "Your survey",
        "x": (starts + ends) / 2 / scale,
        "y": shares,
        "marker": {"color": SURVEY},
    }
    lengths = (np.arange(len(assessment.gear_sees)) + 0.5) * BIN_MM / scale
    model = line(
        "The model, in anglers' gear", MODEL, lengths, percent * np.array(assessment.gear_sees) / BIN_MM, 1.8
    )
    return figure(
        [bars | {"width": 0.94 * (ends - starts) / scale}, model],
        xaxis=axis(f"Total length, {assessment.unit}", rangemode="tozero"),
        yaxis=axis(f"% of the catch per {per}"),
    )


def growth_figure(shown: SurveyStatistics, assessment: Assessment, season_share: float | None) -> Spec:
    """Draw a survey's mean and SD of length at each age over the model's, from spring to autumn.

    If it is known what share of the year's growth was done at the survey, a line gives the model's lengths then.
    """
    scale, groups = MM_PER_UNIT[assessment.unit], shown.length_at_age or []
    oldest = max([10, *(each.age for each in groups)]) + 2
    in_spring = np.array(assessment.spring_length_at_age[: oldest + 2], float) / scale
    spring, autumn, ages = (
        in_spring[:-1],
        in_spring[1:],
        np.arange(len(in_spring) - 1),
    )  # fish do not grow in winter
    lower, upper = band(ages, spring, autumn, with_opacity(MODEL, 0.15))
    model = [lower, upper | {"name": "The model, from spring to autumn", "showlegend": True}]
    if season_share is not None:
        model.append(
            line("At the survey's time of year", MODEL, ages, spring + season_share * (autumn - spring), 1.8)
        )
    spreads = {"array": [(each.sd_mm or 0) / scale for each in groups], "color": SURVEY}
    means = [each.mean_mm / scale for each in groups]
    data = [
        *model,
        markers(
            "Your mean and SD",
            [each.age for each in groups],
            means,
            {"size": 7, "color": SURVEY},
            error_y=spreads,
        ),
    ]
    return figure(
        data, xaxis=axis("Age, years"), yaxis=axis(f"Total length, {assessment.unit}", rangemode="tozero")
    )
