"""A user's file, which stays in their browser's tab, and comes with each request that needs it.

Such a request is a line of JSON and then the file. A callback that takes `UPLOAD` is sent that way.
"""

import io
import json
from functools import cached_property
from typing import Any, cast

from dash import Input, dcc
from dash.development.base_component import Component
from flask import Request, request
from werkzeug.exceptions import RequestEntityTooLarge

from app.pages.parts import button
from engine import ScenarioError
from engine.analyses.surveys import LARGEST_FILE, TOO_LARGE

UPLOAD = Input("upload", "data")  # the file's `name` and `size`
LARGEST_QUESTION = 200_000  # bytes


class RequestWithFile(Request):
    """A Flask request whose body may be a line of JSON followed by a user's file."""

    def get_json(self, *arguments: Any, **options: Any) -> Any:
        """Return the request's JSON, which is only the first line of the body if a file comes with it."""
        if self.mimetype != "application/octet-stream":
            return super().get_json(*arguments, **options)
        return self._question

    @cached_property
    def rest(self) -> io.BufferedReader:
        """Return a reader of the body, in which only the file is left once the JSON has been read."""
        self.max_content_length = LARGEST_FILE + LARGEST_QUESTION
        try:
            return io.BufferedReader(cast(Any, self.stream))
        except RequestEntityTooLarge:
            raise ScenarioError(TOO_LARGE) from None

    @cached_property
    def _question(self) -> Any:
        line = self.rest.readline(LARGEST_QUESTION)
        try:
            return json.loads(line)
        except (ValueError, RecursionError):
            raise ScenarioError("An upload must begin with a line of JSON.") from None


def uploaded_file(upload: dict[str, Any]) -> bytes:
    """Return the file that came with the present request, or raise `ScenarioError` if it is too large.

    Call this within `capacity.upload()`, so that only one file is in memory at a time.
    """
    if isinstance(upload.get("size"), int) and upload["size"] > LARGEST_FILE:
        raise ScenarioError(TOO_LARGE)
    return cast(RequestWithFile, request).rest.read()


def store() -> Component:
    """Return the store that tells callbacks the name and size of the user's file."""
    return dcc.Store(id="upload", storage_type="session")


def upload_button(label: str, accept: str) -> Component:
    """Return a button that lets the user choose a file of one of the types in `accept`."""
    return button(label, "upload", "button primary", data_accept=accept, data_most=str(LARGEST_FILE))
