"""The blocks of a derivative in which a vertex feels only its neighbours, from a few products with it."""

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve

# The Hessian of H times m moves of the vertices, shape (n, m, 3).
Response = Callable[[Curve, FloatArray], FloatArray]


def jacobian_blocks(n: int, reach: int, product: Callable[[FloatArray], FloatArray]) -> FloatArray:
    """Return the 2·`reach` + 1 block diagonals, the lowest first, of a linear map of moves (n, m, 3)."""
    width, rows = 2 * reach + 1, np.arange(n)
    # Vertices a whole width apart can be moved at once, and so share a colour.
    firsts = np.linspace(0, n, max(1, n // width) + 1).astype(int)
    colours = rows - np.repeat(firsts[:-1], np.diff(firsts))
    count = colours.max() + 1
    moves = np.eye(3 * count).reshape(count, 3, -1).swapaxes(1, 2)[colours]
    changes = product(moves).reshape(n, count, 3, 3).swapaxes(2, 3)
    blocks = np.zeros((width, n, 3, 3))
    for offset in range(-reach, reach + 1)[:n]:  # A short period has fewer different neighbours.
        blocks[reach + offset] = changes[rows, colours[(rows + offset) % n]]
    return blocks
