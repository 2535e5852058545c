"""Data as the bytes that web/packets.js reads: a header's length, the JSON header, then the arrays.

Large parts of a packet are `Piece`s, named by their content, so that one which the reader holds is left out.
"""

import hashlib
import json
import struct
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

Content = TypeVar("Content")


@dataclass(frozen=True)
class Piece(Generic[Content]):
    key: str
    data: bytes

    @classmethod
    def of(cls, value: Content) -> "Piece[Content]":
        data = pack(value)
        return cls(hashlib.sha1(data, usedforsecurity=False).hexdigest()[:16], data)


def pack(value: Any, pieces: dict[str, bytes] | None = None) -> bytes:
    """Pack JSON values, arrays (as float32) and bytes. A `Piece` leaves its key, and joins `pieces`."""
    blocks, size = [], 0

    def stored(item: Any) -> Any:
        nonlocal size
        if isinstance(item, Piece) and pieces is not None:
            pieces[item.key] = item.data
            return {"$piece": item.key}
        if isinstance(item, np.generic):
            return item.item()
        is_raw = isinstance(item, bytes)
        with np.errstate(over="ignore"):
            data = item if is_raw else np.asarray(item, "<f4").tobytes()
        entry = {"$start": size, **({"length": len(data)} if is_raw else {"shape": np.shape(item)})}
        blocks.append(data + b"\0" * (-len(data) % 4))
        size += len(blocks[-1])
        return entry

    header = json.dumps(value, default=stored, allow_nan=False, separators=(",", ":")).encode()
    header += b" " * (-len(header) % 4)
    return b"".join((struct.pack("<I", len(header)), header, *blocks))


def packet(content: Any, held: Collection[str] = ()) -> tuple[bytes, set[str]]:
    """Return content with those of its pieces that the reader does not hold, and the keys of all of them."""
    pieces: dict[str, bytes] = {}
    packed = pack(content, pieces)
    missing = {key: data for key, data in pieces.items() if key not in held}
    return pack({"content": packed, "pieces": missing}), set(pieces)


def unpack(data: bytes, pieces: dict[str, bytes] | None = None) -> Any:
    """Undo `pack`."""
    start = 4 + struct.unpack_from("<I", data)[0]

    def revived(entry: dict[str, Any]) -> Any:
        if "$piece" in entry and pieces is not None:
            return unpack(pieces[entry["$piece"]])
        if "$start" not in entry:
            return entry
        first = start + entry["$start"]
        if "length" in entry:
            return data[first : first + entry["length"]]
        return np.frombuffer(data, "<f4", int(np.prod(entry["shape"])), first).reshape(entry["shape"])

    return json.loads(data[4:start], object_hook=revived)


def opened(data: bytes) -> Any:
    """Return the content of a packet that has all its pieces."""
    whole = unpack(data)
    return unpack(whole["content"], whole["pieces"])
