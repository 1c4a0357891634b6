"""An assessment as tables, in the user's units: for the page, the report, the terminal and CSV."""

from dataclasses import dataclass
from typing import Any

from app.units import LEAST_SHOWN, Units, amount_text, percent_text
from engine import Comparison, Scenario
from engine.analyses.limits import FIRST_YEARS, Assessment, Estimate, Outcome
from engine.core import KG_PER_LB
from engine.scenarios import SIZE_CLASSES, comparison_of

KEY = (
    "A change is the median of each replicate's own change from today's rule, and an amount is today's median "
    "moved by that change. The range of the replicates' own amounts is in brackets. ≈ marks a change that is not "
    "clear, and ? one that rests on too few lakes."
)


@dataclass(frozen=True)
class Measure:
    """A measure is one outcome by which rules are compared, with how its row is labelled and formatted."""

    label: str
    help: str
    in_points: bool = False  # it is a percentage, so a change in it is not given as one
    has_change: bool = True
    decimals: int | None = None  # otherwise three digits


@dataclass(frozen=True)
class Cell:
    """A cell holds the texts of one measure under one rule: its value, its range and its changes."""

    value: str
    band: str = ""
    change: str = ""
    fixed: str = ""  # the change, with fixed growth


@dataclass(frozen=True)
class Row:
    """A row holds one measure's label and help, and a cell for each rule."""

    label: str
    help: str
    cells: list[Cell]


@dataclass(frozen=True)
class Table:
    """A table of a comparison has a title and a row for each measure."""

    title: str
    rows: list[Row]


def measures(comparison: Comparison) -> dict[str, Measure]:
    """Return the measures of a comparison's tables by name, labelled in the user's units."""
    units = Units(comparison.unit)
    stock, quality, preferred, trophy = (
        units.length_text(getattr(comparison, name)) for name in SIZE_CLASSES
    )
    density = f"Proportional size distribution: of the fish of {stock} or more, the percentage that reach"
    mass, each = units.unit_of("_kg_per_ha"), units.unit_of("_per_ha")
    return {
        "yield_kg_per_ha": Measure(f"Yield, {mass} a year", "The mass of all the fish that are kept."),
        "big_fish_per_ha": Measure(
            f"Big fish ({units.limit_text(comparison.big_mm)}+) {each}",
            "Fish in the lake of that length or more.",
        ),
        "legal_yield_kg_per_ha": Measure(
            f"Legal yield, {mass}", "The part of the yield that the rule allows."
        ),
        "illegal_yield_kg_per_ha": Measure(
            f"Illegal yield, {mass}", "Fish that are kept against the length or bag limit."
        ),
        "kept_per_ha": Measure(
            f"Fish kept, {each} a year", "Legal fish, and the illegal ones that are kept."
        ),
        "mean_length_kept_mm": Measure(
            f"Mean length kept, {units.length}", "It counts the illegal fish that are kept too."
        ),
        "dead_releases_per_ha": Measure(
            f"Dead releases, {each} a year", "Fish that are put back and die of it."
        ),
        "exploitation_percent": Measure(
            "Exploitation of keepable fish, %",
            "The share that anglers take in a year, of the fish that the rule lets them keep.",
            in_points=True,
        ),
        "catch_rate_percent_of_today": Measure(
            "Catch rate, % of today's",
            "Fish hooked in an hour, kept or not, against today's rule.",
            in_points=True,
        ),
        "bags_filled_percent": Measure(
            "Trips that fill the bag, %",
            "Trips that catch the bag limit or more.",
            has_change=False,
            decimals=0,
        ),
        "psd": Measure("PSD", f"{density} {quality}. Undefined with no such fish.", in_points=True),
        "psd_p": Measure("PSD-P", f"{density} {preferred}.", in_points=True),
        "quality_per_ha": Measure(
            f"Fish of {quality}+ {each}", "Fish in the lake of the quality length or more."
        ),
        "preferred_per_ha": Measure(
            f"Fish of {preferred}+ {each}", "Fish in the lake of the preferred length or more."
        ),
        "trophy_per_ha": Measure(
            f"Trophy fish ({trophy}+) {each}", "Fish in the lake of the trophy length or more."
        ),
        "biomass_kg_per_ha": Measure(f"Biomass, {mass}", "All the fish in the lake."),
        "spawning_percent_of_unfished": Measure(
            "Spawning biomass, % of unfished",
            "The mass of adults, against the same lake in the same years with no fishing.",
            in_points=True,
        ),
        "years_to_reach_limit": Measure(
            "Years to reach the limit",
            "The age at which the average fish may first be kept.",
            has_change=False,
            decimals=1,
        ),
        "years_to_benefit": Measure(
            "Years until the benefit shows",
            "The first year with half of the long run's gain in big fish.",
            has_change=False,
            decimals=0,
        ),
        "yield_cv": Measure(
            "Year-to-year variation", "The standard deviation of the yearly yield, over its mean."
        ),
        "collapse_percent": Measure(
            "Risk of collapse, %",
            "The share of replicates in which the fish die out, or average under a tenth of the unfished biomass.",
            in_points=True,
        ),
    }


def is_only_likely(estimate: Estimate) -> bool:
    """Return whether a change has all of its range on one side of 0, and yet fails the sign test.

    That happens when there are too few independent replicates.
    """
    return not estimate.differs and (estimate.percent_low or 0) * (estimate.percent_high or 0) > 0


