"""The first few knots and links, by formula."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve
from elastica.geometry.samples import Coordinates, Sample
from elastica.limits import MAX_VERTICES

Formula = Callable[[FloatArray], Coordinates]
_FEWEST_VERTICES = 48


def _wound(turns: int, waves: int, rises: int, phase: float = 0.0) -> Formula:
    """Go round the z-axis so many times, while the radius waves and the height rises and falls."""

    def formula(t: FloatArray) -> Coordinates:
        radius = 2 + np.cos(waves * t + phase)
        return radius * np.cos(turns * t), radius * np.sin(turns * t), -np.sin(rises * t + phase)

    return formula


def _lissajous(waves: tuple[int, int, int], phases: tuple[float, float, float]) -> Formula:
    def formula(t: FloatArray) -> Coordinates:
        x, y, z = (np.cos(k * t + phase) for k, phase in zip(waves, phases, strict=True))
        return 3 * x, 3 * y, z

    return formula


def _borromean(axis: int) -> Formula:
    def formula(t: FloatArray) -> Coordinates:
        x, y, z = np.roll((3 * np.cos(t), 1.6 * np.sin(t), 0 * t), axis, axis=0)
        return x, y, z

    return formula


KNOT_SAMPLES: Mapping[str, tuple[Formula, ...]] = MappingProxyType(
    {
        "0_1": (lambda t: (3 * np.cos(t), 3 * np.sin(t), 0 * t),),
        "3_1": (_wound(2, 3, 3),),
        "3_1-threefold": (_wound(3, 2, 2),),
        "4_1": (_wound(3, 2, 4),),
        "5_1": (_wound(2, 5, 5),),
        "5_2": (_lissajous((3, 2, 7), (0.7, 0.2, 0)),),
        "6_1": (_lissajous((3, 2, 5), (1.5, 0.2, 0)),),
        "7_1": (_wound(2, 7, 7),),
        "8_18": (_wound(3, 4, 8),),
        "8_19": (_wound(3, 4, 4),),
        "hopf": (_wound(1, 1, 1), _wound(1, 1, 1, np.pi)),
        "solomon": (_wound(1, 2, 2), _wound(1, 2, 2, np.pi)),
        "whitehead": (
            lambda t: (3 * np.cos(t), 1.2 * np.sin(2 * t), 0.6 * np.sin(t)),
            lambda t: (1.8 * np.cos(t), 2.2 * np.sin(t), 1.6 * np.sin(2 * t)),
        ),
        "borromean": (_borromean(0), _borromean(1), _borromean(2)),
    }
)


def knot_sample(name: str, n: int = 128) -> list[Curve]:
    """Return the closed curves of a knot or link, each with n equal edges; n is 48 or more.

    The knots are "0_1", "3_1", "4_1", "5_1", "5_2", "6_1", "7_1", "8_18" and "8_19". "3_1" goes twice round
    its torus, and "3_1-threefold" three times. The links are "hopf", "solomon", "whitehead" and "borromean".

    >>> import elastica as el
    >>> [curve.n for curve in el.knot_sample("borromean", 60)]
    [60, 60, 60]
    """
    formulas = KNOT_SAMPLES[checks.choice("name", name, KNOT_SAMPLES)]
    return [Sample(formula)(checks.integer("n", n, _FEWEST_VERTICES, MAX_VERTICES)) for formula in formulas]
