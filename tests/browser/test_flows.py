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
    assert receiver.page.locator(".chart .cursor").first.is_visible()


def test_a_weight_changes_the_mix_and_the_frame_on_show_goes_along(visit):
    lab = visit("page=flows&flow=mixed&n=16&span=0.1&mix_bending=0&mix_mkdv=0&time=0")
    lab.drag("mix_vortex", to=0.25)
    weight, curve = float(lab.query["mix_vortex"]), el.sample("trefoil", 16)
    assert -1.2 < weight < -0.8
    run = el.evolve(
        curve, el.mixed_flow(vortex=weight, tolerance=1e-4), 0.1 * (curve.length / 2 / np.pi) ** 2, 201
    )
    lab.scrub(run.times[150])
    lab.page.get_by_role("button", name="Spectrum", exact=True).last.click()
    lab.wait("labFrame().state.link.includes('page=spectrum')")
    lab.settle()
    lab.assert_tube_follows(run.curves[150].vertices)
