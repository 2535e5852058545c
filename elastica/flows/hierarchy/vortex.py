"""The vortex-filament flow, whose Hamiltonian is the length."""

from elastica.arrays import FloatArray
from elastica.flows.fields import dense
from elastica.flows.fields.filtered import VortexField
from elastica.flows.fields.local import binormal_field
from elastica.flows.flow import Flow, edge_power, explicit, quicker
from elastica.flows.hierarchy.mixes import Mix
from elastica.flows.stepping.base import Start, Stepper
from elastica.flows.stepping.darboux import DoublyDiscrete
from elastica.flows.stepping.guided import Guided
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import length_gradient, length_hessian


def _length_response(curve: Curve, moves: FloatArray) -> FloatArray:
    return (length_hessian(curve) @ moves.swapaxes(1, 2)).swapaxes(1, 2)


def _papers_field(flow: Flow, start: Start) -> Stepper:
    equations = Guided(VortexField(), length_gradient, _length_response, reach=1)
    return quicker(flow, start, equations.field, equations.stepper(start.unit_norm, keeps_length=True))


VORTEX = Flow(
    lambda curve: VortexField()(curve),
    name="vortex",
    order=2,
    step=edge_power(0.2, 2),  # For stability.
    schemes={
        "hamiltonian": _papers_field,
        "explicit": lambda flow, start: explicit(VortexField())(flow, start),
        "implicit": Mix(vortex=1).implicit(),
        "dense": explicit(dense.vortex_field),
        "local": explicit(binormal_field, keep_edges=True),
        "doubly-discrete": lambda _, start: DoublyDiscrete(start),
    },
)
