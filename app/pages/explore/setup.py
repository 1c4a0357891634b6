"""All that the script needs of a scenario before its run starts: for the sliders, and for the empty figures."""

from dataclasses import asdict
from functools import lru_cache

from app.figures import lengths
from app.figures.over_time import TimeFigure, foods_of, time_figures
from app.figures.palette import COLOURS, THEMES, WATER, template, with_opacity
from app.figures.parts import Spec, line, markers
from app.figures.window import own_window_outline, window_reach
from app.pages.frame.pickers import FITTED, OWN
from app.pages.requests import Json
from app.reports.file_names import file_stem
from app.shown_values import display_of, lake_in_words
from engine import Scenario
from engine.core import Model
from engine.scenarios import to_document, to_link
from engine.version import VERSION

PLENTIFUL_G_PER_L = 0.003  # the zooplankton of the papers' lakes without fish


def setup(scenario: Scenario) -> Json:
    """Return what the script needs of a scenario."""
    model, preset = scenario.model, scenario.origin
    return {
        "link": to_link(scenario),
        "scenario": to_document(scenario),
        "preset": {
            "name": file_stem(scenario),
            "choice": _choice(scenario),
            "title": preset.title,
            "inWords": lake_in_words(scenario),
            "story": f"{preset.story} ({preset.source})",
            "scenario": to_document(scenario.as_it_began()),
        },
        "version": VERSION,
        "model": {"key": model.controls_key, "choice": model.presets[0].name, "suits": model.suits},
        "timeUnit": model.time_unit,
        "rateUnit": model.rate_unit,
        "ratesPerUnit": model.rates_per_unit(scenario.parameters),
        "lacks": sorted(scenario.unused_columns),
        "grouped": bool(model.cohort_interval(scenario.parameters)),
        "starvationLabel": model.starvation_label,
        "seasonDays": model.season_days(scenario.parameters),
        "spans": [_span(scenario, start) for start, _ in scenario.spans()],
        "ownWindow": own_window_outline(model, scenario.parameters),
        "parameters": _sliders(model),
        "figures": {
            "overTime": {name: _over_time(each, scenario) for name, each in time_figures(scenario).items()},
            "histogram": _histogram(scenario),
            "picture": _picture(scenario),
            "windowShade": with_opacity(COLOURS["cannibalism"], 0.2),
            "templates": {theme: template(theme) for theme in THEMES},
        },
    }


def _choice(scenario: Scenario) -> str:
    """Return the entry of the menu of lakes that a scenario belongs to."""
    if scenario.rates:
        return OWN
    return FITTED if scenario.fit else scenario.preset


def _span(scenario: Scenario, start: int) -> Json:
    """Return the marked lengths and the cannibal window in the part of the schedule that begins at a time."""
    values = scenario.values_at(start)
    reach = window_reach(scenario.model, values) if scenario.model.has_cannibals(values) else None
    window = reach and [reach[0], reach[-1]]
    return {"from": start, "landmarks": lengths.marks(scenario, start), "window": window}


def _picture(scenario: Scenario) -> Json:
    """Return what the picture of the lake needs. A real lake's foods are not to scale, so they get no amounts."""
    values, is_real = scenario.parameters, bool(scenario.real_lake)
    plentiful = {
        "zooplankton": values.get("carrying_capacity") if is_real else PLENTIFUL_G_PER_L,
        "prey": values.get("large_prey_capacity"),
    }
    foods = foods_of(scenario)
    has_hunger = "fish_in_diet" not in scenario.unused_columns
    return {
        "colours": COLOURS,
        "themes": {theme: THEMES[theme] | WATER[theme] for theme in THEMES},
        "foods": {
            name: {
                "label": label,
                "plentiful": plentiful[name] or PLENTIFUL_G_PER_L,
                "isToScale": not is_real and len(foods) == 1,
            }
            for name, (label, _) in foods.items()
        },
        "fates": {
            "starvation": "starving" if has_hunger else "crowded out",
            "cannibalism": "being eaten",
            "harvest": "being fished",
            "own": "dying by your rate",
        },
    }


@lru_cache(maxsize=64)
def _sliders(model: Model) -> Json:
    return {
        name: {
            **display_of(each)._asdict(),
            "optional": each.optional,
            "canBeZero": each.limits[0] == 0,
            **asdict(each.slider),
        }
        for name, each in model.parameters.items()
    }


def _steered(layout: Spec, left: int, right: int) -> Spec:
    """The script sets the ranges and reads the pointer, and for that it must know the margins."""
    fixed = {name: part | {"fixedrange": True} for name, part in layout.items() if name.startswith("yaxis")}
    return (
        layout
        | fixed
        | {
            "margin": {"l": left, "r": right, "t": 24, "b": 34, "autoexpand": False},
            "legend": layout["legend"] | {"itemclick": False, "itemdoubleclick": False},
            "hovermode": False,
        }
    )


def _over_time(figure: TimeFigure, scenario: Scenario) -> Json:
    layout = _steered(figure.empty(scenario)["layout"], 74, 14)
    for name in {"yaxis", "yaxis2"} & layout.keys():  # which are too short for a title on one line
        layout[name]["title"] = {
            "text": layout[name]["title"]["text"].replace(" (", "<br>("),
            "font": {"size": 11},
        }
    layout["xaxis"] |= {"minallowed": 0, "maxallowed": scenario.duration}
    return {"layout": layout} | {
        name: getattr(figure, name) for name in ("title", "panel", "follows", "pinned")
    }


def _histogram(scenario: Scenario) -> Json:
    """Arcs from cannibal to victim go in a band on top."""
    empty, colour = lengths.empty(scenario), COLOURS["cannibalism"]
    layout = _steered(
        empty["layout"] | {"yaxis2": {"domain": [0.8, 1], "range": [-0.15, 1.35], "visible": False}}, 52, 12
    )
    layout["xaxis"] |= {"fixedrange": True}
    layout["yaxis"] |= {"domain": [0, 0.8]}
    note = {"text": "Arcs lead from cannibal to victim", "font": {"size": 10, "color": colour}}
    layout["annotations"] = [note | {"xref": "paper", "yref": "paper", "x": 1, "y": 1.01, "showarrow": False}]
    on_top = {"yaxis": "y2", "cliponaxis": False}
    return {
        "layout": layout,
        "bars": empty["data"],
        "arcs": [line("", colour, [], [], width) | on_top for width in (0.6, 2)],
        "victims": markers("", [], [], {"symbol": "triangle-down", "size": 8, "color": colour}) | on_top,
        "yAxes": {
            name: lengths.count_axis(scenario, name) | {"domain": [0, 0.8], "fixedrange": True}
            for name in lengths.WEIGHTINGS
        },
        "first": lengths.first_weighting(scenario),
    }
