"""Chains of atoms or beads: PDB and mmCIF backbones, LAMMPS dumps and extended XYZ."""
