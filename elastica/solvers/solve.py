"""The shortest curve with a given area and volume."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from importlib import import_module

from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import cross, frozen
from elastica.errors import InputError
from elastica.geometry.curve import Curve, as_curve
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES
from elastica.solvers.newton.method import solve_together
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import NO_TARGET, Reduction, reduce
from elastica.solvers.solution import Multipliers, Solution, checked
from elastica.solvers.verification import verified

# Each module has `solve_problem(problem, initial)`, which returns a Solution whether or not it converged.
METHODS = {
    "newton": "elastica.solvers.newton.method",
    "augmented-lagrangian": "elastica.solvers.lagrangian.method",
}


def solve(
    area: ArrayLike,
    volume: ArrayLike,
    n: int = 64,
    monodromy: Monodromy | None = None,
    initial: Curve | Solution | None = None,
    method: str = "newton",
    strict: bool = True,
) -> Solution:
    """Return the shortest polygon with n equal edges a period that has this area and volume.

    `area` and `volume` are 3-vectors, or numbers that mean "along the axis" (z for closed curves).
    `initial`, of any n, changes the time and not the answer. The curve's whole A and V are checked, to
    10⁻⁹ of the problem's size squared and cubed. If the method fails, `ConvergenceError` carries its last
    curve; with `strict=False` that solution is returned instead.

    >>> import elastica as el
    >>> helical = el.solve(area=1, volume=-0.3, monodromy=el.Monodromy.screw(angle=1, shift=1))
    >>> round(helical.curve.length, 4), round(float(helical.curve.volume[2]), 9)
    (3.0004, -0.3)
    """
    return checked(_solve(Problem(area, volume, n, monodromy), initial, method), strict)


def solve_each(arguments: Iterable[tuple[float, float, int, Monodromy]]) -> list[Solution | InputError]:
    """Return `solve(area, volume, n, monodromy, strict=False)` for each entry, or the error that it raises.

    The problems take their Newton steps together, which is several times as quick as one by one.
    """
    posed: list[Reduction | InputError] = []
    for entry in arguments:
        try:
            problem = Problem(*entry)
            _refuse_volume(problem)
            posed.append(reduce(problem))
        except InputError as error:
            posed.append(error)
    solutions = iter(verified(solve_together([pose for pose in posed if isinstance(pose, Reduction)])))
    return [next(solutions) if isinstance(pose, Reduction) else pose for pose in posed]


def closed_elastica(
    p: int,
    q: int,
    area: ArrayLike = math.pi,
    volume: ArrayLike = math.pi,
    n: int | None = None,
    initial: Curve | Solution | None = None,
    method: str = "newton",
    strict: bool = True,
) -> Solution:
    """Return the shortest closed curve whose q periods follow each other by a rotation of 2πp/q.

    `area`, `volume` and `n` are totals, as are the result's; `n` defaults to 32 q. For q > 2 the curve is
    a saddle of length among all closed curves. It is a knot for (2, 3) with a small volume, for example.

    >>> import elastica as el
    >>> trefoil = el.closed_elastica(2, 3, area=6, volume=2, n=48)
    >>> trefoil.curve.closed, round(trefoil.curve.length, 3)
    (True, 14.371)
    """
    q = checks.integer("q", q, 1, MAX_VERTICES // 3)
    p = checks.integer("p", p, -MAX_VERTICES, MAX_VERTICES)
    if math.gcd(p, q) != 1:
        raise InputError(f"p = {p} and q = {q} must be coprime; divide both by {math.gcd(p, q)}")
    whole = Problem(area, volume, 32 * q if n is None else n)
    if whole.n % q or whole.n < 3 * q:
        raise InputError(f"n = {whole.n} must be a multiple of q = {q}, and at least {3 * q}")
    if q == 1:
        return checked(_solve(whole, initial, method), strict)

    one = _one_period(p, q, whole)
    period = _unverified(one, _first_period(initial, one, q), method)
    return checked(verified([_closed_up(period, q, whole)])[0], strict)


def closed_elastica_each(p: int, q: int, wholes: Sequence[Problem]) -> list[Solution]:
    """Return `closed_elastica` for each closed problem, with their Newton steps taken together.

    p, q > 1 and each n are such as `closed_elastica` accepts.
    """
    periods = solve_together([reduce(_one_period(p, q, whole)) for whole in wholes])
    closed = [_closed_up(period, q, whole) for period, whole in zip(periods, wholes, strict=True)]
    return [checked(solution, strict=True) for solution in verified(closed)]


def _one_period(p: int, q: int, whole: Problem) -> Problem:
    pose = reduce(whole)
    axis = pose.frame[:, 2]
    rotation = _rotation(math.tau * (p % q) / q, tuple(axis.tolist()), tuple(pose.origin.tolist()))
    return Problem(axis @ whole.area / q, axis @ whole.volume / q, whole.n // q, rotation)


@lru_cache(maxsize=32)
def _rotation(angle: float, axis: tuple[float, ...], point: tuple[float, ...]) -> Monodromy:
    return Monodromy.screw(angle, 0.0, axis, point)


def _closed_up(period: Solution, q: int, whole: Problem) -> Solution:
    g, spin = period.problem.monodromy, period.multipliers.volume
    return replace(
        period,
        curve=Curve(period.curve.repeated(q).vertices),
        problem=whole,
        multipliers=Multipliers(period.multipliers.area + cross(g.point, spin), spin),
        history=replace(period.history, objective=frozen(q * period.history.objective)),
    )


def _solve(problem: Problem, initial: Curve | Solution | None, method: str) -> Solution:
    return verified([_unverified(problem, initial, method)])[0]


def _unverified(problem: Problem, initial: Curve | Solution | None, method: str) -> Solution:
    checks.choice("method", method, METHODS)
    if initial is not None:
        checks.instance("initial", initial, Curve, Solution)
    _refuse_volume(problem)
    return import_module(METHODS[method]).solve_problem(problem, initial)


def _refuse_volume(problem: Problem) -> None:
    """Rhombi and equilateral triangles have a mirror plane, and a mirror changes the sign of V·A."""
    if (
        problem.n < 5
        and problem.monodromy.kind == "identity"
        and abs(reduce(problem).axial.volume) > NO_TARGET
    ):
        shape = "triangle" if problem.n == 3 else "quadrilateral"
        raise InputError(
            f"a closed {shape} with equal edges has no volume along its area vector; "
            f"n = {problem.n} is too few for this volume, use n ≥ 5"
        )


def _first_period(initial: Curve | Solution | None, problem: Problem, q: int) -> Curve | None:
    if initial is None:
        return None
    curve = as_curve(initial, "initial")
    if not curve.closed:
        return curve
    return None if curve.n % q else Curve(curve.vertices[: curve.n // q], problem.monodromy)
