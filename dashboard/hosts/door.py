"""What a request meets before the lab: the health check, the check of its origin, and the password."""

import hashlib
import hmac
import re
import unicodedata
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from cachetools import TTLCache
from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher, Rule
from tornado.web import ErrorHandler, RequestHandler, decode_signed_value

from dashboard.hosts.hosting import Hosting, is_loopback, is_private
from dashboard.views.assets import html_template
from elastica import __version__

DAYS_SIGNED_IN = 30
# A class shares one address, and some of it will mistype.
MOST_WRONG_TRIES, SECONDS_TO_FORGET = 30, 60
_MOST_REMEMBERED = 10_000


def door_routes(hosting: Hosting) -> list[Any]:
    """Return Tornado's rules, which must come before all others."""
    routes: list[Any] = [(r"/health", _Health)]
    if hosting.address:
        public = urlsplit(hosting.public_url).netloc.lower()
        is_foreign = _When(lambda request: _is_foreign(request, public))
        routes.append(Rule(is_foreign, ErrorHandler, {"status_code": 403}))
    if hosting.password:
        lock = Lock(hosting.password, urlsplit(hosting.public_url).path or "/")
        routes.append(Rule(_When(lambda request: not lock.is_open_to(request)), _SignIn, {"lock": lock}))
    return routes


class Lock:
    """One password for all visitors.

    The cookie's key comes from the password alone. So it holds in every process and after a restart, and a new
    password signs everybody out.
    """

    def __init__(self, password: str, path: str) -> None:
        self._password, self.path = _normal(password), path
        self.key = hashlib.scrypt(self._password, salt=b"elastica-lab", n=2**14, r=8, p=1)
        # Cookies take no notice of ports, and two labs may share a machine.
        self.cookie = f"lab-{hashlib.sha256(self.key).hexdigest()[:8]}"
        self.wrong_tries: TTLCache[str, int] = TTLCache(_MOST_REMEMBERED, SECONDS_TO_FORGET)

    def fits(self, typed: str) -> bool:
        return hmac.compare_digest(_normal(typed), self._password)

    def is_open_to(self, request: HTTPServerRequest) -> bool:
        given = request.cookies.get(self.cookie)
        return bool(given and decode_signed_value(self.key, self.cookie, given.value, DAYS_SIGNED_IN))


def is_confidential(request: HTTPServerRequest) -> bool:
    """Whether the request came by HTTPS, or never left this machine. A proxy here must say which."""
    if "Origin" in request.headers and not is_private(request.headers["Origin"]):
        return False
    if request.protocol == "https":
        return True
    if not is_loopback(request.remote_ip):
        return False
    said = request.headers.get("X-Forwarded-Proto", "").split(",")
    said += re.findall(r'proto="?(\w+)', request.headers.get("Forwarded", ""))
    if schemes := {scheme.strip().lower() for scheme in said} - {""}:
        return schemes == {"https"}
    return is_private(f"http://{request.host}") and is_loopback(_visitor(request))


class _SignIn(RequestHandler):
    """The form stands at the very address that was asked for, so a link of any length survives it."""

    def initialize(self, lock: Lock) -> None:
        self.lock = lock

    def prepare(self) -> None:
        self.set_header("Cache-Control", "no-store")
        if not is_confidential(self.request):
            self._page(403, "This lab has a password, which it takes only over HTTPS.", has_form=False)

    def get(self) -> None:
        self._page(401, "")

    def post(self) -> None:
        visitor = _visitor(self.request)
        if (tries := self.lock.wrong_tries.get(visitor, 0)) >= MOST_WRONG_TRIES:
            return self._page(429, "Too many wrong tries. Wait a minute.")
        if not self.lock.fits(self.get_body_argument("password", "")):
            self.lock.wrong_tries[visitor] = tries + 1
            return self._page(401, "That is not the password.")
        self.settings["cookie_secret"] = self.lock.key
        is_https = self.request.protocol == "https" or "https" in self.request.headers.get(
            "X-Forwarded-Proto", ""
        )
        self.set_signed_cookie(
            self.lock.cookie,
            "in",
            DAYS_SIGNED_IN,
            # The lab may be opened both through its proxy and here, where it has no path.
            path=self.lock.path if is_https else "/",
            httponly=True,
            samesite="Lax",
            secure=is_https,
        )
        # Relative, since a proxy may have taken a path off the address.
        self.redirect(f"./?{self.request.query}", status=303)

    def _page(self, status: int, message: str, has_form: bool = True) -> None:
        self.set_status(status)
        page = html_template("sign-in.html").replace("MESSAGE", message)
        self.finish(page if has_form else re.sub(r"<fieldset.*</fieldset>", "", page, flags=re.DOTALL))


class _Health(RequestHandler):
    def get(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.write({"status": "ok", "version": __version__})

    def head(self) -> None:
        """Some monitors ask for no more."""


class _When(Matcher):
    def __init__(self, condition: Callable[[HTTPServerRequest], bool]) -> None:
        self._condition = condition

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        return {} if self._condition(request) else None


def _is_foreign(request: HTTPServerRequest, public_host: str) -> bool:
    """Whether another site's page opens the websocket. A container cannot list the names by which it is reached."""
    origin = request.headers.get("Origin", "").partition("://")[2].lower()
    is_socket = "Upgrade" in request.headers and "Origin" in request.headers
    return is_socket and (not origin or origin not in (request.host.lower(), public_host))


def _visitor(request: HTTPServerRequest) -> str:
    """The visitor's address. Only a proxy on this machine is believed, and only for the entry that it added."""
    own = request.remote_ip or ""
    forwarded = request.headers.get("X-Forwarded-For") or request.headers.get("X-Real-IP") or own
    return forwarded.rpartition(",")[2].strip() if is_loopback(own) else own


def _normal(password: str) -> bytes:
    """Keyboards differ in how they spell an accent, and phones add a space."""
    return unicodedata.normalize("NFKC", password.strip()).encode(errors="replace")
