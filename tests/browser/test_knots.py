import numpy as np

import elastica as el


def test_a_trefoil_settles_and_a_slider_moves_it_at_rest(visit, tmp_path):
    (start,) = el.knot_sample("3_1", 64)
    lab = visit("page=knots&n=64")
    lab.wait("labScene().player.time === 1 && !labScene().player.playing && !labScene().drawing")
    assert lab.readouts["Knot"] == "right-handed trefoil (3₁)" and lab.coloured_pixels() > 1000

    lab.set("thickness", 2)
    wire = el.relax_knot(start, 0.02 * start.length, 64)
    lab.assert_tube_follows(wire.curve.vertices)
    assert lab.readouts["Bending"] == f"{wire.bending_ratios[0]:.3f}"
    marks = {mark["name"]: mark for mark in lab.chart(0)}
    assert marks["bending"]["y"][-1] > marks["Fáry–Milnor bound for knots"]["y"][0] == 4
    (saved,) = el.read(lab.download("curve.json", tmp_path))
    np.testing.assert_allclose(saved.vertices, wire.curve.vertices, atol=1e-6)

    lab.set("thickness", 12)
    assert "too thick" in lab.state["error"] and lab.state["stale"]

    # The film may be over before the test looks, so have the page note that it played.
    lab.page.evaluate(
        "labScene().node.addEventListener('drawn', () => (window.played ||= labScene().player.playing))"
    )
    lab.preset("Michell's ring")
    lab.wait("window.played")
    assert float(lab.readouts["Writhe"]) > 1 and lab.query["linking"] == "1.8"
