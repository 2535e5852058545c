"""Markdown with $formulas$ as HTML. Raw HTML stays text, and images, which could name another host, are off."""

from functools import lru_cache

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")
_MARKDOWN.use(dollarmath_plugin, allow_labels=False, double_inline=True)


@lru_cache(maxsize=256)
def to_html(markdown: str) -> str:
    """Formulas come out as elements of the class "math", which the browser typesets."""
    return _MARKDOWN.render(markdown)
