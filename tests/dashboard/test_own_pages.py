"""What only a page of one's own uses: every layer in a Plotly figure, plots of its own, and work taken up again."""

import numpy as np
import panel as pn
import param
import pytest

import dashboard
import elastica as el
from dashboard import views
from dashboard.components.picture import Arrows, Dots, Labels, Line, Picture, Surface, View
from dashboard.models.base import Model
from dashboard.pages.base import Page
from tests.dashboard.asked_pages import LongRootPage
from tests.dashboard.visiting import Guest, on_a_loop


class SizeModel(Model):
    size = param.Number(2.0, bounds=(1, 9), label="Size")
    main = ("size",)

    @staticmethod
    def compute(inputs):
        return inputs.size


class SizePage(Page):
    model_class = SizeModel


class EveryLayerPage(SizePage):
    def picture(self, result):
        corners = result * np.eye(3)
        layers = [
            Surface(corners, triangles=np.array([[0, 1, 2]])),
            Labels(corners, texts=("x", "y", "z")),
            Dots(corners),
            Arrows(corners[:1], vectors=corners[1:2]),
            Line(corners, dashed=True),
        ]
        return Picture([View(layers)])


def test_a_plotly_figure_has_every_layer_of_a_page():
    surface, labels, dots, arrows, line = dashboard.figure(EveryLayerPage()).data
    assert (surface.type, *surface.i, *surface.j, *surface.k) == ("mesh3d", 0, 1, 2)
    assert labels.text == ("x", "y", "z") and dots.mode == "markers" and line.line.dash == "dash"
    np.testing.assert_array_equal([dots.x, dots.y, dots.z], 2 * np.eye(3))
    np.testing.assert_array_equal([arrows.x[:2], arrows.y[:2]], [[2, 2], [0, 2]])
    with pytest.raises(el.InputError, match="no 3D picture"):
        dashboard.figure(SizePage())


def own_plots():
    """A page on show with plots of its own, and the results that they were fed."""
    fed = []

    class PlottingPage(SizePage):
        def plots(self):
            return [pn.pane.Str()]

        def draw_plots(self, result):
            fed.append(result)

    views.Plots(page := PlottingPage())
    return page, fed


def test_in_a_script_a_pages_own_plots_get_each_result_once():
    page, fed = own_plots()
    page.model.size = 5.0
    assert fed == [2, 5]


@on_a_loop
async def test_on_a_server_they_get_the_value_at_which_a_drag_rests():
    page, fed = own_plots()
    for size in (3.0, 4.0, 5.0):
        page.model.size = size
    await Guest(only=SizePage()).until(lambda: 5 in fed)
    assert fed[-1] == 5 and 4 not in fed


@on_a_loop
async def test_cancelled_work_can_be_taken_up_again():
    guest = Guest("x=9&effort=0.01", only=LongRootPage())
    await guest.do("cancel")
    assert (guest.state["error"], guest.state["working"]) == ("Cancelled.", None)
    assert guest.visit.page.live.result in (None, 2)  # The default's result stands in, once it is known.
    await guest.do("resume")
    await guest.until(lambda: guest.visit.page.live.result == 3)
    assert not guest.state["error"]
