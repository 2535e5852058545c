"""The flows that have a name, and so their schemes."""

from elastica import checks
from elastica.flows.flow import CLOCKS, Flow
from elastica.flows.hierarchy.mixes import BENDING
from elastica.flows.hierarchy.mkdv import MKDV
from elastica.flows.hierarchy.tangent import TANGENT
from elastica.flows.hierarchy.vortex import VORTEX
from elastica.flows.stepping.base import Stepper
from elastica.geometry.curve import Curve

__all__ = ["CLOCKS", "FLOWS", "SCHEMES", "as_flow", "make_stepper"]

FLOWS = {flow.name: flow for flow in (TANGENT, VORTEX, MKDV, BENDING)}
"""The named flows, by name."""
SCHEMES = {name: tuple(flow.schemes) for name, flow in FLOWS.items()}


def as_flow(flow: str | Flow) -> Flow:
    """Return a flow, or look its name up."""
    if isinstance(flow, Flow):
        return flow
    return FLOWS[checks.choice("flow, if it is not a Flow or a RigidMotion,", flow, FLOWS)]


def make_stepper(
    curve: Curve, flow: str | Flow, scheme: str, clock: str, step: float | None = None
) -> Stepper:
    """Return the stepper for a flow and a scheme, or say that they do not go together."""
    return as_flow(flow).stepper(curve, scheme, clock, step)
