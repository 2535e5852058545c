"""Small files of each format. Each holds the loop `SQUARE`."""

import numpy as np

SQUARE = np.array([[0, 0, 0], [2, 0, 0], [2, 1, 0.5], [0, 1, 0]])
POINTS = "0 0 0\n2 0 0\n2 1 0.5\n0 1 0\n"
VERTICES = "".join(f"v {line}\n" for line in POINTS.splitlines())
VTK_HEAD = "# vtk DataFile Version 3.0\nA title\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n" + POINTS

SQUARES = {
    "list.obj": VERTICES + "l 1 2 3 4 1",
    "edges.obj": "mtllib a.mtl\no ring\n" + VERTICES + "l 3 4\nl 1 2 # first\nl 4 1\nl 2 3\n",
    "edges first.obj": "l 1 2 3 \\\n 4 1\n" + VERTICES,
    "negative.obj": VERTICES + "l -4 -3 -2 -1 -4\n",
    "face.obj": VERTICES + "vn 0 0 1\nf 1//1 2//1 3//1 4//1\n",
    "repeated end.obj": VERTICES + "v 0 0 0 1\nl 1 2 3 4 5\n",
    "loop.vect": "VECT # a comment\n1 4 1\n-4\n1\n" + POINTS + "1 0 0 1\n",
    "lines.vtk": VTK_HEAD + "LINES 1 6\n5 0 1 2 3 0\nPOINT_DATA 4\nSCALARS s float\n",
    "segments.vtk": VTK_HEAD + "LINES 4 12\n2 0 1\n2 2 3\n2 1 2\n2 3 0\n",
    "offsets.vtk": VTK_HEAD
    + "METADATA\nINFORMATION 0\n\nLINES 2 5\n"
    + "OFFSETS vtktypeint64\n0 5\nCONNECTIVITY vtktypeint64\n0 1 2 3 0\n",
    "grid.vtk": VTK_HEAD.replace("POLYDATA", "UNSTRUCTURED_GRID")
    + "CELLS 1 6\n5 0 1 2 3 0\nCELL_TYPES 1\n4\n",
    "binary.vtk": b"# vtk DataFile Version 3.0\n\nBINARY\nDATASET POLYDATA\nPOINTS 4 float\n"
    + SQUARE.astype(">f4").tobytes()
    + b"\nLINES 1 6\n"
    + np.array([5, 0, 1, 2, 3, 0], ">i4").tobytes(),
}
SQUARES = {name: data.encode() if isinstance(data, str) else data for name, data in SQUARES.items()}


def svg(body, head=""):
    root = '<svg xmlns="http://www.w3.org/2000/svg" width="9cm" viewBox="-5 -5 20 20">'
    return f"{head}{root}\n{body}</svg>".encode()
