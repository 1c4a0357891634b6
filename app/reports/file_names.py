"""The names of the files that the pages save."""

import re

from engine import Scenario


def file_stem(scenario: Scenario) -> str:
    """Return the start of a file's name: the preset's name, or the letters and digits of a fitted lake's."""
    if not scenario.fit:
        return scenario.origin.name
    return re.sub(r"[\W_]+", "-", scenario.fit.name.lower()).strip("-") or "lake"
