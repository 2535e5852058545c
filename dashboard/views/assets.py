"""The scripts and styles in web/."""

import json
import posixpath
import re
from functools import cache
from pathlib import Path

WEB = Path(__file__).parent.parent / "web"

_IMPORT = re.compile(r'(?<= from )"(\.[^"]+)"')
# Panel takes a component's script as one text, and a saved page is one file, so neither can fetch its imports.
_LINKER = """const urls = {};
for (const [name, source] of Object.entries(SOURCES)) {
  const linked = source.replace(/"module:([^"]+)"/g, (_, other) => JSON.stringify(urls[other]));
  urls[name] = URL.createObjectURL(new Blob([`${linked}\\n//# sourceURL=${name}`], { type: "text/javascript" }));
}
const entry = await new Function("url", "return import(url)")(Object.values(urls).pop());
export const render = entry.render;
"""


@cache
def styles(*names: str) -> str:
    """Return each name.css, followed by its further parts in the folder of that name."""
    folder = WEB / "styles"
    files = [
        file for name in names for file in (folder / f"{name}.css", *sorted(folder.glob(f"{name}/*.css")))
    ]
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


@cache
def html_template(name: str) -> str:
    """Return a document, with the head that the served lab and a site have in common."""
    document, head = ((WEB / file).read_text(encoding="utf-8") for file in (name, "head.html"))
    return document.replace("<!-- head -->", head.replace("/* theme */", styles("theme")))


@cache
def script(entry: str) -> str:
    """Return an ES module with all that it imports, as one module that passes on its `render`."""
    sources: dict[str, str] = {}

    def add(name: str) -> str:
        if name not in sources:
            folder, source = posixpath.dirname(name), (WEB / name).read_text(encoding="utf-8")
            sources[name] = _IMPORT.sub(
                lambda found: add(posixpath.normpath(posixpath.join(folder, found[1]))), source
            )
        return f'"module:{name}"'

    add(entry)
    return f"const SOURCES = {json.dumps(sources)};\n{_LINKER}"
