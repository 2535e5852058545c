"""How the elastic curves fit together: their families, a map of them, and sweeps over problems."""

from elastica.atlas.closed_families import families, family_member, follow_family
from elastica.atlas.helices import helix_volume
from elastica.atlas.members import Member, crossing_position
from elastica.atlas.plane import Place, greatest_volume, scale_free_place
from elastica.atlas.species import euler_species
from elastica.atlas.sweeps import Sweep, sweep

__all__ = [
    "Member",
    "Place",
    "Sweep",
    "crossing_position",
    "euler_species",
    "families",
    "family_member",
    "follow_family",
    "greatest_volume",
    "helix_volume",
    "scale_free_place",
    "sweep",
]
