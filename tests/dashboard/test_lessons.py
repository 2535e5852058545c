import itertools
import re
from pathlib import Path

import pytest

from dashboard.components.encoding import encode
from dashboard.components.packets import unpack
from dashboard.links.figures import FIGURES
from dashboard.links.query import parse_link, read_values
from dashboard.models.base import steps
from dashboard.pages import PAGES
from dashboard.shell.document import load_lessons
from dashboard.shell.visit import Visit
from elastica import ElasticaWarning, InputError

HEAD = "---\nformat: 1\ntitle: Mine\n---\n"
STEP = "## One\n?v=1&page=shape&volume=1\nWords.\n"
TOURS = {name: lesson for name, lesson in load_lessons().items() if name != FIGURES}
BUILT_IN = [(name, number) for name, lesson in TOURS.items() for number in range(1, len(lesson.steps) + 1)]


def folder_with(folder, **files):
    for name, content in files.items():
        (folder / f"{name}.md").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_lessons(folder)


def page_at(lesson, number, **changes):
    link = parse_link(load_lessons()[lesson].steps[number - 1].query)
    page_class = PAGES[link.page].load()
    values, notes = read_values(page_class.model_class, link.fields)
    assert not notes + link.notes
    return page_class(page_class.model_class(**values | changes))


def reading(lesson, number, label, **changes):
    """What a student reads under the picture, after changing the step's main sliders."""
    page = page_at(lesson, number, **changes)
    assert set(changes) <= set(page.model.main)
    text = {shown.label: shown.value for shown in page.readouts(page.model.result())}[label]
    try:
        return float(text.replace("−", "-").removesuffix("%"))
    except ValueError:
        return text


def test_each_step_of_the_tours_has_a_task():
    assert list(TOURS) == ["isoperimetric", "pendulum", "knots", "smoke-rings", "convergence", "ruler"]
    for lesson in TOURS.values():
        assert lesson.summary
        assert 5 <= len(lesson.steps) <= 8
        assert all("\n> " in step.text for step in lesson.steps)


@pytest.mark.parametrize(("lesson", "number"), BUILT_IN)
def test_a_step_names_every_input_and_draws(lesson, number):
    page = page_at(lesson, number)
    assert set(page.model.inputs()) <= set(parse_link(load_lessons()[lesson].steps[number - 1].query).fields)
    results = (step.result for step in steps(page.model_class, page.inputs) if step.result is not None)
    assert encode(page.picture([*itertools.islice(results, 2)][-1]))


@pytest.mark.parametrize(
    ("lesson", "number", "label", "changes", "answer"),
    [
        ("isoperimetric", 1, "Length L", {"area": 4}, 7.09),
        ("isoperimetric", 2, "Shadow's area", {"tilt": 60}, 1.5),
        ("isoperimetric", 4, "V measured", {"move": 2}, "(0, −6.00, 2.00)"),
        ("isoperimetric", 6, "Length L", {"volume": 8}, 2 * 6.371),
        ("pendulum", 3, "Shift / L", {"energy": 0.65}, 0),
        ("pendulum", 4, "Longer than the shortest by", {"energy": 0.64}, 0),
        ("pendulum", 5, "Period", {"energy": 0.99}, 16.2),
        ("pendulum", 7, "Spin", {"area": 0}, 0),
        ("knots", 1, "Type", {"position": 0.5}, "figure eight"),
        ("knots", 2, "Twist", {"position": 0.5}, 0),
        ("knots", 5, "Index", {"position": 0.4}, 2),
        ("knots", 6, "Type", {"position": 0.8}, "left (3, 5) knot"),
        ("knots", 7, "Bending", {"thickness": 0.05}, 4),
        ("knots", 8, "Writhe", {"linking": 1.7}, 0),
        ("ruler", 1, "End force F", {"end_x": 0.6}, 12.42),
        ("ruler", 3, "End force F", {}, 49.7),
        ("smoke-rings", 2, "Translation", {"area": 0.785}, 2),
    ],
)
def test_a_task_comes_out_as_theory_says(lesson, number, label, changes, answer):
    expected = answer if isinstance(answer, str) else pytest.approx(answer, rel=0.01, abs=0.005)
    assert reading(lesson, number, label, **changes) == expected


def test_the_writhe_jumps_by_six_where_the_lesson_says():
    before, after = (reading("knots", 3, "Writhe", position=position) for position in (0.61, 0.63))
    assert before - after == pytest.approx(6, abs=0.1)


@pytest.mark.parametrize(
    "link",
    [
        "?v=1&volume=2",
        "http://localhost:5006/?v=1&volume=2",
        "localhost:5006/?v=1&volume=2",
        "  <https://example.org/elastica/lab?v=1&volume=2#top>",
    ],
)
@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_pasted_link_is_read_from_any_editor(tmp_path, link, encoding, ending):
    text = f"{HEAD}\n## κ²\nBefore?\n{link}\nAfter.\n".replace("\n", ending)
    (step,) = folder_with(tmp_path, mine=text.encode(encoding))["mine"].steps
    assert (step.title, step.query, step.text) == ("κ²", "v=1&volume=2", "Before?\nAfter.")


