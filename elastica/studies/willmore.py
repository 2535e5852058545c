"""Willmore surfaces from the free elastica: a cylinder over it, and the cylinder's images in spheres.

The generator lies in the xz plane and advances by 1 along z in a period; the cylinder runs along y.
Both are centred on the origin, where the generator has a crest.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.euler import EulerElastica
from elastica.geometry.mesh import Mesh
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES
from elastica.solvers.solve import solve
from elastica.studies.grids import grid_triangles

FREE_ELASTICA = EulerElastica(0.0)
"""The elastica that generates the surfaces."""
PERIOD_LENGTH = FREE_ELASTICA.length / FREE_ELASTICA.advance
"""The length of its period, scaled to advance by 1."""
HOLE_RADIUS = 0.15
"""The centre of a sphere goes to infinity, so what lies this close to it is left out."""
FEWEST_VERTICES = 5
"""The least n of `discrete_generator`."""
MAX_PERIODS = 100
MAX_SIZE = 1000.0

_RULING = frozen((0, 1, 0))
# The step of the finite differences, which shrinks within the hole.
_DIFFERENCE_STEP = 2e-4
# A morph that bends less takes no point to infinity.
_UNBENT = 1e-30


def smooth_generator(s: ArrayLike) -> FloatArray:
    """Return the free elastica, κ″ + κ³/2 = 0, at arc lengths s from a crest, shape (..., 3).

    >>> from elastica.studies.willmore import smooth_generator
    >>> smooth_generator([0.0, 0.5]).shape
    (2, 3)
    """
    return FREE_ELASTICA.points(checks.real_array("s", s) * FREE_ELASTICA.advance) / FREE_ELASTICA.advance


def discrete_generator(n: int) -> Curve:
    """Return the shortest polygon with the advance, area and volume of a period of `smooth_generator`.

    >>> from elastica.studies.willmore import discrete_generator
    >>> discrete_generator(12).monodromy.kind
    'translation'
    """
    return _solved(checks.integer("n", n, FEWEST_VERTICES, MAX_VERTICES))


@lru_cache(maxsize=32)
def _solved(n: int) -> Curve:
    volume = FREE_ELASTICA.volume / FREE_ELASTICA.advance**3
    return solve(0, volume, n, Monodromy.translation((0, 0, 1))).curve


@dataclass(frozen=True, eq=False)
class WillmoreSurface:
    """`periods` periods of the cylinder, `width` wide, inverted in the sphere of this `centre` and `radius`.

    A `morph` below 1 takes another sphere of the pencil between that one and the plane y = 0. At 0 the
    inversion is the reflection in that plane, which leaves the cylinder as it is. So each stage is Willmore.

    >>> from elastica.studies.willmore import WillmoreSurface
    >>> surface = WillmoreSurface(periods=1, width=1, centre=(1.8, 0, 0), radius=2)
    >>> round(surface.willmore_energy() / surface.morphed(0).willmore_energy(), 6)
    1.0
    """

    periods: int = 3
    width: float = 4.0
    centre: ArrayLike = (1.2, 0.0, 0.0)
    radius: float = 1.5
    morph: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "periods", checks.integer("periods", self.periods, 1, MAX_PERIODS))
        object.__setattr__(self, "centre", frozen(checks.vector("centre", self.centre) + 0.0))
        object.__setattr__(self, "morph", checks.number("morph", self.morph))
        for name in ("width", "radius"):
            size = checks.positive(name, getattr(self, name))
            if not 1 / MAX_SIZE <= size <= MAX_SIZE:
                raise InputError(
                    f"{name} = {size:g} is outside the limits of {1 / MAX_SIZE:g} to {MAX_SIZE:g}"
                )
            object.__setattr__(self, name, size)
        if np.abs(self._centre).max() > MAX_SIZE:
            raise InputError(f"centre has a coordinate past the limit of {MAX_SIZE:g}")
        if not 0 <= self.morph <= 1:
            raise InputError(f"morph must be from 0 to 1, not {self.morph:g}")

    def mapped(self, points: FloatArray) -> FloatArray:
        """Return the images of points, shape (..., 3).

        Inversion in the sphere or plane f = 0 is x ↦ x − 2 f ∇f/|∇f|², for any f = a |x|² + b·x + c.
        """
        bend, tilt = self._pencil
        offsets = points - self._centre
        level = bend * (dot(offsets, offsets) - self.radius**2) / 2 - tilt * points[..., 1]
        slope = bend * offsets - tilt * _RULING
        return points - (2 * level / dot(slope, slope))[..., None] * slope

    def generator(self, n: int | None = None) -> FloatArray:
        """Return all periods of the discrete generator as a polyline; without n, of the smooth one."""
        if n is None:
            return self._smooth_polyline(64)
        period = discrete_generator(n)
        return period.rolled(-(period.n * self.periods // 2)).repeated(self.periods).polyline

    def smooth_mesh(self, samples: int = 64, rows: int = 48) -> Mesh:
        """Return the smooth surface, with `samples` points a period and `rows` cells across the width."""
        return self._mesh(self._smooth_polyline(checks.integer("samples", samples, 4, MAX_VERTICES)), rows)

    def discrete_mesh(self, n: int = 16, rows: int = 48) -> Mesh:
        """Return the cylinder over `discrete_generator(n)`, with its vertices inverted one by one."""
        return self._mesh(self.generator(checks.integer("n", n, FEWEST_VERTICES, MAX_VERTICES)), rows)

    def clearance(self, n: int | None = None) -> float:
        """Return the distance from the sphere's centre to the cylinder over `generator(n)`."""
        rulings = np.array([-0.5, 0.5]) * self.width
        return float(_cell_distances(self.generator(n), rulings, self._centre).min())

    def willmore_energy(self) -> float:
        """Return ∫(H² − K) dA of the whole smooth surface, from finite differences of its points.

        It includes what the meshes leave out near the sphere's centre, where the density stays bounded.
        """
        # Differences lose digits beside the centre, so take the rule whose nodes keep furthest from it.
        s, y, weights, distances = max(map(self._quadrature, (8, 9, 10)), key=lambda rule: rule[3].min())
        steps = _DIFFERENCE_STEP * np.minimum(distances / HOLE_RADIUS, 1)[:, None]
        offsets = steps * np.arange(-2, 3)
        along = np.multiply.outer(y[:, None] + offsets, _RULING)
        points = smooth_generator(s[:, None] + offsets)[:, :, None] + along[:, None]
        return float(weights @ (_willmore_density(self.mapped(points)) / steps[:, 0] ** 2))

    def morphed(self, morph: float) -> WillmoreSurface:
        """Return another stage of the same morph."""
        return replace(self, morph=morph)

    @property
    def _centre(self) -> FloatArray:
        return np.asarray(self.centre)

    @property
    def _arc(self) -> tuple[float, float]:
        return -self.periods * PERIOD_LENGTH / 2, self.periods * PERIOD_LENGTH / 2

    @property
    def _pencil(self) -> tuple[float, float]:
        """The weights of sphere and plane. The centre leaves along y, on its own side of the plane."""
        return self.morph / self.radius, (1 - self.morph) * math.copysign(1, self._centre[1])

    @cached_property
    def _grading(self) -> float:
        distances = norm((self.generator() - self._centre)[:, ::2])
        return float(min(np.median(distances), 2 * (distances.min() + HOLE_RADIUS)))

    @property
    def _pole(self) -> FloatArray | None:
        """The point that this stage of the morph takes to infinity."""
        bend, tilt = self._pencil
        return self._centre + tilt / bend * _RULING if bend > _UNBENT else None

    def _quadrature(self, order: int) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """Return the nodes' arc lengths and places across, their weights, and their distances from the pole."""
        s, ds = _gauss_nodes(*self._arc, 4 * self.periods, order)
        y, dy = _gauss_nodes(-self.width / 2, self.width / 2, 1, order)
        points = (smooth_generator(s)[:, None] + np.outer(y, _RULING)).reshape(-1, 3)
        distances = np.full(len(points), np.inf) if self._pole is None else norm(points - self._pole)
        return np.repeat(s, order), np.tile(y, len(s)), np.outer(ds, dy).ravel(), distances

    def _smooth_polyline(self, samples: int) -> FloatArray:
        count = checks.integer("samples × periods", samples * self.periods, 1, MAX_VERTICES)
        return smooth_generator(np.linspace(*self._arc, count + 1))

    def _mesh(self, generator: FloatArray, rows: int) -> Mesh:
        rows = checks.integer("rows", rows, 1, MAX_VERTICES)
        checks.integer("the number of the mesh's vertices", (rows + 1) * len(generator), 1, 4 * MAX_VERTICES)
        # A ruling becomes a circle. These places on it are evenly spaced after the inversion.
        ends = np.arctan((np.array([-0.5, 0.5]) * self.width - self._centre[1]) / self._grading)
        y = self._centre[1] + self._grading * np.tan(np.linspace(ends[0], ends[1], rows + 1))
        grid = generator[:, None] + np.outer(y, _RULING)
        triangles = grid_triangles(len(generator), rows + 1)
        if self._pole is not None:
            grid, kept = _punctured(grid, self._pole)
            triangles = triangles[kept]
        used, corners = np.unique(triangles.ravel(), return_inverse=True)
        return Mesh(self.mapped(grid.reshape(-1, 3)[used]), corners.reshape(-1, 3))


