"""What a flow returns: frames one at a time, or a whole run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray, frozen
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import length_gradient, momentum_gradients
from elastica.result import Record, Result
from elastica.summary import summary_html


@dataclass(frozen=True, eq=False)
class Frame(Record):
    """The curve at one time, and the velocity of its vertices, shape (n, 3).

    `implicit` is whether an implicit step led to it.

    >>> import elastica as el
    >>> frame = next(el.iter_frames(el.sample("ellipse", 16), "vortex"))
    >>> frame.time, abs(frame.length_rate) < 1e-12
    (0.0, True)
    """

    time: float
    curve: Curve
    velocity: FloatArray
    implicit: bool = False

    @cached_property
    def length_rate(self) -> float:
        """dL/dt at this instant."""
        return float(np.vdot(length_gradient(self.curve), self.velocity))

    @cached_property
    def momentum_rate(self) -> FloatArray:
        """d(V, A)/dt at this instant, laid out like `Curve.momentum`."""
        defined = np.tensordot(self.velocity, momentum_gradients(self.curve), 2)
        return frozen(defined @ self.curve.monodromy.generators)


@dataclass(frozen=True, eq=False, repr=False)
class Run(Result):
    """The frames of a flow. Every array has one row a frame.

    A run that stopped early is not `completed`, and `message` says why.

    >>> import elastica as el
    >>> run = el.evolve(el.sample("circle", 16), "vortex", duration=0.1, frames=5)
    >>> run.completed, run.velocities.shape, run.quantities["area"].shape
    (True, (5, 16, 3), (5, 3))
    """

    frames: Sequence[Frame]
    flow: str
    scheme: str
    completed: bool = True
    message: str = "completed"

    def __post_init__(self) -> None:
        object.__setattr__(self, "frames", tuple(self.frames))

    @cached_property
    def times(self) -> FloatArray:
        """Shape (frames,)."""
        return frozen([frame.time for frame in self.frames])

    @property
    def frame_times(self) -> FloatArray:
        """The `times`."""
        return self.times

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """They all have the same n and the same monodromy."""
        return tuple(frame.curve for frame in self.frames)

    @property
    def steps(self) -> str:
        """The kind of time steps that led to the frames: "explicit", "implicit" or "explicit and implicit"."""
        return kind_of_steps(frame.implicit for frame in self.frames[1:])

    @cached_property
    def velocities(self) -> FloatArray:
        """Shape (frames, n, 3)."""
        return frozen([frame.velocity for frame in self.frames])

    @cached_property
    def quantities(self) -> dict[str, FloatArray]:
        """The recorded numbers, by name.

        `length`, `area` and `volume`; their instantaneous `length_rate`, `area_rate` and `volume_rate`;
        and `edge_ratio`, the longest edge over the shortest. Area and volume have shape (frames, 3).
        """
        momenta = frozen([curve.momentum for curve in self.curves])
        rates = frozen([frame.momentum_rate for frame in self.frames])
        return {
            "length": frozen([curve.length for curve in self.curves]),
            "area": momenta[:, 3:],
            "volume": momenta[:, :3],
            "length_rate": frozen([frame.length_rate for frame in self.frames]),
            "area_rate": rates[:, 3:],
            "volume_rate": rates[:, :3],
            "edge_ratio": frozen([c.edge_lengths.max() / c.edge_lengths.min() for c in self.curves]),
        }

    @cached_property
    def table(self) -> dict[str, FloatArray]:
        """The times and `quantities` as columns of one number a frame, as `pandas.DataFrame` takes them."""
        columns = {"time": self.times}
        for name, values in self.quantities.items():
            parts = zip((f"{name}_{axis}" for axis in "xyz"), values.T, strict=True)
            columns |= {name: values} if values.ndim == 1 else dict(parts)
        return columns

    def _repr_html_(self) -> str:
        facts: dict[str, object] = {"scheme": self.scheme, "steps": self.steps, "frames": len(self.frames)}
        if self.frames:
            facts |= {"vertices": self.curves[0].n, "last time": self.times[-1]}
            for name in ("length", "area", "volume"):
                values = self.quantities[name].reshape(len(self.frames), -1)
                facts[f"largest change of {name}"] = f"{np.linalg.norm(values - values[0], axis=1).max():.1e}"
        return summary_html(f"Run of the {self.flow} flow: {self.message}", facts)

    def __repr__(self) -> str:
        state = "completed" if self.completed else f"stopped: {self.message}"
        return f"<Run of the {self.flow} flow, {self.scheme} scheme, {len(self.frames)} frames; {state}>"


def kind_of_steps(implicit: Iterable[bool]) -> str:
    """Name the kinds among some steps, of which each is implicit or not.

    >>> from elastica.flows.run import kind_of_steps
    >>> kind_of_steps([True, False, True])
    'explicit and implicit'
    """
    return " and ".join(sorted({"implicit" if one else "explicit" for one in implicit})) or "explicit"
