"""The model's derivatives against differences, and its matrices against dense ones."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import null_space

import elastica as el
from elastica.knots.strands import Strands
from elastica.numerics.symmetric import SymmetricBand
from elastica.rods import frames
from elastica.rods.knots import _Wires
from elastica.rods.pose import Pose
from elastica.rods.terms.contact import Skin

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)
CURVE = el.knot_sample("4_1", 500)[0].rolled(3).resampled(48)
BAR = el.Section.rectangle(0.1, 0.05, 1e6)


def wire_pose():
    wires = _Wires(np.ones(1), np.array([2.5]), np.array([0.7]), 0.08, np.zeros(3), 1.0, 0.08)
    return wires.pose(Strands((48,)), CURVE.vertices / CURVE.length, np.zeros(1), Skin(0.08, 0.01, 3.0))


def rod_pose(**inputs):
    end = el.Slide((0.6, 0.1, 0.2), (1, 1, 0), -3, Y)
    return el.solve_rod(1, el.Clamp(ORIGIN, X), end, 12, 2, weight=(1, 2, -9), **inputs).shape.pose


def lying_pose():
    bodies = [
        el.Plane(-0.3 * Z, Z),
        el.Cylinder((0.3, 0, -0.12), (0.2, 1, 0), 0.07),
        el.Ball((0.1, 0.01, -0.1), 0.09),
    ]
    pose = el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free(), 12, weight=-200 * Z, obstacles=bodies).shape.pose
    sunk = replace(pose.state, points=pose.state.points - 0.01 * Z)
    return Pose(pose.model, replace(pose.skin, bed=1e4), sunk)


POSES = {
    "a thick, twisted wire in contact": wire_pose,
    "a curled ribbon": lambda: rod_pose(stiffness=(1, 4), rest_curvature=(1, -2, 0.5)),
    "a bar that stretches": lambda: rod_pose(section=BAR, thickness=0),
    "a rod on obstacles": lying_pose,
}


@pytest.mark.filterwarnings("ignore::elastica.ElasticaWarning")
@pytest.mark.parametrize("name", POSES)
def test_the_model_of_the_lagrangian_is_right_to_third_order(name, monkeypatch):
    monkeypatch.setattr("elastica.rods.terms.contact._SKEW", 1)  # No edges are parallel here.
    pose, rng = POSES[name](), np.random.default_rng(0)
    monkeypatch.setattr("elastica.rods.system._RIGID", 1e-30)  # It leaves the derivatives at fixed forces.
    monkeypatch.setattr("elastica.rods.system._LOCK", 0)
    holds, count = replace(pose.model.holds, lines=0 * pose.model.holds.lines), len(pose.state.points)
    model = replace(pose.model, holds=holds, locked=pose.model.locked & False)
    forces = 30 * rng.normal(size=(count, 3)) * (model.closed | (np.arange(count) < count - 1))[:, None]
    state = replace(
        pose.state, frames=frames.tilted(pose.state.frames, 0.1 * rng.normal(size=(count, 3))), forces=forces
    )
    here = Pose(model, pose.skin, state)
    here.most_load = np.inf
    assert ("contact" in name or "obstacles" in name) == here.touching
    system, direction = here.expanded(), rng.normal(size=(count, 6)) * ((model.spacing,) * 3 + (1,) * 3)
    following = model.strands.following
    square = np.einsum("ij,ijk,ik", direction, system.diagonal, direction)
    square += 2 * np.einsum("ij,ijk,ik", direction, system.upper, direction[following])
    for one in here.touches:
        moves = direction[one.nodes, :3].reshape(-1, 12)[one.depths > 0]
        square += np.einsum("mi,mij,mj", moves, one.hessian(one.forces)[one.depths > 0], moves)

    def remainder(size):
        moved = Pose(model, pose.skin, model.stepped(state, np.pad(size * direction, ((0, 0), (0, 3)))))
        return (
            moved.energy - here.energy + size * np.vdot(system.unbalanced(), direction) - size**2 * square / 2
        )

    assert np.log2(abs(remainder(1e-4) / remainder(5e-5))) == pytest.approx(3, abs=0.2)


def test_a_wires_bending_is_the_librarys():
    pose = wire_pose()
    assert pose.elasticity.overbend > 0
    assert pose.elasticity.bending == pytest.approx(el.bending_energy(el.Curve(pose.state.points)), rel=1e-9)


def test_the_index_is_that_of_the_energys_own_dense_hessian():
    """Along a path the index takes several values. Each is checked by second differences in the frames alone."""
    arch = el.solve_rod(
        1, el.Clamp(ORIGIN, (1, 0, 0.5)), el.Clamp((0.9, 0, 0), (1, 0, -0.5)), n=8, thickness=0
    )
    path = el.load_path(arch, weight=(0, 0, -400))
    rods = {rod.index: rod for rod in path.branches[0].rods if rod not in [one.rod for one in path.critical]}
    assert len(rods) >= 4
    for index, rod in list(rods.items())[:4]:
        model, state, steps = rod.shape.pose.model, rod.shape.state, 1e-4 * np.eye(24)

        def moved(step, model=model, state=state):
            along = frames.tilted(state.frames, np.pad(step.reshape(8, 3), ((1, 1), (0, 0))))
            points = frames.running(model.lengths[:-1, None] * frames.axes(along[:-1])[:, 2])
            return Pose(model, Skin(0.0), replace(state, points=points, frames=along))

        def lagrangian(step, state=state):
            pose = moved(step)
            return (
                pose.energy
                - state.forces[-2] @ pose.state.points[-1]
                + np.vdot(pose.model.forces[-1], pose.state.points[-1])
            )

        level = 2 * lagrangian(0 * steps[0])
        second, (rows, columns) = np.zeros((24, 24)), np.triu_indices(24)
        sums = [
            lagrangian(a + b) + lagrangian(-a - b) - level
            for a, b in zip(steps[rows], steps[columns], strict=True)
        ]
        second[rows, columns] = second[columns, rows] = sums
        second -= (second.diagonal() + second.diagonal()[:, None]) / 4
        free = null_space(np.array([moved(a).state.points[-1] - moved(-a).state.points[-1] for a in steps]).T)
        assert (np.linalg.eigvalsh(free.T @ second @ free) < 0).sum() == index


@pytest.mark.parametrize("joined", [False, True])
@pytest.mark.parametrize("shift", [-1, 2, 40])
def test_a_band_solves_and_counts_as_the_dense_matrix_does(joined, shift):
    rng, n = np.random.default_rng(1), 23
    following = (np.arange(n) + 1) % n if joined else np.minimum(np.arange(n) + 1, n - 1)
    groups = np.array([[2, 3, 11, 12], [5, 6, 19, 20]] if joined else [[2, 3, 2, 3]])
    diagonal, upper, skew = rng.normal(size=(3, n, 6, 6))
    diagonal, patches = diagonal + diagonal.mT, rng.normal(size=(len(groups), 12, 12))
    upper[-1] *= joined
    whole = np.zeros((n, 6, n, 6))
    whole[np.arange(n), :, following] = upper
    whole = whole + whole.transpose(2, 3, 0, 1)
    whole[np.arange(n), :, np.arange(n)] += diagonal + shift * np.eye(6)
    whole, unknowns = whole.reshape(6 * n, -1), (6 * groups[:, :, None] + np.arange(3)).reshape(-1, 12)
    np.add.at(whole, (unknowns[:, :, None], unknowns[:, None]), patches + patches.mT)

    band, forces = SymmetricBand(following, 6, groups if joined else None), rng.normal(size=(n, 6))
    matrix = band.added(band.matrix(diagonal, upper), groups, patches + patches.mT)
    band.shift(matrix, np.full((n, 6), float(shift)))
    assert band.index(matrix) == (np.linalg.eigvalsh(whole) < 0).sum()
    skewed = whole + np.einsum("ab,aij->aibj", np.eye(n), skew).reshape(whole.shape)
    np.testing.assert_allclose(skewed @ band.solver(matrix, skew)(forces).ravel(), forces.ravel(), atol=1e-9)
    solve = band.positive_solver(matrix)
    assert (solve is None) == (shift < 40)
    if solve:
        np.testing.assert_allclose(whole @ solve(forces).ravel(), forces.ravel(), atol=1e-9)
