"""One page at one of its presets: `panel serve apps/smoke_ring.py`."""

from dashboard.pages.flows import FlowsPage
from dashboard.shell import lab

page = FlowsPage()
page.model.choose_preset("Kelvin waves")
lab(page).servable()
