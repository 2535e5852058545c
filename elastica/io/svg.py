"""SVG paths and shapes, through svgelements. The page's y points down, and a curve's y points up."""

import io
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.io.base import Format, Notes, Source, Strand, check_size
from elastica.io.closure import note_lost_screws, repeats_its_start
from elastica.io.svg_checks import checked_markup
from elastica.io.text import point_lines
from elastica.limits import MAX_COORDINATE

# A bent piece gets edges of this fraction of its outline's length, or shorter.
_FINENESS = 1 / 256
_FEWEST_PIECES = 4


def read(source: Source) -> list[Strand]:
    import svgelements

    markup, strands, points = checked_markup(source.data, source.notes), [], 0
    try:
        with np.errstate(all="ignore"):
            # Leave the transforms to `_outlines`: svgelements cannot shear an arc.
            drawing = svgelements.SVG.parse(io.StringIO(markup), reify=False, on_error="raise")
            for shape in drawing.elements():
                if isinstance(shape, svgelements.Shape) and shape.values.get("visibility") != "hidden":
                    for strand in _outlines(shape):
                        strands.append(strand)
                        points += len(strand.points)
                        check_size(points, len(strands))
    except InputError:
        raise
    except Exception as error:  # svgelements lets any error out of a malformed attribute.
        raise InputError(f"a shape, a length or a transform is damaged ({type(error).__name__})") from None
    return strands


def _outlines(shape: Any) -> Iterator[Strand]:
    import svgelements

    runs: list[list[Any]] = [[]]
    for segment in shape.segments(transformed=False):
        if isinstance(segment, svgelements.Move):
            runs.append([])
        else:
            runs[-1].append(segment)
            if isinstance(segment, svgelements.Close):
                runs.append([])
    m = shape.transform
    for run in filter(None, runs):
        x, y = _flattened(run).T
        points = np.column_stack((m.a * x + m.c * y + m.e, -(m.b * x + m.d * y + m.f), 0 * x)) + 0.0
        if not (np.abs(points) <= MAX_COORDINATE).all():
            raise InputError(f"a coordinate is not finite, or is past the limit of {MAX_COORDINATE:g}")
        closed = isinstance(run[-1], svgelements.Close)
        if closed:
            points = points[:-1]
            points = points[:-1] if repeats_its_start(points) else points
        if len(points) > 1 and np.ptp(points, axis=0).any():
            yield Strand(points, closed and len(points) > 2)


def _flattened(run: list[Any]) -> np.ndarray:
    """Return the points of an outline, shape (m, 2). Straight pieces keep just their ends."""
    import svgelements

    straight = [isinstance(segment, svgelements.Linear) for segment in run]
    lengths = [
        abs(segment.end - segment.start) if is_line else _rough_length(segment)
        for segment, is_line in zip(run, straight, strict=True)
    ]
    points, edge = [(run[0].start.x, run[0].start.y)], _FINENESS * sum(lengths)
    for segment, is_line, length in zip(run, straight, lengths, strict=True):
        if not is_line and length:
            pieces = max(math.ceil(length / edge), _FEWEST_PIECES)
            points += map(tuple, segment.npoint(np.arange(1, pieces) / pieces))
        if length or isinstance(segment, svgelements.Close):
            points.append((segment.end.x, segment.end.y))
    return np.array(points, dtype=float)


def _rough_length(segment: Any) -> float:
    return float(np.hypot(*np.diff(segment.npoint(np.linspace(0, 1, 9)), axis=0).T).sum())


def write_curves(curves: Sequence[Curve], notes: Notes) -> bytes:
    note_lost_screws(curves, "SVG", notes)
    points = np.concatenate([curve.polyline for curve in curves]) * (1, -1, 1)
    size = np.ptp(points, axis=0).max() or 1.0
    if np.abs(points[:, 2]).max() > 1e-12 * size:
        notes.append("SVG cannot hold depth: z is dropped, which leaves the view from above")
    corner, extent = points.min(axis=0)[:2] - size / 20, np.ptp(points, axis=0)[:2] + size / 10
    box = " ".join(map(repr, [*corner.tolist(), *extent.tolist()]))
    # Without a width and a height, one unit of the box is one unit of the curve.
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" '
        f'fill="none" stroke="black" stroke-width="{size / 200:.3g}" stroke-linejoin="round">\n'
    ]
    for curve in curves:
        tag, own = ("polygon", curve.vertices) if curve.closed else ("polyline", curve.polyline)
        parts.append(f'<{tag} points="{point_lines(own[:, :2] * (1, -1) + 0.0, ",")}"/>\n')
    return "".join([*parts, "</svg>\n"]).encode()


FORMAT = Format(read, write_curves)
