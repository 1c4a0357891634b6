"""Running the server: its address, its connections and its threads."""

import ctypes
import errno
import logging
import re
import signal
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

import psutil
import waitress
from flask import Flask

from app.console import announce_compilation
from app.server.capacity import MOST_LONG, MOST_URGENT
from app.server.compiling import Compiler
from app.server.dash_app import create_app, create_pages, warm_ups
from engine import Scenario, ScenarioError
from engine.analyses.surveys import LARGEST_FILE
from engine.core import quoted

MOST_CONNECTIONS, MOST_ON_WINDOWS = 1000, 480  # a browser holds up to six open, and select() takes 512 there
OTHER_FILES, SPARE = 70, 20  # files that are open beside the connections; connections kept free for newcomers
LEAST_IDLE = 0.25  # seconds, so that a new connection has time to send its request
IDLE_SECONDS = 10
M_ARENA_MAX = -8
VIRTUAL_CARDS = ("docker", "br-", "veth", "vmnet", "vbox", "virbr", "utun")  # their addresses go last
THREADS = MOST_URGENT + MOST_LONG + 4  # some are always free to say that the server is busy
LARGEST_REQUEST = 2 * LARGEST_FILE

_in_background: dict[tuple[str, int], Flask] = {}


def _share_heaps() -> None:
    """Have the threads share two heaps. glibc gives each its own, which doubles the memory for a class."""
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 2)


def most_connections() -> int:
    """Return how many connections can be held, after raising the limit on open files. macOS begins with 256."""
    if sys.platform == "win32":
        return MOST_ON_WINDOWS
    import resource

    wanted, (soft, hard) = MOST_CONNECTIONS + 3 * OTHER_FILES, resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(wanted, hard) if hard >= 0 else wanted, hard))
    soft = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return MOST_CONNECTIONS if soft < 0 else max(2 * SPARE, min(MOST_CONNECTIONS, soft - OTHER_FILES))


def _make_room_for_newcomers(server: Any) -> None:
    """Have a server near its limit close the connections that have been idle longest. A browser just opens another."""
    can_accept, channels = server.readable, server.active_channels

    def readable() -> bool:
        if (excess := len(channels) + SPARE - server.adj.connection_limit) > 0:
            since = time.time() - LEAST_IDLE
            idle = [
                each
                for each in channels.values()
                if each.last_activity < since
                and not (each.requests or each.request or each.total_outbufs_len)
            ]
            for each in sorted(idle, key=lambda each: each.last_activity)[:excess]:
                each.will_close = not _has_sent(each.socket)
        return bool(can_accept())

    server.readable = readable


def _has_sent(connection: socket.socket) -> bool:
    try:
        return bool(connection.recv(1, socket.MSG_PEEK))
    except OSError:
        return False


def addresses(host: str) -> list[str]:
    """Return the address for this computer's own browser, and then any that other computers can open."""
    if host not in ("0.0.0.0", "::"):
        return [f"[{host}]" if ":" in host else host]
    family, cards = socket.AF_INET6 if ":" in host else socket.AF_INET, psutil.net_if_stats()
    found = [
        ip_address(each.address.partition("%")[0])
        for card, own in sorted(
            psutil.net_if_addrs().items(), key=lambda item: item[0].lower().startswith(VIRTUAL_CARDS)
        )
        for each in own
        if each.family == family and card in cards and cards[card].isup
    ]
    shared = [
        f"[{each}]" if each.version == 6 else str(each)
        for each in found
        if not (each.is_loopback or each.is_link_local)
    ]
    return ["[::1]" if ":" in host else "127.0.0.1", *(shared or [socket.gethostname()])]


def _listener(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise ScenarioError(f"The port must be from 0 to 65,535, not {quoted(port)}.")
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        taken = getattr(error, "errno", None) == errno.EADDRINUSE
        reason = (
            "it is in use, so choose another with --port, or with port= in Python"
            if taken
            else "this computer does not allow it"
        )
        raise ScenarioError(f"Cannot listen on port {port} of {quoted(host)}: {reason}.") from None


def serve(host: str, port: int, *, prefix: str, open_browser: bool, lake: Scenario | None = None) -> None:
    """Serve the dashboard at an address until the user stops it, and compile or load the engine meanwhile.

    It opens on `lake`, if one is given.
    """
    if not re.fullmatch(r"[\w/-]*", prefix, re.ASCII):
        raise ScenarioError(f"The prefix must be a path such as /perch, not {quoted(prefix)}.")
    prefix = "/".join(["", *filter(None, prefix.split("/")), ""])
    listener, pages = _listener(host, port), create_pages()
    application, compiler = create_app(prefix, pages, lake).server, Compiler(warm_ups(pages))
    application.add_url_rule("/_compiled", "compiled", lambda: {"compiled": compiler.is_ready.is_set()})
    loop = threading.Thread(target=_http_server(application, listener, prefix).run, daemon=True)
    own, *others = (f"http://{each}:{listener.getsockname()[1]}{prefix}" for each in addresses(host))

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the compiling processes are ended too
    with announce_compilation(), compiler.running(), suppress(KeyboardInterrupt):
        loop.start()
        print(f"perchlab is at {' or '.join(others or [own])} (stop it with Ctrl+C)", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[own], daemon=True).start()
        while loop.is_alive():
            time.sleep(0.5)  # on Windows, Ctrl+C does not end a join


def serve_in_background(host: str, port: int, lake: Scenario | None, *, open_browser: bool) -> str:
    """Serve the dashboard from a thread, in place of any that this function has put at that address, and return it."""
    application = create_app(lake=lake).server
    if port == 0 or (host, port) not in _in_background:
        listener = _listener(host, port)
        port = listener.getsockname()[1]
        server = _http_server(lambda *request: _in_background[host, port](*request), listener, "/")
        threading.Thread(target=server.run, daemon=True).start()
    _in_background[host, port] = application
    address = f"http://{addresses(host)[0]}:{port}/"
    print(f"perchlab is at {address}", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    return address


def _http_server(application: Callable[..., Any], listener: socket.socket, prefix: str) -> Any:
    _share_heaps()
    for name in ("waitress.queue", "waitress"):
        logging.getLogger(name).setLevel(logging.ERROR)
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        url_prefix=prefix.rstrip("/"),
        connection_limit=most_connections(),
        max_request_body_size=LARGEST_REQUEST,
        asyncore_use_poll=True,
        # Every open connection costs a little at each event, and a browser leaves five of its six idle.
        channel_timeout=IDLE_SECONDS,
        cleanup_interval=2,
        ident="perchlab",
        outbuf_overflow=8_000_000,  # beyond it an answer takes a file, of which there may be few
    )
    _make_room_for_newcomers(server)
    return server
