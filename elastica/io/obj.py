"""Wavefront OBJ: `v` records joined by `l` records, or by a lone face. No other file is opened."""

import re
import reprlib
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from elastica.geometry.arc import Arc, Shape
from elastica.geometry.mesh import Mesh
from elastica.io.base import Format, Notes, Source, Strand, check_size
from elastica.io.chains import FileEdges, note_losses
from elastica.io.text import at_line, coordinate, lines_of, point_lines, whole_number
from elastica.limits import MAX_VERTICES

_IGNORED = re.compile(
    "vt|vn|vp|o|g|s|mg|mtllib|usemtl|maplib|usemap|lod|bevel|c_interp|d_interp|shadow_obj|trace_obj|"
    "cstype|deg|bmat|step|parm|trim|hole|scrv|sp|end|con|ctech|stech"
)
# The name under which `write_curves` saves arcs, so that they come back neither repeated nor joined.
_ARCS = re.compile(rb"(?:#.*\n)?o arc_1\r?\n")


def read(source: Source) -> list[Strand]:
    coordinates, edges, faces = array("d"), FileEdges(), list[tuple[list[int], int]]()
    for line, (keyword, *words) in _records(source.data):
        if keyword == "v":
            # A weight or a colour may follow the coordinates.
            if len(words) not in (3, 4, 6, 7):
                raise at_line(line, f"a vertex needs three coordinates, not {len(words)}")
            x, y, z = words[:3]
            coordinates.extend((coordinate(x, line), coordinate(y, line), coordinate(z, line)))
            check_size(len(coordinates) // 3)
        elif keyword == "l":
            edges.add(_indices(words, len(coordinates) // 3, line), line)
        elif keyword == "f":
            faces += [(_indices(words, len(coordinates) // 3, line), line)] if len(faces) < 2 else []
        elif keyword == "p":
            source.notes.append("`p` records, which are single points, are left out")
        elif keyword in ("curv", "curv2", "surf"):
            raise at_line(line, "free-form curves are not read; export the curve as a polyline")
        elif not _IGNORED.fullmatch(keyword):
            raise at_line(line, f"{reprlib.repr(keyword)} is not an OBJ record that can be read")
    are_arcs = bool(_ARCS.match(source.data))
    points = np.array(coordinates).reshape(-1, 3)
    if faces and edges.lines:
        source.notes.append(f"line {faces[0][1]}: faces are left out, since the file has polylines")
    elif len(faces) > 1:
        raise at_line(faces[1][1], "a second face makes a surface; a curve needs `l` records or one face")
    elif faces:
        edges.add(faces[0][0] + faces[0][0][:1], faces[0][1])
    if edges.lines:
        return [replace(strand, is_whole=are_arcs) for strand in edges.strands(points, 1, source.notes)]
    source.notes.append("the file has no `l` records, so its vertices are joined in their order")
    return [Strand(points)] if len(points) else []


def _records(data: bytes) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the words of each statement. A backslash continues one on the next line."""
    pending: list[str] = []
    for line, text in enumerate(lines_of(data), 1):
        if not pending and len(text) < 1000 and "#" not in text and "\\" not in text:
            if words := text.split():
                yield line, words
            continue
        text = text.partition("#")[0].rstrip()
        pending += text.removesuffix("\\").split(maxsplit=2 * MAX_VERTICES)
        check_size(len(pending))
        if pending and not text.endswith("\\"):
            yield line, pending
            pending = []
    if pending:
        raise at_line(line, "the file ends in the middle of a statement")


def _indices(words: list[str], vertices_so_far: int, line: int) -> list[int]:
    if len(words) == 2 and len(digits := words[0] + words[1]) < 18 and digits.isdecimal():  # The usual edge.
        return [int(words[0]) - 1, int(words[1]) - 1]
    given = [whole_number(word.partition("/")[0], line) for word in words]
    if given and min(given) < -vertices_so_far:
        raise at_line(line, f"the index {min(given)} reaches back past the first vertex")
    return [index + vertices_so_far if index < 0 else index - 1 for index in given]


def write_curves(curves: Sequence[Shape], notes: Notes) -> bytes:
    name = "arc" if all(isinstance(curve, Arc) for curve in curves) else "curve"
    note_losses(curves[:1] if name == "arc" else curves, "OBJ", notes)
    parts, first = [], 1
    for number, curve in enumerate(curves, 1):
        points = Strand.of(curve).points
        path = [*range(first, first + len(points)), *[first] * curve.closed]
        parts += [f"o {name}_{number}\n", point_lines(points, prefix="v "), f"l {' '.join(map(str, path))}\n"]
        first += len(points)
    return "".join(parts).encode()


def write_mesh(mesh: Mesh, notes: Notes) -> bytes:
    return (point_lines(mesh.vertices, prefix="v ") + point_lines(mesh.triangles + 1, prefix="f ")).encode()


FORMAT = Format(read, write_curves, write_mesh=write_mesh)
