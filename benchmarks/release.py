"""The released code, for benchmarks that measure today's against it in one run."""

import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

RELEASE = "8984a63"


@contextmanager
def released_checkout() -> Iterator[Path]:
    """Yield a temporary folder that holds the released commit. Python started there imports that code."""
    archive = subprocess.run(
        ["git", "archive", RELEASE], cwd=Path(__file__).parents[1], stdout=subprocess.PIPE, check=True
    )
    with TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)
