"""A fishing rule."""

import math
from dataclasses import dataclass, replace
from typing import Any

from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.model import Model
from engine.core.parameters import MM_PER_UNIT, Values, read_number
from engine.models.fishing import exploitation, fishing_for
from engine.models.shared_parameters import HARVEST_RATE

LONGEST_NAME, LARGEST_BAG, MOST_YEARS = 60, 500, 200
MOST_SHARE = 0.999
# Each kind of rule: the parameters that its lower and upper length set.
KINDS = {
    "none": (None, None),
    "minimum": ("harvest_min_length", None),
    "maximum": (None, "harvest_max_length"),
    "harvest-slot": ("harvest_min_length", "harvest_max_length"),
    "protected-slot": ("protected_min_length", "protected_max_length"),
}
# Each way to give the pressure: its name in a message, its limits and its unit.
PRESSURES = {
    "yearly_share": ("The share caught a year under", (0, MOST_SHARE), "(99.9%)"),
    "daily_rate": ("The daily rate of", HARVEST_RATE.limits, ""),
    "exploitation": ("The exploitation under", (0, 0.95), "(95%)"),
    "effort": ("The effort under", (0, 20), "times today's"),
}
NO_LIMITS: Values = {"harvest_min_length": 0.0} | dict.fromkeys(
    ("harvest_max_length", "protected_min_length", "protected_max_length")
)


def daily_rate(yearly_share: float, season_days: float) -> float:
    """Return the daily death rate at which fishing alone would kill this share in a year.

    It is F = −ln(1 − cf), spread over the season.
    """
    return -math.log1p(-yearly_share) / season_days


def yearly_share(daily_rate: float, season_days: float) -> float:
    """Return the share that fishing at this daily rate would kill in a year, if nothing else did."""
    return abs(math.expm1(-daily_rate * season_days))


def set_fields(target: object, **values: object) -> None:
    """Set fields of a frozen dataclass, as its `__post_init__` must to store validated values."""
    for name, value in values.items():
        object.__setattr__(target, name, value)


