"""Reading a user's survey of fish, and computing its statistics.

A file goes through these steps: `files` turns its bytes into cells, `table` finds the rows below the
headings, `roles` judges which column holds what, `reading` makes a `Survey` of the rows, and `statistics`
analyses that.
"""

from engine.analyses.surveys.choices import ALL_SHEETS, FILTERS, MEASURES, NONE, ROLES, WIDE, Choices
from engine.analyses.surveys.example import simulated_catch
from engine.analyses.surveys.files.cells import Source
from engine.analyses.surveys.files.workbook import SheetNeededError
from engine.analyses.surveys.reading import LARGEST_FILE, TOO_LARGE, find_table, read_cells
from engine.analyses.surveys.reading.ages import doubtful_ages
from engine.analyses.surveys.reading.rows import names_in
from engine.analyses.surveys.reading.tally import tally
from engine.analyses.surveys.roles import Layout, assign_roles
from engine.analyses.surveys.statistics import SurveyStatistics
from engine.analyses.surveys.statistics.ages import AgeGroup
from engine.analyses.surveys.statistics.maturity import judged_fish
from engine.analyses.surveys.statistics.seasons import MONTHS
from engine.analyses.surveys.statistics.sizes import FEWEST_STOCK, SizeStructure
from engine.analyses.surveys.statistics.weights import relative_weights, weighed
from engine.analyses.surveys.survey import Survey
from engine.analyses.surveys.table import Table

__all__ = [
    "ALL_SHEETS",
    "FEWEST_STOCK",
    "FILTERS",
    "LARGEST_FILE",
    "MEASURES",
    "MONTHS",
    "NONE",
    "ROLES",
    "TOO_LARGE",
    "WIDE",
    "AgeGroup",
    "Choices",
    "Layout",
    "SheetNeededError",
    "SizeStructure",
    "Source",
    "Survey",
    "SurveyStatistics",
    "Table",
    "assign_roles",
    "doubtful_ages",
    "find_table",
    "judged_fish",
    "names_in",
    "read_cells",
    "relative_weights",
    "simulated_catch",
    "tally",
    "weighed",
]
