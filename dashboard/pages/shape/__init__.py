"""The Shape page."""

from dashboard.pages.shape.page import ShapePage

__all__ = ["ShapePage"]
