"""The `elastica-lab` command."""

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from urllib.parse import urlsplit

from dashboard.hosts.hosting import Hosting
from elastica import ElasticaError, InputError, __version__

_PASSWORD = "ELASTICA_LAB_PASSWORD"


def main(argv: Sequence[str] | None = None) -> int:
    """Serve the lab, write it as a site, or save a link or the paper's figures. Return the exit status."""
    arguments = (parser := _parser()).parse_args(argv)
    if (arguments.only_lessons or arguments.engine_files) and not arguments.site:
        parser.error("--only-lessons and --engine-files go with --site")
    try:
        # Panel is slow to import, and --help does not need it.
        if arguments.save:
            _save(arguments.save[0], Path(arguments.save[1]), arguments.lessons, arguments.public_url or "")
        elif arguments.site:
            _write_site(arguments)
        elif arguments.figures:
            from dashboard.shell.plates import write_plates

            for file in write_plates(arguments.figures):
                print(file, flush=True)
        else:
            from dashboard.hosts.server import serve

            serve(_hosting(arguments), not arguments.no_browser)
    except (ElasticaError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="elastica-lab", description="Serve Elastica Lab in your browser.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.add_argument("--port", type=_port, default=5006, help="default 5006; 0 takes any free port")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--lan", action="store_true", help="serve the local network too, and print the address"
    )
    where.add_argument("--address", help="listen on this address; 0.0.0.0 is all of them (default 127.0.0.1)")
    parser.add_argument("--processes", type=int, default=1, metavar="N", help="about one for every two cores")
    parser.add_argument(
        "--password-file",
        type=Path,
        metavar="FILE",
        help=f"ask visitors for the password in this file, or else in ${_PASSWORD}",
    )
    parser.add_argument(
        "--certificate", type=Path, metavar="FILE", help="speak HTTPS, with this PEM certificate"
    )
    parser.add_argument(
        "--key", type=Path, metavar="FILE", help="its private key, unless that is in the same file"
    )
    parser.add_argument("--lessons", type=Path, metavar="DIR", help="add the lessons in this folder")
    parser.add_argument(
        "--public-url",
        type=_url,
        metavar="URL",
        help="the lab's address behind a tunnel or a proxy; a site or a saved page links to it",
    )
    parser.add_argument(
        "--published",
        type=_url,
        metavar="URL",
        help="a site from --site, for links that need no server",
    )
    parser.add_argument(
        "--only-lessons",
        action="store_true",
        help="with --site: only your own lessons, and the pages that they use",
    )
    parser.add_argument(
        "--engine-files",
        type=Path,
        metavar="DIR",
        help="with --site: take Pyodide and wheels from here, not the network",
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--save",
        nargs=2,
        metavar=("LINK", "FILE"),
        help="write a link, or ?lesson=NAME, as one HTML file, and exit",
    )
    instead.add_argument("--site", type=Path, metavar="DIR", help="write the lab as plain files, and exit")
    instead.add_argument(
        "--figures", type=Path, metavar="DIR", help="write the paper's figures as SVG and PDF, and exit"
    )
    return parser


def _hosting(arguments: argparse.Namespace) -> Hosting:
    password = os.environ.get(_PASSWORD)
    if file := arguments.password_file:
        try:
            password = file.read_text(encoding="utf-8-sig")
        except UnicodeDecodeError:
            raise InputError(f"{file} is not UTF-8 text") from None
        if len(password.strip().splitlines()) > 1:
            raise InputError(f"{file} must hold the password alone, on one line")
    given = {one.name: getattr(arguments, one.name, None) for one in fields(Hosting)}
    given["password"] = password and password.strip()
    return Hosting(**{name: value for name, value in given.items() if value is not None})


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _url(text: str) -> str:
    parts = urlsplit(text)
    if (
        parts.scheme not in ("http", "https")
        or not parts.hostname
        or parts.query
        or parts.fragment
        or " " in text
    ):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not an address that starts with http:// or https://, without ? or #"
        )
    return text if parts.path else f"{text}/"


def _write_site(arguments: argparse.Namespace) -> None:
    # As an exception, it ends the workers and removes half-written files on its way out.
    earlier = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        from dashboard.hosts.site import write_site

        report = write_site(
            arguments.site,
            arguments.lessons,
            only_lessons=arguments.only_lessons,
            public_url=arguments.public_url or "",
            engine=arguments.engine_files or True,
        )
    finally:
        signal.signal(signal.SIGTERM, earlier)
    print(
        f"Wrote {report.views} views, {report.size / 1e6:.0f} MB, to {arguments.site}. Any file server can serve it."
    )
    for words, names in (("Computed in the browser", report.computing), ("Partly so", report.partly)):
        if names:
            print(f"{words}: {', '.join(name.capitalize() for name in names)}.")
    for note in report.notes:
        print(f"note: {note}", file=sys.stderr)


def _save(address: str, file: Path, folder: Path | None, public_url: str) -> None:
    from dashboard.links.figures import FIGURES
    from dashboard.links.query import parse_link, parted, quoted, read_values
    from dashboard.pages import PAGES
    from dashboard.shell.chrome import with_lesson_step
    from dashboard.shell.document import load_lessons
    from dashboard.shell.sharing import addresses
    from dashboard.shell.webpage import lesson_page, web_page
    from elastica.io.disk import check_destination, save

    check_destination(file)
    addresses.public_url = public_url
    if "=" not in address and "://" not in address:
        raise InputError(f"{quoted(address)} is not a link; copy one from the lab, and put it in quotes")
    if folder and file.suffix == ".md" and file.resolve().parent == folder.resolve():
        raise InputError(f"{file} would take the place of a lesson; save the page as .html")
    link = parse_link(address.strip().partition("#")[0].split("?", 1)[-1] if "=" in address else "")
    if link.lesson == FIGURES:  # One figure is meant, and not the lesson of them all.
        link = with_lesson_step(link, load_lessons())
    name = link.page or "shape"
    if name not in PAGES:
        raise InputError(f"there is no page {quoted(name)}; the pages are {', '.join(PAGES)}")
    page_class = PAGES[name].load()
    own, asked = parted(link.fields)
    values, mistakes = read_values(page_class.model_class, own)
    if link.notes or mistakes:
        raise InputError(" ".join([*link.notes, *mistakes]).replace("was ignored", "is wrong"))
    if link.lesson and not link.page:
        lessons = load_lessons(folder)
        if link.lesson not in lessons:
            raise InputError(
                f"there is no lesson {quoted(link.lesson)}; the lessons are {', '.join(lessons)}"
            )
        if values or asked:
            raise InputError(
                "a whole lesson is saved as it is written; leave the other values out, or name the page"
            )
        html, notes = lesson_page(link.lesson, lessons[link.lesson], link.step, with_tasks=True)
    else:
        html, notes = web_page(page_class, values, link.camera, time=link.time, asked=asked)
    save([(file, html.encode())])
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
