"""In JupyterLab, does a view draw the newest value when that is set straight after it is made?

Each try is a cell of its own, run in a real browser. Odd ones set the value in the same cell, even ones in the next.
"""

import json
import os
import secrets
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import TimeoutError as NotYet
from playwright.sync_api import sync_playwright

import elastica as el
from dashboard.hosts.server import free_port
from tests.browser.chromium import launch
from tests.browser.driver import ROOT, Server, Visitor

TRIES = 10
IMPORTS = "from dashboard.pages.shape import ShapePage\nfrom dashboard.shell import view\nimport dashboard"
DRAWN = """([index, length, edges]) => {
  const frame = deepAll(".lab")[index]?.frame;
  const shown = frame?.scene?.shown?.views[0].layers[0].points.shape[0];
  return shown === edges && frame.views.some((view) => view.list?.textContent.includes(length));
}"""


def cells_of(number: int) -> list[str]:
    change = f"page.model.param.update(volume={number}, n={16 + number})"
    if number % 2:
        return [f"page = ShapePage()\ndisplay(view(page))\n{change};"]
    return ["page = ShapePage()\nview(page)", f"{change};"]


def main() -> None:
    sources = [IMPORTS, *(cell for number in range(1, TRIES + 1) for cell in cells_of(number))]
    cells = [
        {"cell_type": "code", "source": text, "metadata": {}, "outputs": [], "execution_count": None}
        for text in sources
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        Path(folder, "tries.ipynb").write_text(
            json.dumps({"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 4})
        )
        settings = Path(folder, "lab/user-settings/@jupyterlab/notebook-extension")
        settings.mkdir(parents=True)
        (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
        homes = dict.fromkeys(
            ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"), folder
        )
        path = os.pathsep.join((str(Path(sys.executable).parent), os.environ["PATH"]))
        environment = {**os.environ, **homes, "PATH": path, "PYTHONPATH": str(ROOT)}
        token, port = secrets.token_hex(16), free_port()
        # No news, no check for updates and no list of extensions, each of which would ask another host.
        command = [
            sys.executable,
            "-m",
            "jupyterlab",
            "--no-browser",
            "--allow-root",
            f"--IdentityProvider.token={token}",
        ]
        command += [
            "--LabApp.news_url=None",
            "--LabApp.extension_manager=readonly",
            "--LabApp.expose_app_in_browser=True",
        ]
        command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
        with Server(
            Path(folder, "log"), "--port", str(port), command=command, cwd=folder, environment=environment
        ):
            address = f"http://localhost:{port}/lab/tree/tries.ipynb?token={token}"
            visitor = Visitor(
                launch(playwright), address, wait=False, viewport={"width": 1400, "height": 900}
            )
            visitor.wait(
                "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
            )
            run, good = "void jupyterapp.commands.execute('notebook:run-cell-and-select-next')", 0
            visitor.page.evaluate(run)
            for number in range(1, TRIES + 1):
                for _ in cells_of(number):
                    visitor.page.evaluate(run)
                length = f"{el.solve(np.pi, number, 16 + number).curve.length:#.5g}"
                try:
                    visitor.wait(DRAWN, [number - 1, length, 16 + number])
                    good += 1
                except NotYet:
                    print(
                        f"try {number} did not draw the newest value: {visitor.errors[-2:]}", file=sys.stderr
                    )
    print(f"{good} tries of {TRIES} drew the newest value. Requests to other hosts: {len(visitor.foreign)}.")
    sys.exit(good < TRIES)


if __name__ == "__main__":
    main()
