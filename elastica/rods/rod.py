"""A rod in equilibrium, in the caller's axes and units."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, frozen, norm
from elastica.geometry.arc import Arc
from elastica.result import Result
from elastica.rods import frames
from elastica.rods.accuracy import estimated_error
from elastica.rods.beyond import continued, elastica_at
from elastica.rods.bridge import Elastica
from elastica.rods.inputs import RodInputs
from elastica.rods.model import ROUND_OFF
from elastica.rods.outline import rows_of
from elastica.rods.section import Section
from elastica.rods.shape import RodShape
from elastica.rods.supports import Support
from elastica.rods.wire import Contacts
from elastica.summary import summary_html

_NOISE = 1e-13  # Of the largest component.
_FLAT = 1e-9  # A rod that leaves its plane by less, in lengths, is flat but for round-off.


@dataclass(frozen=True, eq=False, repr=False)
class Rod(Result):
    """An equilibrium from `solve_rod` or `load_path`: n edges, and n + 1 points with a frame, force and moment each.

    At a load or a support these are the values just beyond it.

    >>> import elastica as el
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 1, 0)))
    >>> rod.points[-1].round(3), rod.start_moment.round(3)
    (array([0.944, 0.302, 0.   ]), array([ 0.   ,  0.   , -0.944]))
    """

    shape: RodShape
    completed: bool = True
    message: str = "the rod is in equilibrium"

    @property
    def inputs(self) -> RodInputs:
        """The arguments of `solve_rod`, with functions as tables."""
        return self.shape.layout.inputs

    @property
    def n(self) -> int:
        """The number of edges. They are equal from each load or support to the next."""
        return self.shape.layout.n

    @property
    def length(self) -> float:
        """L, without stretch."""
        return self.inputs.length

    @property
    def start(self) -> Support:
        """How the start is held."""
        return self.inputs.start

    @property
    def end(self) -> Support:
        """How the far end is held."""
        return self.inputs.end

    @property
    def twist(self) -> float:
        """The turn given to the far clamp, in radians."""
        return self.inputs.twist

    @property
    def weight(self) -> FloatArray:
        """The force on each unit of length, with gravity's; if it varies, its mean."""
        return frozen(self.inputs.weights.mean)

    @property
    def section(self) -> Section | None:
        """What the rod is made of, if that was given."""
        return self.inputs.section

    @property
    def thickness(self) -> float:
        """The diameter with which it touches things."""
        return self.inputs.diameter

    @property
    def tube_diameter(self) -> float | None:
        """The thickness, if it or a section was given."""
        return self.thickness or None if self.inputs.thickness or self.section else None

    @cached_property
    def arclengths(self) -> FloatArray:
        """The s of each point."""
        return frozen(self.length * self.shape.places)

    @cached_property
    def points(self) -> FloatArray:
        """x[0] … x[n], shape (n + 1, 3)."""
        units = self.shape.layout.units
        return frozen(units.origin + self._placed(self.shape.state.points[self.shape.vertices], units.length))

    @cached_property
    def arc(self) -> Arc:
        """The centre line."""
        return Arc(self.points)

    @property
    def curves(self) -> tuple[Arc]:
        """The centre line, as every result gives its curves."""
        return (self.arc,)

    @cached_property
    def frames(self) -> FloatArray:
        """The material frame at each point, shape (n + 1, 3, 3), with rows d₁, d₂ and the tangent.

        Unless a clamp gives d₁, d₂ starts as near +z as it can be, or else +y. In a `plane`, the normal is d₁ if the
        rod has two stiffnesses, and else d₂; or the one about which it is curved at rest.
        """
        return self._placed(frames.axes(self.shape.frames), 1)

    @property
    def total_twist(self) -> float:
        """Θ in radians: how far the material frame turns against a parallel one. The rest of `twist` is writhe."""
        return _tidy(float(self.shape.state.twists.sum()))

    @property
    def torque(self) -> float:
        """The moment about the tangent at the far end. In a round rod it is C Θ/L, and the same all along."""
        return (
            _tidy(float(self.shape.moments[-1] @ self.shape.state.axes[-1, 2]))
            * self.shape.layout.units.moment
        )

    @property
    def bending_energy(self) -> float:
        """½ ∫ B (κ − κ₀)² ds, about d₁ and d₂."""
        return self.shape.pose.elasticity.bending * self.shape.layout.units.moment

    @property
    def twist_energy(self) -> float:
        """½ ∫ C (τ − τ₀)² ds."""
        return self.shape.pose.elasticity.twisting * self.shape.layout.units.moment

    @property
    def stretch_energy(self) -> float:
        """That of stretch and shear, which only a section has."""
        return self.shape.pose.stretch.stored * self.shape.layout.units.moment

    @property
    def energy(self) -> float:
        """The elastic energy, less the work of all forces, with places from the first hold. Moments do not count."""
        pose, model = self.shape.pose, self.shape.layout.model
        work = pose.loads.energy + (
            0 if model.forces is None else model.forces.sum(axis=0) @ model.holds.places[0]
        )
        return float(pose.elasticity.energy + pose.stretch.stored + work) * self.shape.layout.units.moment

    @cached_property
    def forces(self) -> FloatArray:
        """The force of the far part on the near part at each point, shape (n + 1, 3).

        A rod that does not stretch, with its ends its whole length apart, could bear any tension. It is given the least
        that keeps it straight.
        """
        return self._placed(self.shape.forces, self.shape.layout.units.force)

    @cached_property
    def moments(self) -> FloatArray:
        """The moment of the far part on the near part at each point, shape (n + 1, 3)."""
        return self._placed(self.shape.moments, self.shape.layout.units.moment, axial=True)

    @property
    def start_force(self) -> FloatArray:
        """The force on the rod at its start."""
        return 0.0 - self.forces[0]

    @property
    def end_force(self) -> FloatArray:
        """The force on the rod at its far end."""
        return self.forces[-1]

    @property
    def start_moment(self) -> FloatArray:
        """The moment on the rod at its start."""
        return 0.0 - self.moments[0]

    @property
    def end_moment(self) -> FloatArray:
        """The moment on the rod at its far end."""
        return self.moments[-1]

    @property
    def support_forces(self) -> FloatArray:
        """The force with which each of `supports` acts on the rod, in their order, shape (supports, 3)."""
        return self._of_supports(self.shape.reactions[0], self.shape.layout.units.force)

    @property
    def support_moments(self) -> FloatArray:
        """The same of their moments."""
        return self._of_supports(self.shape.reactions[1], self.shape.layout.units.moment)

    @cached_property
    def curvatures(self) -> FloatArray:
        """(κ₁, κ₂, τ) at each point, in its frame, shape (n + 1, 3)."""
        inputs, places = self.inputs, self.shape.places
        elastic = np.vecdot(self.frames, self.moments[:, None]) / inputs.stiffnesses.at(places)
        return frozen(elastic + inputs.rest_curvature.at(places))

    @cached_property
    def stresses(self) -> FloatArray | None:
        """Von Mises's stress at the surface, at each point: the greater of its two sides. None without a section."""
        if not self.section:
            return None
        shape, units, axes = self.shape, self.shape.layout.units, frames.axes(self.shape.frames)
        beyond, before = (
            self.section.stresses(
                np.vecdot(rows, force[:, None]) * units.force, np.vecdot(rows, moment[:, None]) * units.moment
            )
            for rows, force, moment in zip(
                (axes[:-1], axes[1:]), shape.edge_forces, shape.edge_moments, strict=True
            )
        )
        return frozen(np.maximum(np.append(beyond, 0), np.append(0, before)))

    @property
    def peak_stress(self) -> float | None:
        """The greatest of `stresses`."""
        return None if self.stresses is None else float(self.stresses.max())

    @cached_property
    def table(self) -> dict[str, FloatArray]:
        """Columns with a row for each point: s, place, d₁, force, moment, curvature, twist and any stress."""
        vectors = {"": self.points, "d1_": self.frames[:, 0], "force_": self.forces, "moment_": self.moments}
        columns = {
            f"{name}{axis}": rows[:, k] for name, rows in vectors.items() for k, axis in enumerate("xyz")
        }
        own = np.vecdot(self.frames, self.moments[:, None])
        columns |= {"tension": np.vecdot(self.forces, self.frames[:, 2]), "bending_moment": norm(own[:, :2])}
        columns |= {
            "torque": own[:, 2],
            "curvature": norm(self.curvatures[:, :2]),
            "twist_rate": self.curvatures[:, 2],
        }
        return {
            "s": self.arclengths,
            **columns,
            **({} if self.stresses is None else {"stress": self.stresses}),
        }

    @cached_property
    def contacts(self) -> Contacts:
        """Where it presses on itself or on something else."""
        shape, units = self.shape, self.shape.layout.units
        numbers = np.minimum(np.searchsorted(shape.edges, np.arange(len(shape.state.points))), self.n - 1)
        found = Contacts.of(shape.pose, 0 * numbers, numbers)
        points = units.origin + found.points @ units.axes * units.length
        return Contacts(
            found.curves, found.edges, frozen(points), frozen(found.forces @ units.axes * units.force)
        )

    @cached_property
    def clearance(self) -> float:
        """The least distance between strands that have had room to turn back, up to the thickness."""
        pose, unit = self.shape.pose, self.shape.layout.units.length
        gaps = [float(one.distances.min()) * unit for one in pose.touches if not one.body]
        return min([self.thickness, *gaps])

    @property
    def imbalance(self) -> float:
        """The largest unbalanced force or moment on a part that begins at the start, relative to the loads."""
        return self.shape.imbalance

    @property
    def index(self) -> int | None:
        """The number of independent motions that lower the energy: 0 if stable. Free rotations do not count.

        A moment of fixed direction has no energy in space, so there it is None, unless the rod is a strip.
        """
        return self.shape.index

    @cached_property
    def error(self) -> float:
        """The estimated relative error of points, moments, supports' forces and elastic energy, from half the edges."""
        return estimated_error(self.shape)

    def outline(self, count: int | None = None) -> FloatArray:
        """Return a coarse copy for `initial`: `count` frames as unit quaternions. Three decimals are enough.

        They are those at the two ends, and at the middles of equal pieces between. By default there are as many as
        keep the shape and its crossings.
        """
        return frozen(
            rows_of(self.shape, None if count is None else checks.integer("count", count, 2, 100_000))
        )

    @cached_property
    def elastica(self) -> Elastica:
        """The endless curve that a uniform rod without weight is a piece of, to second order in 1/n."""
        return elastica_at(self, self.n // 2)

    def continued(self, length: float) -> Arc:
        """Return the rod with about `length` more of its elastica beyond each end, in edges like its own."""
        return continued(self, length)

    def _of_supports(self, by_hold: FloatArray, unit: float) -> FloatArray:
        places = [at for at, _ in self.inputs.holds]
        return self._placed(by_hold, unit)[[places.index(at) for at, _ in self.inputs.supports]]

    def _placed(self, local: FloatArray, unit: float, axial: bool = False) -> FloatArray:
        """Without its round-off, a flat rod is exactly flat."""
        across, off = np.abs(self.shape.state.axes[:, 2, :2]).max(axis=0)
        if off < _FLAT * across:
            out_of_plane = axial ^ (np.arange(3) == 1)
            local = np.where((np.abs(local) < _FLAT * np.abs(local).max()) & out_of_plane, 0.0, local)
        placed = local @ self.shape.layout.units.axes * unit
        return frozen(np.where(np.abs(placed) > _NOISE * np.abs(placed).max(), placed, 0.0))

    def _repr_html_(self) -> str:
        facts = {"edges": self.n, "length L": self.length, "energy": self.energy, "index": self.index}
        return summary_html("Rod", facts | {"end force": self.end_force, "end moment": self.end_moment})

    def __repr__(self) -> str:
        return (
            f"<Rod: {self.n} edges, length {self.length:.6g}, energy {self.energy:.6g}, index {self.index}>"
        )


def _tidy(value: float) -> float:
    return value if abs(value) > ROUND_OFF else 0.0
