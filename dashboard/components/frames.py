"""Choose among the frames of a picture that is packed already."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.components.packets import Piece, unpack

# A layer's array moves if it has more axes than this.
_RANKS = {"points": 2, "vectors": 2, "values": 1}


def at_frames(views: Sequence[dict[str, Any]], frames: ArrayLike) -> list[dict[str, Any]]:
    """Return unpacked views that move through these frames, or stand at one. A fraction blends two frames."""

    def chosen(array: Any) -> Any:
        places = np.minimum(frames, len(array) - 1)
        before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
        share = np.reshape(places - before, np.shape(places) + (1,) * (array.ndim - 1))
        return array[before] + share * (array[after] - array[before])

    def layer_at(layer: dict[str, Any]) -> dict[str, Any]:
        return layer | {k: chosen(layer[k]) for k, rank in _RANKS.items() if np.ndim(layer.get(k, 0)) > rank}

    return [view | {"layers": [*map(layer_at, view["layers"])]} for view in views]


def last_frame(packed: Piece) -> Piece:
    picture = unpack(packed.data)
    return Piece.of(picture | {"views": at_frames(picture["views"], np.inf), "clock": None})
