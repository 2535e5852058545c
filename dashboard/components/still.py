"""A rough picture of a view for the first HTML. It needs no script, and follows the theme and the screen's shape."""

import html
import threading

from cachetools import LRUCache, cached

from dashboard.components.packets import Piece
from dashboard.components.picture import View
from dashboard.components.vector import Shot, shot_of
from elastica import InputError
from elastica.figures import painter
from elastica.figures.camera import Projection
from elastica.figures.compose import best_columns
from elastica.figures.marks import Detail, Figure, Panel
from elastica.figures.palette import PAPER
from elastica.figures.svg import to_svg

_NEUTRALS = {name: f"var(--{name})" for name in PAPER}
_HEIGHT, _WIDEST = 300, 2.4
_ROUGH = Detail(tones=3, colours=10, step=10, turn=0.3, dab=6, dots=120, pieces=1500)
# It stands where the scene will. The scene then takes it in, and these rules go with it.
_STYLE = """
#still { position: absolute; inset: 0; container-type: size; pointer-events: none; }
body > #still { position: fixed; inset: 150px 300px 160px 16px; }
@media (max-width: 820px) { body > #still { inset: 198px 8px 150px; } }
#still > div { display: grid; grid: auto-flow 1fr / repeat(var(--across), 1fr); height: 100%; }
#still figure { position: relative; margin: 0; overflow: hidden; container-type: size; }
#still figcaption { position: absolute; inset: 8px 8px auto 12px; font-weight: 600; }
#still figure > svg { position: absolute; inset: 50% auto auto 50%; translate: -50% -50%; }
#still figure > svg { width: auto; height: min(100cqh, var(--fit) * 1cqw); }
"""


@cached(LRUCache(256), key=lambda packed, *viewpoint: (packed.key, *viewpoint), lock=threading.Lock())
def still_html(packed: Piece, camera: tuple[float, ...] | None, time: float | None) -> str:
    """Return the markup for a link's camera and time, or nothing for a picture too intricate to draw quickly."""
    try:
        shot = shot_of(packed, camera, time, from_link=True)
        views = "".join(_view(view, shot) for view in shot.views)
    except InputError:
        return ""
    style = f"<style>{_STYLE}{_columns(len(shot.views))}</style>"
    return f'<div id="still" role="img" aria-label="{html.escape(shot.description)}">{style}<div>{views}</div></div>'


def _view(view: View, shot: Shot) -> str:
    aspect = view.extent[0] / view.extent[1] if view.flat else _WIDEST
    height = _HEIGHT / len(shot.views) ** 0.3 / max(1, aspect / _WIDEST)
    projection = Projection(view, shot.views, shot.camera, aspect * height, height)
    layers = [painter.at_moment(layer, shot.frame, shot.progress) for layer in view.layers]
    paths = painter.paint(layers, projection, _NEUTRALS, _ROUGH)
    panel = Panel((0, 0, aspect * height, height), paths, list(painter.labels(layers, projection, _NEUTRALS)))
    fit = 100 / aspect if view.flat else 96 / view.zoom
    drawing = to_svg(Figure(aspect * height, height, [panel]), fineness=2)
    return f'<figure style="--fit: {fit:.4g}">{drawing}<figcaption>{html.escape(view.title)}</figcaption></figure>'


def _columns(count: int) -> str:
    """Return rules that choose the columns as the scene will. The choice can change only at these shapes."""
    rules, before = [], 0
    for aspect in sorted({0.0, *(a / b for a in range(1, count + 1) for b in range(1, count + 1))}):
        if (columns := best_columns(count, aspect + 1e-6, 1)) != before:
            rules.append(
                f"@container (min-aspect-ratio: {aspect:.4f}) {{ #still > div {{ --across: {columns}; }} }}"
            )
        before = columns
    return "\n".join(rules)
