"""Closed wires with thickness and twist, whose strands never pass through each other."""

from elastica.rods.contact.relax import iter_wires, relax_knot
from elastica.rods.contact.wire import Contacts, Wire

__all__ = ["Contacts", "Wire", "iter_wires", "relax_knot"]
