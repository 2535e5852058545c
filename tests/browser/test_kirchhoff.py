import numpy as np
import pytest

import elastica as el
from elastica.geometry.euler import EulerElastica


def test_wire_and_top_run_on_one_clock(visit):
    lab = visit("page=kirchhoff&time=0")
    curve = el.solve(0.6, -0.5, 48, el.Monodromy.screw(2.1, 2)).curve
    lab.assert_tube_follows(curve.repeated(3).polyline)
    lab.scrub(20.5 * curve.edge_lengths[0])
    traveller = lab.drawn(1)
    middle = curve.vertices[20] + curve.edge_vectors[20] / 2
    assert (traveller.min(axis=0) + traveller.max(axis=0)) / 2 == pytest.approx(middle, abs=0.02)
    axis = lab.drawn(2, view=1)
    assert axis[np.linalg.norm(axis, axis=1).argmax()] == pytest.approx(curve.edge_tangents[20], abs=0.02)


def test_the_energy_slider_goes_over_the_top_and_the_link_keeps_the_moment(visit):
    lab = visit("page=kirchhoff&idea=pendulum&n=96&time=0")
    assert np.abs(lab.drawn(0, view=2)[:, 0]).max() == pytest.approx(np.pi / 2, abs=0.01)
    lab.drag("energy", to=0.85)
    lab.scrub(1.0)
    energy, time = float(lab.query["energy"]), float(lab.query["time"])
    assert energy > 1.3
    assert np.abs(lab.drawn(0, view=2)[:, 0]).max() > 3

    # The player has the pendulum's time, and the link the arc length.
    shown = float(lab.page.locator(".time").inner_text().removeprefix("t = "))
    assert shown == pytest.approx(time * float(lab.readouts["Period"]) / (2 * np.pi), abs=0.006)

    smooth = EulerElastica(energy)
    angle = smooth.angle(time * smooth.length / (2 * np.pi))
    bob = visit(lab.link).drawn(3, view=1)[0, ::2]
    assert bob == pytest.approx([np.sin(angle), -np.cos(angle)], abs=0.01)
