"""The Scenario, its rules and its start, and its spellings as a file and as a link."""

from engine.scenarios.comparison import (
    LOSSES,
    MOST_RULES,
    SIZE_CLASSES,
    USUAL_COMPARISON,
    comparison_from_table,
    comparison_to_table,
)
from engine.scenarios.document import from_document, to_document
from engine.scenarios.fitted_lake import FittedLake
from engine.scenarios.link import from_link, to_link
from engine.scenarios.rules import KINDS, LONGEST_NAME, is_same_rule, yearly_share
from engine.scenarios.scenario import read_time
from engine.scenarios.scenario_file import (
    LARGEST_FILE,
    SCENARIO_FILE,
    TOO_LARGE,
    file_named_by,
    from_toml,
    to_toml,
)
from engine.scenarios.start_state import to_single_precision
from engine.scenarios.usual_rules import comparison_of, fitted_rule, usual_comparison, with_rules_of

__all__ = [
    "KINDS",
    "LARGEST_FILE",
    "LONGEST_NAME",
    "LOSSES",
    "MOST_RULES",
    "SCENARIO_FILE",
    "SIZE_CLASSES",
    "TOO_LARGE",
    "USUAL_COMPARISON",
    "FittedLake",
    "comparison_from_table",
    "comparison_of",
    "comparison_to_table",
    "file_named_by",
    "fitted_rule",
    "from_document",
    "from_link",
    "from_toml",
    "is_same_rule",
    "read_time",
    "to_document",
    "to_link",
    "to_single_precision",
    "to_toml",
    "usual_comparison",
    "with_rules_of",
    "yearly_share",
]
