"""The mKdV flow, whose Hamiltonian is the holonomy. On equal edges its field has a closed form."""

from elastica.errors import InputError
from elastica.flows.edges import has_equal_edges
from elastica.flows.fields import dense, inextensible
from elastica.flows.fields.local import moebius_field
from elastica.flows.flow import Flow, edge_power, explicit
from elastica.flows.hierarchy.mixes import Mix
from elastica.flows.stepping.base import Start, Stepper


def _closed_form(flow: Flow, start: Start) -> Stepper:
    curve = start.curve
    if not has_equal_edges(curve):
        raise InputError("the local mKdV scheme needs equal edges; `curve.resampled()` makes them")
    field = moebius_field(curve, speed=-6 * (curve.n / curve.length) ** 2)
    return flow.runge_kutta(start, field, keep_edges=True, stride=64)


def _quickest(flow: Flow, start: Start) -> Stepper:
    return (_closed_form if has_equal_edges(start.curve) else explicit())(flow, start)


MKDV = Flow(
    inextensible.mkdv_field,
    name="mkdv",
    order=3,
    step=edge_power(1 / 24, 3),  # For accuracy.
    keep_edges=True,
    schemes={
        "hamiltonian": _quickest,
        "implicit": Mix(mkdv=1).implicit(),
        "dense": explicit(dense.mkdv_field),
        "local": _closed_form,
    },
)
