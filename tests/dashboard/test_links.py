import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from dashboard.limits import MAX_CURVE_CHARACTERS
from dashboard.links.query import parse_link, read_values, write_link
from dashboard.models.packing import pack_curve, unpack_curve
from dashboard.models.shape import ShapeModel
from tests.curves import MONODROMIES, random_curve

# Written in format 1. These must open, unchanged, in every later release.
STORED_LINK = (
    "v=1&page=shape&source=screw&area=1&volume=0.3&angle=1&shift=1&n=48&method=newton&compare=0&colouring=plain"
    "&periods=6&show_vertices=1&show_axis=0&show_floor=1&camera=1,-2,1.5,0,0,0,0,0,1&time=0.25"
)
STORED_CURVE = "1eNpjYoCBD_YQWsCBASuAyeMCeORngcmZ-MgPO4EEh709gwODAwAr7gom"


def test_a_stored_link_opens_whole():
    link = parse_link(STORED_LINK)
    values, notes = read_values(ShapeModel, link.fields)
    assert (link.notes, notes, link.page, link.time, link.camera[:3]) == ([], [], "shape", 0.25, (1, -2, 1.5))
    assert ShapeModel(**values).result().solution.curve.length == pytest.approx(3.841195736, rel=1e-8)


def test_a_stored_curve_opens_whole():
    assert unpack_curve(STORED_CURVE) == el.Curve([[1, 0, 0], [0.1, 2, 3]], el.Monodromy.screw(1, 4))


@given(
    st.floats(-1e12, 1e12),
    st.integers(3, 2048),
    st.booleans(),
    st.sampled_from(["closed", "screw", "family"]),
)
def test_values_come_back_from_their_link_exactly(area, n, compare, source):
    model = ShapeModel(area=area, n=n, compare=compare, source=source)
    link = parse_link(write_link("shape", model.values()))
    assert read_values(ShapeModel, link.fields) == (model.values(), [])


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ("area=1_0", "must be a number"),
        ("area=inf", "must be a number"),
        ("area=1e999", "must be a number"),
        ("n=8.5", "whole number"),
        ("n=4096", "from 3 to 2,048"),
        ("source=spiral", "one of closed"),
        ("compare=maybe", "0 or 1"),
        ("name=x", "no such setting"),
        ("v=7", "format 1 only"),
        ("camera=0,0,0,0,0,0,0,0,1", "does not look anywhere"),
    ],
)
def test_a_bad_value_is_named_and_the_others_apply(field, cause):
    link = parse_link(f"{field}&volume=2")
    values, notes = read_values(ShapeModel, link.fields)
    (note,) = link.notes + notes
    assert field in note
    assert cause in note
    assert values == {"volume": 2}


def test_a_link_past_the_limit_is_refused():
    link = parse_link("volume=2&x=" + "1" * 8000)
    assert link.fields == {}
    assert "limit of 8,000" in link.notes[0]


@pytest.mark.parametrize("kind", MONODROMIES)
def test_a_small_curve_is_packed_exactly(kind):
    curve = random_curve(MONODROMIES[kind], n=100)
    packed = pack_curve(curve)
    assert (packed.curve, packed.note) == (curve, "")


def test_a_large_curve_is_coarsened_and_the_sender_is_told():
    curve = el.sample("trefoil", 5000)
    packed = pack_curve(curve)
    assert len(packed.text) <= MAX_CURVE_CHARACTERS
    assert unpack_curve(packed.text) == packed.curve
    assert "instead of 5,000" in packed.note
    np.testing.assert_allclose(packed.curve.momentum, curve.momentum, atol=1e-2)
