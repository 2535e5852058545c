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


def check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")


def load(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)  # A pipe has no size.
    except OSError as error:
        raise FileAccessError(f"cannot read {path}: {error.strerror or error}") from error


def save(files: Iterable[tuple[Path, bytes]]) -> None:
    """Write each file beside its target, and move them into place only when all are complete."""
    drafts: list[tuple[Path, Path]] = []
    try:
        for path, data in files:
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
    except OSError as error:
        raise FileAccessError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        for draft, _ in drafts:
            draft.unlink(missing_ok=True)
