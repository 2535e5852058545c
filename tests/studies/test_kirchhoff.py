from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import elastica as el
from elastica.atlas.species import euler_species
from elastica.studies.kirchhoff import kirchhoff_top
from elastica.studies.pendulum import level_curve, pendulum

PROBLEMS = {
    "ring": lambda n: el.solve(np.pi, np.pi, n),
    "oblique": lambda n: el.solve((1, 0, 2), (1, 1, 1), n),
    "trefoil": lambda n: el.closed_elastica(2, 3, np.pi, 0.5, n),
    "translation": lambda n: el.solve((0.2, 0.1, 0.5), 0.3, n, el.Monodromy.translation((0, 0, 1))),
    "screw": lambda n: el.solve(1, 0.5, n, el.Monodromy.screw(1.0, 0.7, (1, 2, 3), (1, 0, 0))),
}


@cache
def top_of(name, n):
    return kirchhoff_top(PROBLEMS[name](n))


def order(error, name):
    return np.log2(error(top_of(name, 96)) / error(top_of(name, 192)))


def integrate(rates, times, start):
    return solve_ivp(rates, times[[0, -1]], start, "DOP853", times, rtol=1e-10, atol=1e-10).y.T


def newtons_top(top):
    """The axis as a charged bead on the sphere, started from the polygon's own first three edges."""

    def rates(_, state):
        axis, velocity = state[:3], state[3:]
        push = top.gravity - (top.gravity @ axis + velocity @ velocity) * axis
        return np.concatenate((velocity, push + top.spin * np.cross(axis, velocity)))

    axis, velocity = top.axes[1], (top.axes[2] - top.axes[0]) / (top.times[2] - top.times[0])
    return integrate(rates, top.times[1:], np.concatenate((axis, velocity - (velocity @ axis) * axis)))[:, :3]


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize(
    "error",
    [
        lambda top: np.ptp(top.energy),
        lambda top: np.ptp(top.vertical_momentum),
        lambda top: top.velocity_split().remainder,
        lambda top: np.abs(newtons_top(top) - top.axes[1:]).max(),
        lambda top: np.abs(top.integrated_axes(top.times) - top.axes).max(),
    ],
    ids=["energy", "momentum", "velocity", "newton", "integrated"],
)
def test_the_polygon_is_a_top_to_second_order(name, error):
    assert order(error, name) == pytest.approx(2, abs=0.1)


def test_the_spin_of_a_closed_elastica_follows_from_its_area():
    top = top_of("ring", 96)
    assert top.spin * top.curve.length == pytest.approx(-2 * top.gravity @ top.curve.area)


@pytest.mark.parametrize("name", ["oblique", "screw"])
def test_the_attitude_turns_with_the_angular_momentum(name):
    top = top_of(name, 192)
    points, attitudes = top.poses(top.times + top.curve.length)
    g = top.curve.monodromy
    assert points == pytest.approx(g.apply(top.curve.vertices + top.curve.edge_vectors / 2))
    assert attitudes[..., 2] == pytest.approx(top.axes @ g.rotation.T)
    change = (attitudes[2:] - attitudes[:-2]) @ attitudes[1:-1].mT / (top.times[2] - top.times[0])
    assert change[:, [2, 0, 1], [1, 2, 0]] == pytest.approx(
        top.angular_momenta[1:-1] @ g.rotation.T, abs=0.01
    )
    between = top.poses(np.linspace(0, 3, 50))[1]
    assert between @ between.mT == pytest.approx(np.tile(np.eye(3), (50, 1, 1)))


@pytest.mark.parametrize("q", [1, 4])
def test_a_circle_translates_at_its_curvature(q):
    split = kirchhoff_top(el.closed_elastica(1, q, 4 * np.pi, 0, 256)).velocity_split()
    assert split.translation[0] == pytest.approx([0, 0, 0.5], abs=1e-4)
    assert split.angular_speed == 0
    assert split.remainder < 1e-10


@pytest.mark.parametrize("energy", [-0.8, 0, 0.8, 1.3, 3])
def test_planar_edges_converge_to_an_integrated_pendulum(energy):
    errors = []
    for n in (96, 192):
        swing = pendulum(euler_species(energy, n))
        times = np.append(0, swing.times)
        exact = integrate(lambda _, y: (y[1], -np.sin(y[0])), times, (0, np.sqrt(2 * energy + 2)))[1:]
        misses = swing.angles - exact[:, 0], swing.rates - exact[:, 1], swing.energies - energy
        errors.append(np.abs(misses).max(axis=1))
    assert np.log2(errors[0] / errors[1]) == pytest.approx([2, 2, 2], abs=0.1)


@pytest.mark.parametrize("energy", [-1, -0.5, 1, 2])
def test_level_curves_have_their_energy(energy):
    angles, rates = level_curve(energy).T
    assert rates**2 / 2 - np.cos(angles) == pytest.approx(energy)
    assert rates[0] == pytest.approx(np.sqrt(2 * max(energy - 1, 0)), abs=1e-7)


def test_what_is_no_top_or_pendulum_is_refused():
    ring = el.solve(np.pi, np.pi)
    with pytest.raises(el.InputError, match="not converged"):
        kirchhoff_top(replace(ring, converged=False))
    with pytest.raises(el.InputError, match="not planar"):
        pendulum(ring)
    with pytest.raises(el.InputError, match="no gravity"):
        pendulum(el.solve(1, 0))
    with pytest.raises(el.InputError, match="times"):
        kirchhoff_top(ring).poses([-1])
    with pytest.raises(el.InputError, match="energy"):
        level_curve(-2)
