"""Find the stable shape of a rod with ends."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import norm
from elastica.errors import ConvergenceError, ElasticaWarning, InputError
from elastica.geometry.arc import Arc
from elastica.limits import MAX_VERTICES
from elastica.rods.accuracy import COILED_TOLERANCE, TOLERANCE, accurate, first_edges, refined
from elastica.rods.inputs import RodInputs, Stiffness, Varying
from elastica.rods.layout import RodLayout, RodUnits, divided
from elastica.rods.outline import Outline
from elastica.rods.possible import check_possible
from elastica.rods.rod import Rod
from elastica.rods.section import Section
from elastica.rods.settling import Jammed
from elastica.rods.shape import RodShape
from elastica.rods.statics import posed, stable_shape
from elastica.rods.supports import Hold, Load, Support
from elastica.rods.terms.obstacles import Obstacle

# The imbalance of a rod at rest: if it is free, and if it touches something.
_BALANCED, _PRESSED_BALANCED = 1e-5, 1e-3
_FINEST_START = 4  # A rod that goes on from another starts on at most so many times its usual edges.
_KINK = 1.5  # In radians.
# With n given, an error is warned of from this size. It is looked for where a joint turns by the second, in radians.
_NOTABLE_ERROR, _NOTABLE_TURN = 0.02, 0.25


def solve_rod(
    length: float,
    start: Support,
    end: Support,
    n: int | None = None,
    twist: float = 0,
    stiffness: Stiffness = 1,
    twist_stiffness: Stiffness | None = None,
    weight: Varying = (0, 0, 0),
    *,
    plane: ArrayLike | None = None,
    side: ArrayLike | None = None,
    section: Section | None = None,
    gravity: ArrayLike = (0, 0, 0),
    rest_curvature: Varying = (0, 0, 0),
    loads: Sequence[Load] = (),
    supports: Sequence[tuple[float, Hold]] = (),
    thickness: float | None = None,
    obstacles: Sequence[Obstacle] = (),
    initial: Rod | Arc | ArrayLike | None = None,
) -> Rod:
    """Return a stable equilibrium of a rod, each end a `Clamp`, a `Pin`, a `Slide` or `Free`.

    It is a local minimum of the elastic energy less the work of the loads, on n edges: by default at least 64, and
    as many as bring `rod.error` under 0.2%, or 1% if the rod touches itself.

    `stiffness` is B, or (B₁, B₂) about d₁ and d₂, and `twist_stiffness` C, by default the lesser B. `weight` is a
    force for each unit of length, and `rest_curvature` is (κ₁, κ₂, τ) in the rod's frame. Each may be a function of
    s/L. A `section` gives the stiffnesses instead, with stretch, shear, thickness and a mass for `gravity`. `loads`
    act at points, and `supports` are pairs of s/L and a hold.

    `twist` is the right-handed turn of the far clamp in radians: from its normal, or without one from the
    untwisted rod, which bears no torque. The rod touches `obstacles` and itself without friction, and never passes
    through them, unless its `thickness` is 0. That is by default the section's, or L/200.

    With `plane`, a normal vector, the rod is a strip that bends only in that plane, and does not feel itself. Where
    several shapes are stable, a fixed rule picks one; `side` is a direction in which to bulge instead. `initial` is
    a rod, its `outline()` or an `Arc` to go on from, by moving the supports to their new places.

    >>> import elastica as el
    >>> strut = el.solve_rod(1, el.Pin((0, 0, 0)), el.Pin((0.6, 0, 0)))
    >>> print(f"load {-strut.end_force[0]:.2f}, height {strut.points[:, 1].max():.3f}, index {strut.index}")
    load 12.42, height 0.349, index 0
    """
    given = {name: value for name, value in locals().items() if name not in ("n", "initial")}
    inputs = RodInputs.of(**given)
    if inputs.twist and not inputs.twistable:
        warnings.warn("twist has no effect: only two clamps can hold it", ElasticaWarning, stacklevel=2)
    rod = solved(inputs, None if n is None else checks.integer("n", n, 4, MAX_VERTICES), initial)
    if n is None and rod.error > (COILED_TOLERANCE if rod.shape.pose.overlap else TOLERANCE):
        message = f"with {rod.n:,} edges the error is still about {_percent(rod.error)}; give a larger n"
        warnings.warn(message, ElasticaWarning, stacklevel=2)
    elif n is not None and _is_doubtful(rod.shape) and rod.error > _NOTABLE_ERROR:
        message = f"with {n:,} edges the error is about {_percent(rod.error)}; raise n, or leave it out"
        warnings.warn(message, ElasticaWarning, stacklevel=2)
    if _has_rolled_over(rod):
        message = (
            "nothing keeps the bar on its edge, so it rolls over; give a plane, or a hold with a tangent"
        )
        warnings.warn(message, ElasticaWarning, stacklevel=2)
    return rod


def solved(inputs: RodInputs, n: int | None, initial: Any = None) -> Rod:
    """Settle the rod on few edges, and then on more."""
    source = initial.shape if isinstance(initial, Rod) else initial
    outline, first = None if source is None else Outline.of(source), first_edges(inputs)
    if outline and outline.edges > first:
        first = min(outline.edges, _FINEST_START * first)
    wanted = None if n is None else divided(inputs.stations, n)
    halves = divided(inputs.stations, first // 2)
    counts = wanted if wanted and sum(wanted) <= 2 * first else tuple(2 * count for count in halves)
    layout = RodLayout(inputs, RodUnits.of(inputs), counts)
    check_possible(layout)
    with explained(layout):
        shape = stable_shape(layout, outline)
        shape, error = (refined(shape, wanted), None) if wanted else accurate(shape)
        if not outline and shape.layout.counts != counts:
            shape = posed(shape)
        rod = Rod(shape)
        if error is not None:
            rod.__dict__["error"] = error
        check_at_rest(shape)
    return rod


@contextmanager
def explained(layout: RodLayout) -> Iterator[None]:
    """Give a jam its words, and work that falls short its partial rod."""
    try:
        yield
    except Jammed:
        raise InputError(
            f"a thickness of {layout.inputs.diameter:.4g} leaves the rod no room: it jams "
            f"{'in an obstacle or ' * bool(layout.inputs.obstacles)}inside itself; "
            "make it thinner, longer or less twisted"
        ) from None
    except ConvergenceError as error:
        partial = error.partial
        if not isinstance(partial, RodShape | None):
            same = partial.model.strands.size == layout.model.strands.size
            partial = RodShape.of(layout, partial) if same else None
        message = str(error)
        if layout.model.moments is not None and not layout.clamped.any():
            message += ": nothing holds it against its moments; give a hold a tangent"
        elif not layout.inputs.conservative:
            message += ": under a moment of fixed direction it may have no rest"
        elif partial and partial.sharpest_turn > _KINK:
            message += (
                f": it kinks, too sharply for {partial.layout.n:,} edges; raise n, or give it more slack"
            )
        raise ConvergenceError(message, partial and Rod(partial, False, message)) from None


def check_at_rest(shape: RodShape) -> None:
    inputs, model = shape.layout.inputs, shape.layout.model
    if not shape.imbalance < (_PRESSED_BALANCED if shape.pose.touching else _BALANCED):
        raise ConvergenceError(
            f"the rod's forces and moments balance only to {shape.imbalance:.1e} of their size", shape
        )
    if inputs.thickness or inputs.section:
        spans = model.middles[1:] - model.middles[:-1]
        curvature = (
            float((norm(shape.pose.elasticity.strains[:-1, :2]) / spans).max()) / shape.layout.units.length
        )
        if curvature * inputs.diameter > 2:
            raise InputError(
                f"a thickness of {inputs.diameter:.4g} is too thick to bend so: "
                f"the rod would curve with a radius of {1 / curvature:.4g}, inside its own surface"
            )


def _is_doubtful(shape: RodShape) -> bool:
    """Whether a joint turns sharply, or an edge is long beside the layers of tension and the waves of torque."""
    model, moments = shape.layout.model, shape.pose.elasticity.moments
    softest = model.springs[1:-2, :2].min(axis=1)
    layers = (norm(shape.state.forces[1:-2]) * model.spacing / softest).max() ** 0.5
    waves = (np.abs(moments[1:-2, 2]) / softest).max()
    return max(shape.sharpest_turn, layers, waves) > _NOTABLE_TURN and shape.is_bent


def _has_rolled_over(rod: Rod) -> bool:
    """Whether a bar that is higher than wide bends about its height, since only ball joints hold it."""
    section, inputs = rod.section, rod.inputs
    if not section or section.height <= section.width or inputs.plane or rod.shape.layout.clamped.any():
        return False
    return rod.shape.layout.model.forces is not None and not inputs.rest_curvature.values.any()


def _percent(error: float) -> str:
    return f"{100 * error:.2g}%" if error < 1 else "100% or more"
