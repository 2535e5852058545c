import json

import numpy as np
import pytest

import elastica as el
from elastica.cli import main


def test_a_rod_is_written_and_fitted(tmp_path, capsys):
    rod, fit = str(tmp_path / "rod.csv"), str(tmp_path / "fit.json")
    assert main(["rod", "--end", "0.6", "0", "0", "-o", rod]) == 0
    assert "end force       -12.42447" in capsys.readouterr().out
    assert main(["fit", rod, "--json", "-n", "30", "-o", fit]) == 0
    assert json.loads(capsys.readouterr().out)["a"] == pytest.approx([-12.42, 0, 0], abs=0.01)
    (arc,) = el.read(fit)
    assert (arc.n, arc.span) == pytest.approx((30, 0.6), abs=1e-5)
    whole = el.read_result(fit)
    assert whole.elastica.a[0] == pytest.approx(-12.42, abs=0.01) and len(whole.distances) == 65


def test_every_option_reaches_the_solver(capsys):
    line = "--length 2 --start 0 0 1 --start-tangent 1 0 0 --end 1 0 1.5 --end-tangent 0 1 0 --twist 3"
    assert main(f"rod {line} --stiffness 2 1 --twist-stiffness 0.5 --weight 0 0 -1 -n 20 --json".split()) == 0
    ends = el.Clamp((0, 0, 1), (1, 0, 0)), el.Clamp((1, 0, 1.5), (0, 1, 0))
    rod = el.solve_rod(2, *ends, 20, 3, lambda s: 2 - s, 0.5, (0, 0, -1))
    assert np.allclose(json.loads(capsys.readouterr().out)["end_moment"], rod.end_moment)


def test_a_real_beam_is_solved_tabled_and_gone_on_from(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line = (
        "rod --length 2 --start-tangent 1 0 0 --start-normal 0 1 0 --end 2 0 0 --end-slide 1 0 0 --end-pull 5 -n 40 "
        "--rectangle 0.02 0.004 --young 2e11 --density 7850 --gravity 0 0 -9.8 --rest-curvature 0.1 0 0 --json "
        "--load 0.7 0 0 -90 --roller 0.3 0.6 0 0 1 0 0 --wall 0 0 -0.03 0 0 1 "
        "--ball 1 1 1 0.1 --cylinder 1 0 1 0 1 0 0.1"
    )
    assert main(f"{line} -o beam.json --table beam.csv".split()) == 0
    first, rod = json.loads(capsys.readouterr().out), el.read_result("beam.json")
    assert rod.inputs.supports == ((0.3, el.Slide((0.6, 0, 0), (1, 0, 0))),) and rod.end.force == 5
    assert rod.section == el.Section.rectangle(0.02, 0.004, 2e11, 7850) and len(rod.inputs.obstacles) == 3
    assert first["contacts"] and first["force_at_0.3"] == rod.support_forces[0].tolist()
    assert np.genfromtxt("beam.csv", delimiter=",", names=True)["stress"].max() == pytest.approx(
        first["peak_stress"]
    )
    assert main(f"{line} --initial beam.json".split()) == 0
    assert json.loads(capsys.readouterr().out)["energy"] == pytest.approx(first["energy"])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--round 0.1", "needs --young"),
        ("--end 0.5 0 0 --end-pull 1", "needs --end-slide"),
        ("--start-normal 0 1 0", "needs --start-tangent"),
        ("--free-start", "nothing holds"),
        ("--table rod.txt", "must end in .csv"),
        ("--end 2 0 0", "out of reach"),
        ("--end 0.5 0 0 --force 1 0 0", "--force is for a free end"),
        ("--end-tangent 1 0 0", "needs --end"),
        ("--stiffness 1 -1 1", "must be positive"),
    ],
)
def test_errors_are_explained(line, cause, capsys):
    assert main(["rod", *line.split()]) == 1
    assert cause in capsys.readouterr().err
