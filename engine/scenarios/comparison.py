"""The comparison of rules that a scenario can carry."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from engine.core.errors import ScenarioError, unknown_name
from engine.core.parameters import MM_PER_UNIT, Values, read_number
from engine.models.shared_parameters import FISHING_RULES, KEEP_LENGTH, LAKE_VOLUME
from engine.scenarios.rules import MOST_YEARS, Rule, set_fields
from engine.species.record import SizeClasses

SIZE_CLASSES = SizeClasses._fields
MOST_RULES = 5
ADDED_IN_FORMAT_2 = ("keep_length", "catch_per_trip", "catch_dispersion")
ADDED_IN_FORMAT_4 = ("big_fish_mm", "lose_at_most", "lose_of")
LOSSES = {"yield": "yield_kg_per_ha", "kept": "kept_per_ha"}  # what a goal may give up, and its measure
_OPTIONAL = ("keep_length", "big_fish_mm", "lose_at_most")
_GEAR = {
    each.name: (each.label, each.limits)
    for each in FISHING_RULES.parameters
    if not each.optional and each.since_format == 1
}
_NUMBERS: dict[str, tuple[str, tuple[float, float]]] = _GEAR | {
    "area_ha": ("The lake's area in hectares", (0.01, 1e7)),
    "depth_m": ("The lake's mean depth in metres", (0.1, 500)),
    "survival_noise": ("The noise in survival", (0, 1)),
    "productivity_noise": ("The noise in productivity", (0, 1)),
    "keep_length": (KEEP_LENGTH.label, KEEP_LENGTH.limits),
    "catch_per_trip": ("The catch per trip", (0.01, 500)),
    "catch_dispersion": ("The dispersion of catches", (0.05, 1000)),
    "big_fish_mm": ("The length of a big fish in mm", (1, 5000)),
    "lose_at_most": ("The percentage that may be lost", (0, 100)),
    "replicates": ("The number of replicates", (6, 100)),
    "years": ("The number of years", (10, MOST_YEARS)),
    **{
        f"{size}_mm": (f"The {size} length in mm", (1, 5000))
        for size in ("stock", "quality", "preferred", "trophy")
    },
}


class _UsualNumber(float):
    """The default of a setting, which a real lake replaces with its own. The same number, if it is given, stays."""


class _UsualUnit(str):
    """The default unit, which a real lake replaces with its own."""


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The `rules` to compare, today's first and up to four others, with all that they share.

    The gear catches half as well at `gear_length` (mm) as at its best, and 95% as well at `gear_spread` more.
    `release_mortality` is the share of released fish that die, and `noncompliance` the share of illegal fish
    that are kept. Anglers release fish under `keep_length`, which begins as the lake's own. For bag limits, a trip
    under today's rule catches `catch_per_trip` keepable fish on average, by a negative binomial distribution whose
    variance is m + m²/`catch_dispersion`. The area and depth change nothing per hectare in a real lake.

    Each rule is run `replicates` times for `years`, with good and bad years of the spread that
    the two noises give. The four lengths in mm are the size classes, and `unit` ("mm", "cm" or "in") is for
    showing lengths. "Big fish" are those of `big_fish_mm` or more, or of quality length if that is left out.

    `lose_at_most` and `lose_of` state a goal for `choose_rule`: the most big fish, for at most that percentage less
    "yield" (as it is if left out) or fewer fish "kept".

    In a scenario of a real lake, the gear, the releases, the catch per trip, the size classes, the area and the unit
    are the lake's own unless they are given. The defaults here are for the papers' lakes.

        compare_rules(scenario.replace(comparison=Comparison(rules=[today, proposal], area_ha=50)))
    """

    rules: Sequence[Rule]
    area_ha: float = _UsualNumber(20.0)
    depth_m: float = 5.0
    gear_length: float = _UsualNumber(100.0)
    gear_spread: float = _UsualNumber(15.0)
    release_mortality: float = _UsualNumber(0.1)
    noncompliance: float = _UsualNumber(0.05)
    keep_length: float | None = None
    catch_per_trip: float = _UsualNumber(5.0)
    catch_dispersion: float = 0.67
    survival_noise: float = 0.1
    productivity_noise: float = 0.1
    replicates: int = 30
    years: int = 60
    stock_mm: float = _UsualNumber(130.0)
    quality_mm: float = _UsualNumber(200.0)
    preferred_mm: float = _UsualNumber(250.0)
    trophy_mm: float = _UsualNumber(380.0)
    unit: str = _UsualUnit("cm")
    big_fish_mm: float | None = None
    lose_at_most: float | None = None
    lose_of: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.rules, Sequence) or not 0 < len(self.rules) <= MOST_RULES:
            raise ScenarioError(
                f"A comparison needs today's rule, and can have {MOST_RULES - 1} others at most."
            )
        if len({rule.name for rule in self.rules}) < len(self.rules):
            raise ScenarioError("Each rule needs a name of its own.")
        if not isinstance(self.unit, str) or self.unit not in MM_PER_UNIT:
            raise unknown_name("unit", self.unit, MM_PER_UNIT)
        if self.lose_of is not None and self.lose_of not in tuple(LOSSES):
            raise unknown_name("thing to lose", self.lose_of, LOSSES)
        for name, (label, limits) in _NUMBERS.items():
            if not self.is_given(name) or (name in _OPTIONAL and getattr(self, name) is None):
                continue
            whole = name in ("replicates", "years")
            value = read_number(getattr(self, name), label, limits, whole=whole)
            set_fields(self, **{name: int(value) if whole else value})
        set_fields(self, rules=tuple(self.rules))
        lengths = [getattr(self, name) for name in SIZE_CLASSES if self.is_given(name)]
        if lengths != sorted(set(lengths)):
            raise ScenarioError("The size classes must rise in length: stock, quality, preferred, trophy.")
        LAKE_VOLUME.read(self.values()["lake_volume"])

    def is_given(self, name: str) -> bool:
        """Tell whether a setting has a value of its own, and not one that waits for the lake's."""
        return not isinstance(getattr(self, name), _UsualNumber | _UsualUnit)

    def filled_from(self, usual: Mapping[str, Any]) -> "Comparison":
        """Return this comparison with each setting that is not given taken from these, or else fixed at its default."""
        defaults = {name: _plain(getattr(self, name)) for name in SETTINGS if not self.is_given(name)}
        return replace(self, **{name: usual.get(name, default) for name, default in defaults.items()})

    @property
    def format(self) -> int:
        """The oldest version of the format of files and links that can hold this comparison."""
        if any(getattr(self, name) is not None for name in ADDED_IN_FORMAT_4):
            return 4
        is_newer = any(getattr(self, name) != getattr(USUAL_COMPARISON, name) for name in ADDED_IN_FORMAT_2)
        return max(2 if is_newer else 1, *(rule.format for rule in self.rules))

    @property
    def big_mm(self) -> float:
        """The length from which a fish counts as big."""
        return self.big_fish_mm or self.quality_mm

    @property
    def size_classes(self) -> SizeClasses:
        """The four size classes together."""
        return SizeClasses(self.stock_mm, self.quality_mm, self.preferred_mm, self.trophy_mm)

    def values(self) -> Values:
        """Return what the rules share, as the engine's parameters."""
        shared = {name: getattr(self, name) for name in (*_GEAR, "survival_noise", "productivity_noise")}
        if self.keep_length is not None:
            shared["keep_length"] = self.keep_length
        return shared | {"lake_volume": self.area_ha * self.depth_m * 1e7}


