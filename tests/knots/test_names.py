"""Names, hands and codes, against constructions and theorems that share no code with them."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import elastica as el
from elastica.knots.alexander import alexander_of
from elastica.knots.chirality import jones_of, signature_of
from elastica.knots.diagram import diagrams
from elastica.knots.moves import untwisted
from elastica.knots.proximity import embedded
from elastica.knots.table import PRIME_KNOTS
from tests.knots.knotted import closed_braid, crumpled, mirror_image, prime_knot, two_bridge

ACHIRAL = ("4_1", "6_3", "8_3", "8_9", "8_12", "8_17", "8_18")


def points_of(name):
    return np.loadtxt(Path(__file__).with_name("inputs") / name, delimiter=",", skiprows=1)


def raw_code(curve):
    strands, points, *_ = embedded([curve])
    return next(diagrams(strands, points)).codes(strands)[0]


def random_ring(seed, n):
    steps = np.random.default_rng(seed).normal(size=(n, 3))
    return el.Curve(np.cumsum(steps - steps.mean(axis=0), axis=0))


@pytest.mark.parametrize("name", PRIME_KNOTS)
def test_each_small_knot_is_named_and_told_from_its_mirror_image(name):
    knot, image = (el.identify_knot(curve) for curve in (prime_knot(name), mirror_image(prime_knot(name))))
    assert knot.name == image.name == name and knot.crossings == int(name[0])
    assert {knot.handedness, image.handedness} == ({"achiral"} if name in ACHIRAL else {"left", "right"})
    assert (knot.description == image.description) == (name in ACHIRAL) and str(knot) == str(image)
    assert knot.signature == -image.signature and (knot.signature <= 0 or knot.handedness == "left")
    # Murasugi's congruence, and the value at −1 that the two polynomials share.
    determinant = abs(np.polyval(knot.polynomial, -1))
    assert (determinant - 1 - knot.signature) % 4 == 0
    assert abs(np.polyval(PRIME_KNOTS[name][1][1], -1)) == determinant


@pytest.mark.parametrize(
    ("p", "q", "signature"), [(2, 3, -2), (2, 9, -8), (3, 4, -6), (3, 5, -8), (4, 5, -8)]
)
def test_torus_knots_have_joness_formula_and_the_hand_of_their_writhe(p, q, signature):
    curve = closed_braid(tuple(range(1, p)) * q)
    curve = curve if el.writhe(curve) > 0 else mirror_image(curve)
    t = 1.3
    formula = t ** ((p - 1) * (q - 1) / 2) * (1 - t ** (p + 1) - t ** (q + 1) + t ** (p + q)) / (1 - t**2)
    assert sum(c * t**k for k, c in jones_of(raw_code(curve)).items()) == pytest.approx(formula)
    knot = el.identify_knot(curve)
    assert (knot.handedness, knot.signature) == ("right", signature)


def test_the_two_trefoils_and_granny_and_square_are_told_apart():
    for file in ("trefoil-mirror-a.csv", "trefoil-mirror-b.csv"):
        curve = el.Curve(points_of(file))
        assert (
            el.identify_knot(curve).description
            == f"{'right' if el.writhe(curve) > 0 else 'left'}-handed trefoil (3₁)"
        )
    granny, square = (el.identify_knot(closed_braid((1, 1, 1, k, k, k))) for k in (2, -2))
    assert (granny.name, abs(granny.signature)) == (
        "3_1#3_1",
        4,
    ) and "handed granny knot" in granny.description
    assert (square.name, square.handedness, str(square)) == ("3_1#3_1*", "achiral", "square knot (3₁ # 3₁*)")
    assert el.identify_knot(closed_braid((1, 1, 1, -2, -2, -2, -2, -2, 3, 3, 3))).name == "3_1#3_1#5_1*"
    assert el.identify_knot(el.knot_sample("8_19")).formula == "t⁶ − t⁵ + t³ − t + 1"


@pytest.mark.parametrize(
    ("curve", "candidates"),
    [
        (two_bridge(72), ()),  # 9₂ has the Alexander polynomial of 7₄.
        (
            closed_braid((1, 1, 1, -2, -1, -1, -2, -3, 2, -3, -3)),
            ("5_1",),
        ),  # 10₁₃₂ has both polynomials of 5₁.
        (closed_braid((1, 1, 1, 3, 3, 2, -3, -1, -1, 2, -1, -3, -2)), ()),  # Kinoshita and Terasaka's knot.
    ],
)
def test_a_larger_knot_never_gets_a_smaller_ones_name(curve, candidates):
    knot = el.identify_knot(curve)
    assert (knot.name, knot.certain, knot.candidates) == (None, False, candidates)
    assert str(knot).startswith("cannot tell: ") and knot.label == "cannot tell"
    assert knot.polynomial in {half + half[-2::-1] for half, _ in PRIME_KNOTS.values()} | {(1,)}


@pytest.mark.parametrize("name", ["3_1", "5_1", "7_4", "8_20"])
def test_a_crumpled_knot_keeps_its_name(name):
    curve = crumpled(prime_knot(name), seed=int(name[0]))
    assert len(raw_code(curve)) // 2 > 30
    assert el.identify_knot(curve) == el.identify_knot(prime_knot(name))


def test_simplifying_keeps_the_invariants_and_names_most_random_rings():
    knots = []
    for seed in range(30):
        ring = random_ring(seed, 200)
        knots.append(el.identify_knot(ring))
        if code := untwisted(raw_code(ring)):
            assert (knots[-1].polynomial, knots[-1].signature) == (alexander_of(code), signature_of(code))
    assert sum(knot.name not in (None, "0_1") for knot in knots) >= 10
    assert all(knot.certain or not knot.candidates for knot in knots)


def test_a_tangle_past_the_limit_is_refused():
    with pytest.raises(el.InputError, match="too tangled"):
        el.identify_knot(el.Curve(np.random.default_rng(0).random((150, 3))))


def test_an_open_chain_gets_the_commonest_knot_of_its_closures():
    knot = el.identify_knot(el.Arc(points_of("open-chain-trefoil.csv")))
    assert knot.name == "3_1" and knot.share == pytest.approx(0.89, abs=0.05)
    assert str(knot).endswith(f"trefoil (3₁), in {100 * knot.share:.0f} of 100 closures")
    assert knot.others[0].name == "0_1" and knot.share + sum(k.share for k in knot.others) == pytest.approx(1)
    rod = el.solve_rod(1, el.Pin((0, 0, 0)), el.Pin((0.6, 0, 0)))
    for plain in (rod, el.Arc([(0, 0), (1, 0)])):
        assert (el.identify_knot(plain).name, el.identify_knot(plain).share) == ("0_1", 1)
    assert el.identify_knot(el.Arc(el.sample("trefoil").polyline)).name == "3_1"
    with pytest.raises(el.InputError, match="meets itself"):
        el.identify_knot(el.Arc([(0, 0), (2, 2), (2, 0), (0, 2)]))


def test_closures_taken_together_are_the_closures_taken_one_by_one():
    from elastica.knots.closures import _FAR, _spread

    chain = random_ring(3, 400).vertices[:300] @ Rotation.random(rng=1).as_matrix()
    far = chain.mean(axis=0) + _FAR * np.linalg.norm(chain - chain.mean(axis=0), axis=1).max() * _spread(30)
    each = Counter(el.alexander_polynomial(el.Curve(np.vstack((chain, point)))) for point in far)
    knot, together = el.identify_knot(el.Arc(chain), closures=30), Counter()
    for one in (knot, *knot.others):
        together[one.polynomial] += round(30 * one.share)
    assert together == each and len(each) > 2


def signs_and_faces(crossings):
    """Read a knot's code by its definition: the upper strand of a positive crossing runs from d to b."""
    size = 2 * len(crossings)
    signs = [1 if (b - d) % size == 1 else -1 for _, b, _, d in crossings]
    corners = {(k, side) for k in range(len(crossings)) for side in range(4)}
    ends = {edge: [c for c in corners if crossings[c[0]][c[1]] == edge] for edge in range(1, size + 1)}
    count = 0
    while corners:
        corner, count = next(iter(corners)), count + 1
        while corner in corners:
            corners.remove(corner)
            k, side = next(c for c in ends[crossings[corner[0]][corner[1]]] if c != corner)
            corner = (k, (side + 1) % 4)
    return signs, count


def test_a_pd_code_is_planar_and_has_the_curves_hand():
    right = el.knot_sample("5_1")[0]
    assert el.writhe(right) > 0
    for curve, sign in ((right, 1), (mirror_image(right), -1), (right.reversed(), 1)):
        assert signs_and_faces(el.pd_code(curve)) == ([sign] * 5, 7)
    code = el.pd_code(random_ring(0, 2000))
    assert len(code) > 20 and signs_and_faces(code)[1] == len(code) + 2
    assert all(c == a % (2 * len(code)) + 1 for a, _, c, _ in code)


def test_a_pd_code_keeps_every_curve_of_a_link():
    ring = el.sample("circle")
    assert el.pd_code([ring, ring.moved(translation=(9, 0, 0))]) == [(1, 1, 2, 2), (3, 3, 4, 4)]
    code = el.pd_code(el.knot_sample("borromean"))
    assert set(Counter(np.ravel(code)).values()) == {2} and signs_and_faces(code)[1] == len(code) + 2
    assert len(code) >= 6
