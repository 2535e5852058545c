"""How charts and the scene's labels are painted."""

import io

import numpy as np
from PIL import Image


def test_the_grid_meets_the_labels_and_a_switch_to_dark_leaves_no_edge(visit):
    lab = visit("page=convergence&n=32")
    lab.chart()
    grid, labels = lab.page.evaluate(
        """() => {
          const { center, below: [axis] } = labCharts()[0].figure.model;
          return [center.find((one) => one.dimension === 0).ticker.ticks, axis.ticker.ticks];
        }"""
    )
    assert grid == labels and 16 in labels

    lab.page.get_by_role("button", name="Light or dark").click()
    lab.wait_for_formulas()
    lab.page.evaluate("labCharts()[0].figure.painted()")
    figure = lab.page.locator(".chart .figure").first
    pixels = np.asarray(Image.open(io.BytesIO(figure.screenshot())).convert("RGB"), int)
    assert np.median(pixels[:, :2], axis=0).max() < 45 and np.median(pixels[:2], axis=1).max() < 45


def test_a_label_is_as_large_after_a_rest_as_in_a_new_picture(visit):
    def ink(lab):
        """Of the numbers to the left of the integrals' axes."""
        lab.wait("labScene().viewports[1].gl.pixelRatio === 2 && !labScene().drawing")
        box = lab.page.locator(".viewport").nth(1).bounding_box()
        shot = lab.page.screenshot(clip={**box, "width": 0.25 * box["width"]})
        return (np.asarray(Image.open(io.BytesIO(shot)).convert("L")) < 200).sum()

    lab = visit("page=momentum&idea=domain&source=translation&n=16")
    lab.wait_for_formulas()
    ink(lab)
    lab.set("area", 0.37)
    rested = ink(lab)
    lab.page.goto(lab.link)
    lab.settle()
    lab.wait_for_formulas()
    assert 0.97 < rested / ink(lab) < 1.03
