"""Follow a rod as its inputs change, through folds and branch points."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from elastica import checks
from elastica.errors import ConvergenceError, InputError
from elastica.rods.ends.continuation import LEAST_SLACK, Family, Lost
from elastica.rods.ends.inputs import modelled
from elastica.rods.ends.model import Model
from elastica.rods.ends.rod import Rod
from elastica.rods.ends.tracing import Branch, Critical, Tracer

MAX_EDGES = 10_000
_INPUTS = ("length", "start", "end", "twist", "stiffness", "twist_stiffness", "weight")


@dataclass(frozen=True, eq=False, repr=False)
class LoadPath:
    """What `load_path` found. The first branch goes through the given rod, and the first critical points are its.

    >>> import elastica as el
    >>> column = el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), n=16)
    >>> el.load_path(column, weight=(0, 0, -9))
    <LoadPath: branches 2, folds 0, branch points 1>
    """

    branches: tuple[Branch, ...]
    critical: tuple[Critical, ...]

    def __repr__(self) -> str:
        folds = sum(one.kind == "fold" for one in self.critical)
        return f"<LoadPath: branches {len(self.branches)}, folds {folds}, branch points {len(self.critical) - folds}>"


def load_path(rod: Rod, *, since: float = 0, step: float = 0.08, **changes: Any) -> LoadPath:
    """Follow a rod while some inputs of `solve_rod` go from its own, at fraction 0, to new ones, at fraction 1.

    The inputs are `length`, `start`, `end`, `twist`, `stiffness`, `twist_stiffness` and `weight`. The path goes
    on through folds, stable or not, and sets out along the branches that it meets, one of each mirror pair.
    A negative `since` follows it back to that fraction too. `step` is the longest step, in fractions and radians.

    >>> import elastica as el
    >>> column = el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), n=32)
    >>> buckling = el.load_path(column, weight=(0, 0, -9)).critical[0]
    >>> buckling.kind, buckling.rod.weight.round(2), buckling.indices
    ('branch', array([ 0.  ,  0.  , -7.83]), (0, 2))
    """
    checks.instance("rod", rod, Rod)
    checks.integer("the rod's n", rod.n, 1, MAX_EDGES)
    since, step = checks.number("since", since), checks.number("step", step)
    if since > 0 or not 1e-3 <= step <= 0.5:
        raise InputError(
            f"since must not be positive, and step must be from 0.001 to 0.5, not {since:g} and {step:g}"
        )
    family, fraction = _loosened(Family(rod.shape, _changed(rod, changes)))
    tracer = Tracer(family, since, step)
    try:
        first = tracer.start(fraction)
    except Lost:
        raise ConvergenceError(
            "the rod is at a fold or a branch point already; start a little before it"
        ) from None
    tracer.explore(first, both_ways=since < 0)
    kept = {rod.shape for branch in tracer.branches for rod in branch.rods}
    return LoadPath(tuple(tracer.branches), tuple(one for one in tracer.critical if one.rod.shape in kept))


def _changed(rod: Rod, changes: dict[str, Any]) -> Model:
    model = rod.shape.model
    for name in changes or [""]:
        checks.choice("the input to change", name, _INPUTS)
    inputs = {name: getattr(rod, name) for name in ("length", "start", "end", "twist", "weight")}
    inputs |= {
        name: getattr(model, name) * model.units.stiffness for name in ("stiffness", "twist_stiffness")
    }
    plane = model.units.axes[1] if model.strip else None
    last = modelled(**(inputs | changes), n=model.n, plane=plane, units=model.units)
    if last.kinds != model.kinds:
        raise InputError("an end must stay of its kind along a path: a Clamp, a Pin or Free")
    if last.twist != model.twist and not all(model.clamped):
        raise InputError("twist has no effect: only two clamps can hold it")
    return last


def _loosened(family: Family) -> tuple[Family, float]:
    """Return the fraction to start from: 0, or for a taut rod, which cannot move, the first with a little slack."""
    if family.first.model.slack >= LEAST_SLACK:
        return family, 0.0
    fraction = 2 * LEAST_SLACK / max(family.last.slack, LEAST_SLACK)
    if fraction >= 1 or family.carried(family.first, fraction).model.slack < LEAST_SLACK / 2:
        raise InputError("the rod is taut, so it has no path; bring its ends a little closer")
    return family, fraction
