"""The scripts and styles in web/."""

from functools import cache
from pathlib import Path

WEB = Path(__file__).with_name("web")


@cache
def asset(*names: str) -> str:
    """Return files joined into one text. A component's module cannot import others, so its parts are joined."""
    return "\n".join((WEB / name).read_text(encoding="utf-8") for name in names)


SCENE_SCRIPTS = ("dom.js", "meshes.js", "traces.js", "viewport.js", "player.js", "capture.js", "scene.js")
