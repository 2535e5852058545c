"""The default solver on the benchmark ring: its time and memory against n, cold and warm."""

import timeit
import tracemalloc
from functools import partial
from math import pi

import elastica as el


def main() -> None:
    print("| n | Cold, ms | Against n/10 | After a 2% change of V, ms | Peak memory, MB |")
    print("|---|---|---|---|---|")
    cold: dict[int, float] = {}
    for n in (64, 100, 256, 1000, 10_000, 100_000, 1_000_000):
        tracemalloc.start()
        before = el.solve(pi, 0.98 * pi, n)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        repeats = max(2, min(200, 200_000 // n))
        cold[n], warm = (
            1e3 * min(timeit.repeat(partial(el.solve, pi, pi, n, initial=start), number=1, repeat=repeats))
            for start in (None, before)
        )
        growth = f"{cold[n] / cold[n // 10]:.1f}×" if n // 10 in cold else ""
        print(f"| {n:,} | {cold[n]:,.1f} | {growth} | {warm:,.1f} | {peak:,.1f} |")


if __name__ == "__main__":
    main()
