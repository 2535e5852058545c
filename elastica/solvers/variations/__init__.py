"""First and second variations that the methods share. They know curves, and no solver."""
