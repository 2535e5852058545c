from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import elastica as el
from elastica import atlas
from elastica.atlas import Member
from elastica.geometry.samples import sample
from elastica.solvers.analysis.critical import nearest_critical_point


def test_there_are_nine_families_up_to_seven_periods():
    assert atlas.families() == [(1, 2), (1, 3), (1, 4), (1, 5), (2, 5), (1, 6), (1, 7), (2, 7), (3, 7)]


@pytest.mark.parametrize(("p", "q"), atlas.families())
def test_a_family_runs_in_small_steps_between_two_covered_circles(p, q):
    n, spacing = 16 * q, 0.01
    positions, solutions = zip(*atlas.follow_family(p, q, n, spacing), strict=True)
    for solution, covers in ((solutions[0], p), (solutions[-1], p - q)):
        turn = 2 * np.pi * covers / n
        circle = np.pi / n / abs(np.sin(turn / 2)) * np.exp(1j * turn * np.arange(n))
        expected = np.column_stack((circle.real, circle.imag, np.zeros(n)))
        assert solution.curve.vertices == pytest.approx(expected, abs=1e-12)
    assert {0.0, 0.5, 1.0} <= set(positions)
    assert np.diff(positions).min() > 0
    moves = [
        np.linalg.norm(a.curve.vertices - b.curve.vertices, axis=1).max() for a, b in pairwise(solutions)
    ]
    assert 0.5 * spacing < np.mean(moves) / (2 * np.pi) <= max(moves) / (2 * np.pi) <= spacing
    cold = atlas.family_member(p, q, positions[5], n)
    assert cold.curve.vertices == pytest.approx(solutions[5].curve.vertices, abs=1e-9)


def test_a_position_keeps_its_meaning():
    """Links store positions, so this definition must never change."""
    solution = atlas.family_member(2, 5, 1 / 3, 80)
    defined = el.closed_elastica(2, 5, np.pi / 2, 0.3 * np.pi, 80).curve
    assert solution.curve.vertices == pytest.approx(defined.vertices * 2 * np.pi / defined.length)
    assert solution.problem.momentum == pytest.approx(solution.curve.momentum, abs=1e-12)
    again = nearest_critical_point(solution).multipliers
    assert solution.multipliers.area == pytest.approx(again.area, abs=1e-7)
    assert solution.multipliers.volume == pytest.approx(again.volume, abs=1e-7)


def test_the_shortest_family_leaves_the_circle_with_slope_root_three():
    circle, wavy = (atlas.family_member(1, 2, position, 512).curve for position in (0, 1e-3))
    circle, wavy = (curve.scaled(np.sqrt(np.pi / curve.area[2])) for curve in (circle, wavy))
    assert (wavy.length - circle.length) / wavy.volume[2] == pytest.approx(np.sqrt(3), rel=3e-4)


def test_the_ring_buckles_at_michells_twist():
    assert Member.at(1, 2, 1e-4, 512).twist == pytest.approx(2 * np.pi * np.sqrt(3), rel=2e-4)


def test_the_twist_free_curve_has_the_bending_of_langer_and_singers():
    member = Member.at(1, 3, 0.5, 3072)
    assert member.bending == pytest.approx(264.334, abs=3e-3)
    assert member.twist == 0
    assert member.place.area == 0


def test_the_trefoil_has_two_unstable_modes_that_lead_to_shorter_curves():
    area, volume = 2 * np.pi, 6
    position = brentq(
        lambda s: 2 * np.pi / 3 * np.sin(np.pi * s) ** 2 / volume - (np.pi * np.cos(np.pi * s) / area) ** 1.5,
        0,
        0.49,
    )
    member = Member.at(2, 3, position, 144)
    assert member.place.area == pytest.approx(area / (3 * 5.811680964) ** 2, rel=1e-8)
    assert member.index == 2
    assert member.torus_knot == (2, 3)
    curve = member.solution.curve
    for mode in member.unstable_modes:
        moved = el.Curve(curve.vertices + 1e-3 * mode)
        field = np.concatenate((member.solution.multipliers.volume, member.solution.multipliers.area))
        assert moved.length + field @ (moved.momentum - curve.momentum) < curve.length - 1e-8


