"""A rod held at its ends: its stable shape, and the path of its shapes as a load changes."""
