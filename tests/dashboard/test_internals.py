"""Each hook of views/internals.py, against a real server in this process. An upgrade that breaks one fails here."""

import asyncio
import builtins
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.document import Document
from panel.config import panel_extension
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from tornado.httpclient import AsyncHTTPClient
from tornado.web import RequestHandler

from benchmarks.crowd.client import Client
from dashboard.components.packets import opened
from dashboard.hosts.server import free_port
from dashboard.views import internals
from dashboard.views.assets import script, styles


class Probe(internals.Channel):
    module, css = "panel/readouts.js", ("readouts",)


class Listener(Client):
    """Keeps the events of each message from the server."""

    def __init__(self):
        super().__init__()
        self.heard = []

    def _take(self, content, buffers):
        self.heard += [content["events"]] if "events" in content else []
        super()._take(content, buffers)


def served(scenario, on_message=lambda tab, message: None, opening=lambda: None):
    """Run `scenario(tab)` with one visitor connected. `on_message(tab, message)` runs in the session."""
    tab = SimpleNamespace(client=Listener())

    def page():
        opening()
        tab.document, tab.other = pn.state.curdoc, Probe()
        tab.channel = Probe(lambda message: message["type"] == "test" and on_message(tab, message))
        tab.other.send({})
        tab.channel.send({"state": {"count": 0}})
        tab.column = pn.Column(tab.channel, tab.other)
        return tab.column

    async def get(path=""):
        return (await AsyncHTTPClient().fetch(tab.url + path)).body

    async def ask(**message):
        """Send a message, and wait for the count that it asks for."""
        tab.client.send(type="test", **message)
        await tab.client.until(lambda: tab.client.state["count"] == message["count"])

    async def run():
        port = free_port()
        tab.url, tab.get, tab.ask = f"http://localhost:{port}/", get, ask
        tab.server = pn.io.server.get_server({"/": page}, port=port, address="127.0.0.1")
        tab.server.start()
        try:
            await tab.client.open(tab.url)
            await tab.client.until(lambda: str(tab.client.heard).count("packed") == 2)  # Both said hello.
            await asyncio.wait_for(scenario(tab), 60)
        finally:
            tab.client.close()
            tab.server.stop()

    with ThreadPoolExecutor(1) as own_thread:  # Clear of any event loop that the browser tests hold.
        own_thread.submit(asyncio.run, run()).result()
    return tab


def count_on(tab, message):
    tab.channel.send({"state": {"count": message["count"]}})


def test_every_private_member_that_a_channel_overrides_is_still_panels():
    own = {"__init__", "__init_subclass__", "_transmit"}
    overridden = {name for name in vars(internals.Channel) if re.match("_[a-z]", name)} - own
    assert {"_update_model", "_render_esm", "_bundle_path", "_linked_properties"} <= overridden
    assert not {name for name in overridden if not hasattr(JSComponent, name)}


def test_a_channel_gives_its_model_the_script_the_styles_and_each_packet():
    channel = Probe()
    model = channel.get_root(Document())
    assert (model.esm, model.bundle) == (script("panel/readouts.js"), None)
    assert styles("readouts") in model.stylesheets
    channel.send({"a": 1})
    assert opened(model.data.packet)["content"] == {"a": 1}
    channel.width = 123
    assert model.width == 123


def test_a_packet_takes_the_short_way_and_never_comes_back(monkeypatch):
    channel = Probe()
    model = channel.get_root(Document())
    monkeypatch.setattr(JSComponent, "_update_model", lambda *_: pytest.fail("Panel's own way was taken"))
    channel.send({"a": 1})
    assert opened(model.data.packet)["content"] == {"a": 1}
    model.data.packet = b"from the browser"
    assert opened(channel.packet)["content"] == {"a": 1}


def test_messages_arrive_in_their_session_and_leave_panels_busy_flag_alone():
    def on_message(tab, message):
        tab.seen = message, pn.state.curdoc is tab.document, internals.in_session(), pn.state.busy
        count_on(tab, message)

    tab = served(lambda tab: tab.ask(count=1), on_message)
    assert tab.seen == ({"type": "test", "count": 1}, True, True, False)
    assert not internals.in_session()


def test_a_browser_that_missed_news_gets_it_again_when_it_says_hello():
    async def scenario(tab):
        tab.client.state = {"count": None}
        tab.client.send(type="hello", has=None)
        await tab.client.until(lambda: tab.client.state["count"] == 0)

    served(scenario)


def test_batched_changes_travel_as_one_message():
    def on_message(tab, message):
        with internals.batched():
            tab.other.send({"a": 1})
            count_on(tab, message)

    tab = served(lambda tab: tab.ask(count=1), on_message)
    assert [event["attr"] for event in tab.client.heard[-1]] == ["packet", "packet"]


