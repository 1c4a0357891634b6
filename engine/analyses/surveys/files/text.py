"""Reading CSV text, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from engine.analyses.surveys.files.cells import MOST_CELLS, TOO_MANY, Cells, Source, cells_of
from engine.analyses.surveys.values import length_class, year_in
from engine.core.errors import ScenarioError, quoted, unknown_name
from engine.core.files import marked_encoding

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
SAMPLE_ROWS, SAMPLE_LETTERS = 200, 100_000
MOST_WIDTH = 20_000  # letters in a line whose columns are parted by spaces
SCENARIO_START = ("# A perchlab scenario", "format = ")
SLOW_ENCODINGS = ("punycode", "idna")  # their time grows as the square of the length


def read_text(content: bytes, encoding: str | None, separator: str | None) -> Cells:
    """Return the cells of a CSV file. An encoding or separator that is None is guessed."""
    text, encoding = _decode(content, encoding)
    if "\0" in text[:10_000]:
        raise ScenarioError("The file is neither CSV text nor a workbook.")
    if text.startswith(SCENARIO_START):
        raise ScenarioError("This is a saved lake, and not a survey; open it as a scenario.")
    separator = separator or _guess_separator(text)
    if separator not in (*SEPARATORS, "space", "none"):
        raise unknown_name("separator", separator, [*SEPARATORS, "space", "none"])
    if separator == "space":
        return cells_of(_split_at_spaces(text), Source(encoding, separator))
    if text.count(SEPARATORS.get(separator, "\x1f")) > MOST_CELLS:
        raise ScenarioError(TOO_MANY)
    return cells_of(split(text, separator), Source(encoding, separator))


def split(text: str, separator: str, *, strict: bool = True) -> Iterator[list[str]]:
    """Yield the rows of CSV text. `separator` is a key of `SEPARATORS`, or "none" for one column."""
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(
        lines, delimiter=SEPARATORS.get(separator, "\x1f"), skipinitialspace=True, strict=strict
    )
    try:
        yield from reader
    except csv.Error as error:
        fault = "a stray or unclosed quotation mark"
        if "limit" in str(error):
            fault = f"a cell of over {csv.field_size_limit():,} letters, or an unclosed quotation mark"
        raise ScenarioError(f"The file has {fault}, at or before line {reader.line_num:,}.") from None


def _decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """Return a file's text and the name of its encoding.

    Unless an encoding is chosen or marked, what is not UTF-8 is read as Windows-1252. A wrong code page can
    change only names, never a number, and the preview shows them.
    """
    chosen = encoding or marked_encoding(content) or "utf-8"
    try:
        if (name := codecs.lookup(chosen).name) in SLOW_ENCODINGS:
            raise LookupError
        return content.decode(name).lstrip("\ufeff").rstrip("\x1a"), chosen
    except UnicodeError:
        if encoding or chosen != "utf-8":
            raise ScenarioError(f"The file is not valid {chosen}.") from None
    except (LookupError, ValueError):
        raise ScenarioError(f"There is no encoding called {quoted(chosen)}.") from None
    return content.decode("cp1252", errors="replace"), "cp1252"


def _guess_separator(text: str) -> str:
    """Return the name of the separator that splits most rows evenly, or "none".

    A row with words or years must be among those that it splits: in '19,8' alone, the comma is no separator.
    """

    def evenness(separator: str) -> int:
        sample = islice(split(text[:SAMPLE_LETTERS], separator, strict=False), SAMPLE_ROWS)
        rows = [row for row in sample if any(map(str.strip, row))]
        widths = {len(row) for row in rows if len(row) > 1 and _could_be_headings(row)}
        usual, count = Counter(map(len, rows)).most_common(1)[0] if rows else (1, 0)
        return count if usual > 1 and any(width >= usual - 1 for width in widths) else 0

    best = max(SEPARATORS, key=evenness)
    return best if evenness(best) else "space" if _is_lined_up(_sample_lines(text)) else "none"


def _could_be_headings(row: list[str]) -> bool:
    return any(map(str.isalpha, "".join(row))) or all(year_in(cell) for cell in row if cell)


def _sample_lines(text: str) -> list[str]:
    """Return the first lines that hold something, from the last before the first that is mostly numbers."""
    lines = [
        line.expandtabs()
        for line in text[:SAMPLE_LETTERS].splitlines()[:SAMPLE_ROWS]
        if re.search(r"\w", line)
    ]
    numeric = (
        place for place, line in enumerate(lines) if place and re.search(r"(?<!\S)[\d.,]+(?!\S)", line)
    )
    return lines[next(numeric, 1) - 1 :]


def _is_lined_up(lines: list[str]) -> bool:
    """Tell whether spaces part the columns. They do not in one column of lengths such as '12 cm' or '10 - 12'."""
    body = [line.split() for line in lines[1:]]
    cells = [
        len(row)
        for row in body
        if not (length_class(" ".join(row)) and not all(each.isdigit() for each in row))
    ]
    usual, count = Counter(cells).most_common(1)[0] if cells else (1, 0)
    return usual > 1 and 2 * count >= len(body) and len(lines[0].split()) >= usual


def _split_at_spaces(text: str) -> Iterator[list[str]]:
    """Yield rows that are parted by spaces. If the columns are lined up, a cell may be empty or hold spaces."""
    sample = _sample_lines(text)
    usual = Counter(len(line.split()) for line in sample[1:]).most_common(1)
    if (
        usual and len(re.split(r" {2,}", sample[0].strip())) >= usual[0][0]
    ):  # a single space is then within a heading
        sample[0] = re.sub(r"(?<=\S) (?=\S)", "_", sample[0])
    filled = {place for line in sample for place, letter in enumerate(line[:MOST_WIDTH]) if letter != " "}
    starts = [place for place in sorted(filled) if place - 1 not in filled]
    # A gap within a heading, over no cell of its own, parts nothing.
    cuts = [
        start
        for start, end in pairwise([*starts, None])
        if any(line[start:end].strip() for line in sample[1:])
    ]
    is_even = len({len(line.split()) for line in _sample_lines(text)}) == 1
    is_fixed = (
        not is_even
        and len(cuts) > 1
        and len(cuts) >= min(usual[0][0], len(re.split(r" {2,}", sample[0].strip())))
    )
    for line in io.StringIO(text, newline=None):
        if not re.search(r"\w", line):  # such as a rule under the headings
            yield []
        elif is_fixed:
            yield [line.expandtabs()[start:end].strip() for start, end in pairwise([0, *cuts[1:], None])]
        else:
            yield [cell.strip('"') for cell in re.findall(r'"[^"]*+"|\S++', line[:MOST_WIDTH])]
