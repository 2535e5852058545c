"""Serve the lab."""

import asyncio
import contextlib
import gc
import signal
import socket
import webbrowser
from pathlib import Path
from urllib.parse import urlsplit

import panel as pn
import psutil
from bokeh.settings import settings
from panel.io.application import build_applications

from dashboard import limits
from dashboard.hosts import static
from dashboard.hosts.turnstile import Turnstile
from dashboard.pages import PAGES
from dashboard.shell.document import lab, load_lessons
from dashboard.shell.sharing import addresses
from dashboard.views import internals
from dashboard.views.figures import draw_elsewhere
from dashboard.work.ahead import ahead_jobs
from dashboard.work.jobs import shared_jobs


def serve(
    port: int, lan: bool, open_browser: bool, lessons: Path | None, public_url: str = "", published: str = ""
) -> None:
    """Run the server until it is interrupted. It listens on loopback unless `lan` is set."""
    load_lessons(lessons)
    addresses.public_url, addresses.published = public_url, published
    asyncio.run(_run(port or free_port(), lan, open_browser, lessons))


def _own_hosts(lan: bool) -> list[str]:
    """Return the names by which browsers may reach this machine, the one to tell others first."""
    hosts = ["localhost", "127.0.0.1"]
    if not lan:
        return hosts
    name = socket.gethostname().lower()
    return list(dict.fromkeys([*_lan_addresses(), name, f"{name.removesuffix('.local')}.local", *hosts]))


def _lan_addresses() -> list[str]:
    """Return the IPv4 addresses of the interfaces that are up, the likeliest classroom network first."""
    interfaces = psutil.net_if_stats()
    addresses = [
        found.address
        for name, listed in psutil.net_if_addrs().items()
        for found in listed
        if found.family == socket.AF_INET and not found.address.startswith("127.")
        if name in interfaces and interfaces[name].isup
    ]
    # Container bridges sit in 172.*, and 169.254.* means that the network gave no address.
    return sorted(addresses, key=lambda address: (address.startswith("169.254."), address.startswith("172.")))


def _origin(url: str) -> str:
    """A browser leaves a scheme's own port out of its origin, and Bokeh then takes it for 80, even with HTTPS."""
    parts = urlsplit(url)
    is_usual = parts.port in (None, 443 if parts.scheme == "https" else 80)
    return f"{parts.hostname}:{80 if is_usual else parts.port}"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


async def _run(port: int, lan: bool, open_browser: bool, lessons: Path | None) -> None:
    hosts = [f"{host}:{port}" for host in _own_hosts(lan)]
    if lan:
        addresses.lan_host = hosts[0]
    settings.perform_document_validation = False  # Every visitor gets the same layout.
    applications = build_applications(lambda: lab(lessons=lessons), title="Elastica Lab")
    applications["/"].add(Turnstile(load_lessons(lessons)))
    server = pn.io.server.get_server(
        applications,
        port=port,
        address="0.0.0.0" if lan else "127.0.0.1",
        websocket_origin=hosts + [_origin(addresses.public_url)] * bool(addresses.public_url),
        # A phone on a crowded network can take this long to load the scripts and connect.
        unused_session_lifetime_milliseconds=limits.SECONDS_TO_CONNECT * 1000,
        check_unused_sessions_milliseconds=5000,
        websocket_max_message_size=2 * limits.MAX_UPLOAD_BYTES,
        compress_response=True,
    )
    internals.add_routes(server, static.ROUTES)
    _warm_up()
    server.start()
    print(f"Elastica Lab is at http://localhost:{port}/", flush=True)
    if lan:
        print(f"On this network it is at http://{hosts[0]}/", flush=True)
    if open_browser:
        webbrowser.open(f"http://localhost:{port}/")
    stopped = asyncio.Event()
    with contextlib.suppress(NotImplementedError):  # Windows has no such handlers.
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stopped.set)
    try:
        await stopped.wait()
    finally:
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
