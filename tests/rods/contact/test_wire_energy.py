"""The wires' derivatives against differences, and their band against a dense matrix."""

import numpy as np
import pytest

import elastica as el
from elastica.knots.strands import Strands
from elastica.rods.contact.band import Band
from elastica.rods.contact.elasticity import Elasticity, Material, writhe_change
from elastica.rods.contact.repulsion import Repulsion, Skin

CURVE = el.knot_sample("4_1", 500)[0].rolled(3).resampled(48)
POINTS = CURVE.vertices / CURVE.length
MATERIAL = Material(Strands((48,)), np.full(48, 1 / 48), np.array([2.5]), np.array([0.7]))
DIRECTION = np.random.default_rng(0).normal(size=(48, 3)) / 48


def order(remainder):
    return np.log2(abs(remainder(2e-4) / remainder(1e-4)))


def test_the_elastic_model_is_right_to_third_order_with_twist_and_tight_bends():
    def elasticity(points):
        return Elasticity(MATERIAL, points, np.array([el.writhe(el.Curve(points))]), 0.04, 3.0)

    here, tensions = elasticity(POINTS), 100 * np.cos(np.arange(48))
    assert here.overbend > 0
    assert here.bending == pytest.approx(el.bending_energy(el.Curve(POINTS)), rel=1e-12)
    dense = np.zeros((192, 192))
    unknowns = (4 * MATERIAL.stencils[:, :, None] + np.arange(4)).reshape(48, 12)
    np.add.at(dense, (unknowns[:, :, None], unknowns[:, None]), here.hessian(tensions, np.zeros(48)))
    angle = np.arange(192) % 4 == 3
    coupling = dense[~angle][:, angle]
    hessian = dense[~angle][:, ~angle] - coupling @ np.linalg.pinv(dense[angle][:, angle], 1e-10) @ coupling.T
    gradient = here.gradient() + MATERIAL.from_edges(tensions[:, None] * here.after)

    def remainder(size):
        moved = MATERIAL.restored(POINTS + 10 * size * DIRECTION)
        step = (moved - POINTS).ravel()
        return elasticity(moved).energy - here.energy - gradient.ravel() @ step - step @ hessian @ step / 2

    assert order(remainder) == pytest.approx(3, abs=0.1)


def test_the_contact_model_is_right_to_third_order(monkeypatch):
    monkeypatch.setattr("elastica.rods.contact.repulsion._SKEW", 1)  # No edges are parallel here.
    skin = Skin(0.045)
    here = Repulsion(MATERIAL, skin, POINTS, 0)
    sliding = (here.s % 1 > 0).astype(int) + (here.t % 1 > 0)
    assert set(sliding) == {0, 1, 2}

    def remainder(size):
        step = (size * DIRECTION)[here.vertices].reshape(-1, 12)
        linear = -here.forces @ np.vecdot(here.normals.reshape(-1, 12), step)
        square = np.einsum("mi,mij,mj", step, here.hessian(here.forces), step) / 2
        return Repulsion(MATERIAL, skin, POINTS + size * DIRECTION, 0).energy - here.energy - linear - square

    assert order(remainder) == pytest.approx(3, abs=0.2)


def test_the_swept_area_is_the_change_of_gausss_integral():
    moved = POINTS + 0.1 * DIRECTION
    change = el.writhe(el.Curve(moved)) - el.writhe(el.Curve(POINTS))
    assert abs(change) > 1e-3
    assert writhe_change(MATERIAL.strands, POINTS, moved) == pytest.approx([change], abs=1e-12)


def test_the_band_solves_what_the_dense_matrix_does_and_refuses_a_saddle():
    rng, contacts = np.random.default_rng(1), Repulsion(MATERIAL, Skin(0.045), POINTS, 0).vertices
    band, dense, matrix = Band(MATERIAL.stencils, contacts, 3), np.zeros((144, 144)), 0
    for vertices in (MATERIAL.stencils, contacts):
        unknowns = (3 * vertices[:, :, None] + np.arange(3)).reshape(len(vertices), -1)
        roots = rng.normal(size=(*unknowns.shape, unknowns.shape[1]))
        np.add.at(dense, (unknowns[:, :, None], unknowns[:, None]), roots @ roots.mT)
        matrix = matrix + band.matrix(band.cells(vertices, 3), roots @ roots.mT)
    assert band.solver(-matrix) is None
    np.testing.assert_allclose(
        band.solver(matrix)(DIRECTION).ravel(), np.linalg.solve(dense, DIRECTION.ravel())
    )
