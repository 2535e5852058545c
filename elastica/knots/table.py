"""The knots of up to eight crossings, and when a diagram is proved to be one of them."""

from collections.abc import Iterable
from functools import cache, reduce
from itertools import combinations_with_replacement

import numpy as np

from elastica.knots.chirality import jones_of
from elastica.knots.codes import Code

# A knot's prime factors: each a name, and 1 if it is right-handed, −1 if left-handed, or 0 if achiral.
Factors = tuple[tuple[str, int], ...]
# The lowest power of a Jones polynomial, and the coefficients from there up.
Jones = tuple[int, tuple[int, ...]]

# By Rolfsen's number: Alexander's coefficients up to the middle one, and the Jones polynomial of the
# right-handed form, which is the one whose powers lean to the positive side.
PRIME_KNOTS: dict[str, tuple[tuple[int, ...], Jones]] = {
    "3_1": ((1, -1), (1, (1, 0, 1, -1))),
    "4_1": ((1, -3), (-2, (1, -1, 1, -1, 1))),
    "5_1": ((1, -1, 1), (2, (1, 0, 1, -1, 1, -1))),
    "5_2": ((2, -3), (1, (1, -1, 2, -1, 1, -1))),
    "6_1": ((2, -5), (-2, (1, -1, 2, -2, 1, -1, 1))),
    "6_2": ((1, -3, 3), (-1, (1, -1, 2, -2, 2, -2, 1))),
    "6_3": ((1, -3, 5), (-3, (-1, 2, -2, 3, -2, 2, -1))),
    "7_1": ((1, -1, 1, -1), (3, (1, 0, 1, -1, 1, -1, 1, -1))),
    "7_2": ((3, -5), (1, (1, -1, 2, -2, 2, -1, 1, -1))),
    "7_3": ((2, -3, 3), (2, (1, -1, 2, -2, 3, -2, 1, -1))),
    "7_4": ((4, -7), (1, (1, -2, 3, -2, 3, -2, 1, -1))),
    "7_5": ((2, -4, 5), (2, (1, -1, 3, -3, 3, -3, 2, -1))),
    "7_6": ((1, -5, 7), (-1, (1, -2, 3, -3, 4, -3, 2, -1))),
    "7_7": ((1, -5, 9), (-3, (-1, 3, -3, 4, -4, 3, -2, 1))),
    "8_1": ((3, -7), (-2, (1, -1, 2, -2, 2, -2, 1, -1, 1))),
    "8_2": ((1, -3, 3, -3), (0, (1, -1, 2, -2, 3, -3, 2, -2, 1))),
    "8_3": ((4, -9), (-4, (1, -1, 2, -3, 3, -3, 2, -1, 1))),
    "8_4": ((2, -5, 5), (-3, (1, -1, 2, -3, 3, -3, 3, -2, 1))),
    "8_5": ((1, -3, 4, -5), (0, (1, -1, 3, -3, 3, -4, 3, -2, 1))),
    "8_6": ((2, -6, 7), (-1, (1, -1, 3, -4, 4, -4, 3, -2, 1))),
    "8_7": ((1, -3, 5, -5), (-2, (-1, 2, -2, 4, -4, 4, -3, 2, -1))),
    "8_8": ((2, -6, 9), (-3, (-1, 2, -3, 5, -4, 4, -3, 2, -1))),
    "8_9": ((1, -3, 5, -7), (-4, (1, -2, 3, -4, 5, -4, 3, -2, 1))),
    "8_10": ((1, -3, 6, -7), (-2, (-1, 2, -3, 5, -4, 5, -4, 2, -1))),
    "8_11": ((2, -7, 9), (-1, (1, -2, 4, -4, 5, -5, 3, -2, 1))),
    "8_12": ((1, -7, 13), (-4, (1, -2, 4, -5, 5, -5, 4, -2, 1))),
    "8_13": ((2, -7, 11), (-3, (-1, 3, -4, 5, -5, 5, -3, 2, -1))),
    "8_14": ((2, -8, 11), (-1, (1, -2, 4, -5, 6, -5, 4, -3, 1))),
    "8_15": ((3, -8, 11), (2, (1, -2, 5, -5, 6, -6, 4, -3, 1))),
    "8_16": ((1, -4, 8, -9), (-2, (-1, 3, -4, 6, -6, 6, -5, 3, -1))),
    "8_17": ((1, -4, 8, -11), (-4, (1, -3, 5, -6, 7, -6, 5, -3, 1))),
    "8_18": ((1, -5, 10, -13), (-4, (1, -4, 6, -7, 9, -7, 6, -4, 1))),
    "8_19": ((1, -1, 0, 1), (3, (1, 0, 1, 0, 0, -1))),
    "8_20": ((1, -2, 3), (-1, (-1, 2, -1, 2, -1, 1, -1))),
    "8_21": ((1, -4, 5), (1, (2, -2, 3, -3, 2, -2, 1))),
}  # fmt: skip
_MOST_CROSSINGS = 8
# Among the knots of up to ten crossings, only 10₁₃₂, 10₁₂₉ and 10₁₅₆ share both polynomials with one of these.
SURE_CROSSINGS = 10
_WITH_A_TWIN = ("5_1", "8_8", "8_16")
# Tuzun and Sikora checked that no knot of up to 22 crossings has the unknot's Jones polynomial.
_SURELY_UNKNOTTED = 22
# The bracket's cost grows exponentially, and for a larger diagram it would prove nothing.
_MOST_FOR_JONES = 40


