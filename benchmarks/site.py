"""Write the whole site, and open every lesson step and preset of it from a plain file server, under a sub-path."""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.everything_draws import check_views
from dashboard.hosts.site import write_site
from tests.browser.driver import FILE_SERVER, Server


def main() -> None:
    with TemporaryDirectory() as folder:
        started = time.perf_counter()
        views, size = write_site(Path(folder, "course/lab"))
        print(
            f"{views} views in {time.perf_counter() - started:.0f} s and {size / 1e6:.0f} MB.\n", flush=True
        )
        with Server(Path(folder, "log"), command=FILE_SERVER, cwd=folder) as server:
            check_views(server.url, sys.argv[1:])


if __name__ == "__main__":
    main()
