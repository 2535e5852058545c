"""SVG paths and shapes, through svgelements. The page's y points down, and a curve's y points up."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import svgelements

from elastica.errors import InputError
from elastica.geometry.arc import Arc, Shape
from elastica.io.base import Format, Notes, Source, Strand, check_size
from elastica.io.chains import note_losses
from elastica.io.closure import repeats_its_start
from elastica.io.svg import markup
from elastica.io.svg.markup import DEEPEST, MAX_ELEMENTS, MAX_NUMBERS, check, length, numbers
from elastica.io.text import at_line, point_lines

# A bent piece gets edges of this fraction of its outline's length, or shorter.
_FINENESS = 1 / 256
_FEWEST_PIECES = 4

_SHAPES = {"path", "polygon", "polyline", "line", "rect", "circle", "ellipse"}
_NOT_DRAWN = re.compile(r"defs|symbol|style|title|desc|metadata|\w+Gradient|\w+:.*")
_NOT_APPLIED = ("clip-path", "mask", "transform-box", "translate", "rotate", "scale", "offset-path")
_PAINT = {"visibility": "visible", "fill": "black", "stroke": "none"}  # These are inherited.
_PLACES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
# Depth below this share of the size is round-off.
_FLAT = 1e-12


def read(source: Source) -> list[Strand]:
    drawing = None
    try:
        with np.errstate(all="ignore"):
            drawing = _Drawing(source)
            drawing.walk(drawing.root, svgelements.Matrix(), _PAINT, (300, 150))
    except Exception as error:  # The libraries let any error out of a malformed attribute.
        cause = str(error) if isinstance(error, InputError) else "a shape, a style or a transform is damaged"
        raise at_line(drawing.line, cause) if drawing else InputError(cause) from None
    painted = [strand for strand, is_painted, _ in drawing.found if is_painted]
    # If nothing is painted, the paint must come from a style sheet elsewhere.
    unpainted = [line for _, is_painted, line in drawing.found if painted and not is_painted]
    source.notes.extend(f"line {line}: a shape with no fill and no stroke is left out" for line in unpainted)
    return painted or [strand for strand, *_ in drawing.found]


class _Drawing:
    """Each element is drawn as a browser draws it, or is named in a note."""

    def __init__(self, source: Source) -> None:
        self.root, self.lines = markup.parsed(source.data, source.notes)
        self.by_id = {f"#{element.get('id')}": element for element in reversed(self.lines)}
        self.notes, self.found = source.notes, list[tuple[Strand, bool, int]]()
        self.line = self.elements = self.numbers = self.points = 0

    def walk(self, element: Element, matrix: Any, paint: dict[str, str], box: Any, *around: Element) -> None:
        """`box` is the size to which percentages refer, and `around` holds the elements round this one."""
        tag, own, self.line = element.tag, element.attrib, self.lines[element]
        self.elements += 1
        check(self.elements, MAX_ELEMENTS, "elements, with its <use> expanded,")
        check(len(around), DEEPEST, "levels of nesting, with its <use> expanded,")
        paint = paint | {key: own[key] for key in paint if own.get(key, "inherit") != "inherit"}
        if is_used := bool(around) and around[-1].tag == "use" and tag in ("symbol", "svg"):
            own = own | {
                key: around[-1].attrib[key] for key in ("width", "height") if key in around[-1].attrib
            }
        if _NOT_DRAWN.fullmatch(tag) and not is_used:
            return
        is_hidden = own.get("display") == "none" or own.get("opacity") == "0"
        is_hidden |= tag in _SHAPES and paint["visibility"] in ("hidden", "collapse")
        if is_hidden or tag not in {*_SHAPES, "svg", "symbol", "g", "a", "switch", "use"}:
            self.notes.append(f"{'hidden ' * is_hidden}<{tag[:30]}> elements are left out")
            return
        self.notes += [f"`{key}` is not applied" for key in _NOT_APPLIED if own.get(key, "none") != "none"]

        def size(key: str, default: float = 0) -> float:
            whole = math.hypot(*box) / 2**0.5 if key == "r" else box["y" in key or key == "height"]
            return default if own.get(key, "auto") == "auto" else length(key, own[key], whole)

        matrix, children = _transform(own, box) * matrix, list(element)
        if tag in ("svg", "symbol"):
            view = numbers(own.get("viewBox", ""), 4, "viewBox")[:4]
            box_given = None if view and not around else (size("width", box[0]), size("height", box[1]))
            if around and box_given:
                fit = svgelements.Viewbox.viewbox_transform
                port = (size("x"), size("y"), *box_given, *(view or (0, 0, *box_given)))
                matrix = svgelements.Matrix(fit(*port, own.get("preserveAspectRatio"))) * matrix
            box = view[2:] or box_given
        elif tag == "use":
            target = next((value for key, value in own.items() if key.rpartition(":")[2] == "href"), "#")
            if not target.startswith("#"):
                raise InputError("<use> points to another file, which is not opened")
            matrix = svgelements.Matrix.translate(size("x"), size("y")) * matrix
            children = [self.by_id[target]] if target in self.by_id else []
            self.notes += [f"<use> points to {target[:30]!r}, which is not in the file"] * (not children)
        elif tag == "switch" and len(children) > 1:
            children = [e for e in children if not {"requiredExtensions", "systemLanguage"} & {*e.attrib}][:1]
            self.notes.append("of a <switch>, only the first child without a condition is read")
        elif tag in _SHAPES:
            words = markup.path_words(_path_data(tag, own, size))
            self.numbers += len(words) + sum(map(len, own.values())) // 100
            check(self.numbers, 2 * MAX_NUMBERS, "numbers and commands, with its <use> expanded,")
            for strand in _outlines(svgelements.Path(" ".join(words)), matrix):
                self.found.append((strand, (paint["fill"], paint["stroke"]) != ("none", "none"), self.line))
                self.points += len(strand.points)
                check_size(self.points, len(self.found))
        for child in children:
            self.walk(child, matrix, paint, box, *around, element)


def _transform(own: dict[str, str], box: Any) -> Any:
    if "transform" not in own:
        return svgelements.Matrix()
    words = [*own.get("transform-origin", "0 0").split(), "center", "center"][:2]
    words = words[::-1] if words[0] in ("top", "bottom") or words[1] in ("left", "right") else words
    x, y = (length("transform-origin", _PLACES.get(w, w), whole) for w, whole in zip(words, box, strict=True))
    steps = markup.transform(own["transform"])
    return svgelements.Matrix(f"translate({x} {y}) {steps} translate({-x} {-y})")


def _path_data(tag: str, own: dict[str, str], size: Any) -> str:
    if tag == "path":
        return own.get("d", "")
    if tag == "line":
        return f"M{size('x1')} {size('y1')} {size('x2')} {size('y2')}"
    if tag.startswith("poly"):
        has_points = numbers(own.get("points", ""), 2, "points")
        return f"M{own['points']}{'z' * (tag == 'polygon')}" if has_points else ""
    a, b = (size("r"),) * 2 if tag == "circle" else (size("rx", size("ry")), size("ry", size("rx")))
    x, y, w, h = size("x"), size("y"), size("width"), size("height")
    if tag != "rect":
        x, y = size("cx"), size("cy")
        ends = ((x, y + b), (x - a, y), (x, y - b), (x + a, y))
        return f"M{x + a} {y}{''.join(f'A{a} {b} 0 0 1 {u} {v}' for u, v in ends)}z" * (min(a, b) > 0)
    a, b = (min(a, w / 2), min(b, h / 2)) if min(a, b) > 0 else (0, 0)
    turn, u, v = f"A{a} {b} 0 0 1", x + w, y + h
    top = f"M{x + a} {y}H{u - a}{turn} {u} {y + b}V{v - b}{turn} {u - a} {v}"
    return f"{top}H{x + a}{turn} {x} {v - b}V{y + b}{turn} {x + a} {y}z" * (min(w, h) > 0)


def _outlines(path: Any, m: Any) -> Iterator[Strand]:
    """The matrix goes to the points and not to the path, since svgelements cannot shear an arc."""
    runs: list[list[Any]] = [[]]
    for segment in path.segments(transformed=False):
        if isinstance(segment, svgelements.Move):
            runs.append([])
        else:
            runs[-1].append(segment)
            if isinstance(segment, svgelements.Close):
                runs.append([])
    for run in filter(None, runs):
        x, y = _flattened(run).T
        points = np.column_stack((m.a * x + m.c * y + m.e, -(m.b * x + m.d * y + m.f), 0 * x)) + 0.0
        if closed := isinstance(run[-1], svgelements.Close):
            points = points[: -2 if repeats_its_start(points[:-1]) else -1]
        if len(points) > 1 and np.ptp(points, axis=0).any():
            yield Strand(points, closed and len(points) > 2)


def _flattened(run: list[Any]) -> np.ndarray:
    """Return the points of an outline, shape (m, 2). Straight pieces keep just their ends."""
    straight = [isinstance(segment, svgelements.Linear) for segment in run]
    lengths = [
        abs(piece.end - piece.start) if is_line else Arc(piece.npoint(np.linspace(0, 1, 9))).length
        for piece, is_line in zip(run, straight, strict=True)
    ]
    points, edge = [(run[0].start.x, run[0].start.y)], _FINENESS * sum(lengths)
    for segment, is_line, extent in zip(run, straight, lengths, strict=True):
        if not is_line and extent:
            pieces = max(math.ceil(extent / edge), _FEWEST_PIECES)
            points += map(tuple, segment.npoint(np.arange(1, pieces) / pieces))
        if extent or isinstance(segment, svgelements.Close):
            points.append((segment.end.x, segment.end.y))
    return np.array(points, dtype=float)


def write_curves(curves: Sequence[Shape], notes: Notes) -> bytes:
    note_losses(curves, "SVG", notes)
    points = np.concatenate([curve.polyline for curve in curves]) * (1, -1, 1)
    size = np.ptp(points, axis=0).max() or 1.0
    if np.abs(points[:, 2]).max() > _FLAT * size:
        notes.append("SVG cannot hold depth: z is dropped, which leaves the view from above")
    corner, extent = points.min(axis=0)[:2] - size / 20, np.ptp(points, axis=0)[:2] + size / 10
    box = " ".join(map(repr, [*corner.tolist(), *extent.tolist()]))
    # Without a width and a height, one unit of the box is one unit of the curve.
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" '
        f'fill="none" stroke="black" stroke-width="{size / 200:.3g}" stroke-linejoin="round">\n'
    ]
    for curve in curves:
        tag, own = "polygon" if curve.closed else "polyline", Strand.of(curve).points
        parts.append(f'<{tag} points="{point_lines(own[:, :2] * (1, -1) + 0.0, ",")}"/>\n')
    return "".join([*parts, "</svg>\n"]).encode()


FORMAT = Format(read, write_curves)
