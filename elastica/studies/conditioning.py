"""How the condition numbers of the two formulations grow with n."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from elastica.errors import ConvergenceError, InputError
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_DENSE_VERTICES
from elastica.solvers.analysis.stability import bending_reduced_hessian, reduced_hessian
from elastica.solvers.problem import Problem
from elastica.solvers.reduction import reduce
from elastica.solvers.solve import solve
from elastica.studies.scaling import checked_sizes, fitted_slope


@dataclass(frozen=True)
class Conditioning:
    """Condition numbers of the two reduced Hessians at each of `sizes`. `unsolved` are the n left out.

    >>> from elastica.studies.conditioning import conditioning
    >>> [*conditioning(area=3, volume=3, sizes=[16])][-1].sizes
    (16,)
    """

    sizes: tuple[int, ...] = ()
    isoperimetric: tuple[float, ...] = ()
    bending: tuple[float, ...] = ()
    unsolved: tuple[int, ...] = ()

    @property
    def isoperimetric_slope(self) -> float | None:
        return fitted_slope(self.sizes, self.isoperimetric)

    @property
    def bending_slope(self) -> float | None:
        return fitted_slope(self.sizes, self.bending)


def conditioning(
    area: ArrayLike,
    volume: ArrayLike,
    monodromy: Monodromy | None = None,
    sizes: Iterable[int] = (16, 32, 64, 128, 256),
) -> Iterator[Conditioning]:
    """Take both reduced Hessians on the shortest polygon at each n, and yield the study so far after each.

    >>> from elastica.studies.conditioning import conditioning
    >>> *_, study = conditioning(area=3, volume=3, sizes=(16, 32))
    >>> study.isoperimetric[-1] < study.bending[-1]
    True
    """
    ascending = checked_sizes(sizes, 3, MAX_DENSE_VERTICES)
    reduce(Problem(area, volume, ascending[-1], monodromy))  # Refuses a bad problem before any n is blamed.
    study = Conditioning()
    for n in ascending:
        try:
            solution = solve(area, volume, n, monodromy)
            hessians = reduced_hessian(solution), bending_reduced_hessian(solution.curve)
        except (ConvergenceError, InputError):  # Too few vertices for a polygon, or for an unfolded one.
            study = replace(study, unsolved=(*study.unsolved, n))
        else:
            study = replace(
                study,
                sizes=(*study.sizes, n),
                isoperimetric=(*study.isoperimetric, hessians[0].condition_number),
                bending=(*study.bending, hessians[1].condition_number),
            )
        yield study
