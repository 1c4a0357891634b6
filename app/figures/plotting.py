"""Figures outside the dashboard: in a notebook, or in an HTML file."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeAlias

import plotly.graph_objects as go

from app.figures import closer, comparison, equilibria, fit, lengths, survey, sweeps, together
from app.figures.for_print import at_width
from app.figures.over_time import time_figures
from app.figures.palette import template
from app.figures.parts import Spec, escape_markup
from app.figures.span import Span
from app.wording import format_number
from engine import Result, ScenarioError, survey_statistics
from engine.analyses.equilibria import EquilibriumCurve
from engine.analyses.fitting import Fit
from engine.analyses.limits import Assessment
from engine.analyses.surveys import Survey, SurveyStatistics
from engine.analyses.sweeps import SweepResult
from engine.core import read_number, unknown_name
from engine.models import find_preset
from engine.runs import life_of, read_borders
from engine.version import VERSION

Drawable: TypeAlias = Result | SweepResult | EquilibriumCurve | Assessment | Survey | SurveyStatistics | Fit
FigureMakers: TypeAlias = dict[str, Callable[[], go.Figure]]

CONFIG = {"showSendToCloud": False, "displaylogo": False}


def plot(
    x: Drawable | Iterable[Result] | Mapping[str, Result],
    figure: str | None = None,
    *,
    time: float | None = None,
    classes: Iterable[float] | None = None,
    per_litre: bool = False,
    width_mm: float | None = None,
) -> go.Figure:
    """Return a Plotly figure of a result, a sweep, a curve of equilibria, a comparison, a survey or a fit.

    A list of results is drawn together, and so is a dict of them by their labels.

    `figure` chooses another than the first of these:

    - of a result: "numbers", "biomass", "growth" (coloured by diet, if the model has one),
      "growth-by-abundance"; "classes" or "class_biomass", by stage or between the lengths in `classes`;
      "lengths" at a `time`, or else at the end; "cohorts", in ten years from a `time`; "life" or "masses",
      of the cohort that was born at a `time`, or else of the longest;
    - of several results: "numbers", "biomass", "longest" or "growth";
    - of a sweep: "bifurcation" and "ranges" for one axis, or "regime" for two; then "biomass", "juveniles",
      "adults", "zooplankton", "longest", "cv", "biomass_cv", "period", "yield" or "giants"; and "classes" or
      "class_biomass" if it has classes;
    - of equilibria: "max_length_mm", "resource_g_per_l", "births_per_l_per_day", "biomass_kg", "net_benefit",
      "eaten_by_juveniles" or "adults_eaten";
    - of a comparison: "yield_kg_per_ha", "big_fish_per_ha", "quality_per_ha", "trophy_per_ha",
      "spawning_percent_of_unfished", "catch" or "trade-off";
    - of a survey or its statistics: "lengths", "lengths-by-gear", "lengths-by-year", "growth",
      "total_mortality", "length_weight", "relative_weight", "maturity" or "sexes", if it has such fish;
    - of a fit: "growth", and if it is of a survey, "ages" or "lengths".

    `per_litre` is for a result's classes, and for sweeps. `width_mm` sizes the figure for print, such as 85 for one
    column of a journal.
    """
    if not isinstance(figure, str | None):
        raise TypeError(
            "The second argument of plot names a figure; to draw runs together, give a list: plot([a, b])."
        )
    offered = _figure_makers(x, time, () if classes is None else read_borders(classes), per_litre)
    if figure is not None and figure not in offered:
        raise unknown_name("figure", figure, offered)
    name = figure if isinstance(x, Result) else None
    if time is not None and name not in ("lengths", "cohorts", "life", "masses"):
        raise ScenarioError(
            'Only the figure "lengths" of a result takes a time, and its "cohorts", "life" and "masses".'
        )
    if name not in sweeps.OF_CLASSES and (
        classes is not None or (per_litre and not isinstance(x, SweepResult))
    ):
        raise ScenarioError(
            'Only the figures "classes" and "class_biomass" of a result take classes or per_litre.'
        )
    drawn = offered[figure or next(iter(offered))]()
    return drawn if width_mm is None else at_width(drawn, width_mm)


def figure_names(x: Drawable) -> list[str]:
    """Return the names of the figures that `plot` can draw of an object, the default first."""
    return list(_figure_makers(x, None))


def finished(title: str, spec: Spec) -> go.Figure:
    """Return a Plotly figure with what a page would supply: a title, a theme, and room for both."""
    layout = spec["layout"] | {
        "template": template("light"),
        "showlegend": True,
        "height": 700 if "yaxis3" in spec["layout"] else 450,
    }
    layout["title"] = {"text": title, "x": 0.01, "y": 0.97, "yanchor": "top"}
    layout["margin"] = {"l": 70, "r": 20, "t": 70, "b": 50}
    layout["meta"] = {"perchlab_version": VERSION}
    layout["shapes"] = list(map(_explained, layout.get("shapes", [])))
    return go.Figure(spec["data"], layout)


def _explained(shape: Spec) -> Spec:
    """Give the shade over the summarised span an entry in the legend, since no page says what it is."""
    if shape.get("name") != "summarised":
        return shape
    return shape | {"name": "Span of the summary", "showlegend": True}


def html_of(figures: Iterable[go.Figure]) -> str:
    """Return the figures as one HTML page, which needs no network because Plotly's script is in it."""
    parts = [
        each.to_html(full_html=False, include_plotlyjs=index == 0, config=CONFIG, default_height="450px")
        for index, each in enumerate(figures)
    ]
    head = (
        f'<meta charset="utf-8"><meta name="generator" content="perchlab {VERSION}"><title>perchlab</title>'
    )
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{"".join(parts)}</body></html>\n'


