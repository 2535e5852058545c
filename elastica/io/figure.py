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


def write_figure(
    path: disk.PathLike,
    value: object,
    *,
    eye: ArrayLike | None = None,
    up: ArrayLike | None = None,
    radius: float | None = None,
    colour_by: str = "curve",
    names: Sequence[str] | None = None,
) -> None:
    """Draw a curve, an arc, a result that holds them, or a list of these as shaded tubes, in an SVG or a PDF.

    `eye` is the direction from the curves to the viewer; by default, the one in which they are thinnest.
    `up` points up the page. `radius` is the tubes', in the curves' own units. `colour_by` is "curve" or
    "curvature", which adds a colour scale. `names`, one a curve, make a legend.

    >>> import elastica as el, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "knot.svg")
    ...     el.write_figure(path, el.sample("trefoil"), eye=(1, 0, 2), names=["trefoil 3₁"])
    ...     "trefoil 3₁" in path.read_text("utf-8")
    True
    """
    file, notes = disk.as_path(path), list[str]()
    suffix = checks.choice("the file's suffix", file.suffix.lower(), (".svg", ".pdf"))
    shapes = curves_of(value, [])
    disk.check_destination(file)
    if isinstance(value, Result) and not value.completed:
        notes.append(f"this work stopped early, which the figure does not show: {value.message}")
    by_curvature = checks.choice("colour_by", colour_by, ("curve", "curvature")) == "curvature"
    if names is not None:
        if not isinstance(names, list | tuple) or [isinstance(n, str) for n in names] != [True] * len(shapes):
            raise InputError(
                f"names must list one text a curve, {len(shapes)} in all, not {reprlib.repr(names)}"
            )
        if by_curvature:
            raise InputError('names need colour_by="curve": under a colour scale the curves look alike')
    figure = curve_figure(
        shapes,
        None if eye is None else checks.direction("eye", eye),
        None if up is None else checks.direction("up", up),
        None if radius is None else checks.positive("radius", radius),
        by_curvature,
        names or (),
    )
    data = to_pdf(figure, notes) if suffix == ".pdf" else to_svg(figure).encode()
    for note in notes:
        warnings.warn(note, ElasticaWarning, stacklevel=2)
    disk.save([(file, data)])
