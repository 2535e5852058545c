"""The known values of `rod_values` in other units of length and force: `python -m benchmarks.rod_units`."""

import warnings
from dataclasses import fields, is_dataclass, replace
from itertools import product
from typing import Any
from unittest.mock import patch

import numpy as np

import elastica as el
from benchmarks import rod_values

# The powers of length and of force in each input and result.
DIMENSIONS = {
    name: powers
    for names, powers in {
        "length point points thickness width height": (1, 0),
        "force start_force end_force stretch_stiffness shear_stiffness": (0, 1),
        "moment start_moment energy bending_energy twist_energy": (1, 1),
        "stiffness twist_stiffness": (2, 1),
        "weight": (-1, 1),
        "rest_curvature": (-1, 0),
        "area": (2, 0),
        "moduli": (3, 0),
    }.items()
    for name in names.split()
}


class Converted:
    """The library, or one of its results, which works in other units but takes and gives those of L = B = 1."""

    def __init__(self, inner: Any, units: np.ndarray) -> None:
        self.inner, self.units = inner, units

    def __getattr__(self, name: str) -> Any:
        value = getattr(self.inner, name)
        if name in ("critical", "rod"):
            return Converted(value, self.units)
        return value / self._unit(name) if name in DIMENSIONS else value

    def __getitem__(self, index: int) -> "Converted":
        return Converted(self.inner[index], self.units)

    def solve_rod(self, length: float, start: Any, end: Any, n: int, **inputs: Any) -> "Converted":
        inputs = {"length": length, "start": start, "end": end} | inputs
        if "section" not in inputs:
            inputs.setdefault("stiffness", 1)
        return Converted(el.solve_rod(n=n, **self._inputs(inputs)), self.units)

    def load_path(self, rod: "Converted", **changes: Any) -> "Converted":
        return Converted(el.load_path(rod.inner, **self._inputs(changes)), self.units)

    def _unit(self, name: str) -> float:
        return float(np.prod(self.units ** DIMENSIONS[name]))

    def _inputs(self, inputs: dict[str, Any]) -> dict[str, Any]:
        return {name: self._input(name, value) for name, value in inputs.items()}

    def _input(self, name: str, value: Any) -> Any:
        if name in DIMENSIONS:
            return np.multiply(value, self._unit(name)).tolist()
        if isinstance(value, list):
            return [self._input(name, one) for one in value]
        if is_dataclass(value) and not isinstance(value, type):
            return replace(
                value, **self._inputs({one.name: getattr(value, one.name) for one in fields(value)})
            )
        return value


def values(units: tuple[float, float]) -> dict[str, Any]:
    rod_values.strut.cache_clear()
    with patch.object(rod_values, "el", Converted(el, np.array(units))):
        return {name: measure(32) for name, (_, measure) in (rod_values.VALUES | rod_values.LIFTED).items()}


def main() -> None:
    warnings.simplefilter("ignore", el.ElasticaWarning)
    plain = values((1.0, 1.0))
    print("| Unit of length | Unit of force | Greatest relative change | In |\n|---|---|---|---|")
    for units in product((1e-9, 1e9), repeat=2):
        change, name = max(
            (np.linalg.norm(np.subtract(value, plain[name])) / np.linalg.norm(value), name)
            for name, value in values(units).items()
        )
        print(f"| {units[0]:g} | {units[1]:g} | {change:.0e} | {name} |")


if __name__ == "__main__":
    main()
