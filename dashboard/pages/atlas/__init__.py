"""The Atlas page."""

from dashboard.pages.atlas.page import AtlasPage

__all__ = ["AtlasPage"]
