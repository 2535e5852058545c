"""What every page's model is: declared inputs, and one pure function of them."""

import inspect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import param


class Inputs(Mapping[str, Any]):
    """A snapshot of input values, read as attributes. It is hashable, so it is also the cache key.

    >>> from dashboard.models.base import Inputs
    >>> Inputs({"area": 3, "n": 64}).replaced(n=128).n
    128
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = {name: tuple(v) if isinstance(v, list) else v for name, v in values.items()}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(f"{name!r} is not among the inputs that apply")
        return self._values[name]

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def replaced(self, **changes: Any) -> "Inputs":
        """Return a copy with these values changed."""
        return Inputs({**self._values, **changes})

    def as_values(self) -> dict[str, Any]:
        """Return the values as a model takes them."""
        return {name: list(v) if isinstance(v, tuple) else v for name, v in self._values.items()}

    def __repr__(self) -> str:
        return f"Inputs({self._values})"


@dataclass(frozen=True)
class Partial:
    """What long work yields as it goes. `result` may be None early on; the last one is the answer.

    >>> import elastica as el
    >>> from dashboard.models.base import Partial
    >>> def compute(inputs):
    ...     for done, n in enumerate((16, 32), 1):
    ...         yield Partial(el.solve(inputs["area"], 1, n), done / 2, "Refining")
    >>> [partial.fraction for partial in compute({"area": 3})]
    [0.5, 1.0]
    """

    result: Any
    fraction: float | None = None
    activity: str = ""


class Model(param.Parameterized):
    """A page's inputs. Each Param is a control, a field of the link and a part of the cache key.

    Give each a `label` and a `doc` (its tooltip). `bounds` limit it, `softbounds` and `step` shape its slider.
    A `param.Bytes` holds what is too large for a link: it is an input, but only this visitor has it.
    A `param.Event` is a button. Names that start with an underscore are private to the model.

    >>> import param
    >>> import elastica as el
    >>> from dashboard.models.base import Model
    >>> class RingModel(Model):
    ...     volume = param.Number(1.0, bounds=(-9, 9), label="Volume V")
    ...
    ...     @staticmethod
    ...     def compute(inputs):
    ...         return el.solve(area=3, volume=inputs.volume).curve
    >>> round(RingModel(volume=0).result().length, 4)
    6.1424
    """

    main: ClassVar[tuple[str, ...]] = ()
    """The sliders under the picture."""
    sections: ClassVar[dict[str, tuple[str, ...]]] = {}
    """The other controls, by heading. The section "" is open, and the rest are folded away."""
    view_settings: ClassVar[frozenset[str]] = frozenset()
    """Inputs that change the picture but not the result. They are in the link, but not in the cache key."""
    presets: ClassVar[dict[str, dict[str, Any]]] = {}
    """Named values. Choosing one resets the inputs that it leaves out, and keeps such view settings."""
    stops: ClassVar[dict[str, Sequence[float]]] = {}
    """Sliders that move through a list of values instead of even steps."""
    colours: ClassVar[dict[str, str]] = {"area": "area", "volume": "volume"}
    """The palette colour of a slider."""
    on_arrival: ClassVar[dict[str, Any]] = {}
    """Values that go with a curve from another page, where the defaults would make another curve of it."""
    is_worth_caching: ClassVar[bool] = True
    """Whether results are kept for other visitors."""

    @staticmethod
    def compute(inputs: Inputs) -> Any:
        """Return an immutable, picklable result, or raise an `ElasticaError` that explains why not.

        A plain function runs in a thread. A generator of `Partial`s runs in a worker process.
        """
        raise NotImplementedError

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        """Whether to compute in a worker process, where the work can be cancelled."""
        return inspect.isgeneratorfunction(cls.compute)

    @classmethod
    def estimate_seconds(cls, inputs: Inputs) -> float:
        """A rough cost, by which work past the limit is refused before it starts."""
        return 0.0

    @classmethod
    def fields(cls) -> list[str]:
        """The names of the inputs, in the order of their declaration."""
        declared = cls._declarations().items()
        return [k for k, p in declared if k != "name" and k[0] != "_" and not isinstance(p, param.Event)]

    def applies(self, name: str) -> bool:
        """Whether an input matters now. If not, it is hidden, and left out of the link and of `inputs`."""
        return True

    def main_sliders(self) -> list[str]:
        """The sliders under the picture now. One that is left out shows in its section, if it has one."""
        return [name for name in self.main if self.applies(name)]

    def label(self, name: str) -> str:
        """Return an input's label now, which may name its unit."""
        return self.declaration(name).label

    def options(self, name: str) -> dict[str, Any]:
        """Return the choices that a selector offers now, by label."""
        return dict(self.declaration(name).get_range())

    def slider_range(self, name: str) -> tuple[float, float, float]:
        """Return a slider's least value, greatest value and step."""
        declared = self.declaration(name)
        low, high = declared.get_soft_bounds()
        return low, high, declared.step or (1 if isinstance(declared, param.Integer) else (high - low) / 200)

    def values(self) -> dict[str, Any]:
        """Every input that applies, view settings included: the content of a link."""
        return {name: getattr(self, name) for name in self.fields() if self.applies(name)}

    def inputs(self) -> Inputs:
        """The values that shape the result."""
        return Inputs({k: v for k, v in self.values().items() if k not in self.view_settings})

    def defaults(self) -> dict[str, Any]:
        """Every input's default."""
        return {name: self.declaration(name).default for name in self.fields()}

    def reset(self, values: Mapping[str, Any] | None = None) -> None:
        """Set the given values, and all others to their defaults, in one change."""
        self.param.update({**self.defaults(), **(values or {})})

    def choose_preset(self, name: str) -> None:
        """Set the values of one of the `presets`."""
        self.reset({**{key: getattr(self, key) for key in self.view_settings}, **self.presets[name]})

    def current_preset(self) -> str | None:
        """The name of the preset that the inputs match, if any."""
        values, defaults = Inputs(self.values()), Inputs(self.defaults())
        # Presets can differ in view settings alone, so the one that says most comes first.
        for name, preset in sorted(self.presets.items(), key=lambda item: -len(item[1])):
            wanted = Inputs(preset)
            compared = (k for k in values if k in preset or k not in self.view_settings)
            if all(values[k] == (wanted if k in preset else defaults)[k] for k in compared):
                return name
        return None

    @classmethod
    def declaration(cls, name: str) -> Any:
        """The class's Param of that name. Indexing an instance's `param` would copy it."""
        return cls._declarations()[name]

    @classmethod
    @lru_cache(maxsize=64)  # Param is slow to list them, and each move of a slider asks many times.
    def _declarations(cls) -> dict[str, Any]:
        return dict(cls.param.objects(False))

    def result(self) -> Any:
        """Compute here and now: for scripts, notebooks and tests."""
        *_, last = steps(type(self), self.inputs())
        return last.result


def steps(model: type[Model], inputs: Inputs) -> Iterator[Partial]:
    """Run `compute`, of either kind, as an iterator."""
    outcome = model.compute(inputs)
    if inspect.isgenerator(outcome):
        yield from outcome
    else:
        yield Partial(outcome)
