"""A lake that was fitted to data. To a scenario it is what a preset is: its values and its settled state.

It also has the members, which are other sets of values that match the data as well, and an account of the
fit. It holds none of a survey's rows.
"""

import base64
import json
import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from engine.core.errors import ScenarioError, printable, quoted, unknown_name
from engine.core.model import State
from engine.core.parameters import MM_PER_UNIT, Values, read_number
from engine.models.registry import MODELS
from engine.scenarios import start_state
from engine.scenarios.rules import LARGEST_BAG
from engine.species.catalogue import ASSUMED_SPECIES, OTHER, PERCH_KINDS, SPECIES
from engine.species.record import Species

MODEL = MODELS["pulsed"]
BASES = ("ages", "typed", "lengths")
SOURCES = ("data", "given", "assumed")
# The model counts fish in litres, and a survey in hectares.
# Any depth would give the same lake, so one is fixed.
DEPTH_M = 5.0
LITRES_PER_HA = DEPTH_M * 1e7
AREA_LIMITS = (0.5, 1e7)
MOST_MEMBERS, LONGEST_NAME, MOST_SENTENCES, LONGEST_SENTENCE, LARGEST_TEXT = 100, 60, 30, 500, 300_000
PARTS = (
    "name",
    "basis",
    "unit",
    "bag_limit",
    "verdict",
    "sources",
    "lengths",
    "values",
    "settled",
    "members",
    "draws",
)
ADDED_IN_FORMAT_3 = ("as_species", "is_species_assumed", "species_name")
LONGEST_OVER_MEAN = 1.4  # the fastest growers at the oldest age, over the mean at the oldest that was fitted
Number = TypeVar("Number", float, None, float | None)


def rounded(value: Number, digits: int = 5) -> Number:
    """Return a number rounded to significant digits, or None for None.

    Five are far finer than any fit can tell, and short in a file or a link.
    """
    return value if value is None else float(f"{value:.{digits}g}")


def as_saved(sentences: Sequence[str]) -> list[str]:
    """Return sentences within the limits of a saved lake. One that is too long ends in an ellipsis."""
    lines = [printable(" ".join(each.split())) for each in sentences[:MOST_SENTENCES]]
    return [each if len(each) <= LONGEST_SENTENCE else f"{each[: LONGEST_SENTENCE - 1]}…" for each in lines]


