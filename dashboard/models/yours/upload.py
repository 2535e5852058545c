"""A visitor's file, and the choices on how to read it. It stays in their session; only the curve enters the link."""

from dataclasses import dataclass

from dashboard.limits import MAX_UPLOAD_BYTES
from dashboard.models.packing import pack_curve
from elastica import InputError
from elastica.io import decode

_MOST_LISTED = 200


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    closed: bool | None = None
    columns: str = ""
    index: int = 0


@dataclass(frozen=True)
class Opened:
    """The chosen curve, packed for a link; a label for each of the file's curves; and what was guessed or lost."""

    vertices: str
    labels: list[str]
    index: int
    notes: list[str]


def check_upload_size(size: int) -> None:
    if size > MAX_UPLOAD_BYTES:
        raise InputError(
            f"the file is past the lab's limit of {MAX_UPLOAD_BYTES // 10**6} MB; use the library"
        )


def opened(upload: Upload) -> Opened:
    """Read a file as the library does."""
    check_upload_size(len(upload.data))
    reading = decode(upload.data, upload.name, upload.closed, upload.columns.strip() or None)
    curves, notes = reading.curves[:_MOST_LISTED], [n.removeprefix(f"{upload.name}: ") for n in reading.notes]
    if len(reading.curves) > _MOST_LISTED:
        notes.append(
            f"only the first {_MOST_LISTED} of the file's {len(reading.curves):,} curves are offered"
        )
    labels = [
        f"{number}: {curve.n:,} vertices, {'closed' if curve.closed else 'repeating'}"
        for number, curve in enumerate(curves, 1)
    ]
    index = upload.index if 0 <= upload.index < len(curves) else 0
    packed = pack_curve(curves[index])
    return Opened(packed.text, labels, index, [packed.note] * bool(packed.note) + notes)
