"""What a site's engine must not cost the library: its import, solves and flows, against the released code.

Each figure is the least processor time of several, on one thread. The two versions take turns, in fresh processes.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from benchmarks.release import released_checkout

ROUNDS = 3
TIMINGS = """
import json, time, timeit
import elastica as el
times = {"import elastica": time.process_time()}
el.solve(3, 1, 16)
times["The same, with a first solve"] = time.process_time()
trefoil = el.sample("trefoil", 64)
for label, work, repeats in (
    ("solve, n = 64", lambda: el.solve(3, 2, 64), 50),
    ("solve, n = 1,024", lambda: el.solve(3, 2, 1024), 20),
    ("solve, n = 30,000", lambda: el.solve(3, 2, 30_000), 2),
    *((f"evolve, {flow}", lambda flow=flow, span=span: el.evolve(trefoil, flow, span), 2)
      for flow, span in (("vortex", 0.2), ("mkdv", 0.01), ("tangent", 0.5), ("bending", 0.05))),
):
    times[label] = min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))
print(json.dumps(times))
"""


def timings(code: Path) -> dict[str, float]:
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}
    return json.loads(subprocess.check_output([sys.executable, "-c", TIMINGS], cwd=code, env=environment))


def main() -> None:
    with released_checkout() as checkout:
        rounds = [(timings(Path(__file__).parents[1]), timings(checkout)) for _ in range(ROUNDS)]
    print("| Processor time, ms | Today | Released | Ratio |\n|---|---|---|---|")
    for label in rounds[0][0]:
        today, released = (1e3 * min(one[label] for one in version) for version in zip(*rounds, strict=True))
        print(f"| {label} | {today:,.1f} | {released:,.1f} | {today / released:.2f} |")


if __name__ == "__main__":
    main()
