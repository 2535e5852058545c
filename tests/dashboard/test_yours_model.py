import base64
import zlib

import numpy as np
import pytest

import elastica as el
from dashboard.limits import MAX_LINK_CHARACTERS, MAX_UPLOAD_BYTES
from dashboard.links.query import parse_link, read_values, write_link
from dashboard.models.base import Inputs
from dashboard.models.packing import pack_curve, unpack_curve
from dashboard.models.source import curve_of
from dashboard.models.yours import YoursModel, python_lines
from dashboard.models.yours.result import YoursResult, knot_of
from dashboard.models.yours.upload import Upload, opened
from dashboard.pages.yours import YoursPage
from dashboard.shell.visit import Visit
from elastica.io import to_bytes
from tests.curves import MONODROMIES, random_curve
from tests.io.mutations import mutations

pytestmark = pytest.mark.filterwarnings("ignore:a table cannot say")


def carrying(curve, **values):
    return YoursModel(source="vertices", vertices=pack_curve(curve).text, **values)


def circle(n, turn=2 * np.pi, **options):
    t = np.linspace(0, turn, n, **{"endpoint": False, **options})
    return np.column_stack((np.cos(t), np.sin(t), 0 * t))


def shown(model):
    page = YoursPage(model)
    result = model.result()
    files = {file.stem: file.value for file in page.downloads(result)}
    return result, {readout.label: readout.value for readout in page.readouts(result)}, files


def test_the_first_drawing_is_a_knot_that_unties():
    result = YoursModel(relax=True).result()
    assert abs(result.writhe) > 3 and abs(el.writhe(result.frames[-1])) < 1
    assert "changed the knot, from left-handed trefoil (3₁) to unknot" in result.notes[-1]


def test_a_closed_curve_shows_its_knot_and_an_edit_that_changes_it_says_so():
    assert shown(YoursModel())[1]["Knot"] == "left-handed trefoil (3₁)"
    assert shown(carrying(el.knot_sample("4_1", 64)[0]))[1]["Knot"] == "figure-eight (4₁)"
    assert "Knot" not in shown(YoursModel(closed=False))[1]
    assert "Editing changed the knot" in carrying(el.sample("trefoil"), resample=True, n=5).result().notes[-1]


def test_after_relaxing_the_files_are_of_the_relaxed_curve():
    result, _, files = shown(YoursModel(n=64, relax=True))
    assert files == {"curve": result.frames[-1], "tube": result.frames[-1], "before": result.curve}


def test_a_wire_keeps_its_knot_and_its_length():
    model, names = YoursModel(n=64), {}
    model.start_wire = True
    result, numbers, files = shown(model)
    assert all(el.alexander_polynomial(frame) == (1, -1, 1) for frame in result.frames[::8])
    assert result.wire.curve.length == pytest.approx(result.curve.length, rel=1e-6)
    assert numbers["Knot"] == "left-handed trefoil (3₁)" and 4 < float(numbers["L∫κ² / 4π²"]) < 4.3
    assert files["tube"] is result.wire and curve_of(Inputs(result.handover)) == result.wire.curve
    exec(python_lines(model.inputs()), names)
    assert names["wire"].curve == result.wire.curve
    with pytest.raises(el.InputError, match="meets itself"):
        YoursModel(points="0,0,0,1,1,0,1,0,0,0,1,0", relax=True, goal="wire").result()


@pytest.mark.parametrize("points", ["", "0,0,0", "0,0,0,1,1,0,0,0,0"])
@pytest.mark.parametrize("relax", [False, True])
def test_an_empty_pad_is_no_error_and_offers_no_file(points, relax):
    visit = Visit("page=yours", {})
    visit.page.model.param.update(points=points, relax=relax)
    state = visit.news()["state"]
    assert (state["error"], state["stale"], state["downloads"], state["targets"]) == ("", False, [], [])


def test_a_quarter_circle_opens_as_an_arc_with_its_own_energy():
    arc = el.Arc(circle(65, np.pi / 2, endpoint=True))
    result = opened(Upload("quarter.csv", to_bytes(arc, ".csv")))
    model, names = YoursModel(**result.values), {}
    assert "taken as open" in result.notes[-1] and shown(model)[1]["Bending energy"] == "0.7855"
    model.param.update(smooth=2.0, resample=True, n=20, reverse=True)
    exec(python_lines(model.inputs()), names)
    assert names["curve"] == model.result().curve
    assert names["curve"].points[[-1, 0]] == pytest.approx(arc.points[[0, -1]], abs=1e-12)
    assert not opened(Upload("quarter.csv", to_bytes(arc, ".csv"), closed=False)).values["arc"]