@pytest.mark.parametrize("turns", range(6))
def test_news_that_comes_while_a_queue_is_being_written_is_sent(turns):
    """A busy socket makes Panel queue the first news. The second follows some turns of the event loop later."""

    async def scenario(tab):
        (connection,) = tab.document.session_context.session._subscribed_connections
        with set_curdoc(tab.document):
            async with connection._socket.write_lock:
                count_on(tab, {"count": 1})
            for _ in range(turns):
                await asyncio.sleep(0)
            count_on(tab, {"count": 2})
        await asyncio.wait_for(tab.client.until(lambda: tab.client.state["count"] == 2), 15)

    served(scenario)


def test_a_lost_connection_is_noticed():
    async def scenario(tab):
        assert internals.is_connected(tab.document)
        tab.client.close()
        while internals.is_connected(tab.document):
            await asyncio.sleep(0.01)

    served(scenario)
    assert internals.is_connected(None)


def test_the_socket_sends_without_delay():
    def on_message(tab, message):
        (connection,) = tab.document.session_context.session._subscribed_connections
        raw, option = connection._socket.ws_connection.stream.socket, (socket.IPPROTO_TCP, socket.TCP_NODELAY)
        raw.setsockopt(*option, 0)
        internals.send_without_delay()
        tab.is_prompt = raw.getsockopt(*option)
        count_on(tab, message)

    assert served(lambda tab: tab.ask(count=1), on_message).is_prompt


def test_a_session_is_told_to_take_its_styles_from_this_server_before_it_has_any_html():
    def opening():
        variables = pn.state.curdoc.template_variables
        assert "dist_url" not in variables
        internals.keep_off_the_cdn()
        urls.append(variables["dist_url"])
        variables["dist_url"] = "elsewhere/"  # To show that it is this variable which Panel follows.
        urls.extend(
            getattr(one, "url", "") for one in pn.widgets.Button().get_root(pn.state.curdoc).stylesheets
        )

    urls = []
    served(lambda tab: asyncio.sleep(0), opening=opening)
    assert urls[0] == "static/extensions/panel/"
    assert any(url.startswith("elsewhere/css/button.css") for url in urls)


def test_every_session_gets_plotly_once_and_only_scripts_of_a_fixed_version():
    async def scenario(tab):
        tab.html = (await tab.get()).decode()  # A second session, which takes the short way.

    html = served(scenario, opening=lambda: [internals.load_plotly() for _ in range(2)]).html
    assert html.count(internals.library_files()["plotly"].name) == 1
    for is_all_ours in (False, True):
        trimmed = internals.trimmed(html, is_all_ours)
        assert ("bokeh-gl" in trimmed, "maplibre" in trimmed) == (not is_all_ours, not is_all_ours)
        assert (
            len(re.findall("<script async [^>]*plotly", trimmed))
            == trimmed.count("<script async")
            == is_all_ours
        )
        sources = re.findall(r'<script [^>]*src="([^"]+)"', trimmed)
        assert len(sources) >= 6 and all(source.count("?v=") == 1 for source in sources)
        assert trimmed.count("<script") == trimmed.count("</script>")


def test_a_notebook_loads_plotly_once(monkeypatch):
    calls, extension = [], pn.extension
    monkeypatch.setattr(builtins, "__IPYTHON__", True, raising=False)
    monkeypatch.setattr(panel_extension, "_loaded_extensions", [])
    monkeypatch.setattr(panel_extension, "_loaded", False)
    monkeypatch.setattr(pn, "extension", lambda *names, **options: [calls.append(options), extension(*names)])
    internals.load_plotly()
    internals.load_plotly()
    assert calls == [{"inline": True}]
    assert panel_extension._loaded


def test_the_folders_and_files_are_those_that_bokeh_serves():
    async def scenario(tab):
        for file in internals.library_files().values():
            (address,) = (
                f"{start}/{file.relative_to(folder).as_posix()}"
                for start, folder in internals.static_folders().items()
                if file.is_relative_to(folder)
            )
            assert await tab.get(address) == file.read_bytes()

    served(scenario)


def test_an_added_route_comes_before_bokehs_own():
    class Ours(RequestHandler):
        def get(self):
            self.write("ours")

    async def scenario(tab):
        internals.add_routes(tab.server, [("/static/js/bokeh.min.js", Ours)])
        assert await tab.get("static/js/bokeh.min.js") == b"ours"
        assert b"Bokeh" in await tab.get("static/js/bokeh-gl.min.js")

    served(scenario)


def test_a_browser_that_speaks_before_it_reports_ready_misses_nothing(monkeypatch):
    """A slow one asks for its plots first. If it is not told of their model, every later patch of it fails."""
    send = Client._event

    def ready_late(client, name, **values):
        if name != "document_ready":
            return send(client, name, **values)
        later = asyncio.get_running_loop().call_later
        later(0.01, lambda: (client.send(type="test", count=1), later(0.5, send, client, name)))

    def on_message(tab, message):
        tab.column.append(pn.Spacer(width=4321))
        count_on(tab, message)

    async def scenario(tab):
        client = tab.client
        await asyncio.wait_for(
            client.until(lambda: client.state["count"] == 1 and "4321" in str(client.heard)), 15
        )

    monkeypatch.setattr(Client, "_event", ready_late)
    served(scenario, on_message)
