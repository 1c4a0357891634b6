"""The server under a class: its guards, its capacity, and a cache that is shared or broken."""

import json
import re
import shutil
import socket
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from urllib.request import Request, urlopen

import pytest
import redis

from app import asset_folder
from app.caching import runs
from app.caching.cache import Cache
from app.caching.runs import Runs
from app.server import capacity as sharing
from app.server.capacity import BusyError, Capacity
from app.server.dash_app import create_app
from engine import Scenario, ScenarioError, simulate
from engine.runs import simulation
from tests import serving
from tests.answers import unpacked


def test_every_answer_has_the_security_headers(client):
    for path in ("/", "/learn", "/health", "/assets/frame.css", "/nowhere"):
        response = client.get(path)
        assert response.status_code == (404 if path == "/nowhere" else 200)
        assert "script-src 'self' 'sha256-" in response.headers["Content-Security-Policy"]
        assert response.headers["X-Content-Type-Options"] == "nosniff"
    assert client.post("/_explore/run", json={}, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert (
        client.post("/_dash-update-component", data=b"x", headers={"Content-Encoding": "gzip"}).status_code
        == 415
    )


def test_a_browser_may_keep_the_pages_own_files_until_one_of_them_changes(client, monkeypatch, tmp_path):
    folder = re.search(r'src="([^"]+/)bridge.js', client.get("/").text).group(1)
    module = client.get(f"{folder}shell/page.mjs")
    assert module.data == (asset_folder.ASSETS / "shell" / "page.mjs").read_bytes()
    assert module.cache_control.max_age > 1e7
    assert client.get(f"{folder}../pyproject.toml").status_code == 404

    monkeypatch.setattr(asset_folder, "ASSETS", shutil.copytree(asset_folder.ASSETS, tmp_path / "assets"))
    assert asset_folder.assets_version() in folder
    (tmp_path / "assets" / "shell" / "dom.mjs").write_text("// Changed.", "utf-8")
    assert asset_folder.assets_version() not in folder


def test_a_redirect_leaves_the_scheme_and_the_host_to_the_browser(client):
    """Behind a proxy for TLS, the server sees plain http."""
    answer = client.get("?voracity=25", environ_overrides={"SCRIPT_NAME": "/perch", "PATH_INFO": ""})
    assert (answer.status_code, answer.location, answer.data) == (308, "/perch/?voracity=25", b"")


def test_no_traceback_reaches_a_browser(client, monkeypatch):
    monkeypatch.setattr(runs, "next_chunk", lambda *_: 1 / 0)
    response = client.post("/_explore/run", json={"link": ""})
    assert response.status_code == 500
    assert b"ZeroDivision" not in response.data
    assert b"Traceback" not in response.data


def test_every_route_answers_nonsense_with_a_sentence(client):
    routes = [
        rule.rule
        for rule in client.application.url_map.iter_rules()
        if "." in rule.endpoint and "POST" in rule.methods
    ]
    fields = (
        "pinned",
        "upload",
        "settings",
        "figures",
        "chunk",
        "start",
        "end",
        "replicates",
        "columns",
    )
    assert len(routes) >= 7
    for route in set(routes) - {"/_explore/open"}:
        for junk in (None, [], {"a": []}, "x" * 500, -1e308):
            for body in (
                {"scenario": junk},
                {"scenario": {"preset": junk}},
                {"link": "duration=2"} | dict.fromkeys(fields, junk),
            ):
                response = client.post(route, json=body)
                assert response.status_code == 200, (route, body)
                assert len(unpacked(response.data).get("error", "")) < 700
    assert (
        client.post("/_explore/run", data=b" " * 3_000_000, content_type="application/json").status_code
        == 413
    )


def test_a_run_of_too_much_work_is_stopped(monkeypatch):
    monkeypatch.setattr(simulation, "MOST_CHUNKS", 2)
    with pytest.raises(ScenarioError, match="limit of work"):
        simulate(Scenario(duration=5000))


def test_slider_work_goes_before_sweeps():
    capacity, order = Capacity(), []
    with capacity.long():
        with capacity.urgent():
            sweep = capacity.submit(order.append, "sweep")
            time.sleep(0.2)
            order.append("slider")
        sweep.result()
    assert order == ["slider", "sweep"]


def test_past_capacity_a_request_is_told_to_come_back(monkeypatch):
    capacity = Capacity()
    with ExitStack() as held:
        for _ in range(sharing.MOST_LONG):
            held.enter_context(capacity.long())
        with pytest.raises(BusyError):
            held.enter_context(capacity.long())
    monkeypatch.setattr(sharing, "BUDGET", -1)
    with capacity.long(), pytest.raises(BusyError):
        capacity.submit(print).result()


def test_thirty_students_each_get_their_own_result_and_equal_ones_compute_once(cache_folder, monkeypatch):
    server, computed, next_chunk, together = create_app().server, [], runs.next_chunk, threading.Barrier(30)
    monkeypatch.setattr(runs, "next_chunk", lambda *given: computed.append(1) or next_chunk(*given))

    def ask(link):
        together.wait()
        return server.test_client().post("/_explore/run", json={"link": link}).data

    with ThreadPoolExecutor(30) as pool:
        assert len(set(pool.map(ask, ["voracity=123"] * 30))) == 1
        assert len(computed) == 1
        lengths = range(4, 34)
        answers = pool.map(ask, [f"hatching_length={mm}&duration=10" for mm in lengths])
    for mm, answer in zip(lengths, answers, strict=True):
        own = simulate(Scenario(duration=10).replace(hatching_length=mm)).summary
        assert unpacked(answer)["summary"]["max_length_mm"] == own.max_length_mm


def test_with_a_full_disk_a_long_run_still_resumes(cache_folder, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("app.caching.disk.replace_files", full)
    cached, scenario = Runs(Cache()), Scenario(duration=1500)
    first = cached.chunk(scenario, 0)
    monkeypatch.setattr(runs, "next_chunk", None)
    assert cached.chunk(scenario, 0).state == first.state


@contextmanager
def redis_server(folder):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert any("Ready to accept" in line for line in process.stdout)
            yield process, f"redis://127.0.0.1:{port}/0"
        finally:
            process.terminate()


def test_processes_share_redis_and_go_on_without_it(tmp_path, cache_folder, monkeypatch):
    scenario = Scenario().replace(voracity=77)
    with (
        redis_server(tmp_path) as (process, url),
        serving.server(serving.environment(tmp_path, PERCHLAB_REDIS_URL=url), wait=False) as server,
    ):

        def ask(link):
            body = json.dumps({"link": link}).encode()
            return unpacked(
                urlopen(
                    Request(server.url + "_explore/run", body, {"Content-Type": "application/json"})
                ).read()
            )

        sentence = ask("voracity=77")["summary"]["sentence"]
        monkeypatch.setenv("PERCHLAB_REDIS_URL", url)
        with monkeypatch.context() as patch:
            patch.setattr(runs, "next_chunk", None)  # this process must find what the other computed
            assert Runs(Cache()).result(scenario).summary.sentence == sentence

        database = redis.Redis.from_url(url)
        for key in database.scan_iter():
            database.setrange(key, 900, b"damage")
        assert ask("voracity=77")["summary"]["sentence"] == sentence

        process.terminate()
        process.wait()
        assert (
            ask("voracity=78")["summary"]["sentence"]
            == simulate(scenario.replace(voracity=78)).summary.sentence
        )
