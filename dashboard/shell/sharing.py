"""A link as others can open it, and its QR code."""

from dataclasses import dataclass
from urllib.parse import urlsplit

from dashboard.messages import Answer

# A denser code than this cannot be read from a projector.
_MOST_QR_CHARACTERS = 1200


@dataclass
class Addresses:
    """Where others reach this lab: on the local network, or through a proxy; and a site that it has published.

    The process has one of these, `addresses`, whose fields a script for `panel serve` may set.

    >>> from dashboard.shell.sharing import addresses
    >>> addresses.public_url or "the address in the visitor's browser"
    "the address in the visitor's browser"
    """

    lan_host: str = ""
    public_url: str = ""
    published: str = ""


addresses = Addresses()


def sharing(url: str) -> Answer:
    """Return the link for others, and its QR code as rows of 0 and 1, or None if it is too long."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return {"url": "", "rows": None, "local": False}
    local = parts.hostname in ("localhost", "127.0.0.1", "::1")
    if addresses.public_url:
        url, local = f"{addresses.public_url}?{parts.query}", False
    elif local and addresses.lan_host:
        url, local = parts._replace(netloc=addresses.lan_host).geturl(), False
    if len(url.encode(errors="replace")) > _MOST_QR_CHARACTERS:
        return {"url": url, "rows": None, "local": local}
    import segno  # A site fetches it only now.

    code = segno.make_qr(url.encode(errors="replace"), error="l", mask=2)
    return {"url": url, "rows": ["".join(map(str, row)) for row in code.matrix], "local": local}
