import numpy as np
import pytest

import elastica as el
from elastica.studies.elements import element_spectrum, element_study


@pytest.mark.parametrize("mass", ["consistent", "lumped"])
@pytest.mark.parametrize("name", ["generic", "helix"])
def test_order_one_is_the_polygon(name, mass):
    polygon = el.sample(name, 15, equal_edges=False)
    np.testing.assert_allclose(
        element_spectrum(name, 15, 1, mass), el.spectrum(polygon, mass=mass), atol=1e-13
    )


def test_the_branches_close_up_at_second_order_unless_the_mass_is_lumped():
    rows = list(element_study("trefoil", (96, 192)))
    for coarse, fine in zip(rows[:6], rows[6:], strict=True):
        assert fine.near_zero < coarse.near_zero / 4
        if fine.mass == "lumped":
            assert fine.branch == pytest.approx(fine.order / (2 * fine.order + 1), abs=6e-4)
        else:
            assert np.log2((1 - coarse.branch) / (1 - fine.branch)) == pytest.approx(2, abs=0.15)


def test_the_order_must_divide_the_nodes():
    with pytest.raises(el.InputError, match="multiple of the order 3"):
        element_spectrum("circle", 32, 3)
