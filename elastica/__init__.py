"""Elastic curves as the shortest curves with a given area vector and volume vector.

The names here are the public interface. docs/reference.md says which others are public too.
"""

from elastica._clash import warn_of_pyelastica
from elastica._version import __version__
from elastica.atlas import euler_species, family_member, sweep
from elastica.errors import ChoiceError, ConvergenceError, ElasticaError, ElasticaWarning, InputError
from elastica.flows import (
    Flow,
    HamiltonianFlow,
    RigidMotion,
    Run,
    evolve,
    iter_frames,
    mixed_flow,
    spectrum,
    velocity,
)
from elastica.geometry.arc import Arc
from elastica.geometry.bending import bending_energy
from elastica.geometry.curve import Curve
from elastica.geometry.distance import aligned_distance
from elastica.geometry.euler import EulerElastica
from elastica.geometry.mesh import Mesh
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.samples import sample
from elastica.geometry.torsion import hasimoto, torsion
from elastica.geometry.writhe import writhe
from elastica.io import read, read_result, read_solution, write
from elastica.io.figure import write_figure
from elastica.knots import (
    KnotType,
    alexander_polynomial,
    identify_knot,
    knot_sample,
    linking_numbers,
    pd_code,
)
from elastica.knots.tubes import tube
from elastica.result import Result
from elastica.rods.branches import LoadPath
from elastica.rods.bridge import Elastica
from elastica.rods.dynamics.motion import Motion, MotionFrame
from elastica.rods.dynamics.simulation import iter_motion, simulate
from elastica.rods.dynamics.vibrations import Vibrations, vibrations
from elastica.rods.fitting.fit import Fit, fit_elastica
from elastica.rods.knots import iter_wires, relax_knot
from elastica.rods.paths import load_path
from elastica.rods.rod import Rod
from elastica.rods.section import Section
from elastica.rods.solve import solve_rod
from elastica.rods.supports import Clamp, Free, Load, Pin, Slide
from elastica.rods.terms.obstacles import Ball, Cylinder, Plane
from elastica.rods.wire import Wire
from elastica.solvers.analysis.critical import nearest_critical_point
from elastica.solvers.analysis.smooth import smooth_elastica
from elastica.solvers.analysis.stability import reduced_hessian
from elastica.solvers.bending import solve_bending
from elastica.solvers.problem import Problem
from elastica.solvers.relax import relax
from elastica.solvers.solution import Solution
from elastica.solvers.solve import closed_elastica, solve

__all__ = [
    "Arc",
    "Ball",
    "ChoiceError",
    "Clamp",
    "ConvergenceError",
    "Curve",
    "Cylinder",
    "Elastica",
    "ElasticaError",
    "ElasticaWarning",
    "EulerElastica",
    "Fit",
    "Flow",
    "Free",
    "HamiltonianFlow",
    "InputError",
    "KnotType",
    "Load",
    "LoadPath",
    "Mesh",
    "Monodromy",
    "Motion",
    "MotionFrame",
    "Pin",
    "Plane",
    "Problem",
    "Result",
    "RigidMotion",
    "Rod",
    "Run",
    "Section",
    "Slide",
    "Solution",
    "Vibrations",
    "Wire",
    "__version__",
    "alexander_polynomial",
    "aligned_distance",
    "bending_energy",
    "closed_elastica",
    "euler_species",
    "evolve",
    "family_member",
    "fit_elastica",
    "hasimoto",
    "identify_knot",
    "iter_frames",
    "iter_motion",
    "iter_wires",
    "knot_sample",
    "linking_numbers",
    "load_path",
    "mixed_flow",
    "nearest_critical_point",
    "pd_code",
    "read",
    "read_result",
    "read_solution",
    "reduced_hessian",
    "relax",
    "relax_knot",
    "sample",
    "simulate",
    "smooth_elastica",
    "solve",
    "solve_bending",
    "solve_rod",
    "spectrum",
    "sweep",
    "torsion",
    "tube",
    "velocity",
    "vibrations",
    "write",
    "write_figure",
    "writhe",
]

warn_of_pyelastica()
