"""PDB, mmCIF, LAMMPS and extended XYZ, as their programs write them."""

import gemmi
import numpy as np
import pytest

import elastica as el
from elastica.io import decode

KNOT = el.sample("trefoil", 90).resampled(90)
KNOT = KNOT.scaled(90 / KNOT.length).vertices
UPRIGHT, TILTED = np.diag([9.0, 10, 11]), np.array([[9.0, 0, 0], [-2, 10, 0], [1.5, -3, 11]])
CORNER = np.array([-3.0, 1, 2])


def read(text, name, **options):
    return decode(text.encode(), name, **options).curves


def assert_congruent(curve, points, closed=True):
    found = curve.vertices if closed else curve.points
    assert curve.closed == closed and found - found[0] == pytest.approx(points - points[0], abs=2e-3)


def dump(points, names="id x y z", edges=UPRIGHT, molecules=1, step=0, general=False):
    fractions = (points - CORNER) @ np.linalg.inv(edges)
    images = np.floor(fractions)
    triples = {"{}u": points, "{}su": fractions, "{}s": fractions - images, "i{}": images.astype(int)}
    triples["{}"] = points - images @ edges
    columns = {
        name.format(axis): values[:, k] for name, values in triples.items() for k, axis in enumerate("xyz")
    }
    count = len(points)
    columns |= {
        "id": np.arange(count) + 1,
        "mol": np.broadcast_to(molecules, count),
        "element": ["C"] * count,
    }
    corners = CORNER + np.array(list(np.ndindex(2, 2, 2))) @ edges
    bounds, kind = np.column_stack((corners.min(axis=0), corners.max(axis=0))), ""
    if general:
        bounds, kind = np.column_stack((edges, CORNER)), "abc origin "
    elif edges is TILTED:
        bounds, kind = np.column_stack((bounds, edges[[1, 2, 2], [0, 0, 1]])), "xy xz yz "
    lines = ["ITEM: TIMESTEP", step, "ITEM: NUMBER OF ATOMS", count, f"ITEM: BOX BOUNDS {kind}pp pp pp"]
    lines += [*(" ".join(map(str, row)) for row in bounds), f"ITEM: ATOMS {names} "]
    order = np.random.default_rng(step).permutation(count)
    return "".join(
        f"{line}\n" for line in lines + [" ".join(str(columns[n][k]) for n in names.split()) for k in order]
    )


@pytest.mark.parametrize(
    "names",
    [
        "id x y z",
        "element xs ys zs id",
        "id mol xu yu zu",
        "id xsu ysu zsu",
        "id x y z ix iy iz",
        "id z y x xu yu zu",
    ],
)
@pytest.mark.parametrize(("edges", "general"), [(UPRIGHT, False), (TILTED, False), (TILTED[::-1], True)])
def test_a_dump_gives_the_ring_in_any_style_and_box(names, edges, general):
    (curve,) = read(dump(KNOT, names, edges, general=general), "a.lammpstrj")
    assert_congruent(curve, KNOT)
    if "u" in names or "ix" in names:
        assert curve.vertices == pytest.approx(KNOT)


def test_a_dump_gives_each_molecule_of_each_step_and_leaves_out_the_solvent():
    solvent = np.random.default_rng(0).uniform(0, 9, (20, 3))
    points, molecules = np.vstack((KNOT, KNOT[:30], solvent)), [1] * 90 + [2] * 30 + [0] * 20
    text = "ITEM: UNITS\nlj\n" + "".join(
        dump(points + k, "id mol x y z", TILTED, molecules, 500 * k) for k in range(2)
    )
    reading = decode(text.encode(), "a.lammpstrj")
    assert reading.names == [f"step {step}, molecule {k}" for step in (0, 500) for k in (1, 2)]
    assert_congruent(reading.curves[2], KNOT)
    assert_congruent(reading.curves[3], KNOT[:30], closed=False)
    assert "on no chain" in reading.notes[0]


def test_linked_rings_stay_linked_across_the_box():
    t = np.arange(20) * np.pi / 10
    ring = 2 * np.column_stack((np.cos(t), np.sin(t), 0 * t))
    points = np.vstack((ring, ring[:, [0, 2, 1]] + (2, 0, 0))) + CORNER + (6.5, 0, 0)
    first, second = read(dump(points, "id mol x y z", molecules=[1] * 20 + [2] * 20), "a.lammpstrj")
    assert second.vertices.mean(axis=0) - first.vertices.mean(axis=0) == pytest.approx([2, 0, 0], abs=1e-9)


