"""A flow as numbered OBJ files, one a frame, side by side or in a ZIP archive."""

import io
import zipfile
from collections.abc import Iterator

from elastica.flows.run import Run
from elastica.io import obj
from elastica.io.base import Format, Notes


def frame_names(stem: str, count: int) -> list[str]:
    return [f"{stem}_{index:0{max(4, len(str(count - 1)))}}.obj" for index in range(count)]


def frame_files(stem: str, run: Run, notes: Notes) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the contents of each frame's file, which starts with its time as a comment."""
    for name, time, curve in zip(frame_names(stem, len(run.curves)), run.times, run.curves, strict=True):
        yield name, f"# time {float(time)!r}\n".encode() + obj.write_curves([curve], notes)


def write_run(run: Run, notes: Notes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in frame_files("frame", run, notes):
            archive.writestr(name, data)
    return file.getvalue()


FORMAT = Format(write_run=write_run)
