"""Pyodide and NumPy for the browser: pinned, checked by their SHA-256, and cached."""

import hashlib
import os
import re
import subprocess
import sys
import tarfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from elastica import ElasticaError, InputError
from elastica.io.disk import save

PYODIDE, NUMPY, PYTHON, PLATFORM = "314.0.8", "2.6.0", "3.14", "pyemscripten_2026_0_wasm32"
NUMPY_WHEEL = f"numpy-{NUMPY}-cp314-cp314-{PLATFORM}.whl"
CHECKSUMS = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
    NUMPY_WHEEL: "25d2d483a1f15de63ea4a840f2ba0995bcf6e752a51394d67d3460632022a7fc",
}
_SECONDS_TO_FETCH = 300


class NoEngine(ElasticaError):
    """Why the site must do without its engine."""


@dataclass(frozen=True)
class Parts:
    """The pinned files by name, and the further wheels that a folder of them held."""

    pinned: dict[str, bytes]
    wheels: dict[str, bytes]


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("elastica-lab", appauthor=False) / f"engine-{PYODIDE}"


def find_parts(folder: Path | None = None) -> Parts:
    """Read them from a folder, which must hold them all; or else from the cache, fetching what it lacks."""
    if folder is None:
        return Parts(_cached(), {})
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    found = dict(_files_in(folder))
    for name in CHECKSUMS:
        if name not in found:
            raise InputError(f"{folder} lacks {name}; the engine needs Pyodide {PYODIDE} and NumPy {NUMPY}")
        if not _is_whole(name, found[name]):
            raise InputError(f"{name} in {folder} has the wrong checksum: it is damaged, or another version")
    further = {path.name: path for path in sorted(folder.glob("*.whl")) if path.name != NUMPY_WHEEL}
    for name in further:
        if not name.endswith(("-any.whl", "_wasm32.whl")):
            raise InputError(f"{name} in {folder} is not for a browser; the platform is {PLATFORM}")
    return Parts(found, {name: path.read_bytes() for name, path in further.items()})


def deno() -> list[str]:
    """Return the command of Deno, which fetches Pyodide and runs the engine for the build."""
    try:
        from deno import find_deno_bin
    except ImportError:
        raise NoEngine(
            'Deno is not installed; install this project with its extra: pip install ".[site]"'
        ) from None
    return [str(find_deno_bin())]


def run(command: Sequence[str], folder: Path, seconds: float, failure: str) -> None:
    """Run a tool in a scratch folder, which also takes Deno's own cache."""
    environment = {
        **os.environ,
        "DENO_DIR": str(folder / "deno"),
        "DENO_NO_UPDATE_CHECK": "1",
        "NO_COLOR": "1",
    }
    try:
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=seconds, check=True)
    except subprocess.TimeoutExpired:
        raise NoEngine(f"{failure} in {seconds:g} s") from None
    except subprocess.CalledProcessError as error:
        lines = error.stderr.decode(errors="replace").strip().splitlines()
        causes = [line.strip() for line in lines if re.match(r"(?i)\S*error\b", line)]
        raise NoEngine(f"{failure} ({[f'status {error.returncode}', *lines, *causes][-1][:300]})") from None


def _cached() -> dict[str, bytes]:
    cache = cache_folder()
    found = {name: data for name, data in _files_in(cache) if _is_whole(name, data)}
    if missing := CHECKSUMS.keys() - found.keys():
        fetched = _fetched(missing)
        for name in missing:
            if not _is_whole(name, fetched.get(name, b"")):
                raise NoEngine(f"the {name} that was fetched has the wrong checksum")
        found |= fetched
        cache.mkdir(parents=True, exist_ok=True)
        save((cache / name, data) for name, data in fetched.items())
    return found


def _fetched(names: set[str]) -> dict[str, bytes]:
    """Ask Deno and pip, which follow the machine's own settings for registries and proxies."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if names - {NUMPY_WHEEL}:
            command = [*deno(), "cache", "--no-config", "--no-lock", "--node-modules-dir=auto"]
            run(
                [*command, f"npm:pyodide@{PYODIDE}"],
                folder,
                _SECONDS_TO_FETCH,
                "Pyodide could not be fetched",
            )
        if NUMPY_WHEEL in names:
            command = [
                sys.executable,
                "-m",
                "pip",
                "download",
                "--no-deps",
                "--only-binary=:all:",
                "--retries=2",
            ]
            command += [f"--platform={PLATFORM}", f"--python-version={PYTHON}", f"numpy=={NUMPY}"]
            run(command, folder, _SECONDS_TO_FETCH, "NumPy's wheel for the browser could not be fetched")
        return dict([*_files_in(folder), *_files_in(folder / "node_modules/pyodide")])


def _files_in(folder: Path) -> Iterator[tuple[str, bytes]]:
    """Yield the pinned files that lie in a folder, or in the archive of `npm pack` there."""
    if (packed := folder / f"pyodide-{PYODIDE}.tgz").is_file():
        try:
            with tarfile.open(packed) as archive:
                for member in archive:
                    name = member.name.removeprefix("package/")
                    if name in CHECKSUMS and (file := archive.extractfile(member)):
                        yield name, file.read()
        except (tarfile.TarError, EOFError):
            raise InputError(f"{packed} is damaged") from None
    yield from ((name, (folder / name).read_bytes()) for name in CHECKSUMS if (folder / name).is_file())


def _is_whole(name: str, data: bytes) -> bool:
    return hashlib.sha256(data).hexdigest() == CHECKSUMS[name]
