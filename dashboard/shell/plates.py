"""The paper's figures as vector files, and as the gallery's stills: `python -m dashboard.shell.plates`."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dashboard.components.chart import Chart
from dashboard.components.encoding import picture_piece
from dashboard.components.inked import chart_figure
from dashboard.components.vector import shot_of
from dashboard.lessons.paper import STILLS, figures_lesson, file_stem
from dashboard.links.figures import FIGURE_COUNT
from dashboard.links.query import parse_link, read_values
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from elastica.figures.compose import compose
from elastica.figures.marks import Detail, Figure
from elastica.figures.palette import PAPER
from elastica.figures.pdf import to_pdf
from elastica.figures.svg import to_svg
from elastica.io.disk import save

_WIDTH, _TALLEST, _CHART_HEIGHT = 900, 560, 320
_STILL_SIZE = 420, 260
_STILL_DETAIL = Detail(tones=2, colours=8, step=9, turn=0.3, dab=5, dots=100)
_THEMED = {name: f"var(--{name})" for name in PAPER}
# Paper cannot play, so a figure that moves is drawn at the end of its run, or at these shares of it.
_MOMENTS = {2: (0.72,), 3: (0, 0.5, 1), 17: (0, 0.1, 0.2), 19: (0.1,), 22: (0, 0.3, 0.6)}


@dataclass(frozen=True)
class Plate:
    """A figure's page, at the values of its link, with its result."""

    number: int
    page: Page
    result: Any
    camera: tuple[float, ...] | None

    @classmethod
    def computed(cls, number: int) -> "Plate":
        link = parse_link(figures_lesson().steps[number - 1].query)
        page_class = PAGES[link.page or "shape"].load()
        page = page_class(page_class.model_class(**read_values(page_class.model_class, link.fields)[0]))
        return cls(number, page, page.model.result(), link.camera)

    def figure(self) -> Figure:
        """Return it for white paper, with its titles and legends."""
        if charts := self._charts():
            whole = _tiled([chart_figure(chart, (_WIDTH / 2, _CHART_HEIGHT)) for chart in charts], 2)
        else:
            whole = self._moments()
        return replace(whole, description=figures_lesson().steps[self.number - 1].title)

    def still(self) -> Figure:
        """Return it small and without words, in the colours of the lab's theme."""
        width, height = _STILL_SIZE
        if charts := self._charts():
            size = width / 2, height / math.ceil(len(charts) / 2)
            return _tiled([chart_figure(chart, size, _THEMED, bare=True) for chart in charts], 2)
        shot = self._shot(self._shares[-1])
        views = [
            replace(view, title="", layers=[replace(one, name="") for one in view.layers])
            for view in shot.views
        ]
        style: Any = {
            "frame": shot.frame,
            "progress": shot.progress,
            "neutrals": _THEMED,
            "detail": _STILL_DETAIL,
        }
        return compose(views, shot.camera, _STILL_SIZE, **style)

    @property
    def _shares(self) -> Sequence[float]:
        return _MOMENTS.get(self.number, (1,))

    def _charts(self) -> list[Chart]:
        """The charts that take the place of the scene, if any do."""
        shown = () if self.page.shows("Scene") else self.page.charts(self.result)
        return [chart for chart in shown if isinstance(chart, Chart) and chart.beside]

    def _shot(self, share: float) -> Any:
        """Its views are titled with the time, if there are several."""
        picture = self.page.picture(self.result)
        assert picture
        time = share * picture.clock.times[-1] if picture.clock else None
        shot = shot_of(picture_piece(picture), self.camera, time)
        if len(self._shares) == 1:
            return shot
        titles = (", ".join(filter(None, (view.title, f"t = {time:.3g}"))) for view in shot.views)
        return replace(shot, views=[replace(view, title=next(titles)) for view in shot.views])

    def _moments(self) -> Figure:
        """Several moments stand side by side, each with its views one above the other."""
        shots, figures = [self._shot(share) for share in self._shares], []
        for shot in shots:
            width, count = _WIDTH / len(shots), len(shot.views)
            height = (
                width * count if len(shots) > 1 else min(_TALLEST, width / count * (1 if count < 4 else 4))
            )
            figures.append(
                compose(shot.views, shot.camera, (width, height), frame=shot.frame, progress=shot.progress)
            )
        return _tiled(figures, len(figures))


def write_plates(folder: Path, numbers: Iterable[int] = range(1, FIGURE_COUNT + 1)) -> Iterator[Path]:
    """Write each figure as SVG and as PDF, and yield each file once it is there."""
    folder.mkdir(parents=True, exist_ok=True)
    for number in numbers:
        figure, path = Plate.computed(number).figure(), folder / file_stem(number)
        files = {
            path.with_suffix(".svg"): to_svg(figure).encode(),
            path.with_suffix(".pdf"): to_pdf(figure, []),
        }
        save(files.items())
        yield from files


def still_text(number: int) -> str:
    return to_svg(Plate.computed(number).still(), fineness=2)


def _tiled(figures: Sequence[Figure], columns: int) -> Figure:
    """Join figures of one width, row by row."""
    panels, top, width = [], 0.0, figures[0].width
    for first in range(0, len(figures), columns):
        row = figures[first : first + columns]
        for left, figure in zip(itertools.count(0, width), row):
            panels += [
                one._replace(box=(one.box[0] + left, one.box[1] + top, *one.box[2:])) for one in figure.panels
            ]
        top += max(figure.height for figure in row)
    return Figure(columns * width, top, panels)


if __name__ == "__main__":
    save((STILLS / f"{file_stem(k)}.svg", still_text(k).encode()) for k in range(1, FIGURE_COUNT + 1))
