"""Knot invariants against Fox's, Burau's and Gauss's formulas, which share no code with the diagrams."""

import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import elastica as el
from elastica.geometry.editing import spline_through
from elastica.knots.diagram import diagrams
from elastica.knots.proximity import colliding_pairs, edge_gaps, embedded, near_pairs
from elastica.knots.strands import Strands
from elastica.knots.table import PRIME_KNOTS
from tests.knots.knotted import BRAIDS, CONWAY, closed_braid

quick = settings(max_examples=25, deadline=None, derandomize=True)


def burau_size(word, t):
    """|Δ(t)| on the unit circle, as a minor of 1 − Burau's matrix."""
    matrix = np.eye(max(map(abs, word)) + 1, dtype=complex)
    for letter in word:
        k = abs(letter) - 1
        matrix[:, k : k + 2] @= np.linalg.matrix_power(np.array([[1 - t, t], [1, 0]]), np.sign(letter))
    return abs(np.linalg.det((np.eye(len(matrix)) - matrix)[1:, 1:]))


def two_bridge_polynomial(notation):
    p, q = 1, 0
    for digit in str(notation):
        p, q = int(digit) * p + q, p
    q += p * (q % 2 == 0)
    powers = np.cumsum([0] + [(-1) ** (k * q // p) for k in range(1, p)])
    coefficients = np.bincount(powers - powers.min(), (-1.0) ** np.arange(p)).astype(int)
    return tuple(coefficients * np.sign(coefficients[0]))


def test_the_table_holds_the_polynomials_of_two_bridge_fractions_and_of_braids():
    computed = {name: two_bridge_polynomial(notation) for name, notation in CONWAY.items()}
    computed |= {name: el.alexander_polynomial(closed_braid(word)) for name, word in BRAIDS.items()}
    assert computed == {name: half + half[-2::-1] for name, (half, _) in PRIME_KNOTS.items()}
    assert len(set(computed.values())) == 35


@quick
@given(st.lists(st.sampled_from([1, 2, 3, -1, -2, -3]), min_size=10, max_size=40), st.integers(0, 99))
def test_a_closed_braid_has_buraus_polynomial_from_any_side(letters, seed):
    word = letters
    for letter in (1, 2, 3):  # Join the strands into one curve.
        longer = [*word, letter]
        word = longer if closed_braid(longer).n / len(longer) > closed_braid(word).n / len(word) else word
    assume(closed_braid(word).n == 24 * len(word))
    polynomial = el.alexander_polynomial(closed_braid(word).moved(Rotation.random(rng=seed).as_matrix()))
    assert polynomial == polynomial[::-1] and abs(sum(polynomial)) == 1 and polynomial[0] > 0
    assert {type(value) for value in polynomial} == {int}
    for t in np.exp([0.7j, 2.1j, np.pi * 1j]):
        assert abs(np.polyval(polynomial, t)) == pytest.approx(burau_size(word, t), rel=1e-7, abs=1e-7)


def test_coefficients_past_64_bits_are_exact():
    lucas = [2, 1]
    while len(lucas) <= 106:
        lucas.append(lucas[-1] + lucas[-2])
    polynomial = el.alexander_polynomial(closed_braid((1, -2) * 53))
    assert sum(map(abs, polynomial)) == lucas[106] - 2 > 2**70


@pytest.mark.parametrize(
    "name", ["0_1", "3_1", "3_1-threefold", "4_1", "5_1", "5_2", "6_1", "7_1", "8_18", "8_19"]
)
def test_samples_are_the_knots_that_they_are_called(name):
    for n in (48, 49, 1500):
        assert el.identify_knot(el.knot_sample(name, n)).name == name.partition("-")[0]


def test_lattices_repeated_vertices_extreme_sizes_and_solutions_are_read():
    corners = el.knot_sample("4_1", 60)[0].vertices.argsort(axis=0).argsort(axis=0)
    steps = [np.where(np.arange(3) < k, np.roll(corners, -1, axis=0), corners) for k in (0, 0, 1, 2)]
    lattice = el.Curve(np.stack(steps, axis=1).reshape(-1, 3))
    for curve in (
        lattice,
        lattice.scaled(1e-30),
        lattice.scaled(1e30),
        lattice.moved(translation=(1e9, 0, 0)),
    ):
        assert el.alexander_polynomial(curve) == (1, -3, 1)
    assert el.alexander_polynomial(el.closed_elastica(2, 3, area=6, volume=1.5, n=48)) == (1, -1, 1)
    assert el.alexander_polynomial(el.Curve(np.eye(3))) == (1,)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (
            el.Curve([[0, 0, 0], [2, 2, 0], [2, 0, 0], [0, 2, 0]]),
            r"meets itself at \(1, 1, 0\), on edges 0 and 2",
        ),
        (el.Curve([[0, 0, 0], [1, 0, 0], [2, 0, 0]]), "no width"),
        (el.Curve(np.zeros((3, 3))), "length zero"),
        (el.sample("helix"), "repeats by a translation"),
        (el.knot_sample("hopf"), "one at a time"),
        ("trefoil", "must be a Curve"),
        ([], "must be a Curve"),
    ],
)
def test_what_is_no_knot_is_refused(value, words):
    with pytest.raises(el.InputError, match=words):
        el.alexander_polynomial(value)


def gauss_integral(one, other):
    a, b = one.resampled(400), other.resampled(400)
    chords = (a.vertices + a.edge_vectors / 2)[:, None] - (b.vertices + b.edge_vectors / 2)
    volumes = np.vecdot(chords, np.cross(a.edge_vectors[:, None], b.edge_vectors))
    return (volumes / np.linalg.norm(chords, axis=2) ** 3).sum() / (4 * math.pi)


@pytest.mark.parametrize(
    ("name", "number"), [("hopf", 1), ("solomon", 2), ("whitehead", 0), ("borromean", 0)]
)
def test_linking_numbers_are_gausss_integral_with_its_sign(name, number):
    curves = el.knot_sample(name)
    for link, sign in ((curves, 1), ([curves[0].reversed(), *curves[1:]], -1)):
        numbers = el.linking_numbers(link)
        assert numbers[0, 1] == sign * number and (numbers == numbers.T).all()
        for i, j in combinations(range(len(link)), 2):
            assert numbers[i, j] == pytest.approx(gauss_integral(link[i], link[j]), abs=0.01)


@pytest.mark.parametrize(("name", "determinant"), [("solomon", 4), ("whitehead", 8), ("borromean", 16)])
def test_the_links_have_the_determinants_of_their_names(name, determinant):
    strands, points, *_ = embedded(el.knot_sample(name))
    diagram = next(diagrams(strands, points))
    cuts, count = np.sort(diagram.under), len(diagram.under)
    owners = strands.owner[cuts.astype(int)]

    def arc(place):
        own = np.flatnonzero(owners == strands.owner[int(place)])
        return np.eye(count)[own[np.searchsorted(cuts[own], place) - 1]]

    crossings = zip(diagram.over, diagram.under, strict=True)
    colouring = np.array(
        [2 * arc(over) - arc(under - 1e-10) - arc(under + 1e-10) for over, under in crossings]
    )
    assert abs(np.linalg.det(colouring[1:, 1:])) == pytest.approx(determinant)


@pytest.mark.parametrize("counts", [(40,), (301,), (3, 700, 333)])
def test_the_index_misses_no_near_pair_at_rest_or_in_motion(counts):
    rng, strands = np.random.default_rng(sum(counts)), Strands(counts)
    start = np.concatenate([spline_through(rng.normal(size=(12, 3)), n).vertices for n in counts])
    end = start + 0.2 * np.sin(3 * start[:, ::-1])
    pairs = np.triu_indices(strands.size, 1)
    pairs = tuple(edges[strands.separation(*pairs) >= 5] for edges in pairs)
    for poses in ((start,), (start, end)):
        found = set(zip(*near_pairs(strands, poses, 0.3, 5), strict=True))
        for pose in (poses[0], (poses[0] + 2 * poses[-1]) / 3):
            near = np.linalg.norm(edge_gaps(strands, pose, pairs)[2], axis=1) < 0.3
            assert near.any() and set(zip(pairs[0][near], pairs[1][near], strict=True)) <= found


def test_a_motion_that_changes_the_writhe_by_a_jump_is_never_cleared():
    rng, strands, cleared = np.random.default_rng(0), Strands((12,)), []
    for _ in range(150):
        start = rng.normal(size=(12, 3))
        end = start + 0.06 * rng.normal(size=(12, 3))
        jumped = abs(el.writhe(el.Curve(end)) - el.writhe(el.Curve(start))) > 1.5
        cleared.append((jumped, not len(colliding_pairs(strands, start, end)[0])))
    assert (True, True) not in cleared
    assert cleared.count((True, False)) > 20 and cleared.count((False, True)) > 5 * cleared.count(
        (False, False)
    )
