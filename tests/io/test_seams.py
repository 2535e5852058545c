"""Points are an arc wherever closing or repeating them would make a corner, and only there."""

import numpy as np
import pytest

import elastica as el
from elastica.cli import main
from elastica.io import decode, encode
from tests.io.test_deciding import PEOPLE


def measured(points, **options):
    """Read points as someone else's program saves them."""
    text = "".join(" ".join(f"{x:.6g}" for x in point) + "\n" for point in points)
    (curve,) = decode(("X Y Z"[: 2 * len(points[0])] + "\n" + text).encode(), "a.txt", **options).curves
    return curve


def strip(angle, m, noise=0.0, seed=0):
    """A strip of length 400 that is buckled between two pins, at which it has this angle."""
    turn = np.radians(angle) * np.cos(np.pi * (np.arange(m - 1) + 0.5) / (m - 1))
    points = np.cumsum([(0, 0), *np.column_stack((np.cos(turn), np.sin(turn)))], axis=0) * 400 / (m - 1)
    return points + noise * np.random.default_rng(seed).normal(size=points.shape)


@pytest.mark.parametrize("angle", [20, 45, 80, 110, 130, 137, 143, 160])
@pytest.mark.parametrize(("m", "noise"), [(12, 0), (40, 0), (40, 0.5), (300, 0), (300, 0.3)])
def test_a_strip_is_an_arc_even_if_its_ends_nearly_meet(angle, m, noise):
    for seed in range(3):
        assert isinstance(measured(strip(angle, m, noise, seed), arcs=True if angle == 137 else None), el.Arc)


@pytest.mark.parametrize("degrees", [0.5, 10, 90, 180, 270])
@pytest.mark.parametrize("m", [3, 5, 17, 200])
def test_a_piece_of_a_circle_is_an_arc(degrees, m):
    t = np.radians(np.linspace(0, degrees, m))
    curve = measured(np.column_stack((np.sin(t), 1 - np.cos(t))), closed=False if m < 6 else None)
    assert isinstance(curve, el.Arc)


@pytest.mark.parametrize("name", ["teardrop", "stray-click", "late-click"])
@pytest.mark.parametrize("arcs", [None, True])
def test_clicked_strips_are_arcs(name, arcs):
    (arc,) = decode((PEOPLE / f"strip-{name}.csv").read_bytes(), "a.csv", arcs=arcs).curves
    assert isinstance(arc, el.Arc) and arc.n == 39


@pytest.mark.parametrize("m", [7, 16, 100])
@pytest.mark.parametrize("noise", [0, 0.003])
def test_waves_and_helices_repeat_wherever_they_start(m, noise):
    random = np.random.default_rng(m)
    for start in np.arange(8) * np.pi / 4:
        t = start + np.linspace(0, 2 * np.pi, m + 1)
        for points in (np.column_stack((t, np.sin(t))), np.column_stack((np.cos(t), np.sin(t), t))):
            assert measured(points + noise * random.normal(size=points.shape)).monodromy.kind == "translation"


@pytest.mark.parametrize("name", ["circle", "ellipse", "trefoil", "generic", "star", "bunny", "polygon"])
@pytest.mark.parametrize("n", [12, 40, 200])
def test_a_loop_is_closed_wherever_it_starts(name, n):
    points = el.sample(name, n).vertices
    for start in range(0, n, n // 10):
        assert measured(np.roll(points, start, axis=0)).closed


@pytest.mark.parametrize("suffix", [".csv", ".xyz", ".obj", ".vect", ".npy"])
@pytest.mark.parametrize("seed", range(3))
def test_a_rough_period_that_the_library_saved_comes_back(suffix, seed):
    points = np.random.default_rng(seed).normal(size=(12, 3)) + np.outer(range(12), (1, 0, 0))
    period = el.Curve(points, el.Monodromy.translation((12, 0, 0)))
    data, notes = encode(period, suffix)
    (back,) = decode(data, "a" + suffix).curves
    assert (
        not notes
        and np.array_equal(back.vertices, points)
        and back.monodromy.offset == pytest.approx([12, 0, 0])
    )
    assert isinstance(measured(period.polyline), el.Arc)


def test_the_writer_says_when_a_period_will_come_back_as_an_arc():
    t = np.linspace(0, np.pi, 32, endpoint=False)
    scallop = el.Curve(np.column_stack((t, np.sin(t), 0 * t)), el.Monodromy.translation((np.pi, 0, 0)))
    assert "reads back as an arc" in encode(scallop, ".csv")[1][0]


def test_a_flow_does_not_close_or_repeat_an_arc_unasked(tmp_path, capsys):
    el.write(tmp_path / "strip.csv", el.Arc(strip(45, 20)))
    command = [
        "flow",
        str(tmp_path / "strip.csv"),
        "--duration",
        "1",
        "-o",
        str(tmp_path / "run.npz"),
    ]
    assert main(command) == 1 and "--periodic" in capsys.readouterr().err
    assert main([*command, "--periodic"]) == 0
    assert el.read(tmp_path / "run.npz")[0].monodromy.kind == "translation"
