"""A site's folder: what an earlier build left in it, and how the next one takes its place.

The manifest lists what a build wrote, which is all that the next one may replace.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dashboard.shell.published import MANIFEST, WRITER
from dashboard.shell.stored import add_file
from elastica import InputError
from elastica.io.disk import check_destination, save

Files = dict[str, bytes]


def key_of(*inputs: Any) -> str:
    """Return a name for the outcome of some inputs, which must have a faithful `repr`."""
    return hashlib.sha256(repr(inputs).encode(errors="replace")).hexdigest()[:24]


class SiteFolder:
    """Refuses at once a folder that cannot be written. It keeps what each piece of work gave, for the next build."""

    def __init__(self, path: Path) -> None:
        self._path, self._earlier = path, _manifest_in(path)
        self._made: dict[str, Any] = {}
        nearest = next(folder for folder in (path, *path.absolute().parents) if os.path.lexists(folder))
        if not nearest.is_dir():
            raise InputError(f"{nearest} is not a folder")
        for name in (MANIFEST, "index.html"):
            check_destination(nearest / name)

    def recall(self, key: str) -> tuple[Any, Files] | None:
        """Return what the last build kept under a key, if its files are still whole."""
        files: Files = {}
        try:
            value, names = self._earlier["made"][key]
            if any(add_file(files, (self._path / "data" / name).read_bytes()) != name for name in names):
                return None
        except (OSError, KeyError, TypeError, ValueError):
            return None
        return self.keep(key, value, files)

    def keep(self, key: str, value: Any, files: Files) -> tuple[Any, Files]:
        """`value` is JSON, and `files` are in the folder data."""
        self._made[key] = json.loads(json.dumps(value)), sorted(files)
        return self._made[key][0], files

    def write(self, files: Mapping[str, bytes], facts: Mapping[str, Any]) -> None:
        """Write the site, its index last. The earlier site's data stay, for visitors who have its page."""
        listed = set(self._earlier.get("files", ()))
        older = set(self._earlier.get("older", ()))
        if listed - older != files.keys():
            older = listed - older
        older = {name for name in older - files.keys() if name.startswith("data/")}

        def manifest(names: set[str], **more: Any) -> list[tuple[Path, bytes]]:
            about = {"format": 1, "written by": WRITER, "files": sorted(names)}
            return [(self._path / MANIFEST, json.dumps(about | more, sort_keys=True).encode())]

        (self._path / "data").mkdir(parents=True, exist_ok=True)
        if unfinished := files.keys() - listed:
            # Should this be cut short, the next build still knows all the files as its own.
            save(manifest(listed | unfinished, older=sorted({*self._earlier.get("older", ()), *unfinished})))
        paths = {
            self._path / name: files[name] for name in sorted(files, key=lambda name: name == "index.html")
        }
        changed = (
            (path, data) for path, data in paths.items() if not path.is_file() or path.read_bytes() != data
        )
        own = (*(self._path / "data").iterdir(), *self._path.glob("*.txt"))
        stale = listed - older - files.keys()
        save(changed, [path for path in own if path.relative_to(self._path).as_posix() in stale])
        save(manifest(older | files.keys(), older=sorted(older), made=self._made, **facts))


def _manifest_in(folder: Path) -> dict[str, Any]:
    if not folder.is_dir() or all(path.name.startswith(".") for path in folder.iterdir()):
        return {}
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if all(isinstance(name, str) for name in (*manifest["files"], *manifest.get("older", ()))):
            return dict(manifest)
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(
        f"{folder} holds files that elastica-lab did not write, and was left as it is; choose a new or empty folder"
    )
