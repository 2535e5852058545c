"""Markdown with $formulas$ and tables as HTML. Raw HTML stays text, and so does an image that is not supplied."""

import html
from functools import lru_cache
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin


def _image(renderer: Any, tokens: Any, index: int, options: Any, images: dict[str, str]) -> str:
    token = tokens[index]
    text, source = html.escape(token.content), images.get(token.attrs["src"])
    return f'<img src="{html.escape(source)}" alt="{text}">' if source else text


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_MARKDOWN.use(dollarmath_plugin, allow_labels=False, double_inline=True)
_MARKDOWN.add_render_rule("image", _image)


@lru_cache(maxsize=256)
def to_html(markdown: str, images: tuple[tuple[str, str], ...] = ()) -> str:
    """Formulas come out as elements of the class "math", which the browser typesets.

    `images` pairs the addresses in the text with the data URLs to show for them.
    """
    return _MARKDOWN.renderer.render(_MARKDOWN.parse(markdown), _MARKDOWN.options, dict(images))


def image_addresses(markdown: str) -> list[str]:
    inline = (child for token in _MARKDOWN.parse(markdown) for child in token.children or ())
    return [str(token.attrs["src"]) for token in inline if token.type == "image"]
