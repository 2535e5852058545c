"""Panel views of a page. Each works alone in any layout, and the lab's frame is made of them."""

from dashboard.pages.base import Slot
from dashboard.views.controls import Controls
from dashboard.views.pad import Pad
from dashboard.views.plots import Plots, PlotsBeside
from dashboard.views.readouts import Readouts
from dashboard.views.scene import Scene
from dashboard.views.uploader import Uploader

__all__ = ["Controls", "Plots", "Readouts", "Scene"]

Slot.views.update({view.__name__: view for view in (Pad, PlotsBeside, Scene, Uploader)})
