"""Yours: a visitor's drawing or file, and what becomes of it."""

from dashboard.models.yours.model import YoursModel
from dashboard.models.yours.result import YoursResult
from dashboard.models.yours.script import python_lines

__all__ = ["YoursModel", "YoursResult", "python_lines"]
