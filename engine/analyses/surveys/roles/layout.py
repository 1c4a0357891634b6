"""The roles that a table's columns have been given so far."""

from dataclasses import dataclass, field

from engine.analyses.surveys import headings, vocabulary
from engine.analyses.surveys.choices import ROLES, WIDE
from engine.analyses.surveys.table import Column, Table
from engine.analyses.surveys.values import LengthClass, plain

OF_OTHER_THINGS = (
    vocabulary.CIRCUMSTANCE,
    vocabulary.TRAIT,
    vocabulary.TALLIED,
    vocabulary.DATE,
    vocabulary.YEAR,
    vocabulary.BIRTH,
    vocabulary.WEIGHT,
    vocabulary.AGE,
)


@dataclass
class Layout:
    """A layout records which column of a table holds what. It is filled in as the columns are judged."""

    table: Table
    chosen: dict[str, str]  # by the user
    columns: dict[str, Column] = field(default_factory=dict)  # of the roles that have one column
    counts: list[Column] = field(default_factory=list)
    classes: dict[Column, LengthClass] = field(default_factory=dict)  # if counts are by length
    numbers: dict[str, list[int]] = field(
        default_factory=dict
    )  # if they are by year, date (its month) or age
    spare_length: Column | None = None  # another measure of the same fish
    spare_weights: list[Column] = field(default_factory=list)  # of other fish, as in another unit
    possible_counts: list[Column] = field(default_factory=list)
    rival_ages: list[Column] = field(default_factory=list)
    explained: set[Column] = field(default_factory=set)  # unused, and known not to matter
    doubts: dict[str, str] = field(default_factory=dict)  # for a role, what the user must settle
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was done as asked, or can hardly be wrong

    def free(self) -> list[Column]:
        """Return the columns that hold something and have no role yet."""
        taken = {*self.columns.values(), *self.counts, *self.explained}
        return [column for column in self.table.columns if column not in taken and column.examples]

    def unknown(self) -> list[Column]:
        """Return the columns with no role whose heading and contents do not tell what they are."""
        return [
            column
            for column in self.free()
            if not any(words.among(column.words) for words in OF_OTHER_THINGS)
            and not headings.means_length(column.name)
            and column.share(lambda text: plain(text) in vocabulary.TRAIT_VALUES) < 1
        ]

    def headings(self) -> dict[str, str | None]:
        """Return the heading of each role's column, or None for a role that has none."""
        names = {role: column.name for role, column in self.columns.items()}
        if "birth" in names:
            names["age"] = names["birth"]
        if self.classes:
            names["length"] = WIDE
        if self.counts:
            first, last = self.counts[0].name, self.counts[-1].name
            is_many = len(self.counts) > 3
            names["count"] = (
                f"{first} to {last}" if is_many else "+".join(column.name for column in self.counts)
            )
        return {role: names.get(role) for role in ROLES} | dict.fromkeys(
            self.numbers, "(the counts' headings)"
        )
