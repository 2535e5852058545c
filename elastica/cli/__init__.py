"""The `elastica` command. Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`."""

import argparse
import pkgutil
import re
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from elastica._version import __version__
from elastica.errors import ElasticaError, ElasticaWarning


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand, and return the exit status: 0, 1 for an explained failure, 130 if interrupted."""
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
    with warnings.catch_warnings():
        warnings.simplefilter("always", ElasticaWarning)
        warnings.showwarning = lambda message, *_: print(f"note: {message}", file=sys.stderr)
        try:
            arguments.run(arguments)
        except (ElasticaError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            return 130
    return 0
