"""What the lab's code must be told in a browser, before any of it is imported. web/engine/boot.js calls this."""

import io
import sys
import sysconfig
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any


def prepare(roles: Iterable[str], read: Callable[[str], Any]) -> None:
    """`read` fetches the engine's file of a role, and waits for it."""
    # There is one thread and one process, so whatever is handed to a pool is done at once.
    ThreadPoolExecutor.submit = _do_now  # type: ignore[method-assign]
    time.thread_time = time.perf_counter
    sys.modules["psutil"] = ModuleType("psutil")  # Only worker processes use it.
    sys.meta_path.append(_OnDemand({role[1:] for role in roles if role.startswith("+")}, read))


def _do_now(_pool: Any, work: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
    done: Future[Any] = Future()
    try:
        done.set_result(work(*arguments, **keywords))
    except Exception as error:
        done.set_exception(error)
    return done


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
