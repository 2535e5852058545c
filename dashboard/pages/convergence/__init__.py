"""The Convergence page."""

from dashboard.pages.convergence.page import ConvergencePage

__all__ = ["ConvergencePage"]
