"""A scenario as a TOML file, and finding a scenario by preset, path or link."""

import os
import re
from pathlib import Path

import tomli_w

from engine.core.errors import ScenarioError, unknown_name
from engine.core.files import decode, read_at_most, read_toml
from engine.core.outputs import FileKind, Output, write_outputs
from engine.models.registry import PRESETS
from engine.scenarios.comparison import ADDED_IN_FORMAT_2
from engine.scenarios.document import KEYS, from_document, to_document
from engine.scenarios.link import from_link
from engine.scenarios.scenario import Scenario
from engine.version import VERSION

LINK = re.compile(r"https?://|\?|v=\d+&")
LARGEST_FILE = 1_000_000  # bytes
TOO_LARGE = f"The file is larger than the limit of {LARGEST_FILE // 10**6} MB for a scenario."

# TOML that is cut between two lines is still TOML. So the head of a file promises a last line, and a file that
# has the promise without that line was cut. Both are comments, which older versions and editors pass over.
FIRST_LINE = "# A perchlab scenario. Open it in the page, or with: perchlab run FILE"
PROMISE = "# You may edit it. Keep its last line, which shows that the file is whole."
LAST_LINE = "# End of the perchlab scenario."


def load_scenario(source: str | os.PathLike[str]) -> Scenario:
    """Return the `Scenario` of a preset's name, such as "dwarfs-and-giants", a TOML file, or a link from the page."""
    path = file_named_by(source)
    if path is None:
        name = os.fspath(source)
        return Scenario(preset=name) if name in PRESETS else from_link(name)
    if not path.suffix and len(path.parts) <= 1 and not os.path.exists(source):  # noqa: PTH110 (it never raises)
        raise unknown_name("preset or file", os.fspath(source), PRESETS)
    return from_toml(read_at_most(path, LARGEST_FILE))


def file_named_by(source: str | os.PathLike[str]) -> Path | None:
    """Return the file that `load_scenario` reads for a source, or None if the source is a preset or a link."""
    if isinstance(source, str) and (source in PRESETS or LINK.match(source)):
        return None
    return Path(source)


def to_toml(scenario: Scenario) -> str:
    """Return the text of a scenario's file, in the oldest format that can hold it."""
    document, known = to_document(scenario), scenario.model.parameters
    document["parameters"] = {
        name: value
        for name, value in document["parameters"].items()
        if known[name].since_format <= document["format"]
    }
    if document["format"] == 1 and "comparison" in document:
        for name in ADDED_IN_FORMAT_2:
            document["comparison"].pop(name, None)
    return (
        f"{FIRST_LINE}\n{PROMISE}\n# Written by perchlab {VERSION}.\n{tomli_w.dumps(document)}\n{LAST_LINE}\n"
    )


def from_toml(content: bytes) -> Scenario:
    """Read a scenario from the bytes of its file."""
    if len(content) > LARGEST_FILE:
        raise ScenarioError(TOO_LARGE)
    words = re.sub(r"\s+", " ", decode(content)).lower()
    if PROMISE.lower() in words and LAST_LINE.lower() not in words:
        raise ScenarioError(
            f"The file has been cut short, since it lacks its last line, '{LAST_LINE}'; "
            "if you removed that yourself, put it back."
        )
    try:
        document = read_toml(content)
    except ValueError as error:
        raise ScenarioError(f"The file is not a TOML scenario: {error}.") from None
    if not document:
        raise ScenarioError("The file holds no scenario: it is empty, or all comments.")
    return from_document(document)


def _is_scenario(content: bytes) -> bool:
    """Tell whether a file is a scenario: one that perchlab wrote, even if damaged, or one written by hand."""
    if decode(content).startswith(FIRST_LINE):
        return True
    try:
        keys = set(read_toml(content))
    except ValueError:
        return False
    return bool(keys) and keys.issubset(KEYS)


SCENARIO_FILE = FileKind("a perchlab scenario", _is_scenario)


def save_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a scenario as a TOML file. It may replace another scenario, but no other kind of file."""
    if not isinstance(scenario, Scenario):
        raise TypeError("save_scenario needs a Scenario, and then a path.")
    write_outputs({Output(Path(path), SCENARIO_FILE): to_toml(scenario)})
