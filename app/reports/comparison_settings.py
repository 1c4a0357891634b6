"""A comparison's settings, as the page's form and the report both give them."""

from dataclasses import dataclass

from app.units import Units
from app.wording import format_number
from engine import Scenario
from engine.analyses.limits import trip_draws
from engine.core import MM_PER_UNIT
from engine.scenarios import SIZE_CLASSES, comparison_of, usual_comparison

FEET_PER_METRE = 1 / 0.3048


@dataclass(frozen=True)
class Setting:
    """A setting of a comparison has a label, a kind of unit, and a text of help."""

    label: str
    kind: str = ""  # "length", "area", "depth" or "%"
    help: str = ""

    def unit(self, units: Units) -> tuple[str, float]:
        """Return the name of the unit that the user sees, and how many stored units make one of it."""
        is_us = units.length == "in"
        return {
            "length": (units.length, MM_PER_UNIT[units.length]),
            "area": ("acres" if is_us else "ha", units.hectares),
            "depth": ("ft", 1 / FEET_PER_METRE) if is_us else ("m", 1.0),
            "%": ("%", 0.01),
        }.get(self.kind, ("", 1.0))


GROUPS = {
    "Anglers and their gear": {
        "keep_length": Setting(
            "Anglers keep from", "length", "They release shorter fish of their own accord, whatever the rule."
        ),
        "gear_length": Setting(
            "Half are caught at",
            "length",
            "Smaller fish mostly escape the gear. At 0 it catches all sizes, even fry.",
        ),
        "gear_spread": Setting(
            "95% if longer by",
            "length",
            "How much longer a fish must be to be caught almost as well as the largest.",
        ),
        "release_mortality": Setting("Released fish that die", "%"),
        "noncompliance": Setting("Illegal fish kept", "%"),
    },
    "Catch per trip": {
        "catch_per_trip": Setting(
            "Keepable fish a trip",
            "",
            "The mean under today's rule, from a creel survey. A bag's effect rests on it.",
        ),
        "catch_dispersion": Setting(
            "Dispersion, k",
            "",
            "The lower it is, the more of the catch falls to a few trips. Creels give 0.4 to 1.3.",
        ),
    },
    "Size classes": {
        "stock_mm": Setting(
            "Stock",
            "length",
            "These begin as Gabelhouse's for the species. Where none are published, they are our own round values.",
        ),
        "quality_mm": Setting("Quality", "length"),
        "preferred_mm": Setting("Preferred", "length"),
        "trophy_mm": Setting("Trophy", "length"),
    },
    "Good and bad years": {
        "replicates": Setting(
            "Runs of each rule", "", "Each has its own start, and its own good and bad years."
        ),
        "years": Setting("Years"),
        "productivity_noise": Setting(
            "Noise in productivity", "%", "How much the lake's zooplankton varies from year to year."
        ),
        "survival_noise": Setting(
            "Noise in survival", "%", "How much natural deaths vary from year to year."
        ),
        "area_ha": Setting("Lake's area", "area"),
        "depth_m": Setting("Mean depth", "depth"),
    },
}
SETTINGS = {name: setting for group in GROUPS.values() for name, setting in group.items()}
CHOICES = (*SIZE_CLASSES, "replicates", "years")  # which say nothing of the lake
PAPER_LAKE_SETTINGS = ("area_ha", "depth_m")  # they change nothing in a real one
# The parameters in whose place the comparison puts its own.
REPLACED = ("harvest_m", "protected_", "lake_volume", "bag_share", "one_over_")


def shown_settings(scenario: Scenario) -> dict[str, str]:
    """Return each of a comparison's settings as it would be typed, in the user's units."""
    comparison = comparison_of(scenario)
    values = {name: getattr(comparison, name) for name in SETTINGS}
    values["keep_length"] = {**scenario.parameters, **comparison.values()}["keep_length"]
    return {
        name: format_number(values[name] / each.unit(Units(comparison.unit))[1], 4)
        for name, each in SETTINGS.items()
    }


def changed_parameters(scenario: Scenario) -> list[tuple[str, str]]:
    """Return the label and value of each parameter that was changed from the lake's own.

    Those that the comparison sets for itself are left out.
    """
    declared, units = scenario.model.parameters, Units(comparison_of(scenario).unit)
    own = []
    if scenario.rates:
        own = [("Rates of your own", ", ".join(scenario.rates.split("-")[:-1]).replace("_", " "))]
    return own + [
        (declared[name].label, units.converted(f"{format_number(value)} {declared[name].unit}".strip()))
        for name, value in scenario.departures().items()
        if name not in SETTINGS and not name.startswith(REPLACED)
    ]


def settings_in_words(scenario: Scenario) -> list[tuple[str, str]]:
    """Return a label and a value for each setting, each changed parameter and the seed, for the report.

    A setting that describes the lake or its anglers is marked as assumed while it has its usual value.
    """
    unit, shown = comparison_of(scenario).unit, shown_settings(scenario)
    units, usual = Units(unit), shown_settings(scenario.replace(comparison=usual_comparison(scenario, unit)))
    marks = {name: "(assumed)" for name in SETTINGS if name not in CHOICES and shown[name] == usual[name]}
    marks |= dict.fromkeys(trip_draws(scenario), "(assumed, over a range)")
    return [
        *(
            (each.label, " ".join(f"{shown[name]} {each.unit(units)[0]} {marks.get(name, '')}".split()))
            for name, each in SETTINGS.items()
            if not (scenario.real_lake and name in PAPER_LAKE_SETTINGS)
        ),
        *(
            (f"Changed from the lake's own: {label.lower()}", value)
            for label, value in changed_parameters(scenario)
        ),
        ("Seed", str(scenario.seed)),
    ]
