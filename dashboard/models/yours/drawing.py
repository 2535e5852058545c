"""Control points as the text of a link: x,y,z,x,y,z,…"""

import numpy as np

from elastica.arrays import FloatArray

MAX_POINTS = 100
# The drawing pad shows x and y from −REACH to REACH, and heights have the same range.
REACH = 2.0

_NUMBER = r"-?[0-9]{1,3}(\.[0-9]{1,6})?"
_POINT = ",".join([_NUMBER] * 3)
POINTS_PATTERN = rf"({_POINT}(,{_POINT}){{0,{MAX_POINTS - 1}}})?\Z"

DRAWINGS = {
    "trefoil": "0,1.6,0,-0.95,0.9,0.5,-0.6,-0.3,0.15,0.4,-1.45,-0.5,1.45,-0.95,0,1.35,0.2,0.5,"
    "0.15,0.5,0.15,-1.35,0.2,-0.5,-1.45,-0.95,0,-0.4,-1.4,0.5,0.45,-0.5,0.15,0.95,0.9,-0.5",
    "heart": "0,-1.55,0,0.6,-0.9,0,1.55,0.35,0,1.3,1.3,0,0.5,1.35,0,0,0.8,0,-0.5,1.35,0,-1.3,1.3,0,"
    "-1.55,0.35,0,-0.6,-0.9,0",
    "eight": "0,0,0.3,1.2,0.8,0.15,1.8,0,0,1.2,-0.8,-0.15,0,0,-0.3,-1.2,0.8,-0.15,-1.8,0,0,-1.2,-0.8,0.15",
    "loop": "-1.7,-0.8,0,0.2,-0.3,-0.3,0.7,0.9,-0.1,-0.4,1.2,0.1,-0.5,0,0.3,1.7,-0.8,0",
}


def control_points(text: str) -> FloatArray:
    """Return the points, shape (m, 3), of text that matches `POINTS_PATTERN`."""
    return np.array(text.split(",") if text else [], dtype=float).reshape(-1, 3)


def points_text(points: FloatArray) -> str:
    """Return points as the pad writes them: within its reach, to two decimals."""
    return ",".join(f"{value:g}" for value in np.clip(points, -REACH, REACH).round(2).ravel() + 0.0)


def is_a_curve(points: FloatArray, closed: bool) -> bool:
    """Whether enough different points have been placed."""
    return len(np.unique(points, axis=0)) >= 2 + closed
