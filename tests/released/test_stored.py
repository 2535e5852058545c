"""What users stored with any release opens whole."""

import csv
import dataclasses
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import elastica as el
import elastica.cli
from dashboard.links.query import parse_link, read_values
from dashboard.pages import PAGES

FIRST, SECOND = (Path(__file__).with_name(name) for name in ("1a9ca2e", "8984a63"))


@pytest.fixture(params=[FIRST, SECOND], ids=lambda folder: folder.name)
def release(request):
    return request.param


def load(release, name):
    return json.loads((release / name).read_text(encoding="utf-8"))


def test_links_give_the_same_values(release):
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


def result_of(text):
    link = parse_link(text)
    model_class = PAGES[link.page].load().model_class
    return model_class(**read_values(model_class, link.fields)[0]).result()


@pytest.mark.parametrize("stored", load(SECOND, "results.json")["rods"], ids=lambda one: one["link"][13:50])
def test_a_rod_link_keeps_its_rod(stored):
    rod = result_of(stored["link"])
    # Two polygons of n edges on one smooth rod of length 1 differ by about 1/n² times its bending.
    np.testing.assert_allclose(rod.points[:: rod.n // 8], stored["points"], atol=8 / stored["n"] ** 2)


def test_knots_links_settle_no_higher():
    for stored in load(SECOND, "results.json")["knots"][:3]:
        assert 0.99 < result_of(stored["link"]).wires[-1].energy / stored["energy"] < 1.001


@pytest.mark.parametrize("suffix", [".json", ".npz"])
def test_arcs_stay_arcs(suffix):
    assert el.read(SECOND / f"arcs{suffix}") == [el.Arc([(0, 0, 0), (3, 0, k), (3, 4, k)]) for k in (0, 4)]


def test_a_bending_solution_keeps_what_was_asked():
    solution = el.read_result(SECOND / "bending.json")
    assert (solution.rod.length, solution.rod.holonomy, solution.index) == (6, 1, 0)
    assert solution.curve.length == pytest.approx(6, rel=1e-9)
