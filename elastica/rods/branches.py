"""What `load_path` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.arc import Arc
from elastica.result import Record, Result
from elastica.rods.rod import Rod


@dataclass(frozen=True, eq=False)
class Branch(Record):
    """Equilibria in order along one curve of them, the fraction of the change at each, and why the curve ends."""

    rods: tuple[Rod, ...]
    fractions: FloatArray
    ending: str

    @property
    def indices(self) -> list[int | None]:
        """The index of each rod: 0 where it is stable."""
        return [rod.index for rod in self.rods]


@dataclass(frozen=True, eq=False)
class Critical(Record):
    """A fold, where the rod snaps, or a branch point, where it buckles; with the index before it and after it."""

    kind: Literal["fold", "branch"]
    fraction: float
    rod: Rod
    indices: tuple[int | None, int | None]


@dataclass(frozen=True, eq=False, repr=False)
class LoadPath(Result):
    """What `load_path` found. The first branch goes through the given rod, and the first critical points are its.

    >>> import elastica as el
    >>> column = el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), n=16)
    >>> el.load_path(column, weight=(0, 0, -9))
    <LoadPath: branches 2, folds 0, branch points 1>
    """

    branches: tuple[Branch, ...]
    critical: tuple[Critical, ...]
    completed: bool = True
    message: str = "the path reaches the end of the change"

    @property
    def curves(self) -> tuple[Arc, ...]:
        """The centre lines of all rods, branch by branch."""
        return tuple(rod.arc for branch in self.branches for rod in branch.rods)

    @property
    def table(self) -> dict[str, Any]:
        """Columns with a row for each rod: branch, fraction, index (−1 for None), energy, and the far end's values."""
        rods = [rod for branch in self.branches for rod in branch.rods]
        columns = {
            "branch": np.repeat(
                np.arange(len(self.branches)), [len(branch.rods) for branch in self.branches]
            ),
            "fraction": np.concatenate([branch.fractions for branch in self.branches]),
            "index": np.array([-1 if rod.index is None else rod.index for rod in rods]),
            **{name: np.array([getattr(rod, name) for rod in rods]) for name in ("energy", "torque")},
        }
        ends = np.array([(rod.points[-1], rod.end_force, rod.end_moment) for rod in rods])
        names = [f"end_{name}{axis}" for name in ("", "force_", "moment_") for axis in "xyz"]
        return columns | dict(zip(names, ends.reshape(-1, 9).T, strict=True))

    def __repr__(self) -> str:
        folds = sum(one.kind == "fold" for one in self.critical)
        return f"<LoadPath: branches {len(self.branches)}, folds {folds}, branch points {len(self.critical) - folds}>"
