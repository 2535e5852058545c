"""What makes a local method give a problem's one answer: where to start, the pose, and the final check.

Bare vertices are in the axial problem's space. Nothing here takes a Newton step.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from elastica.arrays import FloatArray, frame_along, norm, rotation_about
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.euler import EulerElastica
from elastica.geometry.fourier import FourierCurve, refined
from elastica.geometry.monodromy import Monodromy
from elastica.solvers.newton import starts as closed_forms
from elastica.solvers.newton.half_period import evenly_taut, whole_period
from elastica.solvers.newton.helices import Crease, nearby_creases
from elastica.solvers.newton.lowest_mode import Verdict, shapes
from elastica.solvers.reduction import NO_TARGET, AxialProblem, Reduction, reduce
from elastica.solvers.solution import Solution

_FLIP = np.array([1.0, -1.0, -1.0])
# A gives the axis unless |A| L is below this share of |V|.
_CLEAR_AREA = 1e-2
# Distances from the axis that differ by this share are a tie for the farthest, and by the next, a helix's.
_TIE = 1e-7
_HELICAL = 1e-6
# In the axial problem's units, a caller's curve is of no use outside these sizes.
_SHORTEST = 1e-2
_LARGEST = 1e3
_SHORTEST_EDGE = 1e-9


class FirstCurve(NamedTuple):
    """A `rough` start is worth a Dirichlet descent first. A `given` one comes from the caller.

    A `last_resort` needs a stiff penalty, or its small loop is pulled straight.
    """

    vertices: FloatArray
    rough: bool
    given: bool = False
    last_resort: bool = False


def starts(reduction: Reduction, initial: Curve | Solution | None) -> Iterator[FirstCurve]:
    """Yield the caller's curve and the helices and sums of helices that lie near the answer, best first."""
    problem = reduction.axial
    if max(abs(problem.area), abs(problem.volume)) < NO_TARGET:
        yield FirstCurve(whole_period(closed_forms.straight_line(problem).points, problem), rough=False)
        return
    creases = nearby_creases(problem)
    for crease in creases:
        if crease.holds_problem or crease.waviness < 0.15:
            helix = crease.helix() if crease.holds_problem else crease.wavy_helix()
            if helix is not None:
                yield FirstCurve(whole_period(helix.points, problem), rough=False)
    if initial is not None and (given := _given(reduction, initial)) is not None:
        yield given
    if (mixture := closed_forms.two_helices([problem])[0]) is not None:
        yield FirstCurve(whole_period(mixture, problem), rough=True)
    for crease in creases:
        if crease.waviness >= 0.15:
            volume = problem.volume - crease.gap * (1 - (0.15 / crease.waviness) ** 2)
            if (helix := Crease(replace(problem, volume=volume), crease.winding).wavy_helix()) is not None:
                yield FirstCurve(whole_period(helix.points, problem), rough=True)
    yield FirstCurve(_looped_axis(problem), rough=True)
    yield FirstCurve(_looped_axis(problem), rough=False, last_resort=True)


def posed(vertices: FloatArray, problem: AxialProblem) -> FloatArray:
    """Slide the vertices along the curve and move it, so that vertex 0 is farthest from the axis, on +x."""
    if not (problem.angle or problem.shift):
        vertices = vertices - vertices.mean(axis=0)
    series = FourierCurve.through(vertices, problem.angle, problem.shift)
    slid = series.sampled(problem.n, series.farthest())
    slid = slid @ rotation_about(np.eye(3)[2], np.arctan2(slid[0, 1], slid[0, 0])) - (0, 0, slid[0, 2])
    rise = np.arange(problem.n)[:, None] * (0, 0, problem.shift / problem.n)
    return rise + symmetric_part(slid - rise, Monodromy.screw(problem.angle, 0.0))


