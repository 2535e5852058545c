import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from elastica.solvers.newton import equations, together
from elastica.solvers.newton.half_period import HalfPeriod, states_at
from elastica.solvers.newton.iteration import Attempt, newton
from elastica.solvers.newton.starts import two_helices
from elastica.solvers.reduction import AxialProblem
from elastica.solvers.solve import solve_each
from elastica.solvers.variations.optimality import linearise


@given(st.integers(0, 10_000))
def test_the_tables_give_the_linearisation(seed):
    rng = np.random.default_rng(seed)
    chains, borders = rng.normal(size=(3, 6, 4)), rng.uniform(0.2, 2, (3, 3))
    u, c = equations.variables(chains), equations.factors(borders.tolist())
    stacked = zip(chains, borders, equations.columns(u, c), equations.band(u, c), strict=True)
    for nodes, border, columns, band in stacked:
        system = linearise(nodes[:, :3], nodes[:-1, 3], border[0], np.eye(6)[[2, 5]], border[1:])
        assert equations.block_rows(band) == pytest.approx(np.concatenate(system[1:4], axis=-1), abs=1e-12)
        assert columns[:3] == pytest.approx(system.border.transpose(2, 0, 1), abs=1e-12)
        assert columns[3] == pytest.approx(system.residual, abs=1e-12)


@pytest.mark.parametrize("spoilt", [np.nan, np.inf, 1e200, 0.0])
def test_a_run_that_breaks_down_leaves_its_neighbours_alone(spoilt):
    problem = AxialProblem(0, 0, 1, 0.5, 16)
    (start,) = states_at([(two_helices([problem])[0], problem)])
    broken = HalfPeriod(np.full_like(start.nodes, spoilt), np.array([spoilt, 0, 0]))
    with np.errstate(all="ignore"):
        (alone,) = newton([Attempt(start, problem, 12)])
        runs = newton([Attempt(state, problem, 12) for state in (start, broken, start)])
    assert [run.converged for run in runs] == [True, False, True]
    for run in runs[::2]:
        assert np.array_equal(run.state.nodes, alone.state.nodes)


def test_a_problem_is_solved_alike_alone_and_in_any_stack(monkeypatch):
    rng = np.random.default_rng(0)
    motions = [el.Monodromy.screw(*motion) for motion in ((0, 0), (0, 1), (2, 0), (-1, -0.5))]
    entries = [(*rng.normal(size=2), int(rng.choice([7, 24])), motions[k % 4]) for k in range(40)]
    entries += [(1.0, 0.0, 24, motions[0]), (0.0, 0.0, 24, motions[1]), (1.0, 1.0, 600, motions[0])]
    alone = [el.solve(*entry) for entry in entries]
    stacked = solve_each(entries)
    monkeypatch.setattr(together, "_STACK_VERTICES", 75)
    for one, *others in zip(alone, stacked, solve_each(entries[::-1])[::-1], strict=True):
        for other in others:
            assert other.curve == one.curve
            assert np.array_equal(other.history.violation, one.history.violation)


def test_requests_for_the_same_work_and_size_are_served_at_once():
    calls = []

    def doubled(items):
        calls.append(items)
        return [2 * item for item in items]

    def task(value, n, times):
        for _ in range(times):
            value = yield from together.ask(doubled, n, value)
        return value

    assert together.run_together([task(1, 8, 2), task(3, 9, 1), task(5, 8, 1), task(7, 8, 0)]) == [
        4,
        6,
        10,
        7,
    ]
    assert calls == [[1, 5], [3], [2]]