def read_name(raw: object) -> str:
    """Return a lake's name without outer spaces, or raise ScenarioError unless it is one short line."""
    name = raw.strip() if isinstance(raw, str) else ""
    if not 0 < len(name) <= LONGEST_NAME or not name.replace("\u00a0", " ").isprintable():
        raise ScenarioError(
            f"A lake needs a name of 1 to {LONGEST_NAME} letters on one line, not {quoted(raw)}."
        )
    return name


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FittedLake:
    """A fitted lake holds the central `values` and `settled` state of a fit, and its members.

    The members are other lakes that match the data as well. `members` has a column for each parameter in
    which they differ, and `draws` one for each thing assumed.
    """

    name: str
    basis: str
    unit: str
    bag_limit: int  # today's, or 0 for none
    verdict: str
    sources: Mapping[str, Sequence[str]]  # sentences, for each of `SOURCES`
    lengths: Mapping[str, Sequence[float]]  # columns: age, observed_mm and fitted_mm
    values: Values
    settled: State
    members: Mapping[str, Sequence[float]]
    draws: Mapping[str, Sequence[float]]
    as_species: str
    is_species_assumed: bool
    species_name: str  # its record's, or the survey's own for a fish that has none
    one_over_mm: float | None  # today's
    warnings: Sequence[str]  # the fit's
    format: int  # 2 if it was saved before lakes had a species, and is then written as it was read

    def __repr__(self) -> str:
        return f"<{self.name!r}, fitted, with {self.member_count} members>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FittedLake) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    @cached_property
    def species(self) -> Species:
        """The record of its species. One that has no record of its own is given the lake's name and kept length."""
        if self.as_species != OTHER.key:
            return SPECIES[self.as_species]
        kept_from = max(self.values.get("keep_length") or 0, 0.3 * max(self.lengths["fitted_mm"]), 50)
        return replace(OTHER, name=self.species_name, keep_length_mm=kept_from)

    @property
    def species_in_words(self) -> str:
        """The name of its species, marked if that was only assumed."""
        return f"{self.species_name} (assumed)" if self.is_species_assumed else self.species_name

    @property
    def perch(self) -> str | None:
        """The kind of perch, "yellow" or "european", or None for another fish."""
        return next((kind for kind, each in PERCH_KINDS.items() if each.key == self.as_species), None)

    @property
    def longest_mm(self) -> float:
        """About the length of its longest fish."""
        return LONGEST_OVER_MEAN * max(self.lengths["fitted_mm"], default=0)

    @property
    def length_scale(self) -> float:
        """How many times as long as the papers' fish its species is, by the length from which it is kept."""
        return self.species.keep_length_mm / ASSUMED_SPECIES.keep_length_mm

    @property
    def member_count(self) -> int:
        """Return the number of members."""
        return len(next(iter(self.members.values()), ()))

    @property
    def area_ha(self) -> float:
        """Return the lake's area in hectares, from its volume and the fixed depth."""
        return (self.values["lake_volume"] or 0) / LITRES_PER_HA

    @property
    def is_area_assumed(self) -> bool:
        """Whether nobody gave the lake's area."""
        return any(sentence.startswith("An area of") for sentence in self.sources["assumed"])

    @property
    def season_share(self) -> float | None:
        """The share of a year's growth that was done when its fish were measured, if its account says."""
        account = " ".join(sentence for sentences in self.sources.values() for sentence in sentences)
        found = re.search(r"with (\d+)% of the year's growth done", account)
        return int(found[1]) / 100 if found else None

    def member(self, index: int, values: Values) -> Values:
        """Return `values` with one member's own parameters in place of the central lake's.

        Where `values` have been moved from the central lake's, the member's move in proportion.
        """
        own = {}
        for name, column in self.members.items():
            central, now, parameter = self.values.get(name), values[name], MODEL.parameters[name]
            if now is not None:
                value = column[index] * now / central if central else (now or column[index])
                own[name] = float(np.clip(round(value) if parameter.whole else value, *parameter.limits))
        return {**values, **own}

    def to_table(self) -> dict[str, Any]:
        """Return the lake as plain dicts and lists, for TOML or JSON."""
        optional = ("perch",) if self.format == 2 else ("perch", *ADDED_IN_FORMAT_3, "one_over_mm")
        table = {
            name: value
            for name in (PARTS[0], *optional, *PARTS[1:])
            if (value := getattr(self, name)) is not None
        }
        for name in ("sources", "lengths", "members", "draws"):
            table[name] = {key: list(column) for key, column in table[name].items()}
        if self.warnings:
            table["warnings"] = list(self.warnings)
        values = {name: "none" if value is None else value for name, value in self.values.items()}
        return table | {"values": values, "settled": start_state.to_table(MODEL, self.settled)}

    @cached_property
    def text(self) -> str:
        """Return the lake as text for a link: its table as JSON, deflated, in base64."""
        content = json.dumps(self.to_table(), separators=(",", ":"), sort_keys=True).encode()
        return base64.urlsafe_b64encode(zlib.compress(content, 9)).decode().rstrip("=")


@lru_cache(maxsize=32)
def from_text(text: str) -> FittedLake:
    """Return the fitted lake that a link's text encodes, or raise ScenarioError if it is damaged."""
    try:
        inflater = zlib.decompressobj()
        content = inflater.decompress(base64.urlsafe_b64decode(text + "=" * (-len(text) % 4)), LARGEST_TEXT)
        table = json.loads(content) if inflater.eof else None
    except (ValueError, zlib.error, RecursionError):
        table = None
    if table is None:
        raise ScenarioError("The fitted lake in the link is damaged; the link may have been cut short.")
    return from_table(table)


