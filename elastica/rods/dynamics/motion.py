"""What a rod's motion returns: frames one at a time, or all of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from elastica.arrays import FloatArray, frozen
from elastica.geometry.arc import Arc
from elastica.result import Record, Result
from elastica.summary import summary_html


@dataclass(frozen=True, eq=False)
class MotionFrame(Record):
    """A moving rod at one time: its centre line, the d₁ at each point, and its energies.

    `potential_energy` is that of the loads as they then are, counted as in `Rod.energy`, less the work that moments
    have done. `steps` is the number of time steps so far.

    >>> import elastica as el
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 1, 0)))
    >>> frame = next(el.iter_motion(rod, 1, end=el.Free()))
    >>> frame.time, frame.kinetic_energy, frame.points.shape, round(frame.energy, 3)
    (0.0, 0.0, (65, 3), 0.143)
    """

    time: float
    arc: Arc
    normals: FloatArray
    kinetic_energy: float
    elastic_energy: float
    potential_energy: float
    steps: int = 0

    @property
    def points(self) -> FloatArray:
        """Shape (n + 1, 3)."""
        return self.arc.points

    @property
    def energy(self) -> float:
        """The sum of the three energies."""
        return self.kinetic_energy + self.elastic_energy + self.potential_energy


@dataclass(frozen=True, eq=False, repr=False)
class Motion(Result):
    """The frames of a moving rod, from `simulate`. Every array has one row a frame.

    One that stopped early is not `completed`, and `message` says why.

    >>> import elastica as el
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 1, 0)))
    >>> motion = el.simulate(rod, 0.5, 6, end=el.Free())
    >>> motion.points.shape, list(motion.table)[:3]
    ((6, 65, 3), ['time', 'energy', 'kinetic_energy'])
    """

    frames: Sequence[MotionFrame]
    thickness: float | None = None
    completed: bool = True
    message: str = "completed"

    def __post_init__(self) -> None:
        object.__setattr__(self, "frames", tuple(self.frames))

    @cached_property
    def times(self) -> FloatArray:
        """Shape (frames,)."""
        return self._column("time")

    @property
    def frame_times(self) -> FloatArray:
        """The `times`."""
        return self.times

    @property
    def tube_diameter(self) -> float | None:
        """The rod's `thickness`, if it or a section was given."""
        return self.thickness

    @cached_property
    def curves(self) -> tuple[Arc, ...]:
        """The centre line in each frame."""
        return tuple(frame.arc for frame in self.frames)

    @cached_property
    def points(self) -> FloatArray:
        """Shape (frames, n + 1, 3)."""
        return self._column("points")

    @cached_property
    def normals(self) -> FloatArray:
        """The material frame's d₁ at each point, in the same shape."""
        return self._column("normals")

    @cached_property
    def energies(self) -> FloatArray:
        """Kinetic, elastic and potential energy together. Only inputs that change can raise it."""
        return self._column("energy")

    @cached_property
    def kinetic_energies(self) -> FloatArray:
        """With that of turning, if the rod has a section."""
        return self._column("kinetic_energy")

    @cached_property
    def elastic_energies(self) -> FloatArray:
        """Of bending, twist, stretch and shear."""
        return self._column("elastic_energy")

    @cached_property
    def potential_energies(self) -> FloatArray:
        """Of the weight and the other loads."""
        return self._column("potential_energy")

    @property
    def steps(self) -> int:
        """The number of time steps that were taken."""
        return self.frames[-1].steps if self.frames else 0

    @cached_property
    def table(self) -> dict[str, FloatArray]:
        """Columns with a row for each frame: the time, the energies, and the place of the far end."""
        names = ("time", "energy", "kinetic_energy", "elastic_energy", "potential_energy")
        ends = frozen([frame.points[-1] for frame in self.frames]).reshape(-1, 3)
        return {name: self._column(name) for name in names} | {
            f"end_{axis}": ends[:, k] for k, axis in enumerate("xyz")
        }

    def _column(self, name: str) -> FloatArray:
        return frozen([getattr(frame, name) for frame in self.frames])

    def _repr_html_(self) -> str:
        facts: dict[str, object] = {"frames": len(self.frames), "time steps": self.steps}
        if self.frames:
            facts |= {
                "last time": self.times[-1],
                "first energy": self.energies[0],
                "last energy": self.energies[-1],
            }
        return summary_html(f"Motion of a rod: {self.message}", facts)

    def __repr__(self) -> str:
        state = "completed" if self.completed else f"stopped: {self.message}"
        return f"<Motion of a rod, {len(self.frames)} frames; {state}>"
