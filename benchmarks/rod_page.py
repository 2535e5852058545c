"""The Rod page: a step of a drag on each preset, each motion against its playing time, and a visitor who tries things.

`python -m benchmarks.rod_page 2000` makes that many random changes.
"""

import sys
import time
from collections import Counter
from statistics import median

import numpy as np
import param

from dashboard.links.query import parse_link, read_values, write_link
from dashboard.models.rod import RodModel
from dashboard.models.rod.motion import playing_seconds
from dashboard.pages.rod import RodPage
from dashboard.work.outcomes import collected_notes
from dashboard.work.pointing import follow_drag

CHANGES_A_VISIT = 8
AT_REST = [name for name, values in RodModel.presets.items() if not values.get("moving")]


class PageWithoutDiagram(RodPage):
    """The diagram is a job of its own, which no drag waits for."""

    def backdrop(self, result):
        return None


def opened(preset):
    return PageWithoutDiagram(RodModel(**RodModel.presets[preset]))


def seconds_of(work, *arguments):
    started = time.process_time()
    work(*arguments)
    return time.process_time() - started


def drag(page, knob, by):
    follow_drag(page.live, {"handle": knob.name, "at": (knob.point + by).tolist()}, lambda _: None)


def drags():
    print("| Preset | Knob | A step of a drag, ms |\n|---|---|---|")
    for preset in AT_REST:
        page = opened(preset)
        knobs = {one.name: one for one in page.picture(page.live.result).handles}
        knob = next(knobs[name] for name in ("force", "load1", "end") if name in knobs)
        step = page.model.scales.extent * np.array(
            (0, 0, -0.015) if knob.name == "force" else (-0.01, 0, 0.01)
        )
        drag(page, knob, 5 * step)  # A shorter arrow would be no force at all.
        before = page.live.result
        steps = [seconds_of(drag, page, knob, k * step) for k in range(6, 11)]
        assert not page.live.failure and page.live.result is not before, preset
        print(f"| {preset} | {knob.label} | {1e3 * median(steps):.0f} |")


def motions():
    print("\n| Preset | Computed in, s | Plays for, s | Ratio |\n|---|---|---|---|")
    for preset in (name for name in RodModel.presets if name not in AT_REST):
        model = RodModel(**RodModel.presets[preset])
        computing, playing = seconds_of(model.result), playing_seconds(model.inputs())
        print(f"| {preset} | {computing:.2f} | {playing:.1f} | {computing / playing:.2f} |")


def change(page, random):
    """Drag a knob, or use a control that is on show."""
    model, knobs = page.model, page.live.page_on_show().picture(page.live.result).handles
    if random.random() < 0.35:
        knob = knobs[random.integers(len(knobs))]
        return drag(
            page, knob, 0.1 * model.scales.extent * random.normal(size=3) * (1, knob.fixed is None, 1)
        )
    names = [name for part in model.sections.values() for name in part if model.applies(name)]
    name = str(random.choice([name for name in names if name not in ("let_go", "n")]))
    declared = model.declaration(name)
    if isinstance(declared, param.Boolean):
        value = not getattr(model, name)
    elif isinstance(declared, param.Selector):
        value = str(random.choice([*model.options(name).values()]))
    elif name in model.stops:
        value = getattr(model, name) * float(random.choice([0.5, 2]))
    else:
        low, high, step = model.slider_range(name)
        value = round(float(np.clip(getattr(model, name) + step * random.integers(-12, 13), low, high)), 9)
    return setattr(model, name, value)


def visits(count):
    random, outcomes = np.random.default_rng(0), Counter()
    for done in range(count):
        if not done % CHANGES_A_VISIT:
            page = opened(str(random.choice(AT_REST)))
        before = page.model.values()
        change(page, random)
        if failure := page.live.failure:
            outcomes["failed" if failure.startswith("The lab failed") else "explained"] += 1
            page.model.reset(before)
            continue
        fields = parse_link(write_link("rod", page.model.values())).fields
        with collected_notes():
            linked = RodModel(**read_values(RodModel, fields)[0]).result()
        outcomes["same" if np.array_equal(linked.points, page.live.result.points) else "other"] += 1
    print(
        "\n| Random changes | The link gives the same rod | Another rod | Refused, with a reason | Failed |"
    )
    print("|---|---|---|---|---|")
    print(
        f"| {count} | {' | '.join(str(outcomes[key]) for key in ('same', 'other', 'explained', 'failed'))} |"
    )


if __name__ == "__main__":
    drags()
    motions()
    visits(int(sys.argv[1]) if sys.argv[1:] else 80)
