"""The backbones of proteins and nucleic acids in PDB and mmCIF files, through gemmi."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from elastica.arrays import norm
from elastica.errors import ChoiceError, InputError
from elastica.io.base import Format, Source, Strand, check_size
from elastica.io.molecules.beads import BREAK, CLOSING
from elastica.io.periodic import PeriodicBox
from elastica.io.text import decoded

# The atom that stands for a residue: in a protein, a nucleic acid, one without phosphates, and a Martini model.
_TRACES = ("CA", "P", "C4'", "BB")
# The atoms whose bond joins a residue to the next, and a length in Å past that of either bond.
_LINKS = (("C", "N"), ("O3'", "P"))
_LONGEST_BOND = 2.0
_ATOM = re.compile(r".{0,5}(?:ATOM|HETATM)\s*\d+\s.*\d\.\d{3}")


def read(source: Source) -> list[Strand]:
    structure, strands, points = _parsed(source.data), list[Strand](), 0
    cell = structure.cell
    box = PeriodicBox(np.array(cell.orth.mat.tolist()).T) if cell.is_crystal() else None
    for model in structure:
        chains = [(chain.name, atoms) for chain in model if len(atoms := _backbone(chain)) > 1]
        for letter, atoms in chains or [(chain.name, atoms) for chain in model if (atoms := _beads(chain))]:
            name = f"model {model.num}, " * (len(structure) > 1) + f"chain {letter[:9]}".strip()
            strands += _strands(name, atoms, box, source)
            check_size(points := points + len(atoms), len(strands))
    if not strands:
        raise InputError("no chain has a backbone of CA or P atoms, or is a row of beads")
    return strands


def _parsed(data: bytes) -> Any:
    import gemmi

    # gemmi counts columns in bytes, so each character must be one.
    text = decoded(data).replace("\xa0", " ").encode("ascii", "replace").decode()
    try:
        if re.search("^data_", text, re.M):
            structure = gemmi.make_structure_from_block(gemmi.cif.read_string(text)[0])
        else:
            _check_coordinates(text)
            structure = gemmi.read_pdb_string(text, max_line_length=78, split_chain_on_ter=True)
        structure.remove_waters()
    except (RuntimeError, ValueError, IndexError) as error:
        cause = str(error).splitlines()[0][:150].replace("string:", "line ").replace("data:", "line ")
        raise InputError(
            cause if isinstance(error, InputError) else f"the file is damaged: {cause}"
        ) from None
    return structure


def _check_coordinates(text: str) -> None:
    """Refuse coordinates that are damaged or out of their columns, which gemmi would read as other numbers."""
    for line, record in enumerate(text.split("\n"), 1):
        if not record.startswith(("ATOM ", "HETATM")):
            if _ATOM.match(record):
                raise InputError(f"line {line}: ATOM or HETATM must start the line")
        else:
            try:
                [float(record[start : start + 8]) for start in (30, 38, 46)]
            except ValueError:
                raise InputError(f"line {line}: columns 31 to 54 do not hold three coordinates") from None


def _backbone(chain: Any) -> list[tuple[Any, Any]]:
    """Return each residue with its atom. Ions and ligands can have atoms of the same names."""
    residues = list(chain.first_conformer())
    while residues and _is_ligand(residues):
        residues.pop()
    for name in _TRACES:
        atoms = [(residue, atom) for residue in residues if (atom := residue.find_atom(name, "*"))]
        if len(atoms := [(residue, atom) for residue, atom in atoms if residue.name != name]) > 1:
            return atoms
    return []


def _is_ligand(residues: list[Any]) -> bool:
    """Whether the last residue is a hetero group that does not go on from the one before."""
    if residues[-1].het_flag != "H" or len(residues) < 2:
        return False
    if (is_bonded := _bonded(*residues[-2:])) is None:  # In a model of one bead a residue, the numbers tell.
        is_bonded = len(residues[-1]) == 1 and _is_next(*residues[-2:])
    return not is_bonded


def _beads(chain: Any) -> list[tuple[Any, Any]]:
    """Return the atoms of a coarse model, which has one bead a residue or beads of one name."""
    atoms = [(residue, atom) for residue in chain for atom in residue if atom.altloc in "\0A"]
    is_coarse = len(atoms) == len(chain) or len({atom.name for _, atom in atoms}) == 1
    return atoms if is_coarse and len(atoms) > 1 else []


def _bonded(before: Any, after: Any) -> bool | None:
    """Whether two residues are bonded, or None if the file lacks the atoms to tell."""
    for tail, head in _LINKS:
        if (first := before.find_atom(tail, "*")) and (second := after.find_atom(head, "*")):
            return first.pos.dist(second.pos) < _LONGEST_BOND
    return None


def _strands(
    name: str, atoms: list[tuple[Any, Any]], box: PeriodicBox | None, source: Source
) -> Iterator[Strand]:
    residues, points = (
        [residue for residue, _ in atoms],
        Strand(np.array([a.pos.tolist() for _, a in atoms])).points,
    )
    points = box.mended(points) if box else points
    lengths = norm(np.diff(points, axis=0))
    usual = np.median(lengths)
    long = np.flatnonzero(lengths > CLOSING * usual).tolist()
    gaps = [k + 1 for k in long if _is_gap(residues[k], residues[k + 1], lengths[k] > BREAK * usual)]
    if gaps and source.options.split is None:
        before, after = (residues[k].seqid for k in (gaps[0] - 1, gaps[0]))
        raise ChoiceError(
            f"{name} has a gap of {lengths[gaps[0] - 1]:.1f} Å between residues {before} and {after}, "
            "and a straight edge across it could change the knot",
            {"Bridge each gap": {"split": False}, "Start a new curve at each gap": {"split": True}},
        )
    if gaps and source.options.split:
        for start, end in pairwise([0, *gaps, len(points)]):
            span = f"{name}, residues {residues[start].seqid} to {residues[end - 1].seqid}"
            source.notes.extend([f"{span}: a lone residue is left out"] * (end - start < 2))
            yield from [Strand(points[start:end], False, span, True)] * (end - start > 1)
        return
    if (closed := _bonded(residues[-1], residues[0])) is None:
        longest = np.delete(lengths, [gap - 1 for gap in gaps]).max(initial=0)
        closed = bool(norm(points[-1] - points[0]) <= CLOSING * longest)
    yield Strand(points, closed and len(points) > 2, name, True)


def _is_gap(before: Any, after: Any, is_far: bool) -> bool:
    is_bonded = _bonded(before, after)
    return (is_far or not _is_next(before, after)) if is_bonded is None else not is_bonded


def _is_next(before: Any, after: Any) -> bool:
    return abs((after.seqid.num or 0) - (before.seqid.num or 0)) <= 1


FORMAT = Format(read)
