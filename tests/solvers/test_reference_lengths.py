"""Shortest lengths found by another program, from many random starts."""

from math import pi

import numpy as np
import pytest

import elastica as el

CASES = [
    ("benchmark ring", 0, 0, pi, pi, 5, 12.95248943),
    ("benchmark ring", 0, 0, pi, pi, 8, 10.683614624),
    ("benchmark ring", 0, 0, pi, pi, 16, 10.091149673),
    ("benchmark ring", 0, 0, pi, pi, 32, 9.96617309),
    ("benchmark ring", 0, 0, pi, pi, 64, 9.936085484),
    ("benchmark ring", 0, 0, pi, pi, 128, 9.928632323),
    ("benchmark ring", 0, 0, pi, pi, 256, 9.926773277),
    ("gently twisted ring", 0, 0, pi, 0.1, 64, 6.456190952),
    ("figure eight", 0, 0, 0.0, 1.0, 64, 6.378242864),
    ("fourfold ring, one period", 1.5707963267948966, 0, 0.7853981633974483, 0.25, 48, 2.325377714),
    ("trefoil, one period", -2.0943951023931953, 0, 2.0943951023931953, 2.0, 48, 5.811680964),
    ("threefold twist-free ring, one period", 2.0943951023931953, 0, 0.0, 1.0, 48, 3.935323416),
    ("planar wave, m = 0.2", 0, 1.0, 0.0, -0.007895304406258373, 48, 1.259162575),
    ("free elastica, m = 0.5", 0, 1.0, 0.0, -0.06351963899611118, 48, 2.19043346),
    ("planar loop", 0, 2.0, 0.0, 0.2, 48, 4.122457019),
    ("translation", 0, 2.0, 1.0, 1.0, 48, 5.929350318),
    ("screw", 1.0, 1.0, 1.0, 0.3, 48, 3.841195736),
    ("left-handed screw", 2.0, 1.5, -1.0, 0.5, 48, 4.95819398),
    ("general position", 0.0, 0.0, (1.323, -0.287, -0.709), (-0.571, 2.654, -1.609), 12, 5.270087798),
    ("general position", 0.0, 0.545, (-0.492, -0.057, 3.483), -1.818, 48, 8.256573503),
    ("general position", -0.841, 2.177, -1.256, 0.97, 64, 6.12083355),
    ("general position", 0.0, 0.0, (-2.402, -0.188, -3.093), (-0.063, 0.731, -2.205), 12, 9.235017084),
    ("general position", 0.0, 2.338, (-0.134, 0.021, 2.66), -0.665, 37, 6.483421828),
    ("general position", -2.479, 0.086, 1.021, 0.889, 17, 4.310392728),
    ("general position", 0.0, 0.0, (-3.57, 2.035, -0.146), (-0.908, 0.645, 0.872), 64, 8.456263003),
    ("general position", 0.0, 0.524, (-0.171, -0.031, -0.75), -1.577, 17, 7.227093675),
    ("general position", -2.574, 1.18, 1.258, 0.285, 17, 4.533210176),
]


@pytest.mark.parametrize(("name", "angle", "shift", "area", "volume", "n", "length"), CASES)
def test_reference_length(name, angle, shift, area, volume, n, length):
    solution = el.solve(area, volume, n, el.Monodromy.screw(angle, shift))
    curve, scale = solution.curve, np.ptp(solution.curve.polyline, axis=0).max()
    assert curve.length == pytest.approx(length, rel=1e-8)
    assert np.ptp(curve.edge_lengths) < 1e-8 * length / n
    assert np.abs(curve.area - solution.problem.area).max() < 1e-10 * scale**2
    assert np.abs(curve.volume - solution.problem.volume).max() < 1e-10 * scale**3
