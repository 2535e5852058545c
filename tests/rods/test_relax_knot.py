"""Relaxed wires against theorems, the balance of forces, and the invariants of their knots."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import elastica as el
from benchmarks.knots import unit_sample
from benchmarks.random_knots import check, check_case


@pytest.mark.parametrize("name", ["3_1", "3_1-threefold", "5_1"])
def test_thin_torus_knots_tend_to_the_twice_covered_circle(name):
    ratios = [el.relax_knot(unit_sample(name), d).bending_ratios[0] for d in (0.01, 0.003, 0.0003)]
    polygon = 4 * (np.tan(np.pi / 64) / (np.pi / 64)) ** 2
    assert ratios[0] > ratios[1] > ratios[2] > 4
    assert ratios[2] == pytest.approx(polygon, abs=1e-3)


@pytest.mark.parametrize(("name", "thickness", "most"), [("4_1", 0.005, 6.6), ("5_2", 0.002, 7.03)])
def test_other_knots_reach_their_lowest_known_energy(name, thickness, most):
    wire, _ = check([unit_sample(name)], thickness, None, None)
    assert 4 < wire.bending_ratios[0] <= most
    assert wire.energy == pytest.approx(el.bending_energy(wire.curve), rel=1e-9)


@pytest.mark.parametrize(("stiffness", "sign"), [(1, 1), (0.5, -1), (2, 1)])
def test_a_ring_buckles_within_one_percent_of_michells_threshold(stiffness, sign):
    threshold, ring = sign * 3**0.5 / stiffness, unit_sample("0_1", 64)
    flat, bent = (el.relax_knot(ring, 0.01, None, part * threshold, stiffness) for part in (0.99, 1.01))
    assert abs(flat.writhes[0]) < 1e-9 and sign * bent.writhes[0] > 0.005
    assert flat.twist_energy == pytest.approx(2 * np.pi**2 * stiffness * (0.99 * threshold) ** 2)


def linking_of_ribbon(curve, twist):
    """The turns by which the frame with this twist fails to close, and its edge's linking number."""
    tangents, normal, edge = curve.edge_tangents, np.cross(curve.edge_tangents[0], (0.3, 0.5, 0.8)), []
    normal = first = normal / np.linalg.norm(normal)
    for middle, here, ahead in zip(
        curve.vertices + curve.edge_vectors / 2, tangents, np.roll(tangents, -1, axis=0), strict=True
    ):
        edge.append(middle + 0.002 * normal)
        carried = normal - (normal @ ahead) / (1 + here @ ahead) * (here + ahead)
        normal = Rotation.from_rotvec(2 * np.pi * twist / curve.n * ahead).apply(carried)
    return np.linalg.norm(normal - first), el.linking_numbers([curve, el.Curve(edge)])[0, 1]


def test_twist_and_writhe_add_up_to_the_linking_number_while_a_ring_supercoils():
    wires = list(el.iter_wires(unit_sample("0_1", 96), 0.012, linking=4))
    for wire in wires[::4]:
        assert wire.twists[0] + el.writhe(wire.curve) == pytest.approx(4, abs=1e-9)
    assert wires[-1].writhes[0] > 2 and len(wires[-1].contacts)
    for wire in (wires[0], wires[-1]):
        assert linking_of_ribbon(wire.curve, wire.twists[0]) == pytest.approx((0, 4), abs=1e-8)


def test_contact_forces_push_apart_and_are_the_energys_derivative_by_the_thickness():
    curve = el.knot_sample("3_1", 96)[0]
    thin, wire, thick = (el.relax_knot(curve, d) for d in (0.95, 1.0, 1.05))
    contacts = wire.contacts
    gaps, sizes = contacts.points[:, 0] - contacts.points[:, 1], np.linalg.norm(contacts.forces, axis=1)
    np.testing.assert_allclose(np.vecdot(gaps, contacts.forces), sizes, rtol=0.005)
    assert sizes.sum() == pytest.approx(
        (thick.energy - thin.energy) / (thick.clearance - thin.clearance), rel=0.05
    )
    starts = wire.curve.vertices[contacts.edges]
    np.testing.assert_allclose(
        np.cross(contacts.points - starts, wire.curve.edge_vectors[contacts.edges]), 0, atol=1e-12
    )


@pytest.mark.parametrize("name", ["4_1", "8_19"])
def test_bending_contact_and_tension_balance_at_every_vertex(name):
    wire = el.relax_knot(unit_sample(name, 64), 0.01)
    curve, contacts = wire.curve, wire.contacts
    nudges = 1e-7 * np.eye(192).reshape(-1, 64, 3)
    energies = [
        [el.bending_energy(el.Curve(curve.vertices + s * nudge)) for nudge in nudges] for s in (-1, 1)
    ]
    forces = (np.subtract(*energies) / 2e-7).reshape(64, 3)
    along = np.linalg.norm(contacts.points - curve.vertices[contacts.edges], axis=2, keepdims=True) * 64
    pushes = contacts.forces[:, None] * [[1], [-1]]
    np.add.at(forces, contacts.edges, (1 - along) * pushes)
    np.add.at(forces, (contacts.edges + 1) % 64, along * pushes)
    pulls = np.eye(64)[:, :, None] * curve.edge_tangents
    pulls = (pulls - np.roll(pulls, 1, axis=1)).reshape(64, -1).T
    residual = forces.ravel() - pulls @ np.linalg.lstsq(pulls, forces.ravel())[0]
    assert np.abs(residual).max() < 0.02 * np.abs(contacts.forces).max()


