import numpy as np
import trimesh
from playwright.sync_api import expect

import elastica as el
from elastica.geometry.editing import spline_through
from elastica.io import table_to_csv
from tests.browser.drawing import drawing, on_pad
from tests.browser.driver import PATIENCE


def wait_for_length(lab, curve):
    lab.wait(
        "length => Math.abs(labNumbers()?.own.readouts[0].value / length - 1) < 1e-4 && !labFrame().state.stale",
        curve.length,
    )
    lab.settle()


def shows_text(locator, text):
    expect(locator).to_contain_text(text, timeout=1000 * PATIENCE)


def test_a_drawing_relaxes_and_goes_to_another_page(visit):
    lab = visit("page=yours&n=64")
    lab.wait_for_formulas()
    first = drawing(lab)
    lab.press("Clear")
    assert lab.query["points"] == ""
    lab.page.go_back()
    lab.wait("labFrame().state.downloads.length")
    lab.settle()
    np.testing.assert_array_equal(drawing(lab), first)
    lab.page.get_by_role("button", name="Clear").click()
    lab.wait("!labFrame().state.downloads.length")
    assert not lab.state["error"] and not lab.page.get_by_role("alert").is_visible()
    for x, y in ((-1.5, -1), (1.5, -1), (1, 0.5)):
        lab.page.mouse.click(*on_pad(lab, x, y))
    lab.settle()
    # A click on a strand is the next point, and does not go into that strand.
    lab.page.mouse.click(*on_pad(lab, *spline_through(drawing(lab), 64).vertices[12, :2]))
    assert drawing(lab)[3, 1] < -1.2
    lab.press("Undo")
    lab.page.mouse.click(*on_pad(lab, -1, 0.5))
    lab.page.get_by_label("Height, exact value").fill("0.8")
    lab.page.get_by_label("Height, exact value").press("Enter")
    lab.page.mouse.move(*on_pad(lab, 1, 0.5))
    lab.page.mouse.down()
    lab.page.mouse.move(*on_pad(lab, 0.5, 1.5), steps=4)
    lab.page.mouse.up()
    lab.page.keyboard.press("Shift+PageDown")
    lab.settle()
    text = lab.page.evaluate("deepAll('.pad-root')[0].pad.points.flat().join()")
    points = np.array(text.split(","), float).reshape(-1, 3)
    expected = [[-1.5, -1, 0], [1.5, -1, 0], [0.5, 1.5, -0.25], [-1, 0.5, 0.8]]
    np.testing.assert_allclose(points, expected, atol=0.03)
    curve = spline_through(points, 64)
    wait_for_length(lab, curve)
    lab.assert_tube_follows(curve.vertices)
    assert lab.query["points"] == text

    # The drag is one step, and the key another.
    for keys in ("Control+z", "Control+z", "Control+Shift+z"):
        lab.page.keyboard.press(keys)
    lab.settle()
    np.testing.assert_allclose(drawing(lab)[2], [0.5, 1.5, 0], atol=0.03)
    lab.press("Redo")
    wait_for_length(lab, curve)

    lab.press("Relax")
    frames = list(el.relax(curve))
    lab.scrub(len(frames) - 1)
    lab.assert_tube_follows(frames[-1].vertices)
    assert f"{100 * (1 - frames[-1].length / curve.length):.3g}% shorter" in lab.state["notes"][0]
    lab.press("Shape")
    wait_for_length(lab, frames[-1])


def test_a_trefoil_drawn_by_touch_is_still_a_trefoil_as_a_wire(visit, tmp_path):
    lab = visit("page=yours&n=64&points=", phone=True, round_trip=200, reduced_motion="reduce")
    lab.wait_for_formulas()
    pad, dock = (lab.page.locator(name).bounding_box() for name in (".pad-root", ".dock"))
    assert pad["y"] + pad["height"] <= dock["y"] + 1
    assert lab.page.get_by_label("Height", exact=True).bounding_box()["width"] > 150

    t = np.arange(12) * np.pi / 6 + 0.26
    places = (1.25 + 0.6 * np.cos(3 * t))[:, None] * np.column_stack((np.cos(2 * t), np.sin(2 * t)))
    for x, y in places:
        lab.page.touchscreen.tap(*on_pad(lab, x, y))
    lab.wait("labNumbers().own.readouts.at(-1).value === 'meets itself'")
    lab.settle()
    np.testing.assert_allclose(drawing(lab), np.pad(places, ((0, 0), (0, 1))), atol=0.03)
    assert (lab.page.locator(".touching").count(), lab.page.locator(".gap").count()) == (3, 0)

    for knot in ("left-handed trefoil (3₁)", "unknot (0₁)"):
        lab.page.get_by_label("Switch crossing 1").tap()
        shows_text(lab.page.locator(".readouts"), knot)
    lab.page.get_by_role("button", name="Undo").tap()
    lab.page.get_by_role("button", name="Relax as a wire").tap()
    lab.wait("labFrame().state.playable")
    lab.settle()
    assert lab.readouts["Knot"] == "left-handed trefoil (3₁)" and 4 < float(lab.readouts["L∫κ² / 4π²"]) < 4.3
    (wire,) = el.read(lab.download("curve.json", tmp_path))
    assert el.alexander_polynomial(wire) == (1, -1, 1)
    assert wire.length * el.bending_energy(wire) / (2 * np.pi**2) < 4.3


def test_an_upload_reaches_a_new_visitor_and_comes_back_in_every_format(visit, tmp_path):
    sender, knot, ring = visit("page=yours"), el.sample("trefoil", 40), el.sample("generic", 24)
    columns = {
        "curve": [1] * 24 + [2] * 40,
        **dict(zip("uvw", np.vstack((ring.vertices, knot.vertices)).T, strict=True)),
    }
    file = {"name": "<b>two.csv", "mimeType": "text/csv", "buffer": table_to_csv(columns)}
    assert sender.page.locator("input[type=file]").get_attribute("accept") is None
    sender.page.locator("input[type=file]").set_input_files(file)
    notes = sender.page.locator(".uploader .notes")
    shows_text(notes, "<b>two.csv: no columns are named x and y")
    sender.page.get_by_label("Columns", exact=True).fill("u,v,w")
    sender.page.get_by_label("Columns", exact=True).press("Enter")
    wait_for_length(sender, ring)
    shows_text(notes, "taken as closed")
    sender.page.get_by_label("Which curve").select_option("1")
    wait_for_length(sender, knot)
    link = sender.link

    sender.page.get_by_role("button", name="Paste…").click()
    sender.page.get_by_label("Coordinates").fill("0 0\n3 0\n3 4")
    sender.page.get_by_role("button", name="Use these points").click()
    wait_for_length(sender, el.Curve([[0, 0, 0], [3, 0, 0], [3, 4, 0]]))
    sender.page.get_by_label("Ends", exact=True).select_option("open")
    wait_for_length(sender, el.Curve([[0, 0, 0], [3, 0, 0]], el.Monodromy.translation((3, 4, 0))))

    receiver = visit(link)
    receiver.assert_tube_follows(knot.vertices)
    for suffix in (".json", ".csv", ".obj", ".vect"):
        assert el.read(receiver.download("curve" + suffix, tmp_path)) == [knot]
    assert el.read(receiver.download("curve.svg", tmp_path)) == [el.Curve(knot.vertices * (1, 1, 0))]
    for suffix in (".stl", ".ply", ".glb"):
        assert trimesh.load(receiver.download("tube" + suffix, tmp_path), force="mesh").is_volume
