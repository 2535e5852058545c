"""What is measured on a member of a family, and the member that crosses itself."""

import math
from dataclasses import dataclass
from functools import cached_property

from elastica.arrays import FloatArray, frozen
from elastica.atlas.closed_families import TWIST_FREE, family_member
from elastica.atlas.plane import Place, scale_free_place
from elastica.geometry.bending import bending_energy
from elastica.geometry.writhe import writhe
from elastica.solvers.analysis.stability import reduced_hessian
from elastica.solvers.solution import Solution

# Nearer to the axis than this, in a length of 2π, the curve passes through it.
_ON_AXIS = 1e-11


@dataclass(frozen=True, eq=False)
class Member:
    """The curve at a position along the family (p, q). Its numbers are scale-free, and found when asked for.

    Build one with `Member.at`, or from what `follow_family` yields.

    >>> import elastica as el
    >>> member = el.atlas.Member.at(1, 3, position=0.8, n=48)
    >>> member.torus_knot, round(member.twist, 1)
    ((2, -3), -10.1)
    """

    p: int
    q: int
    position: float
    solution: Solution

    @classmethod
    def at(cls, p: int, q: int, position: float, n: int | None = None) -> "Member":
        """Solve for the member, as `family_member` does."""
        return cls(p, q, position, family_member(p, q, position, n))

    @cached_property
    def place(self) -> Place:
        """(|A|/L², |V·Â|/L³) and the handedness."""
        return scale_free_place(self.solution.curve)

    @cached_property
    def bending(self) -> float:
        """L ∫ κ² ds, which is 4π² for the circle."""
        return 2 * self.solution.curve.length * bending_energy(self.solution.curve)

    @property
    def twist(self) -> float:
        """The rod's total right-handed twist, −λ₃ L = −2 λ_V·A. A circle holds any twist, and is given none."""
        return -2 * float(self.solution.multipliers.volume @ self.solution.problem.area) + 0.0

    @property
    def holonomy(self) -> float:
        """The total torsion, in (−π, π]."""
        return self.solution.curve.holonomy

    @cached_property
    def writhe(self) -> float:
        """Gauss's integral. It jumps by q (q − 1) where the curve crosses itself."""
        return writhe(self.solution.curve)

    @cached_property
    def unstable_modes(self) -> FloatArray:
        """The fields that shorten the closed curve at fixed A and V, steepest first, shape (index, n, 3)."""
        return frozen(reduced_hessian(self.solution).unstable_modes())

    @property
    def index(self) -> int:
        """The number of unstable modes."""
        return len(self.unstable_modes)

    @property
    def torus_knot(self) -> tuple[int, int] | None:
        """The type (turns about the axis, ±q), with + for right-handed; None if the curve touches itself.

        With one turn about the axis it is an unknot. It is the smooth curve's type: right beside a covered
        circle the strands lie closer than the edges sag, and the polygon may be knotted otherwise.
        """
        clearance = _clearance(self.p, self.q, self.solution)
        turns, sign = (self.p, 1) if clearance > 0 else (self.q - self.p, -1)
        is_covered = self.position in (0, 1) and turns > 1
        return None if is_covered or abs(clearance) < _ON_AXIS else (turns, sign * self.q)


def crossing_position(p: int, q: int, n: int | None = None) -> float:
    """Return the position of the member whose q strands meet on the axis, where the knot type changes.

    >>> import elastica as el
    >>> round(el.atlas.crossing_position(1, 3, n=48), 3)
    0.619
    """
    from scipy.optimize import brentq

    last = family_member(p, q, TWIST_FREE, n)
    if q == 2:
        return TWIST_FREE  # The figure eight.

    def clearance(position: float) -> float:
        nonlocal last
        last = family_member(p, q, position, n, last)
        return _clearance(p, q, last)

    return float(brentq(clearance, 0.0, 1.0, xtol=1e-14))


def _clearance(p: int, q: int, solution: Solution) -> float:
    """Return the signed distance from the axis of the point halfway along a period, which is the nearest."""
    curve = solution.curve
    period = curve.n // q
    x, y, _ = (curve.vertices[period // 2] + curve.vertices[(period + 1) // 2]) / 2
    return float(x * math.cos(math.pi * p / q) + y * math.sin(math.pi * p / q))
