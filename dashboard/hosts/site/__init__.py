"""Write the lab as plain files: every page's first view, every preset, every lesson step, and the engine."""

from dashboard.hosts.site.build import Report, write_site
from dashboard.hosts.site.contents import site_queries
from dashboard.shell.published import MANIFEST

__all__ = ["MANIFEST", "Report", "site_queries", "write_site"]
