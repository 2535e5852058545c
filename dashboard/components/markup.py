"""Markdown with $formulas$ and tables as HTML. Raw HTML stays text, and so does an image that is not supplied."""

import html
import re
from functools import lru_cache
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

# A link pasted from the author's own lab means the lab that shows the lesson.
_OWN_LAB = re.compile(
    r"^(?:https?://(?:localhost|127\.0\.0\.1)(?::\d+)?/[\w/]*|\.?/)(?=\?(?:.*&)?(?:v|page|lesson)=)"
)


def _image(renderer: Any, tokens: Any, index: int, options: Any, images: dict[str, str]) -> str:
    token = tokens[index]
    text, source = html.escape(token.content), images.get(token.attrs["src"])
    return f'<img src="{html.escape(source)}" alt="{text}">' if source else text


def _link(renderer: Any, tokens: Any, index: int, options: Any, images: dict[str, str]) -> str:
    tokens[index].attrs["href"] = _OWN_LAB.sub("", tokens[index].attrs["href"])
    return renderer.renderToken(tokens, index, options, images)


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_MARKDOWN.use(dollarmath_plugin, allow_labels=False, double_inline=True)
_MARKDOWN.add_render_rule("image", _image)
_MARKDOWN.add_render_rule("link_open", _link)


@lru_cache(maxsize=256)
def to_html(markdown: str, images: tuple[tuple[str, str], ...] = ()) -> str:
    """Formulas come out as elements of the class "math", which the browser typesets.

    `images` pairs the addresses in the text with the data URLs to show for them.
    """
    return _MARKDOWN.renderer.render(_MARKDOWN.parse(markdown), _MARKDOWN.options, dict(images))


def image_addresses(markdown: str) -> list[str]:
    return _attributes(markdown, "image", "src")


def lab_links(markdown: str) -> list[str]:
    """Return the queries of the links that lead to a view of this lab."""
    addresses = (_OWN_LAB.sub("", address) for address in _attributes(markdown, "link_open", "href"))
    return [address[1:].partition("#")[0] for address in addresses if address.startswith("?")]


def _attributes(markdown: str, kind: str, name: str) -> list[str]:
    inline = (child for token in _MARKDOWN.parse(markdown) for child in token.children or ())
    return [str(token.attrs[name]) for token in inline if token.type == kind]
