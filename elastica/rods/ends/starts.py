"""The shapes from which the descent starts. They depend on the inputs alone, so the answer does too."""

import numpy as np

from elastica.errors import ConvergenceError
from elastica.rods.ends import spinors
from elastica.rods.ends.model import Model
from elastica.rods.ends.shape import Shape

_AMPLITUDES = np.linspace(-3, 5, 25)


def first_shape(model: Model) -> Shape:
    """Return the straight rod if an end is free, and otherwise one bulge towards +x that joins the ends."""
    first = spinors.lean(model.tangents[0])
    last = -spinors.lean(model.tangents[1] * (-1, -1, 1))
    s = model.middles
    if not model.held or model.slack <= 1e-12:
        return Shape(model, spinors.leaning(np.zeros(model.n + 2)))

    # The clamps' angles fade sooner where there is little slack.
    fading = max(1.0, (abs(first) ** 2 + abs(last) ** 2) / (6 * model.slack) - 2.3)
    angles = first * (1 - s) ** fading + last * s**fading
    angles = angles - model.give * (angles.sum() / model.give.sum()) * (model.slack < 0.5)
    phase = np.arange(model.n + 1) * (np.pi / 2 / model.n)
    bulge = np.diff(np.sin(phase) ** (1 + model.clamped[0]) * np.cos(phase) ** (1 + model.clamped[1]))
    bulge *= model.slack**0.5 / np.abs(bulge).max()
    slacks = 2 * (np.sin(np.abs(angles + _AMPLITUDES[:, None] * bulge) / 2) ** 2).mean(axis=1)
    tautest = int(slacks.argmin())
    amplitude = np.interp(model.slack, np.maximum.accumulate(slacks[tautest:]), _AMPLITUDES[tautest:])
    angles = np.concatenate(([first], angles + amplitude * bulge, [last]))
    return _reaching(Shape(model, spinors.leaning(angles)))


def refined(shape: Shape, model: Model) -> Shape:
    """Return a shape on more edges, with its far clamp turned as before."""
    coarse = spinors.parallel(shape.psi)
    known, wanted = (np.concatenate(([0.0], one.middles, [1.0])) for one in (shape.model, model))
    psi = np.array([np.interp(wanted, known, part) for part in coarse])
    return _reaching(Shape(model, psi / np.hypot(*np.abs(psi))))


def _reaching(shape: Shape) -> Shape:
    found = shape.reaching(1e-3, attempts=200)
    if found is None:
        raise ConvergenceError(f"no polygon of {shape.model.n} edges was found that joins the ends; raise n")
    return found
