"""The lines of Python that give the rod on show, and print its readouts."""

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np

import elastica as el
from dashboard.models.base import Inputs
from dashboard.models.rod.materials import section_arguments, unit_of
from dashboard.models.rod.model import RodModel
from dashboard.models.rod.motion import motion_arguments, moving_edges
from dashboard.models.rod.problem import arguments, first_twist, solved
from dashboard.pages.rod.readouts import measures

_SAME_ROD = 1e-6  # In lengths, and of the energy.


def python_lines(rod: el.Rod, model: RodModel) -> str:
    inputs = _without_needless_shape(rod, model.inputs())
    given: dict[str, Any] = arguments(inputs) | ({"n": moving_edges(inputs)} if inputs.moving else {})
    lines = ["import numpy as np", "", "import elastica as el", ""]
    lines += ["# In mm, N, MPa, tonnes and s."] * ("section" in given)
    if "initial" in given:
        lines += ["# The shape that the rod goes on from.", f"shape = {given['initial'].tolist()}"]
    if (twist := first_twist(inputs)) is not None:
        lines.append(_call("shape = el.solve_rod(", given | {"twist": twist}, inputs))
    lines.append(_call("rod = el.solve_rod(", given, inputs))
    for one in measures(rod, model):
        unit = unit_of(inputs, one.kind)
        lines.append(f'print("{one.label}", {one.code}' + (f', "{unit}")' if unit else ")"))
    if inputs.moving:
        lines.append(_call("motion = el.simulate(\n    rod,", motion_arguments(inputs), inputs))
        lines.append('print("Energy at the end", motion.energies[-1])')
    return "\n".join(lines)


def _without_needless_shape(rod: el.Rod, inputs: Inputs) -> Inputs:
    """Most rods have one stable shape, and then the lines need not hold a copy of it."""
    afresh = Inputs({name: value for name, value in inputs.items() if name != "shape"})
    if "shape" in inputs and not len(rod.contacts):
        with contextlib.suppress(el.ElasticaError, ImportError):
            found = solved(afresh, **({"n": rod.n} if inputs.moving else {}))
            is_alike = found.n == rod.n and abs(found.energy - rod.energy) <= _SAME_ROD * abs(rod.energy)
            if is_alike and np.abs(found.points - rod.points).max() < _SAME_ROD * rod.length:
                return afresh
    return inputs


def _call(opening: str, given: Mapping[str, Any], inputs: Inputs) -> str:
    special = {"initial": "shape", "stiffness": f"lambda s: 1 + ({inputs.get('taper')!r} - 1) * s"}
    if "section" in given:
        sizes = ", ".join(f"{name}={value!r}" for name, value in section_arguments(inputs).items())
        special["section"] = f"el.Section.{inputs.section}({sizes})"
    body = "".join(f"    {name}={special.get(name) or _code(value)},\n" for name, value in given.items())
    return f"{opening}\n{body})"


def _code(value: Any) -> str:
    if isinstance(value, list | tuple):
        parts = ", ".join(map(_code, value))
        return f"[{parts}]" if isinstance(value, list) else f"({parts})"
    return repr(value) if isinstance(value, int | float) else f"el.{value!r}"
