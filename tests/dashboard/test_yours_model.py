import base64
import zlib

import numpy as np
import pytest

import elastica as el
from dashboard.limits import MAX_UPLOAD_BYTES
from dashboard.links.query import parse_link, read_values, write_link
from dashboard.models.base import Inputs
from dashboard.models.packing import pack_curve, unpack_curve
from dashboard.models.source import curve_of
from dashboard.models.yours import YoursModel, python_lines
from dashboard.models.yours.upload import Upload, opened
from elastica.io import to_bytes
from tests.curves import MONODROMIES, random_curve
from tests.io.mutations import mutations


def carrying(curve, **values):
    return YoursModel(source="vertices", vertices=pack_curve(curve).text, **values)


def test_the_first_drawing_is_a_knot_that_unties():
    result = YoursModel(relax=True).result()
    assert abs(result.writhe) > 3 and abs(el.writhe(result.frames[-1])) < 1


def test_each_edit_is_stated_and_the_python_lines_repeat_them():
    curve = random_curve(MONODROMIES["closed"])
    model = carrying(curve, resample=True, n=40, smooth=2.0, centre=True, reverse=True, relax=True)
    result, names = model.result(), {}
    assert [note.split()[0] for note in result.notes] == [
        "Smoothed",
        "Resampled",
        "Centred",
        "Reversed:",
        "The",
    ]
    assert result.curve.n == 40 and result.curve.area @ curve.area < 0
    exec(python_lines(model.inputs()), names)
    assert (names["curve"], names["shortest"]) == (result.curve, result.frames[-1])


@pytest.mark.parametrize("monodromy", [*MONODROMIES.values(), el.Monodromy.screw(1, -1, (1, 0, 1))])
def test_other_pages_get_the_edited_curve_or_its_shortest(monodromy):
    model = carrying(random_curve(monodromy), reverse=True)
    result = model.result()
    assert curve_of(Inputs(result.handover)) == result.curve
    model.start = True
    result = model.result()
    handed, shortest = curve_of(Inputs(result.handover)), result.frames[-1]
    assert (handed.length, handed.holonomy) == pytest.approx((shortest.length, shortest.holonomy), rel=1e-7)
    model.back = True
    assert not model.result().frames


def test_what_a_curve_does_not_define_is_left_out():
    result = carrying(
        el.Curve([[0, 0, 0], [1, 0, 0], [1, 0, 0]], el.Monodromy.translation((2, 1, 0)))
    ).result()
    assert (result.holonomy, result.writhe, result.place) == (None, None, None)


@pytest.mark.parametrize("points", ["1,2", "1,2,nan", "1,2,3,", "0,0,0," * 100 + "1,1,1"])
def test_damaged_control_points_in_a_link_are_named(points):
    values, notes = read_values(YoursModel, parse_link(write_link("yours", {"points": points})).fields)
    assert not values and "points" in notes[0]


def test_a_large_upload_is_coarsened_and_says_so():
    curve = el.sample("trefoil", 5000)
    result = opened(Upload("knot.npy", to_bytes(curve, ".npy")))
    assert "5,000" in result.notes[0]
    assert unpack_curve(result.vertices).length == pytest.approx(curve.length, rel=1e-4)
    with pytest.raises(el.InputError, match="10 MB"):
        opened(Upload("big.csv", bytes(MAX_UPLOAD_BYTES + 1)))


@pytest.mark.parametrize("n", [12, 600], ids=["exact", "rounded"])
def test_a_damaged_link_gives_a_curve_or_our_own_error(n):
    text = pack_curve(random_curve(MONODROMIES["screw"], n)).text
    content = zlib.decompress(base64.urlsafe_b64decode(text[1:] + "=="))
    # The checksum stops nearly all damage to the text, so damage what lies under it as well.
    links = [data.decode("latin-1") for data in mutations(text.encode(), 300)] + [
        "1" + base64.urlsafe_b64encode(zlib.compress(head + content[100:], 0)).decode().rstrip("=")
        for head in mutations(content[:100], 600)
    ]
    refused = 0
    for link in links:
        try:
            assert np.isfinite(unpack_curve(link).momentum).all()
        except el.InputError:
            refused += 1
    assert 0 < refused < len(links)
