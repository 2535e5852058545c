"""A figure as SVG. Coordinates are whole numbers of a fraction of a pixel, which keeps the file small."""

import html
import re
from collections.abc import Iterator

import numpy as np

from elastica.figures.marks import Figure, Panel, Pen

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_svg(figure: Figure, fineness: int = 50) -> str:
    """Return the figure's markup, with coordinates to 1/`fineness` of a pixel."""
    width, height = f"{figure.width:g}", f"{figure.height:g}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'stroke-linecap="round" stroke-linejoin="round" font-family="Roboto, Helvetica, Arial, sans-serif">',
        f"<title>{_plain(figure.description)}</title>" if figure.description else "",
    ]
    for panel in figure.panels:
        x, y, across, down = (f"{value:g}" for value in panel.box)
        parts.append(
            f'<svg x="{x}" y="{y}" width="{across}" height="{down}"><g transform="scale({1 / fineness:g})">'
        )
        parts += [*_paths(panel, fineness), "</g>"]
        for text in panel.texts:
            style = ' text-anchor="middle"' * text.centred + ' font-weight="bold"' * text.bold
            place = f'x="{text.x:.1f}" y="{text.y:.1f}" font-size="{text.size:g}"'
            parts.append(f'<text {place} fill="{_plain(text.colour)}"{style}>{_plain(text.text)}</text>')
        parts.append("</svg>")
    return "\n".join([*parts, "</svg>\n"])


def _plain(text: str) -> str:
    return html.escape(_NOT_XML.sub("\ufffd", text))


def _paths(panel: Panel, fineness: int) -> Iterator[str]:
    if not panel.paths:
        return
    points = np.rint(fineness * np.concatenate([o for path in panel.paths for o in path.outlines])).astype(
        int
    )
    places, steps = points.tolist(), list(map(str, np.diff(points, axis=0).ravel().tolist()))
    start = 0
    for pen, outlines in panel.paths:
        data = []
        for outline in outlines:
            (x, y), stop = places[start], start + len(outline)
            data.append(f"M{x} {y}l{' '.join(steps[2 * start : 2 * stop - 2]) or '0 0'}{'z' * pen.filled}")
            start = stop
        yield f'<path {_style(pen, fineness)} d="{"".join(data).replace(" -", "-")}"/>'


def _style(pen: Pen, fineness: int) -> str:
    colour = _plain(pen.colour)
    style = f'fill="{colour if pen.filled else "none"}"'
    if pen.width:
        style += f' stroke="{colour}" stroke-width="{pen.width * fineness:.4g}"'
    if pen.opacity < 1:
        style += f' {"fill" if pen.filled else "stroke"}-opacity="{pen.opacity:g}"'
    return style
