"""Long work, done by one callback a batch at a time.

The server holds no job, so the work stops when the page stops asking for more.

The callback takes the page's settings as inputs as well as `tick`. A change in any of them calls it afresh,
and the answer to its earlier call is then dropped: so stale results are never drawn. A call can be dropped in
that way at any time, so it must tell what to do from its `progress`, and not from what triggered it.
"""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from dash import Input, Output, State, dcc, html
from dash.development.base_component import Component

from app.pages.parts import button

PAUSE_MS = 15


@dataclass(frozen=True)
class Stream:
    """A stream is the timer and the store of progress that let a callback do long work in batches."""

    name: str

    def components(self, progress: dict[str, Any] | None = None) -> list[Component]:
        """Return the store of progress, the timer and the offer to go on after a failure, for the layout."""
        timer = dcc.Interval(id=f"{self.name}-timer", interval=PAUSE_MS, n_intervals=0, max_intervals=0)
        offer = html.P(
            ["The work was interrupted. ", button("Go on", "resume", data_timer=f"{self.name}-timer")],
            className="interrupted",
        )
        return [dcc.Store(id=f"{self.name}-progress", data=progress or {}), timer, offer]

    @property
    def tick(self) -> Input:
        """Return the callback input that fires when the next batch is due."""
        return Input(f"{self.name}-timer", "n_intervals")

    @property
    def progress(self) -> State:
        """Return the callback state that holds the progress saved by the last batch."""
        return State(f"{self.name}-progress", "data")

    @property
    def outputs(self) -> list[Output]:
        """Return the callback outputs that save the progress and let the timer fire again."""
        return [Output(f"{self.name}-progress", "data"), Output(f"{self.name}-timer", "max_intervals")]

    @staticmethod
    def answer(progress: dict[str, Any], tick: int, *, again: bool) -> list[Any]:
        """Return the values for a stream's `outputs`; with `again`, the callback is called once more."""
        return [progress, tick + 1 if again else tick]


def fingerprint(*question: object) -> str:
    """Return a short hash of a job's inputs, to tell whether saved progress belongs to the same job."""
    return hashlib.sha256(json.dumps(question, sort_keys=True).encode()).hexdigest()[:16]