def upright(curve: CurveLike) -> Curve:
    """Move a closed elastica rigidly: its axis to z, and the vertex farthest from it, as vertex 0, to +x.

    >>> import elastica as el
    >>> from elastica.solvers.lagrangian.posing import upright
    >>> round(float(upright(el.solve(area=(3, 0, 0), volume=(1, 0, 0)).curve).area[2]), 6)
    3.0
    """
    curve = as_curve(curve)
    centred = Curve(curve.vertices - curve.vertices.mean(axis=0))
    area, volume = centred.area, centred.volume
    axis = area if norm(area) * curve.length > _CLEAR_AREA * norm(volume) else volume
    turned = centred.vertices @ frame_along(axis / norm(axis)) if axis.any() else centred.vertices
    across = turned[:, 0] + 1j * turned[:, 1]
    first = int(np.abs(across).argmax())
    across = across * np.exp(-1j * np.angle(across[first]))
    return Curve(np.roll(np.column_stack((across.real, across.imag, turned[:, 2])), -first, axis=0))


def symmetric_part(field: FloatArray, monodromy: Monodromy) -> FloatArray:
    """Return the part of a vector field with X[−j] = diag(1, −1, −1) X[j]."""
    return (field + np.concatenate((field[:1], field[:0:-1] @ monodromy.rotation)) * _FLIP) / 2


def is_posed(vertices: FloatArray) -> bool:
    """Whether no vertex of a symmetric polygon is farther from the axis than x[0] is along +x."""
    return bool(vertices[0, 0] >= np.hypot(vertices[:, 0], vertices[:, 1]).max() * (1 - _TIE))


def has_fewest_waves(vertices: FloatArray, problem: AxialProblem) -> bool:
    """Whether a posed critical point is the shortest one, going by its shape."""
    radii = np.hypot(vertices[:, 0], vertices[:, 1])
    if np.ptp(radii) <= _HELICAL * radii.max():
        winding = problem.n * np.arctan2(vertices[1, 1], vertices[1, 0])
        creases = nearby_creases(problem)
        return not radii.any() or any(abs(crease.winding - winding) < 1 for crease in creases)
    return _shape(vertices, problem).is_lowest_mode


def has_no_rival(vertices: FloatArray, problem: AxialProblem) -> bool:
    """Whether a posed polygon with the fewest waves is fine enough to be the only one."""
    return _shape(vertices, problem).is_resolved


def _shape(vertices: FloatArray, problem: AxialProblem) -> Verdict:
    half = evenly_taut(vertices[: len(vertices) // 2 + 1], float(norm(vertices[1] - vertices[0])), 0.0, 0.0)
    return shapes([(half, problem)])[0]


def _given(reduction: Reduction, initial: Curve | Solution) -> FirstCurve | None:
    """Return the caller's curve at the problem's n, angle and shift, or None if it is of no use."""
    curve, source = (
        (initial.curve, reduce(initial.problem)) if isinstance(initial, Solution) else (initial, reduction)
    )
    if curve.monodromy != source.problem.monodromy:
        return None
    old, new = source.axial, reduction.axial
    local = Curve(source.unplace(curve.vertices), Monodromy.screw(old.angle, old.shift))
    if not (_SHORTEST < local.length < _LARGEST and np.abs(local.vertices).max() < _LARGEST):
        return None
    series = FourierCurve.through(refined(local, new.n), old.angle, old.shift)
    vertices = replace(series, angle=new.angle, shift=new.shift).sampled(new.n)
    if not Curve(vertices, Monodromy.screw(new.angle, new.shift)).edge_lengths.min() > _SHORTEST_EDGE:
        return None
    return FirstCurve(vertices, rough=not isinstance(initial, Solution), given=True)


def _looped_axis(problem: AxialProblem) -> FloatArray:
    """Return Euler's loop with about the problem's volume and shift, wrung to the problem's angle."""
    volume = max(abs(problem.volume), abs(problem.area) ** 1.5 / 10)
    loops = [EulerElastica(1 + excess) for excess in np.geomspace(1e-12, 3, 60)]
    loop = min(
        loops,
        key=lambda loop: abs(problem.shift / volume ** (1 / 3) - np.cbrt(loop.advance**3 / loop.volume)),
    )
    size, s = (volume / -loop.volume) ** (1 / 3), np.arange(problem.n) / problem.n
    x, _, z = size * loop.points(loop.length * s).T
    across = x * np.exp(1j * problem.angle * s)
    along = problem.shift * s - np.copysign(1, problem.volume + 0.0) * (z - size * loop.advance * s)
    return np.column_stack((across.real, across.imag, along))
