"""What is asked: an area, a volume, a number of vertices and a monodromy."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, frozen
from elastica.errors import InputError
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES

_SIZE_RANGE = (1e-30, 1e30)
# A vector lies along the axis if no more than this share of it is across.
_ALONG_AXIS = 1e-12


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """The constraints on a polygon with n equal edges. A number means "along the monodromy's axis".

    >>> import elastica as el
    >>> problem = el.Problem(area=4, volume=1, n=32)
    >>> problem.area.tolist(), problem.size
    ([0.0, 0.0, 4.0], 2.0)
    """

    area: FloatArray
    volume: FloatArray
    n: int
    monodromy: Monodromy

    def __init__(
        self, area: ArrayLike, volume: ArrayLike, n: int = 64, monodromy: Monodromy | None = None
    ) -> None:
        g = Monodromy.identity() if monodromy is None else monodromy
        checks.instance("monodromy", g, Monodromy)
        object.__setattr__(self, "area", _target("area", area, g, axial_only=g.kind == "screw"))
        object.__setattr__(self, "volume", _target("volume", volume, g, axial_only=g.kind != "identity"))
        object.__setattr__(self, "n", checks.integer("n", n, 3, MAX_VERTICES))
        object.__setattr__(self, "monodromy", g)
        size = self.size
        if size == 0:
            raise InputError(
                "area and volume are both zero and there is no shift, so the curve shrinks to a point"
            )
        if not _SIZE_RANGE[0] <= size <= _SIZE_RANGE[1]:
            raise InputError(
                f"area, volume and shift describe a curve of size {size:.3g}, "
                f"outside the limits of {_SIZE_RANGE[0]:g} to {_SIZE_RANGE[1]:g}"
            )

    @property
    def momentum(self) -> FloatArray:
        """(V, A) as one 6-vector, like `Curve.momentum`."""
        return np.concatenate((self.volume, self.area))

    @property
    def size(self) -> float:
        """The largest of |shift|, |A|^½ and |V|^⅓."""
        area, volume = math.hypot(*self.area.tolist()), math.hypot(*self.volume.tolist())
        return max(abs(self.monodromy.shift), area**0.5, volume ** (1 / 3))

    def _key(self) -> tuple[object, ...]:
        return (*self.momentum.tolist(), self.n, self.monodromy)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


def _target(name: str, value: ArrayLike, monodromy: Monodromy, axial_only: bool) -> FloatArray:
    given = value if isinstance(value, float) and math.isfinite(value) else checks.real_array(name, value)
    if isinstance(given, float) or given.ndim == 0:
        x, y, z = monodromy.axis.tolist()
        return frozen((given * x + 0.0, given * y + 0.0, given * z + 0.0))
    if given.shape != (3,):
        raise InputError(f"{name} must be a number or a 3-vector, not an array of shape {given.shape}")
    if axial_only:
        across = given - monodromy.axis * (monodromy.axis @ given)
        if math.hypot(*across) > _ALONG_AXIS * math.hypot(*given):
            raise InputError(
                f"{name} = {tuple(given.tolist())} has a part across the axis, "
                f"which a {monodromy.kind} does not define; give a number or a vector along the axis"
            )
    return given


@dataclass(frozen=True, eq=False)
class Multipliers:
    """λ_A and λ_V of the Lagrangian L + λ_V·V + λ_A·A, as 3-vectors."""

    area: FloatArray
    volume: FloatArray

    def __post_init__(self) -> None:
        object.__setattr__(self, "area", frozen(self.area))
        object.__setattr__(self, "volume", frozen(self.volume))
