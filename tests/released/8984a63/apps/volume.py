"""One page at values of your choice: `panel serve apps/volume.py`."""

from dashboard.models.shape import ShapeModel
from dashboard.pages.shape import ShapePage
from dashboard.shell import lab

page = ShapePage(ShapeModel(volume=0.5, n=96, show_axis=True))
page.text = r"The shortest curve round the area $\A$ is a circle, until it has to sweep a volume $\V$."
lab(page).servable()
