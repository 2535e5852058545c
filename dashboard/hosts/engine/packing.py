"""Pack Pyodide, NumPy and the lab's code as the few files that web/engine/boot.js starts."""

import io
import json
import re
import sysconfig
import zipfile
import zlib
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

import dashboard
import elastica
from dashboard.components.packets import unpack
from dashboard.hosts.engine.parts import NUMPY, NUMPY_WHEEL, PYODIDE, Parts
from dashboard.hosts.engine.running import run_trial

Tree = dict[str, bytes]
"""Files by their paths."""

# These are pure Python, so the installed ones serve. The second lot is fetched only when it is imported.
_AT_THE_START = ("cachetools", "markdown-it-py", "mdit-py-plugins", "mdurl", "param", "svgelements")
_ON_DEMAND = ("segno", "trimesh")
_NEVER_RUN = re.compile(
    r"(^|/)(tests?|__pycache__|include|_examples|[^/]*-info)/|\.(pyi|pxd|pyx|a|h|c|f90|pc|ini)$"
)
# The lab needs none of these, but a further wheel may.
_UNUSED = re.compile(
    r"numpy/(f2py|testing|_pyinstaller|_core/_\w+_tests)|trimesh/(viewer|resources/(schema|templates/viewer))"
    r"|elastica/cli|dashboard/(views|cli|hosts/(?!engine|__init__))|numbergen|numpy/conftest"
    r"|(_pyrepl|unittest|xmlrpc|multiprocessing|wsgiref|dbm|sqlite3|venv|tomllib|zoneinfo|email/mime)/"
    r"|encodings/(cp(?!437|1252)|mac_|iso|euc|koi|shift|big5|gb)|http/(server|cookie)|logging/(config|handlers)"
    r"|(_pydecimal|_pydatetime|_pyio|[bp]db|doctest|pydoc|pickletools|trace|profile|pstats|modulefinder|plistlib"
    r"|mailbox|(ftp|imap|pop|smtp)lib|socketserver|optparse|wave|turtle)\.py"
)


def own_code() -> Tree:
    """Return the sources of the library and the lab."""
    folders = (Path(package.__path__[0]) for package in (elastica, dashboard))
    return {
        file.relative_to(folder.parent).as_posix(): file.read_bytes()
        for folder in folders
        for file in sorted(folder.rglob("*.py"))
    }


def pack_engine(parts: Parts) -> Tree:
    """Return the engine's files by their roles, compressed. A package that loads on demand has the role "+name"."""

    def needed(tree: Tree) -> Tree:
        is_lean = not parts.wheels
        return {k: v for k, v in tree.items() if not (_NEVER_RUN.search(k) or (is_lean and _UNUSED.match(k)))}

    packages = _unzipped(parts.pinned[NUMPY_WHEEL]) | own_code()
    for name in _AT_THE_START:
        packages |= _installed(name)
    trees = {"stdlib": needed(_unzipped(parts.pinned["python_stdlib.zip"])), "packages": needed(packages)}
    plain = {"loader": "pyodide.mjs", "runtime": "pyodide.asm.mjs", "wasm": "pyodide.asm.wasm"}
    files = {role: parts.pinned[name] for role, name in plain.items()}
    # Compiling at every start would take longer than all the rest. Only the engine's own Python can do it.
    compiled = unpack(run_trial(files | {role: _zipped(tree) for role, tree in trees.items()}, "compiled"))
    for role, tree in trees.items():
        kept = {path: data for path, data in tree.items() if path not in compiled}
        files[role] = _zipped(kept | {f"{path}c": compiled[path] for path in tree.keys() & compiled.keys()})
    for tree in (*map(_installed, _ON_DEMAND), *map(_unzipped, parts.wheels.values())):
        tree = needed(tree)
        names = {path.partition("/")[0].partition(".")[0] for path in tree}
        files |= dict.fromkeys((f"+{name}" for name in sorted(names)), _zipped(tree))
    # Compressed here, since a plain file server may not do it.
    return {role: zlib.compress(data, 9) for role, data in files.items()}


def versions() -> str:
    """Return what the packed engine depends on, beside `Parts` and the lab's own code."""
    return json.dumps({name: metadata.version(name) for name in (*_AT_THE_START, *_ON_DEMAND)})


def licences(parts: Parts) -> bytes:
    """Return the licences of all that the engine holds beside the lab's code, as one text."""
    # Pyodide's package lacks its licence's text. It is the unchanged MPL 2.0, which Gemmi's has.
    source = "Its source is at the Pyodide project, https://pyodide.org. It is shipped under the MPL 2.0.\n\n"
    texts = {f"Pyodide {PYODIDE}": source.encode() + _licence_in(_installed("gemmi", "-info/"))}
    python = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")
    texts["Python, in Pyodide"] = python.read_bytes() if python.exists() else b"The PSF License, version 2."
    texts[f"NumPy {NUMPY}"] = _licence_in(_unzipped(parts.pinned[NUMPY_WHEEL]))
    texts |= {name: _licence_in(_installed(name, "-info/")) for name in (*_AT_THE_START, *_ON_DEMAND)}
    texts |= {name: _licence_in(_unzipped(wheel)) for name, wheel in parts.wheels.items()}
    return b"\n\n".join(f"{'=' * 80}\n{name}\n{'=' * 80}\n\n".encode() + text for name, text in texts.items())


def _licence_in(tree: Tree) -> bytes:
    return b"\n\n".join(
        text for path, text in tree.items() if re.search(r"(?i)-info/.*(licen|copying)", path)
    )


def _installed(name: str, having: str = "") -> Tree:
    files = (file for file in metadata.files(name) or () if ".." not in file.parts and file.suffix != ".pyc")
    return {file.as_posix(): file.read_binary() for file in sorted(files) if having in file.as_posix()}


def _unzipped(data: bytes) -> Tree:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _zipped(tree: Mapping[str, bytes]) -> bytes:
    """With no dates, so that the same files give the same bytes, and uncompressed, since the whole will be."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for path in sorted(tree):
            archive.writestr(zipfile.ZipInfo(path), tree[path])
    return buffer.getvalue()
