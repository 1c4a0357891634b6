"""A survey to try the page with, and an empty one to fill in."""

import numpy as np

from app.reports.spreadsheets import to_csv
from engine.analyses.surveys import simulated_catch
from engine.species import ASSUMED_SPECIES

TEMPLATE = "length_mm,weight_g,age,year,species,gear\n"


def example() -> str:
    """Return a simulated survey as the text of a CSV file."""
    columns = simulated_catch()
    rows = zip(
        *([None if np.isnan(value) else float(value) for value in column] for column in columns.values()),
        strict=True,
    )
    fish = [
        dict(zip(columns, row, strict=True)) | {"species": ASSUMED_SPECIES.name.capitalize()} for row in rows
    ]
    return "Simulated by perchlab. These are not real fish.\n" + to_csv(fish, with_version=False)
