"""The fields of a fit: what it starts from, what the user knows, and what is assumed."""

import re
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, html
from dash.development.base_component import Component

from app.pages.forms import Form, Settings
from app.pages.streaming import fingerprint
from app.typed import parse_lengths_at_age, split_list
from engine import Rule, Scenario, ScenarioError
from engine.analyses.fitting import (
    ASSUMPTIONS,
    DEPLETIONS,
    FEEDBACK,
    MONTHS,
    USUAL_MEMBERS,
    Evidence,
    Facts,
    evidence_of,
)
from engine.analyses.surveys import SurveyStatistics
from engine.core import HA_PER_ACRE, KG_PER_LB, MM_PER_UNIT, quoted, read_length, read_number, unit_typed
from engine.scenarios import KINDS
from engine.species import OTHER, SPECIES

FORM = Form("fit")
UNKNOWN, UNFITTED = "unknown", "new"
STARTS = {
    "ages": "Survey, with ages",
    "typed": "Typed lengths at age",
    "curve": "Von Bertalanffy values",
    "lengths": "Survey, no ages",
}
RULES = {
    "none": "No length limit",
    "minimum": "Minimum length",
    "maximum": "Maximum length",
    "harvest-slot": "Harvest slot",
    "protected-slot": "Protected slot",
}
MENUS = {
    "start": ("Start from", STARTS),
    "growth": (
        "Growth",
        {name: name.capitalize() for name in ("slow", "typical", "fast")},
    ),
    "unit": ("Lengths are in", {unit: unit for unit in MM_PER_UNIT}),
    "area_unit": ("Area is in", {"ha": "hectares", "acres": "acres"}),
    "feedback": (
        "Feedback",
        {name: f"{name.capitalize()}: {low:g} to {high:g}%" for name, (low, high) in FEEDBACK.items()},
    ),
    "as_species": (
        "Species",
        {UNKNOWN: "Not given"}
        | {key: each.name[0].upper() + each.name[1:] for key, each in SPECIES.items()}
        | {OTHER.key: "Another species"},
    ),
    "month": (
        "Month of survey",
        {UNKNOWN: "Not given"} | {str(number): name for number, name in MONTHS.items()},
    ),
    "rule": ("Today's rule", RULES),
}
# Each box's label, and an example or what stands in for it.
BOXES = {
    "lengths": ("Lengths at age", "1:85, 2:138, 3:180"),
    "l_inf": ("L∞", "such as 320"),
    "k": ("K", "such as 0.27"),
    "t0": ("t₀", "0"),
    "survival": ("Survival, % a year", "such as 55"),
    "name": ("Lake's name", "My lake"),
    "area": ("Area", ""),
    "lower_mm": ("From length", "such as 20cm or 8in"),
    "upper_mm": ("Up to length", "such as 30cm or 12in"),
    "bag_limit": ("Today's bag limit", "none"),
    "one_over_mm": ("Only one fish over", "such as 20in"),
    "exploitation": ("Exploitation, %", "not known"),
    "natural_mortality": ("Natural mortality, M", "not known"),
    "length_weight": ("Length-weight a, b", "such as -5.2, 3.1"),
    "biomass": ("Biomass", "kg/ha, or 25 lb/acre"),
    "maturity": ("Length at maturity", "such as 14cm"),
    "members": ("Members", str(USUAL_MEMBERS)),
    "seed": ("Seed", "0"),
    **{
        name: (each.label, " to ".join(f"{end:g}" for end in dict.fromkeys(each[1:3])))
        for name, each in ASSUMPTIONS.items()
    },
    **{name: (ASSUMPTIONS[name].label, "by the feedback") for name in DEPLETIONS},
    "voracity": (ASSUMPTIONS["voracity"].label, "the species'"),
    "keep_length": ("Anglers keep from", "such as 10in"),
}
HELP = {
    "start": "Lengths alone are the weakest start: growth is then your choice, and survival follows from it.",
    "growth": "It is slow, typical or fast for the species.",
    "lengths": "Each age and its mean total length. Back-calculated lengths are those of spring.",
    "survival": "The share of adults that survive a year, of fishing and all else. With a survey, "
    "leave it empty to use the survey's.",
    "month": "It says how much of the year's growth the fish had done. A survey's dates give it. "
    "Ages are counted from 1 January.",
    "exploitation": "The share of keepable fish that anglers take in a year, as from tags or a creel survey.",
    "as_species": "It gives the weight, the maturity, the size classes and the usual rules. A survey may name it.",
    "feedback": "How much longer four-year-olds would be if half as many young were born. Weak suits large or open "
    "waters, and strong suits small lakes with few species. What a rule gains depends much on it.",
    "natural_mortality": "As a yearly rate, such as 0.3. Fishing is then the rest of the deaths.",
    "length_weight": "Of log10 W = a + b log10 L, in g and mm. A survey with weights gives it.",
    "members": "Lakes that match the data too, and differ in what it cannot tell. They give later answers their bands.",
    **{name: each.help for name, each in ASSUMPTIONS.items()},
}
USUAL: Settings = (
    {name: next(iter(labels)) for name, (_, labels) in MENUS.items()}
    | dict.fromkeys(BOXES, "")
    | {"growth": "typical", "feedback": "usual"}
)
# The starts with which a field is shown.
ONLY_WITH = {
    "growth": ("lengths",),
    "lengths": ("typed",),
    **dict.fromkeys(("l_inf", "k", "t0"), ("curve",)),
    "unit": ("typed", "curve"),
    "month": ("ages", "typed", "curve"),
}


