"""`write` and `write_figure`: what they take, what they refuse, and their text."""

from xml.etree import ElementTree

import numpy as np
import pytest

import elastica as el
from tests.figures.pages import pixels, words

KNOT, RING = el.sample("trefoil"), el.sample("circle")
ARC = el.Arc([(0, 0, 0), (4, 0, 0), (4, 1, 0)])


def inked(path):
    return pixels(path.read_bytes(), 1).min(axis=2) < 200


@pytest.mark.parametrize(
    "value",
    [
        KNOT,
        [KNOT, RING],
        ARC,
        el.sample("helix"),
        KNOT.scaled(1e-9),
        el.Arc([(0, 0, 0), (0, 0, 1)]),
        "solution",
    ],
)
def test_write_fills_a_page_and_crops_nothing(tmp_path, value):
    el.write(tmp_path / "a.pdf", el.solve(1.0, 0.2, 32) if isinstance(value, str) else value)
    ink = inked(tmp_path / "a.pdf")
    assert not ink[[0, -1]].any() and not ink[:, [0, -1]].any()
    assert np.ptp(np.argwhere(ink), axis=0).max() > 440


def test_a_flat_curve_is_seen_from_above_and_not_mirrored(tmp_path):
    el.write(tmp_path / "a.pdf", ARC)
    ink = inked(tmp_path / "a.pdf")
    assert ink[-25:].sum() > 3 * ink[:25].sum() and ink[:, -25:].sum() > 3 * ink[:, :25].sum()


def test_eye_up_and_radius_are_followed(tmp_path):
    el.write_figure(tmp_path / "a.pdf", ARC, eye=(0, 0, -1), up=(1, 0, 0), radius=0.2)
    ink = inked(tmp_path / "a.pdf")
    assert ink[:40].sum() > 2 * ink[-40:].sum() and ink[:, :40].sum() > 2 * ink[:, -40:].sum()
    assert ink[300].sum() / ink.any(axis=1).sum() == pytest.approx(0.4 / 4.4, rel=0.05)


def test_the_plain_svg_is_still_a_curve(tmp_path):
    el.write(tmp_path / "a.svg", RING)
    assert el.read(tmp_path / "a.svg")[0].length == pytest.approx(RING.length)


def test_text_stays_text(tmp_path):
    names = ["κ − Φ ψ₁ ½", "</text><script>&amp; (a\\) Tj"]
    for suffix in ("svg", "pdf"):
        el.write_figure(tmp_path / f"a.{suffix}", [KNOT, RING], names=names)
    assert [node.text for node in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")] == names
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert all(name in words(pdf) for name in names)
    assert b"/FontFile2" in pdf and b"Helvetica" not in pdf


def test_characters_that_a_file_cannot_hold_do_not_spoil_it(tmp_path):
    with pytest.warns(el.ElasticaWarning, match="結"):
        el.write_figure(tmp_path / "a.pdf", KNOT, names=["結び目"])
    el.write_figure(tmp_path / "a.svg", KNOT, names=["結\0"])
    assert ElementTree.parse(tmp_path / "a.svg").find(".//{*}text").text == "結\ufffd"


def test_the_scale_of_curvature_ends_at_the_greatest(tmp_path):
    el.write_figure(tmp_path / "a.pdf", [RING, RING.scaled(0.25), ARC], colour_by="curvature")
    assert words((tmp_path / "a.pdf").read_bytes()).split() == ["curvature", "κ", "0", "4"]


def test_a_fine_curve_makes_a_small_file_and_the_same_each_time():
    fine = el.sample("trefoil", 200_000, equal_edges=False)
    pdf = el.io.to_bytes(fine, ".pdf")
    assert len(pdf) < 100_000 and pdf == el.io.to_bytes(fine, ".pdf")


@pytest.mark.parametrize(
    ("name", "value", "options", "cause"),
    [
        ("a.png", KNOT, {}, "suffix"),
        ("a.svg", "knot", {}, "value must be"),
        ("a.svg", KNOT, {"eye": (0, 0, 0)}, "eye"),
        ("a.svg", KNOT, {"eye": (0, 0, 2), "up": (0, 0, -1)}, "up must not"),
        ("a.svg", KNOT, {"radius": 100}, "radius"),
        ("a.svg", KNOT, {"names": "a"}, "names"),
        ("a.svg", KNOT, {"colour_by": "torsion"}, "colour_by"),
        ("a.svg", el.Curve(np.zeros((3, 3))), {}, "length zero"),
        ("a.svg", el.Curve(np.random.default_rng(0).normal(size=(10_000, 3))), {}, "too long or too rough"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(tmp_path, name, value, options, cause):
    with pytest.raises(el.InputError, match=cause):
        el.write_figure(tmp_path / name, value, **options)
    assert not list(tmp_path.iterdir())
