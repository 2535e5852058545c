"""What a server sends before the browser runs anything, and how it treats a crowd."""

import asyncio
import gzip
import os
import re
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urljoin, urlsplit

import pytest

from benchmarks.crowd.client import Drag
from benchmarks.load import arrive, report
from dashboard.hosts import turnstile
from dashboard.hosts.server import free_port
from dashboard.hosts.static import compressed
from dashboard.shell.document import still_of
from dashboard.shell.visit import Visit
from dashboard.views.internals import library_files
from dashboard.work.loop import without_waiting
from tests.browser.driver import Server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    command = [sys.executable, "-m", "benchmarks.crowd.server", "--no-browser"]
    public = "--public-url", "https://127.0.0.1/lab/"
    with Server(tmp_path_factory.mktemp("server") / "log", *public, command=command) as running:
        yield running
        assert "Traceback" not in running.log


def run(coroutine):
    with ThreadPoolExecutor(1) as own_thread:  # Clear of any event loop that the browser tests hold.
        return own_thread.submit(asyncio.run, coroutine).result()


def get(url, **headers):
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc, timeout=90)
    connection.request("GET", f"{parts.path}?{parts.query}", headers={"Accept-Encoding": "gzip", **headers})
    response = connection.getresponse()
    response.body = response.read()
    connection.close()
    return response


def check_first_visit(url):
    page = get(url, **{"Accept-Encoding": "identity"}).body.decode()
    addresses = re.findall(r'(?:src|href)="(static/[^"]+)"', page)
    assert page.index("<body") < page.index('id="opening"') < min(map(page.index, addresses))
    files = [get(urljoin(url, address)) for address in addresses]
    for file in files:
        assert (file.getheader("Content-Encoding"), file.getheader("Vary")) == ("gzip", "Accept-Encoding")
        assert "immutable" in file.getheader("Cache-Control")
    assert library_files()["plotly"].read_bytes() in [gzip.decompress(file.body) for file in files]
    assert sum(len(file.body) for file in files) < 2_250_000


def test_scripts_come_last_compressed_and_for_good(server):
    check_first_visit(server.url)


def test_so_they_do_under_panel_serve_with_the_plugin(tmp_path):
    command = [sys.executable, "-m", "panel", "serve", "apps/lab.py", "--address", "localhost"]
    options = "--prefix", "/course", "--plugins", "dashboard.hosts.static", "--port", str(free_port())
    with Server(tmp_path / "log", *options, command=command) as own:
        check_first_visit(own.url)


def test_an_address_with_no_version_is_checked_again_and_plain_bytes_are_still_on_offer(server):
    url = f"{server.url}static/js/bokeh.min.js"
    first = get(url)
    assert first.getheader("Cache-Control") == "no-cache"
    assert get(url, **{"If-Modified-Since": first.getheader("Last-Modified")}).status == 304
    assert get(url, **{"Accept-Encoding": "identity"}).body == library_files()["bokeh"].read_bytes()
    assert get(f"{server.url}static/js/missing.js?v=1").status == 404


@pytest.mark.parametrize(("origin", "status"), [("https://127.0.0.1", 101), ("https://127.0.0.1:8443", 403)])
def test_the_public_address_may_open_the_websocket(server, origin, status):
    (token,) = re.findall(r'"token":"([^"]+)"', gzip.decompress(get(server.url).body).decode())
    upgrade = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
    upgrade |= {"Sec-WebSocket-Key": "A" * 22 + "==", "Sec-WebSocket-Protocol": f"bokeh, {token}"}
    assert get(f"{server.url}ws", Origin=origin, **upgrade).status == status


def test_sessions_are_built_one_at_a_time_with_their_stills_ready(monkeypatch):
    monkeypatch.setattr(turnstile, "_SECONDS_FOR_A_PICTURE", 90)
    gate, order = turnstile.Turnstile({}), []

    async def session(volume):
        request = SimpleNamespace(arguments={"volume": [volume.encode()]})
        await gate.on_session_created(SimpleNamespace(request=request))
        with without_waiting():
            assert 'id="still"' in still_of(Visit(f"volume={volume}", {}))
        order.append("built")
        asyncio.get_running_loop().call_later(0.001, order.append, "others")

    async def crowd():
        await asyncio.gather(*map(session, ["1.2341", "1.2341", "1.2341", "1.2342"]))

    run(crowd())
    assert order[:7] == ["built", "others"] * 3 + ["built"]


def test_a_file_is_compressed_once_until_it_changes(tmp_path):
    (file := tmp_path / "a.js").write_text("one")
    assert compressed(file).result() is compressed(file).result()
    file.write_text("two")
    os.utime(file, (1, 1))
    assert gzip.decompress(compressed(file).result()) == b"two"


def test_a_crowd_gets_its_own_results_and_results_ahead(server):
    async def visitor(number):
        client = await arrive(f"{server.url}?area=2.{number}&volume=1&n=12")
        assert client.state["values"]["area"] == f"2.{number}"
        drag = Drag(client, "volume", [0.9, 0.95, 1.0, 1.05, 1.1])
        await client.until(lambda: 1.05 in drag.known or drag.ask())
        drag.step(1)
        await drag.release()
        client.close()
        return drag.steps, client.state["values"]["volume"]

    async def crowd():
        before = await report(server, signal.SIGUSR2)
        found = await asyncio.gather(*map(visitor, range(1, 6)))
        return found, (await report(server, signal.SIGUSR2))["visits"] - before["visits"]

    found, visits = run(crowd())
    assert found == [([0.0], "1.05")] * 5
    assert visits <= 5  # The rehearsals are gone.