def layout(kept: Settings) -> list[Component]:
    values = {**USUAL, **kept}

    def fields(*names: str) -> list[Component]:
        return [
            FORM.select(name, MENUS[name][0], values, MENUS[name][1], width=None, help=HELP.get(name, ""))
            if name in MENUS
            else FORM.text(name, BOXES[name][0], values, help=HELP.get(name, ""), example=BOXES[name][1])
            for name in names
        ]

    others = [name for name in ASSUMPTIONS if name != "keep_length"]
    return [
        *fields("start", "growth", "lengths", "l_inf", "k", "t0", "unit", "survival"),
        html.H2("The lake"),
        *fields("name", "area", "area_unit", "as_species", "length_weight", "month"),
        *fields("rule", "lower_mm", "upper_mm", "bag_limit", "one_over_mm"),
        html.H2("Only if you know them"),
        *fields("exploitation", "natural_mortality", "biomass", "maturity", "keep_length"),
        html.H2("Assumed"),
        *fields("feedback"),
        html.Details([html.Summary("More assumptions"), *fields(*others, "members", "seed")]),
    ]


def key_of(scenario: Scenario) -> str:
    """Return the key under which the tab keeps the form for a lake. All lakes that are not fitted share one."""
    return fingerprint(scenario.fit.text) if scenario.fit else UNFITTED


def install(dash: Dash) -> None:
    """Register the callbacks that keep the form with its lake, and show only the fields which apply."""
    # In the browser, since a request would be dropped if the user left the page at once.
    dash.clientside_callback(
        ClientsideFunction("perchlab", "keepFitForm"),
        [Input("fit-key", "data"), *FORM.inputs(*USUAL).values()],
        State("kept-forms", "data"),
    )
    names = [*ONLY_WITH, "lower_mm", "upper_mm", "length_weight"]

    @dash.callback(
        [Output(f"{FORM.id(name)}-field", "hidden") for name in names],
        FORM.inputs("start", "rule", "as_species"),
    )
    def show_fields(start: str, rule: str, as_species: str) -> list[bool]:
        return [
            *(start not in starts for starts in ONLY_WITH.values()),
            *(not each for each in KINDS.get(rule, KINDS["none"])),
            as_species != OTHER.key,
        ]


