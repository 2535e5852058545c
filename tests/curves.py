"""Curves and checks that the tests share."""

import numpy as np

import elastica as el
from elastica.arrays import frame_along

MONODROMIES = {
    "closed": el.Monodromy.identity(),
    "translation": el.Monodromy.translation((0.4, -0.7, 1.5)),
    "screw": el.Monodromy.screw(1.1, 0.8, axis=(1, 2, -0.5), point=(0.3, -0.2, 0.6)),
    "rotation": el.Monodromy.screw(-2.0, 0.0, axis=(0, 1, 1), point=(1, 0, 0)),
}


def random_curve(monodromy, n=11, seed=0, roughness=0.1):
    """A noisy helix with the given monodromy."""
    s = np.arange(n) / n
    turn = (monodromy.angle + 2 * np.pi) * s
    local = np.column_stack((np.cos(turn), np.sin(turn), monodromy.shift * s))
    local += roughness * np.random.default_rng(seed).normal(size=(n, 3))
    return el.Curve(local @ frame_along(monodromy.axis).T + monodromy.point, monodromy)


def taylor_order(function, curve, gradient, hessian=None, seed=0):
    """The order at which the Taylor remainder falls along a random direction."""
    direction = np.random.default_rng(seed).normal(size=curve.vertices.shape)
    slope = np.sum(gradient * direction)
    bend = 0 if hessian is None else np.sum(direction * (hessian @ direction)) / 2
    steps = np.array([4e-4, 2e-4])
    values = [function(el.Curve(curve.vertices + t * direction, curve.monodromy)) for t in steps]
    remainders = np.abs(values - (function(curve) + steps * slope + steps**2 * bend))
    return np.log2(remainders[0] / remainders[1])