def test_a_chain_whose_ends_meet_in_one_step_is_no_ring():
    stretched = KNOT + np.outer(np.linspace(0, 3, 90), (0, 0, 1))
    assert [type(curve) for curve in read(dump(KNOT) + dump(stretched, step=1), "a.lammpstrj")] == [
        el.Arc
    ] * 2


def test_a_chain_that_is_bonded_to_its_own_image_repeats():
    t = np.arange(20) / 20
    helix = np.column_stack((np.cos(2 * np.pi * t), np.sin(2 * np.pi * t), 11 * t))
    assert read(dump(helix), "a.lammpstrj")[0].monodromy.offset == pytest.approx([0, 0, 11])


def test_two_molecules_without_ids_are_a_choice():
    text = dump(np.vstack((KNOT, KNOT + 4)), "id xu yu zu")
    with pytest.raises(el.ChoiceError, match="atoms 90 and 91"):
        read(text, "a.lammpstrj")
    assert [curve.n for curve in read(text, "a.lammpstrj", split=True)] == [90, 90]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (dump(KNOT)[:-200], "cut off"),
        (dump(KNOT) + "ITEM: TIMESTEP\n5\nITEM: NUMBER OF ATOMS\n90\n", "cut off"),
        (dump(KNOT).replace("\n90\n", "\n89\n"), "line 99"),
        (dump(KNOT).replace("id x y z", "id vx vy vz"), "line 9: no columns"),
        (dump(KNOT).replace("\n17 ", "\n18 "), "id 18 is given twice"),
    ],
    ids=range(5),
)
def test_a_damaged_dump_is_refused(text, cause):
    with pytest.raises(el.InputError, match=cause):
        read(text, "a.lammpstrj")


@pytest.mark.parametrize(
    ("settings", "row"),
    [
        ('Lattice="{}"', "C {1} {2} {3}"),
        (
            'e=-1 Properties=id:I:1:species:S:1:pos:R:3:forces:R:3 pbc="T T T" Lattice="{}"',
            "{0} C {1} {2} {3} 0 0 9",
        ),
    ],
)
def test_extended_xyz_unwraps_each_frame(settings, row):
    wrapped = (KNOT @ np.linalg.inv(TILTED) % 1) @ TILTED
    order = np.random.default_rng(0).permutation(90) if "id:" in settings else range(90)
    lines = [
        "90",
        settings.format(" ".join(map(str, TILTED.flat))),
        *(row.format(k, *wrapped[k]) for k in order),
    ]
    first, second = read("\n".join(lines * 2), "a.xyz")
    assert first == second
    assert_congruent(first, KNOT)


def atom(name, residue, number, point, chain="A", altloc=" ", record="ATOM"):
    element = residue if residue == name else name[0]
    name = f"{name:<4}" if residue == name else f" {name:<3}"
    place = "".join(f"{x:8.3f}" for x in point)
    start = f"{record:<6}    1 {name}{altloc}{residue:>3} {chain}{number:4d}"
    return f"{start}    {place}  1.00 20.00          {element:>2}\n"


def protein(points, chain="A", numbers=None, cyclic=False):
    """Residues with N and C a third of the way to their neighbours; a hetero group and two conformers among them."""
    before, after = np.roll(points, 1, axis=0), np.roll(points, -1, axis=0)
    if not cyclic:
        before[0], after[-1] = points[0] + (0, 0, 3.8), points[-1] - (0, 0, 3.8)
    text = ""
    for k in range(len(points)) if numbers is None else numbers:
        residue, record = ("MSE", "HETATM") if k == 5 else ("ALA", "ATOM")
        for name, point in (
            ("N", (2 * points[k] + before[k]) / 3),
            ("CA", points[k]),
            ("C", (2 * points[k] + after[k]) / 3),
        ):
            for altloc, shift in (("A", 0), ("B", 0.4)) if k == 7 else ((" ", 0),):
                text += atom(name, residue, k + 1, point + shift, chain, altloc, record)
    return text


