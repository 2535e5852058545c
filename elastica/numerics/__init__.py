"""Numerical methods that know no curve."""
