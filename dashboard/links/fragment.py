"""A view's result as the fragment of a link, which a published site shows by itself. docs/links.md has the format."""

import base64
import zlib
from typing import Any

import numpy as np

from dashboard.components.frames import at_frames
from dashboard.components.packets import Piece, packet, unpack
from dashboard.limits import MAX_FRAGMENT_BYTES, MAX_FRAGMENT_CHARACTERS
from elastica import InputError

VERSION = "1"
_FEWER_FRAMES = (33, 9, 1)


def write_fragment(query: str, snapshot: dict[str, Any], time: float | None = None) -> tuple[str, list[str]]:
    """Return the fragment, and notes on what was left out to make it fit. The frame at `time` always stays."""
    whole = {name: snapshot[name] for name in ("picture", "readouts", "notes", "charts", "html", "formula")}
    bare = {**whole, "charts": []}
    without_plots = ["It leaves the plots out, to stay short."] * bool(whole["charts"])
    tries = [(whole, []), (bare, without_plots)]
    if snapshot["playable"]:
        for count in _FEWER_FRAMES:
            note = f"It has {count} frames or fewer." if count > 1 else "It has only the frame on show."
            tries.append(
                ({**bare, "picture": _thinned(whole["picture"], count, time)}, [*without_plots, note])
            )
    for shown, notes in tries:
        data = packet({"link": query, **shown})[0]
        text = VERSION + base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
        if len(text) <= MAX_FRAGMENT_CHARACTERS and len(data) <= MAX_FRAGMENT_BYTES:
            return text, notes
    raise InputError(
        f"this picture needs {len(text):,} characters, past the limit of {MAX_FRAGMENT_CHARACTERS:,} for a link "
        "that carries its result; save it as a web page instead"
    )


def _thinned(piece: Piece, count: int, time: float | None) -> Piece:
    picture = unpack(piece.data)
    times = np.array(picture["clock"]["times"])
    spread = np.linspace(0, len(times) - 1, count - 1).round().astype(int)
    kept = np.unique([*spread, np.abs(times - (time or 0.0)).argmin()])
    picture["views"] = at_frames(picture["views"], kept)
    # Frames this far apart must not be blended into shapes that were never computed.
    picture["clock"] |= {"times": times[kept].tolist(), "blend": False}
    return Piece.of(picture)
