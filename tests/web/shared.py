"""What Python makes of the cases on which the browser must agree with it, as JSON for the tests beside this file.

`make test-web` writes it to shared.json anew for each run, so the two sides cannot drift apart unseen.
"""

import base64
import json
import zlib

import numpy as np
import param

import elastica as el
from dashboard import limits
from dashboard.components.encoding import picture_piece
from dashboard.components.packets import Piece, packet, unpack
from dashboard.components.picture import Clock, Dots, Picture, View
from dashboard.components.vector import shot_of
from dashboard.lessons.needs import miss
from dashboard.lessons.tasks import Target
from dashboard.links.figures import FIGURES
from dashboard.links.fragment import write_fragment
from dashboard.links.query import parse_link, read_typed, write_link, write_value
from dashboard.pages.shape import ShapePage

VIEWPOINTS = (
    "camera=1,-2.5,0.125,0,0,0,0,0,1&time=0.75",
    "present=1&embed=1&time=0",
    "time=1.5e-7",
    "time=2.5e21",
    "time=-3",
    "",
)
ODD_VIEWPOINTS = (
    *(f"camera={text}" for text in ("", "1,2,3", "0,0,0,0,0,0,0,0,1", "0,0,1,0,0,0,0,0,1", "1,x", "𝛑" * 40)),
    *(f"camera={eye},0,0,0,0,0,0,0,1" for eye in ("1e4", "1e5", "−2", "+1", "1e-7")),
    *(
        f"time={text}"
        for text in ("", "1e999", "−1e−3", "1,2", "0x10", "NaN", "Infinity", "1_0", "٣", "1" * 401)
    ),
    *(f"present={text}" for text in ("", "0", "TRUE", "False", "yes", "1%0A")),
    "time=1&time=2",
    "embed=1&embed=0",
    "gallery=2&time=.&camera=,",
)
TYPED = ("1,5", "−0,25", ",5", "2,", " 1,5 ", "1,5e−3", "1,250", " 1,250", "0,250", "1,2,3", "1e3", "", "two")
READOUTS = {
    "Gap ΔL / L": "0.5",
    "Bend l": "7",
    "Length L": "6.2832",
    "Steps": "10,000",
    "Lap": "3 of 5",
    "Force F": "−1.5e−3 N",
}
GOALS = (
    ("L", "=", "2π", "1%"),
    ("l", ">", "6,5", "0"),
    ("length", "<", "6", "0"),
    ("length l", "=", "6.2", "0.1"),
    ("Steps", "=", "10,000", "1%"),
    ("Steps", "≤", "2,000", "0"),
    ("F", "=", "−3/2000", "2%"),
    ("Force", "≥", "0", "0"),
    ("Lap", "≥", "3", "0"),
    ("Width", ">", "0", "0"),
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
        "notes": [note for note in link.notes if "more than once" not in note],
    }


def typed(text):
    try:
        return [text, read_typed(param.Number(bounds=(-1e9, 1e9)), text)]
    except el.InputError:
        return [text, None]


def goal(name, relation, value, within):
    target = Target(value, within, name=name, relation=relation)
    readouts = [{"label": label, "value": text} for label, text in READOUTS.items()]
    return {"target": vars(target), "is_met": miss(target, readouts) == 0}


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
        "odd_viewpoints": [*map(viewpoint, ODD_VIEWPOINTS)],
        "typed": [*map(typed, TYPED)],
        "readouts": [*READOUTS.items()],
        "goals": [goal(*one) for one in GOALS],
        "figures": FIGURES,
        "fragment": fragment(),
        "numbers": [{"text": write_value(value), "rounded": float(f"{value:.5g}")} for value in NUMBERS],
        "tubes": [tube(el.sample("trefoil", 200), 0.05), tube(square, 0.1)],
        "clocks": [clock(), clock(blend=True), clock(end=8)],
    }


if __name__ == "__main__":
    print(json.dumps(shared()))
