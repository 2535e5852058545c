"""Curves to and from files. A format is one module, and one line in `formats.FORMATS`."""

from elastica.geometry.mesh import Mesh
from elastica.io.columns import table_to_csv
from elastica.io.reading import Reading, decode, from_bytes, read, read_result, read_solution
from elastica.io.writing import check_writable, encode, to_bytes, write

__all__ = [
    "Mesh",
    "Reading",
    "check_writable",
    "decode",
    "encode",
    "from_bytes",
    "read",
    "read_result",
    "read_solution",
    "table_to_csv",
    "to_bytes",
    "write",
]
