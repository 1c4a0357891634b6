"""A closer look at a run: its fish by class, its cohorts year by year, and one cohort's life."""

import numpy as np

from app.figures.arrays import positive
from app.figures.over_time import event_lines, food_traces
from app.figures.palette import COLOURS, LINE_COLOURS
from app.figures.parts import Spec, axis, axis_suffix, figure, fitted_log_axis, line, markers, note
from app.figures.span import Span
from app.wording import three_digits
from engine import Result
from engine.core import CAUSES, STAGES
from engine.numerics import Table
from engine.runs import biomass_by_stage, by_length_class, class_names, masses, risks, year_classes

DECADES, BIOMASS_DECADES = 12, 4  # below the top of a log axis
MOMENTS, DAY_OF_THE_SEASON = 10, 10
CAUSE_LABELS = dict(
    zip(CAUSES, ("Background", "Hunger", "Cannibals", "Fishing", "Your own rates"), strict=True)
)


def empty_figure(words: str) -> Spec:
    return figure([], xaxis={"visible": False}, yaxis={"visible": False}, annotations=[note(words)])


def _time_axis(result: Result, **more: object) -> Spec:
    return axis(result.scenario.model.time_unit.capitalize(), tickformat=",~f", **more)


def classes_figure(
    result: Result, borders: tuple[float, ...] = (), *, biomass: bool = False, per_litre: bool = False
) -> Spec:
    """Draw a run's numbers or biomass over time for each class of fish, with their food below.

    The classes lie between the lengths in `borders`, or are the life stages if there are none.
    """
    record, span = result.record, Span(result.scenario, result.record)
    scale: float = 1
    if per_litre:
        scale = (1000 if biomass else 1) / (result.scenario.parameters["lake_volume"] or 1)
    if borders:
        classes = by_length_class(record, borders)
        time, rows = classes["time"], classes["kg" if biomass else "fish"]
        parts = list(zip(class_names(borders), LINE_COLOURS, rows, strict=False))
    else:
        stages = biomass_by_stage(record) if biomass else record.series
        time, parts = stages["time"], [(stage, COLOURS[stage], stages[stage]) for stage in STAGES]
    data = [
        line(name.capitalize(), colour, *span.thinned(time, scale * each)) for name, colour, each in parts
    ]
    if biomass:
        total = span.thinned(record.series["time"], scale * record.series["biomass_kg"])
        data.append(line(result.scenario.model.biomass_label, None, *total, 1, "dot"))
        label, decades = "Biomass, g/L" if per_litre else "Biomass, kg", BIOMASS_DECADES
    else:
        label, decades = "Fish per L" if per_litre else "Fish in the lake", DECADES
    axes = {"yaxis": _log_axis_spanning(label, data, 6, decades)}
    if foods := food_traces(span):
        axes["yaxis"] |= {"domain": [0.34, 1]}
        axes["yaxis2"] = _log_axis_spanning("Food, mg/L", foods, 3) | {"domain": [0, 0.27]}
    return figure(
        [*data, *foods],
        xaxis=_time_axis(result, anchor="y2" if foods else "y"),
        shapes=event_lines(result.scenario),
        margin={"l": 64},
        **axes,
    )


def _log_axis_spanning(title: str, traces: list[Spec], ticks: int, decades: int = DECADES) -> Spec:
    """Return a log axis that spans the traces' positive values, down to `decades` below the greatest."""
    levels = np.concatenate([trace["y"] for trace in traces]).astype(float)
    levels = levels[levels > 0] if (levels > 0).any() else np.ones(1)
    low, high = max(levels.min(), levels.max() / 10**decades) / 3, 3 * levels.max()
    return fitted_log_axis(title, (low, high), ticks, range=np.log10([low, high]).tolist())


