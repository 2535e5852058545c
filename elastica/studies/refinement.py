"""How fast the shortest polygons approach the smooth elastica."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from elastica.errors import ConvergenceError, InputError
from elastica.geometry.curve import Curve
from elastica.geometry.distance import aligned_distance
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES
from elastica.solvers.analysis.smooth import SmoothElastica, smooth_elastica
from elastica.solvers.solve import solve
from elastica.studies.scaling import checked_sizes, fitted_slope

# The smooth curve is compared as a polygon this many times finer, which is 256 times nearer to it.
_OVERSAMPLING = 16
_ROUND_OFF = 1e-10


@dataclass(frozen=True)
class RefinedPolygon:
    """The shortest polygon at one n. Both errors are relative to the smooth length."""

    curve: Curve
    length_error: float
    shape_error: float


@dataclass(frozen=True)
class Refinement:
    """The polygons so far, by ascending n. `unsolved` are the n at which there is none.

    >>> from elastica.studies.refinement import refinement
    >>> [*refinement(area=3, volume=3, sizes=[16])][-1].sizes
    [16]
    """

    smooth: SmoothElastica
    polygons: tuple[RefinedPolygon, ...] = ()
    unsolved: tuple[int, ...] = ()

    @property
    def sizes(self) -> list[int]:
        return [polygon.curve.n for polygon in self.polygons]

    @property
    def length_slope(self) -> float | None:
        return fitted_slope(self.sizes, [polygon.length_error for polygon in self.polygons], _ROUND_OFF)

    @property
    def shape_slope(self) -> float | None:
        return fitted_slope(self.sizes, [polygon.shape_error for polygon in self.polygons], _ROUND_OFF)


def refinement(
    area: ArrayLike,
    volume: ArrayLike,
    monodromy: Monodromy | None = None,
    sizes: Iterable[int] = (8, 16, 32, 64, 128, 256),
) -> Iterator[Refinement]:
    """Solve one problem at each n, and yield the study so far after each.

    The error in shape is `aligned_distance` to the smooth curve.

    >>> from elastica.studies.refinement import refinement
    >>> *_, study = refinement(area=3, volume=3, sizes=(16, 32, 64))
    >>> round(abs(study.length_slope), 1)
    2.0
    """
    ascending = checked_sizes(sizes, 3, MAX_VERTICES // _OVERSAMPLING)
    study = Refinement(smooth := smooth_elastica(area, volume, monodromy))
    for n in ascending:
        try:
            curve = solve(area, volume, n, monodromy).curve
        except (ConvergenceError, InputError):  # The problem is sound, so n is too small for it.
            study = replace(study, unsolved=(*study.unsolved, n))
        else:
            distance = aligned_distance(curve, smooth.sampled(_OVERSAMPLING * n))
            polygon = RefinedPolygon(curve, abs(curve.length / smooth.length - 1), distance / smooth.length)
            study = replace(study, polygons=(*study.polygons, polygon))
        yield study
