"""A rod of unit length and stiffness by SciPy's `solve_bvp` and by IPOPT."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import solve_bvp
from scipy.spatial.transform import Rotation

from elastica.arrays import cross_matrix

E3 = np.array([0.0, 0.0, 1.0])


def kirchhoff(
    points: np.ndarray, frames: np.ndarray, twist_stiffness: float, tol: float, exact: bool = True
) -> Any:
    """Solve Kirchhoff's equations between two clamps, from a guess whose ends are right.

    The unknowns are x, the frame's quaternion q and the moment m in that frame, with the force F as a parameter:
    x′ = R e₃, q′ = ½ q ω, m′ = m × ω + RᵀF × e₃, where ω = (m₁, m₂, m₃/C). `frames` has rows d₁, d₂, d₃.
    """
    s, give = np.linspace(0, 1, len(points)), np.array([1, 1, 1 / twist_stiffness])
    turns = Rotation.from_matrix(frames.transpose(0, 2, 1))
    q = turns.as_quat()
    q[1:] *= np.cumprod(np.sign((q[1:] * q[:-1]).sum(axis=1)))[:, None]
    rates = (turns[:-1].inv() * turns[1:]).as_rotvec() * (len(s) - 1)
    moments = np.array([np.interp(s, (s[1:] + s[:-1]) / 2, part) for part in rates.T]) / give[:, None]

    # The right side is a sum of products of two unknowns, and of F with two, so tables give it and its derivatives.
    rotation, product = _quaternion_tables()
    square = np.zeros((10, 10, 10))
    square[:3, 3:7, 3:7] = rotation[:, 2]
    square[3:7, 3:7, 7:] = product[:, :, :3] * give / 2
    square[7:, 7:, 7:] = cross_matrix(np.eye(3)).transpose(1, 0, 2) * give
    forced = np.zeros((3, 10, 10, 10))
    forced[:, 7:, 3:7, 3:7] = np.einsum("ij,kjab->kiab", -cross_matrix(E3), rotation)
    square, forced = square + square.swapaxes(1, 2), forced + forced.swapaxes(2, 3)

    def slope(_: np.ndarray, y: np.ndarray, force: np.ndarray) -> np.ndarray:
        table = square.ravel() + force @ forced.reshape(3, -1)
        return ((table.reshape(100, 10) @ y).reshape(10, 10, -1) * y).sum(axis=1) / 2

    def slope_jacobian(_: np.ndarray, y: np.ndarray, force: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        by_force = ((forced @ y) * y).sum(axis=2) / 2
        return (square + np.tensordot(force, forced, 1)) @ y, by_force.swapaxes(0, 1)

    first, last = np.zeros((13, 10)), np.zeros((13, 10))
    first[:7, :7], last[7:10, :3] = np.eye(7), np.eye(3)
    last[10:, 3:7] = np.einsum("iab,a->ib", product[:3], q[-1] * (-1, -1, -1, 1))
    wanted = np.concatenate((points[0], q[0], points[-1], np.zeros(3)))
    return solve_bvp(
        slope,
        lambda a, b, _: first @ a + last @ b - wanted,
        s,
        np.vstack((points.T, q.T, moments)),
        np.zeros(3),
        fun_jac=slope_jacobian if exact else None,
        bc_jac=(lambda *_: (first, last, np.zeros((13, 3)))) if exact else None,
        tol=tol,
        max_nodes=round(150 / tol**0.15),
    )


def _quaternion_tables() -> tuple[np.ndarray, np.ndarray]:
    """Return R[i, j] as a quadratic form in q = (x, y, z, w), and the product (p q)[i] as a bilinear one."""
    product = np.zeros((4, 4, 4))
    product[:3, :3, :3] = cross_matrix(np.eye(3)).transpose(1, 0, 2)
    product[:3, :3, 3] = product[:3, 3, :3] = np.eye(3)
    product[3] = np.diag([-1, -1, -1, 1])
    return np.einsum("ikb,kaj,b->ijab", product[:3], product[:, :, :3], (-1, -1, -1, 1)), product


def flat_strut(points: np.ndarray, tol: float, exact: bool = True) -> Any:
    """Solve θ″ = −P sin θ between pins on the x axis, for (x, y, θ, θ′) and the load P, from a guess."""
    s = np.linspace(0, 1, len(points))
    slopes = np.gradient(points, s, axis=0, edge_order=2)
    angles = np.unwrap(np.arctan2(slopes[:, 1], slopes[:, 0]))

    def slope_jacobian(_: np.ndarray, y: np.ndarray, load: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        by_state, by_load = np.zeros((4, 4, y.shape[1])), np.zeros((4, 1, y.shape[1]))
        sine, cosine = np.sin(y[2]), np.cos(y[2])
        by_state[:, 2], by_state[2, 3], by_load[3, 0] = (-sine, cosine, 0 * sine, -load[0] * cosine), 1, -sine
        return by_state, by_load

    first, last = np.zeros((5, 4)), np.zeros((5, 4))
    first[[0, 1, 2], [0, 1, 3]] = last[[3, 4], [0, 3]] = 1
    return solve_bvp(
        lambda _, y, load: np.array([np.cos(y[2]), np.sin(y[2]), y[3], -load[0] * np.sin(y[2])]),
        lambda a, b, _: first @ a + last @ b - (0, 0, 0, points[-1, 0], 0),
        s,
        np.vstack((points[:, :2].T, angles, np.gradient(angles, s))),
        [np.pi**2],
        fun_jac=slope_jacobian if exact else None,
        bc_jac=(lambda *_: (first, last, np.zeros((5, 1)))) if exact else None,
        tol=tol,
    )


def ipopt(
    points: np.ndarray, clamps: np.ndarray | None, twist: float, tol: float
) -> Callable[[], np.ndarray]:
    """Return a function that minimises the library's own discrete energy from a guess. Building it is not timed.

    `twist` is the guess's total twist. It changes by the area that the tangents sweep on the unit sphere.
    """
    import casadi

    n, guess = len(points) - 1, np.diff(points, axis=0) * (len(points) - 1)
    t = casadi.SX.sym("t", 3, n)
    chain = t if clamps is None else casadi.horzcat(clamps[0], t, clamps[1])
    before, after = chain[:, :-1], chain[:, 1:]
    cosines, springs = casadi.sum1(before * after), np.full(before.shape[1], float(n))
    if clamps is not None:
        springs[[0, -1]] *= 2
    energy = -2 * casadi.log(1 - casadi.sum1((after - before) ** 2) / 4) @ springs
    if clamps is not None:
        pole = casadi.DM((points[-1] - points[0]) / np.linalg.norm(points[-1] - points[0])).T
        area = 2 * casadi.sum2(
            casadi.atan2(pole @ casadi.cross(before, after, 1), 1 + cosines + pole @ (before + after))
        )
        energy += (twist - area + casadi.Function("area", [t], [area])(guess.T)) ** 2 / 2
    constraints = casadi.vertcat(casadi.sum1(t**2).T - 1, casadi.sum2(t) / n - (points[-1] - points[0]))
    options = {
        "ipopt": {"tol": tol, "print_level": 0, "sb": "yes", "max_iter": 100},
        "print_time": False,
        "show_eval_warnings": False,
    }
    solver: Any = casadi.nlpsol("rod", "ipopt", {"x": casadi.vec(t), "f": energy, "g": constraints}, options)

    def solve() -> np.ndarray:
        tangents = np.array(solver(x0=guess.ravel(), lbg=0, ubg=0)["x"]).reshape(n, 3)
        return points[0] + np.vstack((np.zeros(3), tangents.cumsum(axis=0) / n))

    return solve