def _punctured(grid: FloatArray, pole: FloatArray) -> tuple[FloatArray, NDArray[np.bool_]]:
    """Slide the points that are too near the pole along their rulings, to the rim of the hole.

    Also return which of `grid_triangles` stay: those that neither collapse nor span the hole.
    """
    y, across = grid[0, :, 1] - pole[1], norm((grid[:, 0] - pole)[:, ::2])
    half_gaps = np.sqrt(np.maximum(HOLE_RADIUS**2 - across**2, 0))[:, None]
    moved, slid = np.abs(y) < half_gaps, grid.copy()
    slid[..., 1] = np.where(moved, pole[1] + np.where(y < 0, -half_gaps, half_gaps), grid[..., 1])
    cut = (moved[:, :-1] & moved[:, 1:]) | ((half_gaps > 0) & (y[:-1] < 0) & (y[1:] >= 0))
    # An edge of a coarse polygon can pass the pole although its ends are far from it.
    spans = _cell_distances(grid[:, 0], grid[0, :, 1], pole) < HOLE_RADIUS / 2
    return slid, ~(np.stack((cut[1:], cut[:-1]), axis=-1) | spans[..., None])


def _cell_distances(generator: FloatArray, y: FloatArray, point: FloatArray) -> FloatArray:
    """Return the distance from a point to each rectangle of the cylinder, shape (edges, len(y) − 1)."""
    offsets, edges = (point - generator[:-1])[:, ::2], np.diff(generator, axis=0)[:, ::2]
    along = np.clip(dot(offsets, edges) / dot(edges, edges), 0, 1)
    across = point[1] - np.clip(point[1], y[:-1], y[1:])
    return np.hypot(norm(offsets - along[:, None] * edges)[:, None], across)


