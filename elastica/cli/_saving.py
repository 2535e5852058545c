"""Finished work is saved before a signal ends the command."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from elastica.cli import out_of_memory
from elastica.errors import ConvergenceError

Frame = TypeVar("Frame")
INTERRUPTED = "interrupted"


@contextmanager
def signals_held() -> Iterator[None]:
    """Put Ctrl-C and SIGTERM off until the block has ended. A second Ctrl-C ends it at once."""
    held: list[int] = []

    def hold(number: int, frame: object) -> None:
        if number == signal.SIGINT and number in held:
            raise KeyboardInterrupt
        held.append(number)

    # Only the main thread gets signals.
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: signal.signal(number, hold) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if held:
        signal.raise_signal(held[0])


def until_interrupted(coming: Iterator[Frame], saving: ExitStack) -> Iterator[Frame]:
    """A signal or a lack of memory ends the run like any early stop, so that its frames are still saved."""
    try:
        yield from coming
    except KeyboardInterrupt:
        raise ConvergenceError(INTERRUPTED) from None
    except MemoryError as error:
        raise ConvergenceError(out_of_memory(error)) from None
    finally:
        saving.enter_context(signals_held())
