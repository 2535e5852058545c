"""A figure as a PDF of one page, with its typeface embedded. A pixel is 1/96 inch, as in an SVG."""

import threading
from typing import Any

from elastica.figures.fonts import font
from elastica.figures.marks import Figure, Path, Text

_POINTS = 72 / 96
# ReportLab's fonts keep state while a document is written.
_WRITING = threading.Lock()


def to_pdf(figure: Figure, notes: list[str]) -> bytes:
    """Return the file's bytes, the same each time. Characters that the typeface lacks are named in `notes`."""
    from reportlab.pdfgen.canvas import Canvas

    texts = [text for panel in figure.panels for text in panel.texts]
    lacking = {c for text in texts for c in text.text if ord(c) not in font(text.bold).face.charToGlyph}
    if lacking:
        notes.append(
            f"the PDF's typeface has no {', '.join(map(repr, sorted(lacking)[:10]))}; an SVG keeps all text"
        )
    with _WRITING:
        size = (_POINTS * figure.width, _POINTS * figure.height)
        canvas = Canvas(None, size, invariant=True, initialFontName=font(False).fontName, pdfVersion=(1, 4))
        canvas.setTitle(figure.description)
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.transform(_POINTS, 0, 0, -_POINTS, 0, size[1])
        canvas.setLineCap(1)
        canvas.setLineJoin(1)
        for (x, y, width, height), paths, lines in figure.panels:
            canvas.saveState()
            canvas.translate(x, y)
            canvas.addLiteral(f"0 0 {width:.2f} {height:.2f} re W n")
            for path in paths:
                _draw(canvas, path)
            for text in lines:
                _write(canvas, text)
            canvas.restoreState()
        return canvas.getpdfdata()


def _draw(canvas: Any, path: Path) -> None:
    pen = path.pen
    if pen.filled:
        canvas.setFillColor(pen.colour, pen.opacity)
    if pen.width:
        canvas.setStrokeColor(pen.colour, pen.opacity)
        canvas.setLineWidth(pen.width)
    for outline in path.outlines:
        # Some viewers leave out a stroke of no length.
        first, *rest = outline.tolist() if len(outline) > 1 else (outline[0], outline[0] + (0.02, 0))
        steps = "".join(f" {x:.2f} {y:.2f} l" for x, y in rest)
        canvas.addLiteral(f"{first[0]:.2f} {first[1]:.2f} m{steps}{' h' * pen.filled}")
    canvas.addLiteral("S" if not pen.filled else "B" if pen.width else "f")


def _write(canvas: Any, text: Text) -> None:
    canvas.saveState()
    canvas.transform(1, 0, 0, -1, text.x, text.y)
    canvas.setFont(font(text.bold).fontName, text.size)
    canvas.setFillColor(text.colour, 1)
    (canvas.drawCentredString if text.centred else canvas.drawString)(0, 0, text.text)
    canvas.restoreState()
