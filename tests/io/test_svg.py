"""Each drawing holds the rectangle from (x, y) to (x + w, y + h) that a browser shows, and nothing else."""

import numpy as np
import pytest

from elastica.io import decode
from tests.io.documents import svg

BOX = '<rect id="r" class="c" width="4" height="2" {}/>'
OTHER = '<circle class="no" r="9" {}/>'
DRAWINGS = {
    "nested svg": (f'<svg x="3" y="1">{BOX.format("")}</svg>', (3, 1, 4, 2)),
    "nested box": (
        f'<svg x="1" width="16" height="4" viewBox="0 0 4 2">{BOX.format("")}</svg>',
        (5, 0, 8, 4),
    ),
    "symbol": (
        f'<symbol id="s" viewBox="0 0 4 2">{BOX.format("")}</symbol><use href="#s" y="1" width="2" height="1"/>',
        (0, 1, 2, 1),
    ),
    "origin": (BOX.format('transform="scale(2)" transform-origin="1 2"'), (-1, -2, 8, 4)),
    "named origin": (BOX.format('style="transform: scale(2); transform-origin: top"'), (-10, 0, 8, 4)),
    "sheet's transform": (
        "<style>.c { transform: translate(1px, 2px) }</style>" + BOX.format(""),
        (1, 2, 4, 2),
    ),
    "sheet's visibility": (
        "<style>svg circle { visibility: hidden }</style>" + BOX.format("") + OTHER.format(""),
        (0, 0, 4, 2),
    ),
    "important": (
        "<style>.no { display: none !important }</style>"
        + OTHER.format('style="display: inline"')
        + BOX.format(""),
        (0, 0, 4, 2),
    ),
    "specificity": (
        "<style>#r { display: inline } .c, .no { display: none }</style>" + OTHER.format("") + BOX.format(""),
        (0, 0, 4, 2),
    ),
    "visible child": (
        '<g visibility="hidden">' + OTHER.format("") + BOX.format('visibility="visible"') + "</g>",
        (0, 0, 4, 2),
    ),
    "switch": (
        '<switch><foreignObject requiredExtensions="a"/>' + BOX.format("") + OTHER.format("") + "</switch>",
        (0, 0, 4, 2),
    ),
    "one radius": ('<ellipse cx="2" cy="3" ry="2"/>', (0, 1, 4, 4)),
    "S after Q": ('<path d="M0 0Q2 0 4 0S4 2 4 2H0z"/>', (0, 0, 4, 2)),
    "T after C": ('<path d="M0 0C1 0 2 0 4 0T4 2H0z"/>', (0, 0, 4, 2)),
    "percent": ('<rect x="10%" width="50%" height="1in"/>', (2, 0, 10, 96)),
    "nothing painted": (BOX.format('fill="none"'), (0, 0, 4, 2)),
}


@pytest.mark.parametrize(("body", "box"), DRAWINGS.values(), ids=DRAWINGS)
def test_a_shape_lies_where_a_browser_draws_it(body, box):
    (curve,) = decode(svg(body), "a.svg").curves
    points = curve.vertices[:, :2] * (1, -1)
    assert [*points.min(axis=0), *np.ptp(points, axis=0)] == pytest.approx(box, abs=1e-9)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (BOX.format('clip-path="url(#a)"'), "`clip-path` is not applied"),
        (BOX.format('style="transform-box: fill-box"'), "`transform-box`"),
        ("<style>@media print { rect { display: none } }</style>" + BOX.format(""), "@media"),
        ("<style>g > g g rect { display: none }</style>" + BOX.format(""), "is not applied"),
        (BOX.format("") + "<text>a</text>", "<text>"),
        (BOX.format("") + OTHER.format('display="none"'), "hidden <circle>"),
        (BOX.format("") + OTHER.format('fill="none"'), "line 2: a shape with no fill"),
    ],
)
def test_what_is_not_read_is_named(body, words):
    reading = decode(svg(body), "a.svg")
    assert len(reading.curves) == 1 and words in reading.notes[0]
