"""The sidebar: the goal, the rule that is tried, today's rule and the assumptions. The page's script fills it in."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from app.pages import shell
from app.pages.frame.sliders import control_id, text_box
from app.pages.limits import sliders
from app.pages.limits.bench import Bench
from app.pages.limits.editing import TODAYS_LENGTHS, texts_of
from app.pages.parts import attributes, button, options, with_tooltip
from app.pages.requests import Json
from app.reports.comparison_settings import GROUPS, PAPER_LAKE_SETTINGS, SETTINGS, changed_parameters
from app.reports.findings import lake_sentence
from app.units import Units

UNITS = {"cm": "cm, kg, hectares", "mm": "mm, kg, hectares", "in": "inches, pounds, acres"}
LOSSES = {"yield": "less yield", "kept": "fewer kept"}
KINDS = {
    "none": "No length limit",
    "minimum": "Minimum length",
    "maximum": "Maximum length",
    "protected-slot": "Release fish in a slot",
    "harvest-slot": "Keep only fish in a slot",
}
PRESSURES = {
    "effort": "× the lake's own",
    "exploitation": "% exploitation",
    "yearly_share": "% a year, alone",
    "daily_rate": "per day",
}
PRESSURE_HELP = (
    "How hard anglers fish, before any bag limit. Exploitation is the share of keepable fish taken in a year. "
    "'Alone' is the share that would be taken if nothing else killed them."
)
MENUS = ("unit", "loss_of", "kind", "today_kind", "today_per")


def layout(bench: Bench) -> list[Component]:
    """Return the sidebar's controls, at the bench's values."""
    texts = texts_of(bench)

    def box(name: str, spoken: str, **more: Any) -> Component:
        return text_box("limits-box", name, spoken, value=texts[name], **more)

    def menu(name: str, spoken: str, labels: Mapping[str, str], **more: Any) -> Component:
        own: Any = {
            "data": options(labels),
            "value": texts[name],
            "allowDeselect": False,
            "size": "xs",
        } | more
        return dmc.Select(id=control_id("limits-menu", name), **own, **attributes(aria_label=spoken))

    def field(name: str, label: str, spoken: str = "", help_text: str = "", **more: Any) -> Component:
        named = with_tooltip([label], help_text) if help_text else html.Span(label)
        unit = html.Span(id=f"limits-{name}-unit", className="unit")
        return html.Div(
            [named, box(name, spoken or label, **more), unit], id=f"limits-{name}", className="field"
        )

    goal = [
        html.Div(
            [
                "The most fish of",
                box("big", "Length of a big fish"),
                html.Span(id="limits-big-unit"),
                "or more,",
            ]
        ),
        html.Div(
            [
                "for at most",
                box("loss", "The most to lose, in percent"),
                "%",
                menu("loss_of", "What may be lost", LOSSES, w=104),
            ]
        ),
    ]
    today = [
        html.Summary("Change today's rule"),
        menu("today_kind", "Today's length limit", KINDS),
        field("today_lower", "From", "Today's lower length"),
        field("today_upper", "Under", "Today's upper length"),
        field("today_one_over", "Only one fish over", "Today's one-over length", placeholder="none"),
        field("today_bag", "Bag limit", "Today's bag limit", placeholder="none"),
        html.Div(
            [
                with_tooltip(["Fishing"], PRESSURE_HELP),
                box("today_pressure", "Today's fishing"),
                menu("today_per", "Today's fishing is in", PRESSURES, w=140),
            ],
            className="field pressure",
        ),
    ]
    assumptions = [
        html.Details(
            [
                html.Summary(title),
                *(field(name, each.label, help_text=each.help) for name, each in group.items()),
                *([field("seed", "Seed")] if "years" in group else []),
            ]
        )
        for title, group in GROUPS.items()
    ]
    return [
        html.Div([html.Span("Units"), menu("unit", "Units", UNITS)], className="picker"),
        html.P(id="limits-lake", className="about"),
        html.H2("Your goal"),
        html.Div(goal, className="goal"),
        action("Find the best rule", "find", class_name="button primary"),
        html.H2("Try a rule"),
        menu("kind", "Kind of length limit", KINDS),
        *(_slider(name, slider) for name, slider in sliders.sliders(bench).items()),
        action("Keep for comparison", "keep", id="limits-keep"),
        html.H2("Today"),
        html.P(id="limits-today", className="about"),
        html.Details(today),
        html.H2("Assumptions"),
        *assumptions,
    ]


def action(label: Any, field: str, value: object = "", class_name: str = "button", **named: Any) -> Component:
    """Return a button that makes one edit, as `editing.edited` knows it."""
    return button(label, "limits-edit", class_name, data_field=field, data_value=str(value), **named)


def _props(slider: sliders.Slider) -> Json:
    gap = {"minRange": slider.step} if isinstance(slider.value, list) else {}
    return {"min": slider.low, "max": slider.high, "step": slider.step, "value": slider.value} | gap


def _slider(name: str, slider: sliders.Slider) -> Component:
    label = sliders.LABELS[name]
    shared: Any = {
        "id": f"limits-{name}-slider",
        "label": None,
        "size": "md",
        "className": "slider",
    } | _props(slider)
    control: Component
    if name == "slot":
        control = dmc.RangeSlider(thumbFromLabel="Slot from", thumbToLabel="Slot to", **shared)
    else:
        control = dmc.Slider(thumbLabel=label, **shared)
    return html.Div(
        [html.Span(label), html.B(id=f"limits-{name}-words"), control],
        id=f"limits-{name}",
        className="rule-slider",
        hidden=not slider.is_shown,
        **attributes(data_field=name),
    )


def slider_words(bench: Bench) -> Json:
    """Return the text beside each slider, by its element's id."""
    return {f"limits-{name}-words": slider.words for name, slider in sliders.sliders(bench).items()}


def contents(bench: Bench) -> Json:
    """Return all that the script has to set in the sidebar."""
    scenario, units, today = bench.scenario, Units(bench.comparison.unit), bench.comparison.rules[0]
    texts, own_sliders = texts_of(bench), sliders.sliders(bench)
    changed = "; ".join(f"{label.lower()} {value}" for label, value in changed_parameters(scenario))
    about = lake_sentence(scenario, is_brief=True) + (f" Changed in Explore: {changed}." if changed else "")
    onward = shell.go_button(
        "See the fit" if scenario.fit else "Fit your own lake",
        "lake",
        None,
        {"view": "fit"} if scenario.fit else {},
        "link",
    )
    hidden = {f"limits-{name}": not slider.is_shown for name, slider in own_sliders.items()}
    hidden |= {f"limits-{name}": bool(scenario.real_lake) for name in PAPER_LAKE_SETTINGS}
    hidden |= {"limits-today_lower": today.lower_mm is None, "limits-today_upper": today.upper_mm is None}
    return {
        "boxes": {name: text for name, text in texts.items() if name not in MENUS},
        "menus": {name: texts[name] for name in MENUS},
        "sliders": {f"limits-{name}-slider": _props(slider) for name, slider in own_sliders.items()},
        "hidden": hidden,
        "parts": {
            "limits-lake": [f"{about} ", onward],
            "limits-keep": "Kept for comparison" if bench.is_kept and bench.tried else "Keep for comparison",
            **{f"limits-{name}-unit": units.length for name in ("big", *TODAYS_LENGTHS)},
            **{f"limits-{name}-unit": each.unit(units)[0] for name, each in SETTINGS.items()},
            **slider_words(bench),
        },
    }
