"""The size and the cost of each page's first view as a still picture, an SVG and a PDF.

Each is drawn from the packed picture that the browser gets, with nothing cached, at 800 × 560.
Times are the least CPU time of a few tries.
"""

import gzip
import time
from functools import partial

from dashboard.components.still import still_html
from dashboard.components.vector import figure_file
from dashboard.pages import PAGES


def timed(draw, tries):
    seconds = []
    for _ in range(tries):
        started = time.process_time()
        drawn = draw()
        seconds.append(time.process_time() - started)
    return drawn, 1e3 * min(seconds)


def main():
    print("| Page | Still, kB | Compressed, kB | Still, ms | SVG, kB | SVG, ms | PDF, kB | PDF, ms |")
    print("|---|---|---|---|---|---|---|---|")
    for name, entry in PAGES.items():
        page = entry.load()()
        picture = page.snapshot(page.model.result())["picture"]
        still, took = timed(partial(still_html.__wrapped__, picture, None, None), 7)
        row = [len(still) / 1e3, len(gzip.compress(still.encode())) / 1e3, took]
        for file in ("picture.svg", "picture.pdf"):
            (data, _), took = timed(partial(figure_file, file, picture, None, None, None), 1)
            row += [len(data) / 1e3, took]
        print(f"| {name} | {' | '.join(f'{value:.0f}' for value in row)} |")


if __name__ == "__main__":
    main()
