"""The `elastica-lab` command."""

import argparse
import errno
import sys
from collections.abc import Sequence
from pathlib import Path

from elastica import ElasticaError, InputError, __version__


def main(argv: Sequence[str] | None = None) -> int:
    """Serve the lab, or save one link as a web page. Return the exit status."""
    arguments = _parser().parse_args(argv)
    try:
        if arguments.save:
            _save(arguments.save[0], Path(arguments.save[1]))
        else:
            from dashboard.hosts.server import serve  # Panel is slow to import, and --help does not need it.

            serve(arguments.port, arguments.lan, not arguments.no_browser, arguments.lessons)
    except (ElasticaError, OSError) as error:
        taken = isinstance(error, OSError) and error.errno == errno.EADDRINUSE
        print(
            f"error: {f'port {arguments.port} is in use; choose another with --port' if taken else error}",
            file=sys.stderr,
        )
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="elastica-lab", description="Serve Elastica Lab in your browser.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.add_argument("--port", type=_port, default=5006, help="default 5006; 0 takes any free port")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--lan", action="store_true", help="serve the local network too, and print the address"
    )
    parser.add_argument("--lessons", type=Path, metavar="DIR", help="add the lessons in this folder")
    parser.add_argument(
        "--save", nargs=2, metavar=("LINK", "FILE"), help="write a link as one HTML file, and exit"
    )
    return parser


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _save(address: str, file: Path) -> None:
    from dashboard.links.query import parse_link, quoted, read_values
    from dashboard.pages import PAGES
    from dashboard.shell.webpage import web_page
    from elastica.io.disk import save

    if "=" not in address and "://" not in address:
        raise InputError(f"{quoted(address)} is not a link; copy one from the lab, and put it in quotes")
    link = parse_link(address.strip().partition("#")[0].split("?", 1)[-1] if "=" in address else "")
    name = link.page or "shape"
    if name not in PAGES:
        raise InputError(f"there is no page {quoted(name)}; the pages are {', '.join(PAGES)}")
    if link.lesson and not link.page:
        raise InputError("this link names only a lesson; open it, and copy the full link of the step")
    page_class = PAGES[name].load()
    values, mistakes = read_values(page_class.model_class, link.fields)
    if link.notes or mistakes:
        raise InputError(" ".join([*link.notes, *mistakes]).replace("was ignored", "is wrong"))
    html, notes = web_page(page_class, values, link.camera)
    save([(file, html.encode())])
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
