"""Run the engine for the build, in Deno, with no browser and no network."""

import json
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from dashboard.hosts.engine.parts import deno, run
from dashboard.views.assets import WEB

_MOST_SECONDS = 1200


def run_trial(files: Mapping[str, bytes], name: str, *arguments: Any) -> bytes:
    """Return what a function of `trials` gives in the engine. Of its files only those on demand are compressed."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for role, data in files.items():
            (folder / role).write_bytes(data)
        (folder / "trial.json").write_text(json.dumps({"roles": [*files], "call": [name, *arguments]}))
        command = [*deno(), "run", "--no-config", "--location=http://localhost/"]
        command += ["--allow-read=.", "--allow-write=.", str(WEB / "engine/trial.js")]
        run(command, folder, _MOST_SECONDS, "the engine did not run")
        return (folder / "answer").read_bytes()
