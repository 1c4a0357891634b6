"""A program that reads a workbook from standard input, and writes a line of JSON and some sheets as CSV.

It is a program of its own, so that a file that is too much for the library ends this process alone. It
imports nothing of perchlab's, which would take a second. Its argument is JSON: the sheets' names, and the limits.
"""

import csv
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Range = tuple[tuple[int, int], tuple[int, int]]  # the row and column of its first cell, and of its last
ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TOP_ROWS, TOP_COLUMNS = 30, 100
# The library gives an error, or a formula that was never worked out, as an empty cell.
# These patterns turn them into text.
ERROR_CELL = re.compile(rb"""(<(?:\w++:)?c\s[^<>]{0,200}?\bt\s*+=\s*+["'])e(?=["'])""")
UNCALCULATED = re.compile(
    rb"""<c\s(?![^<>]*?\bt="str")([^<>]{0,200}?)(?:\st="n")?><f\b[^<>]*+(?:(?<=/)>|>[^<]*+</f>)(?:<v\s*+/>|<v></v>)?</c>"""
)
NO_VALUE = rb"""<c \1 t="str"><v>#FORMULA!</v></c>"""
ODS_ERROR = re.compile(rb'''\soffice:string-value=""''')


class RefusedError(Exception):
    """This error means that a workbook will not be read. Its message is a key of `workbook.REFUSALS`."""

    pass


def with_errors_as_text(content: bytes, most_unpacked: int) -> bytes:
    """Return a copy of an xlsx or ods file whose errors and uncalculated formulas are text.

    Raise RefusedError if it is no workbook, or unpacks to more than `most_unpacked` bytes.
    """
    source, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    if sum(entry.file_size for entry in source.infolist()) > most_unpacked:
        raise RefusedError("unpacked")
    if not {"xl/workbook.xml", "content.xml"} & set(source.namelist()):
        raise RefusedError("damaged")
    with zipfile.ZipFile(copy, "w") as archive:
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if name == "content.xml":
                part = ODS_ERROR.sub(b"", part)
            elif name.endswith(".xml"):
                part = ERROR_CELL.sub(rb"\1str", part) if re.search(rb"""["']e["']""", part) else part
                part = UNCALCULATED.sub(NO_VALUE, part) if b"<f" in part else part
            archive.writestr(name, part)
    return copy.getvalue()


def errors_in_xls(content: bytes, sheet: str) -> dict[int, dict[int, str]]:
    """Return the text of each error cell in a sheet of an xls file, by row and then by column."""
    import xlrd

    table = xlrd.open_workbook(file_contents=content, on_demand=True, logfile=sys.stderr).sheet_by_name(sheet)
    return {
        row: {
            column: xlrd.error_text_from_code.get(table.cell_value(row, column), "#ERROR!")
            for column, kind in enumerate(table.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for row in range(table.nrows)
    }


def texts(row: Iterable[object], longest: int) -> list[str]:
    """Return a row's cells as strings, with text cut to `longest` letters."""
    return [
        f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())[:longest] for cell in row
    ]


def read(content: bytes, request: dict[str, Any]) -> None:
    """Print a line of JSON that describes the workbook, and then sheets as CSV, with a form feed after each.

    They are those that were asked for, or else the longest visible one.
    """
    is_zip = content.startswith(b"PK")
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(with_errors_as_text(content, request["unpacked"]) if is_zip else content)
    )
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    names = [each.name for each in sheets]
    asked = [name for name in request["names"] if name in names]
    tops, heights, kept, cells = {}, {}, dict[str, Any](), 0
    # With too many to look through, the user must choose.
    for name in dict.fromkeys([*asked, *(visible if len(visible) <= request["sheets"] else [])]):
        sheet = book.get_sheet_by_name(name)
        size = (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if asked and name not in asked and size > request["cells"]:
            continue
        cells = cells + size if name in asked else cells
        if max(size, cells) > request["cells"]:
            raise RefusedError("cells")
        heights[name] = sheet.height
        tops[name] = [texts(row[:TOP_COLUMNS], request["letters"]) for row in sheet.to_python(nrows=TOP_ROWS)]
        if name in asked:
            kept[name] = sheet
        elif not request["names"] and sheet.height > max((each.height for each in kept.values()), default=-1):
            kept = {name: sheet}
    print(json.dumps({"sheets": names, "tops": tops, "heights": heights, "given": list(kept)}))
    room = request["unpacked"] // 2
    for sheet in kept.values():
        if sheet.start:
            errors = {} if is_zip else errors_in_xls(content, sheet.name)
            merged = (
                merged_in_ods(content, sheet.name)
                if sheet.merged_cell_ranges is None
                else sheet.merged_cell_ranges
            )
            room -= write(sheet, errors, merged, request["letters"], room)
        print(end="\f")


def merged_in_ods(content: bytes, name: str) -> list[Range]:
    """Return the ranges of an ods sheet that are merged over several rows, which the library does not give."""
    text = zipfile.ZipFile(io.BytesIO(content)).read("content.xml")
    if b"number-rows-spanned" not in text:
        return []
    tables = ElementTree.fromstring(text).iter(f"{ODS}table")
    table, ranges, top = next(each for each in tables if each.get(f"{ODS}name") == name), [], 0
    for row in table.iter(f"{ODS}table-row"):
        left = 0
        for cell in row:
            if (rows := int(cell.get(f"{ODS}number-rows-spanned", 1))) > 1:
                ranges.append(((top, left), (top + rows - 1, left)))
            left += int(cell.get(f"{ODS}number-columns-repeated", 1))
        top += int(row.get(f"{ODS}number-rows-repeated", 1))
    return ranges


def write(sheet: Any, errors: dict[int, dict[int, str]], merged: list[Range], longest: int, room: int) -> int:
    """Print a sheet as CSV, and return its length. Its `errors` are filled in, and so are the rows of merged cells."""
    writer, left, written = csv.writer(sys.stdout, lineterminator="\n"), sheet.start[1], 0
    last_rows = {(top, column - left): bottom for (top, column), (bottom, _) in merged if bottom > top}
    tops = {top for top, _ in last_rows}
    filling: dict[
        int, tuple[str, int]
    ] = {}  # for a column, the text of its merged cell and that cell's last row
    for index, row in enumerate(sheet.iter_rows()):
        cells = texts(row, longest)
        for column, error in errors.get(index, {}).items():
            cells[column - left] = error
        if filling:
            filling = {column: each for column, each in filling.items() if each[1] >= index}
            for column, (text, _) in filling.items():
                cells[column] = text
        if index in tops:
            filling |= {
                column: (text, last_rows[index, column])
                for column, text in enumerate(cells)
                if (index, column) in last_rows
            }
        written += writer.writerow(cells)
        if written > room:
            raise RefusedError("cells")
    return written


def main() -> None:
    """Convert the workbook on standard input under a memory limit, and exit with a status if that fails."""
    request = json.loads(sys.argv[1])
    with suppress(ImportError, ValueError, OSError):  # where there is no such limit, the parent watches
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (request["memory"], request["memory"]))
    try:
        read(sys.stdin.buffer.read(), request)
    except RefusedError as refusal:
        sys.exit(request["statuses"][str(refusal)])
    except MemoryError:
        sys.exit(request["statuses"]["costly"])
    except BaseException as error:  # a panic in the library is no Exception
        sys.exit(request["statuses"]["costly" if "limit exceeded" in str(error) else "damaged"])


if __name__ == "__main__":
    main()
