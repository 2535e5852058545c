"""What makes the library pleasant by hand: solutions as curves, notebook displays, help and versions."""

import inspect
import pydoc
import subprocess
import sys

import numpy as np
import pytest

import dashboard.cli
import elastica as el
import elastica.cli
from dashboard.components import layers
from docs.reference import public_names
from elastica import atlas
from elastica.flows import shape_distance
from elastica.flows.hierarchy import bending
from elastica.geometry import derivatives, editing
from elastica.solvers.analysis.stability import bending_reduced_hessian
from elastica.studies import laws, shadows

RING = el.solve(3, 1, 16)
OF_A_CURVE = [
    el.bending_energy,
    el.writhe,
    el.spectrum,
    bending.bending_hamiltonian,
    bending.bending_gradient,
    lambda curve: bending_reduced_hessian(curve).index,
    lambda curve: layers.curve_tube(curve, by_curvature=True).values,
    layers.centreline,
    el.HamiltonianFlow(derivatives.length_gradient).gradient,
    derivatives.length_gradient,
    derivatives.holonomy_gradient,
    lambda curve: atlas.scale_free_place(curve).volume,
    lambda curve: el.aligned_distance(curve, RING.curve.scaled(2)),
    lambda curve: shape_distance(RING.curve.scaled(2), curve),
    lambda curve: el.tube(curve).vertices,
    lambda curve: el.velocity(curve, "mkdv"),
    lambda curve: el.RigidMotion((0, 0, 1)).moved(curve, 1).vertices,
    lambda curve: next(el.relax(curve)).vertices,
    lambda curve: editing.smoothed(curve, 0.05).vertices,
    lambda curve: shadows.shadow(curve).area,
    lambda curve: laws.fundamental_domain(curve, 0.3).vertices,
]


@pytest.mark.parametrize("function", OF_A_CURVE)
def test_a_solution_stands_for_its_curve_and_a_list_does_not(function):
    assert np.array_equal(function(RING), function(RING.curve))
    with pytest.raises(el.InputError, match="Curve"):
        function([1, 2])


def test_no_public_function_asks_for_a_bare_curve():
    """The type checker then sees to it that each takes the curve out of a solution."""
    asking = [
        f"{public.name}({name})"
        for public in public_names()
        if inspect.isfunction(public.value)
        for name, parameter in inspect.signature(public.value).parameters.items()
        if parameter.annotation in (el.Curve, "Curve", el.Arc, "Arc")
    ]
    assert not asking


def test_a_run_gives_a_table():
    run = el.evolve(RING, el.RigidMotion(translation=(1, 0, 0)), duration=2, frames=3)
    assert {column.shape for column in run.table.values()} == {(3,)}
    # Moving by c adds c × A to V.
    np.testing.assert_allclose(run.table["volume_y"], -3 * run.table["time"], atol=1e-9)


def test_notebook_displays_give_the_numbers_and_keep_text_as_text():
    assert f"{RING.curve.length:.6g}" in RING._repr_html_()
    assert "(0, 0, 3)" in RING.curve._repr_html_()
    run = el.evolve(RING, el.Flow(lambda curve: 0 * curve.vertices, name="<b>mine"), frames=2)
    assert "&lt;b&gt;mine" in run._repr_html_()


def test_the_library_imports_no_plotting():
    code = "import sys, elastica; sys.exit(bool({'dashboard', 'panel', 'plotly'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("name", [name for name in el.__all__ if name[0] != "_"])
def test_help_shows_no_expanded_unions(name):
    assert "_SupportsArray" not in pydoc.render_doc(getattr(el, name))


@pytest.mark.parametrize("main", [elastica.cli.main, dashboard.cli.main])
def test_both_programs_give_the_version(main, capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out.split()[-1] == el.__version__


def test_every_kind_of_result_shows_its_size_in_a_notebook_and_at_the_prompt():
    rod = el.solve_rod(1.25, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free(force=(0, 0, -0.1)), n=16)
    wire, fit = el.relax_knot(el.sample("circle", 24), 0.125), el.fit_elastica(rod.arc.points)
    for result, size in ((rod, rod.length), (fit, fit.length), (wire, wire.thickness)):
        assert f"{size:.6g}" in repr(result) and f"{size:.6g}" in result._repr_html_()
    assert repr(RING.curve) in repr(RING) and "converged" in repr(RING)


def test_an_arc_is_moved_only_by_a_rotation():
    arc, quarter = el.Arc([[0, 0, 0], [1, 0, 0], [1, 2, 0]]), np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    assert arc.moved(quarter, (0, 0, 5)).points.tolist() == [[0, 0, 5], [0, 1, 5], [-2, 1, 5]]
    for matrix, cause in ((np.eye(2), "3×3"), (1.01 * quarter, "orthonormal"), (-quarter, "reflection")):
        with pytest.raises(el.InputError, match=cause):
            arc.moved(matrix)


def test_a_runs_archive_of_frames_reads_back():
    run = el.evolve(RING, el.RigidMotion(translation=(1, 0, 0)), frames=3)
    data = el.io.to_bytes(run, ".zip")
    read = el.io.from_bytes(data, "run.zip")
    np.testing.assert_allclose(
        [one.vertices for one in read], [one.vertices for one in run.curves], atol=1e-12
    )
    with pytest.raises(el.InputError, match="damaged"):
        el.io.from_bytes(data[:-30], "run.zip")


def test_measure_says_why_a_number_is_missing(tmp_path, capsys):
    el.write(tmp_path / "two.json", [el.Arc([[0, 0, 0], [3, 4, 0]]), RING.curve])
    assert elastica.cli.main(["measure", str(tmp_path / "two.json")]) == 0
    first, second = capsys.readouterr().out.split("curve 2")
    assert "none: the arc has too few points" in first and "none:" not in second
