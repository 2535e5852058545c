"""Serve the lab."""

import asyncio
import contextlib
import errno
import gc
import logging
import signal
import socket
import webbrowser
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from urllib.parse import urlsplit

import panel as pn
from bokeh.settings import settings
from panel.io.application import build_applications
from tornado.netutil import bind_sockets

from dashboard import limits
from dashboard.hosts import static
from dashboard.hosts.door import door_routes
from dashboard.hosts.hosting import LOOPBACK, Hosting
from dashboard.hosts.processes import run_several
from dashboard.hosts.turnstile import Turnstile
from dashboard.pages import PAGES
from dashboard.shell.document import lab, load_lessons
from dashboard.shell.sharing import addresses
from dashboard.views import internals
from dashboard.views.figures import draw_elsewhere
from dashboard.work.ahead import ahead_jobs
from dashboard.work.jobs import shared_jobs
from elastica import InputError


def serve(hosting: Hosting, open_browser: bool) -> None:
    """Run the server until it is interrupted."""
    load_lessons(hosting.lessons)
    hosting.tls()
    sockets = _listening(hosting)
    hosting = replace(hosting, port=sockets[0].getsockname()[1])

    def announce() -> None:
        print(f"Elastica Lab is at {hosting.own_url}", flush=True)
        if hosting.lan:
            print(f"On this network it is at {hosting.scheme}://{hosting.own_hosts()[0]}/", flush=True)
        if open_browser:
            webbrowser.open(hosting.own_url)

    if hosting.processes == 1:
        _serve_on(sockets, hosting, announce)
    else:
        run_several(partial(_serve_on, sockets, hosting), hosting.processes, announce)


def _listening(hosting: Hosting) -> list[socket.socket]:
    try:
        return bind_sockets(hosting.port, hosting.interface)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"port {hosting.port} is in use; choose another with --port") from None
        raise InputError(
            f"cannot listen on {hosting.interface}, port {hosting.port}: {error.strerror}"
        ) from None


def _serve_on(sockets: list[socket.socket], hosting: Hosting, on_ready: Callable[[], None]) -> None:
    addresses.public_url, addresses.published = hosting.public_url, hosting.published
    if hosting.lan:
        addresses.lan_host = hosting.own_hosts()[0]
    asyncio.run(_run(sockets, hosting, on_ready))


def _origins(hosting: Hosting) -> list[str]:
    if hosting.address:  # The door checks the origin, so Bokeh's warning about this is wrong.
        logging.getLogger("bokeh.server.util").setLevel(logging.ERROR)
        return ["*"]
    urls = [f"{hosting.scheme}://{host}" for host in hosting.own_hosts()]
    return [_origin(url) for url in (*urls, hosting.public_url) if url]


def _origin(url: str) -> str:
    """A browser leaves a scheme's own port out of its origin, and Bokeh then takes it for 80, even with HTTPS."""
    parts = urlsplit(url)
    is_usual = parts.port in (None, 443 if parts.scheme == "https" else 80)
    return f"{parts.hostname}:{80 if is_usual else parts.port}"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


async def _run(sockets: list[socket.socket], hosting: Hosting, on_ready: Callable[[], None]) -> None:
    settings.perform_document_validation = False  # Every visitor gets the same layout.
    applications = build_applications(lambda: lab(lessons=hosting.lessons), title="Elastica Lab")
    applications["/"].add(Turnstile(load_lessons(hosting.lessons)))
    server = pn.io.server.get_server(
        applications,
        address=LOOPBACK,
        websocket_origin=_origins(hosting),
        # A phone on a crowded network can take this long to load the scripts and connect.
        unused_session_lifetime_milliseconds=limits.SECONDS_TO_CONNECT * 1000,
        check_unused_sessions_milliseconds=5000,
        websocket_max_message_size=2 * limits.MAX_UPLOAD_BYTES,
        compress_response=True,
        # These would be copied into the page: the cookie that signs a visitor in, and their long link again.
        include_cookies=[],
        exclude_headers=["Cookie", "Referer"],
    )
    internals.add_routes(server, [*door_routes(hosting), *static.ROUTES])
    listener = internals.listen_instead(server, hosting.tls())
    _warm_up()
    server.start()
    for one in sockets:
        one.setblocking(False)  # A socket from the parent process has forgotten that.
    listener.add_sockets(sockets)
    stopped = asyncio.Event()
    with contextlib.suppress(NotImplementedError):  # Windows has no such handlers.
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stopped.set)
    on_ready()
    try:
        await stopped.wait()
    finally:
        listener.stop()
        server.stop(wait=False)
        shared_jobs.close()
        ahead_jobs.close()


def _warm_up() -> None:
    """Import now what would otherwise stall every visitor when the first one opens a page."""
    draw_elsewhere()
    # With one spare, the first job would share its core with the imports of the next.
    shared_jobs.warm_up(spares=2)
    ahead_jobs.warm_up()
    for file in internals.library_files().values():
        static.compressed(file)
    for entry in PAGES.values():
        entry.load()
    # The collector need not walk the imported libraries again at every visit.
    gc.collect()
    gc.freeze()
