import numpy as np
import pytest

import elastica as el


def test_the_first_screen_is_the_librarys_benchmark_ring_and_a_drag_changes_it(visit):
    lab = visit()
    lab.assert_tube_follows(el.solve(np.pi, np.pi, n=64).curve.vertices)
    assert lab.readouts["Length L"] == "9.9361"
    assert lab.coloured_pixels() > 3000
    entries = lab.page.evaluate("history.length")

    lab.drag("volume", to=0.3)
    volume = float(lab.query["volume"])
    assert volume == pytest.approx(-4, abs=0.3)
    lab.assert_tube_follows(el.solve(np.pi, volume, n=64).curve.vertices)
    assert lab.page.evaluate("history.length") == entries


def test_the_camera_survives_updates_and_travels_in_the_link_to_a_visitor_of_their_own(visit):
    sender = visit()
    home = sender.camera
    sender.set("volume", 2)
    sender.turn()
    turned = sender.camera
    assert np.abs(turned - home).max() > 0.1
    sender.set("volume", 1.25)
    np.testing.assert_allclose(sender.camera, turned, atol=1e-3)

    receiver = visit(sender.link)
    np.testing.assert_allclose(receiver.camera, turned, atol=1e-3)
    curve = el.solve(np.pi, 1.25).curve
    receiver.assert_tube_follows(curve.vertices)

    receiver.preset("Trefoil")
    sender.set("show_axis", True)
    sender.assert_tube_follows(curve.vertices)
    assert (sender.query["source"], receiver.query["source"]) == ("closed", "symmetric")

    sender.press("Reset the view")
    np.testing.assert_allclose(sender.camera, home, atol=1e-6)
    assert "camera" not in sender.query


def test_junk_in_a_link_gives_notes_in_plain_text_and_a_working_page(visit):
    lab = visit("area=nan&volume=1&n=99999&camera=1,2&%3Cimg%20src=x%3E=1&theme=%ff")
    notes = lab.page.locator(".notes").inner_text()
    for name in ("area=nan", "n=99999", "camera=1,2", "<img src=x>"):
        assert name in notes
    lab.assert_tube_follows(el.solve(np.pi, 1, n=64).curve.vertices)
    lab.set("area", "two")
    assert "Area A was not set to “two”" in lab.page.locator(".notes").inner_text()


def test_a_failure_is_explained_beside_the_last_good_picture(visit):
    lab = visit("n=3")
    lab.page.get_by_role("alert").get_by_text("out of date").wait_for()
    assert "triangle" in lab.page.get_by_role("alert").inner_text()
    lab.set("n", 12)
    assert not lab.page.get_by_role("alert").is_visible()
    lab.set("n", 4)
    assert lab.state["stale"]
    lab.assert_tube_follows(el.solve(np.pi, np.pi, n=12).curve.vertices)


def test_what_is_shown_can_be_taken(visit, tmp_path):
    lab = visit("source=screw&area=1&volume=0.3&n=48", round_trip=200)
    curve = el.solve(1, 0.3, 48, el.Monodromy.screw(1, 1)).curve
    assert el.read(lab.download("curve.json", tmp_path)) == [curve]
    table = np.loadtxt(lab.download("numbers.csv", tmp_path), delimiter=",", skiprows=1)
    np.testing.assert_array_equal(table[:, :3], curve.polyline)
    assert table[0, 4] == curve.length
    exec(lab.python(), names := {})
    assert names["curve"] == curve
    with lab.page.expect_download() as saved:
        lab.press("Save the picture")
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")

    lab.page.get_by_text("How the solver converged").click()
    residuals = el.solve(1, 0.3, 48, el.Monodromy.screw(1, 1)).history.optimality
    np.testing.assert_allclose(lab.chart()[1]["y"], residuals, rtol=1e-6)


def test_the_papers_method_runs_in_a_worker_and_gives_the_same_length(visit):
    lab = visit("n=32&method=augmented-lagrangian")  # Its result comes while the page is still loading.
    assert (lab.readouts["Length L"], lab.state["error"]) == ("9.9662", "")
    assert lab.coloured_pixels() > 3000


def test_a_phone_has_the_picture_and_its_slider_on_the_first_screen(visit):
    lab = visit(phone=True, dark=True)
    slider = lab.control("volume").bounding_box()
    assert slider["y"] + slider["height"] < 664
    assert lab.page.locator(".viewport").bounding_box()["height"] > 270
    assert lab.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert lab.coloured_pixels() > 1500
