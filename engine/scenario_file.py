"""A scenario as a TOML file, and finding a scenario by preset, path or link."""

import codecs
import os
import tomllib
from pathlib import Path

import tomli_w

from engine.document import from_document, to_document
from engine.errors import ScenarioError, quoted, unknown_name
from engine.link import from_link
from engine.registry import PRESETS
from engine.scenario import Scenario

LARGEST_FILE = 1_000_000  # bytes
TOO_LARGE = f"The file is larger than the limit of {LARGEST_FILE // 10**6} MB for a scenario."
MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load_scenario(source: str | os.PathLike[str]) -> Scenario:
    """The scenario of a preset's name, a TOML file or a link from the page."""
    name = os.fspath(source)
    if isinstance(source, str):
        if name in PRESETS:
            return Scenario(preset=name)
        if name.startswith(("http://", "https://", "?")):
            return from_link(name)
    path = Path(name)
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        if path.suffix or len(path.parts) > 1:
            raise ScenarioError(f"There is no file called {quoted(name)}.") from None
        raise unknown_name("preset or file", name, PRESETS) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "it is not a file name"
        raise ScenarioError(f"Cannot read {quoted(name)}: {reason.lower()}.") from None
    return from_toml(content)


def to_toml(scenario: Scenario) -> str:
    document = to_document(scenario)
    return "# A perchlab scenario. Open it in the page, or with: perchlab run FILE\n" + tomli_w.dumps(
        document
    )


def from_toml(content: bytes) -> Scenario:
    if len(content) > LARGEST_FILE:
        raise ScenarioError(TOO_LARGE)
    try:
        document = tomllib.loads(_decode(content).replace("\r\n", "\n").replace("\r", "\n"))
    except RecursionError:
        raise ScenarioError("The file is not a TOML scenario: its brackets nest too deeply.") from None
    except ValueError as error:
        reason = str(error)[:200]
        raise ScenarioError(f"The file is not a TOML scenario: {reason[0].lower()}{reason[1:]}.") from None
    if not document:
        raise ScenarioError("The file holds no scenario: it is empty, or all comments.")
    return from_document(document)


def _decode(content: bytes) -> str:
    """Every name and value is ASCII, so a legacy code page can touch only comments and needs no guess."""
    for mark, encoding in MARKED_ENCODINGS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    if 0 in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    return content.decode("utf-8-sig", errors="replace")
