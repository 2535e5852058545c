import numpy as np

import elastica as el

# Small, so that the worker is done quickly even while the browser keeps the processor busy.
LINK = "page=flows&flow=tangent&sample=generic&n=16&span=1&schemes=local,maccormack&time=0"


def test_two_schemes_play_turn_scrub_and_travel_in_a_link(visit):
    curve = el.sample("generic", 16)
    runs = [el.evolve(curve, "tangent", curve.length, 201, scheme) for scheme in ("local", "maccormack")]

    def assert_shows(visitor, frame):
        for view, run in enumerate(runs):
            visitor.assert_tube_follows(run.curves[frame].vertices, view=view)

    sender = visit(LINK)
    assert_shows(sender, 0)

    home = sender.camera
    sender.page.get_by_role("button", name="Play", exact=True).click()
    sender.wait("labScene().frame > 2")
    sender.turn()
    assert sender.page.evaluate("Boolean(labScene().player.playing)")
    sender.scrub(runs[0].times[120])
    assert np.abs(sender.camera - home).max() > 0.1
    assert_shows(sender, 120)
    assert sender.coloured_pixels() > 1000

    receiver = visit(sender.link)
    assert_shows(receiver, 120)
    np.testing.assert_allclose(receiver.camera, sender.camera, atol=1e-3)
    assert len(receiver.chart(0)[0]["image"]) == 16 * 201
