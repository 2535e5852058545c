"""The lab round the pages: navigation, links, lessons and the served document."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dashboard.shell.document import lab, view

__all__ = ["lab", "view"]


def __getattr__(name: str) -> Any:
    # These need Panel, which a site's engine lacks.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.document"), name)
