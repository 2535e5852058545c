"""A fit survives stray points and names them, or else is refused."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from scipy.special import ellipe, ellipk

import elastica as el
from benchmarks.strays import clean_strip, outcome, sparse_strip, spoiled_strip, wave
from elastica.cli import main

INPUTS = Path(__file__).with_name("inputs")


def strip(seed=1):
    return clean_strip(np.random.default_rng(seed))


@pytest.mark.parametrize(("name", "strays"), [("stray-click", [9]), ("late-click", [40]), ("teardrop", [])])
def test_the_command_fits_a_measured_strip_and_names_its_stray(name, strays, capsys):
    assert main(["fit", str(INPUTS / f"strip-{name}.csv"), "--json"]) == 0
    results = json.loads(capsys.readouterr().out)
    assert results["length"] == pytest.approx(400, rel=0.005) and results["strays"] == strays
    assert not results["closed"] and "uniform" in results["forces_assume"]


def test_a_teardrop_whose_ends_meet_is_no_ring():
    m = 0.8261147659849702  # The figure eight.
    drop = np.pad(wave(np.linspace(1, 3, 40) * ellipk(m), m), ((0, 0), (0, 1)))
    fit = el.fit_elastica(el.Curve(drop[:-1]))
    assert not fit.closed and fit.length == pytest.approx(2 * ellipk(m))


@pytest.mark.parametrize("places", [(0,), (39,), (1,), (17, 18, 19), (0, 20, 38)])
def test_strays_are_named_wherever_they_are_and_in_any_unit(places):
    points = strip()
    points[list(places)] = np.add(points.mean(axis=0), (0, 300))
    fit, small = el.fit_elastica(points), el.fit_elastica(1e-4 * points[::-1] + 7)
    assert fit.strays == places == tuple(39 - k for k in small.strays[::-1])
    assert fit.length == pytest.approx(el.fit_elastica(np.delete(points, places, axis=0)).length)
    assert small.length == pytest.approx(1e-4 * fit.length, rel=1e-3)
    assert fit.greatest_distance < 5 < fit.distances[list(places)].min()
    assert np.flatnonzero(fit.table["stray"]).tolist() == list(places)


def test_a_point_from_further_in_does_not_hide_the_true_first_ones():
    points = strip()
    fit = el.fit_elastica(points[[2, 0, 1, *range(3, 40)]])
    assert fit.strays == (0,) and fit.length == pytest.approx(400, rel=0.01)


def test_a_ring_in_space_loses_the_strays_at_its_seam():
    ring = el.smooth_elastica(np.pi, np.pi)
    points = ring.sampled(50).vertices + 0.01 * np.random.default_rng(0).normal(size=(50, 3))
    points[[0, 20, 49]] += (1, 2, 0.5)
    fit = el.fit_elastica(points, closed=True)
    assert fit.strays == (0, 20, 49) and fit.length == pytest.approx(ring.length, rel=0.005)


def test_seeded_strips_are_fitted_or_refused_and_never_wrong():
    counts = Counter(outcome(spoiled_strip(seed)[0])[0] for seed in [*range(30), 5120])
    assert not counts["wrong"] and counts["refused"] <= 2
    assert "wrong" not in {outcome(sparse_strip(seed))[0] for seed in range(8)}
    assert [el.fit_elastica(strip(seed)).strays for seed in range(8)] == [()] * 8


def test_a_smooth_curve_that_is_no_elastica_has_no_strays():
    assert el.fit_elastica(el.sample("ellipse", 60)).strays == ()


def test_a_doubt_is_an_error_that_holds_the_fit_and_the_caller_can_settle_it():
    points = strip()
    points[:2] = np.add(points.mean(axis=0), (0, 300))
    with pytest.raises(el.ConvergenceError, match="the 1st and 2nd points are stray") as caught:
        el.fit_elastica(points)
    settled = el.fit_elastica(points, strays=caught.value.partial.strays)
    assert settled.completed and not caught.value.partial.completed
    assert settled.length == pytest.approx(400 * 37 / 39, rel=0.02)
    for scrambled in (np.random.default_rng(0).permutation(strip()), wave(np.linspace(1, 33, 10), 0.5) + 0.1):
        with pytest.raises(el.ConvergenceError, match="order"):
            el.fit_elastica(scrambled.round(1))
    with pytest.raises(el.InputError, match="index"):
        el.fit_elastica(points, strays=[40])


def test_a_fit_has_the_energy_and_the_curvature_of_the_smooth_curve():
    # Over a half wave from an inflection, κ = 2√m cn, and ½∫κ² = 4 (E − (1 − m) K).
    fit = el.fit_elastica(7 * wave(np.linspace(1, 3, 20) * ellipk(0.6), 0.6))
    assert fit.bending_energy == pytest.approx(4 * (ellipe(0.6) - 0.4 * ellipk(0.6)) / 7, rel=1e-5)
    assert fit.greatest_curvature == pytest.approx(2 * 0.6**0.5 / 7, rel=1e-5)
