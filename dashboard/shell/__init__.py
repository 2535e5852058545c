"""The lab round the pages: navigation, links, lessons and the served document."""

from dashboard.shell.document import lab, view

__all__ = ["lab", "view"]
