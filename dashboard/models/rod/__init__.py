"""Rod: how does a held rod bend?"""

from dashboard.models.rod.model import RodModel

__all__ = ["RodModel"]
