import runpy
from pathlib import Path

import pytest

from dashboard.limits import MAX_TOUR_VIEWS
from dashboard.shell.tours import tour_page
from elastica import InputError
from tests.dashboard.stored import saved_views

HEAD = '---\nformat: 1\ntitle: "Mine"\n---\n'


def test_a_tour_of_ones_own_page_has_each_view():
    page = runpy.run_path(str(Path(__file__).parents[2] / "apps/figure_eight.py"))["EightPage"]()
    name = page.model.main[0]
    values = [page.model.slider_range(name)[k] for k in (0, 1)]
    steps = "".join(f"## A view\n?v=1&page=eight&{name}={value}\n" for value in values)
    views = saved_views(tour_page(HEAD + steps, page, lambda: True)[0])
    assert [float(view["state"]["values"][name]) for view in views] == values


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("## a\n?v=1&n=8\n" * (MAX_TOUR_VIEWS + 1), f"up to {MAX_TOUR_VIEWS} views"),
        ("## a\n?v=1&page=nowhere\n", "no page"),
        ("## a\n?v=1&area=0&volume=0\n", "step 1 cannot be stored: .* shrinks to a point"),
    ],
)
def test_a_tour_that_cannot_be_saved_names_the_cause(steps, cause):
    with pytest.raises(InputError, match=cause):
        tour_page(HEAD + steps, None, lambda: True)
