"""Yours: a visitor's drawing or file, and what becomes of it."""

from dashboard.models.yours.model import YoursModel, YoursResult, python_lines

__all__ = ["YoursModel", "YoursResult", "python_lines"]
