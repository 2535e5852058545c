"""Wires with bending energy: held at their ends, in contact with themselves, or fitted to points."""
