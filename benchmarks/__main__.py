"""Run the benchmarks, each in a process of its own, and print the tables of docs/performance.md."""

import subprocess
import sys

NAMES = (
    "newton",
    "solvers",
    "sweeps",
    "rods",
    "rod_page",
    "rod_motion",
    "motion_hunt",
    "strays",
    "knots",
    "flows",
    "flow_presets",
    "atlas",
    "reading",
    "spoiled_tables",
    "figures",
    "page",
    "first_visit",
    "controls",
    "questions",
    "drawing",
    "load",
    "everything_draws",
    "native",
    "engine",
    "engine_views",
    "site",
    "notebook",
)

for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
