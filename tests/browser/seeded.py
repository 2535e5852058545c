"""Seeded views of a site's computing pages, opened in a browser and held against the server's readouts."""

import itertools
import random

import param

from dashboard.hosts.site.abilities import agrees
from dashboard.links.query import write_link
from dashboard.pages import PAGES
from dashboard.shell.trying import page_of
from dashboard.work.ahead import slider_positions
from dashboard.work.describing import snapshot_of
from dashboard.work.outcomes import LACKING, updates

# Even a short run takes a browser seconds.
_ROUNDS_FOR_LONG_WORK = 6
OPEN = """async (query) => {
  const frame = labFrame();
  const until = async (test) => { while (!test()) await new Promise((resolve) => setTimeout(resolve, 10)); };
  frame.send({ type: "open", query });
  await until(() => !frame.busy && !frame.state.working && labNumbers());
  const readouts = labNumbers().own.readouts ?? [];
  return { host: frame.board.host, error: frame.state.error, readouts: readouts.map((one) => [one.label, one.value]) };
}"""


def seeded_views(pages, count, seed=0):
    """Return links off the presets and off the sliders' steps, each with the server's readouts."""
    views, chance = {}, random.Random(seed)
    turns = enumerate(itertools.cycle(pages))
    while len(views) < count:
        turn, name = next(turns)
        model = PAGES[name].load().model_class()
        model.choose_preset(chance.choice(list(model.presets)))
        for slider in filter(model.values().__contains__, model.main_sliders()):
            declared, here = model.declaration(slider), getattr(model, slider)
            if isinstance(declared, param.Number):
                value = here + 0.3 * chance.random() * (chance.choice(slider_positions(model, slider)) - here)
                setattr(
                    model, slider, round(value) if isinstance(declared, param.Integer) else round(value, 4)
                )
        if model.is_long(model.inputs()):
            if turn // len(pages) % _ROUNDS_FOR_LONG_WORK:
                continue
            short = {"n": chance.randint(16, 24), "span": round(chance.uniform(0.05, 0.1), 4)}
            model.param.update({key: value for key, value in short.items() if key in model.values()})
        link = write_link(name, model.values())
        *_, update = updates(type(model), model.inputs())
        if not update.error:
            shown = snapshot_of(page_of(link), update)["readouts"]
            views[link] = [
                (one["label"], one["value"]) for one in shown if not one["value"].endswith((" s", " ms"))
            ]
    return views


def outcome(page, link, readouts):
    """Open a link, and return "same", or "lacks" if it needs a package that the engine lacks, or what differs."""
    shown = page.evaluate(OPEN, link)
    if shown["error"].startswith(LACKING):
        return "lacks"
    is_same = (
        shown["host"] == "engine" and not shown["error"] and agrees(readouts, shown["readouts"] or [("", "")])
    )
    return "same" if is_same else f"?{link} gives {shown}, not {readouts}"
