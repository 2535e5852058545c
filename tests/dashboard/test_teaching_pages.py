"""What the Momentum, Kirchhoff and Willmore pages draw, measured without a browser."""

import numpy as np
import pytest
import trimesh

import elastica as el
from dashboard.models.packing import pack_curve
from dashboard.pages.kirchhoff import KirchhoffPage
from dashboard.pages.momentum import MomentumPage
from dashboard.pages.willmore import WillmorePage
from tests.curves import MONODROMIES, random_curve


def shown(page_class, preset=None, **values):
    model = page_class.model_class(**{**page_class.model_class.presets.get(preset, {}), **values})
    page, result = page_class(model), model.result()
    readouts = {readout.label: readout.value for readout in page.readouts(result)}
    return page.picture(result), readouts, " ".join(page.notes(result))


def named(view, name):
    return next(layer for layer in view.layers if layer.name == name)


@pytest.mark.parametrize("kind", MONODROMIES)
def test_any_curve_is_looked_at_along_its_own_axis(kind):
    source = {"source": "vertices", "vertices": pack_curve(random_curve(MONODROMIES[kind])).text}
    _, readouts, _ = shown(MomentumPage, tilt=0, **source)
    assert readouts["Shadow's area"] == readouts["a·A"]
    assert readouts["Swept volume"] == readouts["2π a·V"]

    _, readouts, note = shown(MomentumPage, idea="motion", move=0, turn=70, lift=1, **source)
    assert readouts["V predicted"] == readouts["V measured"]
    assert not note

    first, second = (shown(MomentumPage, idea="domain", start=start, **source)[1] for start in (0.1, 0.47))
    steady = {label for label in first if first[label] == second[label]}
    # A pure rotation has no boundary terms.
    also = {"closed": set(first), "translation": {"A across"}, "screw": set(), "rotation": {"V along, bare"}}
    assert steady == {"A along", "V along"} | also[kind]


def test_the_figure_eight_shows_two_lobes_on_the_floor():
    picture, readouts, _ = shown(MomentumPage, "Lobes that cancel")
    for name in ("counts +1", "counts −1"):
        extent = np.ptp(named(picture.views[0], name).points, axis=0)
        assert extent[:2].min() > 0.5
        assert extent[2] < 1e-12
    assert readouts["Shadow's area"] == "0"


def test_a_component_that_the_monodromy_does_not_define_is_not_given_a_number():
    _, readouts, note = shown(MomentumPage, "A wave's shadow", tilt=30)
    assert readouts["Shadow's area"] == readouts["a·A"]
    assert readouts["2π a·V"] == "not defined"
    assert "tilt" in note


@pytest.mark.parametrize(
    ("preset", "joined"), [("Translation: kept", 1), ("Screw: kept", 1), ("Screw: not kept", 0)]
)
def test_the_copies_join_only_if_the_motion_keeps_the_monodromy(preset, joined):
    picture, readouts, _ = shown(MomentumPage, preset)
    period, following = (named(picture.views[0], name) for name in ("moved", "copies"))
    assert np.allclose(period.points[-1], following.points[0]) == joined
    assert readouts["Monodromy"] == ("kept" if joined else "changed")


@pytest.mark.parametrize("energy", [-0.5, 0.9, 1.5])
def test_wire_pendulum_and_phase_point_share_one_angle(energy):
    picture, _, _ = shown(KirchhoffPage, idea="pendulum", energy=energy, n=256)
    wire, pendulum, plane = picture.views
    bob, state = pendulum.layers[3].points[:, 0, ::2], plane.layers[5].points[:, 0]
    assert bob == pytest.approx(np.column_stack((np.sin(state[:, 0]), -np.cos(state[:, 0]))), abs=1e-3)
    steps = np.gradient(
        wire.layers[1].points[:, 0, ::2], picture.clock.times * picture.clock.link_scale, axis=0
    )
    assert steps[1:-1] == pytest.approx(bob[1:-1], abs=0.08)


@pytest.mark.parametrize("preset", ["Nodding top", "Vortex ring"])
def test_the_drawn_parts_add_up_to_the_drawn_velocity(preset):
    picture, _, _ = shown(KirchhoffPage, preset, idea="vortex", n=384)
    whole, last = named(picture.views[0], "T × T′"), named(picture.views[1], "sliding")
    assert last.points + last.vectors == pytest.approx(whole.points + whole.vectors, abs=1e-3)


def test_the_pendulum_hands_over_its_own_curve():
    model = KirchhoffPage.model_class(idea="pendulum", energy=0.3)
    assert KirchhoffPage(model).handover(None) == {"source": "euler", "energy": 0.3, "n": model.n}
    with pytest.raises(el.InputError, match="straight line"):
        shown(KirchhoffPage, idea="pendulum", energy=-1)
    assert "separatrix" in shown(KirchhoffPage, idea="pendulum", energy=1, n=128)[2]


def test_a_centre_on_the_surface_is_explained():
    picture, readouts, note = shown(WillmorePage, "Centre on the surface")
    assert "infinity" in note
    assert readouts["W of the cylinder"] == readouts["W of the image"]
    assert all(np.isfinite(view.layers[0].points).all() for view in picture.views)
    assert not shown(WillmorePage)[2]


@pytest.mark.parametrize("suffix", [".obj", ".ply", ".stl"])
def test_both_surfaces_can_be_saved(suffix, tmp_path):
    page = WillmorePage(WillmorePage.model_class(periods=1))
    for file in page.downloads(page.model.result()):
        assert suffix in file.suffixes
        el.write(path := tmp_path / f"{file.stem}{suffix}", file.value)
        saved = trimesh.load_mesh(path, process=False).triangles
        np.testing.assert_allclose(saved, file.value.vertices[file.value.triangles], atol=1e-5)


def test_momentums_table_has_the_numbers_of_its_readouts():
    page = MomentumPage()
    table = page.table(page.live.result)
    rows = dict(zip(table["quantity"], table["value"], strict=True))
    for readout in page.readouts(page.live.result):
        assert rows[readout.label] == pytest.approx(float(readout.value.replace("−", "-")), rel=1e-4)
