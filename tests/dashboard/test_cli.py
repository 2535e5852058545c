import asyncio
import re
import socket
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from dashboard.cli import main
from dashboard.shell.sharing import addresses, sharing
from tests.browser.driver import Server
from tests.dashboard.stored import saved_views


def test_save_writes_the_view_of_a_link(tmp_path):
    link = "https://example.org/lab?v=1&page=shape&volume=1.23&n=8&camera=1,2,3,0,0,0,0,0,1#top"
    assert main(["--save", link, str(tmp_path / "ring.html")]) == 0
    html = (tmp_path / "ring.html").read_text(encoding="utf-8")
    (view,) = saved_views(html)
    assert {1, 1.23, 1.25} <= set(view["sliders"]["volume"]["stops"])
    assert view["viewpoint"]["camera"][:3] == [1, 2, 3]


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("ring.html", "is not a link"),
        ("?page=nowhere", "no page “nowhere”"),
        ("?volume=much", "“volume=much” is wrong"),
        ("?lesson=nots", "no lesson “nots”"),
        ("?area=0&volume=0", "point"),
    ],
)
def test_save_refuses_a_bad_link_and_keeps_the_old_file(tmp_path, capsys, link, cause):
    (file := tmp_path / "old.html").write_text("old")
    assert main(["--save", link, str(file)]) == 1
    assert cause in capsys.readouterr().err
    assert file.read_text() == "old"


def test_a_mistake_in_a_lesson_stops_the_server_from_starting(tmp_path, capsys):
    (tmp_path / "mine.md").write_text("---\nformat: 1\ntitle: Mine\n---\n## One\n?v=1&n=2\n")
    assert main(["--no-browser", "--port", "0", "--lessons", str(tmp_path)]) == 1
    assert "mine.md, line 6" in capsys.readouterr().err


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(RuntimeError, match=f"error: port {port} is in use"):
            Server(tmp_path / "log", "--port", str(port))


def test_lan_prints_its_address_and_allows_only_its_own_origins(tmp_path):
    async def is_allowed(origin):
        request = HTTPRequest(f"ws://127.0.0.1:{port}/ws", headers={"Origin": origin})
        try:
            connection = await websocket_connect(request, subprotocols=["bokeh", token])
        except HTTPClientError as error:
            assert error.code == 403
            return False
        greeting = await connection.read_message()
        connection.close()
        return "ACK" in greeting

    with Server(tmp_path / "log", "--lan") as server:
        port = urlsplit(server.url).port
        with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/") as answer:
            token = re.search(r'"token":\s*"([^"]+)"', answer.read().decode())[1]
        printed = re.search(r"On this network it is at (http://\S+)/", server.log)[1]
        origins = [printed, f"http://localhost:{port}", f"http://example.org:{port}", "http://localhost:1"]
        assert [asyncio.run(is_allowed(origin)) for origin in origins] == [True, True, False, False]


def test_the_lecturers_localhost_is_shared_as_the_address_on_the_network(monkeypatch):
    assert sharing("http://localhost:5006/?v=1")["local"]
    monkeypatch.setattr(addresses, "lan_host", "192.0.2.7:5006")
    shared = sharing("http://localhost:5006/?v=1")
    assert (shared["url"], shared["local"]) == ("http://192.0.2.7:5006/?v=1", False)