def _gauss_nodes(start: float, end: float, pieces: int, order: int) -> tuple[FloatArray, FloatArray]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    size = (end - start) / pieces
    places = start + size * (np.arange(pieces)[:, None] + (nodes + 1) / 2)
    return places.ravel(), np.tile(weights * size / 2, pieces)


def _willmore_density(patches: FloatArray) -> FloatArray:
    """Return (H² − K) dA for one cell in the middle of 5×5 patches of points, shape (m, 5, 5, 3)."""
    value, first, second = frozen([[0, 0, 12, 0, 0], [1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]) / 12
    stencils = (first, value), (value, first), (second, value), (first, first), (value, second)
    local = (patches - patches[:, 2:3, 2:3]).reshape(-1, 25, 3)
    Xu, Xv, Xuu, Xuv, Xvv = (np.outer(a, b).ravel() @ local for a, b in stencils)
    E, F, G, normal = dot(Xu, Xu), dot(Xu, Xv), dot(Xv, Xv), cross(Xu, Xv)
    area = norm(normal)
    L, M, N = (dot(X, normal) / area for X in (Xuu, Xuv, Xvv))
    mean, gauss = (E * N - 2 * F * M + G * L) / (2 * area**2), (L * N - M**2) / area**2
    return (mean**2 - gauss) * area