def _change(estimate: Estimate, today: Estimate, measure: Measure, scale: float) -> str:
    """Format the change between two shown values, with ≈ if it is not clear and ? if it is doubtful."""
    if estimate.typical is None or today.typical is None or not measure.has_change:
        return ""
    value, usual = estimate.typical, today.typical
    if max(value, usual) * scale < LEAST_SHOWN or not (usual or measure.in_points):
        return ""
    if abs(value - usual) < 0.005 * usual or not (estimate.differs or is_only_likely(estimate)):
        return "≈"
    doubt, sign = "" if estimate.differs else "?", "+" if value >= usual else "−"
    if measure.in_points:
        points = abs(float(f"{value:.3g}") - float(f"{usual:.3g}"))
        return f"{sign}{points:.{1 if points < 10 else 0}f} pts{doubt}"
    return percent_text(100 * (value / usual - 1)) + doubt


def _cell(estimate: Estimate, changes: list[str], measure: Measure, scale: float) -> Cell:
    if estimate.typical is None:
        return Cell("undefined" if measure.has_change else "–")
    value, low, high = (
        amount_text((each or 0) * scale, measure.decimals)
        for each in (estimate.typical, estimate.low, estimate.high)
    )
    return Cell(value, "" if low == high else f"{low} to {high}", *changes)


def _cells(outcomes: list[Outcome], period: str, name: str, measure: Measure, scale: float) -> list[Cell]:
    """Return one measure's cell for each rule. In the long run it has the change with fixed growth too."""
    today = outcomes[0]
    periods = [period, "fixed_growth"] if period == "long_run" and name in today.fixed_growth else [period]
    cells = []
    for outcome in outcomes:
        pairs = [(getattr(outcome, each)[name], getattr(today, each)[name]) for each in periods]
        changes = [] if outcome is today else [_change(*pair, measure, scale) for pair in pairs]
        cells.append(_cell(pairs[0][0], changes, measure, scale))
    return cells


def display_tables(assessment: Assessment, comparison: Comparison) -> dict[str, Table]:
    """Return a comparison's tables by name: the long run, the first years, chances and per recruit."""
    titles = {
        "long_run": f"The long run (years {comparison.years // 2 + 1} to {comparison.years})",
        "first_years": f"The first {FIRST_YEARS} years",
    }
    tables, outcomes, units = {}, assessment.outcomes, Units(comparison.unit)
    for period, title in titles.items():
        rows = []
        for name, measure in measures(comparison).items():
            if (
                name.replace("_per_ha", "_mm") in SIZE_CLASSES
                and getattr(comparison, name.replace("_per_ha", "_mm")) == comparison.big_mm
            ):
                continue  # they are the big fish
            estimates = [getattr(outcome, period).get(name) for outcome in outcomes]
            if None in estimates or not (measure.has_change or any(each.median for each in estimates)):
                continue
            cells = _cells(outcomes, period, name, measure, units.scale(name))
            if name == "bags_filled_percent":
                has_bag = (outcome.rule.bag_limit is not None for outcome in outcomes)
                cells = [cell if has else Cell("–") for cell, has in zip(cells, has_bag, strict=True)]
            # The unfished lake is still recovering then, so the share is higher than in the long run.
            label = (
                measure.label
                if period == "long_run"
                else measure.label.replace("unfished", "a lake closed today")
            )
            rows.append(Row(label, measure.help, cells))
        tables[period] = Table(title, rows)
    return tables | {"chances": _chances(assessment), "per_recruit": _per_recruit(assessment, units)}


def _chances(assessment: Assessment) -> Table:
    labels = {"yield": "On yield", "big_fish": "On big fish", "both": "On both"}
    rows = [
        Row(
            label,
            "The share of the replicates in which it gives more in the long run.",
            [Cell("–"), *(Cell(f"{outcome.chances[name]:.0%}") for outcome in assessment.outcomes[1:])],
        )
        for name, label in labels.items()
    ]
    return Table("The chance that it beats today's rule", rows)


def _per_recruit(assessment: Assessment, units: Units) -> Table:
    unit, scale = ("oz", 16 / 1000 / KG_PER_LB) if units.mass == "lb" else ("g", 1)
    rows = [
        Row(
            f"Yield per recruit, {unit}",
            "What one yearling yields in its life, if growth and natural deaths are fixed.",
            [Cell(amount_text(scale * each.yield_per_recruit_g)) for each in assessment.outcomes],
        ),
        Row(
            "SPR, %",
            "Spawning potential ratio: a yearling's lifetime eggs with fishing, against those without.",
            [
                Cell("undefined" if each.spr is None else f"{100 * each.spr:.0f}")
                for each in assessment.outcomes
            ],
        ),
    ]
    return Table("Per recruit, with fixed growth", rows)


def csv_rows(assessment: Assessment, scenario: Scenario) -> list[dict[str, Any]]:
    """Return a comparison's rows for CSV, in the metric units that the measures' names state.

    If the user works in inches, each is given again in US units.
    """
    lake, units = scenario.real_lake, Units(assessment.unit)
    about: dict[str, Any] = {
        "lake": scenario.origin.title,
        "species": lake.species_in_words if lake else None,
        "big_fish_mm": comparison_of(scenario).big_mm,
    }
    rows = [row | about for row in assessment.rows()]
    if assessment.unit != "in":
        return rows
    for row in rows:
        scale = units.scale(row["measure"])
        row |= {
            f"us_{name}": row.get(name) and row[name] * scale for name in ("median", "low", "high", "change")
        }
        row["us_unit"] = units.unit_of(row["measure"])
        row["us_typical"] = row.get("typical") and row["typical"] * scale
    return rows
