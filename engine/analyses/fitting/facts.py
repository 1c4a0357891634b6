"""What the user knows of their lake, and what is assumed where they do not."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.parameters import read_length, read_number, unit_typed
from engine.models.shared_parameters import KEEP_LENGTH
from engine.scenarios.fitted_lake import AREA_LIMITS, read_name
from engine.scenarios.rules import Rule
from engine.species.record import Species

USUAL_AREA_HA = 100.0
LIGHTEST_G, HEAVIEST_G = 15, 300  # at 200 mm: from a fish like a gar to one like a sunfish
# The growth responses (%) that the members cover evenly. docs/feedback.md gives the evidence.
FEEDBACK = {"weak": (0.5, 4.0), "usual": (1.0, 12.0), "strong": (8.0, 18.0)}
DEPLETIONS = ("zooplankton_depletion", "large_prey_depletion")


class Assumption(NamedTuple):
    """Something that one survey cannot tell, with the range that is assumed for it.

    Members are spread from `low` to `high`, evenly or in logarithms, and the central lake is midway.
    """

    label: str
    low: float
    high: float
    limits: tuple[float, float]
    help: str
    is_log: bool = False


ASSUMPTIONS = {
    "large_prey_depletion": Assumption(
        "Larger prey eaten down",
        0.1,
        0.6,
        (0.01, 0.85),
        "The share by which the fish keep their larger prey below what a lake with no fish would hold. The more it "
        "is, the more growth slows when a rule leaves more fish. If you give it, it sets the feedback.",
    ),
    "zooplankton_depletion": Assumption(
        "Zooplankton eaten down", 0.15, 0.7, (0.01, 0.85), "The same, for the food of the young."
    ),
    "compensation": Assumption(
        "Spare young",
        1.5,
        10,
        (1.1, 100),
        "How many times more young hatch than find room. Near 1, fewer spawners soon mean fewer young.",
        is_log=True,
    ),
    "voracity": Assumption(
        "Voracity", 10, 200, (0.1, 1000), "How keenly the fish hunt each other.", is_log=True
    ),
    "fishing_share": Assumption(
        "Fishing's share of deaths",
        0.1,
        0.5,
        (0, 0.9),
        "Among the fish that anglers keep. It is not used if you give the exploitation or M.",
    ),
    "season_length": Assumption(
        "Growing season, days",
        85,
        142,
        (60, 240),
        "The days of each year on which the fish grow.",
        is_log=True,
    ),
    "keep_length": Assumption(
        f"{KEEP_LENGTH.label}, {KEEP_LENGTH.unit}", 150, 150, KEEP_LENGTH.limits, KEEP_LENGTH.help
    ),
    "year_class_noise": Assumption(
        "Strong and weak years",
        0.8,
        0.8,
        (0, 2),
        "How much year classes vary, as the SD of the logarithm. It widens the bands, and is not in the central lake.",
    ),
}


@dataclass(frozen=True, kw_only=True)
class Facts:
    """What the user knows of their lake. Each fact is None if it is not known.

    `assumptions` maps a name of `ASSUMPTIONS` to a value, or to the two ends of a range.
    """

    name: str = "My lake"
    area_ha: float | None = None
    month: int | None = None
    rule: Rule | None = None  # today's, of which the pressure is not used
    exploitation: float | None = None
    biomass_kg_per_ha: float | None = None
    maturity_mm: float | None = None
    natural_mortality: float | None = None  # M, a year
    length_weight: tuple[float, float] | None = None  # a and b, in place of the species'
    feedback: str | None = None
    assumptions: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        numbers = {
            "area_ha": ("The lake's area in hectares", AREA_LIMITS),
            "exploitation": ("The exploitation, as a share such as 0.25,", (0, 0.9)),
            "natural_mortality": ("The natural mortality M, as a yearly rate such as 0.3,", (0.05, 2.5)),
            "biomass_kg_per_ha": ("The biomass in kg/ha", (0.5, 500)),
        }
        valid: dict[str, object] = {"name": read_name(self.name)}
        for name, (what, limits) in numbers.items():
            if (raw := getattr(self, name)) is not None:
                valid[name] = read_number(raw, what, limits)
        if self.month is not None:
            valid["month"] = int(read_number(self.month, "The month", (1, 12), whole=True))
        if self.maturity_mm is not None:
            what = "The length at maturity"
            valid["maturity_mm"] = read_number(read_length(self.maturity_mm, what), what, (50, 1200), "mm")
        if self.length_weight is not None:
            valid["length_weight"] = _read_length_weight(self.length_weight)
        if self.feedback is not None and self.feedback not in tuple(FEEDBACK):
            raise unknown_name("feedback", self.feedback, FEEDBACK)
        if self.feedback is not None and self.response_range is None:
            raise ScenarioError(
                "The depletions of the foods are what set the feedback, so give them or it, not both."
            )
        if not isinstance(self.rule, Rule | None):
            raise ScenarioError(f"Today's rule must be a Rule, not {quoted(self.rule)}.")
        if self.rule is not None and self.rule.netting_share:
            raise ScenarioError("A fit cannot allow for netting, so leave it out of today's rule.")
        if self.rule is not None and self.rule.bag_limit == 0:
            raise ScenarioError(
                "A lake cannot be fitted under a bag limit of 0; if no fish are kept, give an exploitation of 0."
            )
        valid["assumptions"] = {name: _read_range(name, raw) for name, raw in self.assumptions.items()}
        for name, value in valid.items():
            object.__setattr__(self, name, value)

    @property
    def response_range(self) -> tuple[float, float] | None:
        """The growth responses (%) that the members cover, or None if the user's own depletions set the feedback."""
        if any(name in self.assumptions for name in DEPLETIONS):
            return None
        return FEEDBACK[self.feedback or "usual"]

    def range_of(self, name: str, species: Species) -> tuple[float, float]:
        """Return the two ends of an assumption's range: the user's, or else the species', or else the usual ones."""
        of_species = {"voracity": species.voracity, "keep_length": (species.keep_length_mm,) * 2}
        low, high = (
            self.assumptions.get(name)
            or of_species.get(name)
            or (ASSUMPTIONS[name].low, ASSUMPTIONS[name].high)
        )
        return low, high


