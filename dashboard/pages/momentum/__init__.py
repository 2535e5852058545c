"""The Momentum page."""

from dashboard.pages.momentum.page import MomentumPage

__all__ = ["MomentumPage"]
