"""Take the manual's screenshots from the served lab: `make screenshots`."""

import io
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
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
    "rod": "page=rod",
    "knots": "page=knots&knot=4_1&thickness=1&time=1",
    "yours": "page=yours",
}


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log")) as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for name, query in LINKS.items():
            visitor = Visitor(browser, f"{server.url}?{query}", viewport={"width": 1280, "height": 800})
            visitor.page.wait_for_timeout(6000)  # For the formulas, the plots and the atlas's map.
            image = Image.open(io.BytesIO(visitor.page.screenshot()))
            image.save(IMAGES / f"{name}.webp", quality=88)
            visitor.close()


if __name__ == "__main__":
    main()
