"""The files that a page offers."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from elastica import tube
from elastica.knots.tubes import has_room, usual_radius

# Looking for room round a curve of more edges would hold up every view of it.
_MOST_CHECKED = 4096


@dataclass(frozen=True)
class Download:
    """A value for the library's writers, or a function that builds it, and the formats to offer.

    >>> import elastica as el
    >>> from dashboard.pages.base import Download
    >>> download = Download("Knot", "trefoil", el.sample("trefoil"), (".json", ".stl"))
    """

    label: str
    stem: str
    value: Any
    suffixes: tuple[str, ...]


def curve_downloads(value: object) -> list[Download]:
    """The usual files for a curve, or for anything else that the library writes as curves.

    >>> import elastica as el
    >>> from dashboard.pages.base import curve_downloads
    >>> [download.label for download in curve_downloads(el.sample("trefoil"))]
    ['Curve', 'Solid tube']
    """
    return [
        Download("Curve", "curve", value, (".json", ".csv", ".obj", ".vect", ".svg")),
        solid_download(value),
    ]


def solid_download(value: Any) -> Download:
    """The tube round a curve. One that no radius keeps from passing through itself is offered as that.

    >>> import elastica as el
    >>> from dashboard.pages.base import solid_download
    >>> solid_download(el.solve(area=0, volume=1).curve).label  # A figure eight.
    'Tube that passes through itself'
    """
    label, shapes = "Solid tube", getattr(value, "curves", [value])
    if sum(shape.n for shape in shapes) <= _MOST_CHECKED and not has_room(value):
        label, value = "Tube that passes through itself", partial(tube, value, usual_radius(shapes))
    return Download(label, "tube", value, (".stl", ".ply", ".glb"))
