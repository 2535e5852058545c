"""Hamiltonian flows of polygons, the schemes to compare them with, and the spectrum of the form."""

from elastica.flows.distance import shape_distance
from elastica.flows.eigenvalues import spectrum
from elastica.flows.evolution import evolve, iter_frames, velocity
from elastica.flows.flow import Flow
from elastica.flows.rigid import RigidMotion
from elastica.flows.run import Frame, Run

__all__ = [
    "Flow",
    "Frame",
    "RigidMotion",
    "Run",
    "evolve",
    "iter_frames",
    "shape_distance",
    "spectrum",
    "velocity",
]
