"""The typeface that a PDF embeds. Its widths lay out the text of an SVG too."""

from functools import cache
from typing import Any


@cache
def font(bold: bool) -> Any:
    import font_roboto
    from reportlab.pdfbase import pdfmetrics, ttfonts

    name = "RobotoBold" if bold else "Roboto"
    face = ttfonts.TTFont(name, font_roboto.font_files[name])
    pdfmetrics.registerFont(face)
    return face


def text_width(text: str, size: float, bold: bool = False) -> float:
    """Return the room that a text needs, with some to spare for an SVG viewer's other typeface."""
    return 1.06 * font(bold).stringWidth(text, size)
