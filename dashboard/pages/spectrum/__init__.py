"""The Spectrum page."""

from dashboard.pages.spectrum.page import SpectrumPage

__all__ = ["SpectrumPage"]
