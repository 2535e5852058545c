"""A view's link on a published site: the ordinary one if the site can compute it, or else one with its result."""

import json
import os
import re
import subprocess
import sys
import threading
from contextlib import suppress
from functools import lru_cache
from http.client import HTTPException
from typing import Any
from urllib.parse import urljoin
from urllib.request import urlopen

from cachetools.func import ttl_cache

from dashboard.links.fragment import write_fragment
from dashboard.links.query import parse_link, write_link
from dashboard.messages import Published
from dashboard.work.outcomes import Snapshot, explain
from elastica import InputError, __version__

MANIFEST = "elastica-site.json"
WRITER = f"elastica-lab {__version__}"
# Outlook makes no link of an address that is much longer than the first, and Slack cuts a message at the second.
MOST_FOR_MAIL, MOST_FOR_CHAT = 8000, 40_000
_MOST_SECONDS, _MOST_MANIFEST_BYTES = 5, 5_000_000
_TRIAL = "import sys; sys.modules['scipy'] = None; from dashboard.shell import trying as t; t.tried(t.page_of(input()))"
_one_trial = threading.Lock()


def published_link(
    site: str, query: str, viewpoint: str, snapshot: Snapshot, time: float | None, is_finished: bool
) -> Published:
    """Return the `url`, if there is one, whether it `carries` the result, and `notes`. It may take seconds."""
    query = re.sub(r"&(lesson|step|figure)=[^&]*", "", query)  # The site may have other lessons.
    page, ending = str(parse_link(query).page), f"{'&' * bool(viewpoint)}{viewpoint[:400]}"
    about = _manifest_of(site)
    if about.get("written by") == WRITER and page in about.get("computes", ()) and _needs_no_scipy(query):
        return {"url": f"{site}?{query}{ending}", "carries": False, "notes": []}
    try:
        fragment, notes = write_fragment(query, snapshot, time)
    except InputError as error:
        return {"notes": [explain(error)]}
    url = f"{site}?{write_link(page, {})}{ending}#{fragment}"
    if not is_finished:
        notes.append("The work is not finished, so it has only the part on show.")
    if len(url) > MOST_FOR_MAIL:
        where = "mail or chat" if len(url) > MOST_FOR_CHAT else "mail"
        notes.append(
            f"With {len(url):,} characters it is too long for {where}: send a saved web page instead."
        )
    return {"url": url, "carries": True, "notes": notes}


@ttl_cache(ttl=60)
def _manifest_of(site: str) -> dict[str, Any]:
    """Return what a site says of itself, or nothing if it cannot be asked."""
    address = urljoin(site if site.endswith(("/", ".html")) else f"{site}/", MANIFEST)
    with (
        suppress(OSError, ValueError, TypeError, HTTPException),
        urlopen(address, timeout=_MOST_SECONDS) as answer,
    ):
        return dict(json.loads(answer.read(_MOST_MANIFEST_BYTES)))
    return {}


def _needs_no_scipy(query: str) -> bool:
    with _one_trial, suppress(subprocess.TimeoutExpired):
        return _passes_trial(query)
    return False


@lru_cache(maxsize=256)
def _passes_trial(query: str) -> bool:
    """Only a fresh process can tell, since this one has SciPy, and results of it in its caches."""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    command, seconds = [sys.executable, "-P", "-c", _TRIAL], 4 * _MOST_SECONDS
    done = subprocess.run(
        command, input=query.encode(), env=environment, capture_output=True, timeout=seconds
    )
    return not done.returncode
