"""What kind of file this is, by its name and its first lines. A known kind is never read as a table of points."""

import gzip
import io
import re
import zlib
from collections import Counter

from elastica.errors import InputError
from elastica.io.disk import check_bytes
from elastica.io.text import text_in
from elastica.limits import MAX_FILE_BYTES

_HEAD = 200_000
_NUMBER = r"[-+]?[\d.]+(?:e[-+]?\d+)?"

# The formats that are read under any name that a table could have, such as dump.ring or pasted text.
_SIGNS = {
    ".lammpstrj": r"\A\s*ITEM: ",
    ".cif": r"^_atom_site\.",
    ".pdb": r"^(?:ATOM  |HETATM)[ \w]{5}.{19}(?:[ \d-]{4}\.\d{3}){3}",
    ".extxyz": r"\A\s*\d+ *\n.{0,999}\b(?:Lattice|Properties) *=",
    ".dxf": r"\A(?:AutoCAD Binary DXF|\s*(?:999 *\n.*\n *){0,9}0 *\nSECTION)",
    ".obj": rf"^v(?: +{_NUMBER}){{3}} *\n(?:.*\n){{0,3}}[lf] +\d",
    ".vect": r"\A\s*VECT\s",
    ".vtk": r"\A# vtk DataFile",
}

# How the library's writers start a table, an OBJ, a VECT and an SVG file, an array and an archive of frames.
_EXACT = rb"-?(?:\d(?:\.\d*[1-9])?e[-+]\d+|\d+\.(?:\d*[1-9]|0))"
_ROW = rb"%b(?:[,\t ]%b){2}\n" % (_EXACT, _EXACT)
_OWN = re.compile(
    rb"(?:x[,\t ]y[,\t ]z\n|(?=.{0,300}\d{14}))(?:%b){1,50}+(?:\Z|\n|%b)" % (_ROW, _ROW)
    + rb'|(?:# time \S+\n)?o curve_1\n|VECT\n\d+ \d+ 0\n|<svg [^>]* fill="none" stroke="black" '
    + rb"|\x93NUMPY|PK.{28}frame_",
    re.S,
)

_PLACES = "holds latitudes and longitudes, which are not lengths; project them to metres and save a table"
_MESH = "holds a surface or a cloud of points, not a curve"
_DIAGRAM = "is the code of a knot diagram, such as a PD code, and not a table of points"
_BONDED = "lists atoms and bonds, not points along a curve; save it as PDB or as a LAMMPS dump"
_CAD = "is not read; export the curve as DXF"

# Each kind's name, its suffixes, a sign in its text, and why it is not read.
_REFUSED = (
    ("a GPX track", "gpx", r"<gpx\b", _PLACES),
    ("a map", "kml kmz tcx fit geojson shp nmea igc", r"<kml\b|\"FeatureCollection\"|^\$G[PN]GGA,", _PLACES),
    (
        "VTK's XML (.vtp, .vtu)",
        "vtp vtu vts vti",
        "<VTKFile",
        "is not read; save it as legacy .vtk or as CSV",
    ),
    (
        "an SWC file",
        "swc eswc",
        rf"^[ \t]*1[ ,\t]+\d+(?:[ ,\t]+{_NUMBER}){{4}}[ ,\t]+-1 *\n\s*2[ ,\t]+\d+(?:[ ,\t]+{_NUMBER}){{4}}[ ,\t]+1\b",
        "holds a tree that branches, not a curve; save one branch as a table",
    ),
    ("this", "pd", r"\bX[pm]?\[\d+(?:, *\d+){3}\]|\b(?:Gauss|DT)Code\[|\b(?:PD|DT): *[\[(]{2}", _DIAGRAM),
    ("a LAMMPS data file", "lmp", r"^ *\d+ +atoms\b[\s\S]{0,2000}xlo +xhi", _BONDED),
    (
        "a molecule file",
        "gro mol mol2 sdf psf",
        r"@<TRIPOS>|V[23]000 *$|^ +\d+[A-Z]\w* +[A-Z]\S* +\d+ +-?\d+\.\d{3} ",
        _BONDED,
    ),
    (
        "a binary trajectory",
        "dcd xtc trr gsd",
        None,
        "is not read; save it as PDB, XYZ or a LAMMPS dump in text",
    ),
    (
        "a mesh file",
        "off msh inp pcd las laz 3mf",
        r"\A\s*(?:[CN]?OFF\s+[\d#]|ply\s+format|\$MeshFormat|# \.PCD)|^ *facet normal|^\*NODE\b",
        _MESH,
    ),
    ("a CAD model", "dwg step stp iges igs 3dm sldprt", r"\AISO-10303-21", _CAD),
    ("G-code", "gcode ngc", r"^(?:N\d+ +)?G0?[0-3] +[XYZ]-?[\d.]", _CAD),
)


def unpacked(data: bytes, name: str, most: int = MAX_FILE_BYTES) -> tuple[bytes, str]:
    """Return a file's contents and its suffix, both from inside gzip if it is packed so.

    >>> from elastica.io.kinds import unpacked
    >>> import gzip
    >>> unpacked(gzip.compress(b"0,1"), "ring.csv.gz")
    (b'0,1', '.csv')
    """
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("the gzip archive is damaged or cut off") from None
        check_bytes(len(data), most)
    return data, "." + name.lower().removesuffix(".gz").rpartition(".")[2]


def suffix_by_content(data: bytes) -> str | None:
    """Return the suffix of the format that the contents show themselves to be in, if any."""
    head = text_in(data[:_HEAD])
    return next((suffix for suffix, sign in _SIGNS.items() if re.search(sign, head, re.M)), None)


def is_own(data: bytes) -> bool:
    """Whether the library may have written the file. It saves a period, however rough, as an open polyline."""
    return bool(_OWN.match(data))


def check_kind(data: bytes, suffix: str) -> None:
    """Refuse a kind of file whose numbers would pass for points."""
    head = text_in(data[:_HEAD])
    # A title or a comment may speak of anything.
    uncommented = re.sub(r"(?m)^[ \t]*[#%](?! \.PCD).*", "", head)
    for kind, suffixes, sign, reason in _REFUSED:
        if suffix[1:] in suffixes.split() or (sign and re.search(sign, uncommented, re.M)):
            raise InputError(f"{kind} {reason}")
    if _is_planar_diagram(uncommented):
        raise InputError(f"this {_DIAGRAM}")


def _is_planar_diagram(text: str) -> bool:
    """Whether the text is rows of four labels, in which each of the labels from 0 or 1 stands twice."""
    rows = [row for part in re.split(r"[])}\n;]", text) if (row := re.findall(r"[-.\d]+", part))]
    if len(rows) < 2 or any(len(row) != 4 for row in rows):
        return False
    labels = Counter(label for row in rows for label in row)
    return any(labels == {str(first + k): 2 for k in range(2 * len(rows))} for first in (0, 1))
