"""One fish, and a server that is busy, restarted or behind a proxy."""

import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from tests import serving


def test_one_fish_follows_the_sliders(visit):
    ui = visit("learn#view=fish")
    assert ui.figure("fish-window", "data[1].y.at(-1)") == pytest.approx(0.45 * 300)
    expect(ui.box("window_max")).to_have_value("0.45")
    ui.type("window_max", 0.6)
    ui.page.wait_for_function(
        "() => document.querySelector('#fish-window .js-plotly-plot')._fullData[1].y.at(-1) > 179"
    )


def test_a_busy_server_is_announced_and_asked_again(visit):
    ui = visit().drawn()
    ui.page.route("**/_explore/run", lambda route: route.fulfill(json={"busy": True}), times=3)
    ui.type("voracity", 25)
    expect(ui("#error")).to_contain_text("busy")
    ui.drawn("voracity=25")
    expect(ui("#error")).to_be_hidden()


def test_the_page_recovers_from_a_restart_midway_through_a_run(visit, tmp_path):
    (tmp_path / "empty").mkdir()
    with serving.server(serving.environment(tmp_path), wait=False) as first:
        ui, held = visit("?duration=2", base=first.url).drawn(), []
        ui.page.route(
            "**/_explore/run",
            lambda route: (
                held.append(route)
                if route.request.post_data_json.get("chunk") and not held
                else route.continue_()
            ),
        )
        ui.unfold_the_start()
        ui.page.get_by_label("Length of the run").fill("1500")
        ui.page.keyboard.press("Enter")
        while not held:
            ui.page.wait_for_timeout(20)
    held[0].continue_()
    expect(ui("#error")).to_contain_text("not answering")
    with serving.server(serving.environment(tmp_path / "empty"), port=urlsplit(first.url).port, wait=False):
        ui.drawn("duration=1500")
        expect(ui("#sentence")).to_contain_text("cycles every 9 years")
        expect(ui("#error")).to_be_hidden()
    ui.problems[:] = [problem for problem in ui.problems if "net::ERR_" not in problem]


def test_it_works_under_a_prefix_behind_a_proxy(visit, tmp_path):
    class Proxy(BaseHTTPRequestHandler):
        def relay(self):
            if not self.path.startswith("/biology/perch/"):
                self.send_error(404)
                return
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))) or None
            target = f"http://{urlsplit(server.url).netloc}{self.path.removeprefix('/biology/perch')}"
            try:
                answer = urlopen(Request(target, body, dict(self.headers)))
            except HTTPError as error:
                answer = error
            self.send_response(answer.status)
            for name, value in answer.headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(answer.read())

        do_GET = do_POST = relay  # noqa: N815

    with (
        serving.server(serving.environment(tmp_path), "--prefix", "biology/perch", wait=False) as server,
        ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy,
    ):
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        assert urlopen(server.url + "health").status == 200  # for a proxy that leaves the prefix on
        ui = visit(base=f"http://127.0.0.1:{proxy.server_port}/biology/perch/").drawn()
        assert b"voracity" in ui.download(lambda: ui.press("Save"))
        ui.page.get_by_role("link", name="Learn").click()
        expect(ui.page).to_have_url(re.compile("/biology/perch/learn"))
        expect(ui("#page-sidebar")).to_contain_text("Dwarfs and giants")
        ui.page.context.close()
        proxy.shutdown()
