"""Find a Chromium, or install one. `python -m tests.browser.chromium` does this before the tests."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
ARGUMENTS = [
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]


def find(playwright):
    candidates = [os.environ.get("CHROMIUM"), *map(shutil.which, NAMES), playwright.chromium.executable_path]
    return next((path for path in candidates if path and Path(path).exists()), None)


def launch(playwright):
    path = find(playwright)
    if path is None:
        raise RuntimeError("No Chromium found. Run `python -m tests.browser.chromium`, or set CHROMIUM.")
    return playwright.chromium.launch(executable_path=path, args=ARGUMENTS)


def installers():
    own = [[sys.executable, "-m", "playwright", "install", "chromium"]]
    if not shutil.which("apt-get"):
        return [own]
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n", "-E"]
    apt = [*sudo, "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120", "-o", "Acquire::Retries=3"]
    system = [[*apt, "update"], [*apt, "install", "-y", "chromium", "fonts-dejavu-core"]]
    # As root, this is a container, which lacks the libraries that Playwright's own build needs.
    return [own, system] if sudo else [system, own]


def ensure():
    with sync_playwright() as playwright:
        for commands in installers():
            for command in commands:
                if not find(playwright) and shutil.which(command[0]):
                    subprocess.run(
                        command, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}, check=False
                    )
        launch(playwright).close()


if __name__ == "__main__":
    ensure()
