"""Moving rods against closed forms, conservation laws and their own vibrations."""

import numpy as np
import pytest
from scipy.special import ellipk

import elastica as el
from benchmarks.motion_hunt import faults, problem
from dashboard.components.values import picture_of
from elastica.numerics import lapack

ORIGIN, X, Z = (0, 0, 0), (1, 0, 0), (0, 0, 1)
CLAMP, PIN, FREE = el.Clamp(ORIGIN, X), el.Pin(ORIGIN), el.Free()
OMEGA = 3.516015


def level(n=16, **inputs):
    return el.solve_rod(1, CLAMP, FREE, n, **inputs)


def test_a_level_cantilever_falls_under_its_weight():
    motion = el.simulate(level(64), 0.1787, 5, weight=(0, 0, -8))
    assert motion.points.shape == (5, 65, 3) and motion.times[-1] == 0.1787
    assert motion.points[-1, -1] == pytest.approx((0.9845, 0, -0.1697), abs=3e-4)
    picture = picture_of(motion)
    assert np.array_equal(picture.views[0].layers[0].points, motion.points)
    assert np.array_equal(picture.clock.times, motion.times)


def test_a_plucked_cantilever_keeps_its_energy_for_ten_periods():
    rod = el.solve_rod(1, CLAMP, el.Free((0, 0.3, 0)), 24)
    motion = el.simulate(rod, 10 * 2 * np.pi / OMEGA, 401, end=FREE)
    assert motion.energies == pytest.approx(np.full(401, rod.bending_energy), rel=0.01)
    assert np.count_nonzero(np.diff(motion.points[:, -1, 1] > 0)) == 20


@pytest.mark.parametrize("duration", [1e-7, 1e-2, 100])
def test_a_rod_that_is_left_alone_stays_at_rest(duration):
    rod = el.solve_rod(1, CLAMP, el.Free((0, 0.1, 0)), 8)
    motion = el.simulate(rod, duration, 3)
    assert motion.points[-1] == pytest.approx(rod.points, abs=1e-7)
    assert motion.potential_energies == pytest.approx(-2 * motion.elastic_energies, rel=0.01)
    assert motion.energies == pytest.approx([rod.energy] * 3, rel=1e-2 if duration < 1e-3 else 1e-6)


def test_a_mode_swings_at_its_frequency_and_fades_with_the_damping():
    """A load in the shape of a mode bends the rod into that mode."""
    rod = el.solve_rod(1, PIN, el.Slide(X, X), 16, weight=lambda s: (0, 1e-3 * np.sin(np.pi * s), 0))
    motion = el.simulate(rod, 1, 21, damping=3, weight=ORIGIN)
    t, rate = motion.times, (np.pi**4 - 1.5**2) ** 0.5
    exact = np.exp(-1.5 * t) * (np.cos(rate * t) + 1.5 / rate * np.sin(rate * t))
    assert motion.points[:, 8, 1] / rod.points[8, 1] == pytest.approx(exact, abs=0.015)


def test_a_twisting_strip_does_not_feed_ripples_that_would_shorten_its_steps():
    ribbon, edgewise = el.Section.rectangle(1 / 600, 1 / 12, 1, 1), el.Clamp(ORIGIN, X, (0, 1, 0))
    soft = min(ribbon.stiffness)
    rod = el.solve_rod(1, edgewise, el.Free((0, 0, -5.5 * soft)), 16, section=ribbon)
    motion = el.simulate(rod, 1.3 * (ribbon.mass / soft) ** 0.5, 3, tolerance=1e-3, end=FREE)
    assert abs(rod.points[-1, 1]) > 0.1 and motion.steps < 500


def test_a_stiff_rod_swings_as_a_pendulum_and_more_exactly_at_a_finer_tolerance():
    quarter = (2 / 3) ** 0.5 * ellipk(0.5)
    swings = (
        el.simulate(level(4, stiffness=1e5), quarter, 2, start=PIN, weight=(0, 0, -1), tolerance=tolerance)
        for tolerance in (2e-4, 2e-6)
    )
    rough, fine = (abs(swing.points[-1, -1, 0]) for swing in swings)
    assert fine < rough / 5 and rough < 5e-3


def test_a_rod_that_is_let_go_at_both_ends_falls_as_a_stone():
    rod = el.solve_rod(1, PIN, el.Pin((0.8, 0, 0)), 16)
    motion = el.simulate(rod, 0.3, 4, mass=2, start=FREE, end=FREE, weight=(0, 0, -4))
    centres = np.trapezoid(motion.points, axis=1) / 16
    assert centres - centres[0] == pytest.approx(np.outer(-(motion.times**2), Z), abs=2e-4)


