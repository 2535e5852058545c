"""The library's limits. Input past one is refused before any work starts."""

MAX_VERTICES = 1_000_000
MAX_DENSE_VERTICES = 2048
"""The most vertices for what takes a dense matrix, or every pair of edges."""
MAX_FRAMES = 1_000_000
# Frames times vertices in a `Run`. `iter_frames` keeps nothing, and has no such limit.
MAX_RUN_VERTICES = 20_000_000
MAX_FILE_BYTES = 100_000_000
# The volume vector is cubic in the coordinates, and must stay far from overflow.
MAX_COORDINATE = 1e50