def test_a_twice_covered_unknot_leaves_its_saddle_for_the_circle():
    t = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    radius = 1 + 0.05 * np.cos(t)
    coil = el.Curve(np.column_stack((radius * np.cos(2 * t), radius * np.sin(2 * t), 0.05 * np.sin(t))))
    assert el.relax_knot(coil, 0.05).bending_ratios == pytest.approx([1], abs=0.002)


def test_a_link_keeps_each_length_and_twists_only_the_wires_that_are_asked_to():
    big, small = el.sample("ellipse"), el.sample("ellipse").scaled(0.4)
    link = [big, small.moved(Rotation.from_rotvec([np.pi / 2, 0, 0]).as_matrix(), (1.5, 0, 0))]
    wire = el.relax_knot(link, 0.2, 48, linking=[1, None])
    assert [curve.length for curve in wire.curves] == pytest.approx([big.length, small.length])
    assert wire.bending_ratios == pytest.approx([1, 1], abs=0.004)
    assert wire.twists == pytest.approx([1, 0], abs=1e-3)
    assert el.linking_numbers(wire)[0, 1] == el.linking_numbers(link)[0, 1] != 0
    with pytest.raises(el.InputError, match="2 curves"):
        _ = wire.curve


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.floats(-20, 20), st.integers(0, 99))
def test_size_and_pose_do_not_matter(power, seed):
    scale, curve = 10.0**power, unit_sample("3_1", 48)
    moved = curve.moved(Rotation.random(rng=seed).as_matrix(), (5, -3, 1)).scaled(scale)
    one, other = el.relax_knot(curve, 0.02), el.relax_knot(moved, 0.02 * scale)
    assert other.energy * scale == pytest.approx(one.energy, rel=1e-4)
    np.testing.assert_allclose(other.curve.vertices.mean(axis=0) / scale, (5, -3, 1), atol=0.01)


@pytest.mark.parametrize("seed", [1, 3, 4, 7, 10, 32])
def test_random_knots_and_links_stay_what_they_are(seed):
    assert check_case(seed)[1] >= 0.995


def test_a_knot_far_smaller_than_an_edge_and_strands_that_nearly_meet_are_kept():
    t = np.linspace(-2.4, 2.4, 80)
    overhand = 1e-5 * np.column_stack((t**5 - 10 * t, 3 * t**3 - 9 * t, 3 * t**4 - 12 * t**2))
    rope = el.Curve(np.vstack((overhand, [[1, 0.1, 0.3], [1, 2, 1], [-1, 2, 1], [-1, -0.1, 0.3]])))
    flat = el.Curve(el.sample("trefoil", 50).vertices * (1, 1, 1e-8))
    for curve in (rope, flat):
        wire, _ = check([curve], curve.length / 200, 64, None)
        assert el.identify_knot(wire).name == "3_1" and wire.bending_ratios[0] < 4.05
        assert np.ptp(wire.curve.edge_lengths) < 1e-12 * curve.length


def test_the_iterator_refines_last_and_ends_on_the_result():
    wires = list(el.iter_wires(unit_sample("4_1"), 0.005, n=500, linking=1))
    assert [wire.converged for wire in wires] == [False] * (len(wires) - 1) + [True]
    progress = [wire.progress for wire in wires]
    assert progress == sorted(progress) and (progress[0], progress[-1]) == (0, 1)
    assert (wires[0].curve.n, wires[-1].curve.n) == (128, 500)
    assert wires[-1].writhes[0] == pytest.approx(el.writhe(wires[-1].curve), abs=1e-9)
    assert pickle.loads(pickle.dumps(wires[-1])).curves == wires[-1].curves


def test_running_out_of_steps_hands_back_the_knot_so_far():
    with pytest.raises(el.ConvergenceError, match="3 steps") as caught:
        el.relax_knot(unit_sample("4_1"), 0.005, max_steps=3)
    assert not caught.value.partial.converged and el.identify_knot(caught.value.partial).name == "4_1"


def test_the_thickest_wires_are_those_of_the_tight_trefoil_and_the_tight_hopf_link():
    # The tight trefoil is 16.37 diameters long, and each ring of the tight Hopf link 2π.
    for curves, ropelength in (([unit_sample("3_1", 64)], 16.37), (el.knot_sample("hopf", 48), 2 * np.pi)):
        check(curves, 0.94 * curves[0].length / ropelength, None, None)
        with pytest.raises(el.InputError, match="too thick for this knot"):
            el.relax_knot(curves, 1.03 * curves[0].length / ropelength)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"thickness": 0.4}, "even a circle allows only 0.3183"),
        ({"thickness": 0}, "thickness must be positive"),
        ({"thickness": 1e-9}, "below the limit"),
        ({"n": 10**6}, "past the limit"),
        ({"n": 8}, "raise n"),
        ({"linking": [1, 2]}, "one for each"),
        ({"linking": "many"}, "linking must be made of real numbers"),
        ({"linking": 1e9}, "past the limit"),
        ({"linking": 100}, "too short to coil so often.*holds 64 turns"),
        ({"twist_stiffness": -1}, "twist_stiffness must be positive"),
        ({"curves": [el.sample("circle"), el.sample("ellipse")]}, "curve 1 meets curve 2"),
        ({"curves": el.sample("helix")}, "only closed curves"),
    ],
)
def test_bad_input_is_refused_by_name(arguments, words):
    with pytest.raises(el.InputError, match=words):
        el.iter_wires(**{"curves": unit_sample("8_18"), "thickness": 0.005} | arguments)
