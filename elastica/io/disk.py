"""Read a file within the size limit, and replace files without ever leaving half of one."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from elastica import checks
from elastica.errors import InputError
from elastica.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]


class FileAccessError(InputError, OSError):
    """A file that the system would not read or write."""


def as_path(path: PathLike) -> Path:
    checks.instance("path", path, str, os.PathLike)
    if "\0" in str(path):
        raise InputError("path must not contain a null character")
    return Path(path)


def check_bytes(size: int, most: int = MAX_FILE_BYTES) -> None:
    if size > most:
        raise InputError(f"the file is larger than the limit of {most // 10**6} MB")


def load(path: Path, most: int = MAX_FILE_BYTES) -> bytes:
    try:
        check_bytes(size := path.stat().st_size, most)
        with path.open("rb") as file:
            return file.read(max(size, MAX_FILE_BYTES) + 1)  # A pipe has no size.
    except OSError as error:
        raise FileAccessError(f"cannot read {path}: {error.strerror or error}") from error


def starts_with(path: Path, start: bytes) -> bool:
    with path.open("rb") as file:
        return file.read(len(start)) == start


def check_destination(path: Path) -> None:
    """Raise unless a file may be put at this path. Replacing one must not overrule its owner."""
    target = Path(os.path.realpath(path))
    try:
        if not target.parent.is_dir():
            fault = f"there is no folder {target.parent if path.is_symlink() else path.parent}"
        elif target.exists() and not target.is_file():
            fault = "it is a folder" if target.is_dir() else "it is a pipe or a device, not a file"
        elif target.exists() and not _may_write(target):
            fault = "it is read-only"
        elif not os.access(target.parent, os.W_OK | os.X_OK):
            fault = "its folder is read-only"
        else:
            return
    except OSError as error:
        fault = error.strerror or str(error)
    raise FileAccessError(f"cannot write {path}: {fault}")


def _may_write(file: Path) -> bool:
    # The system lets an administrator write anything, so the file's own mode is asked too.
    return bool(file.stat().st_mode & 0o222) and os.access(file, os.W_OK)


def save(files: Iterable[tuple[Path, bytes]], stale: Iterable[Path] = ()) -> None:
    """Write each file beside its target. Only when all are complete, move them into place and remove the `stale`."""
    drafts: list[tuple[Path, Path]] = []
    try:
        for path, data in files:
            check_destination(path)
            target = Path(os.path.realpath(path))
            draft = target.with_name(f".{secrets.token_hex(8)}.part")
            with draft.open("xb") as file:
                drafts.append((draft, target))
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
        for draft, path in drafts:
            os.replace(draft, path)
        for path in stale:
            path.unlink(missing_ok=True)
    except FileAccessError:
        raise
    except OSError as error:
        raise FileAccessError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        for draft, _ in drafts:
            draft.unlink(missing_ok=True)
