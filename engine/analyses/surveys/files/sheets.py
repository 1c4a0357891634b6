"""Making one table of a workbook's sheets.

Sheets with the same headings may each hold one sex, net or year, and are then put under one another. A sheet that
has more about the same fish, such as their ages, is put beside them by the fish's ID.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from engine.analyses.surveys import headings, vocabulary
from engine.analyses.surveys.files.text import split
from engine.analyses.surveys.values import is_missing, length_class, month_in, plain, year_in
from engine.core.errors import quoted

Rows = Iterator[list[str]]
OF_A_FISH = (vocabulary.AGE, vocabulary.WEIGHT, vocabulary.SEX, vocabulary.MATURITY)
UNNAMED = ("sheet", "blad", "tabelle", "taul", "feuil", "ark")  # what spreadsheets call a new one
COPIED_ROWS = 6  # that show one sheet to be a copy of part of another
MOST_JOINED = 200_000  # rows


@dataclass(frozen=True)
class Sheet:
    """A sheet, with its first rows, by which it is judged before it is read."""

    name: str
    top: list[list[str]]

    @cached_property
    def _filled(self) -> list[tuple[int, list[str]]]:
        return [(index, row) for index, row in enumerate(self.top) if any(row)]

    @cached_property
    def header(self) -> list[str]:
        """Its headings, without empty ones at either end."""
        return _trimmed(self.top[headings.header_row(self._filled)]) if self._filled else []

    @cached_property
    def has_lengths(self) -> bool:
        """Whether a row names a length, with numbers below it. A sheet of notes may name one too."""
        for place, (_, row) in enumerate(self._filled):
            below = [each for _, each in self._filled[place + 1 :]]
            if headings.has_classes(row) or any(
                headings.means_length(cell)
                and (not below or any(length_class(each[column]) for each in below))
                for column, cell in enumerate(row)
                if len(cell) < 40
            ):
                return True
        return False

    def is_like(self, other: "Sheet") -> bool:
        """Tell whether two sheets have the same headings, but for a few more in one, such as the weight of roe."""
        fewer, more = sorted((set(map(plain, each.header)) for each in (self, other)), key=len)
        return fewer <= more and 3 * len(fewer) >= 2 * len(more)

    def new_traits(self, survey: "Sheet") -> list[str]:
        """Return its headings that say something of a fish which a survey's sheet does not."""
        lacking = [
            words
            for words in OF_A_FISH
            if not any(words.among(headings.words(each)) for each in survey.header)
        ]
        return [name for name in self.header if any(words.among(headings.words(name)) for words in lacking)]

    def body(self, text: str) -> Rows:
        """Yield the rows below its headings, cut to the same columns, from the sheet as CSV."""
        rows = split(text, "comma")
        header = next((row for row in rows if _trimmed(row[:100]) == self.header), [])
        first = next((place for place, cell in enumerate(header) if cell), 0)
        return (
            [*row[first : first + len(self.header)], *[""] * (first + len(self.header) - len(row))]
            for row in rows
        )


def _trimmed(row: list[str]) -> list[str]:
    filled = [place for place, cell in enumerate(row) if cell]
    return row[filled[0] : filled[-1] + 1] if filled else []


def are_parts(sheets: list[Sheet]) -> bool:
    """Tell whether sheets' names show them to be parts of one catch, such as its sexes, nets or years."""

    def is_part(name: str) -> bool:
        words, numbered = headings.words(name), headings.numbered(name)
        is_known = vocabulary.CIRCUMSTANCE.among(words) or vocabulary.GEAR.among(words)
        is_numbered = numbered is not None and numbered[0] in ("", "n", "no", "nr")
        is_time = year_in(name) == name or month_in(name) is not None
        return (
            is_known or is_numbered or is_time or plain(name) in vocabulary.SEXES
        ) and not name.lower().startswith(UNNAMED)

    return len(sheets) > 1 and all(is_part(sheet.name) for sheet in sheets)


