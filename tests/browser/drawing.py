"""Draw on the pad as a hand does."""

import numpy as np

PAD = "deepAll('.pad-root')[0].pad"
ANSWERED = f"async () => {{ for (const pad = {PAD}; pad.busy; ) await new Promise((go) => setTimeout(go)); }}"
# The pad rounds to hundredths, and a click to pixels.
ROUNDING = 0.03


def drawing(lab):
    return np.array(lab.page.evaluate(f"{PAD}.points"))


def on_pad(lab, x, y):
    return lab.page.locator(".pad").evaluate(
        "(pad, [x, y]) => { const p = new DOMPoint(x, -y).matrixTransform(pad.getScreenCTM()); return [p.x, p.y]; }",
        [x, y],
    )


def pixels_of(lab, places):
    origin, corner = np.array(on_pad(lab, 0, 0)), np.array(on_pad(lab, 1, 1))
    return (origin + np.asarray(places) * (corner - origin)).tolist()


def trefoil(t):
    return (1.2 + 0.6 * np.cos(3 * t))[:, None] * np.column_stack((np.cos(2 * t), np.sin(2 * t)))


def uneven_trefoil(seed):
    """Return 12 to 24 clicks round a trefoil, from any start, unevenly spaced and each a little off."""
    random = np.random.default_rng(seed)
    count = random.integers(12, 25)
    t = (
        random.uniform(0, 2 * np.pi)
        + (np.arange(count) + random.uniform(-0.25, 0.25, count)) * 2 * np.pi / count
    )
    return trefoil(t) + random.normal(0, 0.04, (count, 2))


def click_round(lab, places, by_touch, answered=True):
    """Clear the pad, and click the places. With `answered`, each click finds the curve and rings of the last."""
    lab.page.evaluate(f"{PAD}.clearer.click()")
    for pixel in pixels_of(lab, places):
        if answered:
            lab.page.evaluate(ANSWERED)
        (lab.page.touchscreen.tap if by_touch else lab.page.mouse.click)(*pixel)
    lab.wait(f"!{PAD}.busy")


def placed_in_order(lab, places):
    """Return how many of the places, from the first on, are the pad's first points."""
    points = drawing(lab)[: len(places), :2]
    is_there = np.abs(points - places[: len(points)]).max(axis=1) < ROUNDING
    return int(np.cumprod(is_there).sum())
