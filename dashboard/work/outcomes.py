"""Run a model's computation, and turn whatever happens into an `Update` that a page can show."""

import logging
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from dashboard.models.base import Inputs, Model, steps
from elastica import ElasticaError, ElasticaWarning

Snapshot = dict[str, Any]
"""All that a page shows of one result, as plain data."""

LACKING = "This needs the package"
"""How a failure begins that a lab with all its packages would not have."""

_log = logging.getLogger("dashboard")
_listening = threading.local()


@dataclass(frozen=True, eq=False)
class Update:
    """The state of a job, and its processor time. With an `error`, `result` is whatever had been found before it."""

    result: Any = None
    fraction: float | None = None
    activity: str = ""
    done: bool = False
    error: str = ""
    notes: tuple[str, ...] = ()
    seconds: float = 0.0


@dataclass(frozen=True, eq=False)
class Background:
    """A page's further work: what was asked, and how far it has come."""

    inputs: Inputs | None = None
    update: Update = Update(done=True)

    @property
    def result(self) -> Any:
        return self.update.result


def updates(model: type[Model], inputs: Inputs) -> Iterator[Update]:
    """Yield the progress of a computation. The last update is `done`."""
    update, partials = Update(), steps(model, inputs)
    while not update.done:
        started = time.thread_time() - update.seconds
        # Only for one step, since in a browser several jobs take turns in one thread.
        with collected_notes() as notes:
            try:
                partial = next(partials)
                result = update.result if partial.result is None else partial.result
                update = Update(result, partial.fraction, partial.activity, notes=update.notes)
            except StopIteration:
                update = replace(update, done=True)
            except Exception as error:
                update = replace(update, done=True, error=explain(error))
        all_notes = tuple(dict.fromkeys((*update.notes, *notes)))
        update = replace(update, notes=all_notes, seconds=time.thread_time() - started)
        yield update


def explain(error: Exception) -> str:
    """Return an error as a sentence. One that the library did not raise on purpose is a bug, and is logged."""
    if isinstance(error, ElasticaError):
        return sentence(str(error))
    if isinstance(error, ModuleNotFoundError):
        return f"{LACKING} “{str(error.name).partition('.')[0]}”, which is not installed here."
    _log.error("unexpected failure", exc_info=error)
    return f"The lab failed on these values ({type(error).__name__}). Its log has the details."


def sentence(text: str) -> str:
    """Capitalise and end a message, but leave a leading symbol such as n as it is."""
    is_word = text[:2].isalpha() or text.startswith("a ")
    return (text[:1].upper() + text[1:] if is_word else text).removesuffix(".") + "."


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    """Collect this thread's `ElasticaWarning`s as sentences. `warnings.catch_warnings` is not thread-safe."""
    if not isinstance(warnings.showwarning, _Router):
        warnings.simplefilter("always", ElasticaWarning)
        warnings.showwarning = _Router(warnings.showwarning)
    outer, _listening.notes = getattr(_listening, "notes", None), []
    try:
        yield _listening.notes
    finally:
        _listening.notes = outer


class _Router:
    def __init__(self, fallback: Any) -> None:
        self.fallback = fallback

    def __call__(self, message: Any, category: type[Warning], *where: Any, **more: Any) -> None:
        notes = getattr(_listening, "notes", None)
        if notes is None or not issubclass(category, ElasticaWarning):
            self.fallback(message, category, *where, **more)
        elif sentence(str(message)) not in notes:
            notes.append(sentence(str(message)))
