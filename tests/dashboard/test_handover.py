"""A curve is offered only to the pages that can take it."""

import contextlib

import numpy as np
import pytest

import elastica as el
from dashboard.models.yours import YoursModel
from dashboard.shell.visit import Visit
from elastica.knots.embedding import is_embedded


@pytest.mark.parametrize(
    ("query", "is_knot"),
    [
        ("volume=1", True),
        ("area=0&volume=1", False),
        ("page=momentum&source=sample&sample=trefoil", True),
        ("page=momentum&source=sample&sample=helix", False),
        ("page=momentum&source=sample&sample=spherical-soliton", False),
        ("page=yours", True),
        ("page=yours&closed=0", False),
        ("page=yours&points=1,1,0,-1,-1,0,-1,1,0,1,-1,0", False),
        ("page=rod&show_curve=1", False),
    ],
)
def test_knots_is_offered_a_closed_curve_that_does_not_meet_itself(query, is_knot):
    targets = Visit(query, {}).news()["state"]["targets"]
    assert "flows" in targets and ("knots" in targets) == is_knot


@pytest.mark.filterwarnings("ignore:.*repeats the first")
def test_a_curve_is_embedded_just_when_the_knot_functions_take_it():
    random, verdicts = np.random.default_rng(0), []
    for _ in range(200):
        # On a small lattice, polygons often meet themselves or repeat a vertex.
        curve, is_taken = el.Curve(random.integers(0, 4, (random.integers(3, 9), 3))), False
        with contextlib.suppress(el.InputError):
            is_taken = el.linking_numbers(curve) is not None
        assert is_embedded(curve) == is_taken
        verdicts.append(is_taken)
    assert 20 < sum(verdicts) < 180


def test_too_thick_a_wire_on_yours_is_explained_in_the_unit_of_its_box():
    with pytest.raises(el.InputError, match="a thickness of 10% is too thick"):
        YoursModel(n=48, relax=True, goal="wire", thickness=10).result()
