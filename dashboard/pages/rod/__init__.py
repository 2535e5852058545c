"""The Rod page."""

from dashboard.pages.rod.page import RodPage

__all__ = ["RodPage"]
