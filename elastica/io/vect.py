"""Geomview VECT: polylines, of which those with a negative vertex count are closed."""

from collections.abc import Sequence

from elastica.geometry.arc import Shape
from elastica.io.base import Format, Notes, Source, Strand, check_size
from elastica.io.chains import note_losses
from elastica.io.text import WordStream, at_line, lines_of, point_lines


def read(source: Source) -> list[Strand]:
    words = WordStream(lines_of(source.data))
    if words.take("the word VECT") != "VECT":
        raise at_line(words.line, "the file must start with the word VECT")
    polylines, vertices, colours = (words.count("the header's counts") for _ in range(3))
    check_size(max(vertices, colours), polylines)
    sizes = [words.integer("the polylines' sizes") for _ in range(polylines)]
    if (total := sum(map(abs, sizes))) != vertices:
        raise at_line(words.line, f"the polylines have {total:,} vertices, not the {vertices:,} announced")
    if sum(words.count("the polylines' colour counts") for _ in sizes) != colours:
        raise at_line(words.line, f"the colour counts do not add up to the {colours:,} announced")
    strands = [Strand(words.points(abs(size)), closed=size < 0) for size in sizes]
    for _ in range(4 * colours):
        words.take("the colours")
    if words.peek():
        raise at_line(words.line, "there are more numbers than the header announces")
    if len(curves := [strand for strand in strands if len(strand.points) > 1]) < len(strands):
        source.notes.append("polylines of a single point are left out")
    return curves


def write_curves(curves: Sequence[Shape], notes: Notes) -> bytes:
    note_losses(curves, "VECT", notes)
    sizes = [-curve.n if curve.closed else curve.n + 1 for curve in curves]
    counts = ([len(curves), sum(map(abs, sizes)), 0], sizes, [0] * len(curves))
    header = "VECT\n" + "".join(" ".join(map(str, row)) + "\n" for row in counts)
    return (header + "".join(point_lines(Strand.of(c).points) for c in curves)).encode()


FORMAT = Format(read, write_curves)
