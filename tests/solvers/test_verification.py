from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from elastica.solvers.analysis import critical
from elastica.solvers.lagrangian import algorithm_one
from elastica.solvers.reduction import Reduction
from elastica.solvers.verification import verified
from tests.curves import MONODROMIES, random_curve

SOLVED = el.solve(1, 1, 12)


@given(st.sampled_from(list(MONODROMIES)), st.integers(0, 1000), st.sampled_from([1e-6, 1, 1e6]))
def test_a_miss_in_any_defined_component_is_a_failure(kind, seed, scale):
    curve = random_curve(MONODROMIES[kind], 7, seed).scaled(scale)
    g = curve.monodromy

    def claim(momentum):
        return replace(SOLVED, curve=curve, problem=el.Problem(momentum[3:], momentum[:3], 7, g))

    exact = claim(curve.momentum)
    units = exact.problem.size ** np.repeat([3, 2], 3)
    missed = [claim(curve.momentum + 3e-9 * units * direction) for direction in g.generators]
    kept, *failed = verified([exact, *missed])
    assert kept is exact
    for solution, direction in zip(failed, g.generators, strict=True):
        assert not solution.converged
        assert f"misses the {'volume' if direction[:3].any() else 'area'} by 3.0e-09" in solution.message
        assert solution.violation == pytest.approx(3e-9, rel=1e-3)


def test_every_method_checks_the_curve_as_placed(monkeypatch):
    place = Reduction.place
    monkeypatch.setattr(Reduction, "place", lambda *both: place(*both).moved(translation=(0.01, 0, 0)))
    monkeypatch.setattr(critical._UnitFrame, "momentum", lambda frame, _: frame.inward(SOLVED.curve).momentum)
    for call in (
        lambda: el.solve(1, 1, 12),
        lambda: el.solve(1, 1, 12, method="augmented-lagrangian"),
        lambda: el.closed_elastica(1, 3, n=24),
        lambda: critical.nearest_critical_point(SOLVED, volume=1.01),
    ):
        with pytest.raises(el.ConvergenceError, match="misses the"):
            call()
    assert "misses the" in algorithm_one(SOLVED.problem, SOLVED).message
    assert "misses the" in el.sweep(1, [1], 12)["reason"][0]


@pytest.mark.parametrize("kind", MONODROMIES)
def test_the_papers_method_meets_the_same_tolerance(kind):
    solution = el.solve(2, 1, 16, MONODROMIES[kind], method="augmented-lagrangian")
    assert solution.curve.momentum == pytest.approx(solution.problem.momentum, abs=1e-10)
