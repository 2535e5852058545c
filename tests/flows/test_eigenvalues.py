import ctypes

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from elastica.arrays import frame_along
from elastica.flows import forbidden_band, spectrum
from elastica.flows.eigenvalues import mode_near
from elastica.geometry.derivatives import mass_matrix, symplectic_form
from elastica.geometry.samples import sample
from elastica.numerics import pencils
from tests.curves import MONODROMIES, random_curve


@pytest.mark.parametrize(
    ("name", "n", "near_zero", "branch"),
    [
        ("circle", 32, 0, 0.98576),
        ("circle", 64, 0, 0.99640),
        ("circle", 128, 0, 0.99910),
        ("trefoil", 32, 1.830e-2, 0.88341),
        ("trefoil", 64, 4.267e-3, 0.96571),
        ("trefoil", 128, 6.811e-4, 0.99091),
        ("generic", 32, 4.615e-3, 0.91580),
        ("generic", 64, 7.223e-4, 0.96871),
        ("generic", 128, 1.063e-4, 0.99008),
    ],
)
def test_the_gap_of_the_papers_curves(name, n, near_zero, branch):
    sizes = np.sort(np.abs(spectrum(sample(name, n, equal_edges=False))))
    assert sizes[n - 1] == pytest.approx(near_zero, rel=5e-4, abs=1e-14)
    assert sizes[n] == pytest.approx(branch, abs=5e-6)


@pytest.mark.parametrize(
    ("kind", "n"), [(kind, n) for kind in MONODROMIES for n in (1, 2, 3, 10) if n > 2 or kind != "closed"]
)
def test_values_and_modes_solve_the_definition(kind, n):
    curve = random_curve(MONODROMIES[kind], n)
    form, mass = symplectic_form(curve).to_dense(), mass_matrix(curve).to_dense()
    expected = np.sort(np.linalg.eigvals(np.linalg.solve(mass, form)).imag)
    np.testing.assert_allclose(spectrum(curve), expected, atol=1e-13)
    values, modes = spectrum(curve, modes=True)
    assert modes.shape == (3 * n, n, 3)
    columns = modes.reshape(3 * n, -1).T
    np.testing.assert_allclose(form @ columns, 1j * values * (mass @ columns), atol=1e-13)
    np.testing.assert_allclose(columns.conj().T @ mass @ columns, np.eye(3 * n), atol=1e-13)


@pytest.mark.parametrize("curve", [sample("circle", 8), *map(random_curve, MONODROMIES.values())])
def test_single_modes_solve_the_definition(curve):
    form, mass = symplectic_form(curve), mass_matrix(curve)
    for index, value in enumerate(spectrum(curve)):
        mode = mode_near(curve, value, index)
        np.testing.assert_allclose(form @ mode, 1j * value * (mass @ mode), atol=1e-12)
        assert np.vdot(mode, mass @ mode) == pytest.approx(1)


def test_a_lapack_with_integers_of_either_width_reads_the_same_sizes(monkeypatch):
    zhbgv, read, make = pencils._zhbgv(), {}, np.array

    def beside_ones(value, dtype=None, **options):
        """An integer whose neighbour in memory is not zero, so that reading past its end shows."""
        is_integer = dtype is not None and np.issubdtype(dtype, np.integer) and np.ndim(value) == 0
        return make([value, -1], dtype)[:1].reshape(()) if is_integer else make(value, dtype, **options)

    def spy(*addresses):
        for width in (ctypes.c_int32, ctypes.c_int64):
            read[width] = [width.from_address(addresses[index]).value for index in (2, 3, 4, 6, 8, 11, 14)]
        zhbgv(*addresses)

    diagonal = np.arange(3)
    pencil = pencils.SkewPencil(3, diagonal, diagonal, np.zeros(3), np.ones(3))
    monkeypatch.setattr(pencils, "_zhbgv", lambda: spy)
    monkeypatch.setattr(np, "array", beside_ones)
    assert pencil.eigenvalues().tolist() == [0, 0, 0]
    assert read[ctypes.c_int64] == read[ctypes.c_int32] == [3, 0, 0, 1, 1, 1, 0]


def test_too_many_vertices_are_refused():
    with pytest.raises(el.InputError, match="limit of 2,048"):
        spectrum(sample("circle", 2049))


@pytest.mark.parametrize("curve", list(map(random_curve, MONODROMIES.values())))
def test_the_lumped_mass_gives_each_vertex_half_of_its_edges(curve):
    weights = np.repeat(curve.edge_lengths + np.roll(curve.edge_lengths, 1), 3)[:, None] / 2
    operator = symplectic_form(curve).to_dense() / weights
    np.testing.assert_allclose(
        spectrum(curve, mass="lumped"), np.sort(np.linalg.eigvals(operator).imag), atol=1e-13
    )
    values, modes = spectrum(curve, modes=True, mass="lumped")
    for mode in (modes[-1].ravel(), mode_near(curve, values[-1], mass="lumped").ravel()):
        np.testing.assert_allclose(operator @ mode, 1j * values[-1] * mode, atol=1e-12)
    with pytest.raises(el.InputError, match="mass must be one of 'consistent', 'lumped'"):
        spectrum(curve, mass="diagonal")


@given(
    st.sampled_from(list(MONODROMIES)),
    st.integers(3, 60),
    st.sampled_from([0, 0.02, 0.1, 1]),
    st.integers(0, 10**6),
)
def test_the_bound_holds_and_splits_the_spectrum(kind, n, roughness, seed):
    g, rng = MONODROMIES[kind], np.random.default_rng(seed)
    steps = np.exp(rng.uniform(-2, 0, n))
    s = np.cumsum(steps) / steps.sum()
    turn = (g.angle + 2 * np.pi) * s
    points = np.column_stack((np.cos(turn), np.sin(turn), g.shift * s + 0.1 * np.sin(4 * np.pi * s)))
    points += roughness / n * rng.normal(size=(n, 3))
    curve = el.Curve(points @ frame_along(g.axis).T + g.point, g)
    sizes, angle = np.abs(spectrum(curve)), curve.turning_angles.max()
    assert sizes.max() <= 1 + 1e-14
    assert (sizes * (1 - sizes)).max() <= 3 * np.sin(angle / 2) ** 2
    for mass, limit in (("consistent", 33.557), ("lumped", 28.955)):
        band, sizes = forbidden_band(curve, mass), np.sort(np.abs(spectrum(curve, mass=mass)))
        assert (band is not None) == (np.degrees(angle) < limit)
        assert band is None or sizes[n - 1] <= band[0] < band[1] <= sizes[n]
