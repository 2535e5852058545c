"""The errors and the warning that the library raises."""

from typing import Any


class ElasticaError(Exception):
    """Base of every error that the library raises on purpose."""


class InputError(ElasticaError, ValueError):
    """A value that cannot be used. The message names it."""


class ConvergenceError(ElasticaError):
    """A solve or a run that stopped early. `partial` is the solution or run so far."""

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class ElasticaWarning(UserWarning):
    """A guess, a loss or a fragile result that the caller should know about."""
