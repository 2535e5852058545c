"""The kinds of number that the Rod page asks for, whose units and sliders depend on the rod."""

from typing import Any

import param

MOST_LOADS = MOST_SUPPORTS = 4
_LARGEST = 1e9


class Quantity(param.Number):
    """A "length", "force" or "moment". Its slider's `softbounds` and `step` are in the rod's usual size of that."""

    __slots__ = ("kind",)

    def __init__(self, default: float = 0.0, *, kind: str = "", **declared: Any) -> None:
        super().__init__(default, bounds=(-_LARGEST, _LARGEST), **declared)
        self.kind = kind


def place(label: str, doc: str, default: float = 0.0, reach: tuple[float, float] = (-1, 1)) -> Any:
    return Quantity(default, kind="length", softbounds=reach, step=0.01, label=label, doc=doc)


def force(label: str, doc: str, reach: tuple[float, float]) -> Any:
    step, doc = (reach[1] - reach[0]) / 100, f"{doc}. Without a material it is in units of B/L²."
    return Quantity(kind="force", softbounds=reach, step=step, label=label, doc=doc)


def angle(limit: float, label: str, doc: str) -> Any:
    return param.Number(0.0, bounds=(-limit, limit), step=2, label=label, doc=doc)


def size(default: float, label: str, doc: str) -> Any:
    return param.Number(default, bounds=(1e-6, 1e7), label=label, doc=doc)


def load_fields(k: int) -> dict[str, Any]:
    name = f"load{k}"
    return {
        f"{name}_down": force(f"Load {k}", "Its force, downwards", (0, 50)),
        f"{name}_at": place("Distance along the rod", "Measured from the start.", 0.5, (0, 1)),
        f"{name}_back": force("Push back", "Its force against x", (-25, 25)),
        f"{name}_in": force("Pull inwards", "Its force into the picture", (-25, 25)),
        f"{name}_moment": Quantity(
            kind="moment",
            softbounds=(-7, 7),
            step=0.1,
            label="Moment",
            doc="Clockwise, as seen from the front. Without a material it is in units of B/L.",
        ),
        f"remove_{name}": param.Event(label=f"Remove load {k}", doc="Take it off the rod."),
    }


def support_fields(k: int) -> dict[str, Any]:
    name, kinds = f"support{k}", {"Roller": "roller", "Pin": "pin"}
    return {
        name: param.Selector(objects=kinds, label="Kind", doc="A roller can slide along x; a pin cannot."),
        f"{name}_at": place("Distance along the rod", "Measured from the start.", 0.5, (0, 1)),
        f"{name}_x": place("Place x", "Where it is, along the picture.", 0.5),
        f"{name}_y": place("Place y", "Where it is, into the picture."),
        f"{name}_z": place("Height z", "How high it is."),
        f"remove_{name}": param.Event(label=f"Remove support {k}", doc="Take it away."),
    }
