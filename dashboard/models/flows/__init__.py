"""Flows: what to run, and the frames as they come."""

from dashboard.models.flows.model import FlowsModel, FlowsResult

__all__ = ["FlowsModel", "FlowsResult"]
