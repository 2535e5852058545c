"""The flows that the page offers. Each is a value that says how it is run, framed and explained."""

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field

import elastica as el
from dashboard.models.base import Inputs
from elastica.flows.edges import has_equal_edges
from elastica.flows.schemes import FLOWS

# The error of an implicit step. It is below that of the page's polygons, and twice as quick as the default.
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Choice:
    """A named `flow` of the library; a `rigid` motion along the curve's axis; or a mix with some `weights`."""

    label: str
    text: str
    formula: str
    _: KW_ONLY
    flow: str = ""
    rigid: str = ""
    weights: Mapping[str, float | str] = field(default_factory=dict)
    """For each argument of `mixed_flow`, a number, or the name of the input that gives it."""
    unit: Callable[[el.Curve], float] = lambda curve: curve.length
    """The unit of `span`: a lap, a turn, or the time scale on a circle."""
    schemes: Mapping[str, str] = field(default_factory=dict)
    """The schemes that may run side by side, with any label that is particular to this flow."""
    reference: str = ""
    """The scheme from which the others' distance is measured, if it runs beside them."""
    cost: str = "solve"
    """The kind of its Hamiltonian scheme's explicit step, in costs.py's table."""
    keeps_shape: bool = False
    """Whether it only slides the vertices."""
    only_drifts: bool = False
    """Whether it would stand still before a camera that follows it."""
    moves_elastica_rigidly: bool = False
    keeps_spheres: bool = False
    slide: Callable[[el.Curve], float] | None = None
    """By how many edges the Hamiltonian scheme's vertices race backwards through the shape in a unit of time.

    That hides their motion, and bounds the step, so a long run is left to the implicit scheme.
    """
    slow_note: str = ""
    """What to say of unequal edges, if the run is cut short."""

    def weights_of(self, inputs: Inputs) -> dict[str, float]:
        return {
            name: inputs[given] if isinstance(given, str) else given for name, given in self.weights.items()
        }

    def on(self, curve: el.Curve, inputs: Inputs) -> el.Flow | el.RigidMotion:
        if self.weights:
            return el.mixed_flow(**self.weights_of(inputs), tolerance=_TOLERANCE)
        return FLOWS[self.flow] if self.flow else el.RigidMotion(**{self.rigid: curve.monodromy.axis})

    def code(self, inputs: Inputs) -> str:
        """Return the flow in Python."""
        if self.weights:
            weights = "".join(f"{name}={weight!r}, " for name, weight in self.weights_of(inputs).items())
            return f"el.mixed_flow({weights}tolerance={_TOLERANCE!r})"
        return repr(self.flow) if self.flow else f"el.RigidMotion({self.rigid}=curve.monodromy.axis)"


def _radius_to(power: int) -> Callable[[el.Curve], float]:
    return lambda curve: (curve.length / math.tau) ** power


def _bending_time(curve: el.Curve) -> float:
    """The fourth power of R would be far too long for a curve that winds, so take its radius of curvature."""
    return max(float((curve.vertex_curvatures**2).mean()), (math.tau / curve.length) ** 2) ** -2


CHOICES = {
    "vortex": Choice(
        "Vortex (L)",
        "Length $\\L$ as the Hamiltonian moves a curve like a smoke ring, fastest where it bends most. "
        "It keeps $\\L$, $\\A$ and $\\V$, and moves an elastica rigidly.",
        r"\Omega X=d\L,\qquad X\approx\gamma'\times\gamma''",
        flow="vortex",
        unit=_radius_to(2),
        schemes={"hamiltonian": "", "implicit": "", "local": "Local binormal", "doubly-discrete": ""},
        reference="doubly-discrete",
        cost="filter",
        moves_elastica_rigidly=True,
    ),
    "tangent": Choice(
        "Tangent (0)",
        "The Hamiltonian 0 only slides the vertices along the curve. Watch which scheme keeps the shape.",
        r"\Omega X\approx0,\qquad X\approx\gamma'",
        flow="tangent",
        schemes=dict.fromkeys(FLOWS["tangent"].schemes, "") | {"local": "Local Möbius"},
        keeps_shape=True,
    ),
    "mkdv": Choice(
        "mKdV (Φ)",
        "The holonomy $\\Phi$ generates the mKdV flow. It carries solitons, and keeps a curve on its sphere.",
        r"\Omega X=d\Phi,\qquad X\approx-\gamma'''-\tfrac32\kappa^2\gamma'",
        flow="mkdv",
        unit=_radius_to(3),
        schemes={"hamiltonian": "", "implicit": ""},
        keeps_spheres=True,
        slide=lambda curve: 6 * (curve.n / curve.length) ** 3 * has_equal_edges(curve),
        slow_note="On unequal edges the mKdV flow is slow. “Resample to equal edges” lets it run much longer.",
    ),
    "bending": Choice(
        "Bending (B)",
        "The bending energy $B=\\tfrac12\\int\\kappa^2ds$ generates the next flow. A ring runs backwards, short "
        "waves race ahead, and an elastica moves rigidly.",
        r"\Omega X=dB,\qquad X\approx-\gamma'\times(\gamma''''+\tfrac32\kappa^2\gamma'')",
        flow="bending",
        weights={"bending": 1.0},
        unit=_bending_time,
    ),
    "mixed": Choice(
        "Mix of these",
        "Any sum of length, holonomy and bending energy is a Hamiltonian too. "
        "Every such mix keeps all three, and $\\A$ and $\\V$.",
        r"\Omega X=d\,(\class{length}{a}\,L+\class{accent}{b}\,\Phi+\class{gold}{c}\,B)",
        weights={name: f"mix_{name}" for name in ("tangent", "vortex", "mkdv", "bending")},
        unit=_radius_to(2),
    ),
    "translation": Choice(
        "Translation (A)",
        "The area $\\A$ along an axis $v$ is the Hamiltonian of the translation along it.",
        r"\Omega X=d\langle v,\A\rangle,\qquad X=v",
        rigid="translation",
        only_drifts=True,
    ),
    "rotation": Choice(
        "Rotation (V)",
        "The volume $\\V$ along an axis $v$ is the Hamiltonian of the rotation about it.",
        r"\Omega X=d\langle v,\V\rangle,\qquad X=v\times\gamma",
        rigid="rotation",
        unit=lambda _: math.tau,
    ),
}
