import re

import numpy as np
import pytest

import dashboard
import elastica as el
from dashboard.components.numerals import numbers_in
from dashboard.links.query import parse_link, read_values, write_link
from dashboard.models.packing import unpack_curve
from dashboard.models.rod import RodModel
from dashboard.models.rod.diagram import DiagramModel, is_on, place
from dashboard.pages.rod import RodPage
from dashboard.pages.rod.diagram import diagram_for, picked
from dashboard.work.outcomes import Background, Update, collected_notes
from dashboard.work.pointing import follow_drag

RULER_STIFFNESS = 210e3 * 25 * 0.5**3 / 12


class PageWithoutDiagram(RodPage):
    def backdrop(self, result):
        return None


def page_of(preset, **changes):
    """Return a page that is on show, so that its changes go on from its rod."""
    page = PageWithoutDiagram(RodModel(**RodModel.presets[preset] | changes))
    assert not page.live.failure
    return page


def knobs(page):
    return {handle.name: handle.point for handle in page.picture(page.live.result).handles}


def numbers(page):
    return {one["label"]: numbers_in(one["value"]) for one in page.live.snapshot["readouts"]}


def by_link(page):
    values, notes = read_values(RodModel, parse_link(write_link("rod", page.model.values())).fields)
    assert not notes
    with collected_notes():
        return RodModel(**values).result()


@pytest.mark.parametrize(
    ("preset", "changes", "critical"),
    [
        ("Euler's strut", {}, np.pi**2),
        ("Cantilever", {"force_down": 0.0, "diagram": "force_back"}, np.pi**2 / 4),
        ("Heavy column", {}, 7.837),
        ("Beam on two supports", {}, None),
        ("Steel ruler", {"force_down": 0.0, "gravity": False, "diagram": "force_back"}, 1.4993),
    ],
)
def test_every_rod_along_a_slider_is_on_a_stable_branch(preset, changes, critical):
    model = RodModel(**RodModel.presets[preset] | changes)
    varied, first = model.diagram, DiagramModel.about(model)
    diagram, (low, high, _) = first.result(), model.slider_range(varied)
    if critical:
        assert diagram.critical[0, 1] == pytest.approx(critical, rel=1e-3)
    for value in np.linspace(low, high, 6)[1:-1].tolist():
        setattr(model, varied, value)
        assert DiagramModel.about(model).inputs() == first.inputs()
        assert is_on(diagram, model.result(), first.inputs())


