"""Curves to and from files. A format is one module, and one line in `formats.FORMATS`."""

from elastica.geometry.mesh import Mesh
from elastica.io.columns import table_to_csv
from elastica.io.files import Reading, decode, encode, from_bytes, read, read_solution, to_bytes, write

__all__ = [
    "Mesh",
    "Reading",
    "decode",
    "encode",
    "from_bytes",
    "read",
    "read_solution",
    "table_to_csv",
    "to_bytes",
    "write",
]
