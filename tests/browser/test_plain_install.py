"""The Dockerfile's steps, without Docker: a wheel in a new environment, with the newest dependencies."""

import json
import os
import shlex
import shutil
import subprocess
import venv
from pathlib import Path

import pytest

from dashboard.hosts.server import free_port
from tests.browser.driver import Server, Visitor

ROOT = Path(__file__).parents[2]
STEPS = [line.split(" ", 1) for line in (ROOT / "Dockerfile").read_text().splitlines() if line]
DRAWN = "() => labScene()?.shown && !labScene().drawing"


def step(kind):
    (words,) = [rest for name, rest in STEPS if name == kind]
    return words


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """The options of a process inside the image, where no file of the checkout can be imported."""
    root = tmp_path_factory.mktemp("image")
    venv.create(root / "python", with_pip=True)
    scripts = root / "python" / ("Scripts" if os.name == "nt" else "bin")
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "VIRTUAL_ENV")}
    environment["PATH"] = f"{scripts}{os.pathsep}{environment['PATH']}"
    for kind, rest in STEPS:
        if kind == "WORKDIR":
            (folder := root / rest.lstrip("/")).mkdir()
        elif kind == "COPY":
            *sources, target = rest.split()
            for source in map(ROOT.joinpath, sources):
                (shutil.copytree if source.is_dir() else shutil.copy)(source, folder / target)
        elif kind == "RUN":
            # Compiling every module of every dependency would double the time, and changes no result.
            words = shlex.split(rest.replace("--compile", "--no-compile"))
            subprocess.run(words, cwd=folder, env=environment, check=True, capture_output=True)
    shutil.rmtree(root / "source")
    return {"cwd": folder, "environment": environment}


def assert_draws(browser, server):
    visitor = Visitor(browser, server.url, wait=False)
    visitor.wait(DRAWN)
    assert visitor.coloured_pixels() > 1000
    assert not visitor.errors + visitor.foreign
    visitor.close()
    assert "Traceback" not in server.log


def test_the_entry_point_serves_the_lab_and_passes_the_health_check(image, browser, tmp_path):
    port = str(free_port())
    check = json.loads(step("HEALTHCHECK").removeprefix("CMD").replace(step("EXPOSE"), port))
    assert subprocess.run(check, env=image["environment"], capture_output=True).returncode
    with Server(tmp_path / "log", "--port", port, command=json.loads(step("ENTRYPOINT")), **image) as server:
        subprocess.run(check, env=image["environment"], check=True)
        assert_draws(browser, server)


def test_every_app_draws(image, browser, tmp_path):
    apps = sorted(shutil.copy(app, tmp_path) for app in ROOT.glob("apps/*.py"))
    command = ["python", "-u", "-m", "panel", "serve", *apps, "--address", "localhost"]
    with Server(tmp_path / "log", "--port", (port := str(free_port())), command=command, **image) as server:
        for app in apps:
            server.url = f"http://localhost:{port}/{Path(app).stem}"
            assert_draws(browser, server)
