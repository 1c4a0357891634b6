"""Serving the dashboard from a user's own program or notebook."""

import sys

from app.server import listening
from engine import Scenario


def serve(
    scenario: Scenario | None = None,
    *,
    host: str = "127.0.0.1",
    port: int = 8050,
    open_browser: bool = True,
    block: bool | None = None,
) -> str | None:
    """Serve the dashboard, and open it on a scenario. A lake from `with_rates` gets a slider for each new parameter.

    In a script it serves until Ctrl+C. In a notebook, or with `block=False`, it returns the address at once and goes
    on serving for as long as Python runs. Another call then puts its lake at the same address. Port 0 is any free one.
    """
    if not isinstance(scenario, Scenario | None):
        raise TypeError("serve needs a Scenario; get one from load_scenario or with_rates.")
    if block is None:
        block = "ipykernel" not in sys.modules
    if not block:
        return listening.serve_in_background(host, port, scenario, open_browser=open_browser)
    listening.serve(host, port, prefix="/", open_browser=open_browser, lake=scenario)
    return None