def has_copies(sheets: list[Sheet], texts: Mapping[str, str]) -> bool:
    """Tell whether any sheet begins with a run of another's rows, so that pooling them would count fish twice."""
    starts = {
        sheet.name: "".join(
            f"{','.join(row)}\n" for row in islice(sheet.body(texts[sheet.name]), COPIED_ROWS)
        )
        for sheet in sheets
    }
    return any(
        start.strip(",\n") and f"\n{start}" in texts[other]
        for name, start in starts.items()
        for other in starts
        if other != name
    )


def stacked(sheets: list[Sheet], texts: Mapping[str, str]) -> Rows:
    """Yield the rows of sheets that have the same headings, with the name of its sheet after each."""
    first, are_sexes = (
        max(sheets, key=lambda sheet: len(sheet.header)),
        all(plain(sheet.name) in vocabulary.SEXES for sheet in sheets),
    )
    for row in first.top:  # a title may give the unit
        if _trimmed(row) == first.header:
            break
        yield _trimmed(row)
    yield [*first.header, "sex (sheet)" if are_sexes else "sheet"]
    for sheet in sheets:
        own = list(map(plain, sheet.header))
        order = [own.index(name) if name in own else None for name in map(plain, first.header)]
        if len(set(own)) < len(own) == len(order):  # with a heading twice, only the order tells them apart
            order = list(range(len(own)))
        for row in filter(any, sheet.body(texts[sheet.name])):
            yield [*("" if place is None else row[place] for place in order), sheet.name]


def joined(
    rows: list[list[str]], survey: Sheet, other: Sheet, text: str
) -> tuple[list[list[str]], str] | None:
    """Return a survey's rows with another sheet's new traits beside them, and a sentence that says so.

    The result is None unless one heading of both sheets names each fish once.
    """
    traits, theirs = other.new_traits(survey), list(islice(other.body(text), MOST_JOINED + 1))
    start = next(
        (
            place
            for place, row in enumerate(rows)
            if _trimmed(row[:100])[: len(survey.header)] == survey.header
        ),
        None,
    )
    if start is None or len(theirs) > MOST_JOINED:
        return None
    header, body = rows[start], rows[start + 1 :]
    for name in filter(_could_name_a_fish, other.header):
        place = next((index for index, each in enumerate(header) if _is_same_id(each, name)), None)
        if place is None:
            continue
        ids, key = [plain(row[place]) if place < len(row) else "" for row in body], other.header.index(name)
        named = [each for each in ids if not is_missing(each)]
        # Of several readings of one fish, the first is used.
        added = {
            plain(row[key]): [row[other.header.index(each)] for each in traits]
            for row in theirs[::-1]
            if not is_missing(row[key])
        }
        matched = len(added.keys() & set(named))
        if len(set(named)) < len(named) or 2 * matched < min(len(added), len(named)) or not matched:
            continue
        width, blank = len(header), [""] * len(traits)
        wider = [
            [*row, *[""] * (width - len(row)), *added.get(each, blank)]
            for row, each in zip(body, ids, strict=True)
        ]
        said = (
            f"{', '.join(map(quoted, traits))} came from the sheet {quoted(other.name)}, by {quoted(name)}, "
            f"for {matched:,} fish."
        )
        return [*rows[:start], [*header, *traits], *wider], said
    return None


def _could_name_a_fish(heading: str) -> bool:
    words = headings.words(heading)
    return (
        vocabulary.FISH_ID.among((*words, "".join(words)))
        or vocabulary.COUNT_OR_NUMBER.among(words)
        or "sample" in words
    )


def _is_same_id(one: str, other: str) -> bool:
    both_are_ids = all(
        vocabulary.FISH_ID.among(headings.words(each))
        and not vocabulary.CIRCUMSTANCE.among(headings.words(each))
        for each in (one, other)
    )
    return bool(one) and (plain(one) == plain(other) or both_are_ids)