def _read_length_weight(raw: object) -> tuple[float, float]:
    if not isinstance(raw, tuple | list) or len(raw) != 2:
        raise ScenarioError(
            "The length-weight curve is a and b of log10 W(g) = a + b log10 L(mm), such as -5.2,3.1."
        )
    slope = read_number(raw[1], "The length-weight curve's b", (2.5, 3.8))
    intercept = read_number(
        raw[0], "The length-weight curve's a, which is a logarithm for g and mm,", (-8, -3)
    )
    if not LIGHTEST_G < (weight := 10**intercept * 200**slope) < HEAVIEST_G:
        raise ScenarioError(
            f"By that length-weight curve a fish of 200 mm weighs {weight:.3g} g; give a and b for g and mm."
        )
    return intercept, slope


def _read_range(name: str, raw: object) -> tuple[float, float]:
    if name not in ASSUMPTIONS:
        raise unknown_name("assumption", name, ASSUMPTIONS)
    ends = list(raw) if isinstance(raw, tuple | list) else [raw]
    what = f"{ASSUMPTIONS[name].label} ({name})"
    if len(ends) not in (1, 2):
        raise ScenarioError(f"{what} takes one value, or the two ends of a range.")
    if name == KEEP_LENGTH.name:  # which may have a unit
        ends = [read_length(end, what) if unit_typed(end) else end for end in ends]
    low, high = (read_number(end, what, ASSUMPTIONS[name].limits) for end in (ends[0], ends[-1]))
    if low > high:
        raise ScenarioError(f"{what} must have its low end first, not {low:g} to {high:g}.")
    return low, high
