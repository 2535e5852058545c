import re
import subprocess
import sys
from pathlib import Path

import dashboard
import elastica

REPORT = (
    "import sys, {}; print(*(name for name in sys.modules if name.partition('.')[0] in ('scipy', 'panel')))"
)


def imported_by(modules):
    done = subprocess.run(
        [sys.executable, "-c", REPORT.format(modules)], capture_output=True, text=True, check=True
    )
    return set(done.stdout.split())


def test_the_library_and_a_visit_import_neither_scipy_nor_panel():
    assert not imported_by("elastica, dashboard.shell.session, dashboard.pages.shape, dashboard.pages.flows")


def test_a_server_has_all_of_scipy_that_it_will_use_before_its_first_visitor():
    files = [file for package in (elastica, dashboard) for file in Path(package.__path__[0]).rglob("*.py")]
    source = "\n".join(file.read_text(encoding="utf-8") for file in files)
    used = set(re.findall(r"from (scipy\.[\w.]+) import", source))
    used |= {f"scipy.{name}" for name in re.findall(r"from scipy import (\w+)", source)}
    assert len(used) > 5
    assert used <= imported_by("dashboard.shell.document")
