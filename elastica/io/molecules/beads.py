"""From the beads of a simulation's frames to curves: unwrap each molecule, and tell rings from chains."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import ChoiceError, InputError
from elastica.geometry.arc import Shape
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Source, Strand, check_size
from elastica.io.periodic import PeriodicBox
from elastica.io.text import at_line, coordinate

# Two beads farther apart than this many median bonds are not bonded.
BREAK = 2.5
# A ring's last bond is at most this many times the longest of the others.
CLOSING = 1.2
# Past this share of the box, a bead's nearest image need not be the one that it is bonded to.
_SURE_IMAGE = 0.4


@dataclass(frozen=True)
class BeadFrame:
    """Beads in a file's order. `is_unwrapped` says that the file has followed them across the box itself."""

    name: str
    points: FloatArray
    box: PeriodicBox | None = None
    ids: FloatArray | None = None
    molecules: FloatArray | None = None
    is_unwrapped: bool = False


def numbers(lines: list[str], rows: range, width: int, columns: list[int]) -> FloatArray:
    """Return some columns of the lines in `rows`, each of which must have `width` cells."""
    if rows.stop > len(lines) or not all(map(str.strip, lines[rows.start : rows.stop])):
        raise at_line(
            rows.start, f"fewer than the {len(rows):,} lines announced follow; is the file cut off?"
        )
    values = []
    for index in rows:
        if len(cells := lines[index].split()) != width:
            raise at_line(index + 1, f"it has {len(cells)} cells, but the header names {width}")
        values.append([coordinate(cells[column], index + 1) for column in columns])
    return np.reshape(values, (len(rows), len(columns)))


def curves_in(frames: Iterable[BeadFrame], source: Source) -> list[Strand | Shape]:
    """Return each frame's molecules. One is a ring only if its ends are a bond apart in every frame."""
    found, points = list[tuple[BeadFrame, str, FloatArray]](), 0
    for frame in frames:
        found += [(frame, name, chain) for name, chain in _chains(frame, source)]
        check_size(points := points + len(frame.points), len(found))
    periods = [_period(chain, frame.box) for frame, _, chain in found]
    opened = {name for (_, name, _), period in zip(found, periods, strict=True) if period is None}
    curves: list[Strand | Shape] = []
    for (frame, name, chain), period in zip(found, periods, strict=True):
        if name not in opened and period is not None and period.any():
            curves.append(Curve(chain, Monodromy.translation(period)))
        else:
            curves.append(
                Strand(chain, name not in opened, ", ".join(filter(None, (frame.name, name))), True)
            )
    if any(name not in opened for _, name, _ in found) and source.options.closed is None:
        source.notes.append(
            "the file lists no bonds, so a chain whose ends are a bond apart is taken as a ring"
        )
    return curves


def _chains(frame: BeadFrame, source: Source) -> Iterator[tuple[str, FloatArray]]:
    count = len(frame.points)
    molecules = np.zeros(count) if frame.molecules is None else frame.molecules
    ids = np.arange(count) if frame.ids is None or source.options.order == "rows" else frame.ids
    order = np.lexsort((ids, molecules))
    if len(twice := order[1:][(np.diff(ids[order]) == 0) & (np.diff(molecules[order]) == 0)]):
        raise InputError(f"{frame.name}: the id {ids[twice[0]]:.0f} is given twice")
    centre = None
    for rows in np.split(order, np.flatnonzero(np.diff(molecules[order])) + 1):
        if len(rows) < 2 or (molecules.any() and not molecules[rows[0]]):
            source.notes.append("atoms that are on no chain are left out")
            continue
        name = f"molecule {molecules[rows[0]]:.0f}" if np.ptp(molecules) else ""
        for part, chain in enumerate(pieces := _pieces(replace(frame, points=frame.points[rows]), source), 1):
            if frame.box and not frame.is_unwrapped:  # Linked rings must stay beside each other.
                centre = chain.mean(axis=0) if centre is None else centre
                chain = chain - frame.box.crossings(chain.mean(axis=0) - centre)
            yield (f"{name} piece {part}".strip() if len(pieces) > 1 else name), chain


def _pieces(frame: BeadFrame, source: Source) -> list[FloatArray]:
    box, points = frame.box, frame.points
    if (
        box
    ):  # Image flags that were wrong from the start leave a bond across the box even in unwrapped points.
        points = box.mended(points) if frame.is_unwrapped else box.unwrapped(points)
    edges = np.diff(points, axis=0)
    lengths = norm(edges)
    if box and not frame.is_unwrapped and np.median(np.abs(box.fractions(edges)).max(axis=1)) > _SURE_IMAGE:
        raise InputError("the atoms are too far apart to follow across the box; save them unwrapped")
    # A jump is long beside the edges on both sides too, which a stretch of wider spacing is not.
    beside = np.minimum(np.append(lengths[1:], np.inf), np.append(np.inf, lengths[:-1]))
    is_long = lengths > BREAK * np.median(lengths)
    jumps = np.flatnonzero(is_long)
    if not (is_long & (lengths > CLOSING**2 * beside)).any() or source.options.split is False:
        return [points]
    if source.options.split is None:
        raise ChoiceError(
            f"atoms {jumps[0] + 1:,} and {jumps[0] + 2:,} of a chain are "
            f"{lengths[jumps[0]] / np.median(lengths):.1f} bonds apart, and no molecule id parts them",
            {"Start a new curve at each jump": {"split": True}, "Keep one curve": {"split": False}},
        )
    pieces = np.split(points, jumps + 1)
    source.notes.extend("atoms that are on no chain are left out" for piece in pieces if len(piece) < 2)
    return [piece for piece in pieces if len(piece) > 1]


def _period(chain: FloatArray, box: PeriodicBox | None) -> FloatArray | None:
    """Return the shift at which the chain is bonded to its own start, zero for a ring; or None."""
    span, reach = chain[-1] - chain[0], CLOSING * norm(np.diff(chain, axis=0)).max()
    shifts = [np.zeros(3), *([box.crossings(span)] if box else [])]
    return next((shift for shift in shifts if len(chain) > 2 and norm(span - shift) <= reach), None)
