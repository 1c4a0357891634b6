"""Small tables as CSV, in which text stays text."""

import re
from collections.abc import Iterable, Mapping

from engine.version import VERSION

VERSION_COLUMN = "perchlab_version"
BOM = "\ufeff"  # without it, Excel reads a file in the computer's own code page
# Many an Excel splits on semicolons, and then sees quotes only at the start of a line.
FORMULA = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+@-])|^(?=[\t\r])")


def _cell(value: object) -> str:
    """Format a value as a CSV cell, with an apostrophe before what a spreadsheet would take for a formula."""
    if value is None:
        return ""
    if not isinstance(value, str):
        return f"{value:.10g}" if isinstance(value, float) else str(value)
    text = FORMULA.sub(lambda match: f"{match[0]}'", value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;"\t\r\n]', text) else text


def to_csv(
    rows: Iterable[Mapping[str, object]], *, has_users_text: bool = False, with_version: bool = True
) -> str:
    """Return rows as CSV text, with a column for every key that any of them has, and one for perchlab's version.

    With `has_users_text` it begins with a byte order mark, so that Excel reads it as UTF-8.
    """
    rows = list(rows)
    columns = list(dict.fromkeys(column for row in rows for column in row))
    if with_version:
        rows, columns = [{**row, VERSION_COLUMN: VERSION} for row in rows], [*columns, VERSION_COLUMN]
    lines: list[Iterable[object]] = [columns, *([row.get(column) for column in columns] for row in rows)]
    text = "".join(",".join(map(_cell, line)) + "\n" for line in lines)
    return BOM + text if has_users_text else text
