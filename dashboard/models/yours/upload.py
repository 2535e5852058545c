"""A visitor's file, and the choices on how to read it. It stays in their session; only the curve enters the link."""

from dataclasses import dataclass, field, replace
from typing import Any

from dashboard.limits import MAX_UPLOAD_BYTES, MAX_UPLOAD_VERTICES
from dashboard.models.packing import coarsened
from dashboard.models.yours.whole import carrying, loss
from elastica import Arc, Curve, InputError, Monodromy
from elastica.io import decode
from elastica.io.kinds import unpacked

_MOST_LISTED = 200


@dataclass(frozen=True)
class Upload:
    """`answers` has the keywords of `read` for each choice that an error offered and the visitor took, by its label."""

    name: str
    data: bytes
    closed: bool | None = None
    columns: str = ""
    index: int = 0
    arc: bool = False
    answers: dict[str, dict[str, Any]] = field(default_factory=dict)

    def answered(self, label: str, options: dict[str, Any]) -> "Upload":
        answers = self.answers | {label: options}
        return replace(self, columns=options.get("columns", self.columns), answers=answers)

    def with_columns(self, columns: str) -> "Upload":
        """Columns that are typed replace those that were clicked."""
        kept = {label: o for label, o in self.answers.items() if o.get("columns", columns) == columns}
        return replace(self, columns=columns, answers=kept)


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
    """Read a file as the library does."""
    check_upload_size(len(upload.data))
    unpacked(upload.data, upload.name, MAX_UPLOAD_BYTES)
    options = {name: value for answer in upload.answers.values() for name, value in answer.items()}
    options |= {
        "columns": upload.columns.strip() or None,
        "arcs": None if upload.closed is None else upload.arc,
    }
    reading = decode(upload.data, upload.name, upload.closed, **options)
    shapes, notes = reading.curves[:_MOST_LISTED], [n.removeprefix(f"{upload.name}: ") for n in reading.notes]
    if len(reading.curves) > _MOST_LISTED:
        notes.append(
            f"only the first {_MOST_LISTED} of the file's {len(reading.curves):,} curves are offered"
        )
    index = upload.index if 0 <= upload.index < len(shapes) else 0
    curve = _as_curve(shapes[index])
    if curve.n > MAX_UPLOAD_VERTICES:
        given, curve = curve, coarsened(curve, MAX_UPLOAD_VERTICES)
        notes.append(f"past the lab's limit, so what you see is a copy {loss(given, curve)}; use the library")
    values = carrying(curve) | {"arc": isinstance(shapes[index], Arc)}
    named = enumerate(zip(shapes, reading.names, strict=False), 1)
    return Opened(
        values, [f"{k}: {name}{', ' * bool(name)}{_label(shape)}" for k, (shape, name) in named], index, notes
    )


def _as_curve(shape: Curve | Arc) -> Curve:
    """A link holds an arc as the period that runs through its points."""
    if isinstance(shape, Curve):
        return shape
    return Curve(shape.points[:-1], Monodromy.translation(shape.points[-1] - shape.points[0]))


def _label(shape: Curve | Arc) -> str:
    if isinstance(shape, Arc):
        return f"{shape.n + 1:,} points, an arc"
    return f"{shape.n:,} vertices, {'closed' if shape.closed else 'repeating'}"
