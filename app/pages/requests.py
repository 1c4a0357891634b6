"""Helpers that read the pages' requests and answer them. The routes behind the pages are private to them."""

from functools import lru_cache
from typing import Any, TypeAlias
from urllib.parse import quote

from dash.development.base_component import Component
from flask import Flask, Response, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.utils import secure_filename

from app.server.capacity import BusyError
from engine import Scenario, ScenarioError
from engine.core import decimal_commas, read_number
from engine.scenarios import TOO_LARGE, from_document, from_link

Json: TypeAlias = dict[str, Any]


def request_body() -> Json:
    """Return the present request's JSON body, or raise `ScenarioError` if it is not a JSON object."""
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    return json_object(body, "The request")


def json_object(raw: object, what: str) -> Json:
    """Return a value that must be a JSON object, or raise a `ScenarioError` that calls it `what`."""
    if not isinstance(raw, dict):
        raise ScenarioError(f"{what} must be a JSON object.")
    return raw


def scenario_in(body: Json) -> Scenario:
    """Return the scenario that a request's body gives, as a "link" or else as a "scenario" document."""
    if "link" in body:
        return _from_link(str(body["link"]), decimal_commas.get())
    return from_document(body.get("scenario"))


@lru_cache(maxsize=200)
def _from_link(link: str, _has_decimal_commas: bool) -> Scenario:
    """Read a link once, since a page sends the same one with each of its requests."""
    return from_link(link)


def whole_number(raw: object, what: str, least: int, most: int) -> int:
    """Read a whole number from `least` to `most`, or raise a `ScenarioError` that calls it `what`."""
    return int(read_number(raw, what, (least, most), whole=True))


def attachment(content: Any, mimetype: str, name: str) -> Response:
    """Return a response that the browser saves as a file. Its name is escaped, so it may hold a user's letters."""
    disposition = f'attachment; filename="{secure_filename(name)}"'
    if not name.isascii():
        disposition += f"; filename*=UTF-8''{quote(name)}"
    return Response(content, mimetype=mimetype, headers={"Content-Disposition": disposition})


class JsonWithComponents(DefaultJSONProvider):
    """A JSON provider for Flask that lets a route answer with Dash's components, as a callback does."""

    sort_keys = False

    @staticmethod
    def default(value: Any) -> Any:
        """Convert a Dash component to JSON data, and leave any other value to Flask."""
        return value.to_plotly_json() if isinstance(value, Component) else DefaultJSONProvider.default(value)


def accept_decimal_commas(server: Flask) -> None:
    """Let the numbers in POST requests have decimal commas, except in a file that is being opened."""

    @server.before_request
    def choose() -> None:
        decimal_commas.set(request.method == "POST" and not request.path.endswith("/open"))

    @server.teardown_request
    def forget(_: object) -> None:
        decimal_commas.set(False)


def install_error_handlers(server: Flask) -> None:
    """Register handlers that answer bad input, a busy server and too large a request with JSON.

    To a script or a callback, the first two are ordinary answers with status 200, since browsers log every
    other status as an error.
    """

    @server.errorhandler(ScenarioError)
    def refuse(error: ScenarioError) -> tuple[Json, int]:
        return {"error": str(error)}, 200 if request.method == "POST" else 400

    @server.errorhandler(BusyError)
    def busy(error: BusyError) -> tuple[Json, int]:
        answer: Json = {"busy": True}
        if error.args:
            answer["progress"] = str(error)
        return answer, 200 if request.method == "POST" else 503

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(_: RequestEntityTooLarge) -> tuple[Json, int]:
        return {"error": TOO_LARGE}, 413
