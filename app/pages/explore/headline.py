"""Above Explore's figures: the sentence or the progress, the key figures, and what is scheduled or pinned.

It is sent with each part of the run, and not by a callback, so that it changes together with the figures.
"""

import re

from dash import html
from dash.development.base_component import Component

from app.pages.frame.schedule import chip, chips
from app.pages.parts import with_tooltip
from app.reports.key_figures import key_figures
from app.shown_values import value_text
from engine import Scenario, Summary

Pinned = tuple[Scenario, Summary]


def loading() -> list[Component]:
    return _headline([], [], [])  # the script fills these, and Dash must own nothing within them


def headline(
    scenario: Scenario,
    reached: int,
    summary: Summary | None,
    pinned: Pinned | None,
    *,
    failed: bool = False,
    can_unschedule: bool = True,
) -> list[Component]:
    """A run has no summary until it has `reached` its end."""
    unit = scenario.model.time_unit
    all_chips = chips(scenario, can_unschedule=can_unschedule)
    if pinned:
        all_chips.append(chip(_pin_text(scenario, pinned[0]), "unpin"))
    if summary:
        return _headline(_with_asides(summary.sentence), _tiles(summary, scenario, pinned), all_chips)
    so_far = f"{unit} {reached:,} of {scenario.duration:,}"
    bar = html.Progress(value=str(reached), max=scenario.duration)
    return _headline(
        [f"The run stopped at {so_far}."] if failed else [f"Running: {so_far}", bar], [], all_chips
    )


def _with_asides(sentence: str) -> list[str | Component]:
    """Return a run's sentence, with its span and all that follows in smaller letters."""
    found = re.search(r" \((year|day)s [\d,]+ to", sentence)
    return [sentence[: found.start() + 1], html.Small(sentence[found.start() + 1 :])] if found else [sentence]


def _headline(
    sentence: list[str | Component], tiles: list[Component], all_chips: list[Component]
) -> list[Component]:
    return [
        html.P(sentence, id="sentence", role="status"),
        html.Dl(tiles, id="key-figures", hidden=True),
        html.Div(all_chips, id="chips"),
    ]


def _tiles(summary: Summary, scenario: Scenario, pinned: Pinned | None) -> list[Component]:
    before = {each.label: each.text for each in key_figures(pinned[1], pinned[0])} if pinned else {}
    tiles: list[Component] = []
    for each in key_figures(summary, scenario):
        earlier = (
            [html.Dd(f"pinned: {before[each.label]}", className="pinned")] if each.label in before else []
        )
        tiles.append(html.Div([html.Dt(with_tooltip([each.label], each.help)), html.Dd(each.text), *earlier]))
    return tiles


def _pin_text(now: Scenario, then: Scenario) -> str:
    if now.model.time_unit != then.model.time_unit:
        return f"Pinned, but not drawn, as its time is in {then.model.time_unit}s: {then.origin.title}"
    parts = [f"Pinned, drawn faint: {then.origin.title}"]
    if now == then:
        return f"{parts[0]}; now change something"
    if now.origin.title == then.origin.title or (now.model is then.model and not now.real_lake):
        changed = [name for name, value in then.parameters.items() if value != now.parameters[name]]
        parts += [
            f"{each.label.lower()} {value_text(each, then.parameters[each.name])}"
            for each in map(then.model.parameter, changed)
        ]
    others = {
        "schedule": (now.changes, now.removals) != (then.changes, then.removals),
        "start": now.start != then.start,
        "seed": now.seed != then.seed,
    }
    return ", ".join([*parts, *(f"another {name}" for name, differs in others.items() if differs)])
