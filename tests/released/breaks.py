"""The intended breaks of the last release's names. Each must have its upgrade step in CHANGELOG.md."""

# The fault as test_names.py words it, and words of its upgrade step.
BREAKS: dict[str, str] = {}
