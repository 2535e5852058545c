"""The size and the cost of each page's first view as a still picture, an SVG and a PDF.

Each is drawn from the packed picture that the browser gets, with nothing cached, at 800 × 560.
Times are the least CPU time of a few tries. Then come crowded figures, and how their time and memory grow.
"""

import gzip
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from scipy.spatial.transform import Rotation

import elastica as el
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


def walk(steps):
    return el.Arc(np.cumsum(np.random.default_rng(0).normal(size=(steps, 3)), axis=0))


def rings(count):
    places = np.random.default_rng(0).uniform(0, count ** (1 / 3), (count, 3))
    turns = Rotation.random(count, rng=0).as_matrix()
    return [el.sample("circle", 64).moved(turn, place) for turn, place in zip(turns, places, strict=True)]


def run(frames):
    return list(el.evolve(el.sample("trefoil"), "vortex", frames=frames).curves)


def cost_here(value):
    el.io.encode(el.sample("trefoil"), ".pdf")
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    _, took = timed(partial(el.io.encode, value, ".pdf"), 1)
    return took / 1e3, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1e3


def cost(value):
    """Return a PDF's seconds, and the megabytes by which it grows a process of its own."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(cost_here, value).result()


def growth():
    print("\n| PDF of | Seconds | MB | Time, over a quarter of it | Memory, over a quarter of it |")
    print("|---|---|---|---|---|")
    for words, make, size in (
        ("frames of a run", run, 101),
        ("steps of a walk", walk, 20_000),
        ("rings", rings, 200),
    ):
        (seconds, memory), quarter = cost(make(size)), cost(make(size // 4))
        ratios = f"{seconds / quarter[0]:.1f} | {memory / quarter[1]:.1f}"
        print(f"| {size:,} {words} | {seconds:.1f} | {memory:.0f} | {ratios} |", flush=True)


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
    growth()