def test_the_manuals_lesson_is_valid(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    example = re.search(r"```markdown\n(.*?)```", manual, re.DOTALL)[1]
    lesson = folder_with(tmp_path, **{"1-rings": example})["rings"]
    assert [step.title for step in lesson.steps] == ["A circle", "A figure eight"]


def test_code_holds_no_steps_and_no_links(tmp_path):
    code = "```\n## A comment\n?v=1&volume=9\n```"
    (step,) = folder_with(tmp_path, mine=HEAD + STEP + code)["mine"].steps
    assert step.text.endswith(code)


def test_own_lessons_come_first_in_numeric_order_and_can_replace_ours(tmp_path):
    files = {"10-last": HEAD + STEP, "9-knots": HEAD + STEP, "._9-knots": b"\0\xff"}
    lessons = folder_with(tmp_path, **files)
    assert list(lessons)[:3] == ["knots", "last", "isoperimetric"]
    assert lessons["knots"].title == "Mine"


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", 1, "starts with"),
        (STEP, 1, "starts with"),
        (HEAD.replace("1", "2") + STEP, 2, "format 1, not “2”"),
        (HEAD.replace("title", "titel") + STEP, 3, "“titel” is unknown"),
        ("---\ntitle: Mine\n---\n" + STEP, 3, "“format” is missing"),
        (HEAD, 5, "no steps"),
        (HEAD + "Hello\n" + STEP, 5, "before the first step"),
        (HEAD + STEP + "## Two\n", 8, "no link"),
        (HEAD + STEP + "## Two\nSee localhost/?v=1&volume=2\n", 9, "line of its own"),
        (HEAD + STEP + "##\n?v=1\n", 8, "no title"),
        (HEAD + STEP + "?v=1&volume=2\n", 8, "a link already"),
        (HEAD + STEP + "```\n" + STEP, 8, "never closed"),
        (HEAD + STEP.replace("shape", "shapes"), 6, "no page “shapes”"),
        (HEAD + STEP.replace("volume=1", "volume=much"), 6, "“volume=much” is wrong"),
        (HEAD + STEP.replace("volume", "volumn"), 6, "no such setting"),
        (HEAD + "## One\n?lesson=knots&step=2\n", 6, "only a lesson"),
        ((HEAD + STEP + "é").encode("latin-1"), 8, "not UTF-8"),
        pytest.param(HEAD + STEP + 1_000_000 * "x", 1, "past the limit", id="huge"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_line(tmp_path, content, line, cause):
    with pytest.raises(InputError, match=f"mine.md, line {line}: .*{cause}"):
        folder_with(tmp_path, mine=content)


def test_a_folder_must_exist_and_hold_distinct_lessons(tmp_path):
    with pytest.raises(InputError, match="not a folder"):
        load_lessons(tmp_path / "missing")
    with pytest.raises(InputError, match="holds no lessons"):
        load_lessons(tmp_path)
    with pytest.raises(InputError, match="already gives the lesson “a”"):
        folder_with(tmp_path, **{"1-a": HEAD + STEP, "2-a": HEAD + STEP})


def test_a_lesson_cannot_bring_markup_or_images_into_the_page(tmp_path):
    text = '<img src=x onerror="alert(1)"> ![a](http://example.org/a.png) [b](javascript:alert(1)) $<b>$'
    with pytest.warns(ElasticaWarning, match="not an image in the lesson's folder"):
        visit = Visit("lesson=mine", folder_with(tmp_path, mine=HEAD + STEP + text))
    html = unpack(visit.news()["chrome"].data)["html"]
    assert "Words." in html
    assert not any(markup in html for markup in ("<img", "<b>", 'href="javascript'))


@pytest.mark.parametrize(
    ("query", "note"), [("lesson=gone", "“gone”"), ("lesson=isoperimetric&step=99", "99")]
)
def test_an_address_of_a_missing_lesson_or_step_opens_with_a_note(query, note):
    visit = Visit(query, load_lessons())
    assert note in visit.news()["state"]["warnings"][0]
    assert visit.page.live.snapshot["readouts"]


def test_a_step_may_be_text_alone_with_a_table_and_images_from_its_own_folder(tmp_path):
    (course := tmp_path / "course").mkdir()
    (course / "my ring.svg").write_text("<svg/>")
    (tmp_path / "outside.png").write_bytes(b"secret")
    words = (
        "## Two\n![A ring](<my ring.svg>) ![Other](../outside.png)\n\n| n | L |\n|---|---|\n| 8 | $2\\pi$ |\n"
    )
    with pytest.warns(ElasticaWarning, match="outside.png"):
        visit = Visit("lesson=mine&step=2", folder_with(course, mine=HEAD + STEP + words))
    chrome = unpack(visit.news()["chrome"].data)
    assert chrome["lesson"]["textOnly"]
    assert re.findall("<img.*?>", chrome["html"]) == [
        '<img src="data:image/svg+xml;base64,PHN2Zy8+" alt="A ring">'
    ]
    assert "<td>8</td>" in chrome["html"]
