import numpy as np
import pytest

import elastica as el


def drawn_area(lab, direction):
    """Add up the shadow's triangles as Plotly holds them, each as often as the legend says."""
    names = lab.page.evaluate("labScene().picture.views[0].layers.map((layer) => layer.name)")
    total = 0
    for layer, name in enumerate(names):
        if name.startswith("counts"):
            a, b, c = lab.drawn(layer).reshape(-1, 3, 3).transpose(1, 0, 2)
            total += int(name.split()[1].replace("−", "-")) * (np.cross(b - a, c - a) @ direction).sum() / 2
    return total


def test_the_drawn_shadow_follows_the_direction_and_the_link_restores_a_motion(visit):
    lab = visit("page=momentum&azimuth=0")
    lab.drag("tilt", to=0.35)
    tilt = np.radians(float(lab.query["tilt"]))
    assert tilt == pytest.approx(1.1, abs=0.1)
    assert drawn_area(lab, (np.sin(tilt), 0, np.cos(tilt))) == pytest.approx(6 * np.cos(tilt), rel=1e-5)
    assert lab.readouts["Swept volume"] == lab.readouts["2π a·V"] == f"{3 * np.pi * np.cos(tilt):#.5g}"
    assert lab.coloured_pixels() > 3000

    lab.set("idea", "motion")
    lab.set("move", 2)
    receiver = visit(lab.link)
    assert receiver.readouts["V predicted"] == receiver.readouts["V measured"] == "(0, −12.0, 1.50)"
    knot = el.closed_elastica(2, 3, 6, 1.5, 96).curve
    receiver.assert_tube_follows(knot.moved(translation=(2, 0, 0)).vertices)