def test_an_arch_stays_down_while_that_is_stable_and_its_link_does_too():
    page = page_of("Snapping arch")
    heights = []
    for weight in (112.0, 140.0, 112.0, 20.0, -60.0):
        page.model.weight = weight
        heights.append(page.live.result.points[page.live.result.n // 2, 2])
        assert np.array_equal(by_link(page).points, page.live.result.points)
    assert np.sign(heights).tolist() == [1, -1, -1, -1, 1]
    page.model.choose_preset("Snapping arch")
    assert page.model.current_preset() == "Snapping arch"


def test_a_small_move_out_of_the_plane_makes_a_small_change():
    page = page_of("Twisted cable")
    first = last = page.live.result
    moves = [{"end_y": 0.001}, *({"end_swing": swing} for swing in np.arange(2.0, 40, 4))]
    for move in moves:
        page.model.param.update(move)
        assert np.abs(page.live.result.points[[0, -1]] - last.points[[0, -1]]).max() < 0.002
        assert page.live.result.energy == pytest.approx(last.energy, rel=0.06)
        last = page.live.result
    page.model.param.update(end_y=0.0, end_swing=0.0)
    assert page.live.result.energy == pytest.approx(first.energy, rel=1e-4)


def test_turns_count_from_where_a_link_has_them():
    page = page_of("Twisted cable", end_y=0.2, end_swing=30.0, twist=0.2)
    first = page.live.result
    page.model.weight = 0.001
    assert page.live.result.torque == pytest.approx(first.torque, abs=1e-2)
    page.model.twist = 1.2
    afresh = RodModel(end_y=0.2, end_swing=30.0, twist=1.2).result()
    assert page.live.result.torque == pytest.approx(afresh.torque, rel=1e-2)


def test_a_click_goes_to_the_branch_that_was_clicked():
    page = page_of("Snapping arch", n=32)
    diagram, pixel = DiagramModel.about(page.model).result(), (1e-3, 1)
    for depth, weight in ((0.07, 60), (-0.12, 110), (0.08, 110), (-0.12, 10)):
        page.model.param.update(picked(diagram, page.live.result, page.model, (depth, weight), pixel))
        found = place(by_link(page), page.model.inputs(), "weight")
        assert found[:2] == (pytest.approx(depth, abs=0.04), pytest.approx(weight, abs=5))


def test_a_rod_that_is_led_off_the_diagram_gets_its_own_branch():
    page = page_of("Euler's strut", start="clamp", end="clamp", end_x=0.5, n=32)
    usual = DiagramModel.about(page.model)
    known = Background(usual.inputs(), Update(usual.result(), done=True))
    page.model.end_x = 0.45
    assert diagram_for(page.live.result, page.model, known).through is None
    for angle in (90.0, 180.0, -90.0, 0.0):  # A whole turn of the clamp leaves a loop in the strip.
        page.model.end_angle = angle
    asked = diagram_for(page.live.result, page.model, known)
    assert not is_on(known.result, page.live.result, known.inputs)
    assert is_on(asked.result(), page.live.result, asked.inputs())


@pytest.mark.parametrize(
    ("preset", "name", "move"),
    [
        ("Twisted cable", "start", (0.1, 0.05, -0.1)),
        ("Twisted cable", "end", (0.1, -0.2, 0)),
        ("Twisted cable", "end-direction", (-0.16, 0.096, 0.128)),
        ("Twisted cable", "start-direction", (0.16, 0.096, -0.128)),
        ("Cantilever", "force", (-0.1, 0, -0.1)),
        ("Heavy column", "force", (0.2, 0.1, -0.2)),
        ("Steel ruler", "force", (0, 0, 0.3)),
        ("Beam on two supports", "load1", (0.2, 0, 0)),
        ("Beam on two supports", "load1-force", (0.02, 0, -0.1)),
        ("Cable lifted from a table", "end", (-0.02, 0, 0.05)),
    ],
)
def test_a_knob_goes_where_it_is_dragged(preset, name, move):
    page = page_of(preset)
    length, replies = page.live.result.length, []
    target = knobs(page)[name] + length * np.array(move)
    follow_drag(page.live, {"handle": name, "at": target.tolist()}, replies.append)
    assert knobs(page)[name] == pytest.approx(target, abs=0.012 * length)
    assert len(replies) == 1


def test_an_end_stops_at_the_rods_reach_and_bad_moves_are_answered():
    page, replies = page_of("Euler's strut"), []
    for name, at in (("end", [30, 0, 40]), ("end", "here"), ("force", [0, 0, 0]), ("load1", [0, 0, 0])):
        follow_drag(page.live, {"handle": name, "at": at}, replies.append)
    assert (page.model.end_x, page.model.end_z, page.live.failure, len(replies)) == (0.597, 0.796, "", 4)


def test_a_steel_ruler_has_the_handbooks_numbers_in_its_units():
    page = page_of("Steel ruler", force_down=0.01, gravity=False, show_modes=True)
    shown, texts = numbers(page), {one["label"]: one["value"] for one in page.live.snapshot["readouts"]}
    assert shown["Tip"]["z"] == pytest.approx(-0.01 * 300**3 / (3 * RULER_STIFFNESS), rel=1e-3)
    assert (texts["Start moment"], texts["Peak stress"]) == ("3.000 N·mm", "2.880 MPa")
    hertz = 3.516015 / (2 * np.pi) * np.sqrt(RULER_STIFFNESS / (7.85e-9 * 12.5 * 300**4))
    assert shown["Lowest frequency"][""] == pytest.approx(hertz, rel=3e-3)
    assert page.model.label("force_down") == "Pull down, N"
    columns = dashboard.sweep(page, "height", [0.5, 1])
    assert columns["Peak stress"] == pytest.approx([2.88, 0.72], rel=1e-3)


def test_a_joist_on_two_supports_bends_about_its_strong_axis():
    page = page_of("Beam on two supports", width=10.0, height=40.0, load1_at=1000.0, gravity=False)
    sag = 200 * 2000**3 / (48 * 210e3 * 10 * 40**3 / 12)
    assert numbers(page)["Sag"][""] == pytest.approx(sag, rel=5e-3)


def test_a_rod_keeps_its_shape_when_it_gains_units_and_its_places_follow_its_length():
    page = page_of("Snapping arch", gravity=False, section="rectangle", height=0.1)
    first = page.live.result
    page.model.material = "steel"
    assert page.model.end_x == 270
    assert page.live.result.points[:: page.live.result.n // 4] / 300 == pytest.approx(
        first.points[::16], abs=2e-3
    )
    page.model.length = 100.0
    assert (page.model.end_x, RodModel(material="steel", length=80).end_x) == (90, 40)


def test_loads_and_supports_are_added_moved_and_removed():
    page = page_of("Beam on two supports", gravity=False, height=40.0, load1_at=500.0)
    model = page.model
    model.add_support = True
    assert (model.support1_at, model.support1_z) == (1000, 0)
    # Two equal spans, with a load in the middle of one.
    forces = [numbers(page)[label][""] / 200 for label in ("Start force", "Support 1", "End force F")]
    assert forces == pytest.approx([13 / 32, 11 / 16, 3 / 32], rel=5e-3)
    follow_drag(page.live, {"handle": "support1", "at": [1500, 0, 9]}, [].append)
    assert (model.support1_at, model.support1_z) == (1500, 0)
    model.add_load = True
    second = model.load2_at, model.load2_down
    model.remove_load1 = True
    model.remove_support1 = True
    assert (model.loads, model.supports, model.load1_at, model.load1_down) == (1, 0, *second)
    assert page.live.result.end_force[2] == pytest.approx(second[0] * second[1] / 2000, rel=1e-3)
    model.load1_at = 2500.0
    assert page.live.failure == "Load 1 is at 2500 along the rod, which is not between its ends, 0 and 2000."


def test_a_table_comes_under_the_rod_and_then_holds_it():
    page = page_of("Cantilever", force_down=1.0)
    tip = page.live.result.points[-1, 2]
    page.model.table = True
    page.model.force_down = 3.0
    assert page.live.result.points[-1, 2] == pytest.approx(tip, abs=1e-3)


def test_the_plots_along_a_beam_have_its_moment_curvature_and_stress():
    page = page_of("Beam on two supports", gravity=False, load1_down=2.0)
    _, moment, stress, curvature, reactions = page.charts(page.live.result)
    peak = 2 * 800 * 1200 / 2000
    assert max(moment.marks[0].y) == pytest.approx(peak, rel=1e-3)
    assert max(curvature.marks[0].y) == pytest.approx(peak / (210e3 * 80 * 6**3 / 12), rel=1e-3)
    assert max(stress.marks[0].y) == pytest.approx(peak / (80 * 6**2 / 6), rel=1e-3)
    assert [row[2] for row in reactions.rows] == ["1.200", "0.8000"]


@pytest.mark.parametrize("preset", RodModel.presets)
def test_the_python_lines_print_the_readouts(preset, capsys):
    page = page_of(preset, taper=0.8, swings=0.1, damping=50.0)
    page.model.weight += 0.001
    with collected_notes():
        exec(page.live.page_on_show().python(page.live.result), {})
    printed = capsys.readouterr().out
    for label, shown in numbers(page).items():
        if label not in ("Stability", "Error"):
            (line,) = re.findall(f"^{label} (.*)", printed, re.MULTILINE)
            found = [float(one) for one in re.findall(r"-?\d[\d.]*(?:e[-+]\d+)?", line)]
            found = found[::2] if len(shown) == 2 else found
            assert found == pytest.approx([*shown.values()], rel=1e-4, abs=1e-5)


def test_the_python_lines_hold_a_shape_only_where_it_matters():
    page, lines = page_of("Snapping arch"), []
    for weight in (110.0, 140.0, 110.0):
        page.model.weight = weight
        lines.append(page.live.page_on_show().python(page.live.result))
    names = {}
    exec(lines[-1], names)
    assert ["initial" in one for one in lines] == [False, False, True]
    assert np.array_equal(names["rod"].points, page.live.result.points)


def test_a_damaged_shape_is_explained():
    with pytest.raises(el.InputError, match="shape is damaged"):
        RodModel(shape="1AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA").result()


def test_a_ruler_that_is_let_go_rings_at_its_lowest_frequency():
    page = page_of("Steel ruler", force_down=0.05, gravity=False, show_modes=True, damping=0.0)
    held, hertz = page.live.result, numbers(page)["Lowest frequency"][""]
    page.model.let_go = True
    motion = page.live.result.motion
    heights = motion.points[:, -1, 2]
    assert heights[0] == pytest.approx(held.points[-1, 2], rel=1e-3)
    crossings = motion.times[1:][np.diff(np.sign(heights)) != 0]
    assert np.diff(crossings).mean() == pytest.approx(0.5 / hertz, rel=0.02)
    total = page.charts(page.live.result)[0].marks[0].y
    assert total == pytest.approx(held.bending_energy, rel=0.03)
    follow_drag(page.live, {"handle": "start", "at": [0, 0, 1]}, [].append)
    assert isinstance(page.live.result, el.Rod)


def test_the_periodic_curve_goes_along_only_if_there_is_one():
    page = page_of("Twisted cable", show_curve=True)
    rod = page.model.result()
    curve = unpack_curve(page.handover(rod)["vertices"])
    assert el.fit_elastica(curve).elastica.a == pytest.approx(rod.end_force, abs=1e-2)
    heavy = page_of("Heavy column", show_curve=True)
    assert heavy.handover(heavy.model.result()) is None
    assert "without weight" in heavy.notes(heavy.model.result())[0]


def test_a_strips_svg_shows_it_in_its_own_plane():
    page = page_of("Cantilever")
    (drawing,) = (one for one in page.downloads(page.live.result) if ".svg" in one.suffixes)
    assert drawing.value.points[-1] == pytest.approx((0.7456, -0.6033, 0), abs=1e-3)


def test_a_large_error_is_not_folded_away():
    shown = [page_of("Teardrop", n=n).live.snapshot["readouts"][-1] for n in (8, 0)]
    assert [(one["label"], one["folded"]) for one in shown] == [("Error", False), ("Error", True)]
