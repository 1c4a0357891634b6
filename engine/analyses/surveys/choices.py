"""The user's options for reading a file. Whatever is left out is judged from the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.core.errors import unknown_name
from engine.core.parameters import MM_PER_UNIT
from engine.species.catalogue import find_species

ROLES = (
    "length",
    "count",
    "age",
    "weight",
    "year",
    "species",
    "gear",
    "fish",
    "date",
    "sex",
    "maturity",
    "factor",
)
FILTERS = ("species", "gear", "year")
MEASURES = ("total", "fork", "standard")
WIDE = "(a column for each length)"
NONE, ALL_SHEETS = "(none)", "(all)"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Choices are the user's options for reading a survey file, which always win over any guess."""

    unit: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_row: int | str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # from a role to a heading
    only: Mapping[str, str] = field(default_factory=dict)  # from a filter or a heading to a value
    measure: str | None = None
    length_factor: float | str | None = None  # total length over the measured one
    as_total: bool = False
    as_species: str | None = None

    def __post_init__(self) -> None:
        if unknown := self.columns.keys() - ROLES:
            raise unknown_name("kind of column", next(iter(unknown)), ROLES)
        find_species(self.as_species)
        if self.unit and self.unit not in MM_PER_UNIT:
            raise unknown_name("unit", self.unit, MM_PER_UNIT)
        if self.measure and self.measure not in MEASURES:
            raise unknown_name("measure of length", self.measure, MEASURES)
