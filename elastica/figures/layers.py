"""What a 3D view shows, as plain data. The lab's scene and the vector figures draw the same layers.

Points have shape (n, 3). With a leading axis, (frames, n, 3), they move; so do `vectors` and `values`.
A colour is a name from the palette, "ink", "muted", "grid" or "#rrggbb".
Sizes are in pixels, except a `radius`, which is relative to the view's radius.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray

Vector = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Layer:
    """A `name` enters the legend. The view is sized to hold the layers that `fit`, in all their frames.

    >>> import numpy as np
    >>> from dashboard.components.picture import Dots, Layer
    >>> isinstance(Dots(np.eye(3), colour="#aa3377", opacity=0.5, name="corners", fit=False), Layer)
    True
    """

    points: FloatArray
    _: KW_ONLY
    colour: str = "length"
    opacity: float = 1.0
    name: str = ""
    fit: bool = True


@dataclass(frozen=True, eq=False, kw_only=True)
class Shaded(Layer):
    """A layer that can be coloured by `values`, one a point, over `value_range`; `name` then titles the scale.

    >>> import elastica as el
    >>> from dashboard.components.picture import Shaded, Tube
    >>> knot = el.sample("trefoil")
    >>> isinstance(Tube(knot.vertices, values=knot.vertex_curvatures, name="curvature"), Shaded)
    True
    """

    values: FloatArray | None = None
    value_range: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Tube(Shaded):
    """A lit tube round a centreline.

    >>> import elastica as el
    >>> from dashboard.components.picture import Tube
    >>> layer = Tube(el.sample("trefoil").vertices, closed=True, radius=0.05, colour="accent")
    """

    closed: bool = False
    radius: float = 0.035


@dataclass(frozen=True, eq=False, kw_only=True)
class Surface(Shaded):
    """A triangle mesh. `triangles` has shape (m, 3). It is `lit` smoothly or `faceted`, or else flat in colour.

    >>> import elastica as el
    >>> from dashboard.components.picture import Surface
    >>> mesh = el.tube(el.sample("trefoil"))
    >>> layer = Surface(mesh.vertices, triangles=mesh.triangles, faceted=True)
    """

    triangles: NDArray[np.integer]
    lit: bool = True
    faceted: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Line(Layer):
    """A polyline. A row of NaN breaks it. A `trail` is drawn only as far as the clock has run.

    >>> import numpy as np
    >>> from dashboard.components.picture import Line
    >>> layer = Line(np.array([[0, 0, -1], [0, 0, 1]]), dashed=True, name="axis")
    """

    closed: bool = False
    width: float = 3
    dashed: bool = False
    trail: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Dots(Layer):
    """Flat round markers.

    >>> import elastica as el
    >>> from dashboard.components.picture import Dots
    >>> layer = Dots(el.sample("trefoil").vertices, size=3)
    """

    size: float = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Balls(Layer):
    """Lit spheres, for up to a few hundred points.

    >>> import elastica as el
    >>> from dashboard.components.picture import Balls
    >>> layer = Balls(el.sample("trefoil").vertices[::8], colour="ink")
    """

    radius: float = 0.05


@dataclass(frozen=True, eq=False, kw_only=True)
class Arrows(Layer):
    """Lit arrows from `points` along `vectors`.

    >>> import elastica as el
    >>> from dashboard.components.picture import Arrows
    >>> knot = el.sample("trefoil")
    >>> layer = Arrows(knot.vertices, vectors=el.velocity(knot, "vortex"), name="velocity")
    """

    vectors: FloatArray
    radius: float = 0.012


@dataclass(frozen=True, eq=False, kw_only=True)
class Labels(Layer):
    """Plain text, one string a point.

    >>> import numpy as np
    >>> from dashboard.components.picture import Labels
    >>> layer = Labels(np.eye(3), texts=["x", "y", "z"])
    """

    texts: Sequence[str]
    size: float = 16


@dataclass(frozen=True, eq=False)
class View:
    """One viewport. All views share a camera, except `flat` ones, which show the xz plane from the front.

    `bounds` is the centre and radius of the ball to frame; things are clipped at three times that radius.
    Views in the same `group` are framed alike. A low, wide subject may `zoom` in, as far as the width allows.
    A flat view with `bounds` shows `extent` radii to each side, in x and z.

    >>> import elastica as el
    >>> from dashboard.components.picture import Tube, View
    >>> view = View([Tube(el.sample("trefoil").vertices, closed=True)], title="A trefoil")
    """

    layers: Sequence[Layer]
    title: str = ""
    bounds: tuple[FloatArray | Vector, float] | None = None
    group: str = ""
    flat: bool = False
    zoom: float = 1.0
    extent: tuple[float, float] = (1, 1)
