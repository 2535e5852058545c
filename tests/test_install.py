"""The wheel holds all that the lab needs, and the docs' examples run."""

import re
import shlex
import subprocess
import sys
import warnings
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

import elastica as el
from elastica._clash import warn_of_pyelastica
from elastica.cli import main

ROOT = Path(__file__).parent.parent
MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_wheel_holds_every_file_of_the_two_packages(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    packed = {
        name for name in zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist() if ".dist-info" not in name
    }
    files = (
        path
        for package in ("elastica", "dashboard")
        for path in (ROOT / package).rglob("*")
        if path.is_file()
    )
    assert packed == {path.relative_to(ROOT).as_posix() for path in files if "__pycache__" not in path.parts}


def test_pyelastica_in_the_same_environment_gives_a_warning(tmp_path, monkeypatch):
    (tmp_path / "pyelastica-1.0.dist-info").mkdir()
    (tmp_path / "pyelastica-1.0.dist-info/METADATA").write_text("Name: pyelastica\nVersion: 1.0\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert metadata.version("pyelastica") == "1.0"
    with pytest.warns(el.ElasticaWarning, match="environment of its own"):
        warn_of_pyelastica()


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_the_manuals_examples_run_and_its_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "python":
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", el.ElasticaWarning)
                exec(compile(block, page.name, "exec"), names)
        elif language == "sh":
            for line in block.replace("\\\n", " ").splitlines():
                if line.startswith("elastica "):
                    assert "://" not in line, "an example that the tests run must name no host"
                    assert main(shlex.split(line, comments=True)[1:]) == 0, line
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", re.sub(r"`[^`]*`", "", text.replace("```", "`"))):
        assert (page.parent / target).exists(), target
