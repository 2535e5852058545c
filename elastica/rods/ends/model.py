"""What is asked of a rod, in the solver's own axes and units."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.rods.ends.supports import Clamp, Free

ROUND_OFF = 1e-12
_BLENDED = ("length", "origin", "chord", "force", "weight", "twist", "stiffness", "twist_stiffness")


@dataclass(frozen=True)
class Units:
    """The solver's axes as rows, z along the rod and x to the side where it bulges; its length; its stiffness."""

    axes: FloatArray
    length: float
    stiffness: float

    @property
    def force(self) -> float:
        return self.stiffness / self.length**2

    @property
    def moment(self) -> float:
        return self.stiffness / self.length


@dataclass(frozen=True, eq=False)
class Model:
    """A rod's inputs in `units`. Only `origin`, the first held end, is in the caller's.

    `tangents` has a row for each end, zero unless it is clamped. `force` acts at the far end, and is known only
    if an end is free. The stiffnesses are those of the 2n half edges.
    """

    units: Units
    kinds: tuple[type, type]
    strip: bool
    length: float
    origin: FloatArray
    chord: FloatArray
    tangents: FloatArray
    force: FloatArray
    weight: FloatArray
    twist: float
    stiffness: FloatArray
    twist_stiffness: FloatArray

    @cached_property
    def n(self) -> int:
        return len(self.stiffness) // 2

    @cached_property
    def h(self) -> float:
        return self.length / self.n

    @cached_property
    def held(self) -> bool:
        """Whether both ends have their places."""
        return Free not in self.kinds

    @cached_property
    def clamped(self) -> tuple[bool, bool]:
        return self.kinds[0] is Clamp, self.kinds[1] is Clamp

    @cached_property
    def slack(self) -> float:
        """The fraction of the length that the rod has to spare."""
        return 1 - float(norm(self.chord)) / self.length

    @cached_property
    def middles(self) -> FloatArray:
        """s/L at the middle of each edge."""
        return (np.arange(self.n) + 0.5) / self.n

    @cached_property
    def springs(self) -> FloatArray:
        """The moment for each radian at the n + 1 joints. A clamp's joint has half an edge to bend."""
        halves = np.concatenate(([0.0], self.h / 2 / self.stiffness, [0.0]))
        springs = 1 / (halves[::2] + halves[1::2])
        springs[[0, -1]] *= self.clamped
        return springs

    @cached_property
    def twist_spring(self) -> float:
        """The torque for each radian of total twist."""
        return float(2 / self.h / (1 / self.twist_stiffness).sum()) if all(self.clamped) else 0.0

    @cached_property
    def loads(self) -> FloatArray:
        """The known force that the far part of the rod puts on the middle of each edge, shape (3, n)."""
        return self.force[:, None] + self.weight[:, None] * (self.length * (1 - self.middles))

    @cached_property
    def give(self) -> FloatArray:
        """How readily each edge turns to bring the far end to its place: smoothly less towards a clamp."""
        return self.middles ** self.clamped[0] * (1 - self.middles) ** self.clamped[1]

    @cached_property
    def directions(self) -> FloatArray:
        """The unit vectors along whichever of the chord, the clamps, the force and the weight are not zero."""
        given = np.concatenate(([self.chord, self.force, self.weight], self.tangents))
        given = given[given.any(axis=1)]
        return given / norm(given)[:, None]

    @property
    def flat(self) -> bool:
        return not self.directions[:, 1].any()

    @cached_property
    def lopsidedness(self) -> float:
        """How far the inputs are from lying on one line."""
        given = self.directions
        return float(np.abs(given - given @ given[:1].T * given[0]).max()) if len(given) else 0.0

    @cached_property
    def symmetries(self) -> FloatArray:
        """The axes, as rows, about which the whole rod can turn at no cost: none, one or three."""
        if self.tangents[0] @ self.tangents[1] < 0:  # Between opposed clamps, such a turn twists the rod.
            return np.zeros((0, 3))
        return self.directions[: int(self.lopsidedness < ROUND_OFF)] if len(self.directions) else np.eye(3)

    def with_edges(self, n: int) -> "Model":
        """Return the same rod on n edges."""

        def resampled(stiffness: FloatArray) -> FloatArray:
            bent = np.concatenate(([0.0], np.cumsum(1 / stiffness)))
            places = np.linspace(0, 2 * self.n, 2 * n + 1)
            return self.n / n / np.diff(np.interp(places, np.arange(len(bent)), bent))

        return replace(
            self, stiffness=resampled(self.stiffness), twist_stiffness=resampled(self.twist_stiffness)
        )

    def towards(self, other: "Model", fraction: float, tangents: FloatArray) -> "Model":
        """Return the model a fraction of the way to another in the same units, with the given tangents."""
        pairs = {name: (getattr(self, name), getattr(other, name)) for name in _BLENDED}
        blend = {name: first + fraction * (last - first) for name, (first, last) in pairs.items()}
        return replace(self, tangents=tangents, **blend)
