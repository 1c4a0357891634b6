"""The `perchlab` command."""

import gc
import os
import sys
from contextlib import ExitStack
from importlib import import_module

# Our matrices are small, and under load OpenBLAS's own threads make them many times slower.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from cyclopts import App, CycloptsError, Parameter

from app.console import announce_compilation, use_ascii_fallbacks
from app.stopping import INTERRUPTED, exit_if_output_fails, exit_on_ctrl_c

cli = App(
    name="perchlab",
    help="Explore lake-fish populations. With no command, serve the dashboard and open it.",
    version=lambda: import_module("engine.version").VERSION,
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)


@cli.default
@cli.command
def serve(*, host: str = "127.0.0.1", port: int = 8050, prefix: str = "/", no_browser: bool = False) -> None:
    """Serve the dashboard.

    Parameters
    ----------
    host
        The address to listen on. Use 0.0.0.0 to let other computers in.
    port
        The port to listen on. Use 0 for any free one.
    prefix
        The path under which a proxy shows the dashboard, such as /perch.
    no_browser
        Do not open the page.
    """
    gc.disable()  # importing makes many objects and no garbage, and is sooner done without looking for any
    from app.server import listening
    from engine.patches import stop_looking

    stop_looking()
    gc.freeze()
    gc.set_threshold(20_000)  # a request makes thousands of objects, and frees them itself
    gc.enable()
    listening.serve(host, port, prefix=prefix, open_browser=not no_browser)


# Each is imported when it is used, so its line in the list of commands is given here.
COMMANDS = {
    "exploring:run": "Run a scenario and say what the lake does.",
    "exploring:presets": "List the presets.",
    "exploring:parameters": "List a scenario's parameters, with their values and limits.",
    "regimes:sweep": "Run a scenario over the range of one or two parameters. An interrupted sweep resumes.",
    "fragility:sensitivity": "Nudge each parameter both ways, and rank them by how much a measure changes.",
    "regimes:equilibrium": "Follow the equilibria of the continuous model, and test their stability.",
    "regimes:verify": "Recompute the papers' results. The exit status is 1 if any has moved.",
    "limits:limits": "Compare fishing rules in the same lake.",
    "limits:choose": "Find the rule that gives the most big fish, for a loss that you will accept.",
    "surveys:survey": "Read a survey, and give its statistics.",
    "fitting:fit": "Fit the model to a real lake: from a survey, or from typed lengths at age and survival.",
    "teaching:mark": "Make one table of a class's hand-ins, with the questions that the class got wrong.",
    "teaching:worksheet": "Write a lesson as a worksheet to print, or as its answer key.",
}
for place, words in COMMANDS.items():
    cli.command(f"app.commands.{place}", name=place.partition(":")[2], help=words)


def _run(arguments: list[str]) -> None:
    with ExitStack() as stack:
        # The server has its own way to stop, and the help should not wait for numba to be imported.
        is_work = bool(arguments) and arguments[0] != "serve" and not arguments[0].startswith("-")
        if is_work:
            stack.enter_context(exit_on_ctrl_c())
            stack.enter_context(announce_compilation())
        stack.enter_context(exit_if_output_fails())
        cli(arguments, exit_on_error=False, print_error=False)


def main(arguments: list[str] | None = None) -> None:
    """Run the command with these arguments, or the process's own. Bad input gives one line and status 2."""
    use_ascii_fallbacks(sys.stdout, sys.stderr)
    try:
        _run(sys.argv[1:] if arguments is None else arguments)
    except (ValueError, CycloptsError) as error:
        from engine import ScenarioError

        if not isinstance(error, ScenarioError | CycloptsError):
            raise
        print(" ".join(str(error).split()), file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
