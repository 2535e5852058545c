import numpy as np
import pytest

from dashboard.models.willmore import CREST, WillmoreModel
from dashboard.pages.willmore import WillmorePage


@pytest.mark.parametrize("morph", [0, 0.9, 1])
@pytest.mark.parametrize("centre_x", [1.8, CREST])
def test_both_energies_are_kept_wherever_the_centre_is(centre_x, morph, capsys):
    page = WillmorePage(WillmoreModel(centre_x=centre_x, morph=morph))
    result = page.model.result()
    shown = {readout.label: readout.value for readout in page.readouts(result)}
    assert shown["W of the cylinder"] == shown["W of the image"] == "281.366"
    assert shown["Discrete W, cylinder"] == shown["Discrete W, image"]
    assert np.ptp(result.discrete_energies) < 1e-9
    exec(page.python(result), {})
    assert float(capsys.readouterr().out.split()[1]) == result.discrete_energies[1]


def test_finer_meshes_approach_the_smooth_energy():
    page = WillmorePage(WillmoreModel(periods=1))
    shown = page.at(page.live.values, page.live.background)
    smooth, finer, _, on_show = shown.charts(page.live.result)[0].marks
    errors = 1 - np.array(finer.y) / smooth.y[0]
    assert (errors[1:] < 0.6 * errors[:-1]).all() and 0 < errors[-1] < 0.06
    assert on_show.y[0] == pytest.approx(finer.y[1], rel=1e-12)
