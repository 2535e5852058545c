"""Polygons that repeat by a rigid motion, and what is measured on them."""
