"""Panel views of a page. Each works alone in any layout, and the lab's frame is made of them."""

from dashboard.views.controls import Controls
from dashboard.views.pad import Pad as Pad
from dashboard.views.plots import Plots
from dashboard.views.plots import PlotsBeside as PlotsBeside
from dashboard.views.readouts import Readouts
from dashboard.views.scene import Scene
from dashboard.views.uploader import Uploader as Uploader

__all__ = ["Controls", "Plots", "Readouts", "Scene"]