def look_up(code: Code, alexander: tuple[int, ...]) -> tuple[list[Factors], bool]:
    """Return the small knots that have a diagram's polynomials, and whether it must be the only such one."""
    crossings, alike = len(code) // 2, _small_knots().get(alexander, {})
    if not alike or crossings > _MOST_FOR_JONES:
        return list(alike.values()), False
    terms = jones_of(code)
    factors = alike.get((min(terms), tuple(terms.get(k, 0) for k in range(min(terms), max(terms) + 1))))
    if factors is None:
        return [], False
    has_twin = len(factors) == 1 and factors[0][0] in _WITH_A_TWIN
    return [factors], crossings <= (SURE_CROSSINGS - has_twin if factors else _SURELY_UNKNOTTED)


def mirrored(factors: Factors) -> Factors:
    return tuple((name, -hand) for name, hand in factors)


def multiplied(polynomials: Iterable[tuple[int, ...]]) -> tuple[int, ...]:
    """Return the product, in Python's integers, which do not overflow."""
    return tuple(reduce(np.convolve, (np.array(p, object) for p in polynomials), np.ones(1, object)))


@cache
def _small_knots() -> dict[tuple[int, ...], dict[Jones, Factors]]:
    """Return the unknot, the prime knots in both hands, and their sums, by their two polynomials."""
    primes: dict[tuple[str, int], tuple[tuple[int, ...], Jones]] = {}
    for name, (half, (lowest, terms)) in PRIME_KNOTS.items():
        image = (1 - lowest - len(terms), terms[::-1])
        hand = int(image != (lowest, terms))
        primes[name, hand] = half + half[-2::-1], (lowest, terms)
        primes[name, -hand] = half + half[-2::-1], image
    table: dict[tuple[int, ...], dict[Jones, Factors]] = {}
    for factors in (sum_ for count in range(3) for sum_ in combinations_with_replacement(primes, count)):
        if sum(int(name[0]) for name, _ in factors) <= _MOST_CROSSINGS:
            parts = [primes[factor] for factor in factors]
            jones = sum(low for _, (low, _) in parts), multiplied(terms for _, (_, terms) in parts)
            table.setdefault(multiplied(alexander for alexander, _ in parts), {})[jones] = factors
    return table
