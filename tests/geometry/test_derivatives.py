import numpy as np
import pytest

from elastica.geometry import derivatives as d
from tests.curves import MONODROMIES, random_curve, taylor_order


@pytest.fixture(params=MONODROMIES)
def curve(request):
    return random_curve(MONODROMIES[request.param])


def test_length(curve):
    gradient, hessian = d.length_gradient(curve), d.length_hessian(curve)
    assert taylor_order(lambda c: c.length, curve, gradient) == pytest.approx(2, abs=0.05)
    assert taylor_order(lambda c: c.length, curve, gradient, hessian) == pytest.approx(3, abs=0.1)


def test_holonomy(curve):
    assert taylor_order(lambda c: c.holonomy, curve, d.holonomy_gradient(curve)) == pytest.approx(2, abs=0.05)


def test_momentum(curve):
    generators = curve.monodromy.generators
    weights = np.random.default_rng(1).normal(size=len(generators))
    field = weights @ generators
    gradient, hessian = d.momentum_gradients(curve) @ weights, d.momentum_hessian(curve, field[:3], field[3:])
    assert taylor_order(lambda c: field @ c.momentum, curve, gradient) == pytest.approx(2, abs=0.05)
    assert taylor_order(lambda c: field @ c.momentum, curve, gradient, hessian) == pytest.approx(3, abs=0.1)
    np.testing.assert_allclose(hessian.to_dense(), hessian.to_dense().T, atol=1e-14)


def test_the_form_takes_a_rigid_field_to_its_momentum_gradient(curve):
    for k, field in enumerate(curve.monodromy.generators):
        image = d.symplectic_form(curve) @ d.rigid_field(curve, field[:3], field[3:])
        np.testing.assert_allclose(image, d.momentum_gradients(curve)[..., k], atol=1e-14)


def test_form_and_mass_equal_their_integrals(curve):
    x, y = np.random.default_rng(2).normal(size=(2, curve.n, 3))
    swept = overlap = 0
    for s in 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3):  # Gauss's rule, exact for these quadratics
        xs, ys = ((1 - s) * field + s * curve.monodromy.following(field) for field in (x, y))
        swept += np.linalg.det(np.stack((xs, ys, curve.edge_vectors), axis=1)).sum() / 2
        overlap += curve.edge_lengths @ np.sum(xs * ys, axis=1) / 2
    assert np.sum(y * (d.symplectic_form(curve) @ x)) == pytest.approx(swept)
    assert np.sum(y * (d.mass_matrix(curve) @ x)) == pytest.approx(overlap)
