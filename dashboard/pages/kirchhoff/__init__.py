"""The Kirchhoff page."""

from dashboard.pages.kirchhoff.page import KirchhoffPage

__all__ = ["KirchhoffPage"]
