"""The figures of a survey, in its own unit of length."""

from dataclasses import astuple

import numpy as np

from app.figures.palette import COLOURS, LINE_COLOURS, with_opacity
from app.figures.parts import LEGEND, Spec, axis, band, escape_markup, figure, line, markers
from app.wording import sex_in_words
from engine.analyses.surveys import (
    MONTHS,
    AgeGroup,
    Survey,
    SurveyStatistics,
    doubtful_ages,
    judged_fish,
    relative_weights,
    weighed,
)
from engine.core import MM_PER_UNIT
from engine.numerics import Floats

FISH, FIT = COLOURS["juveniles"], COLOURS["cannibalism"]
MOST_DOTS, MOST_ROWS = 2500, 60
DEEPEST_SHARE = 30  # percent: a gear that caught one fish must not set the map's scale
BIN_MM = {"mm": 10.0, "cm": 10.0, "in": 12.7}


def length_classes(survey: Survey) -> tuple[Floats, Floats]:
    """Return where each bar of a survey's histogram starts and ends, in mm.

    The bars are no finer than the survey's own classes, or they would look like a comb.
    """
    distinct, width = np.unique(survey.lengths), BIN_MM[survey.unit]
    gaps = np.diff(distinct)
    if len(gaps) and gaps.min() > 1.01 * width:
        # A class reaches halfway to its neighbours, but not across a stretch with no fish.
        reach = np.minimum(np.pad(gaps, 1, constant_values=np.median(gaps)), 1.5 * gaps.min()) / 2
        return distinct - reach[:-1], distinct + reach[1:]
    starts = np.round(np.arange(distinct[-1] // width + 2) * width, 6)
    return starts, starts + width


def fish_by_class(survey: Survey, starts: Floats) -> Floats:
    """Return the number of a survey's fish in each class of length, given where the classes start."""
    return np.bincount(
        np.searchsorted(starts, survey.lengths, "right") - 1, survey.counts, len(starts)
    ).astype(float)


def _length_axis(survey: Survey, **more: object) -> Spec:
    name = f"{survey.measure.capitalize()} length" if survey.measure else "Length"
    return axis(f"{name}, {survey.unit}", **more)


def lengths_figure(shown: SurveyStatistics, by: str = "") -> Spec:
    """Draw the histogram of a survey's lengths, whole or split `by` "gear" or "year".

    A few gears or years are drawn as lines, and many as the rows of a heat map.
    """
    survey, scale = shown.survey, MM_PER_UNIT[shown.survey.unit]
    starts, ends = length_classes(survey)
    middles, parts = (starts + ends) / 2 / scale, survey.by(by) if by and survey.names[by] else {}
    shares = {
        f"{escape_markup(name)} ({part.fish:,.0f})": 100 * fish_by_class(part, starts) / part.fish
        for name, part in list(parts.items())[:MOST_ROWS]
    }
    hover = f"%{{x:.4~g}} {survey.unit}: %{{y:.3~g}}"
    if len(shares) > len(LINE_COLOURS):
        bar: Spec = {
            "title": {"text": "% of the row's fish", "side": "right"},
            "thickness": 12,
            "outlinewidth": 0,
        }
        bar |= {"tickvals": [0, 10, 20, DEEPEST_SHARE], "ticktext": ["0", "10", "20", f"{DEEPEST_SHARE}+"]}
        cells = [[float(share) or None for share in row] for row in shares.values()]
        data: list[Spec] = [
            {
                "type": "heatmap",
                "x": middles,
                "y": list(shares),
                "z": cells,
                "colorscale": "Viridis",
                "zmin": 0,
                "zmax": DEEPEST_SHARE,
                "colorbar": bar,
                "hoverongaps": False,
                "hovertemplate": "%{y}<br>%{x:.4~g}: %{z:.1f}%<extra></extra>",
            }
        ]
        up = {"type": "category", "autorange": "reversed", "automargin": True, "showgrid": False}
    elif shares:
        data = [
            line(name, colour, middles, row, 1.8, hovertemplate=hover + "%")
            for (name, row), colour in zip(shares.items(), LINE_COLOURS, strict=False)
        ]
        for trace in data:
            trace["line"]["shape"] = "hvh"
        up = axis(f"% of each {by}'s fish", rangemode="tozero")
    else:
        widths = 0.94 * (ends - starts) / scale
        data = [
            {
                "type": "bar",
                "x": middles,
                "y": fish_by_class(survey, starts),
                "width": widths,
                "marker": {"color": FISH},
                "showlegend": False,
                "hovertemplate": "%{x:.4~g}: %{y:,.0f} fish<extra></extra>",
            }
        ]
        up = axis("Fish")
    classes = shown.size_classes
    borders = dict(zip(("Stock", "Quality", "Preferred"), astuple(classes), strict=True)) if classes else {}
    places = {name: length / survey.length_factor / scale for name, length in borders.items()}
    guide = {
        "type": "line",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"width": 1, "dash": "dot", "color": COLOURS["guide"]},
    }
    label = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False, "font": {"size": 10}}
    return figure(
        data,
        xaxis=_length_axis(survey, range=[0, 1.05 * max(ends[-1] / scale, places.get("Preferred", 0))]),
        yaxis=up,
        margin={"t": 20},
        legend=LEGEND | {"y": 1.08},
        shapes=[guide | {"x0": place, "x1": place} for place in places.values()],
        annotations=[
            label | {"text": name, "x": place, "xanchor": side}
            for (name, place), side in zip(places.items(), ("right", "center", "left"), strict=False)
        ],
    )


