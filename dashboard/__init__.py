"""The browser lab: Param models, Panel pages and the server."""
