"""The Atlas's strip of Euler's planar species."""

import numpy as np
from bokeh import models

from dashboard.components.palette import COLOURS
from dashboard.models.atlas_maps import Row
from dashboard.models.atlas_picks import SPECIES
from dashboard.pages.atlas_charts import Chart, OnClick
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY, EulerElastica


class SpeciesChart(Chart):
    """Euler's species, one to a row, all to the scale of one pendulum."""

    ROW = 5.0
    _REACH = 15.0

    def __init__(self, on_click: OnClick) -> None:
        super().__init__(on_click, "save", match_aspect=True, x_axis_type=None)
        self.figure.x_range.range_padding = self.figure.y_range.range_padding = 0.02
        rows = [self._row(row, name, energy) for row, (name, energy) in enumerate(SPECIES.items())]
        source = models.ColumnDataSource({key: [row[key] for row in rows] for key in rows[0]})
        band = {"x": -1.5, "width": 2 * self._REACH + 7, "height": self.ROW}
        bands = self.figure.rect(
            y="y", source=source, color=COLOURS["grey"], alpha=0, hover_alpha=0.12, **band
        )
        self.figure.multi_line("xs", "ys", source=source, color="colour", width=2)
        self.figure.grid.visible = False
        self.figure.yaxis.update(
            ticker=source.data["y"],
            major_label_overrides={row["y"]: row["label"] for row in rows},
            axis_line_alpha=0,
            major_tick_line_alpha=0,
        )
        tips = "<b>@name</b><br>energy = @energy{0.0000}<br>elliptic parameter m = @m{0.0000}"
        self.figure.add_tools(models.HoverTool(renderers=[bands], tooltips=tips, visible=False))
        self._finish()

    def mark_row(self, row: float) -> None:
        self.mark((-self._REACH - 3, -self.ROW * row))

    def _row(self, row: int, name: str, energy: float) -> Row:
        smooth, is_saddle = EulerElastica(energy), FIGURE_EIGHT_ENERGY < energy < 1
        arc = min(45.0, 4.5 * smooth.length)
        across, _, along = smooth.points(np.linspace(-arc, arc, 800)).T
        # Keep the stretch round the middle that stays within the strip.
        outside = np.flatnonzero(np.abs(along[400:]) > self._REACH)
        kept = slice(400 - outside[0], 400 + outside[0]) if len(outside) else slice(None)
        return {
            "xs": along[kept].astype(np.float32),
            "ys": (across[kept] - (across.max() + across.min()) / 2 - self.ROW * row).astype(np.float32),
            "y": -self.ROW * row,
            "name": name,
            "label": f"{name}\n(not shortest)" if is_saddle else name,
            "energy": energy,
            "m": smooth.parameter,
            "colour": COLOURS["accent" if is_saddle else "length"],
        }