def _dots(name: str, x: Floats, y: Floats) -> Spec:
    """Return a trace with a dot for each fish, or for as many as a page can draw, evenly through lengths."""
    kept = np.linspace(0, len(x) - 1, min(len(x), MOST_DOTS)).round().astype(int)
    name = name if len(kept) == len(x) else f"{name} (a sample)"
    return markers(
        name,
        x[kept],
        y[kept],
        {"size": 4.5, "color": FISH, "opacity": 0.5},
        hovertemplate="%{x:.4~g}, %{y:.4~g}<extra></extra>",
    )


def growth_figure(shown: SurveyStatistics) -> Spec:
    """Draw the aged fish's lengths against age, with their means and any fitted growth curve."""
    survey, groups, scale = shown.survey, shown.length_at_age or [], MM_PER_UNIT[shown.survey.unit]
    aged, ages = (
        survey.part(~np.isnan(survey.ages) & (survey.ages != survey.pooled_age)),
        [group.age for group in groups],
    )
    data = [
        _dots("As caught" if shown.spans_seasons else "Aged fish", np.floor(aged.ages), aged.lengths / scale)
    ]
    if len((doubtful := survey.part(doubtful_ages(survey))).rows):
        ring = {"size": 11, "symbol": "circle-open", "color": FIT, "line": {"width": 2}}
        data.append(
            _dots("Age in doubt", np.floor(doubtful.ages), doubtful.lengths / scale) | {"marker": ring}
        )
    if shown.growth:
        years = np.linspace(ages[0], ages[-1], 80)
        low, mean, high = (each / scale for each in shown.growth.band(years))
        data += [
            *band(years, low, high, with_opacity(FIT, 0.2)),
            line("Curve, with 95% band", FIT, years, mean, 2, hoverinfo="skip"),
        ]
    means = [group.mean_mm / scale for group in groups]
    data.append(
        markers(
            f"Mean in {MONTHS[shown.month]}" if shown.spans_seasons and shown.month else "Mean",
            ages,
            means,
            {"size": 8, "symbol": "diamond"},
            hovertemplate="Age %{x}: %{y:.4~g}<extra></extra>",
        )
    )
    return figure(data, xaxis=_age_axis(ages), yaxis=_length_axis(survey, rangemode="tozero"))


def sexes_figure(shown: SurveyStatistics) -> Spec:
    """Draw each sex's mean length at age, and the mean of all the fish, which is what the model follows."""
    scale = MM_PER_UNIT[shown.survey.unit]

    def means(name: str, groups: list[AgeGroup], colour: str | None, dash: str = "solid") -> Spec:
        ages, lengths = [group.age for group in groups], [group.mean_mm / scale for group in groups]
        trace = line(name, colour, ages, lengths, 1.8, dash, hovertemplate="Age %{x}: %{y:.4~g}")
        return trace | {"mode": "lines+markers" if colour else "lines"}

    every_age = shown.length_at_age or []
    data = [
        means(escape_markup(sex_in_words(sex).capitalize()), groups, colour)
        for (sex, groups), colour in zip(
            sorted(shown.length_at_age_by_sex.items()), LINE_COLOURS, strict=False
        )
    ]
    return figure(
        [*data, means("All fish", every_age, None, "dot")],
        xaxis=_age_axis([group.age for group in every_age]),
        yaxis=_length_axis(shown.survey, rangemode="tozero"),
    )


