"""A visitor's file, and the choices on how to read it. It stays in their session; only the curve enters the link."""

from dataclasses import dataclass
from typing import Any

from dashboard.limits import MAX_UPLOAD_BYTES, MAX_UPLOAD_VERTICES
from dashboard.models.packing import coarsened
from dashboard.models.yours.whole import carrying, loss
from elastica import Arc, Curve, InputError, Monodromy
from elastica.geometry.mistakes import seam_corner, unintended_arc
from elastica.io import decode

_MOST_LISTED = 200


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    closed: bool | None = None
    columns: str = ""
    index: int = 0
    arc: bool = False


@dataclass(frozen=True)
class Opened:
    """The model's values for the chosen curve; a label for each of the file's; and what was guessed or lost."""

    values: dict[str, Any]
    labels: list[str]
    index: int
    notes: list[str]

    @property
    def vertices(self) -> str:
        return self.values["vertices"]


def check_upload_size(size: int) -> None:
    if size > MAX_UPLOAD_BYTES:
        raise InputError(
            f"the file is past the lab's limit of {MAX_UPLOAD_BYTES // 10**6} MB; use the library"
        )


def opened(upload: Upload) -> Opened:
    """Read a file as the library does. Left to choose, take an open curve as an arc if it cannot well repeat."""
    check_upload_size(len(upload.data))
    arcs = upload.arc if upload.closed is not None else None
    reading = decode(upload.data, upload.name, upload.closed, upload.columns.strip() or None, arcs)
    shapes, notes = reading.curves[:_MOST_LISTED], [n.removeprefix(f"{upload.name}: ") for n in reading.notes]
    if len(reading.curves) > _MOST_LISTED:
        notes.append(
            f"only the first {_MOST_LISTED} of the file's {len(reading.curves):,} curves are offered"
        )
    for k, shape in enumerate(shapes):
        if isinstance(shape, Curve) and (doubt := seam_corner(shape)):
            is_doubted = any(note.endswith(doubt) for note in notes)
            notes = [note.replace(doubt, _on_seam(shape, upload.closed is None)) for note in notes]
            if is_doubted and upload.closed is None:
                shapes[k] = unintended_arc(shape)
    index = upload.index if 0 <= upload.index < len(shapes) else 0
    curve = _as_curve(shapes[index])
    if curve.n > MAX_UPLOAD_VERTICES:
        given, curve = curve, coarsened(curve, MAX_UPLOAD_VERTICES)
        notes.append(f"past the lab's limit, so what you see is a copy {loss(given, curve)}; use the library")
    values = carrying(curve) | {"arc": isinstance(shapes[index], Arc)}
    return Opened(values, [f"{k}: {_label(shape)}" for k, shape in enumerate(shapes, 1)], index, notes)


def _on_seam(curve: Curve, is_taken_as_arc: bool) -> str:
    corner = f"it has a corner where it {'closes' if curve.closed else 'repeats'}"
    if is_taken_as_arc:
        return "shown as an arc with two ends, since to repeat it would make a corner"
    return f"{corner}; under Ends you can take it as an arc"


def _as_curve(shape: Curve | Arc) -> Curve:
    """A link holds an arc as the period that runs through its points."""
    if isinstance(shape, Curve):
        return shape
    return Curve(shape.points[:-1], Monodromy.translation(shape.points[-1] - shape.points[0]))


def _label(shape: Curve | Arc) -> str:
    if isinstance(shape, Arc):
        return f"{shape.n + 1:,} points, an arc"
    return f"{shape.n:,} vertices, {'closed' if shape.closed else 'repeating'}"
