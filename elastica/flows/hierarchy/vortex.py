"""The vortex-filament flow, whose Hamiltonian is the length."""

from elastica.flows.fields import dense
from elastica.flows.fields.filtered import VortexField
from elastica.flows.fields.local import binormal_field
from elastica.flows.flow import Flow, edge_power, explicit
from elastica.flows.stepping.darboux import DoublyDiscrete

VORTEX = Flow(
    lambda curve: VortexField()(curve),
    name="vortex",
    order=2,
    step=edge_power(0.2, 2),  # For stability.
    schemes={
        "hamiltonian": lambda flow, start: explicit(VortexField())(flow, start),
        "dense": explicit(dense.vortex_field),
        "local": explicit(binormal_field, keep_edges=True),
        "doubly-discrete": lambda _, start: DoublyDiscrete(start),
    },
)
