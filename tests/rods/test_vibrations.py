"""Frequencies and modes against closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jn_zeros

import elastica as el
from elastica.numerics import lapack

ORIGIN, X, Z = (0, 0, 0), (1, 0, 0), (0, 0, 1)
CLAMP, PIN = el.Clamp(ORIGIN, X), el.Pin(ORIGIN)
CANTILEVER = np.array([3.516015, 22.034492, 61.697214])


def frequencies(*ends, count=3, mass=1, **inputs):
    return el.vibrations(el.solve_rod(1, *ends, **inputs), count, mass).frequencies


@pytest.mark.parametrize("n", [4, None, 20_000])
def test_a_round_cantilever_has_each_frequency_twice_whatever_its_edges(n):
    found = el.vibrations(rod := el.solve_rod(1, CLAMP, el.Free(), n), 6)
    assert found.frequencies == pytest.approx(CANTILEVER.repeat(2), rel=2e-5)
    s, k = rod.arclengths * CANTILEVER[0] ** 0.5, 0.734096
    shape = (np.cosh(s) - np.cos(s) - k * (np.sinh(s) - np.sin(s))) / 2
    assert found.modes[:2] == pytest.approx(shape[:, None] * np.eye(3)[1:, None], abs=2e-4)
    assert found.turns[0, -1] == pytest.approx((0, 0, 1.376505), abs=1e-3)


def test_high_modes_are_as_good_as_low_ones():
    exact = (np.pi * np.arange(1, 41)) ** 2
    assert frequencies(PIN, el.Slide(X, X), count=40, plane=Z) == pytest.approx(exact, rel=1e-4)


def test_two_clamps_and_two_stiffnesses():
    found = frequencies(CLAMP, el.Clamp(X, X), stiffness=(1, 4))
    assert found == pytest.approx([22.373285, 2 * 22.373285, 61.672823], rel=1e-5)


@pytest.mark.parametrize("part", [-3, 0.5, 0.999])
def test_thrust_lowers_the_frequency_to_zero_at_the_buckling_load(part):
    found = frequencies(PIN, el.Slide(X, X, -part * np.pi**2), count=1)
    assert found == pytest.approx(np.pi**2 * (1 - part) ** 0.5, rel=1e-3)


def test_an_unstable_rod_has_as_many_negative_frequencies_as_its_index():
    path = el.load_path(el.solve_rod(1, PIN, el.Slide(X, X)), end=el.Slide(X, X, -5 * np.pi**2))
    straight = next(rod for branch in path.branches for rod in branch.rods[::-1] if rod.index == 4)
    k, thrust = np.pi * np.arange(1, 4).repeat(2), -straight.end.force
    found = el.vibrations(straight, 6).frequencies
    assert found * np.abs(found) == pytest.approx(np.sort(k**4 - thrust * k**2), rel=1e-4)


def test_free_turns_and_slides_have_the_frequency_zero():
    assert frequencies(PIN, el.Free(), stiffness=(1, 4)) == pytest.approx([0, 0, 15.418206], rel=1e-5, abs=0)
    assert frequencies(el.Slide(ORIGIN, X), el.Slide(X, X)) == pytest.approx([0, np.pi**2, np.pi**2], 1e-5, 0)
    arch = el.vibrations(rod := el.solve_rod(1, PIN, el.Pin((0.7, 0, 0))), 2)
    assert arch.frequencies[0] == 0 < arch.frequencies[1]
    assert np.abs(arch.modes[0, :, 2]) == pytest.approx(rod.points[:, 1] / rod.points[:, 1].max(), abs=1e-3)


def test_a_shallow_buckled_beam_sways_as_a_straight_one_under_its_buckling_load():
    def mismatch(omega):
        """Of the slope at a clamp, for a mode that is odd about the middle."""
        root = (4 * np.pi**4 + omega**2) ** 0.5
        a, b = (root + 2 * np.pi**2) ** 0.5, (root - 2 * np.pi**2) ** 0.5
        return a * np.cos(a / 2) * np.tanh(b / 2) - b * np.sin(a / 2)

    found = frequencies(CLAMP, el.Clamp((0.9999, 0, 0), X), count=1, plane=Z)
    assert found == pytest.approx(brentq(mismatch, 30, 60), rel=1e-3)


def test_a_hanging_chain():
    found = frequencies(PIN, el.Free(), stiffness=1e-7, weight=(0, 0, -19.62), mass=2, plane=X)
    assert found == pytest.approx(jn_zeros(0, 3) / 2 * 9.81**0.5, rel=5e-4)


def test_a_wire_that_hangs_from_a_level_clamp_is_a_chain_though_it_needs_many_edges():
    assert frequencies(CLAMP, el.Free(), count=1, weight=(0, 0, -1e6)) == pytest.approx(1202.4, rel=2e-3)


def test_equal_spans_between_clamps_repeat_a_frequency_and_pins_crowd_them():
    places = np.arange(1, 12) / 12
    for tangent, lowest in ((X, [22.373285] * 10), (None, [np.pi**2])):
        slides = [(at, el.Slide((at, 0, 0), X, 0, tangent)) for at in places]
        ends = CLAMP if tangent else PIN, el.Slide(X, X, 0, tangent)
        found = frequencies(*ends, supports=slides, plane=Z, count=len(lowest))
        assert found == pytest.approx(144 * np.array(lowest), rel=2e-4)


def test_a_stubby_bar_bends_as_timoshenko_has_it_and_twists_and_stretches():
    bar = el.Section.round(0.2, young=2e11, density=7800)
    found = el.vibrations(el.solve_rod(1, PIN, el.Slide(X, X), section=bar), 8)
    bend, shear, m, turning = bar.stiffness[0], bar.shear_stiffness, bar.mass, bar.mass * 0.2**2 / 16
    k2 = np.pi**2
    squares = np.roots([m * turning / shear, -m - k2 * (turning + bend * m / shear), bend * k2**2])
    assert found.frequencies[:2] == pytest.approx([squares.min() ** 0.5] * 2, rel=1e-5)
    along, twisting = np.pi / 2 * (2e11 / 7800) ** 0.5, np.pi * (2e11 / 2.6 / 7800) ** 0.5
    assert np.abs(found.frequencies / along - 1).min() < 1e-5
    mode = np.abs(found.frequencies / twisting - 1).argmin()
    assert found.frequencies[mode] == pytest.approx(twisting, rel=1e-5)
    assert np.abs(found.modes[mode]).max() < 1e-3 and found.turns[mode, 0, 0] == pytest.approx(10, rel=1e-3)


def test_a_heavy_tip_rings_as_on_a_spring():
    found = frequencies(CLAMP, el.Free(), count=1, mass=lambda s: 1e6 if s > 0.99 else 1)
    assert found == pytest.approx((3 / 0.995**3 / 1e4) ** 0.5, rel=1e-3)


def test_a_rod_that_rests_on_a_peg_rings_as_if_pinned_there():
    peg = el.Cylinder((0.5, 0, -0.0525), (0, 1, 0), 0.05)
    inputs = {"weight": (0, 0, -0.1), "plane": (0, 1, 0)}
    resting = frequencies(CLAMP, el.Free(), obstacles=[peg], **inputs)
    pinned = frequencies(CLAMP, el.Free(), supports=[(0.5, el.Slide((0.5, 0, 0), X))], **inputs)
    assert resting == pytest.approx(pinned, rel=0.01)


def test_units_axes_and_scipy_change_nothing(monkeypatch):
    first = el.vibrations(el.solve_rod(1, CLAMP, el.Free((0, 3, 1)), stiffness=(1, 2)), 4, lambda s: 2 - s)
    monkeypatch.setattr(lapack, "routines", lambda: None)
    force, start = np.array([0, 3, 1]) * 7e9 / 1e6, el.Clamp((5e3, 0, 0), X)
    rod = el.solve_rod(1e3, start, el.Free(force), stiffness=(7e9, 14e9))
    second = el.vibrations(rod, 4, lambda s: 1e-5 * (2 - s))
    assert second.frequencies == pytest.approx(first.frequencies * (7e9 / 1e-5 / 1e12) ** 0.5, rel=1e-5)
    assert second.modes == pytest.approx(first.modes, abs=1e-3)


@pytest.mark.parametrize(
    ("inputs", "arguments", "cause"),
    [
        ({}, {"count": 101}, "count"),
        ({}, {"mass": 0}, "mass must be positive"),
        ({"section": el.Section.round(0.01, 1e9, 1e3)}, {"mass": 2}, "leave out mass"),
        ({"loads": [el.Load(1, moment=Z)]}, {}, "flutter"),
    ],
)
def test_bad_input_is_named(inputs, arguments, cause):
    with pytest.raises(el.InputError, match=cause):
        el.vibrations(el.solve_rod(1, CLAMP, el.Free(), 8, **inputs), **arguments)
