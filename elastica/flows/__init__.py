"""Hamiltonian flows of polygons, the schemes to compare them with, and the spectrum of the form."""

from elastica.flows.distance import shape_distance
from elastica.flows.eigenvalues import forbidden_band, spectrum
from elastica.flows.evolution import evolve, iter_frames, velocity
from elastica.flows.flow import Flow
from elastica.flows.hamiltonian import HamiltonianFlow
from elastica.flows.hierarchy.mixes import mixed_flow
from elastica.flows.rigid import RigidMotion
from elastica.flows.run import Frame, Run

__all__ = [
    "Flow",
    "Frame",
    "HamiltonianFlow",
    "RigidMotion",
    "Run",
    "evolve",
    "forbidden_band",
    "iter_frames",
    "mixed_flow",
    "shape_distance",
    "spectrum",
    "velocity",
]
