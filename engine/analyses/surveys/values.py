"""Parsing one cell: a number, a length or a class of lengths, a name, or a date."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from engine.analyses.surveys.vocabulary import MONTHS
from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.numerics.arrays import Floats

MISSING = frozenset(("", "na", "n/a", "n.a.", "nan", "null", "none", "nd", "-", "--", "–", "—", ".", "?"))
MARKS = {"point": ".", "comma": ","}
ERROR = re.compile(r"#[\w/ ]+[!?]|#N/A|#NV|#SAKNAS|Err:\d+|#{3,}")
DECIMAL = re.compile(r"\d*+[.,]\d++")
RANGE_SIGN = re.compile(r" ?[-–] ?")
GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
MOST_UNUSUAL = 50_000  # different texts in a column that are not plain numbers, and are slow to read
OWN_UNIT = re.compile(r'(mm|cm|inches|inch|in|")\.?')
BELOW, ABOVE = ("<=", "<", "≤", "under", "below"), (">=", ">", "≥", "over", "above")
AND_ABOVE = re.compile(
    r" ?(?:and|or|&|och|und|et|ja) (?:over|above|up|more|longer|greater|större|mehr|plus|yli)$"
)
FRACTION = re.compile(r"(\d{1,2})[ -](\d{1,2})/(2|4|8|10|16)")
AND_OLDER = re.compile(
    r"^(>|≥)|\+|(?<=\d)(?: (?:ans|years?|yrs?|år|jahre))? ?"
    r"(plus|(and|or|&|och|und|et|ja) (older|over|up|more|äldre|älter|plus|yli))$"
)
GRAMS = {"mg": 0.001, "g": 1.0, "kg": 1000.0, "oz": 28.349523125, "lb": 453.59237}
JUST_UNDER = 0.999  # a class such as <130 is taken at this share of its label


class LengthClass(NamedTuple):
    """A length class holds its two ends, and the length that its fish are `taken_at`.

    They are in the file's unit, unless the class names its own. For one fish the three are equal.
    """

    low: float
    taken_at: float
    high: float
    unit: str = ""


def is_missing(text: str) -> bool:
    """Return whether a cell is empty, or holds a usual sign for no value such as 'NA'."""
    return text.lower() in MISSING


def is_error(text: str) -> bool:
    """Return whether a cell holds a spreadsheet's error, such as '#DIV/0!'."""
    return ERROR.fullmatch(text) is not None


def unaccented(text: str) -> str:
    """Return text without its accents, and with ß, ø and œ as plain letters."""
    letters = unicodedata.normalize("NFKD", text.replace("ß", "ss").replace("ø", "o").replace("œ", "oe"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain(name: str) -> str:
    """Return a key that is the same for every spelling of a name, whatever its case, accents or stops.

    Spaces are ignored too, and a number is written in one way.
    """
    if re.fullmatch(r"\d++(?:[.,]\d*+)?", name, re.ASCII):
        return f"{float(name.replace(',', '.')):.15g}"
    return "".join(filter(str.isalnum, unaccented(name.casefold()))) or name


def decimal_mark(texts: Iterable[str], separator: str | None, chosen: str | None) -> str:
    """Return the name of the decimal mark, "point" or "comma": the chosen one, or that in these texts.

    Raise ScenarioError if they have both, or only marks that could be for thousands. `separator` is None for
    a workbook.
    """
    if chosen is not None:
        if chosen not in MARKS:
            raise unknown_name("decimal mark", chosen, MARKS)
        return chosen
    sure, unsure = {}, None
    ends = (
        end for text in texts for end in (RANGE_SIGN.split(text) if "-" in text or "–" in text else (text,))
    )
    for text in filter(DECIMAL.fullmatch, ends):
        if not GROUPED.fullmatch(text):
            sure["comma" if "," in text else "point"] = text
        elif "," in text or separator not in ("comma", None):
            unsure = text
    if len(sure) > 1:
        raise ScenarioError(
            f"The file has both {quoted(sure['point'])} and {quoted(sure['comma'])}; make its decimal marks alike."
        )
    if unsure and not sure:
        raise ScenarioError(
            f"In {quoted(unsure)} the mark could be for decimals or for thousands; choose the decimal mark."
        )
    return next(iter(sure), "point")


def number(text: str, mark: str | None = None) -> float | None:
    """Return the number in a cell, or None if it holds none.

    With no decimal `mark`, either will do: that is for judging a column, and not for reading it.
    """
    text = unicodedata.normalize("NFKC", text).replace("−", "-")  # NFKC makes narrow spaces plain
    mark = mark or ("," if "," in text and "." not in text else ".")
    other = "," if mark == "." else "."
    whole = rf"\d{{1,3}}(?:[{other} '’]\d{{3}})+|\d++"
    if not re.fullmatch(
        rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*+)?|[{mark}]\d++)(?:[eE][+-]?\d{{1,2}})?", text, re.ASCII
    ):
        return None
    return float(re.sub(rf"[{other} '’]", "", text).replace(mark, "."))


def plain_numbers(texts: Sequence[str], mark: str) -> tuple[Floats, list[int]]:
    """Quickly parse the texts that are just digits and a decimal mark.

    Return the numbers, with NaN for the other texts, and the positions of those others.
    """
    values = np.array(
        [
            float(text.replace(mark, "."))
            if text.isascii() and text.replace(mark, "", 1).isdigit()
            else np.nan
            for text in texts
        ]
    )
    others = np.flatnonzero(np.isnan(values)).tolist()
    if len(others) > MOST_UNUSUAL:
        raise ScenarioError(
            f"A column has over {MOST_UNUSUAL:,} different values that are not plain numbers, "
            f"such as {quoted(texts[others[-1]])}."
        )
    return values, others