def moments_figure(result: Result, start: float) -> Spec:
    """Draw each cohort's size, risk of being eaten and intake of fish, in ten years from `start`.

    Each year is shown at one moment, early in its season.
    """
    scenario, rows = result.scenario, year_classes(result)
    model, values = scenario.model, scenario.parameters
    early = DAY_OF_THE_SEASON / model.season_days(values) if model.whole_periods else 0.0
    wanted = start + early + model.units_per_year(values) * np.arange(MOMENTS)
    times = np.unique(rows["time"])
    rows = np.compress(
        np.isin(rows["time"], times[np.searchsorted(times, wanted[wanted <= times.max(initial=-1)] - 1e-6)]),
        rows,
    )
    if len(rows) == 0:
        return empty_figure("There are no fish then")
    shown = {f"Risk of being eaten, per {model.rate_unit}": risks(result, rows)["cannibalism"]}
    if "fish_in_diet" not in scenario.unused_columns:
        shown["Fish eaten, g a day"] = rows["intake_g_per_day"] * rows["fish_in_diet"]
    data, axes, height = list[Spec](), {}, 1 / len(shown)
    for place, (label, levels) in enumerate(shown.items()):
        number, top = axis_suffix(place), 1 - place * height
        bar = {"y": top, "yanchor": "top", "len": 0.95 * height, "thickness": 10, "outlinewidth": 0}
        marker = {
            "size": 5 + 1.5 * np.log10(np.maximum(rows["number"], 1)),
            "color": np.nan_to_num(levels),
            "cmin": 0,
            "colorscale": [[0, "#E3E7EB"], [0.15, "#F3C98B"], [1, "#B23A00"]],
            "colorbar": bar | {"title": {"text": label, "side": "right"}, "exponentformat": "e"},
            "line": {"width": 0.6},
        }
        hover = [
            f"{three_digits(fish)} fish: {level:.2g}"
            for fish, level in zip(rows["number"], levels, strict=True)
        ]
        dots = markers("", rows["length_mm"], np.floor(rows["time"]), marker, text=hover, hoverinfo="x+text")
        data.append(dots | {"yaxis": f"y{number}"})
        axes[f"yaxis{number}"] = _time_axis(
            result, autorange="reversed", domain=[max(0, top - height), top - 0.04]
        )
    return figure(data, showlegend=False, xaxis=axis("Length, mm", anchor=data[-1]["yaxis"]), **axes)


def life_figure(result: Result, life: Table) -> Spec:
    """Draw one cohort's length, intake, risks and condition over time, each in a row of its own.

    What the model does not have is left out.
    """
    if len(life) == 0:
        return empty_figure("There are no fish")
    model, unused, time = result.scenario.model, result.scenario.unused_columns, life["time"]
    labels = CAUSE_LABELS | {"starvation": model.starvation_label}
    dying = [
        line(labels[cause], COLOURS[cause], time, positive(rate))
        for cause, rate in risks(result, life).items()
    ]
    dying = [trace for trace in dying if (trace["y"] > 0).any()]
    panels = [(axis("Length, mm", rangemode="tozero"), [line("", None, time, life["length_mm"])])]
    if "intake_g_per_day" not in unused:
        intake = life["intake_g_per_day"]
        eaten = [
            line("All food", COLOURS["zooplankton"], time, intake),
            line("Of that, fish", COLOURS["adults"], time, intake * life["fish_in_diet"], dash="dash"),
        ]
        panels.append((axis("Intake, g/day", rangemode="tozero"), eaten))
    if dying:
        for trace in dying:
            trace["y"] = np.where(trace["y"] > 1e-5, trace["y"], np.nan)
        panels.append((_log_axis_spanning(f"Risk, per {model.rate_unit}", dying, 3), dying))
    if "condition" not in unused:
        panels.append((axis("Condition", rangemode="tozero"), [line("", None, time, life["condition"])]))
    data, axes, height = list[Spec](), {}, 1 / len(panels)
    for place, (up, traces) in enumerate(panels):
        number = axis_suffix(place)
        axes[f"yaxis{number}"] = up | {
            "domain": [max(0, 1 - (place + 1) * height), 1 - (place + 0.12) * height],
            "nticks": 4,
        }
        data += [trace | {"yaxis": f"y{number}", "hovertemplate": "%{y:.3~g}"} for trace in traces]
    return figure(
        data, xaxis=_time_axis(result, anchor=data[-1]["yaxis"]), hovermode="x", margin={"l": 64}, **axes
    )


def masses_figure(result: Result, life: Table) -> Spec:
    """Draw a cohort's reversible against its irreversible mass, between the conditions that bound it."""
    if len(life) == 0:
        return empty_figure("There are no fish")
    if "condition" in result.scenario.unused_columns:
        return empty_figure("In this model a fish has no reserves")
    values, (irreversible, reversible) = result.scenario.parameters, masses(life)
    across = np.array([0, 1.05 * irreversible.max()])
    guides = {
        "adult_condition": ("An adult's best", "adults"),
        "juvenile_condition": ("A juvenile's best", "juveniles"),
        "starvation_condition": ("Starves below", "starvation"),
    }
    data = [
        line(label, COLOURS[colour], across, across * (values[name] or 0), 1.4, "dash")
        for name, (label, colour) in guides.items()
    ]
    return figure(
        [*data, line("This cohort", None, irreversible, reversible)],
        xaxis=axis("Irreversible mass (bone and organs), g", rangemode="tozero"),
        yaxis=axis("Reversible mass (reserves, gonads), g", rangemode="tozero"),
    )
