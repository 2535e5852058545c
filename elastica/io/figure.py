"""Save the figure of some curves, from a chosen direction."""

from __future__ import annotations

import reprlib
import warnings
from collections.abc import Sequence

from numpy.typing import ArrayLike

from elastica import checks
from elastica.errors import ElasticaWarning, InputError
from elastica.figures.curves import curve_figure
from elastica.figures.pdf import to_pdf
from elastica.figures.svg import to_svg
from elastica.io import disk
from elastica.io.writing import curves_of
from elastica.result import Result

MAX_PANELS = 24


def write_figure(
    path: disk.PathLike,
    value: object,
    *,
    eye: ArrayLike | None = None,
    up: ArrayLike | None = None,
    radius: float | None = None,
    colour_by: str = "curve",
    names: Sequence[str] | None = None,
    panels: Sequence[str] | None = None,
) -> None:
    """Draw a curve, an arc, a result that holds them, or a list of these as shaded tubes, in an SVG or a PDF.

    `eye` is the direction from the curves to the viewer; by default, the one in which they are thinnest.
    `up` points up the page. `radius` is the tubes', in the curves' own units. `colour_by` is "curve" or
    "curvature", which adds a colour scale. `names`, one a curve, make a legend. With `panels`, a title for each
    item of a list, the items stand side by side under one camera and scale.

    >>> import elastica as el, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "knot.svg")
    ...     el.write_figure(path, el.sample("trefoil"), eye=(1, 0, 2), names=["trefoil 3₁"])
    ...     "trefoil 3₁" in path.read_text("utf-8")
    True
    """
    file, notes = disk.as_path(path), list[str]()
    suffix = checks.choice("the file's suffix", file.suffix.lower(), (".svg", ".pdf"))
    items = [value] if panels is None else _items(value, panels)
    groups = [curves_of(item, []) for item in items]
    count = sum(map(len, groups))
    disk.check_destination(file)
    for item in items:
        if isinstance(item, Result) and not item.completed:
            notes.append(f"this work stopped early, which the figure does not show: {item.message}")
    by_curvature = checks.choice("colour_by", colour_by, ("curve", "curvature")) == "curvature"
    if names is not None:
        _check_texts("names", names, "curve", count)
        if by_curvature:
            raise InputError('names need colour_by="curve": under a colour scale the curves look alike')
    figure = curve_figure(
        groups,
        None if eye is None else checks.direction("eye", eye),
        None if up is None else checks.direction("up", up),
        None if radius is None else checks.positive("radius", radius),
        by_curvature,
        names or (),
        panels or ("",),
    )
    data = to_pdf(figure, notes) if suffix == ".pdf" else to_svg(figure).encode()
    for note in notes:
        warnings.warn(note, ElasticaWarning, stacklevel=2)
    disk.save([(file, data)])


def _items(value: object, titles: Sequence[str]) -> Sequence[object]:
    if not isinstance(value, list | tuple):
        raise InputError(f"panels need a list of values, one a panel, not {reprlib.repr(value)}")
    _check_texts("panels", titles, "value", checks.integer("the number of panels", len(value), 1, MAX_PANELS))
    return value


def _check_texts(name: str, texts: Sequence[str], each: str, count: int) -> None:
    if not isinstance(texts, list | tuple) or [isinstance(text, str) for text in texts] != [True] * count:
        raise InputError(f"{name} must list one text a {each}, {count} in all, not {reprlib.repr(texts)}")
