"""Pinned pictures laid over the one on show, or beside it. It works on pictures as the browser gets them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from dashboard.components.frames import at_frames
from dashboard.components.packets import Piece, unpack
from dashboard.components.palette import COLOURS
from elastica.arrays import norm

Described = dict[str, Any]

# Each view takes one of the few WebGL contexts that a browser allows.
_MOST_VIEWS = 8
# On one scale, a view this much smaller than another would be a speck.
_MOST_SIZE_RATIO = 10
# A pin's tubes are thinner, so that where it agrees with the view on show the two do not flicker.
_THINNER = 0.7
# Tubes shrink with their curve, but stay visible.
_LEAST_THICKNESS = 0.4
_VEIL = 0.25
# The first three are not on the scale that curvature is drawn in.
_PIN_COLOURS = [COLOURS[name] for name in ("volume", "accent", "grey", "gold", "area")]


class Part(NamedTuple):
    """One of the pictures that are compared."""

    picture: Piece
    caption: str
    colour: str = ""


def pin_colours(own: Piece | None) -> list[str]:
    """Return the colours for pins, first those that the picture on show does not use."""
    views = unpack(own.data)["views"] if own else []
    used = {layer["colour"] for view in views for layer in view["layers"]}
    return sorted(_PIN_COLOURS, key=used.__contains__)


def compared(own: Part, pins: Sequence[Part], side_by_side: bool) -> tuple[Piece, list[str]]:
    """Return one picture, with the camera and the clock of the view on show, and notes on what it leaves out."""
    picture = unpack(own.picture.data)
    pinned = [_on_clock(unpack(pin.picture.data), picture["clock"]) for pin in pins]
    if side_by_side:
        groups = [*zip(pinned, (pin.caption for pin in pins), strict=True)]
        # Handles belong to the first view.
        groups.insert(0 if picture["handles"] else len(groups), (picture["views"], own.caption))
        views, notes = _beside(groups)
    else:
        ghosts = [[_ghost(view, pin) for view in views] for views, pin in zip(pinned, pins, strict=True)]
        views, notes = _over(picture["views"], ghosts, own.caption)
    description = f"{picture['description']}, compared with {'; '.join(pin.caption for pin in pins)}"
    return Piece.of(picture | {"views": views, "description": description}), notes


def _on_clock(picture: Described, clock: Described | None) -> list[Described]:
    """Return a picture's views at the frames of another's clock. Beside a still picture they stand at their end."""
    own = picture["clock"]
    if not own or not clock:
        return at_frames(picture["views"], np.inf)
    times, wanted = np.array(own["times"]), np.array(clock["times"])
    if not clock["loop"]:  # A film of something that settles has no true time, so both end together.
        wanted = np.interp(wanted, (wanted[0], clock["end"] or wanted[-1]), times[[0, -1]])
    frames = np.interp(wanted, times, np.arange(len(times)))
    return at_frames(picture["views"], frames if own["blend"] else frames.round())


def _beside(groups: Sequence[tuple[list[Described], str]]) -> tuple[list[Described], list[str]]:
    notes = []
    if sum(len(views) for views, _ in groups) > _MOST_VIEWS:
        groups = [(views[:1], caption) for views, caption in groups]
        notes.append("Side by side there is room for only the first picture of each view.")
    shown = []
    for views, caption in groups:
        for index, view in enumerate(views):
            alike = [other[index] for other, _ in groups if index < len(other)]
            alike = [other for other in alike if other["flat"] == view["flat"]]
            radii = [other["radius"] for other in alike]
            if max(radii) > _MOST_SIZE_RATIO * min(radii):
                notes.append("These views differ too much in size to share a scale.")
            else:
                view = _reframed(view, view["centre"], max(radii), alike)
            shown.append(view if index else _titled(view, caption))
    return _on_one_colour_scale(shown), list(dict.fromkeys(notes))


def _over(
    own: list[Described], ghosts: Sequence[list[Described]], caption: str
) -> tuple[list[Described], list[str]]:
    stacks, left_out = [[view] for view in own], False
    for views in ghosts:
        for index, view in enumerate(views):
            if index < len(own) and view["flat"] == own[index]["flat"]:
                stacks[index].append(view)
            else:
                left_out = True
    shown = []
    for stack in stacks:
        centre, radius = _enclosing(stack)
        framed = [_reframed(view, centre, radius, stack, together=True) for view in stack]
        shown.append(framed[0] | {"layers": [layer for view in framed for layer in view["layers"]]})
    note = "A pin has a picture that this view has no place for. Side by side shows it."
    return [_titled(shown[0], caption), *shown[1:]], [note] * left_out


def _ghost(view: Described, pin: Part) -> Described:
    """Return a view's subject in the pin's colour, without floors, axes, arrows and words."""
    fitted = [layer for layer in view["layers"] if layer["fit"] and layer["kind"] != "labels"]
    has_tube, layers = any(layer["kind"] == "tube" for layer in fitted), []
    for layer in fitted:
        if layer["kind"] in ("tube", "surface") or not has_tube:
            ghost = layer | {"colour": pin.colour, "name": pin.caption}
            ghost |= {"values": None, "value_range": None} if "values" in layer else {}
            ghost |= {"radius": _THINNER * layer["radius"]} if "radius" in layer else {}
            layers.append(
                ghost | ({"opacity": _VEIL * layer["opacity"]} if layer["kind"] == "surface" else {})
            )
    return view | {"layers": layers}


def _enclosing(views: Sequence[Described]) -> tuple[Any, float]:
    """Return a ball that holds the balls of some views."""
    centres, radii = (
        np.array([view["centre"] for view in views]),
        np.array([[view["radius"]] for view in views]),
    )
    centre = ((centres - radii).min(axis=0) + (centres + radii).max(axis=0)) / 2
    return centre, float((norm(centres - centre) + radii[:, 0]).max())


def _reframed(
    view: Described, centre: Any, radius: float, alike: Sequence[Described], together: bool = False
) -> Described:
    """Return a view in another ball, with room for those that are `alike`: in their own places if `together`."""
    factor, shift = view["radius"] / radius, np.subtract(view["centre"], centre) / radius
    layers = []
    for layer in view["layers"]:
        moved = layer | {"points": factor * layer["points"] + shift}
        moved |= {"vectors": factor * layer["vectors"]} if "vectors" in layer else {}
        layers.append(
            moved | ({"radius": max(factor, _LEAST_THICKNESS) * layer["radius"]} if "radius" in layer else {})
        )
    framing = {"centre": [*map(float, centre)], "radius": radius, "zoom": min(one["zoom"] for one in alike)}
    if view["flat"]:
        reaches = [
            np.multiply(one["extent"], one["radius"])
            + together * np.abs(np.subtract(one["centre"], centre))[::2]
            for one in alike
        ]
        framing["extent"] = (np.max(reaches, axis=0) / radius).tolist()
    return view | framing | {"layers": layers}


def _titled(view: Described, caption: str) -> Described:
    return view | {"title": " · ".join(filter(None, (caption, view["title"])))}


def _on_one_colour_scale(views: list[Described]) -> list[Described]:
    """Give the layers that are shaded by the same quantity the same range, so that one legend serves all."""
    ranges: dict[str, list[float]] = {}
    for layer in (layer for view in views for layer in view["layers"]):
        if layer.get("values") is not None:
            ranges.setdefault(layer["name"], []).extend(layer["value_range"])

    def shaded(layer: Described) -> Described:
        if layer.get("values") is None or not layer["name"]:
            return layer
        return layer | {"value_range": [min(ranges[layer["name"]]), max(ranges[layer["name"]])]}

    return [view | {"layers": [*map(shaded, view["layers"])]} for view in views]