def maturity_figure(shown: SurveyStatistics) -> Spec:
    """Draw the share of the fish that are mature in each class of length, with the logistic curve."""
    (fish, are_females), scale = judged_fish(shown.survey), MM_PER_UNIT[shown.survey.unit]
    starts, ends = length_classes(fish)
    judged, mature = (fish_by_class(each, starts) for each in (fish, fish.part(fish.rows["mature"] == 1)))
    has_fish = judged > 0
    data = [
        markers(
            "Females, by length" if are_females else "Fish, by length",
            (starts + ends)[has_fish] / 2 / scale,
            100 * mature[has_fish] / judged[has_fish],
            {"size": (4 + 9 * np.sqrt(judged[has_fish] / judged.max())).tolist(), "color": FISH},
            hovertemplate="%{x:.4~g}: %{y:.0f}%<extra></extra>",
        )
    ]
    if curve := shown.maturity:
        lengths = np.linspace(fish.lengths.min(), fish.lengths.max(), 120)
        data.append(
            line("Fitted", FIT, lengths / scale, 100 * curve.share_mature(lengths), 2, hoverinfo="skip")
        )
    return figure(data, xaxis=_length_axis(fish), yaxis=axis("Mature, %", range=[-5, 105]))


def _age_axis(ages: list[int]) -> Spec:
    return axis("Age, years", dtick=1 + max(ages, default=0) // 16)


def catch_curve_figure(shown: SurveyStatistics) -> Spec:
    """Draw the catch at each age on a log axis, with the line of the estimated survival if there is one."""
    groups, deaths = shown.length_at_age or [], shown.total_mortality
    used = [group for group in groups if deaths and group.age >= deaths.from_age]
    data = [
        markers(
            name,
            [each.age for each in part],
            [each.fish for each in part],
            {"size": 8, "color": FISH, "symbol": symbol},
            hovertemplate="Age %{x}: %{y:.3~g} fish<extra></extra>",
        )
        for name, part, symbol in (
            ("Not used", groups[: len(groups) - len(used)], "circle-open"),
            ("Used", used, "circle"),
        )
    ]
    if pooled := shown.pooled_ages:
        square = {"size": 8, "color": FISH, "symbol": "square"}
        data.append(markers(f"{pooled.age} and over, together", [pooled.age], [pooled.fish], square))
    if deaths:
        years = np.array([0, groups[-1].age - deaths.from_age])
        expected = deaths.fish * (1 - deaths.survival) * deaths.survival**years
        data.append(
            line(
                f"{deaths.survival:.0%} survival", FIT, years + deaths.from_age, expected, 2, hoverinfo="skip"
            )
        )
    up = axis("Fish in the catch (log scale)", type="log", dtick="D2", exponentformat="none")
    return figure(data, xaxis=_age_axis([group.age for group in groups]), yaxis=up)


def weight_figure(shown: SurveyStatistics) -> Spec:
    """Draw each weighed fish's weight against its length, with the fitted curve if there is one."""
    fish, scale = weighed(shown.survey), MM_PER_UNIT[shown.survey.unit]
    data = [_dots("Fish", fish.lengths / scale, fish.rows["weight"])]
    if fitted := shown.length_weight:
        lengths = np.linspace(fish.lengths.min(), fish.lengths.max(), 80)
        data.append(line("Fitted", FIT, lengths / scale, fitted.a * lengths**fitted.b, 2, hoverinfo="skip"))
    return figure(
        data, xaxis=_length_axis(fish, rangemode="tozero"), yaxis=axis("Weight, g", rangemode="tozero")
    )


def relative_weight_figure(shown: SurveyStatistics) -> Spec:
    """Draw each fish's weight in percent of the standard weight, against its length."""
    standard = shown.identity.species.standard_weight
    if standard is None:
        return figure([], xaxis=_length_axis(shown.survey), yaxis=axis("Relative weight"))
    fish, percentages = relative_weights(shown.survey, standard)
    data, lengths = [], fish.lengths / MM_PER_UNIT[fish.unit]
    if condition := shown.relative_weight:
        ends = [float(lengths.min()), float(lengths.max())]
        data = [
            _dots("Fish", lengths, percentages),
            line("Mean", FIT, ends, [condition.mean] * 2, 2, hoverinfo="skip"),
            line("Standard", None, ends, [100, 100], 1, "dash", hoverinfo="skip"),
        ]
    return figure(data, xaxis=_length_axis(fish), yaxis=axis("% of the standard weight"))


# By the name of the statistic that each one shows.
STATISTIC_FIGURES = {
    "growth": ("Length at age", growth_figure),
    "total_mortality": ("Catch curve", catch_curve_figure),
    "length_weight": ("Weight against length", weight_figure),
    "relative_weight": ("Relative weight", relative_weight_figure),
    "maturity": ("Maturity", maturity_figure),
    "sexes": ("Growth by sex", sexes_figure),
}


def drawable(shown: SurveyStatistics) -> list[str]:
    """Return the names of the figures in `STATISTIC_FIGURES` for which a survey has fish to show."""
    has_weights = len(weighed(shown.survey).rows) > 0
    has_fish = (
        shown.length_at_age,
        shown.length_at_age,
        has_weights,
        shown.relative_weight,
        shown.maturity,
        shown.length_at_age_by_sex,
    )
    return [name for name, fish in zip(STATISTIC_FIGURES, has_fish, strict=True) if fish]
