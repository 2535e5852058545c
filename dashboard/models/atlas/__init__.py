"""Atlas: the chosen curve, the maps, and what a click on them means."""

from dashboard.models.atlas.model import AtlasModel, AtlasResult

__all__ = ["AtlasModel", "AtlasResult"]
