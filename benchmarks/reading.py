"""Time and peak memory of reading a large curve."""

import multiprocessing
import resource
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from elastica.geometry.curve import Curve
from elastica.io import read, to_bytes
from elastica.io.text import point_lines

SIZES = (250_000, 1_000_000)
FILES = (
    "plain.csv",
    "decimal-commas.csv",
    "list.obj",
    "shuffled-edges.obj",
    "a.vect",
    "a.vtk",
    "a.json",
    "a.npy",
)


def save(path: Path, n: int) -> None:
    """Save a trefoil with all its digits."""
    t = np.linspace(0, 2 * np.pi, n, endpoint=False)
    radius = 2 + np.cos(3 * t)
    points = np.column_stack((radius * np.cos(2 * t), radius * np.sin(2 * t), np.sin(3 * t)))
    if path.name == "decimal-commas.csv":
        path.write_text("x;y;z\n" + point_lines(points, ";").replace(".", ","))
    elif path.name == "shuffled-edges.obj":
        tails = np.random.default_rng(0).permutation(n)
        edges = np.column_stack((tails, (tails + 1) % n)) + 1
        path.write_text(point_lines(points, prefix="v ") + point_lines(edges, prefix="l "))
    elif path.suffix == ".vtk":
        head = f"# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS {n} double\n"
        path.write_text(
            head + point_lines(points) + f"LINES 1 {n + 2}\n{n + 1} {' '.join(map(str, range(n)))} 0\n"
        )
    else:
        path.write_bytes(to_bytes(Curve(points), path.suffix))


def measure(path: Path, n: int) -> tuple[float, float]:
    """Return the seconds of processor time for one read, and the peak size of this process in MB."""
    warnings.simplefilter("ignore")
    started = time.process_time()
    (curve,) = read(path)
    seconds = time.process_time() - started
    assert curve.n == n and curve.closed
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def main() -> None:
    small, large = SIZES
    print(
        f"| File | MB | Seconds, {large:,} points (target 10) | Peak MB (target 1000) | Time over that of {small:,} |"
    )
    print("|---|---|---|---|---|")
    # Each task gets a fresh process, so that a peak is its own.
    pool = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        for name in FILES:
            path, results = Path(folder, name), []
            for n in SIZES:
                pool.apply(save, (path, n))
                results.append(pool.apply(measure, (path, n)))
            (short, _), (seconds, peak) = results
            size = path.stat().st_size / 1e6
            print(f"| {name} | {size:.0f} | {seconds:.2f} | {peak:.0f} | {seconds / short:.1f} |")
            path.unlink()


if __name__ == "__main__":
    main()
