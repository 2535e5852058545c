"""Numbers as text that keeps their full precision, so that whatever a page shows can also be plotted."""

import math
import re
from collections.abc import Mapping
from typing import Any, Self

# One number, and perhaps a unit. A unit has no digits but in a power, so that "3 of 5" and "3₁" are no numbers.
_WITH_UNIT = re.compile(
    r"([-+]?(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]*)?(?:e[-+]?[0-9]+)?)(?:[%°]|\s[^\W\d][^\s\d]*)?"
)


class Numeral(str):
    """Text for a readout, with the number that it stands for, or several by name. An added unit keeps them.

    >>> from dashboard.pages.base import Numeral
    >>> Numeral("12%", 12.345).numbers, (Numeral("(1, 2)", {"x": 1.1, "z": 2.2}) + " mm").numbers
    ({'': 12.345}, {'x': 1.1, 'z': 2.2})
    """

    numbers: dict[str, float]

    def __new__(cls, text: str, value: float | Mapping[str, float] = math.nan) -> Self:
        self = super().__new__(cls, text)
        parts = value if isinstance(value, Mapping) else {"": value}
        self.numbers = {name: float(part) for name, part in parts.items() if math.isfinite(part)}
        return self

    def __add__(self, other: Any) -> str:
        return self._within(str.__add__(self, other), other)

    def __radd__(self, other: str) -> str:
        return self._within(str.__add__(other, self), other)

    def _within(self, text: str, added: str) -> str:
        # A digit or a sign could make the whole another number.
        return text if re.search("[-−0-9]", added) else Numeral(text, self.numbers)


def numbers_in(text: str) -> dict[str, float]:
    """Return a numeral's numbers. Plain text that is one number, perhaps with a unit, gives that as it is written."""
    if isinstance(text, Numeral):
        return text.numbers
    found = _WITH_UNIT.fullmatch(str(text).strip().replace("−", "-"))
    return Numeral(text, float(found[1].replace(",", ""))).numbers if found else {}


def number(value: float, digits: int = 5) -> str:
    """Format a number for a readout. A sweep still gets all its digits.

    >>> from dashboard.pages.base import number
    >>> number(-3.14159265), number(2, digits=3)
    ('−3.1416', '2.00')
    """
    text = f"{value + 0.0:#.{digits}g}".replace("e-0", "e-").replace("-", "−").removesuffix(".")
    return Numeral(text, value)


def small(value: float) -> str:
    """Format a residual or an error. A sweep still gets all its digits.

    >>> from dashboard.pages.base import small
    >>> small(0.00000123)
    '1.2e−6'
    """
    text = f"{value:.1e}".replace("e-0", "e-").replace("e+00", "").replace("-", "−")
    return Numeral(text if value else "0", value)