def from_table(raw: object) -> FittedLake:
    """Return the fitted lake that a table describes, or raise ScenarioError if any part is invalid."""
    table = _read_table(raw, "fit")
    known = (*PARTS, "perch", *ADDED_IN_FORMAT_3, "one_over_mm", "warnings")
    for name in table:
        if name not in known:
            raise unknown_name("part of a fit", name, known)
    for name in (*PARTS, *(ADDED_IN_FORMAT_3 if "as_species" in table else ["perch"])):
        if name not in table:
            raise ScenarioError(f"The fit lacks its {name}; the file may have been cut short.")
    for name, choices in {
        "perch": PERCH_KINDS,
        "as_species": SPECIES,
        "basis": BASES,
        "unit": MM_PER_UNIT,
    }.items():
        if name in table and table[name] not in tuple(choices):
            raise unknown_name(f"{name} of a fit", table[name], choices)
    values = {
        name: MODEL.parameter(name).read(value)
        for name, value in _read_table(table["values"], "values").items()
    }
    members, draws, lengths = (_read_columns(table[name], name) for name in ("members", "draws", "lengths"))
    for name, column in members.items():
        for value in column:
            MODEL.parameter(name).read(value)
    if len({len(column) for column in (*members.values(), *draws.values())}) > 1:
        raise ScenarioError("The fit's members and draws must be lists of one length.")
    if set(lengths) != {"age", "observed_mm", "fitted_mm"} or "lake_volume" not in values:
        raise ScenarioError(
            "The fit needs lake_volume among its values, and age, observed_mm and fitted_mm as its lengths."
        )
    sources = _read_table(table["sources"], "sources")
    warnings = _read_sentences(table.get("warnings", []))
    of_species = _read_species(table, _read_sentences(sources.get("assumed", [])))
    if warnings:
        of_species["format"] = 4
    return FittedLake(
        name=read_name(table["name"]),
        basis=table["basis"],
        unit=table["unit"],
        bag_limit=int(read_number(table["bag_limit"], "The fit's bag limit", (0, LARGEST_BAG), whole=True)),
        verdict=_read_sentences([table["verdict"]])[0],
        sources={name: _read_sentences(sources.get(name, [])) for name in SOURCES},
        lengths=lengths,
        values=values,
        settled=start_state.checked(
            MODEL, start_state.from_table(MODEL, _read_table(table["settled"], "settled lake"))
        ),
        members=members,
        draws=draws,
        warnings=warnings,
        **of_species,
    )


def _read_species(table: Mapping[str, Any], assumed: Sequence[str]) -> dict[str, Any]:
    """Return the fields that format 3 added. A lake of format 2 has a kind of perch, and an account, in their place."""
    one_over = table.get("one_over_mm")
    if one_over is not None:
        one_over = read_number(one_over, "The fit's one_over_mm", (1, 5000), "mm")
    if "as_species" not in table:
        species = PERCH_KINDS[table["perch"]]
        is_assumed = any(sentence.startswith("The species is") for sentence in assumed)
        fields = {"as_species": species.key, "is_species_assumed": is_assumed, "species_name": species.name}
        return fields | {"one_over_mm": one_over, "format": 2 if one_over is None else 3}
    if not isinstance(table["is_species_assumed"], bool):
        raise ScenarioError("The fit's is_species_assumed must be true or false.")
    species = SPECIES[table["as_species"]]
    if "perch" in table and PERCH_KINDS[table["perch"]] is not species:
        raise ScenarioError("The fit's perch and as_species name different fish; remove its perch.")
    name = read_name(table["species_name"]) if species is OTHER else species.name
    fields = {
        "as_species": species.key,
        "is_species_assumed": table["is_species_assumed"],
        "species_name": name,
    }
    return fields | {"one_over_mm": one_over, "format": 3}


def _read_table(raw: object, what: str) -> Mapping[str, Any]:
    if not isinstance(raw, Mapping) or len(raw) > 100:
        raise ScenarioError(
            f"A fitted lake's {what} must be a table of 100 entries at most, not {quoted(raw)}."
        )
    return raw


def _read_columns(raw: object, what: str) -> dict[str, tuple[float, ...]]:
    table = _read_table(raw, what)
    if (
        not all(isinstance(each, list) and len(each) <= MOST_MEMBERS for each in table.values())
        or len(set(map(len, table.values()))) > 1
    ):
        raise ScenarioError(f"The fit's {what} must be lists of one length, which is {MOST_MEMBERS} at most.")
    return {
        name: tuple(read_number(each, f"Each of the fit's {what}", (0, 1e15)) for each in column)
        for name, column in table.items()
    }


def _read_sentences(raw: object) -> tuple[str, ...]:
    if (
        not isinstance(raw, list)
        or len(raw) > MOST_SENTENCES
        or not all(
            isinstance(each, str) and len(each) <= LONGEST_SENTENCE and each.isprintable() for each in raw
        )
    ):
        raise ScenarioError(f"The fit's account must be short sentences, not {quoted(raw)}.")
    return tuple(raw)
