"""The `perchlab` command."""

import json
import sys
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

from cyclopts import App, CycloptsError, Parameter
from rich.console import Console
from rich.table import Table

from app.caching.runs import Runs
from app.exports import report, write_folder
from app.key_figures import key_figures
from engine import Scenario, ScenarioError, load_scenario, simulate
from engine.compiling import announcing_compilation
from engine.errors import quoted
from engine.parameters import readable
from engine.registry import DEFAULT_PRESET, PRESETS

cli = App(
    name="perchlab",
    help="Explore lake-fish populations. With no command, serve the dashboard and open it.",
    version=lambda: version("perchlab"),
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)


@cli.default
@cli.command
def serve(*, host: str = "127.0.0.1", port: int = 8050, no_browser: bool = False) -> None:
    """Serve the dashboard.

    Parameters
    ----------
    host
        The address to listen on. Use 0.0.0.0 to let other computers in.
    port
        The port to listen on. Use 0 for any free one.
    no_browser
        Do not open the page.
    """
    from app import server  # Dash takes a second to import, and the other commands do without it

    server.serve(host, port, open_browser=not no_browser)


@cli.command
def run(
    scenario: str,
    /,
    *,
    settings: Annotated[list[str] | None, Parameter(name="--set")] = None,
    duration: str | None = None,
    no_cache: bool = False,
    out: Path | None = None,
    as_json: Annotated[bool, Parameter(name="--json")] = False,
) -> None:
    """Run a scenario and say what the lake does.

    Parameters
    ----------
    scenario
        A preset (see `perchlab presets`), a TOML file, or a link from the page.
    settings
        NAME=VALUE, for any parameter (see `perchlab parameters`). May be repeated.
    duration
        The length of the whole run, in the model's unit of time.
    no_cache
        Neither read nor write the cache of results.
    out
        A folder for the tables as CSV, the scenario and the summary.
    as_json
        Print JSON.
    """
    chosen = _adjusted(load_scenario(scenario), settings or [], duration)
    result = simulate(chosen) if no_cache else Runs().result(chosen)
    if out:
        write_folder(result, out)
    if as_json:
        print(json.dumps(report(result), indent=2))
        return
    print(result.summary.sentence)
    for figure in key_figures(result.summary, chosen.model.time_unit):
        print(f"  {figure.label:<16}{figure.text}")


@cli.command
def presets() -> None:
    """List the presets."""
    rows = [(name, preset.story, preset.source) for name, (_, preset) in PRESETS.items()]
    _print_table(("Preset", "The lake", "Source"), rows)


@cli.command
def parameters(scenario: str = DEFAULT_PRESET, /) -> None:
    """List a scenario's parameters, with their values and limits.

    Parameters
    ----------
    scenario
        A preset, a TOML file, or a link from the page.
    """
    chosen = load_scenario(scenario)
    rows = [
        (
            name,
            f"{readable(chosen.parameters[name])} {each.unit}",
            " to ".join(map(readable, each.limits)),
            each.help,
        )
        for name, each in chosen.model.parameters.items()
    ]
    _print_table(("Name", "Value", "Limits", "Meaning"), rows)


def _adjusted(scenario: Scenario, settings: list[str], duration: str | None) -> Scenario:
    values = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals:
            raise ScenarioError(f"--set needs NAME=VALUE, such as voracity=100, not {quoted(setting)}.")
        values[name.strip()] = value
    return scenario.replace(parameters=values, duration=scenario.duration if duration is None else duration)


def _print_table(
    headings: tuple[str, ...], rows: list[tuple[str, str, str]] | list[tuple[str, str, str, str]]
) -> None:
    table = Table(*headings, box=None)
    table.columns[0].no_wrap = True
    for row in rows:
        table.add_row(*row)
    Console().print(table)


def _say_compiling() -> None:
    print(
        "Compiling the engine. This takes up to a minute, and only the first time.",
        file=sys.stderr,
        flush=True,
    )


def main(arguments: list[str] | None = None) -> None:
    with suppress(AttributeError):  # a console that lacks a symbol should not stop the command
        sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        with announcing_compilation(_say_compiling):
            cli(arguments, exit_on_error=False, print_error=False)
    except (ScenarioError, CycloptsError) as error:
        print(" ".join(str(error).split()), file=sys.stderr)
        sys.exit(2)
