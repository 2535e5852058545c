"""The Knots page."""

from dashboard.pages.knots.page import KnotsPage

__all__ = ["KnotsPage"]
