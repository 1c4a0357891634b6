"""The Dash application."""

import mimetypes
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from importlib.resources import files
from urllib.parse import quote

from dash import Dash
from flask import Flask, Response, request, send_file, send_from_directory
from flask_compress import Compress

from app.asset_folder import ASSETS, assets_version
from app.caching.cache import Cache
from app.caching.lru import LruCache
from app.caching.runs import Runs
from app.figures.palette import css_variables
from app.pages.frame import callbacks
from app.pages.frame.layout import frame
from app.pages.page import Page, Services
from app.pages.registry import PAGES
from app.pages.requests import JsonWithComponents, accept_decimal_commas, install_error_handlers
from app.pages.uploads import RequestWithFile
from app.server.capacity import Capacity
from app.server.guards import install_guards
from engine import Scenario
from engine.scenarios import LARGEST_FILE

PLOTLY = f"_plotly/{version('plotly')}/plotly.min.js"
LIBRARIES_BYTES = 30_000_000
YEAR = 365 * 24 * 3600
# Python takes these from the registry on Windows, where some are wrong. A browser then runs none of the page's script.
TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_pages() -> dict[str, Page]:
    """Make every page, by its name, with the cache and the cores that they share."""
    cache, capacity = Cache(), Capacity()
    services = Services(cache, Runs(cache, capacity), capacity)
    return {page.name: page(services) for page in PAGES}


def create_app(prefix: str = "/", pages: dict[str, Page] | None = None, lake: Scenario | None = None) -> Dash:
    """Build the Dash application, to be shown under a path that begins and ends with a slash.

    Every page opens on `lake`, if one is given.
    """
    pages = pages or create_pages()
    for ending, kind in TYPES.items():
        mimetypes.add_type(kind, ending)
    server = Flask(__name__, static_folder=None)
    server.request_class = RequestWithFile
    server.json = JsonWithComponents(server)
    server.config.update(
        MAX_CONTENT_LENGTH=2 * LARGEST_FILE, COMPRESS_ALGORITHM=["zstd", "gzip"], COMPRESS_LEVEL=1
    )
    _keep_libraries_compressed(server)
    Compress(server)
    install_error_handlers(server)
    accept_decimal_commas(server)

    @server.get(f"/{PLOTLY}")
    def plotly_library() -> Response:
        return send_file(str(files("plotly") / "package_data" / "plotly.min.js"), max_age=YEAR)

    # With the version in their address, a browser need not ask at each visit whether fifty files have changed.
    own_files = f"_own/{assets_version()}"

    @server.get(f"/{own_files}/assets/<path:name>")
    def own_file(name: str) -> Response:
        return send_from_directory(ASSETS, name, max_age=YEAR)

    dash = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="perchlab",
        update_title=None,
        assets_folder=str(ASSETS),
        assets_external_path=prefix + own_files,
        assets_ignore=r"\.mjs$",  # modules are imported, not included
        assets_path_ignore=["offline"],
        external_scripts=[PLOTLY],
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        requests_pathname_prefix=prefix,
        routes_pathname_prefix="/",
        health_endpoint="health",
        suppress_callback_exceptions=True,
    )
    # In the page itself, or the browser would ask for it again whenever a slider changes the address.
    icon = f'<link rel="icon" href="data:image/svg+xml,{quote((ASSETS / "perch.svg").read_bytes())}">'
    dash.index_string = dash.index_string.replace("<html>", '<html lang="en">').replace("{%favicon%}", icon)
    dash.index_string = dash.index_string.replace("{%css%}", f"<style>{css_variables()}</style>{{%css%}}")
    dash.layout = frame(pages.values(), lake)
    callbacks.install(dash, pages)
    for page in pages.values():
        page.install(dash)
    install_guards(dash, pages)
    return dash


def _keep_libraries_compressed(server: Flask) -> None:
    """Cache the compressed libraries, which are 8 MB and which a whole class asks for at once.

    Call this before `Compress`, so that it sees each answer after that has.
    """
    kept = LruCache[tuple[bytes, list[tuple[str, str]]]](LIBRARIES_BYTES)

    def key() -> tuple[str, str] | None:
        is_plain = request.method == "GET" and not (
            request.if_none_match or request.range or request.if_modified_since
        )
        is_library = request.path.startswith(("/_dash-component-suites/", "/_plotly/", "/_own/"))
        return (request.path, request.headers.get("Accept-Encoding", "")) if is_plain and is_library else None

    @server.after_request
    def keep(response: Response) -> Response:
        if response.status_code == 200 and key() and not kept.get(key()):
            response.direct_passthrough = False
            kept.put(key(), (content := response.get_data(), list(response.headers)), len(content))
        return response

    @server.before_request
    def give() -> Response | None:
        return Response(found[0], headers=found[1]) if (found := kept.get(key())) else None


def warm_ups(pages: dict[str, Page]) -> dict[str, Callable[[], None]]:
    """Return the jobs that have the engine compiled, by the package that each one needs."""
    return {name: job for page in pages.values() for name, job in page.warm_ups().items()}


def compile_now(names: list[str]) -> None:
    """Run these warm-up jobs here. `app.server.compiling` calls this in a process of its own."""
    with suppress(KeyboardInterrupt):
        for name in names:
            warm_ups(create_pages())[name]()