def as_mmcif(text):
    structure = gemmi.read_pdb_string(text)
    structure.setup_entities()
    return structure.make_mmcif_document().as_string()


ALPHA = 3.8 * KNOT
PHOSPHATES = 6.5 * KNOT[:20]
BOTH = pytest.mark.parametrize(
    ("convert", "name"), [(str, "a.pdb"), (as_mmcif, "a.cif")], ids=["PDB", "mmCIF"]
)


@BOTH
@pytest.mark.parametrize("ter", ["TER\n", ""])
def test_each_chain_of_each_model_gives_its_backbone(convert, name, ter):
    dna = "".join(
        atom(n, "DA", k + 1, p + d, "B") for k, p in enumerate(PHOSPHATES) for n, d in (("P", 0), ("C4'", 2))
    )
    others = [("CA", "CA", 91), ("CA", "CA", 92), ("O", "HOH", 301), ("CA", "GLY", 399)]
    others += [(name, "PO4", number) for number in (401, 402) for name in ("P", "O1")]
    ligands = "".join(atom(*other, (k, 9, 9), record="HETATM") for k, other in enumerate(others))
    model = protein(ALPHA) + ter + dna + ter + ligands
    reading = decode(convert("".join(f"MODEL     {k:4d}\n{model}ENDMDL\n" for k in (1, 2))).encode(), name)
    assert reading.names == [f"model {k}, chain {letter}" for k in (1, 2) for letter in "AB"]
    assert_congruent(reading.curves[2], ALPHA, closed=False)  # Its ends are near, but not bonded.
    assert_congruent(reading.curves[3], PHOSPHATES, closed=False)


@BOTH
def test_a_cyclic_peptide_is_closed(convert, name):
    assert_congruent(*read(convert(protein(ALPHA, cyclic=True)), name), ALPHA)


@BOTH
@pytest.mark.parametrize("missing", [1, 8])
def test_a_gap_in_a_chain_is_a_choice(convert, name, missing):
    kept = np.r_[0:20, 20 + missing : 60]
    text = convert(protein(ALPHA[:60], numbers=kept))
    with pytest.raises(el.ChoiceError, match=f"between residues 20 and {21 + missing}"):
        read(text, name)
    assert_congruent(*read(text, name, split=False), ALPHA[kept], closed=False)
    assert [arc.n for arc in read(text, name, split=True)] == [19, 39 - missing]


def test_a_simulations_pdb_is_unwrapped_and_parted_at_ter():
    cell = "CRYST1   30.000   30.000   30.000  90.00  90.00  90.00 P 1           1\n"
    chain = "".join(atom("CA", "GLY", k + 1, point % 30, " ") for k, point in enumerate(ALPHA[:50])) + "TER\n"
    for curve in (curves := read(cell + chain * 2, "a.pdb")):
        assert_congruent(curve, ALPHA[:50], closed=False)
    assert len(curves) == 2


@pytest.mark.parametrize("record", ["ATOM", "HETATM"])
@pytest.mark.parametrize("name", ["CA", "C", "BB"])
@pytest.mark.parametrize("step", [0, 1])
def test_a_row_of_beads_is_a_chain(record, name, step):
    text = "".join(atom(name, "UNK", 1 + step * k, point, record=record) for k, point in enumerate(KNOT))
    assert_congruent(*read(text, "a.pdb"), KNOT)


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        (" " + protein(ALPHA), "a.pdb", "line 1: ATOM"),
        (protein(ALPHA)[:-45], "a.pdb", "line 273"),
        (protein(ALPHA).replace(f"{ALPHA[3, 0]:8.3f}", "  1O.000"), "a.pdb", "line 11"),
        (
            "".join(atom(name, "LIG", 1, (k, 0, 0)) for k, name in enumerate(["C1", "N2", "O3"])),
            "a.pdb",
            "backbone",
        ),
        (as_mmcif(protein(ALPHA))[:-20], "a.cif", "damaged"),
        ("data_salt\n_cell_length_a 5.6\n", "a.cif", "backbone"),
    ],
    ids=range(6),
)
def test_a_structure_that_is_damaged_or_has_no_chain_is_refused(text, name, cause):
    with pytest.raises(el.InputError, match=cause):
        read(text, name)
