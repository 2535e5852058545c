"""The Yours page."""

from dashboard.pages.yours.page import YoursPage

__all__ = ["YoursPage"]
