"""The contract that every result keeps, so that writers, figures and the lab need not ask its type."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    from elastica.arrays import FloatArray


class Record:
    """A frozen dataclass that JSON holds whole, by its fields.

    They may be numbers, texts, arrays, curves, arcs, other records, and tuples and dictionaries of these.
    A file names a record by its class, so the names of the class and of its fields are a stored format.
    """

    kinds: ClassVar[dict[str, type[Record]]] = {}

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("elastica."):
            Record.kinds[cls.__name__] = cls


class Result(Record):
    """What a computation returns. Work that falls short raises `ConvergenceError`, with this as `partial`.

    Every result has its `curves`, each a `Curve` or an `Arc`, and a `table` of columns of equal length, as
    `pandas.DataFrame` takes them. `completed` is false only in a partial result, and `message` says why the
    work ended. `write` saves it as JSON, and `read_result` gives it back whole.

    >>> import elastica as el
    >>> result = el.solve(area=3, volume=1, n=16)
    >>> isinstance(result, el.Result), result.completed, len(result.curves), len(result.table["x"])
    (True, True, 1, 16)
    """

    if TYPE_CHECKING:
        # Each result has these as fields or as properties, so no value may stand here.
        completed: Any
        message: Any
        curves: Any
        table: Any

    @property
    def frame_times(self) -> FloatArray | None:
        """A time for each curve, if the curves are the frames of a motion."""
        return None

    @property
    def tube_diameter(self) -> float | None:
        """The thickness of the curves, if they have one of their own."""
        return None