def _figure_makers(
    x: object, time: float | None, borders: tuple[float, ...] = (), per_litre: bool = False
) -> FigureMakers:
    """Return, by name, a function that draws each figure that an object has."""

    def titled(title: str, draw: Callable[..., Spec], *arguments: object) -> Callable[[], go.Figure]:
        return lambda: finished(title, draw(*arguments))

    match x:
        case Result():
            lake, span = escape_markup(x.scenario.origin.title), Span(x.scenario, x.record)
            over_time = time_figures(x.scenario).items()
            offered = {name: titled(f"{each.title}: {lake}", each.of, span) for name, each in over_time}
            return offered | {
                "growth": offered.get("growth", offered["growth-by-abundance"]),
                "lengths": partial(_lengths, x, time),
                **{
                    name: titled(
                        f"Over time: {lake}",
                        partial(closer.classes_figure, biomass=name != "classes", per_litre=per_litre),
                        x,
                        borders,
                    )
                    for name in sweeps.OF_CLASSES
                },
                "cohorts": titled(f"The cohorts in ten years: {lake}", closer.moments_figure, x, time or 0),
                "life": titled(f"One cohort's life: {lake}", lambda: closer.life_figure(x, life_of(x, time))),
                "masses": titled(
                    f"One cohort's masses: {lake}", lambda: closer.masses_figure(x, life_of(x, time))
                ),
            }
        case SweepResult():
            lake = escape_markup(x.plan.scenario.origin.title)
            shown = sweeps.choices(
                x.plan.scenario.model, x.plan.second is not None, bool(x.plan.borders)
            ).items()
            draw = partial(sweeps.sweep_figure, per_litre=per_litre)
            return {name: titled(f"{label}: {lake}", draw, x, name) for name, label in shown}
        case EquilibriumCurve():
            title = f"Equilibria: {find_preset(x.preset)[1].title}"
            return {name: titled(title, equilibria.curve_figure, x, name) for name in equilibria.SHOWN}
        case Assessment():
            title = f"Medians of {x.replicates} replicates, and bands that hold 8 in 10 of them"
            paths = {name: titled(title, comparison.paths_figure, x, name) for name in comparison.PATHS}
            return paths | {
                "catch": titled("Fish kept, by length", comparison.catch_figure, x),
                "trade-off": titled(
                    "Change from today's rule; rings are with fixed growth", comparison.trade_off_figure, x
                ),
            }
        case Fit():
            named = {
                name: (f"{title}: {escape_markup(x.facts.name)}", draw)
                for name, (title, draw) in fit.FIGURES.items()
            }
            return {name: titled(*named[name], x) for name in fit.drawable(x)}
        case Survey():
            return _figure_makers(survey_statistics(x), time)
        case SurveyStatistics():
            roles = [role for role, parts in (("gear", x.by_gear), ("year", x.by_year)) if len(parts) > 1]
            return {
                "lengths": titled("Lengths", survey.lengths_figure, x),
                **{
                    f"lengths-by-{role}": titled(f"Lengths by {role}", survey.lengths_figure, x, role)
                    for role in roles
                },
                **{name: titled(*survey.STATISTIC_FIGURES[name], x) for name in survey.drawable(x)},
            }
        case Iterable() if runs := _runs_in(x):
            return {
                name: titled(title, together.together_figure, runs, name)
                for name, (title, _) in together.FIGURES.items()
            }
    raise TypeError(
        f"plot draws the result of simulate, sweep, compare_rules, read_survey and the like, not a {type(x).__name__}."
    )


def _runs_in(given: Iterable[object]) -> dict[str, Result]:
    """Return a list or a dict of results by their labels, or nothing if it holds anything else."""
    items = list(given.values() if isinstance(given, Mapping) else given)
    results = [each for each in items if isinstance(each, Result)]
    if results and any(each is None for each in items):
        raise ScenarioError("One of these runs failed, and has no result to draw; leave it out.")
    if not results or len(results) < len(items):
        return {}
    return (
        dict(zip(map(str, given), results, strict=True))
        if isinstance(given, Mapping)
        else together.labelled(results)
    )


def _lengths(result: Result, time: float | None) -> go.Figure:
    scenario = result.scenario
    wanted = scenario.duration if time is None else read_number(time, "The time", (0, scenario.duration))
    moment, spec = lengths.at(result, wanted)
    when = f"{scenario.model.time_unit} {format_number(round(moment, 2))}"
    return finished(f"Lengths, {when}: {escape_markup(scenario.origin.title)}", spec)
