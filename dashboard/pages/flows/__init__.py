"""The Flows page."""

from dashboard.pages.flows.page import FlowsPage

__all__ = ["FlowsPage"]
