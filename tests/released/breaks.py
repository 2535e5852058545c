"""The intended breaks of the last release's names. Each must have its upgrade step in CHANGELOG.md."""

# The fault as test_names.py words it, and words of its upgrade step.
BREAKS: dict[str, str] = {
    "elastica:solve_rod: the default of n has changed": "`solve_rod` chooses n",
    "elastica:solve_rod: the default of twist_stiffness has changed": "`twist_stiffness` follows `stiffness`",
    "elastica:solve_bending: the default of method has changed": "`solve_bending` uses the method",
}
