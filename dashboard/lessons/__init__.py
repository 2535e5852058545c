"""The built-in lessons, and how lessons are read."""
