"""Seeded trefoils, drawn on the pad with uneven clicks, by mouse and by touch: do they keep their order?

python -m benchmarks.drawing [COUNT]
"""

import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.drawing import PAD, ROUNDING, click_round, drawing, placed_in_order, uneven_trefoil
from tests.browser.driver import Server, Visitor

OUTCOMES = ("Every click a point, in order", "In order, but one click added no point", "Out of order")


def outcome(lab: Visitor, seed: int, by_touch: bool) -> str:
    places = uneven_trefoil(seed)
    # Every other hand is quicker than the server.
    click_round(lab, places, by_touch, answered=seed % 2 == 0)
    if placed_in_order(lab, places) == len(places) == len(drawing(lab)):
        return OUTCOMES[0]
    # A click on the newest dot repeats it. And no click follows the last, to show that it did not mean a dot or a ring.
    trail = lab.page.evaluate(f"{PAD}.hand.trail")
    points = np.array(trail["points"]) if trail and trail["passed"] else drawing(lab)
    fewer = (np.delete(places, k, axis=0) for k in range(len(places)) if len(points) == len(places) - 1)
    if any(np.abs(points[:, :2] - rest).max() < ROUNDING for rest in fewer):
        return OUTCOMES[1]
    print(f"seed {seed}: {placed_in_order(lab, places)} of {len(places)} in order", file=sys.stderr)
    return OUTCOMES[2]


def main(count: int = 10) -> None:
    print(f"| Of {count} trefoils | {' | '.join(OUTCOMES)} |\n|---|---|---|---|")
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder) / "log") as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for by_touch in (False, True):
            lab = Visitor(browser, f"{server.url}?page=yours&n=32&points=", phone=by_touch)
            lab.wait_for_formulas()
            # Software WebGL would take most of the time, and the scene has no part in this.
            lab.page.evaluate("labScene().draw = async () => {}")
            counts = Counter(outcome(lab, seed, by_touch) for seed in range(count))
            print(
                f"| {'Touch' if by_touch else 'Mouse'} | {' | '.join(str(counts[one]) for one in OUTCOMES)} |"
            )
            lab.close()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
