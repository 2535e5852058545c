"""Tables of points, as people save them: CSV, TSV, TXT, DAT and XYZ."""

from collections.abc import Sequence
from functools import partial

from elastica.geometry.curve import Curve
from elastica.io.base import Format, Notes
from elastica.io.closure import note_lost_openness, note_lost_screws
from elastica.io.table.rows import read
from elastica.io.text import point_lines


def _write_curves(separator: str, curves: Sequence[Curve], notes: Notes) -> bytes:
    note_lost_screws(curves, "a table", notes)
    note_lost_openness(curves, "a table", notes)
    header = separator.join("xyz") + "\n"
    return "\n".join(header + point_lines(curve.polyline, separator) for curve in curves).encode()


CSV, TSV, PLAIN = (Format(read, partial(_write_curves, mark), has_columns=True) for mark in ",\t ")