def test_a_shaken_clamp_drives_the_tip_as_the_beam_equation_has_it():
    rate, damping, size = 2.0, 4.0, 1e-3
    motion = el.simulate(
        level(), 8, 81, damping=damping, start=lambda t: el.Clamp((0, size * np.sin(rate * t), 0), X)
    )
    k = (rate**2 - 1j * rate * damping) ** 0.25
    gain = (np.cos(k) + np.cosh(k)) / (1 + np.cos(k) * np.cosh(k))
    assert motion.points[50:, -1, 1] / size == pytest.approx(
        (gain * np.exp(1j * rate * motion.times[50:])).imag, abs=0.01
    )


def test_a_turned_clamp_twists_a_bar_in_a_wave():
    bar = el.Section.round(0.05, young=2.6, density=1)  # Waves of twist have the speed 1.

    def turned(t):
        angle = 0.1 * np.sin(np.pi * min(t, 1) / 2) ** 2
        return el.Clamp(ORIGIN, X, (0, np.cos(angle), np.sin(angle)))

    motion = el.simulate(el.solve_rod(1, turned(0), FREE, 24, section=bar), 2, 5, start=turned)
    assert np.arcsin(motion.normals[:, -1, 2]) == pytest.approx([0, 0, 0, 0.1, 0.2], abs=3e-3)


def test_a_damped_rod_comes_to_rest_on_the_table_where_statics_has_it():
    inputs = {"thickness": 0.01, "obstacles": [el.Plane((0, 0, -0.1), Z)]}
    motion = el.simulate(level(**inputs), 2, 50, damping=30, weight=(0, 0, -300))
    with pytest.warns(el.ElasticaWarning, match="16 edges"):
        rest = el.solve_rod(1, CLAMP, FREE, 16, weight=(0, 0, -300), **inputs)
    assert motion.points[-1] == pytest.approx(rest.points, abs=3e-4)
    assert motion.points[..., 2].min() > -0.095 - 3e-4
    assert motion.energies[-1] == pytest.approx(rest.energy, rel=1e-3)


def test_a_fast_rod_does_not_slip_through_a_ball_between_two_steps():
    rod = level(8, obstacles=[el.Ball((0.5, 0.008, -30), 0.02)], stiffness=100)
    motion = el.simulate(rod, 3, 2, start=FREE, weight=(0, 0, -10))
    assert motion.points[-1, 4, 1] < -0.05


@pytest.mark.parametrize("seed", [2, 4])
def test_a_falling_rod_stays_out_of_the_table_and_of_itself(seed):
    _, rod, duration, arguments = problem(seed)
    motion = el.simulate(rod, duration, 100, tolerance=2e-3, **arguments)
    assert not list(faults(rod, motion))
    assert motion.energies[-1] < motion.energies[0] - motion.kinetic_energies.max() / 2


def test_units_and_scipy_change_nothing(monkeypatch):
    def fall(length, stiffness, mass):
        unit, table = length**2 * (mass / stiffness) ** 0.5, el.Plane((0, 0, -0.1 * length), Z)
        rod = el.solve_rod(length, CLAMP, FREE, 8, stiffness=stiffness, obstacles=[table])
        weight = (0, 0, -8 * stiffness / length**3)
        motion = el.simulate(rod, 0.2 * unit, 5, mass, 1 / unit, weight=weight, tolerance=1e-3)
        return np.append(motion.points / length, motion.energies * length / stiffness)

    first = fall(1, 1, 1)
    monkeypatch.setattr(lapack, "routines", lambda: None)
    assert fall(300, 7e9, 2e-6) == pytest.approx(first, abs=1e-6)


def test_a_rod_that_is_pulled_taut_stops_with_its_frames():
    rod = el.solve_rod(1, PIN, el.Pin((0.9, 0, 0)), 8)
    with pytest.raises(el.ConvergenceError, match="the motion stopped at t = 0") as caught:
        el.simulate(rod, 0.2, 21, end=lambda t: el.Pin((0.9 + t, 0, 0)), tolerance=1e-2)
    so_far = caught.value.partial
    assert not so_far.completed and so_far.points[-1, -1, 0] == pytest.approx(0.99)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"duration": 1e7}, "too long"),
        ({"duration": 1e-30}, "too short"),
        ({"frames": 10**7}, "frames"),
        ({"damping": -1}, "negative"),
        ({"wieght": Z}, "weight"),
        ({"start": el.Clamp(Z, X)}, "in no time"),
        ({"obstacles": [el.Ball(X, 0.1)]}, "inside an obstacle"),
        ({"length": 2}, "in no time"),
    ],
)
def test_bad_input_is_refused_before_the_first_frame(arguments, cause):
    with pytest.raises(el.InputError, match=cause):
        el.iter_motion(level(), **{"duration": 1} | arguments)
