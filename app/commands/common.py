"""The options that the commands share, and how they print."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, TypeAlias

from cyclopts import Parameter

from engine import Scenario, ScenarioError, load_scenario
from engine.core import printable, quoted
from engine.version import VERSION

Source: TypeAlias = Annotated[
    str, Parameter(help="A preset (see `perchlab presets`), a TOML file, or a link from the page.")
]
Settings: TypeAlias = Annotated[
    list[str] | None,
    Parameter(
        name="--set", help="NAME=VALUE, for any parameter (see `perchlab parameters`). May be repeated."
    ),
]
Duration: TypeAlias = Annotated[
    str | None, Parameter(help="The length of a run, in the model's unit of time.")
]
NoCache: TypeAlias = Annotated[bool, Parameter(help="Neither read nor write the cache of results.")]
AsJson: TypeAlias = Annotated[bool, Parameter(name="--json", help="Print JSON.")]


def chosen_scenario(source: str, settings: list[str] | None, duration: str | None = None) -> Scenario:
    """Load the scenario that a command was given, with its --set values and its duration."""
    scenario, values = load_scenario(source), {}
    for setting in settings or []:
        name, equals, value = setting.partition("=")
        if not equals:
            raise ScenarioError(f"--set needs NAME=VALUE, such as voracity=100, not {quoted(setting)}.")
        values[name.strip()] = value
    return scenario.replace(parameters=values, duration=scenario.duration if duration is None else duration)


def pairs_of(texts: list[str], needed: str) -> dict[str, str]:
    """Split texts such as NAME=VALUE into a dict. `needed` begins the error for one with no equals sign."""
    for text in texts:
        if "=" not in text:
            raise ScenarioError(f"{needed}, not {quoted(text)}.")
    return dict(text.partition("=")[::2] for text in texts)


def json_text(data: Mapping[str, object]) -> str:
    """Return data as JSON, with perchlab's version."""
    return json.dumps({**data, "perchlab_version": VERSION}, indent=2)


def print_json(data: Mapping[str, object]) -> None:
    """Print data as JSON, with perchlab's version."""
    print(json_text(data))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print rows under their headings, in columns."""
    from rich.console import Console  # a command that prints no table starts sooner without these
    from rich.table import Table
    from rich.text import Text

    def text(cell: object) -> Text:
        if cell is None:
            return Text("")
        return Text(f"{cell:.5g}" if isinstance(cell, float) else printable(str(cell)))

    table = Table(box=None)
    for heading in headings:
        table.add_column(text(heading), overflow="fold")
    for row in rows:
        table.add_row(*map(text, row))
    console = Console()
    if not console.is_terminal:
        console.width = 200
    with console.capture() as captured:  # printed by Python, so that a closed pipe is met as anywhere else
        console.print(table)
    print(captured.get(), end="")
