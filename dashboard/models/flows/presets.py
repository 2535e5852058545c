"""The named runs of the Flows page."""

import math
from typing import Any

from dashboard.models.resampling import sample_preset
from elastica.geometry.samples import POLYGON_SIDES

_PLAIN = {"follow": True, "ghost": True, "arrows": False, "marks": False}
_ADVECTING = {
    "flow": "tangent",
    "schemes": ["hamiltonian", "local", "maccormack"],
    "span": 1.0,
    "marks": True,
}
_WITH_LOCAL = {"schemes": ["hamiltonian", "local"]}
_RESOLUTIONS = {"compare": "resolutions", "n": 48, "ghost": False}
_RING = {"follow": False, "arrows": True}
_SOLITON = {"span": 1.0, "periods": 1, "ghost": False}

_PRESETS: dict[str, dict[str, Any]] = {
    "Trefoil": {},
    "Smoke ring": sample_preset("circle", 48, span=2.0, **_RING),
    "Ellipse": sample_preset("ellipse", 48, span=4.0, **_WITH_LOCAL),
    "Kelvin waves": sample_preset("kelvin-wave", 64, span=1.0),
    "Hasimoto's soliton": sample_preset("hasimoto-soliton", 80, **_SOLITON),
    "A polygon's revival": sample_preset("polygon", 100, span=math.tau / POLYGON_SIDES**2, **_WITH_LOCAL),
    "Doubly discrete reference": sample_preset("trefoil", 64, schemes=["hamiltonian", "doubly-discrete"]),
    "An elastica moves rigidly": {
        **{"source": "symmetric", "p": 1, "q": 3, "area": math.pi, "volume": 1.5, "n": 96},
        **{"span": 2.0, "follow": False, "marks": True},
    },
    "Closed elastica at three n": {"source": "closed", "span": 3.0, **_RESOLUTIONS},
    "Open elastica at three n": {
        **{"source": "translation", "area": 1.0, "volume": 1.0, "shift": 2.0, "span": 3.0, "periods": 2},
        **_RESOLUTIONS,
    },
    "Tangent flow: star": sample_preset("star", 100, **_ADVECTING),
    "Tangent flow: bunny": sample_preset("bunny", 128, **_ADVECTING),
    "Tangent flow: coarse fourfold elastica": {
        **{"source": "symmetric", "p": 1, "q": 4, "volume": 2.0, "n": 28},
        **_ADVECTING | {"span": 2.0},
    },
    "mKdV soliton on a sphere": sample_preset("spherical-soliton", 64, flow="mkdv", span=1.5, ghost=False),
    "Bending flow: trefoil": sample_preset("trefoil", 64, flow="bending", span=0.5),
    "Bending flow: a ring runs back": sample_preset("circle", 48, flow="bending", span=4.0, **_RING),
    "Bending flow: an elastica": {"source": "closed", "n": 48, "flow": "bending", "span": 3.0},
    "Mix: trefoil": sample_preset("trefoil", 64, flow="mixed", span=0.5),
    "Mix: soliton": sample_preset("hasimoto-soliton", 80, flow="mixed", **_SOLITON),
}
PRESETS = {name: _PLAIN | values for name, values in _PRESETS.items()}