SETTINGS = tuple(field.name for field in fields(Comparison) if field.name != "rules")


def _plain(value: Any) -> Any:
    if isinstance(value, _UsualUnit):
        return str(value)
    return float(value) if isinstance(value, _UsualNumber) else value


def comparison_to_table(comparison: Comparison) -> dict[str, Any]:
    """Return a comparison as plain data, without the settings that are not given."""
    rules = [
        {name: value for name, value in asdict(rule).items() if value is not None}
        for rule in comparison.rules
    ]
    settings = {name: _plain(getattr(comparison, name)) for name in SETTINGS}
    return {name: value for name, value in settings.items() if value is not None} | {"rules": rules}


def comparison_from_table(raw: object) -> Comparison:
    """Read a comparison from plain data, and refuse any name that it does not know."""
    rules = (
        raw.get("rules", comparison_to_table(USUAL_COMPARISON)["rules"]) if isinstance(raw, Mapping) else None
    )
    if (
        not isinstance(raw, Mapping)
        or not isinstance(rules, list)
        or not all(isinstance(each, Mapping) for each in rules)
    ):
        raise ScenarioError("A comparison must be a table, with a [[comparison.rules]] table for each rule.")
    for name in raw:
        if name != "rules" and name not in SETTINGS:
            raise unknown_name("setting of a comparison", name, SETTINGS)
    return Comparison(**{**raw, "rules": [_rule_from(each) for each in rules[: MOST_RULES + 1]]})


def _rule_from(raw: Mapping[str, Any]) -> Rule:
    known = [field.name for field in fields(Rule)]
    for name in raw:
        if name not in known:
            raise unknown_name("part of a rule", name, known)
    return Rule(**{"name": "", **raw})


USUAL_COMPARISON = Comparison(
    rules=(
        Rule(name="Today", yearly_share=0.4),
        Rule(name="Minimum length", kind="minimum", lower_mm=130, yearly_share=0.4),
        Rule(name="Maximum length", kind="maximum", upper_mm=150, yearly_share=0.4),
    )
).filled_from({})
