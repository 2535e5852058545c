"""Take the manual's pictures from the served lab: `make screenshots`. `ARGS="rod drag"` takes only those."""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

IMAGES = Path(__file__).with_name("images")
LINKS = {
    "shape": "page=shape",
    "momentum": "page=momentum&time=0",
    "atlas": "page=atlas",
    "flows": "page=flows&time=3",
    "spectrum": "page=spectrum&time=0",
    "convergence": "page=convergence",
    "kirchhoff": "page=kirchhoff&time=4",
    "willmore": "page=willmore",
    "rod": "page=rod&material=steel&section=rectangle&height=0.5&end=free&strip=1&force_down=1&diagram=force_down",
    "knots": "page=knots&knot=4_1&thickness=1&time=1",
    "yours": "page=yours",
}


def main(names: list[str]) -> None:
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log")) as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for name in names or [*LINKS, "drag"]:
            query, width, height = (
                ("page=shape&volume=0", 1024, 640) if name == "drag" else (LINKS[name], 1280, 800)
            )
            visitor = Visitor(browser, f"{server.url}?{query}", viewport={"width": width, "height": height})
            wait_for_everything(visitor)
            if name == "drag":
                first, *rest = drag(visitor)
                first.save(
                    IMAGES / "drag.webp", save_all=True, append_images=rest, duration=80, quality=60, kmax=0
                )
            else:
                screen(visitor).save(IMAGES / f"{name}.webp", quality=88)
            assert not visitor.errors, visitor.errors
            visitor.close()


def wait_for_everything(visitor: Visitor) -> None:
    visitor.wait_for_formulas()
    visitor.wait("labFrame().state.backdrop")
    visitor.page.wait_for_timeout(1000)  # For the charts to learn that they are in sight.
    wait_for_charts(visitor)


def wait_for_charts(visitor: Visitor) -> None:
    visitor.settle()
    visitor.wait(
        "labCharts().every((chart) => !chart.isSeen || (chart.figure && !chart.drawing && !chart.wanted))"
    )


def screen(visitor: Visitor) -> Image.Image:
    return Image.open(io.BytesIO(visitor.page.screenshot())).convert("RGB")


def drag(visitor: Visitor, steps: int = 24) -> list[Image.Image]:
    """Drag the volume up from zero, with a frame at each step, and play that back again."""
    box = visitor.control("volume").locator("input[type=range]").bounding_box()
    middle, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    visitor.page.mouse.move(middle, y)
    visitor.page.mouse.down()
    frames = []
    for fraction in np.sin(np.linspace(0, np.pi / 2, steps)) ** 2:
        x = middle + 0.36 * box["width"] * fraction
        visitor.page.mouse.move(x, y)
        visitor.page.wait_for_timeout(300)
        wait_for_charts(visitor)
        frames.append(screen(visitor))
        # A screenshot has no pointer.
        pointer = np.add((x, y), [(0, 0), (0, 21), (6, 16), (15, 15)])
        ImageDraw.Draw(frames[-1]).polygon(pointer.ravel().tolist(), fill="black", outline="white")
    visitor.page.mouse.up()
    return frames + frames[::-1]


if __name__ == "__main__":
    main(sys.argv[1:])