def _in_unit(length_mm: float | None, unit: str) -> str:
    return f"{(length_mm or 0) / MM_PER_UNIT[unit]:.4g}"


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A rule is a size limit and a bag limit, and how hard the lake is fished under them.

    `kind` says which fish may be kept: "none" (all), "minimum" (from `lower_mm`), "maximum" (under
    `upper_mm`), "harvest-slot" (only those between the two) or "protected-slot" (all but those).

    `bag_limit` is the most fish that one trip may keep, and only one of them may be of `one_over_mm` or more.

    Netting takes `netting_share` of the fish under `netting_under_mm` out of the lake each spring, on top of
    angling. It goes on for `netting_years`, or for good if that is left out.

    The pressure is what it would be with no bag limit, and is one of these: `effort`, as a multiple of the
    lake's own fishing; `exploitation`, the share of keepable fish that is taken in a year; `yearly_share`,
    the share that fishing alone would kill in a year; or `daily_rate`, the death rate on each day of the
    growing season.

        Rule(name="20 cm, bag of 10", kind="minimum", lower_mm=200, bag_limit=10, effort=1)
    """

    name: str
    kind: str = "none"
    lower_mm: float | None = None
    upper_mm: float | None = None
    yearly_share: float | None = None
    daily_rate: float | None = None
    exploitation: float | None = None
    effort: float | None = None
    bag_limit: int | None = None
    one_over_mm: float | None = None
    netting_share: float | None = None
    netting_under_mm: float | None = None
    netting_years: int | None = None

    def __post_init__(self) -> None:
        name = self.name.strip() if isinstance(self.name, str) else ""
        if not 0 < len(name) <= LONGEST_NAME or not name.replace("\u00a0", " ").isprintable():
            raise ScenarioError(
                f"A rule needs a name of 1 to {LONGEST_NAME} letters on one line, not {quoted(self.name)}."
            )
        if not isinstance(self.kind, str) or self.kind not in KINDS:
            raise unknown_name("kind of rule", self.kind, KINDS)
        set_fields(self, name=name)
        for field, used in zip(("lower_mm", "upper_mm"), KINDS[self.kind], strict=True):
            what, raw = f"The {field.removesuffix('_mm')} length of {quoted(name)}", getattr(self, field)
            if bool(used) != (raw is not None):
                raise ScenarioError(
                    f"A rule of the kind {self.kind} {'needs' if used else 'has no'} {field}; see {quoted(name)}."
                )
            set_fields(self, **{field: read_number(raw, what, (1, 5000), "mm") if used else None})
        if self.lower_mm and self.upper_mm and self.lower_mm >= self.upper_mm:
            raise ScenarioError(f"The slot of {quoted(name)} must end at a greater length than it begins.")
        given = [field for field in PRESSURES if getattr(self, field) is not None]
        if len(given) != 1:
            raise ScenarioError(
                f"The rule {quoted(name)} needs either yearly_share or daily_rate, and not both; "
                "or exploitation or effort alone."
            )
        what, limits, unit = PRESSURES[given[0]]
        set_fields(
            self, **{given[0]: read_number(getattr(self, given[0]), f"{what} {quoted(name)}", limits, unit)}
        )
        if self.bag_limit is not None:
            bag = read_number(
                self.bag_limit, f"The bag limit of {quoted(name)}", (0, LARGEST_BAG), "fish", whole=True
            )
            set_fields(self, bag_limit=int(bag))
        if self.one_over_mm is not None:
            what = f"The length over which {quoted(name)} allows one fish"
            set_fields(self, one_over_mm=read_number(self.one_over_mm, what, (1, 5000), "mm"))
        if any(each is not None for each in (self.netting_share, self.netting_under_mm, self.netting_years)):
            self._read_netting()

    def _read_netting(self) -> None:
        name = quoted(self.name)
        if self.netting_share is None or self.netting_under_mm is None:
            raise ScenarioError(f"The netting under {name} needs both netting_share and netting_under_mm.")
        set_fields(
            self,
            netting_share=read_number(
                self.netting_share, f"The share netted under {name}", (0, MOST_SHARE), "(99.9%)"
            ),
            netting_under_mm=read_number(
                self.netting_under_mm, f"The length netted under {name}", (1, 5000), "mm"
            ),
        )
        if self.netting_years is not None:
            years = read_number(
                self.netting_years, f"The years of netting under {name}", (1, MOST_YEARS), whole=True
            )
            set_fields(self, netting_years=int(years))

    @property
    def format(self) -> int:
        """The oldest version of the format of files and links that can hold this rule."""
        if self.netting_share is not None:
            return 4
        if self.one_over_mm is not None:
            return 3
        return 1 if self.bag_limit is None and self.pressure[0] in ("yearly_share", "daily_rate") else 2

    @property
    def limits_a_trip(self) -> bool:
        """Whether it limits what one trip may keep, so that its effect depends on the catch per trip."""
        return self.bag_limit is not None or self.one_over_mm is not None

    def allows(self, length_mm: float) -> bool:
        """Tell whether a fish of this length is within the rule's length limits."""
        is_between = (self.lower_mm or 0) <= length_mm < (self.upper_mm or math.inf)
        return not is_between if self.kind == "protected-slot" else is_between

    @property
    def pressure(self) -> tuple[str, float]:
        """Return the name of the field that gives the fishing pressure, and its value."""
        return next((field, value) for field in PRESSURES if (value := getattr(self, field)) is not None)

    def with_pressure(self, field: str, value: Any) -> "Rule":
        """Return a copy whose fishing pressure is given by this field and value."""
        pressures: dict[str, Any] = dict.fromkeys(PRESSURES) | {field: value}
        return replace(self, **pressures)

    def rate_in(self, model: Model, values: Values) -> float:
        """Return the daily harvest rate, in a lake whose own fishing and natural deaths are in `values`."""
        days, (field, value) = model.season_days(values), self.pressure
        if field == "exploitation":
            return min(fishing_for(value, model.natural_mortality(values)) / days, HARVEST_RATE.limits[1])
        if field == "effort":
            return min(value * (values["harvest_rate"] or 0), HARVEST_RATE.limits[1])
        return daily_rate(value, days) if field == "yearly_share" else value

    def pressures_in(self, model: Model, values: Values) -> dict[str, float]:
        """Return the rule's fishing pressure in each of the four ways to give it, for one lake."""
        rate, days, own = self.rate_in(model, values), model.season_days(values), values["harvest_rate"]
        pressures = {
            "yearly_share": yearly_share(rate, days),
            "daily_rate": rate,
            "exploitation": float(exploitation(rate * days, model.natural_mortality(values))),
            "effort": rate / own if own else 1,
        }
        return {field: min(value, PRESSURES[field][1][1]) for field, value in pressures.items()}

    def in_words(self, unit: str) -> str:
        """Return the size and bag limits and any netting in words, with lengths in `unit`."""
        low, high = (_in_unit(each, unit) for each in (self.lower_mm, self.upper_mm))
        lengths = {
            "none": "no length limit",
            "minimum": f"keep only fish from {low} {unit}",
            "maximum": f"keep only fish under {high} {unit}",
            "harvest-slot": f"keep only fish of {low} to {high} {unit}",
            "protected-slot": f"release fish of {low} to {high} {unit}",
        }[self.kind]
        parts = [lengths]
        if self.bag_limit is not None:
            parts.append(f"at most {self.bag_limit} fish a trip")
        if self.one_over_mm is not None:
            parts.append(f"only one fish a trip over {_in_unit(self.one_over_mm, unit)} {unit}")
        if self.netting_share:
            parts.append(f"each spring net out {self._netting_in_words(unit, 'of the fish under')}")
        return ", and ".join(parts)

    def label(self, unit: str) -> str:
        """Return a short name that states all the rule's limits, such as "Minimum 20 cm, bag of 10"."""
        low, high, one_over = (
            _in_unit(each, unit) for each in (self.lower_mm, self.upper_mm, self.one_over_mm)
        )
        lengths = {
            "none": [],
            "minimum": [f"minimum {low} {unit}"],
            "maximum": [f"maximum {high} {unit}"],
            "harvest-slot": [f"keep only {low} to {high} {unit}"],
            "protected-slot": [f"release {low} to {high} {unit}"],
        }
        parts = lengths[self.kind]
        if self.one_over_mm is not None:
            parts.append(f"one over {one_over} {unit}")
        if self.bag_limit is not None:
            parts.append(f"bag of {self.bag_limit}")
        if self.netting_share:
            parts.append(f"netting {self._netting_in_words(unit, 'under')}")
        return ", ".join(parts).capitalize() or "No limits"

    def _netting_in_words(self, unit: str, under: str) -> str:
        years = {None: "", 1: " for 1 year"}.get(self.netting_years, f" for {self.netting_years} years")
        return f"{100 * (self.netting_share or 0):.3g}% {under} {_in_unit(self.netting_under_mm, unit)} {unit}{years}"

    def values(self, season_days: float) -> Values:
        """Return the rule as the engine's parameters, or raise ScenarioError if they depend on the lake."""
        field, pressure = self.pressure
        if field not in ("yearly_share", "daily_rate") or self.limits_a_trip or self.netting_share:
            raise ScenarioError(f"The rates under {quoted(self.name)} depend on the lake; use compare_rules.")
        rate = daily_rate(pressure, season_days) if field == "yearly_share" else pressure
        return {**self.limits(), "harvest_rate": rate}

    def limits(self) -> Values:
        """Return the rule's length limits as the engine's parameters."""
        lengths = zip(KINDS[self.kind], (self.lower_mm, self.upper_mm), strict=True)
        return {**NO_LIMITS, **{name: length for name, length in lengths if name}}


def is_same_rule(one: Rule, other: Rule) -> bool:
    """Tell whether two rules differ in name at most."""
    return vars(one) | {"name": ""} == vars(other) | {"name": ""}
