"""The curves in the model space of a DXF drawing, through ezdxf."""

import io
import logging
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.io.base import Format, Notes, Source, Strand, check_size
from elastica.io.chains import joined

# An edge for each degree of an arc loses 0.001% of its length.
_STEP = math.radians(1)
_SPLINE_EDGES, _EDGES_A_SPAN = 256, 16
_MOST_ENTITIES, _DEEPEST = 100_000, 32
# Drawings are often saved with few digits, so ends meet within this share of the drawing's size.
_REACH = 1e-4
_CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX", "LWPOLYLINE", "POLYLINE"}

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # Its remarks on a file are not for our users.
# That of an angle in a file.
_ROUND_OFF = 1e-6


def read(source: Source) -> list[Strand]:
    try:
        layers = _layers(_document(source.data), source.notes)
    except InputError:
        raise
    except Exception as error:  # ezdxf lets any error out of a malformed entity.
        raise InputError(f"the drawing is damaged: {' '.join(str(error).split())[:150]}") from None
    # Each layer first, so that a construction line that ends on an outline does not part it.
    strands = [s for layer in layers.values() for s in joined(layer, [], _REACH, has_direction=False)]
    whole = joined(strands, source.notes, _REACH, has_direction=False)
    return [replace(strand, is_whole=True) for strand in whole]


def _document(data: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    if b"EOF" not in data[-1000:]:
        raise InputError("the drawing does not end in EOF; is the file cut off?")
    # Recovery copes with any encoding and order of sections, but it would also guess at a damaged number.
    lines = [line.rstrip() for line in data.removeprefix(b"\xef\xbb\xbf").splitlines()]
    for index, (code, value) in enumerate(zip(lines[::2], lines[1::2], strict=False)):
        if code.strip().isdigit() and 10 <= int(code) < 60 and value.strip(b" \t0123456789+-.eE"):
            raise InputError(f"line {2 * index + 2}: {value[:30].decode('latin-1')!r} is not a number")
    return recover.read(io.BytesIO(b"\n".join(lines)))[0]


def _layers(document: Any, notes: Notes) -> dict[str, list[Strand]]:
    """Return the pieces on each layer. One that is drawn twice counts once."""
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    layers, seen, size = dict[str, list[Strand]](), set[bytes](), 0
    for count, (entity, layer, matrix) in enumerate(_placed(document.modelspace(), "0", np.eye(4), 0)):
        kind = entity.dxftype()
        if count >= _MOST_ENTITIES:
            raise InputError(f"with its blocks expanded, it has more entities than the limit of {count:,}")
        if layer.lower() in hidden or layer.lower() == "defpoints" or entity.dxf.get("invisible"):
            notes.append(f"what is hidden on layer {layer[:40]} is left out")
        elif kind not in _CURVES or (
            kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)
        ):
            notes += [f"{'mesh' if kind == 'POLYLINE' else kind[:30]} entities are left out"] * (
                kind != "INSERT"
            )
        elif len(points := np.array(_points(entity), dtype=float)) > 1 and np.ptp(points, axis=0).any():
            points = points @ matrix[:3, :3] + matrix[3, :3]
            check_size(size := size + len(points))
            if (key := min(points.tobytes(), points[::-1].tobytes())) not in seen:
                seen.add(key)
                layers.setdefault(layer, []).append(Strand(points, False, f"layer {layer[:40]}"))
    return layers


def _placed(
    entities: Any, layer: str, matrix: FloatArray, depth: int
) -> Iterator[tuple[Any, str, FloatArray]]:
    """Yield each entity with its layer and its map to the world. Layer 0 in a block is that of its INSERT."""
    if depth > _DEEPEST:
        raise InputError(f"blocks are nested past the limit of {_DEEPEST} levels")
    for entity in entities:
        own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        own = layer if own == "0" else own
        yield entity, own, matrix
        if entity.dxftype() == "INSERT":
            if (block := entity.block()) is None or block.block_record.is_xref:
                raise InputError(f"the block {entity.dxf.name[:40]!r} is not in this file")
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield copy, own, matrix
                yield from _placed(block, own, np.array(list(copy.matrix44().rows())) @ matrix, depth + 1)


def _points(entity: Any) -> list[Any]:
    """Return an entity's points from its start to its end, which in a closed one is the start again."""
    own = entity.dxf
    match entity.dxftype():
        case "LINE":
            return [own.start, own.end]
        case "CIRCLE":
            return list(entity.vertices(np.degrees(_steps(0, math.tau))))
        case "ARC":
            angles = _steps(math.radians(own.start_angle), math.radians(own.end_angle))
            return list(entity.vertices(np.degrees(angles))) * (own.start_angle != own.end_angle)
        case "ELLIPSE":
            return list(entity.vertices(_steps(own.start_param, own.end_param)))
        case "LWPOLYLINE":
            return _bulged(entity, entity.get_points("xyb"), own.elevation)
        case "POLYLINE":
            # A smoothed polyline also lists the frame that controls it.
            vertices = [v.dxf for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
            if entity.is_3d_polyline:
                return [vertex.location for vertex in vertices + vertices[: entity.is_closed]]
            return _bulged(entity, [(v.location.x, v.location.y, v.bulge) for v in vertices], own.elevation.z)
    spline = entity.construction_tool()
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    each = max(_EDGES_A_SPAN, _SPLINE_EDGES // (len(knots) - 1)) if spline.degree > 1 else 1
    check_size(each * len(knots))
    return list(
        spline.points(np.interp(np.arange(each * (len(knots) - 1) + 1) / each, range(len(knots)), knots))
    )


def _steps(start: float, end: float) -> FloatArray:
    """Return angles counterclockwise from one to the other; all round if they are the same."""
    turn = math.tau if abs(math.remainder(end - start, math.tau)) < _ROUND_OFF else (end - start) % math.tau
    return start + np.linspace(0, turn, math.ceil(turn / _STEP - _ROUND_OFF) + 1)


def _bulged(entity: Any, vertices: list[Any], height: float) -> list[Any]:
    """Return a flat polyline's points. A bulge is the tangent of a quarter of the turn of the arc that follows."""
    points = [complex(x, y) for x, y, _ in vertices[:1]]
    for (x, y, bulge), (u, v, _) in pairwise(vertices + vertices[: entity.is_closed]):
        if chord := complex(u - x, v - y):
            turn = 4 * math.atan(bulge)
            edges = max(math.ceil(abs(turn) / _STEP - _ROUND_OFF), 1)
            inner = np.expm1(1j * turn * np.arange(1, edges) / edges) / (np.expm1(1j * turn) or 1)
            points += [*(complex(x, y) + chord * inner), complex(u, v)]
            check_size(len(points))
    return list(entity.ocs().points_to_wcs([(point.real, point.imag, height) for point in points]))


FORMAT = Format(read)
