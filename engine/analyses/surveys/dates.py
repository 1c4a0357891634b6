"""Reading the year and the month from dates, in the forms that files have them."""

import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.analyses.surveys.values import age, month_in, unaccented, year_in
from engine.analyses.surveys.vocabulary import SEASONS

SERIALS = (10_000, 80_000)  # a spreadsheet's numbers for the days from 1927 to 2119
SERIAL_ZERO = datetime.date(1899, 12, 30)
YEAR_FIRST = re.compile(r"((?:18|19|20)\d\d)(?:[-/.](\d\d?)(?:[-/.]\d\d?)?|([01]\d)[0-3]\d)(?!\d)")
YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)")


class Date(NamedTuple):
    """The year and the month of a date. Either is 0 if it is not known."""

    year: int
    month: int


def read_dates(texts: Sequence[str], *, has_serials: bool = False) -> list[Date]:
    """Return the date in each text.

    Whether the day or the month comes first in 5/6/2021 is told by the other dates. If none tells, the month stays
    unknown, unless the parts are split by stops, which is done only with the day first.
    """
    matches = [match for text in texts if (match := YEAR_LAST.match(text))]
    is_day_first, is_month_first = (any(int(match[part]) > 12 for match in matches) for part in (1, 3))
    if not is_day_first and not is_month_first:
        is_day_first = all(match[2] == "." for match in matches)
    part = None if is_day_first == is_month_first else 3 if is_day_first else 1
    return [_date(text, part, has_serials=has_serials) for text in texts]


def _date(text: str, month_part: int | None, *, has_serials: bool) -> Date:
    if match := YEAR_FIRST.match(text):
        return _checked(int(match[1]), int(match[2] or match[3]))
    if match := YEAR_LAST.match(text):
        if len(match[4]) == 2 and match[2] == "-":  # 21-05-11 may have its year at either end
            return Date(0, int(match[3]) if int(match[3]) <= 12 and int(match[1]) > 12 else 0)
        is_same = int(match[1]) == int(match[3])
        return _checked(_in_full(match[4]), int(match[month_part or 1]) if month_part or is_same else 0)
    if has_serials and re.fullmatch(r"\d{5}([.,]\d+)?", text) and SERIALS[0] < int(text[:5]) < SERIALS[1]:
        day = SERIAL_ZERO + datetime.timedelta(int(text[:5]))
        return Date(day.year, day.month)
    parts = re.findall(r"\d+|[a-z]+", unaccented(text).lower())
    months = [month for part in parts if (month := month_in(part))] or [
        SEASONS[part] for part in parts if part in SEASONS
    ]
    if len(months) != 1:
        return Date(int(year_in(text) or 0), 0)
    is_short = len(parts) == 3 and parts[-1].isdigit() and len(parts[-1]) == 2
    return Date(int(year_in(text) or (_in_full(parts[-1]) if is_short else 0)), months[0])


def month_of(text: str) -> int:
    """Return the month in a cell of a column of months, as a name, a season, a number or a numeral, or else 0."""
    number = age(text)  # which reads Roman numerals too
    if number is not None:
        return int(number) if number in range(1, 13) else 0
    return _date(text, None, has_serials=False).month


def _checked(year: int, month: int) -> Date:
    return Date(year, month if 1 <= month <= 12 else 0)


def _in_full(year: str) -> int:
    """Return a year of two or four digits. One of two is the latest that is not in the future."""
    if len(year) == 4:
        return int(year)
    now = datetime.date.today().year
    return now - (now - int(year)) % 100


def dates_in_headings(names: Sequence[str]) -> dict[str, Date]:
    """Return the date of each heading that is a date, a year, a month or a season, and nothing else."""
    plain = [name for name in names if len(re.findall(r"[^\W\d]+", name)) <= 1 and len(name) <= 24]
    found = zip(plain, read_dates(plain), strict=True)
    return {
        name: date
        for name, date in found
        if year_in(name) == name or date.month or (date.year and YEAR_LAST.match(name))
    }
