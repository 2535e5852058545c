"""The wheel holds all that the lab needs, and a clash with PyElastica is noticed."""

import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

import elastica as el
from elastica._clash import warn_of_pyelastica

ROOT = Path(__file__).parent.parent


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