def given(settings: Settings) -> dict[str, str]:
    """The fields that are in view and filled in."""
    texts = {name: str(settings.get(name) or "").strip() for name in USUAL}
    return {
        name: text
        for name, text in texts.items()
        if text and texts["start"] in ONLY_WITH.get(name, STARTS)
        if name not in MENUS or text != UNKNOWN
        if name != "length_weight" or texts["as_species"] == OTHER.key
    }


def _share(text: str | None, what: str, limits: tuple[float, float]) -> float | None:
    if text is None:
        return None
    percent = read_number(text.removesuffix("%"), what, limits, "%")
    if 0 < percent < 1 and "%" not in text:
        raise ScenarioError(
            f"{what} is in percent: write {100 * percent:g} for that share, or {percent:g}% if you mean it."
        )
    return percent / 100


def evidence_in(fields: dict[str, str], survey: SurveyStatistics | None) -> Evidence:
    start, options = fields.get("start"), dict[str, Any]()
    if start == "typed":
        options["lengths_at_age"] = parse_lengths_at_age(fields["lengths"]) if "lengths" in fields else {}
    elif start == "curve":
        options["von_bertalanffy"] = [fields.get("l_inf", ""), fields.get("k", ""), fields.get("t0", "0")]
    survival = _share(fields.get("survival"), "The survival", (8, 90))
    options |= {name: fields[name] for name in ("growth", "as_species", "unit", "month") if name in fields}
    return evidence_of(survey, survival=survival, **options)


def facts_in(fields: dict[str, str], unit: str) -> Facts:
    """A bare length is in `unit`."""
    kind = fields.get("rule", "none")
    used = [
        name
        for name, parameter in zip(("lower_mm", "upper_mm"), KINDS.get(kind, ()), strict=False)
        if parameter
    ]
    lengths: dict[str, Any] = {
        name: read_length(fields.get(name, ""), "Today's length limit", unit) for name in used
    }
    lengths["bag_limit"] = fields.get("bag_limit")
    known: dict[str, Any] = {
        name: fields[name] for name in ("name", "month", "natural_mortality") if name in fields
    }
    if "one_over_mm" in fields:
        lengths["one_over_mm"] = read_length(fields["one_over_mm"], "Today's one-over length", unit)
    if "length_weight" in fields:
        known["length_weight"] = split_list(fields["length_weight"])
    if fields.get("feedback", "usual") != "usual":  # the usual one gives way to depletions that are typed
        known["feedback"] = fields["feedback"]
    if "area" in fields:
        scale = HA_PER_ACRE if fields.get("area_unit") == "acres" else 1
        known["area_ha"] = scale * read_number(fields["area"], "The area", (0, 1e8))
    if "biomass" in fields:
        if fields["biomass"][-1].isdigit() and (unit == "in" or fields.get("area_unit") == "acres"):
            raise ScenarioError(
                f"Give the biomass with its unit: {quoted(fields['biomass'])} lb/acre, or kg/ha."
            )
        amount, pounds = re.subn(r"lbs?(/ac(re)?)?$", "", fields["biomass"].removesuffix("kg/ha"))
        known["biomass_kg_per_ha"] = read_number(amount, "The biomass", (0, 1e4)) * (
            KG_PER_LB / HA_PER_ACRE if pounds else 1
        )
    if "maturity" in fields:
        known["maturity_mm"] = read_length(fields["maturity"], "The length at maturity", unit)
    assumptions = {
        name: re.split(r" ?(?:to|–|:) ?|(?<=\d) ?- ?", fields[name]) for name in ASSUMPTIONS if name in fields
    }
    if ends := assumptions.get("keep_length"):
        # A bare end of a range is in the unit of the other, as in "10 to 12in".
        its_unit = unit_typed(ends[-1]) or unit
        assumptions["keep_length"] = [
            read_length(end, "The length from which anglers keep fish", its_unit) if end != "0" else 0
            for end in ends
        ]
    return Facts(
        rule=Rule(name="Today", kind=kind, effort=1, **lengths),
        exploitation=_share(fields.get("exploitation"), "The exploitation", (0, 90)),
        assumptions=assumptions,
        **known,
    )
