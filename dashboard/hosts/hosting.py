"""Where the served lab listens, and by which names it is reached."""

import ipaddress
import socket
import ssl
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from elastica import InputError

MAX_PROCESSES = 64
LOOPBACK, EVERYWHERE = "127.0.0.1", "0.0.0.0"


@dataclass(frozen=True)
class Hosting:
    """All that `elastica-lab` is told about serving. `lan` listens everywhere, under this machine's own names."""

    port: int
    address: str | None = None
    lan: bool = False
    processes: int = 1
    lessons: Path | None = None
    public_url: str = ""
    published: str = ""
    password: str | None = field(default=None, repr=False)
    certificate: Path | None = None
    key: Path | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.processes <= MAX_PROCESSES:
            raise InputError(f"--processes must be from 1 to {MAX_PROCESSES}, not {self.processes}")
        if self.key and not self.certificate:
            raise InputError("--key needs --certificate")
        if self.password is None:
            return
        if not self.password:
            raise InputError("the password is empty")
        if not self.is_local and not self.certificate:
            raise InputError(
                "the password would cross the network as plain text; give --certificate, or listen on "
                "this machine alone, behind a proxy or a tunnel that speaks HTTPS"
            )
        if self.public_url and not is_private(self.public_url):
            raise InputError("with a password, --public-url must start with https://")

    @property
    def interface(self) -> str:
        return self.address or (EVERYWHERE if self.lan else LOOPBACK)

    @property
    def is_local(self) -> bool:
        return is_loopback(self.interface)

    @property
    def scheme(self) -> str:
        return "https" if self.certificate else "http"

    @property
    def own_url(self) -> str:
        """The lab's address on this machine."""
        host = "localhost" if self.interface in (LOOPBACK, EVERYWHERE, "::") else self.interface
        return f"{self.scheme}://{f'[{host}]' if ':' in host else host}:{self.port}/"

    def own_hosts(self) -> list[str]:
        """The names by which browsers may reach this machine, with the port; the one to tell others first."""
        names = ["localhost", LOOPBACK]
        if self.lan:
            name = socket.gethostname().lower()
            names = [*_lan_addresses(), name, f"{name.removesuffix('.local')}.local", *names]
        return [f"{name}:{self.port}" for name in dict.fromkeys(names)]

    def tls(self) -> ssl.SSLContext | None:
        if not self.certificate:
            return None
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        try:
            context.load_cert_chain(self.certificate, self.key, password="")
        except OSError as error:
            files = f"{self.certificate} and {self.key or 'the key in it'}"
            raise InputError(
                f"cannot use {files}: they must be PEM, belong together and have no passphrase ({error.strerror})"
            ) from None
        return context


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def is_private(url: str) -> bool:
    """Whether nobody on the way can read what a browser sends to this address."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    return parts.scheme == "https" or is_loopback(parts.hostname)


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
