"""Programs and links written against a release keep working, and what it stored opens whole."""

import csv
import dataclasses
import inspect
import json
import pkgutil
import runpy
import shutil
from pathlib import Path

import numpy as np
import param
import pytest

import dashboard.cli
import elastica as el
import elastica.cli
from tests.released.record import flags, parameters

RELEASES = ["1a9ca2e"]
pytestmark = pytest.mark.parametrize(
    "release", [Path(__file__).with_name(name) for name in RELEASES], ids=RELEASES
)


def load(release, name):
    return json.loads((release / name).read_text(encoding="utf-8"))


def broken_calls(then, function):
    """The ways in which a call that fitted the old parameters may not fit the new ones."""
    now = parameters(function)
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name:
            yield f"{name} is gone"
        elif kind != "KEYWORD_ONLY" and by_name[name][:2] != (place, kind):
            yield f"{name} has moved"
        elif default is not None and by_name[name][2] != default:
            yield f"the default of {name} has changed"
    # Param lists its arguments without their defaults, though each has one.
    for name, kind, default in (
        [] if isinstance(function, param.parameterized.ParameterizedMetaclass) else now
    ):
        if default is None and not kind.startswith("VAR") and name not in [old for old, *_ in then]:
            yield f"{name} is newly required"


def test_names_keep_their_signatures_and_members(release):
    faults = []
    for name, entry in load(release, "names.json").items():
        value = pkgutil.resolve_name(name)
        faults += (
            [(name, fault) for fault in broken_calls(entry["parameters"], value)] if callable(value) else []
        )
        for member, then in entry.get("members", {}).items():
            if not any(member in (*vars(base), *inspect.get_annotations(base)) for base in value.__mro__):
                faults.append((name, f"{member} is gone"))
            elif then:
                faults += [(name, member, fault) for fault in broken_calls(then, getattr(value, member))]
    assert not faults


def test_flags_are_still_taken(release):
    programs = {"elastica": flags(elastica.cli.main), "elastica-lab": flags(dashboard.cli.main)}
    for program, commands in load(release, "flags.json").items():
        for command, options in commands.items():
            assert set(options) <= set(programs[program][command]), (program, command)


def test_the_demos_run_and_show_a_curve(release):
    from dashboard.components.picture import Tube

    for script in sorted((release / "apps").glob("*.py")):
        names = runpy.run_path(str(script))
        if page := names.get("page") or names.get("EightPage", lambda: None)():
            page.inputs = page.model.inputs()
            assert isinstance(page.picture(page.model.result()).views[0].layers[0], Tube)


def test_links_give_the_same_values(release):
    from dashboard.links.query import parse_link, read_values
    from dashboard.pages import PAGES

    for stored in load(release, "links.json")["links"]:
        link = parse_link(stored["link"])
        model_class = PAGES[link.page].load().model_class
        values, notes = read_values(model_class, link.fields)
        assert (link.page, link.notes, notes) == (stored["page"], [], [])
        assert stored["values"].items() <= {**values, **model_class(**values).values()}.items()


def test_curves_in_links_unpack(release):
    from dashboard.models.packing import unpack_curve

    for stored in load(release, "links.json")["curves"]:
        curve = unpack_curve(stored["text"])
        assert (curve.n, curve.vertices[:3].tolist()) == (stored["n"], stored["first"])
        assert curve.length == pytest.approx(stored["length"], rel=1e-14)


def test_a_lesson_opens_with_all_its_steps(release):
    from dashboard.shell.document import load_lessons

    text = (release / "lessons/1-stored.md").read_text(encoding="utf-8")
    lesson = load_lessons(release / "lessons")["stored"]
    assert len(lesson.steps) == text.count("\n## ") > 3
    for step in lesson.steps:
        assert all(len(part) > 3 and part in text for part in dataclasses.astuple(step)[:3])


@pytest.mark.parametrize("suffix", [".json", ".npz"])
def test_a_solution_and_a_run_open_whole(release, suffix):
    numbers, solution = load(release, "numbers.json"), el.read_solution(release / "solution.json")
    assert np.array_equal(el.read(release / f"solution{suffix}")[0].vertices, solution.curve.vertices)
    assert solution.converged and solution.problem.monodromy.angle == 1
    assert solution.curve.length == pytest.approx(numbers["solution"], rel=1e-14)
    assert solution.multipliers.volume.tolist() == numbers["multiplier"]
    lengths = [curve.length for curve in el.read(release / f"run{suffix}")]
    np.testing.assert_allclose(lengths, numbers["run"], rtol=1e-14)


def test_a_half_finished_sweep_is_finished(release, tmp_path):
    table = Path(shutil.copy(release / "half-sweep.csv", tmp_path))
    assert elastica.cli.main([*load(release, "numbers.json")["sweep"], str(table)]) == 0
    now, then = (
        list(csv.DictReader(file.read_text().splitlines())) for file in (table, release / "sweep.csv")
    )
    assert now[:3] == then[:3]
    np.testing.assert_allclose(*([float(row["length"]) for row in rows] for rows in (now, then)), rtol=1e-9)
