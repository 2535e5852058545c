import numpy as np
import pytest

import elastica as el
from tests.curves import MONODROMIES, random_curve
from tests.flows.smooth import schroedinger_residual


@pytest.mark.parametrize("pitch", [0.5, -2.0])
@pytest.mark.parametrize("n", [1, 40])
def test_a_helix_has_constant_torsion_and_a_turning_phase(pitch, n):
    t = 0.02 * np.arange(n)
    points = np.column_stack((np.cos(t), np.sin(t), pitch * t))
    helix = el.Curve(points, el.Monodromy.screw(0.02 * n, 0.02 * n * pitch))
    curvature, torsion = np.array([1, pitch]) / (1 + pitch**2)
    np.testing.assert_allclose(el.torsion(helix), np.full(n, torsion), rtol=1e-4)
    expected = curvature * np.exp(1j * torsion * t * np.hypot(1, pitch))
    np.testing.assert_allclose(el.hasimoto(helix), expected, rtol=1e-4)


def test_a_flat_curve_has_no_torsion_and_a_signed_curvature():
    star = el.sample("star", 100)
    edges = star.edge_vectors @ (1, 1j, 0)
    signs = np.sign(np.angle(edges / np.roll(edges, 1)))
    assert not el.torsion(star).any() and signs.min() < 0
    np.testing.assert_allclose(el.hasimoto(star), signs * star.vertex_curvatures, atol=1e-12)


@pytest.mark.parametrize("kind", MONODROMIES)
def test_a_period_turns_psi_by_the_holonomy(kind):
    curve = random_curve(MONODROMIES[kind])
    first, second = el.hasimoto(curve.repeated(2)).reshape(2, -1)
    np.testing.assert_allclose(second, np.exp(1j * curve.holonomy) * first, atol=1e-12)
    assert np.sin(el.torsion(curve) @ curve.edge_lengths - curve.holonomy) == pytest.approx(0, abs=1e-12)


def test_straight_vertices_have_no_phase_to_give():
    psi = el.hasimoto(el.sample("polygon", 20).rolled(1))
    assert np.isfinite(psi).all()
    np.testing.assert_allclose(psi, np.abs(psi), atol=1e-12)


@pytest.mark.parametrize(
    "make", [lambda n: el.sample("trefoil", n), lambda n: el.solve(1, 0.3, n, el.Monodromy.screw(1, 1)).curve]
)
def test_the_vortex_flow_moves_psi_by_the_schroedinger_equation(make):
    coarse, fine = (schroedinger_residual(make(n)) for n in (96, 192))
    assert fine < 0.03 and coarse / fine > 3
