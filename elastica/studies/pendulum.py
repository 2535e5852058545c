"""A planar elastica's top does not spin: it is a pendulum, and each edge is a point of its phase plane."""

import math
from dataclasses import dataclass

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.errors import InputError
from elastica.solvers.solution import Solution
from elastica.studies.kirchhoff import kirchhoff_top

_FLAT = 1e-6
# A curve that turns by less at each vertex is a line.
_STRAIGHT = 1e-12


@dataclass(frozen=True, eq=False)
class Pendulum:
    """One state of θ″ = −sin θ for each edge, as arrays of shape (n,).

    `angles` run on from straight down without wrapping, and the first turn is positive. `times` and `rates`
    are in the unit of time that makes gravity 1, which is the arc length `unit`.

    >>> import elastica as el
    >>> from elastica.studies.pendulum import pendulum
    >>> pendulum(el.euler_species(energy=0.5, n=32)).angles.shape
    (32,)
    """

    times: FloatArray
    angles: FloatArray
    rates: FloatArray
    unit: float

    @property
    def energies(self) -> FloatArray:
        """½ θ′² − cos θ, constant up to O(h²): −1 at rest, and 1 on the separatrix."""
        return self.rates**2 / 2 - np.cos(self.angles)


def pendulum(solution: Solution) -> Pendulum:
    """Read a planar elastica's edges as the states of a pendulum. A rate is the mean of the two turns.

    >>> import elastica as el
    >>> from elastica.studies.pendulum import pendulum
    >>> round(float(pendulum(el.euler_species(energy=0.5, n=128)).energies.mean()), 2)
    0.5
    """
    top = kirchhoff_top(solution)
    curve, weight = top.curve, float(norm(top.gravity))
    if curve.turning_angles.max() < _STRAIGHT:
        raise InputError("this elastica is a straight line, so its pendulum hangs still; give it more energy")
    if top.weightless:
        raise InputError("this elastica has λ_V = 0, so its pendulum has no gravity")
    across = cross(top.up, top.axes)
    widest = across[norm(across).argmax()]
    normal, before = widest / norm(widest), curve.monodromy.preceding(top.axes)
    if max(np.abs(top.axes @ normal).max(), abs(before[0] @ normal)) > _FLAT:
        raise InputError("this elastica is not planar, so its top is no pendulum")

    turns = np.arctan2(cross(before, top.axes) @ normal, dot(before, top.axes))
    sign, unit = math.copysign(1, turns[0]), weight**-0.5
    angles = sign * np.unwrap(np.arctan2(-across @ normal, -top.axes @ top.up))
    rates = sign * unit * (turns + np.roll(turns, -1)) / (2 * curve.edge_lengths)
    return Pendulum(frozen(top.times / unit), frozen(angles), frozen(rates), unit)


def level_curve(energy: float, points: int = 201) -> FloatArray:
    """Return (θ, θ′) along ½ θ′² − cos θ = energy for |θ| ≤ π and θ′ ≥ 0, shape (points, 2).

    The rest of the level set is its mirror image in the θ axis.

    >>> import numpy as np
    >>> from elastica.studies.pendulum import level_curve
    >>> angles, rates = level_curve(energy=0.5).T
    >>> np.allclose(rates**2 / 2 - np.cos(angles), 0.5)
    True
    """
    energy = checks.number("energy", energy)
    if energy < -1:
        raise InputError(f"energy must be at least −1, that of the pendulum at rest, not {energy:g}")
    phases = np.linspace(-np.pi / 2, np.pi / 2, checks.integer("points", points, 2, 1_000_000))
    angles = math.acos(-min(energy, 1)) * np.sin(phases)
    return np.column_stack((angles, np.sqrt(2 * np.maximum(energy + np.cos(angles), 0))))
