"""A default tube never passes through itself, by a test of the mesh's own edges and triangles."""

import numpy as np
import pytest
import trimesh

import elastica as el
from dashboard.pages.base import curve_downloads
from elastica.knots.tubes import default_radius
from tests.cli.test_knot import piercings


def solid(mesh):
    return trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False)


def flattened(n):
    return el.Curve(el.sample("trefoil", n).vertices * (1, 1, 0.03))


CURVES = {
    "flat knot": lambda: flattened(90),
    "close rings": lambda: [el.sample("circle", 40).moved(translation=(0, 0, z)) for z in (0, 0.02)],
    "arc whose ends nearly meet": lambda: el.Arc(np.vstack((el.sample("circle", 60).vertices, (1.02, 0, 0)))),
    "sharp corner": lambda: el.Curve([(0, 0, 0), (4, 0, 0), (4, 1, 0)]).resampled(90),
    "walk": lambda: el.Arc(np.cumsum(np.random.default_rng(0).normal(size=(120, 3)), axis=0)),
}


@pytest.mark.parametrize("name", CURVES)
def test_the_default_tube_fits_where_the_usual_one_would_cross_itself(name):
    curve = CURVES[name]()
    assert piercings(solid(el.tube(curve, sides=6))) == 0
    assert piercings(solid(el.tube(curve, 4 * default_radius(curve), sides=6))) > 0


def test_the_radius_is_the_usual_one_where_there_is_room_and_else_follows_the_gap():
    assert default_radius(el.sample("circle", 20_000)) == pytest.approx(0.015 * 8**0.5)
    assert default_radius(el.Arc([(0, 0), (1, 0), (2, 0)])) == pytest.approx(0.03)
    assert default_radius(CURVES["close rings"]()) == pytest.approx(0.009, rel=0.01)
    assert default_radius(flattened(50_000)) == pytest.approx(default_radius(flattened(500)), rel=0.02)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([(0, 0, 0), (2, 2, 0), (2, 0, 0), (0, 2, 0)], r"meets itself at \(1, 1, 0\)"),
        ([(0, 0, 0), (2, 0, 0), (1, 0, 0), (1, 1, 0)], "turns back"),
    ],
)
def test_a_curve_that_meets_itself_has_no_default_tube(points, cause, tmp_path):
    with pytest.raises(el.InputError, match=cause):
        el.write(tmp_path / "a.stl", el.Curve(points))
    assert not list(tmp_path.iterdir())


def test_the_lab_says_which_tube_passes_through_itself():
    eight = el.Curve([(0, 0, 0), (2, 2, 0), (2, 0, 0), (0, 2, 0)])
    download = curve_downloads(eight)[1]
    assert "through itself" in download.label and solid(download.value()).is_watertight


def test_a_wire_gets_its_own_thickness():
    wire = el.relax_knot(el.knot_sample("0_1", 48), 0.06)
    assert np.ptp(el.tube(wire).vertices[:, 2]) == pytest.approx(0.06, rel=0.02)
