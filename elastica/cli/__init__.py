"""The `elastica` command. Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`."""

import argparse
import pkgutil
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from elastica._version import __version__
from elastica.errors import ElasticaError, ElasticaWarning


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand, and return the exit status: 0, 1 for an explained failure, 128 + a signal's number."""
    parser = argparse.ArgumentParser(prog="elastica", description="Solve, measure and move elastic curves.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in (found.name for found in pkgutil.iter_modules(__path__) if not found.name.startswith("_")):
        module = import_module(f"elastica.cli.{name}")
        subparser = subparsers.add_parser(name, help=module.__doc__, description=module.__doc__)
        # Before Python 3.13, argparse takes -1e-3 for an option.
        subparser._negative_number_matcher = re.compile(r"-\.?\d")
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    with warnings.catch_warnings(), _terminated_as_interrupted() as received:
        warnings.simplefilter("always", ElasticaWarning)
        warnings.showwarning = lambda message, *_: print(f"note: {message}", file=sys.stderr)
        try:
            arguments.run(arguments)
        except (ElasticaError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
        except MemoryError as error:
            print(f"error: {out_of_memory(error)}", file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            return 128 + (received[0] if received else signal.SIGINT)
    return 0


def out_of_memory(error: MemoryError) -> str:
    asked = f" ({error})" if str(error) else ""
    return (
        f"there is not enough memory{asked}; use fewer vertices or frames. A flow needs about 4 kB a vertex"
    )


@contextmanager
def _terminated_as_interrupted() -> Iterator[list[int]]:
    """Make SIGTERM end a command as Ctrl-C does, so that it saves the same. Yield the signals received."""
    received: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        received.append(number)
        # `timeout` signals a process and then its group. The repeat must not stop the saving.
        if len(received) == 1:
            raise KeyboardInterrupt

    if threading.current_thread() is not threading.main_thread():  # Only that thread gets signals.
        yield received
        return
    before = signal.signal(signal.SIGTERM, interrupt)
    try:
        yield received
    finally:
        signal.signal(signal.SIGTERM, before)
