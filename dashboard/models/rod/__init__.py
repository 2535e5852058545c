"""Rod: what shape does a rod take between two hands?"""

from dashboard.models.rod.model import RodModel

__all__ = ["RodModel"]