def numbers(texts: Sequence[str], mark: str, read: Callable[[str, str], float | None] = number) -> Floats:
    """Return the number in each text, or NaN if it has none. `read` parses the unusual texts."""
    values, others = plain_numbers(texts, mark)
    values[others] = np.array([read(texts[index], mark) for index in others], dtype=float)
    return values


def age(text: str, mark: str | None = None) -> float | None:
    """Return the age in a cell such as '3', 'III', 'YOY' or '3+', or else None.

    3+ and ≥3 are read as 3, and >3 as 4.
    """
    roman = "0 I II III IV V VI VII VIII IX X XI XII XIII XIV XV".split()
    bare = AND_OLDER.sub("", text.lower().replace(">=", "≥")).strip().upper().replace("YOY", "0")
    years = float(roman.index(bare)) if bare in roman else number(bare, mark)
    return years + 1 if years is not None and text.startswith(">") and not text.startswith(">=") else years


def grams(text: str, mark: str | None = None) -> float | None:
    """Return the weight in a cell that names its units, such as '1.2 kg' or '1 lb 4 oz', or else None."""
    part = r"([\d.,]++) ?(mg|kg|g|oz|lb)[sr]?\.?,? ?"
    if not re.fullmatch(f"(?:{part}){{1,2}}", text.lower()):
        return None
    amounts = [
        (number(amount, mark) or number(amount), GRAMS[unit])
        for amount, unit in re.findall(part, text.lower())
    ]
    return sum((amount or 0) * each for amount, each in amounts)


def length_class(text: str, mark: str | None = None) -> LengthClass | None:
    """Return the length or the class of lengths in a cell, or None if it holds neither.

    A class is taken at its label, even in 25+, at the middle of a range such as 10-12, or just under the
    label of one such as <130.
    """
    text = text.lower()
    unit = match[1].replace('"', "in")[:2] if (match := OWN_UNIT.search(text)) else ""
    text = AND_ABOVE.sub("+", OWN_UNIT.sub("", text).strip())
    if (fraction := FRACTION.fullmatch(text)) and int(fraction[2]) < int(fraction[3]):
        text, mark = str(int(fraction[1]) + int(fraction[2]) / int(fraction[3])), "."
    if cut := re.fullmatch(r"[\[(]([\d.]++), ?([\d.]++)[\])]", text):  # as R writes a class
        text, mark = f"{cut[1]}-{cut[2]}", "."
    sign = next((each for each in (*BELOW, *ABOVE) if text.startswith(each)), "")
    parts = re.split(r"(?<=\d) ?(?:[-–_]|to|bis|à) ?<?", text.removeprefix(sign).strip("=+ "), maxsplit=1)
    ends = [end for part in parts if (end := number(part, mark)) is not None]
    if len(ends) < len(parts) or ends[0] > ends[-1]:
        return None
    if sign in BELOW:
        return LengthClass(0, JUST_UNDER * ends[0], ends[0], unit)
    return LengthClass(
        ends[0], sum(ends) / len(ends), np.inf if sign or text.endswith("+") else ends[-1], unit
    )


def class_from_date(text: str) -> LengthClass | None:
    """Return the length class that a spreadsheet turned into this date, or else None.

    For example, 12-Oct was 10-12, and Dec-14 was 12-14.
    """
    plain_text = unaccented(text).lower().removesuffix(" 00:00:00")
    parts = re.findall(r"\d++|[a-z]++", plain_text)
    if not re.fullmatch(r"\w++(?:[-./ ]++\w++){1,2}\.?", plain_text) or max(map(len, parts), default=99) > 12:
        return None
    months = [month for word in parts if word.isalpha() and (month := _month(word))]
    digits = [int(part) for part in parts if part.isdigit()]
    if len(months) + len(digits) < len(parts) or len(months) > 1 or (len(parts) == 2 and not months):
        return None
    small = sorted(months + [each for each in digits if each < 100])
    years = [each % 100 for each in digits if 1900 < each < 2100]
    if len(small) == 3:  # the year was written short, and last
        years, small = digits[-1:], sorted(months + digits[:-1])
    if years and small and (len(small) == 1 or (small[0] == 1 and small[1] > 3)):  # the first of a month
        small = [small[-1], years[0]]
    if len(small) != 2 or not 0 < small[0] < small[1] or small[0] > 12:
        return None
    return LengthClass(small[0], sum(small) / 2, small[1])


def _month(word: str) -> int | None:
    starts = [
        (len(start), month)
        for month, names in enumerate(MONTHS, 1)
        for start in names.split()
        if word.startswith(start)
    ]
    return max(starts)[1] if starts else None


def month_in(word: str) -> int | None:
    """Return the number of the month of which a word is the name or the usual short form, or else None."""
    spelling = unaccented(word).lower().removesuffix(".")
    is_name = len(spelling) <= 4 or re.fullmatch(
        r"\w+(uary?i?|ber|bre|kuu|ier|let)|march|april|avril|augusti?", spelling
    )
    return _month(spelling) if spelling.isalpha() and is_name and spelling not in ("mark", "main") else None


def year_in(text: str) -> str:
    """Return the four-digit year in a date, or an empty string if it has none."""
    match = re.search(r"(?<!\d)(?:18|19|20)\d\d(?=(?:[01]\d[0-3]\d)?(?!\d))", text)
    return match[0] if match else ""
