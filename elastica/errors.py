"""The errors and the warning that the library raises."""

from collections.abc import Callable
from typing import Any


class ElasticaError(Exception):
    """Base of every error that the library raises on purpose.

    >>> import elastica as el
    >>> try:
    ...     el.solve(area=0, volume=0)
    ... except el.ElasticaError as error:
    ...     print("shrinks to a point" in str(error))
    True
    """


class InputError(ElasticaError, ValueError):
    """A value that cannot be used. The message names it.

    >>> import elastica as el
    >>> try:
    ...     el.sample("granny")
    ... except el.InputError as error:
    ...     print("granny" in str(error))
    True
    """

    def within(self, place: str) -> "InputError":
        """Return the same error, with the place where it arose in front."""
        return InputError(f"{place}: {self}")


class ChoiceError(InputError):
    r"""A file that can be read in more than one way. `choices` maps a label to keywords for `read`.

    >>> import elastica as el
    >>> table = b"10,1.5,0\n20,0,1.5\n30,-1.5,0\n40,0,-1.5\n"
    >>> try:
    ...     el.io.decode(table, "ring.csv")
    ... except el.ChoiceError as error:
    ...     print(list(error.choices.values()))
    [{'columns': '1,2'}, {'columns': '0,1,2'}]
    """

    def __init__(self, cause: str, choices: dict[str, dict[str, Any]]) -> None:
        super().__init__(cause, choices)
        self.cause, self.choices = cause, choices

    def __str__(self) -> str:
        return self.spelled(lambda name, value: f"{name}={value!r}")

    def spelled(self, spell: Callable[[str, Any], str]) -> str:
        """Return the message, with each keyword and its value as `spell` writes them."""
        ways = (
            f"{label[0].lower()}{label[1:]} ({' '.join(spell(*option) for option in options.items())})"
            for label, options in self.choices.items()
        )
        return f"{self.cause}. Choose: {'; or '.join(ways)}"

    def within(self, place: str) -> "ChoiceError":
        return ChoiceError(f"{place}: {self.cause}", self.choices)


class ConvergenceError(ElasticaError):
    """A solve or a run that stopped early. `partial` is the solution or run so far.

    >>> import elastica as el
    >>> try:
    ...     el.solve_bending(length=10, holonomy=2, n=16, time_limit=1e-9)
    ... except el.ConvergenceError as error:
    ...     print(error.partial.converged)
    False
    """

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class ElasticaWarning(UserWarning):
    """A guess, a loss or a fragile result that the caller should know about.

    >>> import warnings
    >>> import elastica as el
    >>> with warnings.catch_warnings(record=True, action="always") as notes:
    ...     curve = el.Curve([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1e-9, 0]])  # The first point again.
    >>> notes[0].category is el.ElasticaWarning
    True
    """
