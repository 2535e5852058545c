"""Colours that colour-blind readers can tell apart, legible on light and dark, and how light falls on them."""

from collections.abc import Mapping

import numpy as np

from elastica.arrays import FloatArray, interpolated
from elastica.figures.layers import Shaded

COLOURS = {
    "area": "#2f8fe0",
    "volume": "#e56b1f",
    "length": "#14a37f",
    "accent": "#c068c4",
    "gold": "#dba800",
    "grey": "#8892a0",
}
SERIES = tuple(COLOURS[name] for name in ("length", "volume", "area", "accent", "gold", "grey"))
SEQUENTIAL = ("#3b4fa8", "#2b83b8", "#1fae9c", "#6ccb5f", "#e9d336")
# The neutral colours on white paper.
PAPER = {"ink": "#1b2230", "muted": "#5b6575", "grid": "#dfe3e9", "shadow": "#e3e6ec"}

Neutrals = Mapping[str, str]

# Towards the lamp: right, down the page, and away from the eye.
LIGHT = np.array([0.3, -0.45, -0.84])


def resolve(colour: str, neutrals: Neutrals) -> str:
    """Return the CSS colour that a layer's colour stands for."""
    return colour if colour.startswith("#") else {**COLOURS, **neutrals}.get(colour, "#888888")


def channels(colour: str) -> FloatArray:
    return np.array(list(bytes.fromhex(colour[1:])), dtype=float)


def names(colours: FloatArray) -> list[str]:
    """Return "#rrggbb" for each row of channels."""
    packed = np.clip(colours, 0, 255).round().astype(int) @ (1 << 16, 1 << 8, 1)
    return [f"#{value:06x}" for value in packed.tolist()]


def on_scale(fractions: FloatArray) -> FloatArray:
    """Return the channels of the colour scale at fractions from 0 to 1."""
    stops = np.array([channels(stop) for stop in SEQUENTIAL])
    places = np.linspace(0, 1, len(stops))
    return interpolated(fractions, places, stops)


def value_range(layer: Shaded) -> tuple[float, float]:
    """Return the values at the ends of a layer's scale, which hold for all its frames."""
    assert layer.values is not None
    return layer.value_range or (float(np.min(layer.values)), float(np.max(layer.values)))


def scale_fractions(layer: Shaded) -> FloatArray | None:
    """Return where each point's value lies on the scale, or None for a layer of one colour."""
    if layer.values is None:
        return None
    low, high = value_range(layer)
    return np.clip((np.asarray(layer.values, float) - low) / (high - low or 1), 0, 1)


def tones(count: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the nested bands that shade a round body, from its rim to its highlight.

    Each has a width and a shift on the page, both in radii, and a brightness for `lit`.
    """
    if count == 1:
        return np.ones(1), np.zeros((1, 2)), np.ones(1)
    inward = np.arange(count) / (count - 1)
    widths = np.interp(inward, (0, 0.1, 0.5, 0.8, 1), (1, 0.91, 0.68, 0.42, 0.16 + 0.5 / count))
    shifts = 0.75 * np.outer(np.clip(0.93 - widths, 0, None), LIGHT[:2])
    return (
        widths,
        shifts,
        np.interp(inward, (0, 0.1, 0.6, 1), (0.33 + 0.9 / count, 0.76, 1, 1.33 - 0.5 / count)),
    )


def lit(colours: FloatArray, brightness: FloatArray | float) -> FloatArray:
    """Darken channels by a brightness below 1, or whiten them by its excess over 1."""
    factor = np.asarray(brightness)[..., None]
    return colours * np.minimum(factor, 1) + (255 - colours) * np.maximum(factor - 1, 0)
