"""Serve Bokeh's and Panel's scripts, compressed once. `panel serve --plugins dashboard.hosts.static` does too."""

import asyncio
import gzip
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path

from tornado.web import StaticFileHandler

from dashboard.views.internals import static_folders

_compressor = ThreadPoolExecutor(1, "compress")


def compressed(file: Path) -> Future[bytes]:
    """Start on a file's gzip, unless that of its present content is known."""
    return _compressed(file.resolve(), file.stat().st_mtime_ns)


@lru_cache(maxsize=128)
def _compressed(file: Path, _modified: int) -> Future[bytes]:
    return _compressor.submit(lambda: gzip.compress(file.read_bytes(), 6))


class _Compressed(StaticFileHandler):
    """Tornado finds and checks the file. Its own gzip would run on the event loop, and again for each visitor."""

    async def get(self, path: str, include_body: bool = True) -> None:
        if "gzip" not in self.request.headers.get("Accept-Encoding", "") or not include_body:
            return await super().get(path, include_body)
        self.path = self.parse_url_path(path)
        self.absolute_path = self.validate_absolute_path(
            self.root, self.get_absolute_path(self.root, self.path)
        )
        self.modified = self.get_modified_time()
        self.set_headers()
        self.clear_header("Accept-Ranges")
        if self.should_return_304():
            return self.set_status(304)
        self.set_header("Content-Encoding", "gzip")
        self.write(await asyncio.wrap_future(compressed(Path(str(self.absolute_path)))))

    def compute_etag(self) -> None:
        """The date is enough, and hashing a large file would hold up the event loop."""

    def set_extra_headers(self, path: str) -> None:
        if not self.settings.get("compress_response"):  # With it, Tornado adds this itself.
            self.set_header("Vary", "Accept-Encoding")
        # Only an address that names a version never changes its content.
        is_versioned = "v" in self.request.arguments
        self.set_header(
            "Cache-Control", "public, max-age=31536000, immutable" if is_versioned else "no-cache"
        )


ROUTES = [
    (rf"/{address}/(.*\.(?:js|css))", _Compressed, {"path": str(folder)})
    for address, folder in static_folders().items()
]
