"""Write the pages and pictures that come from the product itself: `python -m docs.generate [pages] [pictures]`."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import engine
from app.pages.papers.catalogue import FIGURES
from app.reports.validation import VALIDATION_HEADINGS, validation_row
from docs.screenshots import take_pictures
from engine.core.parameters import readable
from engine.models.registry import FAMILIES, MODELS
from engine.verification import tally
from engine.writing import replace_files

DOCS = Path(__file__).parent
GENERATED = "Written by `python -m docs.generate`."
METHOD = """\
A value *agrees* with a paper if it is within 5%. One that leaves its *expected* value by more than the tolerance has
*moved*, and fails the command. The *basis* says where the expected value comes from: the `paper`, an `independent`
solver of the same equations, or only our `own` engine.

`tests/reference` has a plain solver of each model, which the tests compare with the engine. That of the continuous
model also gives the expected cycles, steady states and giants. The expected folds, peak risks and borders between
regimes came from other independent programs, which are not in this repository.

Borders depend on how they are approached; `engine/verification` states how. An irregular lake's value is taken over
many paths, from starts that differ by millionths.
"""


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"


def parameters_page() -> str:
    parts = [
        f"# Presets and parameters\n\n{GENERATED} `perchlab presets` and `perchlab parameters` print the same.\n"
    ]
    for model in MODELS.values():
        own = [preset for family in FAMILIES if family.name == model.name for preset in family.presets]
        presets = [(f"`{each.name}`", each.story, each.source) for each in own]
        rows = [
            (
                f"`{name}`",
                each.symbol,
                f"{readable(each.default)} {each.unit}".strip(),
                " to ".join(map(readable, each.limits)),
                each.help,
            )
            for name, each in model.parameters.items()
        ]
        parts += [f"## {model.title} (`{model.name}`)\n", table(("Preset", "The lake", "Source"), presets)]
        parts.append(table(("Name", "Symbol", "Default", "Limits", "Meaning"), rows))
    return "\n".join(parts)


def validation_page() -> str:
    findings = engine.verify()
    parts = [
        f"# Validation\n\n{GENERATED} `perchlab verify` recomputes the tables.\n\n{tally(findings)}\n\n{METHOD}"
    ]
    for source in dict.fromkeys(finding.source for finding in findings):
        rows = [validation_row(each) for each in findings if each.source == source]
        parts += [f"## {source}\n", table(VALIDATION_HEADINGS, rows)]
    figures = [
        (f"{paper.year}, fig. {each.number}", each.title, each.differs) for paper, each in FIGURES.values()
    ]
    parts.append(
        "## The figures, redrawn\n\nEach is one click on the Papers page. Figures of field data are left out.\n"
    )
    parts.append("![Fig. 3 of Claessen et al. 2000, redrawn](pictures/paper.png)\n")
    return "\n".join([*parts, table(("Figure", "Subject", "Where ours differs"), figures)])


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["pages", "pictures"]
    if "pages" in wanted:
        pages = {"parameters.md": parameters_page(), "validation.md": validation_page()}
        replace_files({DOCS / name: [text.encode()] for name, text in pages.items()})
    if "pictures" in wanted:
        take_pictures()
