"""Build the manual as HTML: `make docs`. A broken link or anchor fails the build.

The pages are plain Markdown, which also reads in the repository. The sidebar follows the tables of contents.md.
"""

import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

import elastica as el
from docs.reference import chapters, commands

ROOT = Path(__file__).parent.parent
SETTINGS = {
    "project": "Elastica Lab",
    "release": el.__version__,
    "extensions": ["myst_parser"],
    "myst_heading_anchors": 4,
    "highlight_language": "none",
    "smartquotes": False,
    "toc_object_entries_show_parents": "hide",
    "maximum_signature_line_length": 100,
    "html_theme": "furo",
    "html_title": "Elastica Lab",
    "html_copy_source": False,
    "html_show_copyright": False,
}


def build(target: Path) -> bool:
    """Write the manual into a folder, and return whether that went without a warning."""
    with TemporaryDirectory() as folder:
        source = Path(folder, "source")
        stage(source)
        return render(source, target)


def stage(source: Path) -> None:
    """Copy the pages and what they link to, and add the generated ones. The README is the front page."""
    for name in ("docs", "apps"):
        shutil.copytree(ROOT / name, source / name)
    shutil.copy(ROOT / "CITATION.cff", source)

    generated = {f"reference/{stem}": text for stem, text in {**chapters(), "commands": commands()}.items()}
    pages = {f"docs/{name}.md": text for name, text in generated.items()}
    pages["docs/reference.md"] = _read("docs/reference.md") + _toctree(list(generated), ":maxdepth: 1")
    pages["index.md"] = _read("README.md") + _toctree(["docs/contents"], ":hidden:")
    for part in _read("docs/contents.md").split("\n## ")[1:]:
        entries = [
            f"{title} <docs/{name}>" for title, name in re.findall(r"^\| \[(.+?)\]\((\S+)\.md\)", part, re.M)
        ]
        pages["index.md"] += _toctree(entries, ":hidden:", f":caption: {part.splitlines()[0]}")

    (source / "docs/reference").mkdir()
    for name, text in pages.items():
        (source / name).write_text(text, encoding="utf-8")


def render(source: Path, target: Path, builder: str = "html") -> bool:
    with TemporaryDirectory() as cache, docutils_namespace():
        sphinx = Sphinx(source, None, target, cache, builder, SETTINGS, None, sys.stderr, warningiserror=True)
        sphinx.build()
    return sphinx.statuscode == 0


def _read(name: str) -> str:
    return (ROOT / name).read_text(encoding="utf-8")


def _toctree(entries: list[str], *options: str) -> str:
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


if __name__ == "__main__":
    if not build(ROOT / "build/manual"):
        sys.exit(1)
    print("Open build/manual/index.html")
