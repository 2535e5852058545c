"""The tangent flow, whose Hamiltonian is zero: it slides the vertices along the curve at unit RMS speed."""

from elastica.flows.fields import dense, inextensible
from elastica.flows.fields.local import moebius_field
from elastica.flows.flow import Flow, edge_power, explicit
from elastica.flows.stepping.advection import ADVECTIONS, advected

TANGENT = Flow(
    inextensible.tangent_field,
    name="tangent",
    order=1,
    step=edge_power(1 / 4, 1),  # For accuracy.
    keep_edges=True,
    schemes={
        "dense": explicit(dense.tangent_field),
        "local": lambda flow, start: flow.runge_kutta(start, moebius_field(start.curve), keep_edges=True),
        **{name: advected(displacement) for name, displacement in ADVECTIONS.items()},
    },
)
