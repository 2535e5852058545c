import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import ellipe, ellipk

import elastica as el
from elastica.geometry.bending import bending_energy
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY, EulerElastica


@pytest.mark.parametrize("energy", [-1, -0.6, 0, FIGURE_EIGHT_ENERGY, 0.9, 0.9999, 1, 1.0001, 1.5, 40])
def test_the_closed_form_follows_the_pendulum(energy):
    speed = np.sqrt(2 * energy + 2)
    s = np.linspace(0, 7 if energy == 1 else 25, 201)

    def pendulum(_, y):
        return y[1], -np.sin(y[0]), -np.sin(y[0]), np.cos(y[0])

    run = solve_ivp(pendulum, s[[0, -1]], (0, speed, speed, 0), "DOP853", s, rtol=1e-13, atol=1e-13)
    elastica = EulerElastica(energy)
    found = elastica.angle(s), elastica.curvature(s), *elastica.points(s).T[[0, 2]]
    np.testing.assert_allclose(found, run.y, atol=1e-7)


@pytest.mark.parametrize("energy", [-0.6, 0, FIGURE_EIGHT_ENERGY, 0.9, 1 - 1e-12, 1 + 1e-12, 1.5, 40])
def test_a_fine_polygon_has_the_period_s_length_and_volume(energy):
    elastica = EulerElastica(energy)
    curve = elastica.polygon(2000)
    assert np.ptp(curve.edge_lengths) < 1e-9 * curve.edge_lengths.mean()
    shortfall = curve.edge_lengths[0] ** 2 * bending_energy(curve) / 12  # of chords against their arcs
    assert elastica.length - curve.length == pytest.approx(shortfall, rel=1e-3)
    assert curve.volume[2] == pytest.approx(elastica.volume, rel=1e-3)
    assert np.abs(curve.area).max() < curve.edge_lengths[0] ** 2


def test_the_figure_eight_closes():
    eight = EulerElastica(FIGURE_EIGHT_ENERGY)
    assert 2 * ellipe(eight.parameter) == pytest.approx(ellipk(eight.parameter), rel=1e-14)
    assert eight.polygon().closed
    assert eight.length / abs(eight.volume) ** (1 / 3) == pytest.approx(6.37093796806, rel=1e-11)


def test_species():
    names = [EulerElastica(energy).species for energy in (-1, 0, FIGURE_EIGHT_ENERGY, 0.9, 1, 2)]
    assert names == ["line", "wave", "figure eight", "wave", "separatrix", "loop"]


def test_refusals():
    with pytest.raises(el.InputError, match="energy must be from"):
        EulerElastica(-1.5)
    with pytest.raises(el.InputError, match="no period"):
        EulerElastica(1).polygon()


def test_bending_energy_tends_to_half_the_squared_curvature_at_second_order():
    exact = 8 * (ellipe(0.5) - ellipk(0.5) / 2)
    coarse, fine = (bending_energy(EulerElastica(0).polygon(n)) - exact for n in (100, 200))
    assert coarse / fine == pytest.approx(4, rel=0.01)


@pytest.mark.parametrize("energy", [-0.5, 0, 0.3, 0.9, 3, 10])
def test_no_point_jumps_at_dyadic_fractions_of_the_period(energy):
    elastica = EulerElastica(energy)
    chords = np.diff(elastica.points(elastica.length * np.arange(1025) / 1024), axis=0)
    np.testing.assert_allclose(np.linalg.norm(chords, axis=1), elastica.length / 1024, rtol=1e-4)
