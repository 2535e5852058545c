from concurrent.futures import Executor, Future, ThreadPoolExecutor

import numpy as np
import pytest

import elastica as el
from elastica.atlas import helix_volume, sweep
from elastica.atlas.measures import measures
from elastica.geometry.bending import bending_energy

AREAS, VOLUMES = np.array([[0.0], [1.5]]), np.linspace(-1, 1, 5)


def test_every_entry_is_the_cold_solution_and_a_failure_is_a_row():
    shifts, done = np.array([0.0, 0.7])[:, None, None], []
    result = sweep(AREAS, VOLUMES, 24, shift=shifts, progress=done.append)
    assert result.shape == (2, 2, 5)
    assert done == [20]
    assert np.argwhere(~result["converged"]).tolist() == [[0, 0, 2]]
    assert "shrinks to a point" in result["reason"][0, 0, 2]
    assert np.isnan(result["length"][0, 0, 2])
    assert result.curves[2] is None
    for row in np.flatnonzero(result.table["converged"]):
        shift, area, volume = np.unravel_index(row, result.shape)
        cold = el.solve(AREAS[area, 0], VOLUMES[volume], 24, el.Monodromy.screw(0, shifts.flat[shift]))
        assert result.curves[row].vertices == pytest.approx(cold.curve.vertices, abs=1e-8)
        assert result.table["length"][row] == pytest.approx(cold.curve.length)
        assert result.table["area_multiplier"][row] == pytest.approx(cold.multipliers.area[2], abs=1e-7)
        assert result.table["volume_multiplier"][row] == pytest.approx(cold.multipliers.volume[2], abs=1e-7)
        assert result.table["reason"][row] == ""


def test_a_row_may_vary_n_and_go_on_after_a_failure():
    result = sweep(np.pi, np.pi, [16, 4, 8], curves=False)
    assert result["length"] == pytest.approx([10.091149673, np.nan, 10.683614624], nan_ok=True)
    assert "too few" in result["reason"][1]
    assert result.curves == ()


def test_the_unit_circle_is_measured():
    result = sweep(np.pi, 0, 1024)
    measured = [result[name] for name in ("length", "bending_energy", "holonomy", "area_multiplier")]
    assert measured == pytest.approx([2 * np.pi, np.pi, 0, -1], abs=1e-4)


@pytest.mark.parametrize(("angle", "shift"), [(0, 2), (1, 2), (-2.5, -1), (8, 0)])
def test_the_curves_on_the_line_of_helices_are_helices(angle, shift):
    areas = [-1.5, 0.4]
    for curve in sweep(areas, [helix_volume(a, 20, angle, shift) for a in areas], 20, angle, shift).curves:
        assert np.ptp(curve.turning_angles) < 1e-9


def test_threads_and_dask_give_the_same_bits(dask_client):
    grid = (AREAS, np.linspace(-1, 1, 53), 12, 0.5, 1.0)
    alone = sweep(*grid)
    for executor in (ThreadPoolExecutor(2), dask_client.get_executor()):
        with executor:
            shared = sweep(*grid, executor=executor)
        np.testing.assert_equal(shared.table, alone.table)
        assert shared.curves == alone.curves


def test_an_interruption_cancels_the_work_that_is_queued():
    class FirstTaskOnly(Executor):
        def __init__(self):
            self.futures = []

        def submit(self, function, *arguments):
            self.futures.append(Future())
            if len(self.futures) == 1:
                self.futures[0].set_result(function(*arguments))
            return self.futures[-1]

    def interrupt(done):
        raise KeyboardInterrupt

    executor = FirstTaskOnly()
    with pytest.raises(KeyboardInterrupt):
        sweep(AREAS, np.linspace(-1, 1, 60), 16, executor=executor, progress=interrupt)
    assert [future.cancelled() for future in executor.futures] == [False, True]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"area": [1, 2], "volume": [1, 2, 3]}, r"area \(2,\), volume \(3,\)"),
        ({"area": [1, np.nan]}, r"area\[1\] is nan"),
        ({"area": []}, "at least 1"),
        ({"n": [16, 16.5]}, "whole number"),
        ({"area": np.ones((10**5, 1)), "volume": np.ones(10**5)}, "limit of 1,000,000"),
        ({"area": np.ones(100), "n": 10**6}, "curves=False"),
        ({"executor": 4}, "Executor"),
        ({"progress": True}, "function"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(el.InputError, match=cause):
        sweep(**{"area": 1, "volume": 1, **arguments})


def test_the_measures_are_those_of_each_curve():
    result = sweep(
        [[-1], [0], [0.7]],
        [-0.5, 1e-9, 0.8],
        [[[9]], [[20]]],
        *np.reshape([[0, 2.5, 0], [0, 0, -1]], (2, 3, 1, 1, 1)),
    )
    assert result.table["converged"].all()
    for row, curve in enumerate(result.curves):
        assert result.table["length"][row] == pytest.approx(curve.length, rel=1e-13)
        assert result.table["bending_energy"][row] == pytest.approx(bending_energy(curve), rel=1e-9)
        assert np.exp(1j * result.table["holonomy"][row]) == pytest.approx(
            np.exp(1j * curve.holonomy), abs=1e-9
        )
        assert -np.pi <= result.table["holonomy"][row] <= np.pi


def test_an_edge_that_folds_straight_back_has_no_bending_or_holonomy():
    folded, square = (el.Curve([(0, 0, 0), (1, 0, 0), (1, 1, 0), last]) for last in ((1, 0.5, 0), (0, 1, 0)))
    np.testing.assert_allclose(
        measures([folded, square]), [(2.5 + 1.25**0.5, np.nan, np.nan), (4, 8, 0)], atol=1e-14
    )


def test_rows_do_not_depend_on_their_neighbours():
    volumes = np.linspace(-1, 1, 60)
    whole = sweep(AREAS + 0.1, volumes, 24, 0.5, 1.0)
    for part in (np.s_[:1], np.s_[37:44], np.s_[::-3]):
        alone = sweep(1.6, volumes[part], 24, 0.5, 1.0)
        for column in whole.table:
            np.testing.assert_equal(alone[column], whole[column][1, part])
