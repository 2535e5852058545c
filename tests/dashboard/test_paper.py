"""The paper's figures: their links, what each claims, and their vector files."""

import zlib
from xml.etree import ElementTree

import numpy as np
import pytest

from dashboard.components.chart import Axis, Chart, Points, Trace
from dashboard.components.inked import chart_figure
from dashboard.lessons.paper import STILLS, figures_lesson, file_stem, packed_gallery
from dashboard.links.figures import FIGURE_COUNT
from dashboard.links.query import parse_link, read_values
from dashboard.pages import PAGES
from dashboard.shell.document import load_lessons
from dashboard.shell.plates import Plate, write_plates
from dashboard.shell.visit import Visit
from elastica.figures.svg import to_svg

NUMBERS = range(1, FIGURE_COUNT + 1)
# The others run a flow or a race. `python -m benchmarks.everything_draws paper/figures` opens them all.
QUICK = (1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 19, 23)


def numbers_of(number):
    plate = Plate.computed(number)
    return {readout.label: readout.value for readout in plate.page.readouts(plate.result)}


@pytest.mark.parametrize("number", NUMBERS)
def test_a_figure_is_a_preset_and_says_where_it_differs(number):
    step = figures_lesson().steps[number - 1]
    link = parse_link(step.query)
    model_class = PAGES[link.page].load().model_class
    values, notes = read_values(model_class, link.fields)
    model = model_class(**values)
    assert not notes + link.notes and set(model.inputs()) <= set(values)
    assert model.current_preset()
    assert step.title.startswith(f"Figure {number}. ") and "\n\n**Ours differs:** " in step.text


def test_a_figures_address_stays_short_for_it_and_carries_changes():
    visit = Visit("figure=9", load_lessons())
    assert (visit.name, visit.page.model.part, visit.link.step) == ("momentum", "sweep", 9)
    visit.handle({"type": "set", "values": {"tilt": "20"}})
    link = visit.news()["state"]["link"]
    assert link.startswith("v=1&figure=9&page=momentum&")
    again = Visit(link, load_lessons())
    assert (again.link.step, again.page.model.tilt) == (9, 20)


@pytest.mark.parametrize("text", ["0", "24", "-1", "", "9a", "1.5", "1" * 5000])
def test_a_figure_that_does_not_exist_gets_a_note_and_the_rest_applies(text):
    visit = Visit(f"figure={text}&volume=1", load_lessons())
    (note,) = visit.news()["state"]["warnings"]
    assert "the paper has figures 1 to 23" in note and visit.page.model.volume == 1


def test_the_figures_show_what_their_words_say():
    assert len(figures_lesson().steps) == FIGURE_COUNT
    assert numbers_of(6)["Monodromy"] == "changed"
    for number in (7, 10):
        shadow = Plate.computed(number).result.shadow
        assert {-1, 1} <= set(shadow.windings)
    for number in (9, 10, 11):
        shown = numbers_of(number)
        assert shown["Shadow's area"] == shown["a·A"] and shown["Swept volume"] == shown["2π a·V"]
    screw = Plate.computed(8).result
    moves = [np.ptp(one.everywhere.completed[:, 3:], axis=0) > 1e-9 for one in (screw.twin, screw)]
    assert np.array_equal(moves, [[False, False, False], [True, True, False]])
    trefoil = Plate.computed(14).result
    circle, generic = ([level.gap[0] for level in peer.ladder] for peer in trefoil.peers)
    assert max(circle) < 1e-13 < min(generic) and generic[-1] < generic[0] / 100


@pytest.mark.parametrize("number", QUICK)
def test_the_gallerys_still_is_that_of_todays_figure(number):
    """If this fails, run `make stills`. Round-off may move a stroke, so only the sizes are compared."""
    stored = (STILLS / f"{file_stem(number)}.svg").read_text(encoding="utf-8")
    assert len(to_svg(Plate.computed(number).still(), fineness=2)) == pytest.approx(len(stored), rel=0.05)


def test_the_gallery_has_a_still_of_each_and_is_light():
    assert zlib.decompress(packed_gallery()).count(b"<svg xmlns") == FIGURE_COUNT
    assert len(packed_gallery()) < 150_000


def test_figures_are_written_as_vectors(tmp_path):
    files = list(write_plates(tmp_path / "new", (4, 13)))
    assert [file.name for file in files] == [
        f"figure-{k}.{kind}" for k in ("04", "13") for kind in ("svg", "pdf")
    ]
    assert all(file.read_bytes().startswith(b"%PDF") for file in files[1::2])
    for file, word in zip(files[::2], ("the translation b", "condition number"), strict=True):
        drawing = ElementTree.parse(file)
        assert word in drawing.getroot().itertext()
        assert drawing.findall(".//{*}path") and not drawing.findall(".//{*}image")


def test_a_chart_on_paper_puts_its_marks_where_its_axes_say():
    marks = [Trace([1, 10, np.nan, 10, 100], [0, 1, 1, 1, 2]), Points([10, -1], [0.5, 1])]
    chart = Chart("", marks, Axis(log=True, limits=(1, 100)), Axis(limits=(0, 2)))
    *_, line, dots = chart_figure(chart, (220, 120), bare=True).panels[0].paths
    assert np.allclose(line.outlines, [[(0, 100), (100, 50)], [(100, 50), (200, 0)]])
    assert np.allclose(dots.outlines, [[(100, 75)]])
