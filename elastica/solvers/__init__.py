"""Solvers: one module a method, one result type."""
