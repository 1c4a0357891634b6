"""Amounts in the user's units. Inches bring pounds and acres with them."""

import re
from dataclasses import dataclass

from app.wording import three_digits
from engine.core import HA_PER_ACRE, KG_PER_LB, MM_PER_UNIT, MOST_PERCENT

LEAST_SHOWN = 0.001
METRIC = re.compile(r"(?:(\d[\d,]*(?:\.\d+)?) to )?(\d[\d,]*(?:\.\d+)?) (mm|cm|kg/ha|ha)\b")


def amount_text(value: float, decimals: int | None = None) -> str:
    """Format an amount with `decimals` places, or else to three digits, with a tiny one as "<0.001"."""
    if decimals is not None:
        return f"{value:.{decimals}f}"
    return f"<{LEAST_SHOWN}" if 0 < value < LEAST_SHOWN else three_digits(value)


def percent_text(percent: float) -> str:
    """Format a change in percent as a whole number with its sign, such as "+12%" or "over +900%"."""
    if abs(percent) < 0.5:
        return "0%"
    return f"over +{MOST_PERCENT}%" if percent > MOST_PERCENT else f"{percent:+.0f}%".replace("-", "−")


@dataclass(frozen=True)
class Units:
    """The units in which a user sees amounts, all of which follow from the unit of length."""

    length: str

    @property
    def area(self) -> str:
        """Return the unit of area: "acre" or "ha"."""
        return "acre" if self.length == "in" else "ha"

    @property
    def area_word(self) -> str:
        """Return the unit of area as a word: "acre" or "hectare"."""
        return "acre" if self.length == "in" else "hectare"

    @property
    def mass(self) -> str:
        """Return the unit of mass: "lb" or "kg"."""
        return "lb" if self.length == "in" else "kg"

    @property
    def hectares(self) -> float:
        """Return the number of hectares in one unit of area."""
        return HA_PER_ACRE if self.length == "in" else 1.0

    def scale(self, measure: str) -> float:
        """Return the factor that converts a metric measure to these units.

        The ending of the measure's name, such as "_mm" or "_kg_per_ha", says what it is in.
        """
        if measure.endswith("_kg_per_ha"):
            return self.hectares / (KG_PER_LB if self.length == "in" else 1)
        if measure.endswith("_per_ha"):
            return self.hectares
        if measure.endswith("_mm"):
            return 1 / MM_PER_UNIT[self.length]
        return 1

    def unit_of(self, measure: str) -> str:
        """Return the unit in which a measure is shown, judged by the ending of its name, or else ""."""
        endings = {
            "_kg_per_ha": f"{self.mass}/{self.area}",
            "_per_ha": f"per {self.area}",
            "_mm": self.length,
        }
        return next((unit for ending, unit in endings.items() if measure.endswith(ending)), "")

    def text(self, measure: str, value: float) -> str:
        """Format a metric value of a measure in these units, such as "12.3 lb/acre"."""
        return f"{amount_text(value * self.scale(measure))} {self.unit_of(measure)}".strip()

    def length_text(self, millimetres: float) -> str:
        """Format a length in the user's unit, such as "9 in"."""
        return self.text("_mm", millimetres)

    def limit_text(self, millimetres: float) -> str:
        """Format a length that the user has set, with all the digits that they may have typed."""
        return f"{millimetres / MM_PER_UNIT[self.length]:.4g} {self.length}"

    def mass_text(self, kilograms: float) -> str:
        """Format a mass in pounds or kilograms, such as "120 kg"."""
        return f"{three_digits(kilograms / (KG_PER_LB if self.length == 'in' else 1))} {self.mass}"

    def area_text(self, hectares: float) -> str:
        """Format an area in acres or hectares, such as "50 ha"."""
        return f"{three_digits(hectares / self.hectares)} {'acres' if self.length == 'in' else 'ha'}"

    def converted(self, sentence: str) -> str:
        """Return a sentence with its metric amounts rewritten in US units, if the user has inches.

        A fit's account needs this, since it is saved with the lake, in the units of its survey.
        """

        def amounts(match: re.Match[str]) -> str:
            unit = match[3]
            if unit == "ha":
                scale, name = 1 / HA_PER_ACRE, "acres"
            else:
                measure = "_kg_per_ha" if unit == "kg/ha" else "_mm"
                scale, name = MM_PER_UNIT.get(unit, 1) * self.scale(measure), self.unit_of(measure)
            ends = [three_digits(scale * float(each.replace(",", ""))) for each in match.groups()[:2] if each]
            return f"{' to '.join(ends)} {name}"

        return METRIC.sub(amounts, sentence) if self.length == "in" else sentence
