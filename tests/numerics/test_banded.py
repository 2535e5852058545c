import numpy as np
import pytest

import elastica as el
from elastica.flows.fields.inextensible import saddle_blocks
from elastica.numerics import lapack
from elastica.numerics.banded import BlockTridiagonal, factor_blocks, solve_bordered


@pytest.fixture(autouse=True, params=["LAPACK", "NumPy alone"])
def kernel(request, monkeypatch):
    if request.param == "NumPy alone":
        monkeypatch.setattr(lapack, "routines", lambda: None)


def random_matrix(n, k, cyclic, dtype=float):
    rng = np.random.default_rng(n + k)
    blocks = rng.normal(size=(3, n, k, k)) + (1j * rng.normal(size=(3, n, k, k)) if dtype is complex else 0)
    dense = np.zeros((n, k, n, k), dtype)
    for i in range(n):
        for step in (-1, 0, 1):
            if cyclic or 0 <= i + step < n:
                dense[i, :, (i + step) % n] += blocks[step + 1, i]
    return BlockTridiagonal(*blocks, cyclic=cyclic), dense.reshape(n * k, n * k), rng


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("cyclic", [True, False])
@pytest.mark.parametrize(("n", "k"), [(1, 3), (2, 3), (3, 1), (4, 4), (9, 7), (22, 2), (37, 3)])
def test_products_and_solves_equal_the_dense_ones(n, k, cyclic, dtype):
    matrix, dense, rng = random_matrix(n, k, cyclic, dtype)
    b = rng.normal(size=(n, k))
    np.testing.assert_allclose(matrix.to_dense(), dense)
    np.testing.assert_allclose((matrix @ b).ravel(), dense @ b.ravel())
    np.testing.assert_allclose(matrix.factor().solve(b).ravel(), np.linalg.solve(dense, b.ravel()))
    transposed = matrix.factor().solve(b, transpose=True)
    np.testing.assert_allclose(transposed.ravel(), np.linalg.solve(dense.T, b.ravel()))


def test_bordered_solve_equals_the_dense_one():
    matrix, dense, rng = random_matrix(6, 4, True)
    columns, rows = rng.normal(size=(2, 6, 4, 3))
    corner, rhs, border_rhs = rng.normal(size=(3, 3)), rng.normal(size=(6, 4)), rng.normal(size=3)
    whole = np.block([[dense, columns.reshape(-1, 3)], [rows.reshape(-1, 3).T, corner]])
    inner, border = solve_bordered(matrix, columns, rows, corner, rhs, border_rhs)
    np.testing.assert_allclose(np.append(inner, border), np.linalg.solve(whole, np.append(rhs, border_rhs)))


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 8, 14, 27])
def test_five_block_diagonals_wrap_around(n):
    rng = np.random.default_rng(n)
    blocks, vector = rng.normal(size=(5, n, 2, 2)), rng.normal(size=(n, 2))
    product = sum(np.vecdot(block, np.roll(vector, 2 - d, axis=0)[:, None]) for d, block in enumerate(blocks))
    np.testing.assert_allclose(factor_blocks(blocks).solve(product), vector, atol=1e-10)
    transposed = sum(
        np.roll(np.vecdot(block.mT, vector[:, None]), d - 2, axis=0) for d, block in enumerate(blocks)
    )
    np.testing.assert_allclose(factor_blocks(blocks).solve(transposed, transpose=True), vector, atol=1e-10)


def test_zero_diagonal_blocks_and_rows_of_any_size_do_no_harm():
    matrix, _, rng = random_matrix(30, 3, True)
    sizes, wanted = 10.0 ** rng.integers(-9, 9, (30, 3, 1)), rng.normal(size=(30, 3))
    lower, upper = (sizes * np.linalg.qr(block)[0] for block in (matrix.lower, matrix.upper))
    hollow = BlockTridiagonal(lower, 0 * lower, upper / 2)
    np.testing.assert_allclose(hollow.factor().solve(hollow @ wanted), wanted, atol=1e-6)


def test_a_saddle_of_the_flows_is_solved_to_round_off():
    blocks = np.array(saddle_blocks(el.sample("trefoil", 101)))
    sides = np.random.default_rng(0).normal(size=blocks.shape[1:3])
    solved, reach = factor_blocks(blocks).solve(sides), len(blocks) // 2
    product = sum(np.vecdot(block, np.roll(solved, reach - d, 0)[:, None]) for d, block in enumerate(blocks))
    assert np.abs(product - sides).max() < 1e-14 * np.abs(blocks).max() * np.abs(solved).max()


def test_a_singular_matrix_is_refused():
    with pytest.raises(np.linalg.LinAlgError):
        factor_blocks(np.zeros((3, 5, 2, 2)))
    assert np.isnan(lapack.solve_small(np.ones((2, 2)), (1.0, 2.0))).all()


@pytest.mark.parametrize("n", [15, 16])
def test_the_spectrum_equals_the_dense_one(n):
    curve = el.sample("trefoil", n)
    np.testing.assert_allclose(el.spectrum(curve), el.spectrum(curve, modes=True)[0], atol=1e-13)
