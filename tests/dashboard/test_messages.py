"""The frame's messages have one definition, and both languages keep to it."""

import pytest

from dashboard.messages import News, Reply, Request, fits
from tests.dashboard.visiting import QUICK_PAGES, Guest, on_a_loop
from tests.web import declarations


def test_the_browsers_declarations_are_those_of_python():
    assert declarations.FILE.read_text(encoding="utf-8") == declarations.declarations(), "run `make messages`"


# A snapshot's values are untyped, so mypy alone cannot vouch for them.
@pytest.mark.parametrize("page", QUICK_PAGES)
def test_a_pages_news_has_the_declared_types(page):
    assert fits(Guest(f"page={page}").history[-1], News)


@on_a_loop
async def test_news_and_replies_have_the_declared_types_with_a_sweep_and_a_pin():
    guest = await Guest("page=shape&sweep.x=volume&sweep.count=2").settled()
    for kind in ("pin", "pin-table", "sweep-table", "sweep-film", "share", "python"):
        reply = await guest.take(kind)
        assert fits(reply, Reply) and "error" not in reply and reply.keys() <= Reply.__annotations__.keys()
    assert guest.sweep and guest.pins["comparison"]
    assert all(fits(news, News) for news in guest.history)


@pytest.mark.parametrize(
    "message",
    [
        {},
        {"type": ["set"]},
        {"type": "set"},
        {"type": "set", "values": {"volume": None}},
        {"type": "page", "name": {}},
        {"type": "ahead", "name": "volume", "positions": "12", "token": 1},
        {"type": "pin-remove", "index": 0.5},
        {"type": "download", "file": "picture.svg", "size": ["wide", 2], "token": 1},
    ],
)
def test_a_request_of_the_wrong_shape_is_acknowledged_and_does_nothing(message):
    guest = Guest("page=shape")
    before = guest.state
    guest.handle({**message, "serial": 7})
    assert not fits(message, Request)
    assert guest.state == {**before, "acknowledged": 7} and not guest.replies
