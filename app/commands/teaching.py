"""For teachers: marking hand-ins, and printing worksheets."""

from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from app.commands.common import AsJson, print_json, print_table
from app.commands.outputs import PAGE, TABLE, CsvFile, check_files, html_only, write_csv, write_page
from engine import ScenarioError, simulate
from engine.core import printable, quoted, unknown_name


def mark(
    files: Annotated[list[Path], Parameter(help="Hand-ins, or folders of them.")],
    /,
    *,
    csv_file: CsvFile = None,
    as_json: AsJson = False,
) -> None:
    """Make one table of a class's hand-ins, with the questions that the class got wrong."""
    from app.lessons import marking  # pydantic is slow to import
    from app.lessons.hand_in import TAIL
    from app.lessons.lesson import all_lessons

    paths = [each for path in files for each in (_files_in(path) if path.is_dir() else [path])]
    if not 0 < len(paths) <= marking.MOST_FILES:
        raise ScenarioError(f"Give 1 to {marking.MOST_FILES} files; there are {len(paths):,}.")
    if csv_file and csv_file.suffix.lower() in (".html", ".htm"):
        raise ScenarioError(f"--csv would write over {quoted(csv_file.name)}; give a name that ends in .csv.")
    check_files((csv_file, TABLE))
    tails, unread = [], []
    for path in paths:
        try:
            tails.append((str(path), _tail_of(path, TAIL)))
        except OSError as error:
            unread.append({"file": str(path), "reason": f"It cannot be read: {str(error.strerror).lower()}."})
    marks = marking.mark(tails, all_lessons())
    marks.skipped += unread
    skipped = [printable(f"Skipped {each['file']}. {each['reason']}") for each in marks.skipped]
    if not marks.students:
        raise ScenarioError(f"No hand-in could be read. {' '.join(skipped[:5])}")
    write_csv(csv_file, marks.students, has_users_text=True)
    if as_json:
        print_json(asdict(marks))
        return
    print_table(list(marking.STUDENT_HEADINGS.values()), ([*row.values()] for row in marks.students))
    if marks.questions:
        print("\nWhat the class got wrong:")
        print_table(list(marking.QUESTION_HEADINGS.values()), ([*row.values()] for row in marks.questions))
    print("", *skipped, *map(printable, marks.warnings), sep="\n")


def _files_in(folder: Path) -> list[Path]:
    """List the files in a folder and in its folders, since a course's site often makes one for each student."""
    return sorted(path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))


def _tail_of(path: Path, size: int) -> str:
    if path.exists() and not path.is_file():
        return ""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - size))
        return file.read(size).decode("latin-1")


def worksheet(
    lesson: Annotated[str, Parameter(help="A lesson's number or name, or a TOML file.")],
    /,
    *,
    out: Annotated[Path, Parameter(help="The HTML file to write.", validator=html_only)],
    key: Annotated[bool, Parameter(help="Write the answer key.")] = False,
    interactive: Annotated[
        bool, Parameter(help="Write the whole lesson, to be done in a browser with no server.")
    ] = False,
) -> None:
    """Write a lesson as a worksheet to print, as its answer key, or as a page that needs no server."""
    from app.lessons.lesson import all_lessons, lesson_numbers, read_lesson  # pydantic is slow to import
    from app.printed.lab import worksheet_html

    if key and interactive:
        raise ScenarioError("Give --key or --interactive, and not both.")
    check_files((out, PAGE))
    if lesson.lower().endswith(".toml"):
        name, found = Path(lesson).stem, read_lesson(Path(lesson))
    else:
        lessons = all_lessons()
        name = {str(number): each for each, number in lesson_numbers(lessons).items()}.get(lesson, lesson)
        if name not in lessons:
            raise unknown_name("lesson", lesson, lessons)
        found = lessons[name]
    if not interactive:
        write_page(out, worksheet_html(name, found, is_key=key))
        return
    from app.pages.learn.saved_lesson import saved_lesson_html  # and so is Dash

    write_page(out, saved_lesson_html(name, found, lru_cache(maxsize=2)(simulate)))
