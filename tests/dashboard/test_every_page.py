"""What holds for every page: any permitted values give a result or an explanation."""

import itertools
import json
import random
import re

import numpy as np
import param
import pytest

import elastica as el
from dashboard.components.encoding import encode
from dashboard.components.packets import packet
from dashboard.links.query import parse_link, read_values, write_link
from dashboard.models.base import steps
from dashboard.pages import PAGES
from dashboard.shell.controls import describe_controls
from dashboard.shell.taking import Taking
from dashboard.shell.visit import Visit
from dashboard.work.outcomes import collected_notes
from elastica.io import table_to_csv


def early_result(model):
    """Compute a model, or the first few steps of long work."""
    results = (step.result for step in steps(type(model), model.inputs()) if step.result is not None)
    return [*itertools.islice(results, 2)][-1]


def show(page):
    """Do all that the shell does with a page's result. An ElasticaError passes through."""
    json.dumps(describe_controls(page.model), allow_nan=False)
    page.inputs = page.model.inputs()
    with collected_notes():
        result = early_result(page.model)
        if picture := page.picture(result):
            encode(picture)
            solids = [layer for view in picture.views for layer in view.layers if hasattr(layer, "values")]
            assert all(np.isfinite(layer.points).all() for layer in solids)
        words = [*(readout.value for readout in page.readouts(result)), *page.notes(result)]
        assert not re.search(r"\b(nan|inf)\b", " ".join(words))
        table_to_csv(page.table(result))
        packet(page.snapshot(result))
        compile(page.python(result), "python", "exec")


def random_value(model, name, rng):
    declared = model.declaration(name)
    if isinstance(declared, param.Boolean):
        return rng.random() < 0.5
    if isinstance(declared, param.ListSelector):
        return [option for option in model.options(name).values() if rng.random() < 0.5]
    if isinstance(declared, param.Selector):
        return rng.choice(list(model.options(name).values()))
    if not isinstance(declared, param.Number):
        return getattr(model, name)
    if stops := [
        stop for stop in model.stops.get(name, ()) if declared.bounds[0] <= stop <= declared.bounds[1]
    ]:
        return rng.choice([*stops[:8], stops[-1]])
    low, high, step = model.slider_range(name)
    value = rng.choice([low, high, 0, *declared.bounds, *(rng.uniform(low, high) for _ in range(6))])
    value = min(max(round(value / step) * step, declared.bounds[0]), declared.bounds[1])
    return int(value) if isinstance(declared, param.Integer) else float(value)


def try_random_values(name, seed, count):
    page, rng, shown = PAGES[name].load()(), random.Random(seed), 0
    model = page.model
    for _ in range(count):
        model.choose_preset(rng.choice(list(model.presets)))
        for field in model.fields():
            if model.applies(field) and rng.random() < 0.35:
                setattr(model, field, random_value(model, field, rng))
        if model.estimate_seconds(model.inputs()) > 30:
            continue
        try:
            show(page)
            shown += 1
        except el.ElasticaError as error:
            assert len(str(error).split()) > 3
        except Exception as error:
            error.add_note(write_link(name, model.values()))
            raise
    return shown


@pytest.mark.parametrize("name", PAGES)
def test_random_permitted_values_give_a_result_or_an_explanation(name):
    assert try_random_values(name, seed=0, count=12) >= 4


@pytest.mark.parametrize("name", PAGES)
def test_every_preset_shows_and_comes_back_from_its_link(name):
    page = PAGES[name].load()()
    model = page.model
    assert model.current_preset() is not None
    for preset in model.presets:
        model.reset(model.presets[preset])
        assert model.current_preset() == preset
        show(page)
        values, notes = read_values(type(model), parse_link(write_link(name, model.values())).fields)
        assert (type(model)(**values).inputs(), notes) == (model.inputs(), [])


@pytest.mark.parametrize("name", PAGES)
def test_every_control_has_a_label_a_tooltip_and_bounds(name):
    model = PAGES[name].load().model_class
    for field in itertools.chain(model.main, *model.sections.values()):
        declared = model.declaration(field)
        assert declared.doc, field
        assert declared.label, field
        if isinstance(declared, param.Number):
            assert np.isfinite(declared.bounds).all(), field


@pytest.mark.parametrize("name", [name for name, entry in PAGES.items() if entry.takes])
def test_a_page_takes_the_sources_that_it_is_listed_with(name):
    assert PAGES[name].takes <= set(PAGES[name].load().model_class.declaration("source").objects)


def test_a_curve_goes_along_and_is_told_when_it_has_too_many_vertices():
    visit = Visit("source=symmetric&p=2&q=3&area=6&volume=1.5&n=1500", {})
    Taking(visit).handle({"type": "handover", "name": "atlas"})
    state = visit.news()["state"]
    most = visit.page.model.declaration("n").bounds[1]
    assert (visit.name, state["error"]) == ("atlas", "")
    assert {"source": "symmetric", "q": "3", "volume": "1.5", "n": str(most)}.items() <= state[
        "values"
    ].items()
    assert f"from 1500 to {most}" in state["warnings"][0]


@pytest.mark.parametrize("name", PAGES)
def test_a_user_can_give_a_page_their_own_words(name):
    page = PAGES[name].load()()
    page.text, page.formula = "Mine.", "x"
    assert (page.at({}).text, page.at({}).formula) == ("Mine.", "x")


def test_a_symmetric_curve_is_not_called_the_shortest_and_the_atlas_gives_lengths():
    shape = PAGES["shape"].load()()
    shape.model.choose_preset("Trefoil")
    assert el.solve(6, 1.5, 144).curve.length < shape.model.result().solution.curve.length
    assert shape.text.startswith("Among curves of this symmetry")
    atlas = PAGES["atlas"].load()()
    result = atlas.model.result()
    assert {one.label: one.value for one in atlas.readouts(result)}[
        "Length L"
    ] == f"{result.curve.length:.5g}"
