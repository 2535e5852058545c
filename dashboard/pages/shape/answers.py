"""The numbers of the Shape page: what the curve answers, and behind them how well it was solved."""

import numpy as np

from dashboard.models.base import Inputs
from dashboard.models.shape import ShapeResult, is_shortest
from dashboard.pages.base import Readout, number, small
from elastica import InputError, Solution, bending_energy
from elastica.arrays import cross, dot

INDEX_LABEL = "Ways to shorten (index)"
_INDEX = (
    "How many independent small deformations make the curve shorter at the same A and V. With 0 it is a minimum, "
    "and otherwise a saddle. Whether a real wire holds this shape is another question, which Rod answers."
)
_SLOPE = "The length that one more unit of {} along z costs: minus its Lagrange multiplier."
_KINK = "On a circle, helix or line the length has a kink, so its slope differs on the two sides."
# A wave of relative size w holds an area or volume of w², so one below this is round-off.
_FAINTEST_WAVE = 1e-9
# A slope below this, at length one, is round-off.
_LEVEL = 1e-11


def answers(solution: Solution, inputs: Inputs) -> dict[str, float | None]:
    """Return the bending energy, the index and the two slopes. None stands for one that does not exist."""
    try:
        energy = bending_energy(solution.curve)
    except InputError:  # An edge folds straight back.
        energy = None
    # Nothing shortens the shortest curve, so a drag need not wait for the count.
    index = 0 if is_shortest(inputs) else solution.index
    by_area, by_volume = _slopes(solution)
    return {"bending_energy": energy, "index": index, "dL_dA": by_area, "dL_dV": by_volume}


def shape_readouts(result: ShapeResult, inputs: Inputs) -> list[Readout]:
    solution = result.solution
    energy, index, by_area, by_volume = answers(solution, inputs).values()
    shown = [Readout("Length L", number(solution.curve.length), "The length of a period.", "length")]
    if result.comparison:
        other = result.comparison.curve
        shown.append(Readout(f"L at n = {other.n}", number(other.length), "The overlay's length.", "accent"))
    bending = "½ ∫ κ² ds over a period. Times a wire's stiffness EI, it is the energy that the wire stores."
    seconds = solution.history.time[-1]
    return [
        *shown,
        Readout("Bending energy", "infinite" if energy is None else number(energy), bending),
        Readout(INDEX_LABEL, str(index), _INDEX),
        _slope_readout("dL/dA", by_area, "area"),
        _slope_readout("dL/dV", by_volume, "volume"),
        Readout(
            "Constraint error",
            small(solution.violation),
            "The largest relative error in A, V or an edge.",
            folded=True,
        ),
        Readout(
            "Force residual",
            small(solution.optimality),
            "The largest unbalanced force, times n.",
            folded=True,
        ),
        Readout("Solve time", number(1e3 * seconds, 3) + " ms", "Measured when first solved.", folded=True),
    ]


def _slope_readout(label: str, slope: float | None, quantity: str) -> Readout:
    if slope is None:
        return Readout(label, "a kink", _KINK, quantity)
    return Readout(label, number(slope), _SLOPE.format(quantity), quantity)


def _slopes(solution: Solution) -> tuple[float | None, float | None]:
    """The Lagrangian is L + λ_A·A + λ_V·V, so the slopes are minus the multipliers, where they exist."""
    curve, problem, pulls = solution.curve, solution.problem, solution.multipliers
    by_area, by_volume = (
        -float(pull[2]) if abs(pull[2]) * curve.length**power > _LEVEL else 0.0
        for pull, power in ((pulls.area, 1), (pulls.volume, 2))
    )
    if not _is_regular(solution):
        return by_area, by_volume
    # Circles and their arcs are the curves with V·A = 0. A change that keeps that runs along the kink.
    is_round = not curve.monodromy.shift
    return by_area if is_round and not problem.volume[
        2
    ] else None, by_volume if is_round and not problem.area[2] else None


def _is_regular(solution: Solution) -> bool:
    """Whether the polygon bends and twists alike at every vertex, as a line, circle or helix does."""
    g, tangents = solution.curve.monodromy, solution.curve.edge_tangents
    before, after = g.preceding(tangents), g.following(tangents)
    bends, twists = dot(after - tangents, after - tangents), dot(cross(before, tangents), after)
    scale = np.sqrt(bends.max())
    spread = max(np.ptp(bends), np.ptp(twists), np.ptp(dot(before, after)))
    return bool(spread <= _FAINTEST_WAVE * scale or scale < _FAINTEST_WAVE)
