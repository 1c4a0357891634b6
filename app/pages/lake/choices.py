"""The fields with which a user corrects the reading of their file. One that they leave alone shows what was judged."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from dash import ClientsideFunction, Dash, Output, ctx, html, no_update
from dash.development.base_component import Component

from app.pages.forms import Form, Settings
from app.pages.lake import preview
from app.pages.lake.reading import AUTOMATIC, BOXES, CHOSEN, CLASSES, MENUS, OF_THE_TABLE, USUAL, Reading
from app.pages.parts import options
from app.pages.uploads import UPLOAD
from engine import ScenarioError
from engine.analyses.surveys import ALL_SHEETS, FILTERS, MEASURES, NONE, ROLES, WIDE, Layout, names_in
from engine.core import MM_PER_UNIT
from engine.species import SPECIES

FORM = Form("survey", ticked=("as_total",))
MOST_OPTIONS = 300
ENCODINGS = (
    "utf-8",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1257",
    "mac-roman",
)
FIXED = {
    "unit": tuple(MM_PER_UNIT),
    "measure": MEASURES,
    "decimal": ("point", "comma"),
    "separator": ("comma", "semicolon", "tab", "bar", "space", "none"),
    "encoding": ENCODINGS,
    "as_species": tuple(SPECIES),
}
LABELS = {
    "unit": "Unit of length",
    **{f"only-{role}": f"Only {role}" for role in FILTERS},
    "where": "Only where",
    "equals": "is",
    "measure": "Measured as",
    "length_factor": "To total length, ×",
    **{name: f"{name.capitalize()} length" for name in CLASSES},
    "from_age": "Survival from age",
    "as_species": "The fish are",
    **{f"column-{role}": f"{preview.LABELS[role]} column" for role in ROLES},
    "sheet": "Sheet",
    "header_row": "Headings in row",
    "decimal": "Decimal mark",
    "separator": "Separator",
    "encoding": "Encoding",
}
# For each field that a problem can ask for, the words by which it does.
ASKED_BY = {
    "unit": "unit",
    "only-species": "species (",
    **{
        f"column-{role}": f"choose the {role} column"
        for role in ("length", "count", "age", "weight", "factor")
    },
    "decimal": "choose the decimal mark",
    "sheet": "choose the sheet",
}
OUTPUTS = {
    "menus": {name: Output(FORM.id(name), "data") for name in MENUS},
    "boxes": {name: Output(FORM.id(name), "placeholder") for name in BOXES},
    "hidden": {name: Output(f"{FORM.id(name)}-field", "hidden") for name in LABELS},
    "asked": {name: Output(FORM.id(name), "error") for name in ASKED_BY},
    "open": [Output("survey-columns-menus", "open"), Output("survey-file-menus", "open")],
}


def layout(kept: Settings) -> list[Component]:
    values = {**USUAL, **kept}

    def fields(*names: str) -> list[Component]:
        return [
            FORM.select(name, LABELS[name], values, _offered("…", [], values[name]), width=None)
            if name in MENUS
            else FORM.text(name, LABELS[name], values)
            for name in names
        ]

    return [
        *fields("unit", "as_species", "sheet", *(f"only-{role}" for role in FILTERS), "where", "equals"),
        html.Details(
            [html.Summary("Columns"), *fields(*(f"column-{role}" for role in ROLES))],
            id="survey-columns-menus",
        ),
        html.Details(
            [
                html.Summary("Sizes and survival"),
                *fields(*CLASSES, "from_age", "measure", "length_factor"),
                FORM.tick("as_total", "Give every length as total length", values),
            ]
        ),
        html.Details(
            [html.Summary("The file"), *fields("header_row", "decimal", "separator", "encoding")],
            id="survey-file-menus",
        ),
    ]


def _offered(judged: str, values: Iterable[str], chosen: object) -> dict[str, str]:
    """What the user has chosen stays on offer, or the menu would drop it."""
    own = [chosen.removeprefix(CHOSEN)] if isinstance(chosen, str) and chosen.startswith(CHOSEN) else []
    return {AUTOMATIC: judged} | {CHOSEN + value: value for value in [*list(values)[:MOST_OPTIONS], *own]}


def shown(reading: Reading, settings: Settings) -> dict[str, Any]:
    """For `OUTPUTS`."""
    judged, offered = _judged(reading), dict[str, Iterable[str]](FIXED) | {"sheet": _sheets(reading)}
    if reading.table:
        names = [column.name for column in reading.table.columns]
        offered |= {f"column-{role}": [NONE, *names] for role in ROLES} | {"column-length": [WIDE, *names]}
    if reading.layout:
        offered |= _of_the_layout(reading.layout, str(settings["where"]).removeprefix(CHOSEN))
        offered["column-count"] = [*offered["column-count"], *offered.pop("sums")]
    asked = {name: words in reading.problem for name, words in ASKED_BY.items()}

    def unchosen(name: str) -> str:
        if asked.get(name):
            return "choose…"
        if name == "as_species" and reading.statistics and reading.statistics.is_species_assumed:
            return f"{judged[name]} (assumed)"
        if judged.get(name):
            return f"{judged[name]} (auto)"
        return "all" if name.startswith(("only", "equals")) else "–"

    is_chosen = {name: settings[name] != USUAL[name] for name in LABELS}
    hidden = {
        name: len(list(offered.get(name, ()))) < 2
        for name in ("sheet", "equals", *(f"only-{role}" for role in FILTERS))
    }
    hidden |= {"where": not offered.get("where")} | dict.fromkeys(
        ("separator", "encoding"), bool(reading.source.sheets)
    )
    return {
        "menus": {
            name: options(_offered(unchosen(name), offered.get(name, ()), settings[name])) for name in MENUS
        },
        "boxes": {name: judged.get(name) or "" for name in BOXES},
        "hidden": {name: hidden.get(name, False) and not is_chosen[name] for name in LABELS},
        "asked": asked,
        "open": [
            True if any(asked[name] for name in asked if name.startswith(group)) else no_update
            for group in ("column", "decimal")
        ],
    }


def _sheets(reading: Reading) -> list[str]:
    sheets = list(reading.source.sheets)
    return [*sheets, ALL_SHEETS] if len(sheets) > 1 else sheets


def _of_the_layout(found: Layout, where: str) -> dict[str, Iterable[str]]:
    others = [
        column
        for column in found.free()
        if 2 < len(column.texts) <= min(MOST_OPTIONS, found.table.rows / 2 + 1)
    ]
    offered: dict[str, Iterable[str]] = {"where": [column.name for column in others]}
    counts = [column.name for column in found.possible_counts]
    offered["sums"] = ["+".join(counts)] if len(counts) > 1 else []
    with suppress(ScenarioError):  # too many to list, which the reading has said already
        for role in FILTERS:
            names = names_in(found, role)[0]
            offered[f"only-{role}"] = sorted(names) if role == "year" else names
        offered["equals"] = next((column.names()[0] for column in others if column.name == where), [])
    return offered


def _judged(reading: Reading) -> dict[str, str | None]:
    source = reading.source
    judged = {"encoding": source.encoding, "separator": source.separator, "sheet": source.sheet}
    if reading.table:
        judged["header_row"] = str(reading.table.header + 1)
    if reading.layout:
        judged |= {f"column-{role}": name or "none" for role, name in reading.layout.headings().items()}
    if statistics := reading.statistics:
        survey, deaths = statistics.survey, statistics.total_mortality
        judged |= {
            "unit": survey.unit,
            "decimal": survey.decimal,
            "measure": survey.measure or "total",
            "as_species": statistics.as_species,
        }
        judged |= {
            "length_factor": f"{survey.measured_factor:g}",
            "from_age": str(deaths.from_age) if deaths else None,
        }
        for name in CLASSES if statistics.size_classes else ():
            judged[name] = (
                f"{getattr(statistics.size_classes, f'{name}_mm') / MM_PER_UNIT[survey.unit]:.4g} {survey.unit}"
            )
    return judged


def install(dash: Dash) -> None:
    """Register the callbacks that keep the user's choices, and drop those that no longer apply."""
    dash.clientside_callback(
        ClientsideFunction("perchlab", "keepSurveyChoices"), list(FORM.inputs(*USUAL).values())
    )
    cutting = ("sheet", "header_row", "separator", "encoding")
    causes = FORM.inputs(*cutting, "where", *(f"column-{role}" for role in FILTERS))

    @dash.callback(FORM.outputs(*USUAL), [UPLOAD, preview.CHANGE, causes], prevent_initial_call=True)
    def forget(_upload: object, change: dict[str, Any] | None, _causes: object) -> dict[str, Any]:
        """What was chosen for one file, or for one way of cutting it up, means nothing for another.

        A role that is chosen above a column is passed on to that role's own menu.
        """
        if ctx.triggered_id == "survey-role":
            chosen = preview.choices_after(change or {})
            filters = {name.replace("column", "only"): AUTOMATIC for name in chosen}
            return {name: (filters | chosen).get(name, no_update) for name in USUAL}
        cause = str(ctx.triggered_id).removeprefix(f"{FORM.name}-")
        stale = {"upload": tuple(USUAL), "where": ("equals",)} | dict.fromkeys(cutting, OF_THE_TABLE)
        forgotten = stale.get(cause, [cause.replace("column", "only")])
        return {name: usual if name in forgotten else no_update for name, usual in USUAL.items()}
