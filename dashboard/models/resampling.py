"""A curve source whose vertices, if they come from the link, can be resampled to any n."""

import warnings
from typing import Any

import param

import elastica as el
from dashboard.models.base import Inputs
from dashboard.models.packing import pack_curve
from dashboard.models.source import ALL_SOURCES, CurveModel, curve_of, source_code
from elastica.geometry.samples import SAMPLES


class ResamplingModel(CurveModel):
    """For pages that vary n. They open on a sample."""

    source = param.Selector(default="sample", objects=ALL_SOURCES)
    resample = param.Boolean(
        False,
        label="Resample to equal edges",
        doc="Replace the curve's own vertices by n evenly spaced ones.",
    )

    def applies(self, name: str) -> bool:
        if name == "resample":
            return self.source == "vertices"
        if name == "n" and self.source == "vertices":
            return self.resample
        return super().applies(name)

    def may_repeat(self) -> bool:
        """Whether the curve can be one that is not closed."""
        if self.source == "sample":
            return SAMPLES[self.sample].monodromy.kind != "identity"
        return self.source in ("translation", "screw", "euler", "vertices")


def resampled_curve(inputs: Inputs) -> el.Curve:
    curve = curve_of(inputs)
    return curve.resampled(inputs.n) if inputs.get("resample") else curve


def resampled_code(inputs: Inputs) -> str:
    return source_code(inputs) + (f".resampled({inputs.n})" if inputs.get("resample") else "")


def vertex_source(curve: el.Curve) -> dict[str, Any]:
    """Return the source values of a curve that has no other name. A loss in packing it is a warning."""
    packed = pack_curve(curve)
    if packed.note:
        warnings.warn(packed.note, el.ElasticaWarning, stacklevel=2)
    return {"source": "vertices", "vertices": packed.text}


def sample_preset(name: str, n: int, **others: Any) -> dict[str, Any]:
    return {"source": "sample", "sample": name, "n": n, **others}
