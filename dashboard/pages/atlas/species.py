"""The Atlas's strip of Euler's planar species: one to a row, all to the scale of one pendulum."""

from functools import cache

import numpy as np

from dashboard.components.chart import Axis, Chart, Mark, Points, Trace
from dashboard.models.atlas.picks import SPECIES, species_row
from dashboard.pages.atlas.charts import ring
from elastica import EulerElastica
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY

ROW = 5.0
_REACH = 15.0


def species_chart(energy: float) -> Chart:
    labels = {
        -ROW * row: name + "\n(not shortest)" * _is_saddle(at)
        for row, (name, at) in enumerate(SPECIES.items())
    }
    marks = [*_rows(), *ring([-_REACH - 3], [-ROW * species_row(energy)])]
    axes = (
        Axis(limits=(-_REACH - 5, _REACH + 1), ticks=()),
        Axis(limits=(ROW * (0.4 - len(SPECIES)), 2), ticks=labels),
    )
    return Chart(
        "Click a species, or drag the energy.",
        marks,
        *axes,
        beside=True,
        name="map",
        grid=False,
        same_scale=True,
    )


def _is_saddle(energy: float) -> bool:
    return FIGURE_EIGHT_ENERGY < energy < 1


@cache
def _rows() -> list[Mark]:
    marks: list[Mark] = []
    places, tips = [], []
    for row, (name, energy) in enumerate(SPECIES.items()):
        smooth = EulerElastica(energy)
        arc = min(45.0, 4.5 * smooth.length)
        across, _, along = smooth.points(np.linspace(-arc, arc, 800)).T
        # Keep the stretch round the middle that stays within the strip.
        outside = np.flatnonzero(np.abs(along[400:]) > _REACH)
        kept = slice(400 - outside[0], 400 + outside[0]) if len(outside) else slice(None)
        heights = across[kept] - (across.max() + across.min()) / 2 - ROW * row
        marks.append(Trace(along[kept], heights, colour="accent" if _is_saddle(energy) else "length"))
        places += [(x, -ROW * row) for x in np.linspace(-_REACH, _REACH, 9)]
        tips += [f"{name}\nenergy = {energy:.4f}\nelliptic parameter m = {smooth.parameter:.4f}"] * 9
    return [*marks, Points(*np.transpose(places), size=36, opacity=0, tips=tips)]
