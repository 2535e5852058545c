"""The pictures behind the two vectors: a shadow of area a·A, and a surface of revolution of volume 2π a·V."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, frame_along, frozen, norm
from elastica.geometry.curve import CurveLike, as_curve
from elastica.geometry.mesh import Mesh
from elastica.studies.grids import grid_triangles
from elastica.studies.winding import IntArray, filled

_PARALLEL = 1e-12


@dataclass(frozen=True, eq=False)
class Region:
    """A closed `outline` in a plane across `normal`, shape (m, 3), and what it winds round.

    The `triangles`, shape (k, 3, 3), do not overlap. Each counts `windings` times, shape (k,).

    >>> import elastica as el
    >>> from elastica.studies.shadows import shadow
    >>> shadow(el.Curve([[0, 0, 0], [2, 0, 1], [0, 2, 0]])).area
    2.0
    """

    normal: FloatArray
    outline: FloatArray
    triangles: FloatArray
    windings: IntArray

    @property
    def signed_areas(self) -> FloatArray:
        """Each triangle's area times its winding number, shape (k,)."""
        a, b, c = self.triangles.transpose(1, 0, 2)
        return self.windings * (cross(b - a, c - a) @ self.normal) / 2

    @property
    def area(self) -> float:
        """The signed area, summed over the triangles."""
        return float(self.signed_areas.sum())


@dataclass(frozen=True, eq=False)
class SweptSurface:
    """The surface that a curve sweeps about the line through `point` along `axis`.

    `profile` holds the radius and the height of its rings, shape (2m + 1, 2): one ring for each vertex
    and one for the middle of each edge. The last ring is the first.

    >>> import elastica as el
    >>> from elastica.studies.shadows import swept_surface
    >>> swept_surface(el.sample("trefoil", n=48)).profile.shape
    (97, 2)
    """

    axis: FloatArray
    point: FloatArray
    profile: FloatArray

    @property
    def volume(self) -> float:
        """The signed volume, from the rings by Kepler's barrel rule, which is exact for a swept edge."""
        discs, heights = np.pi * self.profile[:, 0] ** 2, self.profile[::2, 1]
        return float(-np.diff(heights) @ (discs[:-1:2] + 4 * discs[1::2] + discs[2::2]) / 6)

    def mesh(self, sides: int = 48, start: float = 0.0, angle: float = math.tau) -> Mesh:
        """Return the rings joined by triangles, from the azimuth `start` through `angle`."""
        sides = checks.integer("sides", sides, 3, 1024)
        azimuths = checks.number("start", start) + np.linspace(0, checks.positive("angle", angle), sides + 1)
        grid = np.stack([self._placed(self.profile, azimuth) for azimuth in azimuths], axis=1)
        return Mesh(grid.reshape(-1, 3), grid_triangles(len(self.profile), sides + 1).reshape(-1, 3))

    def section(self, azimuth: float = 0.0) -> Region:
        """Return the cut by a half-plane through the axis. Its winding numbers are the volume's signs."""
        azimuth = checks.number("azimuth", azimuth)
        triangles, windings = filled(self.profile[:-1])
        normal = frame_along(self.axis) @ (-math.sin(azimuth), math.cos(azimuth), 0)
        # Seen against the sweep's motion, the (radius, height) plane is mirrored.
        corners = self._placed(triangles[:, ::-1], azimuth)
        return Region(normal, self._placed(self.profile[:-1], azimuth), corners, -windings)

    def _placed(self, profile: FloatArray, azimuth: float) -> FloatArray:
        outwards = frame_along(self.axis) @ (math.cos(azimuth), math.sin(azimuth), 0)
        return self.point + profile @ np.array([outwards, self.axis])


def closed_loop(curve: CurveLike) -> FloatArray:
    """Return the vertices of a closed curve, or one period closed by a detour along the monodromy's axis.

    The detour does the work of the boundary terms. A translation's axis passes through the origin.

    >>> import elastica as el
    >>> from elastica.studies.shadows import closed_loop
    >>> closed_loop(el.sample("helix", n=20)).shape
    (23, 3)
    """
    curve = as_curve(curve)
    if curve.closed:
        return curve.vertices
    g = curve.monodromy
    feet = g.point + np.outer((curve.polyline[[-1, 0]] - g.point) @ g.axis, g.axis)
    return frozen(np.concatenate((curve.polyline, feet)))


def shadow(curve: CurveLike, direction: ArrayLike = (0, 0, 1)) -> Region:
    """Return the shadow of `closed_loop(curve)` on the plane through the origin across a direction a.

    Its signed area is a·A wherever the monodromy defines that number; see `defined_components`.

    >>> import elastica as el
    >>> from elastica.studies.shadows import shadow
    >>> round(shadow(el.solve(area=3, volume=2).curve).area, 9)
    3.0
    """
    curve = as_curve(curve)
    normal = checks.direction("direction", direction)
    plane = frame_along(normal)[:, :2]
    outline = closed_loop(curve) @ plane
    triangles, windings = filled(outline)
    return Region(normal, outline @ plane.T, triangles @ plane.T, windings)


def swept_surface(curve: CurveLike, direction: ArrayLike = (0, 0, 1)) -> SweptSurface:
    """Return what `closed_loop(curve)` sweeps about the line along a through the origin, or a screw's point.

    Its signed volume is 2π a·V wherever the monodromy defines that number; see `defined_components`.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.studies.shadows import swept_surface
    >>> round(swept_surface(el.solve(area=3, volume=2).curve).volume / (2 * np.pi), 9)
    2.0
    """
    curve = as_curve(curve)
    axis, loop, point = checks.direction("direction", direction), closed_loop(curve), curve.monodromy.point
    points = np.stack((loop, (loop + np.roll(loop, -1, axis=0)) / 2), axis=1).reshape(-1, 3)
    local = np.concatenate((points, points[:1])) - point
    return SweptSurface(axis, point, frozen(np.column_stack((norm(cross(local, axis)), local @ axis))))


def defined_components(curve: CurveLike, direction: ArrayLike) -> tuple[float | None, float | None]:
    """Return a·A and a·V, with None for one that depends on where the period starts.

    >>> import elastica as el
    >>> from elastica.studies.shadows import defined_components
    >>> coil = el.Curve([[1, 0, 0]], el.Monodromy.screw(angle=1, shift=0.5))
    >>> defined_components(coil, (1, 0, 0))
    (None, None)
    """
    curve = as_curve(curve)
    a, g = checks.direction("direction", direction), curve.monodromy
    axial = norm(cross(a, g.axis)) < _PARALLEL
    return (
        float(a @ curve.area) if axial or g.kind != "screw" else None,
        float(a @ curve.volume) if axial or curve.closed else None,
    )
