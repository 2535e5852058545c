"""Which format a file's suffix stands for."""

from elastica.figures.curves import write_pdf
from elastica.io import dxf, native, npy, numbered, obj, surfaces, svg, table, vect, vtk, workbook
from elastica.io.base import Format
from elastica.io.molecules import backbones, extxyz, lammps

FORMATS: dict[str, Format] = {
    ".json": native.FORMAT,
    ".csv": table.CSV,
    ".tsv": table.TSV,
    ".txt": table.PLAIN,
    ".dat": table.PLAIN,
    ".xyz": table.XYZ,
    **dict.fromkeys((".xlsx", ".xlsm", ".xls", ".ods"), workbook.FORMAT),
    ".dxf": dxf.FORMAT,
    **dict.fromkeys((".pdb", ".ent", ".cif", ".mmcif"), backbones.FORMAT),
    ".lammpstrj": lammps.FORMAT,
    ".extxyz": extxyz.FORMAT,
    ".obj": obj.FORMAT,
    ".vect": vect.FORMAT,
    ".vtk": vtk.FORMAT,
    ".svg": svg.FORMAT,
    ".pdf": Format(write_curves=write_pdf),
    ".npy": npy.POINTS,
    ".npz": npy.FRAMES,
    ".zip": numbered.FORMAT,
    **{f".{kind}": surfaces.format_of(kind) for kind in ("stl", "ply", "glb", "gltf")},
}

READABLE = tuple(suffix for suffix, format in FORMATS.items() if format.read)
