"""What Python makes of the cases on which the browser must agree with it, as JSON for the tests beside this file.

`make test-web` writes it to shared.json anew for each run, so the two sides cannot drift apart unseen.
"""

import base64
import json
import zlib

import numpy as np

import elastica as el
from dashboard import limits
from dashboard.components.encoding import picture_piece
from dashboard.components.packets import Piece, packet, unpack
from dashboard.components.picture import Clock, Dots, Picture, View
from dashboard.components.vector import shot_of
from dashboard.links.fragment import write_fragment
from dashboard.links.query import parse_link, write_link, write_value
from dashboard.pages.shape import ShapePage

VIEWPOINTS = (
    "camera=1,-2.5,0.125,0,0,0,0,0,1&time=0.75",
    "present=1&embed=1&time=0",
    "time=1.5e-7",
    "time=2.5e21",
    "time=-3",
    "",
)
DAMAGED_VIEWPOINTS = (
    "camera=1,2,3",
    "camera=0,0,0,0,0,0,0,0,1",
    "camera=1e5,0,0,0,0,0,0,0,1",
    "time=",
    "time=1e999",
)
NUMBERS = (0.0, 2.0, -1.25, np.pi, -np.e * 1e-9, 123456.789, 6.02214076e23, 0.99999999, 2048)


def text_of(data):
    return base64.b64encode(data).decode()


def packets():
    array = np.arange(6).reshape(2, 3) / 8 - 0.25
    piece = Piece.of({"points": array})
    content = {"text": "κ² <b>", "odd": b"\x00\xff\x07", "after": np.array([1.5]), "twice": [piece, piece]}
    whole, keys = packet(content)
    return {
        "whole": text_of(whole),
        "without_pieces": text_of(packet(content, keys)[0]),
        "deflated": text_of(zlib.compress(whole)),
        "key": piece.key,
        "points": array.ravel().tolist(),
    }


def viewpoint(query):
    link = parse_link(query)
    return {
        "query": query,
        "camera": link.camera,
        "time": link.time,
        "modes": [*link.modes],
        "notes": link.notes,
    }


def fragment():
    page = ShapePage()
    link, snapshot = write_link("shape", page.model.values()), page.live.snapshot
    return {
        "text": write_fragment(link, snapshot)[0],
        "link": link,
        "readouts": [[readout["label"], readout["value"]] for readout in snapshot["readouts"]],
        "points": unpack(snapshot["picture"].data)["views"][0]["layers"][0]["points"].ravel().tolist(),
        "most_characters": limits.MAX_FRAGMENT_CHARACTERS,
        "too_large": "1" + text_of(zlib.compress(bytes(limits.MAX_FRAGMENT_BYTES + 1))),
    }


def tube(curve, radius):
    mesh = el.tube(curve, radius, sides=14)
    volume = np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6
    return {"points": curve.vertices.ravel().tolist(), "radius": radius, "volume": volume}


def clock(**options):
    piece = picture_piece(Picture([View([Dots(np.eye(3))])], Clock([0.5, 1, 3, 3.5], **options)))
    shots = {time: shot_of(piece, None, time) for time in (0.5, 0.7, 0.8, 1, 2.5, 3.5)}
    return {
        "clock": unpack(piece.data)["clock"],
        "shots": [
            {"time": time, "frame": shot.frame, "progress": shot.progress} for time, shot in shots.items()
        ],
    }


def shared():
    square = el.Curve([[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]])
    return {
        "packets": packets(),
        "viewpoints": [*map(viewpoint, VIEWPOINTS)],
        "damaged_viewpoints": [*map(viewpoint, DAMAGED_VIEWPOINTS)],
        "fragment": fragment(),
        "numbers": [{"text": write_value(value), "rounded": float(f"{value:.5g}")} for value in NUMBERS],
        "tubes": [tube(el.sample("trefoil", 200), 0.05), tube(square, 0.1)],
        "clocks": [clock(), clock(blend=True), clock(end=8)],
    }


if __name__ == "__main__":
    print(json.dumps(shared()))
