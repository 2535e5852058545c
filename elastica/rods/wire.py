"""Closed wires of one thickness, as `relax_knot` returns them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.bending import bending_energy
from elastica.geometry.curve import Curve
from elastica.geometry.mesh import Mesh
from elastica.knots.proximity import edge_gaps, near_pairs
from elastica.knots.strands import IntArray, Strands
from elastica.knots.tubes import tube
from elastica.result import Record, Result
from elastica.rods.pose import Pose
from elastica.rods.terms.contact import fewest_steps
from elastica.summary import summary_html


@dataclass(frozen=True, eq=False)
class Contacts(Record):
    """The m pairs of edges that press on each other. One touch of two strands may be shared by several pairs.

    `curves` and `edges`, of shape (m, 2), number the two wires and their edges. `points`, of shape (m, 2, 3),
    are the nearest points of their centre lines. `forces`, of shape (m, 3), act on the first of each pair.

    Of a `Rod` the first is always the rod, 0. The second is 0 too, or k for the k-th obstacle, counted from 1, or −1
    or −2 for the line behind the start's or the end's clamp. Those have the edge −1, and a point on their surface.
    """

    curves: IntArray
    edges: IntArray
    points: FloatArray
    forces: FloatArray

    @classmethod
    def of(cls, pose: Pose, owners: IntArray, numbers: IntArray) -> Contacts:
        """Return those of a pose in its own units, given the curve and the edge of each cell."""
        parts = [
            (np.zeros((0, 2), np.intp), np.zeros((0, 2), np.intp), np.zeros((0, 2, 3)), np.zeros((0, 3)))
        ]
        for one in pose.touches:
            pressed = one.depths > 0
            cells, normals = one.nodes[pressed], (one.gaps / one.distances[:, None])[pressed]
            curves, edges = owners[cells[:, ::2]], numbers[cells[:, ::2]]
            first = (one.weights[pressed, :2, None] * pose.state.points[cells[:, :2]]).sum(axis=1)
            second = first - (pose.model.thickness / 2 * normals if one.body else one.gaps[pressed])
            if one.body:
                curves[:, 1], edges[:, 1] = one.body, -1
            parts.append(
                (curves, edges, np.stack((first, second), axis=1), one.forces[pressed, None] * normals)
            )
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def __len__(self) -> int:
        return len(self.forces)


@dataclass(frozen=True, eq=False, repr=False)
class Wire(Result):
    """One or more closed wires of diameter `thickness` and bending stiffness 1, after so many `steps`.

    `energy` is the sum of `bending_energy`, ½∫κ² ds, and `twist_energy`, 2π²C Tw²/L, over all of them.
    `writhes` and `twists` have one entry for each curve, in turns, and add up to its linking number if it has one.

    >>> import elastica as el
    >>> wire = el.relax_knot(el.knot_sample("3_1", 48), thickness=0.3)
    >>> wire.converged, len(wire.contacts) > 0, round(wire.clearance, 2)
    (True, True, 0.3)
    """

    curves: tuple[Curve, ...]
    thickness: float
    bending_energy: float
    twist_energy: float
    writhes: FloatArray
    twists: FloatArray
    contacts: Contacts
    steps: int
    progress: float
    converged: bool

    @property
    def curve(self) -> Curve:
        """The centre line of a single wire."""
        if len(self.curves) > 1:
            raise InputError(f"this link has {len(self.curves)} curves; take one of its `curves`")
        return self.curves[0]

    @property
    def completed(self) -> bool:
        """`converged`, by the name that every result has."""
        return self.converged

    @property
    def message(self) -> str:
        """Where the work stands, in words."""
        return f"the wire is {'' if self.converged else 'not '}at rest after {self.steps:,} steps"

    @property
    def tube_diameter(self) -> float:
        """The thickness."""
        return self.thickness

    @property
    def table(self) -> dict[str, Any]:
        """Columns with a row for each vertex: its curve, its place, and the curvature there."""
        x, y, z = np.concatenate([curve.vertices for curve in self.curves]).T
        owners = np.repeat(np.arange(len(self.curves)), [curve.n for curve in self.curves])
        curvatures = np.concatenate([curve.vertex_curvatures for curve in self.curves])
        return {"curve": owners, "x": x, "y": y, "z": z, "curvature": curvatures}

    @property
    def energy(self) -> float:
        """The elastic energy."""
        return self.bending_energy + self.twist_energy

    @property
    def bending_ratios(self) -> FloatArray:
        """L∫κ² ds/4π² of each curve: 1 for a circle, and by Fáry and Milnor above 4 for a knot."""
        return np.array([curve.length * bending_energy(curve) / (2 * np.pi**2) for curve in self.curves])

    @cached_property
    def clearance(self) -> float:
        """The least distance between strands: edges of two wires, or of one that has had room to turn back.

        Strands that are further apart than the thickness count as that far apart.
        """
        strands, unit = Strands(tuple(curve.n for curve in self.curves)), self.curves[0].length
        points = np.concatenate([curve.vertices for curve in self.curves]) / unit
        steps = fewest_steps(strands, norm(strands.edges(points)), self.thickness / unit)
        gaps = edge_gaps(strands, points, near_pairs(strands, (points,), self.thickness / unit, steps))[2]
        return float(unit * norm(gaps).min(initial=self.thickness / unit))

    def tube(self, sides: int = 16) -> Mesh:
        """Return the wires' surface, watertight and nowhere inside itself: just thin enough that no two touch."""
        return tube(self, sides=sides)

    def __repr__(self) -> str:
        return (
            f"<Wire: {' + '.join(str(curve.n) for curve in self.curves)} vertices, thickness {self.thickness:.6g}, "
            f"energy {self.energy:.6g}, {len(self.contacts)} contacts{'' if self.converged else ', not at rest'}>"
        )

    def _repr_html_(self) -> str:
        facts = {
            "vertices": " + ".join(str(curve.n) for curve in self.curves),
            "thickness": self.thickness,
            "energy": self.energy,
            "L∫κ²/4π²": self.bending_ratios,
            "contacts": len(self.contacts),
            "at rest": self.converged,
        }
        return summary_html("Wire", facts)
