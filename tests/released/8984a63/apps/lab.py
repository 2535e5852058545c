"""The whole lab: `panel serve apps/lab.py`."""

from dashboard.shell import lab

lab().servable(title="Elastica Lab")