@pytest.mark.parametrize(("p", "q"), [(1, 2), (1, 3), (2, 3), (2, 5), (3, 7)])
@pytest.mark.parametrize("period", [16, 17])
def test_the_knot_type_changes_where_the_writhe_jumps(p, q, period):
    n = period * q
    crossing = atlas.crossing_position(p, q, n)
    before, at, after = (Member.at(p, q, crossing + offset, n) for offset in (-1e-7, 0, 1e-7))
    assert (before.torus_knot, at.torus_knot, after.torus_knot) == ((p, q), None, (q - p, -q))
    assert before.writhe - after.writhe == pytest.approx(q * (q - 1), abs=1e-3)
    # On a thin torus, the writhe of the knot (a, ±q) is its number of crossings, ±q (a − 1).
    assert Member.at(p, q, 0.01, n).writhe == pytest.approx(q * (p - 1), abs=1e-2)
    assert Member.at(p, q, 0.99, n).writhe == pytest.approx(-q * (q - p - 1), abs=1e-2)
    assert Member.at(p, q, 0, n).torus_knot == ((1, q) if p == 1 else None)
    assert np.exp(1j * before.holonomy) == pytest.approx(np.exp(-2j * np.pi * before.writhe), abs=1e-6)


def test_a_place_ignores_size_and_pose_and_sees_a_mirror():
    ring = el.solve(np.pi, np.pi).curve
    place = atlas.scale_free_place(ring.scaled(40).moved(np.eye(3)[[1, 2, 0]], (900, 5, -70)).reversed())
    assert place == pytest.approx((np.pi / ring.length**2, np.pi / ring.length**3, 1))
    assert atlas.scale_free_place(el.Curve(-ring.vertices)) == pytest.approx((*place[:2], -1))
    assert atlas.scale_free_place(sample("star").moved(np.eye(3)[[1, 2, 0]], (7, 8, 9)))[1:] == (0, 0)
    eight = el.solve(0, (1, 0, 0)).curve
    assert atlas.scale_free_place(eight) == pytest.approx((0, eight.length**-3, 0))


def test_the_edge_of_the_region_passes_through_the_smooth_curves():
    ring, eight = 9.9261539707, 6.37093796806
    edge = atlas.greatest_volume([0, np.pi / ring**2, 1 / (4 * np.pi)])
    assert edge == pytest.approx([eight**-3, np.pi / ring**3, 0], abs=1e-9)


@settings(max_examples=200)
@given(st.integers(3, 60), st.integers(0, 10_000), st.floats(0, 1), st.floats(-7, 1))
def test_no_polygon_falls_outside_the_region(n, seed, position, log_noise):
    """The polygons range from nearly shortest, where the bound is tight, to pure noise."""
    shortest = atlas.family_member(1, 2, position, 2 * n + 6).curve.vertices
    noise = 10**log_noise * np.random.default_rng(seed).normal(size=shortest.shape)
    for vertices in (shortest + noise, noise[:n]):
        place = atlas.scale_free_place(el.Curve(vertices))
        assert place.volume <= atlas.greatest_volume(place.area)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: atlas.family_member(2, 4, 0.5), "coprime"),
        (lambda: atlas.family_member(4, 3, 0.5), "p must be from 1"),
        (lambda: atlas.family_member(1, 1, 0.5), "q must be at least 2"),
        (lambda: atlas.family_member(1, 3, 1.01), "position must be from 0 to 1"),
        (lambda: atlas.family_member(1, 3, 0.5, 64), "multiple of q"),
        (lambda: atlas.follow_family(1, 3, spacing=1e-9), "limit"),
        (lambda: atlas.crossing_position(2, 2), "p must be from 1"),
        (lambda: atlas.greatest_volume([0.01, 0.08]), "not 0.08"),
        (lambda: atlas.scale_free_place(sample("helix")), "closed"),
        (lambda: atlas.scale_free_place(el.Curve(np.ones((3, 3)))), "length zero"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(el.InputError, match=cause):
        call()
