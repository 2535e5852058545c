"""What the lab's code must be told in a browser, before any of it is imported. web/engine/boot.js calls this."""

import io
import sys
import sysconfig
import zipfile
import zlib
from collections.abc import Callable, Iterable
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from dashboard.hosts.engine.threadless import do_without_threads


def prepare(roles: Iterable[str], read: Callable[[str], Any]) -> None:
    """`read` fetches the engine's file of a role, and waits for it."""
    do_without_threads()
    sys.modules["psutil"] = ModuleType("psutil")  # Only worker processes use it.
    sys.meta_path.append(_OnDemand({role[1:] for role in roles if role.startswith("+")}, read))


class _OnDemand:
    """Installs one of the site's further packages when it is first imported."""

    def __init__(self, names: set[str], read: Callable[[str], Any]) -> None:
        self._names, self._read = names, read

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self._names:
            return None
        data = zlib.decompress(self._read(f"+{name}").to_bytes())
        zipfile.ZipFile(io.BytesIO(data)).extractall(sysconfig.get_path("purelib"))
        invalidate_caches()
        return PathFinder.find_spec(name)
