"""Tables of points, as people save them: CSV, TSV, TXT, DAT and XYZ."""

from collections.abc import Sequence
from functools import partial

from elastica.geometry.arc import Shape
from elastica.io.base import Format, Notes
from elastica.io.chains import note_losses
from elastica.io.table.rows import read
from elastica.io.text import point_lines

__all__ = ["CSV", "PLAIN", "TSV", "XYZ", "read"]


def _write_curves(separator: str, header: str, shapes: Sequence[Shape], notes: Notes) -> bytes:
    note_losses(shapes, "a table", notes, says_closed=False)
    return "\n".join(header + point_lines(shape.polyline, separator) for shape in shapes).encode()


# Readers of point clouds take no header in an XYZ file.
CSV, TSV, PLAIN, XYZ = (
    Format(read, partial(_write_curves, *style), has_columns=True)
    for style in ((",", "x,y,z\n"), ("\t", "x\ty\tz\n"), (" ", "x y z\n"), (" ", ""))
)
