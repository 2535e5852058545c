"""A knot's name, as far as its Alexander polynomial and its crossings can tell."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from elastica.knots.alexander import polynomial_of
from elastica.knots.diagram import simplest_code
from elastica.knots.strands import CurvesLike

# Rolfsen's numbers, with the coefficients up to the middle one.
_HALVES = {
    "3_1": (1, -1), "4_1": (1, -3), "5_1": (1, -1, 1), "5_2": (2, -3),
    "6_1": (2, -5), "6_2": (1, -3, 3), "6_3": (1, -3, 5),
    "7_1": (1, -1, 1, -1), "7_2": (3, -5), "7_3": (2, -3, 3), "7_4": (4, -7),
    "7_5": (2, -4, 5), "7_6": (1, -5, 7), "7_7": (1, -5, 9),
    "8_1": (3, -7), "8_2": (1, -3, 3, -3), "8_3": (4, -9), "8_4": (2, -5, 5), "8_5": (1, -3, 4, -5),
    "8_6": (2, -6, 7), "8_7": (1, -3, 5, -5), "8_8": (2, -6, 9), "8_9": (1, -3, 5, -7),
    "8_10": (1, -3, 6, -7), "8_11": (2, -7, 9), "8_12": (1, -7, 13), "8_13": (2, -7, 11),
    "8_14": (2, -8, 11), "8_15": (3, -8, 11), "8_16": (1, -4, 8, -9), "8_17": (1, -4, 8, -11),
    "8_18": (1, -5, 10, -13), "8_19": (1, -1, 0, 1), "8_20": (1, -2, 3), "8_21": (1, -4, 5),
}  # fmt: skip
PRIME_KNOTS = {name: half + half[-2::-1] for name, half in _HALVES.items()}
_MOST_CROSSINGS = 8
# The first knots that share the unknot's polynomial have eleven crossings.
_SURELY_UNKNOTTED = 10
_WORDS = {"0_1": "unknot", "3_1": "trefoil", "4_1": "figure-eight", "5_1": "cinquefoil", "5_2": "three-twist"}
_LOWERED, _RAISED = (str.maketrans("0123456789", digits) for digits in ("₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


@dataclass(frozen=True)
class KnotType:
    """What is known of a knot, up to its mirror image. `str` says it in words.

    `crossings` is the least number that was seen, and so bounds the crossing number. `candidates` are the knots
    of at most that many crossings, and at most eight, that have this `polynomial`: "0_1", "5_2", "3_1#4_1".

    >>> import elastica as el
    >>> knot = el.identify_knot(el.sample("trefoil"))
    >>> knot.name, knot.certain, knot.formula
    ('3_1', True, 't² − t + 1')
    """

    polynomial: tuple[int, ...]
    crossings: int
    candidates: tuple[str, ...]

    @property
    def name(self) -> str | None:
        """The only candidate, or None if there is none or there are several."""
        return self.candidates[0] if len(self.candidates) == 1 else None

    @property
    def certain(self) -> bool:
        """Whether the curve shows too few crossings to be a larger knot with the same polynomial."""
        most = _SURELY_UNKNOTTED if self.name == "0_1" else _MOST_CROSSINGS
        return self.name is not None and self.crossings <= most

    @property
    def formula(self) -> str:
        """The polynomial as text."""
        text = ""
        for power, value in reversed(list(enumerate(self.polynomial))):
            if value:
                variable = "t" * (power > 0) + str(power).translate(_RAISED) * (power > 1)
                text += f" {'−+'[value > 0]} {abs(value) if abs(value) > 1 or not power else ''}{variable}"
        return text.removeprefix(" + ")

    def __str__(self) -> str:
        if not self.candidates:
            return "cannot tell: a knot of more than eight crossings"
        if not self.name:
            return f"cannot tell: {' and '.join(map(_typeset, self.candidates))} share its polynomial"
        text = f"{_WORDS[self.name]} ({_typeset(self.name)})" if self.name in _WORDS else _typeset(self.name)
        return text if self.certain else f"{text}, or a larger knot with its polynomial"


def identify_knot(curve: CurvesLike) -> KnotType:
    """Return the `KnotType` of a closed curve: its name if it has up to eight crossings, or why none is given.

    >>> import elastica as el
    >>> print(el.identify_knot(el.knot_sample("4_1")))
    figure-eight (4₁)
    """
    code, signs = simplest_code(curve)
    polynomial, crossings = polynomial_of(code, signs), len(code) // 2
    sums = {
        f"{one}#{other}": tuple(np.convolve(PRIME_KNOTS[one], PRIME_KNOTS[other]).tolist())
        for one, other in combinations_with_replacement(("3_1", "4_1", "5_1", "5_2"), 2)
    }
    candidates = tuple(
        name
        for name, known in ({"0_1": (1,)} | PRIME_KNOTS | sums).items()
        if known == polynomial
        and sum(int(part[0]) for part in name.split("#")) <= min(crossings, _MOST_CROSSINGS)
    )
    return KnotType(polynomial, crossings, candidates)


def _typeset(name: str) -> str:
    return " # ".join(part[0] + part[2:].translate(_LOWERED) for part in name.split("#"))
