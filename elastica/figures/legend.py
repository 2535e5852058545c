"""A view's title, and a figure's legend."""

from collections.abc import Sequence

import numpy as np

from elastica.figures import palette
from elastica.figures.fonts import text_width
from elastica.figures.layers import Layer, Shaded
from elastica.figures.marks import Path, Pen, Text

MARGIN = 12
_SIZE, _ROW, _GAP, _SWATCH, _RAMP = 13, 20, 6, 16, 72
_TITLE_SIZE = 15


def title(text: str, width: float, neutrals: palette.Neutrals) -> list[Text]:
    """Return a title at the top left, on as many lines as it needs."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", _TITLE_SIZE, bold=True) <= width - 2 * MARGIN:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [
        Text(line, MARGIN, 24 + _ROW * row, _TITLE_SIZE, neutrals["ink"], bold=True)
        for row, line in enumerate(lines)
    ]


def legend(
    layers: Sequence[Layer], width: float, neutrals: palette.Neutrals
) -> tuple[list[Path], list[Text], float]:
    """Return a swatch or a colour scale for each layer, in rows, and their height. Twins share one."""
    paths, texts, x, y = [], [], float(MARGIN), _ROW / 2
    for layer in {_meaning(layer): layer for layer in layers}.values():
        before, after, room = "", layer.name, _SWATCH
        if isinstance(layer, Shaded) and layer.values is not None:
            low, after = (short_number(value) for value in palette.value_range(layer))
            before, room = f"{layer.name}\u2002{low}", _RAMP
        lead = text_width(before, _SIZE) + _GAP if before else 0
        needed = lead + room + _GAP + text_width(after, _SIZE)
        if x > MARGIN and x + needed > width - MARGIN:
            x, y = MARGIN, y + _ROW
        if before:
            paths += _ramp(x + lead, y)
        else:
            pen = Pen(palette.resolve(layer.colour, neutrals), width=4, filled=False)
            paths.append(Path(pen, [np.array([(x + 2, y), (x + room - 2, y)])]))
        for text, start in ((before, x), (after, x + lead + room + _GAP)):
            texts += [Text(text, start, y + 0.35 * _SIZE, _SIZE, neutrals["muted"])] if text else []
        x += needed + 16
    return paths, texts, y + _ROW / 2 + _GAP if texts else 0


def _meaning(layer: Layer) -> tuple[str, object]:
    if isinstance(layer, Shaded) and layer.values is not None:
        return layer.name, tuple(palette.value_range(layer))
    return layer.name, layer.colour


def short_number(value: float) -> str:
    return f"{float(f'{value:.3g}') + 0.0:g}".replace("-", "−")


def _ramp(x: float, y: float) -> list[Path]:
    """Each slice runs on under the next, which leaves no seam."""
    fractions = np.linspace(0, 1, 48)
    return [
        Path(Pen(colour), [np.array([(start, y - 4), (stop, y - 4), (stop, y + 4), (start, y + 4)])])
        for colour, start in zip(
            palette.names(palette.on_scale(fractions)), x + np.arange(48) * 1.5, strict=True
        )
        for stop in [min(start + 4, x + _RAMP)]
    ]
