"""A visitor who speaks Bokeh's protocol directly, since a hundred browsers would measure the machine instead."""

import asyncio
import base64
import itertools
import json
import re
import time
import zlib
from collections.abc import Callable, Iterator
from typing import Any

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

from dashboard.components.packets import unpack

PATIENCE = 120
_BATCH = 48
_ids = itertools.count()


class Client:
    """One tab. `state` is the frame's newest, and `received` counts the bytes from the websocket."""

    def __init__(self) -> None:
        self.state: dict[str, Any] = {}
        self.received = self.serial = 0
        self.on_ahead: Callable[[int, list[float]], None] = lambda _token, _positions: None
        self._news = asyncio.Condition()
        self._frame = self._frame_data = ""

    async def open(self, url: str) -> "Client":
        """Load the page, and greet its components."""
        html = (await AsyncHTTPClient().fetch(url, request_timeout=PATIENCE)).body.decode()
        token = re.findall(r'"token":\s*"([^"]+)"', html)[0]
        address = url.partition("?")[0].replace("http", "ws", 1) + "ws"
        request = HTTPRequest(address, request_timeout=PATIENCE, connect_timeout=PATIENCE)
        self._socket = await websocket_connect(
            request, subprotocols=["bokeh", token], max_message_size=1 << 28
        )
        assert self._socket.protocol
        self._socket.protocol.set_nodelay(True)  # As browsers do.
        await self._message()
        self._write("PULL-DOC-REQ", {})
        while "doc" not in (message := await self._message())[0]:
            pass
        self._event("document_ready")
        self._take(*message)
        self._reading = asyncio.create_task(self._read())
        return self

    def close(self) -> None:
        self._reading.cancel()
        self._socket.close()

    def send(self, to: str = "", **message: Any) -> None:
        self._event("data_event", model={"id": to or self._frame}, data=_encoded(message))

    async def until(self, is_true: Callable[[], Any]) -> None:
        async with asyncio.timeout(PATIENCE), self._news:
            await self._news.wait_for(is_true)

    async def settled(self) -> None:
        await self.until(lambda: self.state["acknowledged"] >= self.serial and not self.state["working"])

    async def set(self, name: str, value: float) -> float:
        """Change a value, and return the seconds until its result is back."""
        self.serial += 1
        started = time.perf_counter()
        self.send(type="set", values={name: repr(value)}, serial=self.serial)
        await self.settled()
        assert float(self.state["values"][name]) == value and not self.state["error"], self.state
        return time.perf_counter() - started

    def _write(self, kind: str, content: dict[str, Any]) -> None:
        for part in ({"msgid": str(next(_ids)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    def _event(self, name: str, **values: Any) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        self._write(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def _part(self) -> Any:
        if (part := await self._socket.read_message()) is None:
            raise ConnectionError("the server closed the connection")
        self.received += len(part)
        return json.loads(part) if isinstance(part, str) else part

    async def _message(self) -> tuple[Any, dict[str, bytes]]:
        header, _, content = [await self._part() for _ in range(3)]
        count = header.get("num_buffers", 0)
        return content, {(await self._part())["id"]: await self._part() for _ in range(count)}

    async def _read(self) -> None:
        while True:
            self._take(*await self._message())
            async with self._news:
                self._news.notify_all()

    def _take(self, content: Any, buffers: dict[str, bytes]) -> None:
        def bytes_of(value: Any) -> bytes:
            data = value["data"]
            return base64.b64decode(data) if isinstance(data, str) else buffers[data["id"]]

        for found in _objects(content):
            if "ReactiveESM" in str(found.get("name")) and "id" in found:
                data = found["attributes"]["data"]
                news = _content(bytes_of(data["attributes"]["packet"]))
                if "state" in news["content"]:
                    self._frame, self._frame_data, self.state = (
                        found["id"],
                        data["id"],
                        news["content"]["state"],
                    )
                self.send(found["id"], type="hello", has=news["serial"])
            elif found.get("attr") == "packet" and found["model"]["id"] == self._frame_data:
                self.state = _content(bytes_of(found["new"]))["content"]["state"]
            elif found.get("type") == "map" and (packed := dict(found.get("entries", ())).get("packed")):
                reply = unpack(bytes_of(packed))
                if reply["type"] == "ahead":
                    pairs = _content(zlib.decompress(reply["packed"]))
                    self.on_ahead(reply["token"], [position for position, _ in pairs])


class Drag:
    """One hold of a slider, by the rules of web/frame/controls.js and web/frame/ahead.js."""

    def __init__(self, client: Client, name: str, positions: list[float]) -> None:
        self.client, self.name, self.positions = client, name, positions
        value = float(client.state["values"][name])
        self.index = min(range(len(positions)), key=lambda i: abs(positions[i] - value))
        self.steps: list[float] = []
        """The seconds from each step until the picture was that of this step or a later one."""
        self.answers: list[float] = []
        """The seconds that the server took over each value that it was sent."""
        self._unshown: list[float] = []
        self.known: set[float] = set()
        self._token, self._is_asking, self._is_waiting = next(_ids), False, False
        self._sending: asyncio.Task[None] | None = None
        client.on_ahead = self._learn
        self.ask()

    def step(self, by: int) -> None:
        self.index += by
        self.ask()
        self._unshown.append(time.perf_counter())
        self._is_waiting = self.positions[self.index] not in self.known
        if self._is_waiting:
            self._flush()
        else:
            self.steps += [self._unshown[-1] - made for made in self._unshown]
            self._unshown = []

    async def release(self) -> None:
        self._is_waiting = self._is_waiting or not self._unshown
        await self._flush()

    def _flush(self) -> asyncio.Task[None]:
        if self._sending is None or self._sending.done():
            self._sending = asyncio.create_task(self._send())
        return self._sending

    async def _send(self) -> None:
        while self._is_waiting:
            self._is_waiting, sent_at = False, time.perf_counter()
            self.answers.append(await self.client.set(self.name, self.positions[self.index]))
            self.steps += [time.perf_counter() - made for made in self._unshown if made <= sent_at]
            self._unshown = [made for made in self._unshown if made > sent_at]

    def ask(self) -> None:
        if self._is_asking:
            return
        nearest = sorted(range(len(self.positions)), key=lambda i: abs(i - self.index))
        wanted = [self.positions[i] for i in nearest if self.positions[i] not in self.known]
        if wanted := wanted[: _BATCH if self.known else _BATCH // 3]:
            self._is_asking = True
            self.client.send(type="ahead", name=self.name, positions=[*map(repr, wanted)], token=self._token)

    def _learn(self, token: int, positions: list[float]) -> None:
        if token == self._token:
            self.known.update(positions)
            self._is_asking = False
            if positions:
                self.ask()


def _content(packet: bytes) -> Any:
    """Read a packet, and leave its pieces packed."""
    return unpack(unpack(packet)["content"])


def _encoded(value: Any) -> Any:
    if isinstance(value, dict):
        return {"type": "map", "entries": [(key, _encoded(one)) for key, one in value.items()]}
    return value


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict):
        yield value
    if isinstance(value, dict | list):
        for one in value.values() if isinstance(value, dict) else value:
            yield from _objects(one)
