"""Bind stored views into one page, with the scripts and styles that show them."""

import base64
import json
import zlib
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from dashboard.lessons.paper import packed_gallery
from dashboard.links.figures import FIGURES
from dashboard.shell.stored import StoredView, add_file, add_packet, listed
from dashboard.views.assets import html_template, script, styles
from dashboard.views.internals import library_files

_STYLES = {
    "frame": ("theme", "widgets", "status", "plots", "frame", "site"),
    "slots": ("slots",),
    "scene": ("theme", "widgets", "status", "scene", "handles"),
    "readouts": ("theme", "widgets", "readouts"),
    "plots": ("theme", "widgets", "plots"),
}


def assemble(views: Sequence[StoredView], full_lab: str) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Return the index of some views, and all the files that it names. `full_lab` is where the rest is computed."""
    entries, files = listed(views)
    return {
        "views": entries,
        "pages": [],
        "fullLab": full_lab,
        "gallery": any(view.entry["lesson"] == FIGURES for view in views)
        and add_packet(files, packed_gallery()),
        "libraries": {name: add_file(files, _library(name)) for name in library_files()},
        "css": {name: styles(*parts) for name, parts in _STYLES.items()},
    }, files


def html_of(index: Mapping[str, Any]) -> str:
    before, middle, after = html_template("site.html").split("/* text */")
    # JSON has a < only inside a string, where this escape means the same.
    listing = json.dumps(index, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    return (
        before
        + listing
        + middle
        + base64.b64encode(zlib.compress(script("site/site.js").encode())).decode()
        + after
    )


@cache
def _library(name: str) -> bytes:
    # Compressed here, since a plain file server may not do it.
    return zlib.compress(library_files()[name].read_bytes())
