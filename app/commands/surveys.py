"""Reading a survey."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from app.commands.common import AsJson, pairs_of, print_json, print_table
from app.commands.outputs import PAGE, PlotFile, check_files, write_plot
from app.reports import survey as words
from engine import read_survey, survey_statistics
from engine.analyses.surveys import FILTERS, SurveyStatistics


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class SurveyOptions:
    """How to read a survey.

    Parameters
    ----------
    unit
        mm, cm or in. It is needed unless the file gives it.
    species
        The one to read, if there are several.
    gear
        Read only this gear's catch.
    year
        Read only this year's.
    only
        HEADING=VALUE, to read only those rows. May be repeated.
    column
        ROLE=HEADING or ROLE=(none), where the role is length, count, age, weight, year, date, species, gear, fish
        (its tag), sex, maturity or factor (which raises a subsample). Join several columns of counts with +.
        May be repeated.
    measure
        total, fork or standard, if the heading does not say which length it is.
    length_factor
        Total length over the measured one; otherwise 1.05 for fork and 1.17 for standard length.
    as_total
        Give every length as total length, and not only use it for size classes and relative weight.
    header_row
        The row of the headings, counting from 1.
    decimal
        point or comma.
    separator
        comma, semicolon, tab, bar, space or none.
    encoding
        Such as utf-8 or cp1250.
    sheet
        The sheet of a workbook, or (all) for every sheet with the same headings.
    stock
        The stock length, such as 130, 13cm or 5in. A bare number is mm.
    quality
        The quality length, for PSD.
    preferred
        The preferred length, for PSD-P.
    from_age
        The first age of the catch curve; otherwise the commonest.
    as_species
        What the fish are, if the file does not say: yellow-perch, european-perch, walleye, zander, pike,
        largemouth-bass, smallmouth-bass, crappie, bluegill or other.
    perch
        yellow or european; the same as --as-species for those two.
    """

    unit: str | None = None
    species: str | None = None
    gear: str | None = None
    year: str | None = None
    only: list[str] | None = None
    column: list[str] | None = None
    measure: str | None = None
    length_factor: str | None = None
    as_total: bool = False
    header_row: str | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    stock: str | None = None
    quality: str | None = None
    preferred: str | None = None
    from_age: str | None = None
    as_species: str | None = None
    perch: str | None = None

    def read(self, file: Path) -> SurveyStatistics:
        """Read a survey as these options say, and return its statistics."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        only: dict[str, str] = {role: given.pop(role) for role in FILTERS if role in given}
        only |= pairs_of(given.pop("only", []), "--only needs HEADING=VALUE")
        columns = pairs_of(given.pop("column", []), "--column needs ROLE=HEADING")
        asked = {
            name: given.pop(name)
            for name in ("stock", "quality", "preferred", "from_age", "perch", "as_species")
            if name in given
        }
        return survey_statistics(read_survey(file, columns=columns, only=only, **given), **asked)


USUAL_OPTIONS = SurveyOptions()


def survey(
    file: Annotated[Path, Parameter(help="CSV, xlsx, xls or ods: a row for each fish, or counts by length.")],
    /,
    *,
    options: SurveyOptions = USUAL_OPTIONS,
    plot_file: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Read a survey of fish, and give its sizes, growth, survival and condition. Intervals are at 95%."""
    check_files((plot_file, PAGE), source=file)
    shown = options.read(file)
    write_plot(plot_file, shown)
    if as_json:
        print_json(words.report(shown))
        return
    read = shown.survey
    print(
        words.headline(read),
        words.columns_sentence(read.columns),
        *words.notes(shown),
        sep="\n",
    )
    for warning in shown.warnings:
        print(f"Warning: {warning}")
    print()
    for name, sentence in words.findings(shown).items():
        print(f"{words.TITLES[name]}: {sentence}")
    for headings, rows in (
        words.sizes_table(shown, "gear"),
        words.sizes_table(shown, "year"),
        words.ages_table(shown),
    ):
        if len(rows) > 1:
            print()
            print_table(headings, rows)
