"""Tasks are read as a lecturer would write them, and the built-in answers are the library's."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

import elastica as el
from dashboard.components.markup import to_html
from dashboard.lessons.tasks import Target, Task, parts_of, step_html
from dashboard.links.figures import FIGURES
from dashboard.shell.document import load_lessons
from tests.dashboard.test_lessons import page_at, reading


def task_of(*lines):
    (task,) = (part for part in parts_of("\n".join(f"> {line}" for line in lines)) if isinstance(part, Task))
    return task


@pytest.mark.parametrize(
    ("line", "target"),
    [
        ("Answer: 7.09", Target("7.09", "1%")),
        ("answer:  −3 +/- 0.5.", Target("−3", "0.5")),
        ("**Answer:** 1,5 +- 2 %", Target("1,5", "2%")),
        ("- Answer: 90° within 1°", Target("90", "1", "°")),
        ("Answer: 12 mm, within 5%", Target("12", "5%", "mm")),
        ("Answer: 0.45 % ± 0.1 %", Target("0.45", "0.1", "%")),
        (r"Answer: $2\pi \pm 0.1$", Target("2π", "0.1")),
        ("Answer: 1e-3 ± 1e-4", Target("1e-3", "1e-4")),
        ("Answer: 1/2", Target("1/2", "1%")),
    ],
)
def test_a_number_is_read_as_people_write_it(line, target):
    assert task_of("How much?", line) == Task("How much?\n", target)


def test_choices_goals_hints_and_reasons_may_run_over_lines():
    task = task_of("Which?", "* [ ] a", "* [X] b", "", "Hint: one", "two", "Answer: 2 loops and a tail")
    assert (task.choices, task.hint, task.why) == (
        [("a", False), ("b", True)],
        "one\ntwo\n",
        "2 loops and a tail\n",
    )
    goals = task_of("Go.", r"Goal: $\L$ = 8 ± 0.05 and Shift / L <= -1").goals
    assert goals == [Target("8", "0.05", "", "L"), Target("-1", "1%", "", "Shift / L", "≤")]


@pytest.mark.parametrize(
    "text",
    [
        "Words.\n\n> A plain task.\n\nMore.",
        "> Goal: to understand the circle",
        "> To do:\n> - [ ] read\n> - [ ] think",
        "```\n> Answer: 3\n```",
        "Answer: 3",
        "> Goal: L = 1,250",
    ],
)
def test_what_is_no_such_task_is_shown_as_before(text):
    assert step_html(text) == to_html(text)


def test_a_tasks_words_stay_text():
    shown = step_html('> <b>q</b>\n> Goal: "><img src=x onerror=a> = 1\n> - [x] <i>\n> Hint: <script>')
    assert not re.search("<(b|i|img|script)[ >]", shown) and 'class="task"' in shown


def test_the_manuals_tasks_are_of_the_three_kinds():
    manual = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    number, choice, goal = parts_of(re.search(r"```markdown\n(> .*?)```", manual, re.DOTALL)[1])
    assert number.number and number.hint and number.why and len(choice.choices) == len(goal.goals) == 2


def length(area, volume, n=128):
    return el.solve(area, volume, n).curve.length


def bends_most_far_from_the_axis():
    curve = el.solve(math.pi, 2, 128).curve
    return (
        np.corrcoef(np.hypot(*(curve.vertices - curve.vertices.mean(0)).T[:2]), curve.vertex_curvatures)[0, 1]
        > 0.9
    )


def bends_most_at_the_bottom():
    """The tangent of a wave lies along its axis where the bob is at the bottom."""
    curve = page_at("pendulum", 2).model.result().solution.curve
    lean = np.abs(curve.edge_vectors @ curve.monodromy.axis) / curve.edge_lengths
    return lean[curve.vertex_curvatures.argmax()] > 0.95


def buckling_turns():
    buckled = [turns for turns in (1.65, 1.8) if abs(reading("knots", 8, "Writhe", linking=turns)) > 0.01]
    return 1.725 if buckled == [1.8] else math.nan


def fewest_crossings():
    curve = el.family_member(1, 3, 0.8).curve
    return len(el.pd_code(curve))


def relative_error(n):
    return 100 * (length(math.pi, math.pi, n) / length(math.pi, math.pi, 4096) - 1)


# A number is the answer, a text the right choice, and a dictionary the settings that reach the goal.
EXPECTED = {
    ("isoperimetric", 1): lambda: length(4, 0),
    ("isoperimetric", 2): lambda: reading("isoperimetric", 2, "Shadow's area", tilt=60),
    ("isoperimetric", 3): lambda: {"tilt": 90},
    ("isoperimetric", 4): lambda: el.solve(3, 2).curve.moved(translation=(2, 0, 0)).volume[1],
    ("isoperimetric", 5): lambda: {"volume": 1.2},
    ("isoperimetric", 6): lambda: length(0, 8),
    ("isoperimetric", 7): lambda: "Far from it" * bool(bends_most_far_from_the_axis()),
    ("pendulum", 1): lambda: "More" * (reading("pendulum", 1, "Period", energy=0) > 2.1 * math.pi),
    ("pendulum", 2): lambda: "At the bottom" * bool(bends_most_at_the_bottom()),
    ("pendulum", 3): lambda: {"energy": 0.65},
    ("pendulum", 4): lambda: {"energy": 0.64},
    ("pendulum", 5): lambda: (
        "Less than twice as long"
        * (reading("pendulum", 5, "Period", energy=0.99) < 2 * reading("pendulum", 5, "Period"))
    ),
    ("pendulum", 7): lambda: {"area": 0},
    ("knots", 2): lambda: reading("knots", 2, "Twist", position=0.5),
    ("knots", 3): lambda: -np.diff([el.writhe(el.family_member(1, 3, at)) for at in (0.61, 0.63)])[0],
    ("knots", 4): fewest_crossings,
    ("knots", 5): lambda: "No" * (len({el.family_member(1, 3, at).index for at in (0.4, 0.8)}) == 1),
    ("knots", 6): lambda: reading("knots", 6, "Type", position=0.8).replace("left", "The"),
    ("knots", 7): lambda: reading("knots", 7, "Bending", thickness=0.05),
    ("knots", 8): buckling_turns,
    ("smoke-rings", 2): lambda: reading("smoke-rings", 2, "Translation", area=0.785),
    ("smoke-rings", 5): lambda: reading("smoke-rings", 5, "Shape error", n=48),
    ("smoke-rings", 7): lambda: "It stays" * (reading("smoke-rings", 7, "Off the sphere") < 1e-3),
    ("convergence", 1): lambda: (
        "No" * all(length(math.pi, v, 8) > length(math.pi, v, 256) for v in range(-6, 7))
    ),
    ("convergence", 2): lambda: relative_error(64),
    ("convergence", 3): lambda: 10 ** reading("convergence", 3, "Slope, cond. of bending"),
    ("ruler", 1): lambda: (
        "A quarter more"
        * (
            abs(reading("ruler", 1, "End force F", end_x=0.6) / reading("ruler", 1, "End force F") - 1.25)
            < 0.02
        )
    ),
}
CHECKED = {
    (name, number): part
    for name, lesson in load_lessons().items()
    for number, step in enumerate(lesson.steps, 1)
    for part in parts_of(step.text)
    if isinstance(part, Task) and (part.number or part.choices or part.goals)
}


def meets(value, target):
    wanted = float(target.value.replace("−", "-"))
    within = float(target.within.rstrip("%")) * (abs(wanted) / 100 if "%" in target.within else 1)
    return {"=": abs(value - wanted) <= within, "<": value < wanted, ">": value > wanted}[target.relation]


def test_every_lesson_checks_and_every_check_is_computed():
    assert CHECKED.keys() == EXPECTED.keys()
    assert {name for name, _ in CHECKED} == load_lessons().keys() - {FIGURES}


@pytest.mark.parametrize(("lesson", "number"), EXPECTED)
def test_the_library_gives_the_expected_answer(lesson, number):
    task, found = CHECKED[lesson, number], EXPECTED[lesson, number]()
    if task.number:
        assert meets(found, task.number), found
    elif task.choices:
        assert [text for text, is_right in task.choices if is_right] == [found]
    else:
        (goal,) = task.goals
        label = {"L": "Length L"}.get(goal.name, goal.name)
        assert not meets(reading(lesson, number, label), goal)
        assert meets(reading(lesson, number, label, **found), goal)
