"""Put a table's rows in the order of their ids, and undo the wrapping into a box that it states."""

import re
from collections.abc import Iterable

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import ChoiceError
from elastica.io.base import Notes
from elastica.io.closure import longest_edge
from elastica.io.periodic import PeriodicBox

_BOX = re.compile(
    r"(?i)\b(?:box|cell|lattice|pbc)[a-z_: ]{0,12}[\s:=(\[]+((?:-?\d[\d.e+-]*[\s,x×)\]]*){1,9})"
)
# Ids that lengthen the path by less than this, as by starting a ring elsewhere, do not contradict the rows.
_LONGER = 1.01


def fresh_starts(ids: FloatArray) -> set[int]:
    """Return the rows at which ids start again: the same ones in each block, or a count from the same first."""
    size = len(np.unique(ids))
    if size > 2 and not len(ids) % size and (np.diff(np.sort(ids.reshape(-1, size))) > 0).all():
        return set(range(size, len(ids), size))
    steps = np.diff(ids)
    restarts = (ids[1:] == ids[0]) & (steps < 0)
    # A last row with the first id closes the curve.
    is_new = restarts & np.append(steps[1:] > 0, False)
    return set((np.flatnonzero(is_new) + 1).tolist()) if ((steps > 0) | restarts).all() else set()


def gathered(blocks: list[np.ndarray], labels: list[tuple[str, ...]], ids: FloatArray) -> list[np.ndarray]:
    """Return the rows of each curve, where those of one label lie scattered but have different ids."""
    groups = dict[tuple[str, ...], list[np.ndarray]]()
    for rows, label in zip(blocks, labels, strict=True):
        groups.setdefault(label, []).append(rows)
    merged = {label: np.concatenate(parts) for label, parts in groups.items()}
    if len(groups) in (1, len(blocks)) or any(
        len(np.unique(ids[rows])) < len(rows) for rows in merged.values()
    ):
        return blocks
    return sorted(merged.values(), key=lambda rows: ids[rows].min())


def in_order(
    points: FloatArray, ids: FloatArray, box: PeriodicBox | None, order: str | None, notes: Notes
) -> FloatArray:
    """Return the points by rising id, unless those make a longer way round than the rows do."""
    if order == "rows" or (np.diff(ids) > 0).all() or len(np.unique(ids)) < len(ids):
        return points
    by_id = points[np.argsort(ids)]
    if order is None and _way_round(by_id, box) > _LONGER * _way_round(points, box):
        raise ChoiceError(
            "the ids give another order than the rows, and a longer curve",
            {"Join the points as listed": {"order": "rows"}, "Join them by id": {"order": "ids"}},
        )
    notes.append("the rows are put in the order of their ids")
    return by_id


def _way_round(points: FloatArray, box: PeriodicBox | None) -> float:
    edges = np.diff(points, axis=0, append=points[:1])
    return float(norm(edges - box.crossings(edges) if box else edges).sum())


def stated_box(lines: Iterable[str], points: FloatArray) -> PeriodicBox | None:
    """Return the box that a title or a comment gives by one side, two, three or nine numbers, if the points fit."""
    for found in filter(None, (_BOX.search(line[:300]) for line in lines)):
        sides = [float(word) for word in re.findall(r"-?\d+\.?\d*(?:e[-+]?\d{1,2})?", found[1])]
        if len(sides) in (1, 2, 3, 9):
            edges = np.reshape(sides, (3, 3)) if len(sides) == 9 else np.diag((sides * 3)[:3])
            if (
                np.linalg.matrix_rank(edges) == 3
                and np.ptp(PeriodicBox(edges).fractions(points), axis=0).max() < 1.1
            ):
                return PeriodicBox(edges)
    return None


def unwrapped(points: FloatArray, box: PeriodicBox, notes: Notes) -> FloatArray:
    """Return the points made whole, if few edges cross and none stays long. A box may also be a mere frame."""
    whole = box.unwrapped(points)
    crossing = box.crossings(np.diff(points, axis=0)).any(axis=1)
    if not 0 < 3 * crossing.sum() < len(points) or 2 * longest_edge(whole) > longest_edge(points):
        return points
    notes.append("the points are unwrapped from their periodic box")
    return whole
