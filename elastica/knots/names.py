"""A knot's name and hand, as far as its invariants and its crossings prove them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice, product

from elastica.knots.alexander import alexander_of
from elastica.knots.chirality import signature_of
from elastica.knots.codes import Code
from elastica.knots.table import Factors, look_up, mirrored, multiplied
from elastica.result import Record

_WORDS = {
    "0_1": "unknot",
    "3_1": "trefoil",
    "4_1": "figure-eight",
    "5_1": "cinquefoil",
    "5_2": "three-twist",
    "3_1#3_1": "granny knot",
    "3_1#3_1*": "square knot",
}
_LOWERED, _RAISED = (str.maketrans("0123456789", digits) for digits in ("₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
_MOST_CANDIDATES = 16


@dataclass(frozen=True)
class KnotType(Record):
    """What is known of a knot. `description` says it in words, and `str` does without the hand.

    `polynomial` is Alexander's. `crossings` is the least number that was reached, and so bounds the crossing
    number. `candidates` are the knots with the same invariants, among sums of knots of up to eight crossings:
    "0_1", "5_2", "3_1#4_1", "3_1#3_1*". The knot is `certain` if it has too few crossings to be any other.
    `handedness` is "right", "left", "achiral" for a knot that is its own mirror image, or None if not known.
    A mirror negates the `signature`, which is −2 for the right-handed trefoil.

    An open chain has this knot in a `share` of its `closures`, and the `others` in the rest.

    >>> import elastica as el
    >>> knot = el.identify_knot(el.sample("trefoil"))
    >>> knot.name, knot.handedness, knot.certain, knot.formula
    ('3_1', 'left', True, 't² − t + 1')
    """

    polynomial: tuple[int, ...]
    crossings: int
    candidates: tuple[str, ...]
    certain: bool = False
    handedness: str | None = None
    signature: int = 0
    share: float = 1.0
    closures: int = 0
    others: tuple[KnotType, ...] = ()

    @property
    def name(self) -> str | None:
        """The name that the knot shares with its mirror image, or None unless it is `certain`."""
        return self.candidates[0] if self.certain else None

    @property
    def label(self) -> str:
        """The name and the hand in a few words, or "cannot tell"."""
        return self._hand + _in_words(self.name) if self.name else "cannot tell"

    @property
    def formula(self) -> str:
        """The polynomial as text."""
        text = ""
        for power, value in reversed(list(enumerate(self.polynomial))):
            if value:
                variable = "t" * (power > 0) + str(power).translate(_RAISED) * (power > 1)
                text += f" {'−+'[value > 0]} {abs(value) if abs(value) > 1 or not power else ''}{variable}"
        return text.removeprefix(" + ")

    @property
    def description(self) -> str:
        """All that is known, in words: the hand, the name or the candidates, and an open chain's share."""
        return self._words(self._hand)

    @property
    def _hand(self) -> str:
        return f"{self.handedness}-handed " if self.handedness in ("left", "right") else ""

    def __str__(self) -> str:
        return self._words(hand="")

    def _words(self, hand: str) -> str:
        if self.name:
            text = hand + _in_words(self.name)
        elif self.candidates:
            alike = " or ".join(map(_typeset, self.candidates))
            text = f"cannot tell: {alike}, or a knot of up to {self.crossings} crossings with the same invariants"
        else:
            text = f"cannot tell: a {hand}knot of more than eight crossings"
        share = f", in {round(self.share * self.closures)} of {self.closures} closures"
        return text + share if self.closures else text


def knot_of(summands: Sequence[Code]) -> KnotType:
    """Return what is known of the connected sum of some diagrams."""
    polynomials, signature = [alexander_of(code) for code in summands], sum(map(signature_of, summands))
    found = [look_up(code, polynomial) for code, polynomial in zip(summands, polynomials, strict=True)]
    sums = islice(product(*(matches for matches, _ in found)), _MOST_CANDIDATES)
    named = [_name_and_hand(tuple(chain(*parts))) for parts in sums]
    certain = all(is_proved for _, is_proved in found)
    hand = named[0][1] if certain else "right" if signature < 0 else "left" if signature else None
    candidates = tuple(dict.fromkeys(name for name, _ in named))
    return KnotType(
        multiplied(polynomials), sum(map(len, summands)) // 2, candidates, certain, hand, signature
    )


def _name_and_hand(factors: Factors) -> tuple[str, str]:
    """Of a knot and its mirror image, the right-handed one has its right-handed factors first, and gives the name."""
    own, image = (
        sorted((*map(int, name.split("_")), hand < 0) for name, hand in knot)
        for knot in (factors, mirrored(factors))
    )
    name = "#".join(f"{crossings}_{number}{'*' * left}" for crossings, number, left in min(own, image))
    return name or "0_1", "achiral" if own == image else "right" if own < image else "left"


def _in_words(name: str) -> str:
    return f"{_WORDS[name]} ({_typeset(name)})" if name in _WORDS else _typeset(name)


def _typeset(name: str) -> str:
    return " # ".join(part[0] + part[2:].translate(_LOWERED) for part in name.split("#"))
