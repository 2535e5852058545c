import numpy as np
import pytest

import elastica as el
from dashboard.components.encoding import describe_chart
from dashboard.models.atlas import AtlasModel
from dashboard.models.atlas import maps as atlas_maps
from dashboard.models.atlas.maps import ClosedMapModel, PlaneMapModel, zoom_to_hold
from dashboard.models.atlas.picks import SPECIES, pick_closed, pick_repeating, pick_species, species_row
from dashboard.models.base import steps
from dashboard.models.packing import pack_curve
from dashboard.pages.atlas import AtlasPage
from dashboard.pages.atlas.charts import closed_chart
from elastica import atlas

PIXEL = (2e-4, 1e-5)


@pytest.fixture(scope="module")
def stages():
    return [partial.result for partial in steps(ClosedMapModel, ClosedMapModel().inputs())]


def shown(**values):
    page = AtlasPage(AtlasModel(**values))
    result = page.model.result()
    return page, result, {readout.label: readout.value for readout in page.readouts(result)}


def test_the_map_arrives_a_family_at_a_time_and_stays_within_its_region(stages):
    assert [len(stage.families) for stage in stages] == list(range(1, 10))
    charts = [closed_chart("", stage, AtlasModel().result()) for stage in (stages[0], stages[-1])]
    assert len({describe_chart(chart)["layout"] for chart in charts}) == 1
    drawn = {mark.name: mark for mark in charts[-1].marks}
    for family in stages[-1].families:
        areas, volumes = family.points.T
        assert (volumes <= atlas.greatest_volume(areas)).all()
        assert drawn[f"({family.p}, {family.q})"].y == volumes.tolist()
        covers = [1 / (4 * np.pi * row["scaled_area"]) for kind, row in family.special if kind == "circle"]
        assert covers == pytest.approx([family.p, family.q - family.p][: len(covers)], rel=0.005)


@pytest.mark.parametrize("seed", range(12))
def test_a_click_on_a_line_chooses_a_curve_at_that_point(stages, seed):
    random = np.random.default_rng(seed)
    p, q = atlas.families()[random.integers(9)]
    point = atlas.Member.at(p, q, random.uniform(), 32 * q).place[:2]
    zoomed = tuple(np.divide(PIXEL, 20))
    result = AtlasModel(**pick_closed(stages[-1], point, zoomed, (1, 3))).result()
    assert np.abs(np.subtract(result.point, point) / PIXEL).max() < 1


def test_a_click_near_a_mark_chooses_it_exactly(stages):
    def chosen(point, current=(1, 3), own=None):
        return pick_closed(stages[-1], tuple(np.add(point, np.multiply(PIXEL, 2))), PIXEL, current, own)

    crossing = atlas.Member.at(1, 4, atlas.crossing_position(1, 4, 168), 168)
    assert shown(**chosen(crossing.place[:2]))[2]["Type"] == "self-crossing"
    assert shown(**chosen((0, 6.371**-3)))[2]["Type"] == "figure eight"
    assert chosen((1 / (4 * np.pi), 0), current=(1, 5)) == {"source": "family", "p": 1, "q": 5, "position": 0}
    assert chosen((0.03, 0.002), own=(0.03, 0.002)) == {"source": "vertices"}


@pytest.mark.parametrize(("area", "angle", "shift"), [(1.3, 0, 2), (-2, 1, 2), (0.5, 1, 2), (1, -2.5, -1)])
def test_a_click_near_the_white_line_chooses_a_helix(area, angle, shift):
    click = (area, atlas.helix_volume(area, 32, angle, shift) + 0.02)
    result = AtlasModel(n=40, **pick_repeating(click, (0.015, 0.007), 40, angle, shift)).result()
    assert np.ptp(result.curve.turning_angles) < 1e-9
    assert result.point == pytest.approx(click, abs=0.03)


def test_the_plane_has_the_least_length_of_each_point(monkeypatch):
    monkeypatch.setattr(atlas_maps, "_PLANE_SAMPLES", 4)
    plane = PlaneMapModel(angle=1, shift=2, zoom=zoom_to_hold(-4, 1)).result()
    assert (plane.areas[0], plane.volumes[2]) == pytest.approx((-6, 1))
    assert plane.lengths[2, 0] == pytest.approx(el.solve(-6, 1, 32, el.Monodromy.screw(1, 2)).curve.length)


def test_each_row_of_the_strip_chooses_its_species_and_one_is_not_shortest():
    for row, (name, energy) in enumerate(SPECIES.items()):
        assert species_row(energy) == row
        _, result, _ = shown(n=64, **pick_species(row + 0.4))
        assert result.numbers["energy"] == energy
        assert (result.numbers["excess"] > 1e-9) == (name == "Backward wave")
        assert ("stand_in" in result.numbers) == (name == "Separatrix")


def test_a_wobble_moves_along_its_mode_and_a_missing_mode_is_named():
    page, result, _ = shown(mode=2, n=48)
    frames = page.picture(result).views[0].layers[0].points
    swing = (frames[3] - frames[0]).ravel()
    mode = atlas.Member.at(1, 3, 0.8, 48).unstable_modes[1].ravel()
    assert swing / np.linalg.norm(swing) == pytest.approx(mode / np.linalg.norm(mode), abs=1e-6)
    page.model.mode = 3
    assert page.picture(result).clock is None
    assert "no mode 3" in page.notes(result)[0]


def test_playing_runs_from_circle_to_circle():
    page, result, readouts = shown(play=True, p=2, q=5, n=62)
    assert (readouts["From"], readouts["To"], readouts["Rounded n"]) == (
        "2-fold circle",
        "3-fold circle",
        "60",
    )
    assert readouts["Through"] == "right (2, 5) knot, then left (3, 5) knot"
    times = page.picture(result).clock.times
    assert (times[0], times[-1]) == (0, 1)
    assert page.handover(result) is None


def test_the_visitors_curve_stays_on_the_map_and_a_damaged_one_is_named():
    own = pack_curve(el.sample("trefoil", 40))
    page, result, _ = shown(source="vertices", vertices=own.text)
    assert result.point == result.own == atlas.scale_free_place(own.curve)[:2]
    page.model.choose_preset("Figure eight")
    assert page.model.result().own == result.own
    assert "not on the map" in shown(vertices="junk", n=30)[1].notes[0]


def test_a_curve_with_a_repeated_vertex_is_drawn_plain():
    doubled = el.Curve(np.repeat(np.eye(3), 2, axis=0))
    page, result, _ = shown(source="vertices", vertices=pack_curve(doubled).text)
    assert page.picture(result).views[0].layers[0].values is None


def test_a_repeating_curve_in_any_pose_is_placed_by_its_own_axis():
    screw = el.solve(-1, 0.4, 32, el.Monodromy.screw(1, 2)).curve.moved(np.eye(3)[[1, 2, 0]], (3, 4, 5))
    _, result, _ = shown(source="vertices", vertices=pack_curve(screw).text)
    assert (result.map, result.point) == ("repeating", pytest.approx((-1, 0.4), abs=1e-2))
