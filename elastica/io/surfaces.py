"""STL, PLY and glTF, written by trimesh. A curve is saved as the tube around it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from elastica.errors import InputError
from elastica.geometry.arc import Shape
from elastica.geometry.curve import Curve
from elastica.geometry.mesh import Mesh
from elastica.io.base import Format, Notes
from elastica.knots.tubes import tube


def _write_mesh(kind: str, mesh: Mesh, notes: Notes) -> bytes:
    import trimesh  # It takes longer to import than the whole library.

    largest, extent = np.abs(mesh.vertices).max(), np.ptp(mesh.vertices, axis=0).max()
    if not 1e-30 < largest < 1e30:
        raise InputError(f"{kind.upper()} has single precision, too little for a size of {largest:.3g}")
    if largest > 1e3 * extent:
        notes.append(f"{kind.upper()} holds single precision, which blurs a shape this far from the origin")
    surface = trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False)
    if kind == "gltf":
        files = trimesh.exchange.gltf.export_gltf(surface.scene(), merge_buffers=True, embed_buffers=True)
        return files["model.gltf"]
    return surface.export(file_type=kind)


def note_periods(curves: Sequence[Shape], notes: Notes) -> None:
    if any(isinstance(curve, Curve) and not curve.closed for curve in curves):
        notes.append("a mesh cannot hold a monodromy: one period is saved, as a tube with two caps")


def _write_tubes(kind: str, curves: Sequence[Shape], notes: Notes) -> bytes:
    note_periods(curves, notes)
    return _write_mesh(kind, tube(list(curves)), notes)


def format_of(kind: str) -> Format:
    return Format(write_curves=partial(_write_tubes, kind), write_mesh=partial(_write_mesh, kind))