@pytest.mark.parametrize("turn", [2 * np.pi, 2.0], ids=["closed", "arc"])
def test_a_fit_draws_its_distance_along_the_curve(turn):
    points = circle(60, turn)
    points *= 1 + 0.05 * np.exp(-(((np.arange(60) - 30) / 3) ** 2))[:, None]
    upload = Upload("a.csv", to_bytes(el.Arc(points), ".csv"), closed=turn > 6, arc=turn < 6)
    model, names = YoursModel(**opened(upload).values), {}
    model.start_fit = True
    result, numbers, files = shown(model)
    tube = YoursPage(model).picture(result).views[0].layers[0]
    assert tube.values.max() == pytest.approx(float(numbers["Greatest"]), rel=0.02)
    assert 0.02 < tube.values.max() < 0.05 and not result.fit.strays
    assert tube.points[tube.values.argmax()] == pytest.approx(points[30] / 1.05, abs=0.03)
    assert files["curve"].closed == (turn > 6) and files["curve"].length == pytest.approx(turn, rel=0.03)
    exec(python_lines(model.inputs()), names)
    assert names["fit"].distance == result.fit.distance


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


@pytest.mark.parametrize("closed", [True, False])
def test_a_long_walk_keeps_its_own_numbers_and_only_its_link_is_coarse(closed):
    steps = np.random.default_rng(0).normal(size=(1500, 3))
    walk = (steps - steps.mean(axis=0) * closed).cumsum(axis=0)
    (curve,) = el.io.decode(data := to_bytes(el.Arc(walk), ".csv"), "walk.csv", closed).curves
    visit, names = Visit("page=yours", {}), {}
    visit.page.model.reset(opened(Upload("walk.csv", data, closed)).values)
    result, state = visit.page.live.result, visit.news()["state"]
    assert result.curve == curve and "link holds only a coarser copy" in state["notes"][0]
    exec(visit.page.live.page_on_show().python(result), names)
    assert names["curve"] == curve and len(state["link"]) < MAX_LINK_CHARACTERS

    other = Visit(state["link"], {})
    assert other.page.live.result.curve.n < curve.n and not other.news()["state"]["warnings"]
    assert f"copy of a curve of {curve.n:,} vertices" in other.news()["state"]["notes"][0]
    for away, back in (
        ({"type": "page", "name": "shape"}, {"type": "page", "name": "yours"}),
        ({"type": "reset"}, {"type": "return", "query": state["link"]}),
    ):
        visit.handle(away)
        visit.handle(back)
        assert visit.page.live.result.curve == curve


def test_a_whole_curve_comes_only_with_its_own_copy():
    model = YoursModel(**opened(Upload("knot.npy", to_bytes(el.sample("trefoil", 5000), ".npy"))).values)
    assert model.inputs().whole
    model.vertices = pack_curve(el.sample("circle", 8)).text
    assert model.result().curve.n == 8
    assert "cannot hold" in read_values(YoursModel, {"whole": "abc"})[1][0]


def test_uploads_past_the_limits_are_told():
    result = opened(Upload("knot.npy", to_bytes(el.Curve(circle(120_000)), ".npy")))
    assert "100,000 of 120,000 vertices" in result.notes[0]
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


def test_an_open_chain_shows_its_knot_and_a_plain_arc_none():
    chain = el.Arc(el.sample("trefoil", 100).vertices[10:]).polyline
    periodic = el.Curve(chain[:-1], el.Monodromy.translation(chain[-1] - chain[0]))
    share = el.identify_knot(el.Arc(chain)).share
    assert shown(carrying(periodic, arc=True))[1]["Knot"] == f"left-handed trefoil (3₁), {share:.0%}"
    assert "Knot" not in shown(carrying(el.sample("helix", 24), arc=True))[1]


def test_a_fine_curve_has_its_knot_and_the_reason_for_no_writhe():
    readouts = YoursPage(YoursModel()).readouts(YoursResult(curve=el.sample("trefoil", 6000)))
    (writhe,) = (readout for readout in readouts if readout.label == "Writhe")
    assert writhe.value == "too many vertices" and "2,048" in writhe.tip
    assert knot_of(el.sample("trefoil", 6000)).name == "3_1"


def test_a_fit_marks_strays_and_measures_the_visitors_own_points_whatever_the_edits():
    points = 50 * circle(40, 2.0, endpoint=True) + [0.3, 0.3, 0] * np.random.default_rng(0).normal(
        size=(40, 3)
    )
    points[11] += (20, 20, 0)
    values = opened(Upload("a.csv", to_bytes(el.Arc(points), ".csv"), closed=False, arc=True)).values
    plain, smoothed = (YoursModel(**values, relax=True, goal="fit", smooth=share) for share in (0, 3))
    result, numbers, _ = shown(smoothed)
    assert numbers == shown(plain)[1] and float(numbers["Distance"]) == pytest.approx(0.3, rel=0.3)
    assert float(numbers["Bending energy"]) == pytest.approx(100 / 50**2 / 2, rel=0.05)
    assert float(numbers["Greatest curvature"]) == pytest.approx(1 / 50, rel=0.15)
    assert "left out the 12th point" in result.notes[-1]
    layers = {layer.name: layer for layer in YoursPage(smoothed).picture(result).views[0].layers}
    assert layers["stray points"].points == pytest.approx(points[[11]])
    exec(python_lines(smoothed.inputs()), names := {})
    assert names["fit"].distance == result.fit.distance
