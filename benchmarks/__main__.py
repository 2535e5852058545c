"""Run the benchmarks, each in a process of its own, and print the tables of docs/performance.md.

Arguments name some of them. `checks` stands for the long searches for wrong results, which time nothing.
"""

import subprocess
import sys
import time

TIMINGS = (
    *("newton", "solvers", "sweeps", "native", "rods", "rod_motion", "rod_page", "knots"),
    *("flows", "flow_presets", "atlas", "reading", "figures"),
    *("page", "first_visit", "controls", "questions", "load", "engine", "site"),
)
CHECKS = (
    *("motion_hunt", "strays", "spoiled_tables", "drawing"),
    *("everything_draws", "engine_views", "site_views", "notebook"),
)

names = [name for given in sys.argv[1:] or TIMINGS for name in (CHECKS if given == "checks" else [given])]
failed = []
for name in names:
    print(f"\n## {name}\n", flush=True)
    started = time.monotonic()
    if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
        failed.append(name)
    print(f"\n({time.monotonic() - started:.0f} s)", flush=True)
sys.exit(f"These failed: {', '.join(failed)}" if failed else 0)
