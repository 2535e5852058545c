"""Rods with mass: their small vibrations, and their motion in time."""
