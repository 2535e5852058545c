"""Param classes: a page's inputs, and the pure function that computes its result. No Panel here."""
