"""The errors and the warning that the library raises."""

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
