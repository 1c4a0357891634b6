"""What a heading suggests, and which row the headings are in."""

import re
from collections import Counter
from functools import lru_cache
from typing import Literal

from engine.analyses.surveys import vocabulary as known
from engine.analyses.surveys.values import LengthClass, length_class, number, unaccented

Measure = Literal["total", "fork", "standard"]

LENGTH_UNITS = {
    r"mm|millimet\w+": "mm",
    r"cm|[czs]entimet\w+|senttimet\w+": "cm",
    r"inch|inches|zoll|pouces|in$": "in",  # the word 'in' only at the end: not in 'length in cm'
}
WEIGHT_UNITS = {
    r"g|gr|gm|gms|gram\w*": "g",
    r"kgs?|kilo(?:gram\w*|s)?": "kg",
    r"ozs?|ounces?": "oz",
    r"lbs?|pounds?": "lb",
    r"mg|milligram\w*": "mg",
}
# A short name that is run together with its unit, or with when it was taken, as in "lenmm" and "agecap".
RUN_TOGETHER = re.compile(
    r"\b(length|len|tl|fl|sl|weight|wt|wgt|age)(mm|cm|in|g|kg|lbs?|oz|(?:at)?cap(?:t|ture)?|obs)\b"
)
CLASS_PREFIX = re.compile(r"(?:length|langd|lange|len|tl|fl|mm|cm|in|lg|l|x)?[ _.]*+")
HEADER_WITHIN, MOST_CELLS_CHECKED = 50, 200  # rows that are not empty, and cells of each


@lru_cache(maxsize=4096)
def words(heading: str) -> tuple[str, ...]:
    """Return the words of a heading, in lower case and without accents: "TotalLength (mm)" has three."""
    text = (
        unaccented(re.sub(r"\(column \d+\)$", "", heading))
        .replace("#", " number ")
        .replace("%", " percent ")
        .replace('"', " inch ")
    )
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower()
    return tuple(re.findall(r"[a-z]+", RUN_TOGETHER.sub(r"\1 \2", text)))


def _unit(heading: str, units: dict[str, str]) -> str | None:
    text = " ".join(words(heading))
    return next((unit for pattern, unit in units.items() if re.search(rf"\b(?:{pattern})\b", text)), None)


def length_unit(heading: str) -> str | None:
    """Return the unit of length that a heading names ("mm", "cm" or "in"), or None."""
    return _unit(heading, LENGTH_UNITS)


def weight_unit(heading: str) -> str | None:
    """Return the unit of weight that a heading names ("mg", "g", "kg", "oz" or "lb"), or None."""
    return _unit(heading, WEIGHT_UNITS)


def means_length(heading: str) -> bool:
    """Return whether a heading names the length of a fish, and not that of a net or an otolith."""
    heading_words = words(heading)
    besides_unit = set(heading_words) - {"mm", "cm", "in", "inch", "inches"}
    is_bare = besides_unit == {"l"} or (
        length_unit(heading) is not None and besides_unit <= {"group", "class", "bin"}
    )
    # 'No. at length' is a count.
    is_count = "at" in heading_words and (
        known.COUNT.has(heading_words[0]) or known.COUNT_OR_NUMBER.has(heading_words[0])
    )
    return (
        (is_bare or known.LENGTH.among(heading_words))
        and not known.NOT_THE_BODY.among(heading_words)
        and not is_count
    )


def measure_in(heading: str) -> Measure | None:
    """Return the measure of length that a heading names ("fork", "standard" or "total"), or None."""
    kinds: dict[Measure, known.Words] = {
        "fork": known.FORK_LENGTH,
        "standard": known.STANDARD_LENGTH,
        "total": known.TOTAL_LENGTH,
    }
    return next((kind for kind, names in kinds.items() if names.among(words(heading))), None)


def count_meaning(heading: str) -> Literal["count", "count or number", "count of something"] | None:
    """Return how surely a heading names a count of fish, or None if it does not.

    "count" is sure, as in 'Frequency'. "count or number" could also be a fish's number, as in 'No'. "count of
    something" has other words too, as in 'Egg count'.
    """
    heading_words = words(heading)
    rest = [
        word
        for word in heading_words
        if not known.BESIDE_A_COUNT.has(word) and not known.COUNT_OR_NUMBER.has(word)
    ]
    if known.COUNT.among(heading_words) or (
        known.COUNT_OR_NUMBER.among(heading_words) and {"of", "at", "caught", "measured"} & set(heading_words)
    ):
        return "count" if all(map(known.COUNT.has, rest)) else "count of something"
    return "count or number" if known.COUNT_OR_NUMBER.among(heading_words) and not rest else None


def class_in(heading: str) -> LengthClass | None:
    """Return the length class that a heading such as '10-12' or 'L130' names, or None."""
    text = unaccented(heading).lower()
    prefix = CLASS_PREFIX.match(text)
    return length_class(text[prefix.end() if prefix else 0 :])


def numbered(heading: str) -> tuple[str, int] | None:
    """Return the stem and the number of a heading such as L1, Age 2 or 2019, or else None."""
    match = re.fullmatch(r"(\D*+)(\d{1,4})\+?(\D*+)", unaccented(heading).lower())
    return (f"{match[1]}{match[3]}".strip(" _.-"), int(match[2])) if match else None


def has_classes(row: list[str]) -> bool:
    """Return whether a row has three length classes in order, beside other cells."""
    short = [cell for cell in row[:MOST_CELLS_CHECKED] if 0 < len(cell) < 40]
    middles = [each.taken_at for each in map(class_in, short) if each]
    return 3 <= len(middles) < len(short) and middles == sorted(set(middles))


def header_row(rows: list[tuple[int, list[str]]]) -> int:
    """Return the position of the row of headings, which may lie below a title and notes.

    `rows` are the first rows that are not empty, each with its position.
    """
    filled = [(index, [cell for cell in row if cell]) for index, row in rows]
    usual = Counter(len(cells) for _, cells in filled).most_common(1)[0][0]
    wide = [
        (index, cells) for index, cells in filled if len(cells) >= min(usual, 2) and len(cells) > 0.6 * usual
    ]
    if usual == 1:  # a title is as wide as the table, so take the last heading before the numbers
        first_number = next((index for index, cells in wide if length_class(cells[0])), 1)
        before = [(index, cells) for index, cells in wide if index < first_number]
        named = [index for index, cells in before if any(map(means_length, cells[:MOST_CELLS_CHECKED]))]
        return (named or [index for index, _ in before] or [filled[0][0]])[-1]
    roles = (known.AGE, known.YEAR, known.SPECIES, known.GEAR, known.COUNT, known.WEIGHT)
    for index, cells in wide:
        is_worded = all(number(cell) is None for cell in cells[:MOST_CELLS_CHECKED])
        if any(means_length(cell) and len(cell) < 40 for cell in cells[:MOST_CELLS_CHECKED]) and (
            is_worded or len(cells) >= usual
        ):
            return index
    for index, cells in wide:
        if any(
            role.among(words(cell)) for cell in cells[:MOST_CELLS_CHECKED] for role in roles if len(cell) < 40
        ):
            return index
    return wide[0][0]
