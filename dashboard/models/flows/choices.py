"""The flows that the page offers. Each is a value that says how it is run, framed and explained."""

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field

import elastica as el
from elastica.flows.edges import has_equal_edges
from elastica.flows.schemes import FLOWS


@dataclass(frozen=True)
class Choice:
    """`flow` is a named flow of the library; or else `rigid` names a rigid motion along the curve's axis."""

    label: str
    text: str
    formula: str
    _: KW_ONLY
    flow: el.Flow | None = None
    rigid: str = ""
    unit: Callable[[float], float] = lambda length: length
    """The unit of `span`, from the curve's length: a lap, a turn, or the time scale on a circle."""
    schemes: Mapping[str, str] = field(default_factory=dict)
    """The schemes that may run side by side, with any label that is particular to this flow."""
    cost: str = "solve"
    """The kind of its Hamiltonian step, in plan.py's table of costs."""
    keeps_shape: bool = False
    """Whether it only slides the vertices."""
    moves_elastica_rigidly: bool = False
    keeps_spheres: bool = False
    slide: Callable[[el.Curve], float] | None = None
    """By how many edges its vertices race backwards through the shape in a unit of time, which hides their motion."""
    slow_note: str = ""
    """What to say of unequal edges."""

    def on(self, curve: el.Curve) -> el.Flow | el.RigidMotion:
        return self.flow or el.RigidMotion(**{self.rigid: curve.monodromy.axis})

    @property
    def code(self) -> str:
        """The flow in Python."""
        return repr(self.flow.name) if self.flow else f"el.RigidMotion({self.rigid}=curve.monodromy.axis)"


CHOICES = {
    "vortex": Choice(
        "Vortex filament (L)",
        "Length $\\L$ as the Hamiltonian moves a curve like a smoke ring, fastest where it bends most. "
        "It keeps $\\L$, $\\A$ and $\\V$, and moves an elastica rigidly.",
        r"\Omega X=d\L,\qquad X\approx\gamma'\times\gamma''",
        flow=FLOWS["vortex"],
        unit=lambda length: (length / math.tau) ** 2,
        schemes={"hamiltonian": "", "local": "Local binormal"},
        cost="filter",
        moves_elastica_rigidly=True,
    ),
    "tangent": Choice(
        "Tangent (0)",
        "The Hamiltonian 0 only slides the vertices along the curve. Watch which scheme keeps the shape.",
        r"\Omega X\approx0,\qquad X\approx\gamma'",
        flow=FLOWS["tangent"],
        schemes=dict.fromkeys(FLOWS["tangent"].schemes, "") | {"local": "Local Möbius"},
        keeps_shape=True,
    ),
    "mkdv": Choice(
        "mKdV (Φ)",
        "The holonomy $\\Phi$ generates the mKdV flow. It carries solitons, and keeps a curve on its sphere.",
        r"\Omega X=d\Phi,\qquad X\approx-\gamma'''-\tfrac32\kappa^2\gamma'",
        flow=FLOWS["mkdv"],
        unit=lambda length: (length / math.tau) ** 3,
        keeps_spheres=True,
        slide=lambda curve: 6 * (curve.n / curve.length) ** 3 * has_equal_edges(curve),
        slow_note="On unequal edges the mKdV flow is slow. “Resample to equal edges” lets it run much longer.",
    ),
    "translation": Choice(
        "Translation (A)",
        "The area $\\A$ along an axis $v$ is the Hamiltonian of the translation along it.",
        r"\Omega X=d\langle v,\A\rangle,\qquad X=v",
        rigid="translation",
    ),
    "rotation": Choice(
        "Rotation (V)",
        "The volume $\\V$ along an axis $v$ is the Hamiltonian of the rotation about it.",
        r"\Omega X=d\langle v,\V\rangle,\qquad X=v\times\gamma",
        rigid="rotation",
        unit=lambda _: math.tau,
    ),
}
