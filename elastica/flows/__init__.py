"""Hamiltonian flows of polygons, the schemes to compare them with, and the spectrum of the form."""

from elastica.flows.run import Frame, Run

__all__ = ["Frame", "Run"]
